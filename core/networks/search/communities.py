"""Nested communities of a graph, and an order of its nodes round a circle that keeps each of them together.

The communities are found by the Louvain method (Blondel et al., 2008), with many nodes moved at once.
"""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.progress import report

_MOVING_ROUNDS = 24
_SORTING_ROUNDS = 12
_FIRST_SIZE = 8  # the first level looks for communities of up to about this many nodes
_RESOLUTION_STEP = 1.5  # each level looks for communities about this many times as large as the last


class _Graph(NamedTuple):
    """A weighted graph, with each edge in both directions, and the volume of each node."""

    tails: Ints
    heads: Ints
    weights: Floats
    volumes: Floats

    def merged(self, groups: Ints) -> "_Graph":
        """Return the graph that has one node for each group."""
        volumes = np.bincount(groups, self.volumes)
        tails, heads = groups[self.tails], groups[self.heads]
        between = tails != heads
        return _Graph(*_summed(tails[between], heads[between], self.weights[between], len(volumes)), volumes)


def circular_order(edges: Ints, count: int, rng: np.random.Generator) -> Ints:
    """Return the nodes in an order in which every community is one stretch, beside those that it links to.

    An edge weighs 1 / sqrt(degree × degree), since a hub's edges say little about where their ends lie.
    """
    tails, heads = np.concatenate([edges, edges[:, ::-1]]).T
    degrees = np.bincount(tails, minlength=count).astype(np.float64)
    weights = 1 / np.sqrt(degrees[tails] * degrees[heads])
    graph = _Graph(tails, heads, weights, np.bincount(tails, weights, count))
    sizes = np.ones(count)
    levels = []
    resolution = max(count / _FIRST_SIZE, 1)
    while len(graph.tails):
        groups = _communities(graph, resolution, rng)
        resolution /= _RESOLUTION_STEP
        if groups.max() + 1 < len(groups):
            levels.append((graph, sizes, groups))
            graph, sizes = graph.merged(groups), np.bincount(groups, sizes)
    order = np.argsort(-sizes, kind="stable")  # what is left are the connected components
    for graph, sizes, groups in reversed(levels):
        order = _sorted_within(graph, sizes, np.argsort(order)[groups], rng)
    return order


def _communities(graph: _Graph, resolution: float, rng: np.random.Generator) -> Ints:
    """Return a group for each node, numbered from 0, such that moving one node gains little modularity."""
    count = len(graph.volumes)
    groups = np.arange(count)
    crowding = resolution * graph.volumes / graph.volumes.sum()
    for _ in range(_MOVING_ROUNDS):
        report()
        nodes, offers, links = _summed(graph.tails, groups[graph.heads], graph.weights, count)
        volumes = np.bincount(groups, graph.volumes, count)
        own = offers == groups[nodes]
        gains = links - crowding[nodes] * volumes[offers]
        staying = np.bincount(nodes[own], links[own], count) - crowding * (volumes[groups] - graph.volumes)
        better = np.flatnonzero(~own & (gains > staying[nodes] + 1e-12))
        if not len(better):
            break
        best = np.full(count, -np.inf)
        np.maximum.at(best, nodes[better], gains[better])
        better = better[gains[better] == best[nodes[better]]]
        # Nodes that moved all at once would chase each other. So each group either gives or takes.
        takes = rng.random(count) < 0.5
        moves = rng.permutation(better[takes[offers[better]] & ~takes[groups[nodes[better]]]])
        groups[nodes[moves]] = offers[moves]
    return np.unique(groups, return_inverse=True)[1]


def _sorted_within(graph: _Graph, sizes: Floats, ranks: Ints, rng: np.random.Generator) -> Ints:
    """Return the nodes in the order of their groups' `ranks`, and within a group towards their neighbours."""
    count, circle = len(sizes), sizes.sum()
    widths = np.bincount(ranks, sizes)
    places = (widths.cumsum() - widths / 2)[ranks] + 1e-3 * rng.random(count)
    reach = widths[ranks][graph.tails]
    totals = np.bincount(graph.tails, graph.weights, count) + 1e-9
    for _ in range(_SORTING_ROUNDS):
        report()
        offsets = (places[graph.heads] - places[graph.tails] + circle / 2) % circle - circle / 2
        pulls = graph.weights * offsets / (1 + np.abs(offsets) / reach) ** 2
        order = np.lexsort([places + np.bincount(graph.tails, pulls, count) / totals, ranks])
        places[order] = sizes[order].cumsum() - sizes[order] / 2
    return order


def _summed(tails: Ints, heads: Ints, weights: Floats, count: int) -> tuple[Ints, Ints, Floats]:
    """Return the distinct pairs of a tail and a head, and the total weight of each."""
    pairs, numbers = np.unique(tails.astype(np.int64) * count + heads, return_inverse=True)
    return pairs // count, pairs % count, np.bincount(numbers, weights)
