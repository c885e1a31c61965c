"""Finite graphs as lists of edges and as lists of neighbours, and breadth-first search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats, Ints, ranges
from hyperscope.core.libraries import is_installed
from hyperscope.core.progress import report

_NARROW = 24  # a level of fewer nodes is quicker to follow in a loop than as an array
_COMPILED_ARCS = 1_000  # from this many on, SciPy's search is used where there is one, as it is quicker
_MARKS = 1 << 22  # cells of the table in which neighbours are marked
_PAIRS = 2_000  # whose neighbours are looked up at once


@dataclass(frozen=True, eq=False)
class Adjacency:
    """The neighbours of all nodes, laid end to end. Both arrays are of int32, which the limits allow."""

    starts: Ints
    """Where each node's neighbours begin, and at last where those of the last node end."""
    heads: Ints

    @classmethod
    def of_arcs(cls, tails: Ints, heads: Ints, count: int) -> Self:
        """Return the directed graph of some arcs among `count` nodes, with the neighbours in order."""
        keys = tails.astype(np.int64) << 32
        keys |= heads
        keys.sort()
        starts = keys.searchsorted(np.arange(count + 1, dtype=np.int64) << 32)
        return cls(starts.astype(np.int32), keys.astype(np.int32))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def degrees(self) -> Ints:
        """The number of each node's neighbours."""
        return np.diff(self.starts)

    @property
    def tails(self) -> Ints:
        """The node to which each of the `heads` belongs."""
        return np.arange(len(self)).repeat(self.degrees)

    def arcs_from(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Return all pairs (i, j) in which j is a neighbour of `nodes[i]`, as an array of i and one of j."""
        starts = self.starts[nodes]
        owners, places = ranges(starts, self.starts[nodes + 1] - starts)
        return owners, self.heads[places]

    def subgraph(self, nodes: Ints) -> "Adjacency":
        """Return the graph among some nodes, numbered by their places. Neighbours keep their order."""
        numbers: NDArray[Any] = np.full(len(self), -1, np.int32)
        numbers[nodes] = np.arange(len(nodes))
        tails, heads = self.arcs_from(nodes)
        heads = numbers[heads]
        starts = tails[heads >= 0].searchsorted(np.arange(len(nodes) + 1))
        return Adjacency(starts.astype(np.int32), heads[heads >= 0])

    def levels(self, source: int) -> Iterator[Sequence[int] | Ints]:
        """Yield the nodes at each distance from one, in the order of a breadth-first search."""
        unseen, first_place = np.ones(len(self), np.bool_), np.empty(len(self), np.intp)
        is_unseen, starts, heads = unseen.data, self.starts.data, self.heads.data
        unseen[source] = False
        level: Sequence[int] | Ints = [source]
        while len(level):
            yield level
            if len(level) < _NARROW:
                following = []
                for node in level:
                    for other in heads[starts[node] : starts[node + 1]]:
                        if is_unseen[other]:
                            is_unseen[other] = False
                            following.append(other)
                level = following
            else:
                found = self.arcs_from(np.asarray(level))[1]
                found = found[unseen[found]]
                places = np.arange(len(found))
                first_place[found] = len(found)
                np.minimum.at(first_place, found, places)
                level = found[first_place[found] == places]
                unseen[level] = False

    def hops_from(self, source: int) -> Floats:
        """Return the fewest edges from one node to each; infinite where there is no way."""
        if len(self.heads) >= _COMPILED_ARCS and self._matrix is not None:
            from scipy.sparse.csgraph import dijkstra

            return np.asarray(dijkstra(self._matrix, indices=source))
        hops = np.full(len(self), np.inf)
        cells = hops.data
        for depth, level in enumerate(self.levels(source)):
            if len(level) < _NARROW:
                for node in level:
                    cells[node] = depth
            else:
                hops[level] = depth
        return hops

    def common_neighbors(self, pairs: Ints) -> Ints:
        """Return how many neighbours the two nodes of each pair share.

        For a block of nodes at a time, the neighbours of the end that has more are marked in a table, and
        those of the other end are looked up there.
        """
        degrees = self.degrees
        many, few = np.where(degrees[pairs[:, :1]] >= degrees[pairs[:, 1:]], pairs, pairs[:, ::-1]).T
        order = np.argsort(many)
        nodes, firsts, rows = np.unique(many[order], return_index=True, return_inverse=True)
        height = max(_MARKS // max(len(self), 1), 1)
        marks = np.zeros((min(height, len(nodes)), len(self)), np.bool_)
        bounds = [*firsts[::height].tolist(), len(pairs)]
        counts = np.empty(len(pairs), np.int64)
        for block, top in enumerate(range(0, len(nodes), height)):
            report()
            marked = self.arcs_from(nodes[top : top + height])
            marks[marked] = True
            for start in range(bounds[block], bounds[block + 1], _PAIRS):
                part = slice(start, min(start + _PAIRS, bounds[block + 1]))
                owners, others = self.arcs_from(few[order[part]])
                shared = marks.ravel()[((rows[part] - top) * len(self))[owners] + others]
                counts[order[part]] = np.bincount(owners[shared], minlength=part.stop - start)
            marks[marked] = False
        return counts

    @cached_property
    def _matrix(self) -> Any:
        """The graph as SciPy's sparse matrix, or `None` without SciPy."""
        if not is_installed("scipy"):
            return None
        from scipy.sparse import csr_array  # it takes a while to load

        return csr_array((np.ones(len(self.heads)), self.heads.copy(), self.starts), (len(self), len(self)))


def adjacency(edges: Ints, count: int) -> Adjacency:
    """Return the undirected graph of some edges among `count` nodes."""
    return Adjacency.of_arcs(edges.ravel(), edges[:, ::-1].ravel(), count)


def neighbors(graph: Adjacency, node: int) -> Ints:
    """Return the neighbours of a node."""
    return graph.heads[graph.starts[node] : graph.starts[node + 1]]


def distances_onward(edges: Ints, lengths: Ints, count: int, entries: Ints, known: Ints) -> Ints:
    """Return the distances to `count` nodes from a source outside, which is `known` steps from the `entries`.

    The edges have positive whole `lengths`, and lead to every node. This is Dijkstra's search, with all nodes
    at one distance settled together.
    """
    order = np.argsort(edges.ravel(), kind="stable")
    heads, steps = edges.ravel()[order ^ 1], lengths[order >> 1]
    starts = edges.ravel()[order].searchsorted(np.arange(count + 1))
    distances = np.full(count, np.iinfo(np.int64).max, np.int64)
    distances[entries] = known
    waiting = np.arange(count)
    while len(waiting):
        offers = distances[waiting]
        least = offers.min()
        settled, waiting = waiting[offers == least], waiting[offers > least]
        arcs = ranges(starts[settled], starts[settled + 1] - starts[settled])[1]
        np.minimum.at(distances, heads[arcs], least + steps[arcs])
    return distances


def triangle_count(edges: Ints, count: int) -> int:
    """Return the number of triangles in a simple graph of `count` nodes."""
    # With each edge pointing to its end of higher degree, no node has many neighbours left.
    ranks = np.argsort(np.argsort(np.bincount(edges.ravel(), minlength=count)))
    first, second = ranks[edges].T
    upward = Adjacency.of_arcs(np.minimum(first, second), np.maximum(first, second), count)
    marks, total = np.zeros((max(_MARKS // max(count, 1), 1), count), np.bool_), 0
    for top in range(0, count, len(marks)):
        report()
        rows, middles = upward.arcs_from(np.arange(top, min(top + len(marks), count)))
        marks[rows, middles] = True
        owners, others = upward.arcs_from(middles)
        total += int(np.count_nonzero(marks.ravel()[(rows * count)[owners] + others]))
        marks[rows, middles] = False
    return total


def non_edges(pairs: Ints, edges: Ints, count: int) -> Ints:
    """Return those pairs that are neither loops nor edges. Each pair must have its smaller number first."""
    digits = np.array([count, 1], np.int64)
    kept: Ints = pairs[(pairs[:, 0] != pairs[:, 1]) & ~np.isin(pairs @ digits, edges @ digits)]
    return kept


def simple_edges(pairs: Ints, count: int) -> tuple[Ints, int, int]:
    """Return the distinct undirected pairs among `count` nodes, and the loops and repeats left out."""
    first, second = pairs.T
    edges = _distinct_pairs(np.minimum(first, second), np.maximum(first, second), count, np.int64)
    loops = int((first == second).sum())
    return edges, loops, len(pairs) - loops - len(edges)


def distinct_arcs(pairs: Ints, count: int) -> Ints:
    """Return the distinct ordered pairs among `count` nodes, without loops, as int32."""
    return _distinct_pairs(pairs[:, 0], pairs[:, 1], count, np.int32)


def _distinct_pairs(first: Ints, second: Ints, count: int, dtype: type) -> Ints:
    """Return the pairs in order, without loops and repeats. It works in place, since they can be many."""
    keys = first.astype(np.int64)
    keys *= count
    keys += second
    keys[first == second] = -1
    del first, second
    keys.sort()
    is_new = keys >= 0
    is_new[1:] &= keys[1:] != keys[:-1]
    keys = keys[is_new]
    pairs: Ints = np.empty((len(keys), 2), dtype)
    np.divmod(keys, max(count, 1), out=(pairs[:, 0], pairs[:, 1]), casting="unsafe")
    return pairs
