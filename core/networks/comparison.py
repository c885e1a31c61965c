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
    """Return the number in `other` of each node of a network, if both have the same edges.

    Either may lack nodes that have no edge. Those that `other` lacks get -1.
    """
    if network.edges is other.edges and network.names is other.names:
        return np.arange(len(network.names))
    if len(network.edges) != len(other.edges):
        return None
    numbers = {name: node for node, name in enumerate(other.names)}
    matches = np.array([numbers.get(name, -1) for name in network.names], np.int64)
    if (matches[network.edges] < 0).any():
        return None
    own, others = (simple_edges(edges, len(numbers))[0] for edges in (matches[network.edges], other.edges))
    return matches if np.array_equal(own, others) else None


def movement(before: PolarCoordinates, after: PolarCoordinates, matches: Ints) -> Movement:
    """Return how the nodes moved between two maps, apart from any isometry of the whole plane.

    `matches` comes from `matching_nodes`. A node that was not there before stays, and its distance is NaN.
    """
    known = np.flatnonzero(matches >= 0)
    laid = aligned(before.subset(matches[known]), after.subset(known))
    r, theta = after.r.copy(), after.theta.copy()
    r[known], theta[known] = laid.r, laid.theta
    distances = polar_distance(r, theta, after.r, after.theta)
    return Movement(PolarCoordinates(r, theta), np.where(matches >= 0, distances, np.nan))
