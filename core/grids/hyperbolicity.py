"""How much a finite graph resembles a tree, and what that costs."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.graphs import Adjacency
from hyperscope.core.progress import report
from hyperscope.core.segments.finite_tree import FiniteTree

_NODES = 1_500  # of one block or graph that are looked at
_PAIRS = 20_000  # of one block, each of which is held against all before it
_CELLS = 200_000_000  # entries of profiles


class Estimate(NamedTuple):
    """A measured number, which is either exact or a lower bound."""

    value: float
    exact: bool
    """If not, the value comes from a sample, and is a lower bound."""

    def __str__(self) -> str:
        return f"{self.value:g} (exact)" if self.exact else f"at least {self.value:g} (from a sample)"


def hyperbolicity(graph: Adjacency) -> Estimate:
    """Return Gromov's δ by four points: half the most by which the largest sum of distances leads.

    That is the largest δ of any biconnected block. Pairs are tried furthest first, and one at distance d
    gives at most d / 2, so the search often ends early.
    """
    import networkx as nx  # it takes a while to load

    twice, exact = 0.0, True
    whole = nx.empty_graph(len(graph))
    whole.add_edges_from(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    blocks = [sorted(block) for block in nx.biconnected_components(whole) if len(block) > 3]
    for block in sorted(blocks, key=len, reverse=True):
        chosen = np.random.default_rng(0).permutation(len(block))[: min(_NODES, _CELLS // 10 // len(block))]
        distances = _distances_among(graph.subgraph(np.array(block)), chosen)
        twice, ended = _largest_excess(distances, twice)
        exact &= ended and len(chosen) == len(block)
    return Estimate(twice / 2, exact)


def near_size(tree: FiniteTree) -> Estimate:
    """Return the most segments that are near any one, itself included."""
    count = len(tree.rings)
    allowed = min(_NODES, max(_CELLS // (count * (int(tree.rings[-1]) + 1)), 2))
    chosen = np.random.default_rng(0).permutation(count)[:allowed]
    owners: dict[int, dict[object, int]] = {}
    for number in chosen.tolist():
        report()
        for segment in tree.chain(tree.numbered(number)):
            owners.setdefault(segment.depth, {}).setdefault(segment, number)

    def most(depth: int, numbers: Ints) -> int:
        return max(int((tree.row(number)[numbers] >= 2 * depth - 1).sum()) for number in numbers.tolist())

    return Estimate(
        max(most(depth, np.array([*row.values()])) for depth, row in owners.items()), len(chosen) == count
    )


def _distances_among(graph: Adjacency, nodes: Ints) -> Floats:
    rows = []
    for node in nodes.tolist():
        report()
        rows.append(graph.hops_from(node)[nodes])
    return np.array(rows)


def _largest_excess(distances: Floats, best: float) -> tuple[float, bool]:
    """Return twice δ among some nodes, or `best` if that is more, and whether the value is certain."""
    table = distances.astype(np.int32)
    first, second = np.triu_indices(len(distances), 1)
    order = np.argsort(-table[first, second], kind="stable")[: _PAIRS + 1]
    first, second = first[order], second[order]
    lengths = table[first, second]
    for at in range(1, len(order)):
        if lengths[at] <= best:
            return best, True
        report()
        x, y = table[first[at]], table[second[at]]  # the distances from the two nodes of this pair
        v, w = first[:at], second[:at]
        best = max(best, float((lengths[:at] + lengths[at] - np.maximum(x[v] + y[w], x[w] + y[v])).max()))
    return best, len(order) <= _PAIRS
