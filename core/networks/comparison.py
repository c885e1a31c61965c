"""Two maps of one graph, node by node."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.alignment import aligned
from hyperscope.core.geometry.coordinates import PolarCoordinates, polar_distance
from hyperscope.core.graphs import simple_edges
from hyperscope.core.networks.network import Network


class Movement(NamedTuple):
    """Where the nodes were in another map, once it is laid over this one, and how far that is from here."""

    places: PolarCoordinates
    distances: Floats


def matching_nodes(network: Network, other: Network) -> Ints | None:
    """Return the number in `other` of each node of a network, if both have the same names and edges."""
    count = len(network.names)
    if count != len(other.names) or len(network.edges) != len(other.edges):
        return None
    if network.edges is other.edges:
        return np.arange(count)
    numbers = {name: node for node, name in enumerate(other.names)}
    matches = np.array([numbers.get(name, -1) for name in network.names], np.int64)
    if matches.min() < 0:
        return None
    own, others = (simple_edges(edges, count)[0] for edges in (matches[network.edges], other.edges))
    return matches if np.array_equal(own, others) else None


def movement(before: PolarCoordinates, after: PolarCoordinates) -> Movement:
    """Return how the nodes moved between two maps, apart from any isometry of the whole plane."""
    places = aligned(before, after)
    return Movement(places, polar_distance(places.r, places.theta, after.r, after.theta))
