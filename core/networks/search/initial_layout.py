"""First coordinates for a plain graph: radii from the degrees, and angles from its communities."""

import math

import numpy as np

from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.search.communities import circular_order


def initial_layout(network: Network, rng: np.random.Generator) -> Network:
    """Return the network with the coordinates from which `embed` starts.

    Hubs lie near the centre, as in the random model. Each community gets a sector to suit its size.
    """
    count = len(network.names)
    theta = np.empty(count)
    theta[circular_order(network.edges, count, rng)] = np.linspace(0, math.tau, count, endpoint=False)
    degrees = np.bincount(network.edges.ravel(), minlength=count)
    return network.placed_at(PolarCoordinates(2 * np.log(2 * count / (degrees + 1)), theta))
