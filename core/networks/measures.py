"""How well the coordinates of a network fit its edges. docs/networks.md defines each figure."""

import math
from typing import Any

import numpy as np

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.geometry.polar import distance
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.pairs import fit, lengths, wins
from hyperscope.core.vertex import Floats, Ints

FIGURES = (
    "auc",
    "log_likelihood",
    "radius",
    "temperature",
    "map",
    "mean_rank",
    "greedy_success",
    "greedy_stretch",
)

_MAX_PAIRS = 50_000_000  # ordered pairs measured; past that, from a sample of the nodes
_MAX_STEPS = 30_000_000  # edges looked at for greedy routes; past that, to a sample of the targets
_LEAST_SAMPLE = 30
_BIN = 1e-3  # pairs that are no edge are fitted in groups of this width, each at its mean distance


def measure(network: Network) -> dict[str, Any]:
    """The `nodes` and `edges`, each of `FIGURES` or `None`, and the names of those that were `sampled`."""
    if not isinstance(network, Network):
        raise InputError(f"{quoted(network)} is not a network. Get one from read_network.")
    count, edges, r, theta = len(network.names), network.edges, network.r, network.theta
    figures: dict[str, Any] = {"nodes": count, "edges": len(edges), **dict.fromkeys(FIGURES), "sampled": []}
    if r is None or theta is None or not len(edges):
        return figures
    from scipy.sparse import csr_array  # it takes a while to load

    ends = np.concatenate([edges, edges[:, ::-1]]).T
    graph = csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(count, count))
    for work, affordable in (
        (_ranking, _MAX_PAIRS // count),
        (_routing, _MAX_STEPS // (len(edges) + count) // 4),
    ):
        nodes = np.random.default_rng(0).permutation(count)[: max(affordable, _LEAST_SAMPLE)]
        found = work(r, theta, edges, graph, nodes)
        figures |= found
        figures["sampled"] += list(found) * (len(nodes) < count)
    return figures


def _ranking(r: Floats, theta: Floats, edges: Ints, graph: Any, nodes: Ints) -> dict[str, float | None]:
    near = np.sort(lengths(r, theta, edges))
    bins = int(2 * r.max() / _BIN) + 2
    counts, sums, won = np.zeros(bins), np.zeros(bins), 0.0
    precisions, ranks = [], []
    for node in nodes.tolist():
        row = distance(r[node], theta[node], r, theta)
        neighbors = graph.indices[graph.indptr[node] : graph.indptr[node + 1]]
        own, others = np.sort(row[neighbors]), np.sort(np.delete(row, [node, *neighbors]))
        won += len(near) * len(others) - wins(others, near)
        groups = (others / _BIN).astype(np.int64)
        np.add.at(counts, groups, 1.0)
        np.add.at(sums, groups, others)
        if len(own):
            closer, found = others.searchsorted(own), np.arange(1, len(own) + 1)
            precisions.append((found / (found + closer)).mean())
            ranks.append(closer + 1)
    figures: dict[str, float | None] = {}
    if ranks:
        figures = {"map": float(np.mean(precisions)), "mean_rank": float(np.concatenate(ranks).mean())}
    if used := counts.sum():
        scale, kept = (math.comb(len(r), 2) - len(near)) / used, counts > 0
        figures |= {
            "auc": float(won / (len(near) * used)),
            **fit(near, sums[kept] / counts[kept], scale * counts[kept])._asdict(),
        }
    return figures


def _routing(r: Floats, theta: Floats, _: Ints, graph: Any, targets: Ints) -> dict[str, float | None]:
    """Each node hands on to its neighbour nearest the target. A route fails when it runs in a circle."""
    from scipy.sparse.csgraph import dijkstra

    degrees = np.diff(graph.indptr)
    linked, starts = degrees.nonzero()[0], graph.indptr[:-1][degrees > 0]
    tried, arrived, stretch = 0, 0, 0.0
    for target in targets.tolist():
        left = distance(r[target], theta[target], r, theta)
        left[target] = -1  # another node may have the very same place
        offers = left[graph.indices]
        best = (offers == np.minimum.reduceat(offers, starts).repeat(degrees[linked])).nonzero()[0]
        onward, hops = np.arange(len(r)), np.ones(len(r), np.int64)
        onward[linked] = graph.indices[best[best.searchsorted(starts)]]
        onward[target], hops[target] = target, 0
        for _doubling in range(len(r).bit_length()):
            hops, onward = hops + hops[onward], onward[onward]
        shortest = dijkstra(graph, indices=target, unweighted=True)
        good = (onward == target) & (shortest > 0)
        tried, arrived = tried + int(np.isfinite(shortest).sum()) - 1, arrived + int(good.sum())
        stretch += float((hops[good] / shortest[good]).sum())
    return {"greedy_success": arrived / tried, "greedy_stretch": stretch / arrived} if arrived else {}
