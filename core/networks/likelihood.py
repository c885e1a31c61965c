"""The log-likelihood of an embedding in its continuous space: in all, by node, and as one node moves."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import Coordinates
from hyperscope.core.graphs import Adjacency, adjacency, neighbors
from hyperscope.core.networks.hierarchy import Hierarchy, find_hierarchy
from hyperscope.core.networks.link_curve import LinkCurve, fit, link_logs
from hyperscope.core.networks.network import Network
from hyperscope.core.progress import report

_MAX_PAIRS = 50_000_000  # ordered pairs measured; past that, from a sample of the nodes
_LEAST_SAMPLE = 30
_BIN = 1e-3  # pairs that are no edge are fitted in groups of this width, each at its mean distance


class Embedding(NamedTuple):
    """A network that has both coordinates and edges, as the measures take it."""

    coordinates: Coordinates
    edges: Ints
    graph: Adjacency
    hierarchy: Hierarchy | None

    @classmethod
    def of(cls, network: Network) -> "Embedding":
        """Return the embedding of a network that has coordinates."""
        assert network.coordinates is not None
        count = len(network.names)
        hierarchy = find_hierarchy(count, network.edges, network.arcs)
        return cls(network.coordinates, network.edges, adjacency(network.edges, count), hierarchy)

    def row(self, node: int) -> Floats:
        """Return the distances from one node to all."""
        return self.coordinates.distances_from(node)

    @property
    def sampled(self) -> bool:
        """Whether there are so many nodes that `rows` gives only a sample."""
        return len(self.coordinates) > max(_MAX_PAIRS // len(self.coordinates), _LEAST_SAMPLE)

    def rows(self) -> Iterator[tuple[int, float, Floats]]:
        """Yield each node, or each of a fixed sample; how many nodes it stands for; and its `row`.

        Hubs hold much of the likelihood, so a node's chance to be drawn grows with its degree.
        """
        count, chances = len(self.coordinates), np.ones(len(self.coordinates))
        if self.sampled:
            sizes = self.graph.degrees + len(self.edges) / count
            chances = np.minimum(sizes / sizes.sum() * max(_MAX_PAIRS // count, _LEAST_SAMPLE), 1)
        order = np.lexsort([np.random.default_rng(0).random(count), chances])
        nodes = order[np.diff(np.floor(chances[order].cumsum() + 0.5), prepend=0) > 0]
        done = 0
        for block in self.coordinates.blocks(nodes):
            for node, row in zip(block.tolist(), self.coordinates.distance_rows(block), strict=True):
                report(done / len(nodes))
                yield node, 1 / chances[node], row
                done += 1


class DistanceHistogram(NamedTuple):
    """The lengths of the edges, and how many other pairs there are at each of some distances."""

    edges: Floats
    distances: Floats
    counts: Floats

    def curve(self) -> LinkCurve | None:
        """Return the likeliest link curve. There is none without both edges and other pairs."""
        return fit(*self) if len(self.edges) and len(self.counts) else None


def distance_histogram(embedding: Embedding) -> DistanceHistogram:
    """Return the lengths of all edges, and the other pairs grouped by their distance."""
    bins = int(2 * embedding.coordinates.r.max() / _BIN) + 2
    counts, sums = np.zeros(bins), np.zeros(bins)
    for node, weight, row in embedding.rows():
        others = np.delete(row, np.append(neighbors(embedding.graph, node), node))
        groups = (others / _BIN).astype(np.int64)
        np.add.at(counts, groups, weight)
        np.add.at(sums, groups, weight * others)
    kept, pairs = counts > 0, math.comb(len(embedding.coordinates), 2) - len(embedding.edges)
    near = embedding.coordinates.distances(*embedding.edges.T)
    return DistanceHistogram(near, sums[kept] / counts[kept], counts[kept] * (pairs / (counts.sum() or 1)))


def log_likelihood(embedding: Embedding) -> float | None:
    """Return the log-likelihood under the best link curve, if there are both edges and other pairs."""
    curve = distance_histogram(embedding).curve()
    return curve.log_likelihood if curve else None


def terms(embedding: Embedding, node: int, row: Floats, radius: float, temperature: float) -> Floats:
    """Return what the pair of `node` with each node adds to the log-likelihood, if they are `row` apart."""
    result, odds = link_logs(row, radius, temperature)
    linked = neighbors(embedding.graph, node)
    result[linked] += odds[linked]
    result[node] = 0
    return np.asarray(result)


def shares(embedding: Embedding, radius: float, temperature: float) -> Floats:
    """Return half of each node's `terms`, which sum to the log-likelihood. NaN for nodes not sampled."""
    result = np.full(len(embedding.coordinates), np.nan)
    for node, _, row in embedding.rows():
        result[node] = terms(embedding, node, row, radius, temperature).sum() / 2
    return result
