"""The segment tree graph of a finite graph, exact however little that resembles a tree.

No bound on thin triangles is known here, so a profile takes in all vertices. Write c(v, x) for
ring(v) + ring(x) - d(v, x). The segment of v at depth k is the function x → min(c(v, x), 2k), and two
segments are near when their c is at least 2k - 1. On a tree, a segment is just an ancestor.

This stands in for Theorem 12 of the paper, whose construction needs such a bound.
"""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from hyperscope.core.arrays import Ints, starts_of
from hyperscope.core.graphs import Adjacency, neighbors
from hyperscope.core.progress import report
from hyperscope.core.segments.tree import Chains, NearPairs, SegmentTree
from hyperscope.core.vertex import Batch, Vertex

_BYTES = 400_000_000  # of rows remembered
_PAIRS = 1 << 20


@dataclass(frozen=True)
class FiniteSegment:
    """A segment of a finite graph, which is known by a digest of its function."""

    depth: int
    digest: bytes
    """Of the function. Two that differ have the same digest with a chance of 2^-128."""
    owner: int = field(compare=False)
    """Any vertex that has this segment."""


class FiniteTree(SegmentTree[FiniteSegment]):
    """The segment tree graph of a finite graph.

    The nodes of `graph` are numbered ring by ring, and `sizes` has the size of each ring. `row(number)` gives
    c from one node to all, and remembers recent rows.
    """

    def __init__(self, graph: Adjacency, sizes: Ints) -> None:
        self._graph, self._starts = graph, starts_of(sizes)
        self.rings: Ints = np.arange(len(sizes)).repeat(sizes)
        self.row = lru_cache(_BYTES // (2 * len(self.rings)))(self._row)
        self._at = lru_cache(200_000)(self._segment_at)

    def number(self, vertex: Vertex) -> int:
        """Return the node number of a vertex."""
        return int(self._starts[vertex.ring]) + vertex.index

    def numbered(self, number: int) -> Vertex:
        """Return the vertex of a node number."""
        ring = int(self.rings[number])
        return Vertex(ring, number - int(self._starts[ring]))

    def segment(self, vertex: Vertex) -> FiniteSegment:
        return self._at(self.number(vertex), vertex.ring)

    def vertex(self, segment: FiniteSegment) -> Vertex | None:
        ancestors = np.flatnonzero(
            (self.row(segment.owner) == 2 * segment.depth) & (self.rings == segment.depth)
        )
        first = self.numbered(int(ancestors[0]))
        return first if self.segment(first) == segment else None

    def parent(self, segment: FiniteSegment) -> FiniteSegment:
        return self._at(segment.owner, segment.depth - 1)

    def gap(self, first: FiniteSegment, second: FiniteSegment) -> int | None:
        gap = 2 * first.depth - int(self.row(first.owner)[second.owner])
        return max(gap, 0) if gap < 2 else None

    def distance(self, v: Vertex, w: Vertex) -> int:
        return v.ring + w.ring - int(self.row(self.number(v))[self.number(w)])

    def path(self, v: Vertex, w: Vertex, length: int) -> list[Vertex]:
        left = self.rings - self.row(self.number(w))  # the distances to w, less the ring of w
        path = [self.number(v)]
        for _ in range(length):
            others = neighbors(self._graph, path[-1])
            path.append(int(others[left[others].argmin()]))
        return list(map(self.numbered, path))

    def chains(self, batch: Batch) -> Chains:
        rings, indices = batch.astype(np.int64).T
        return _Rows(self, self._starts[rings] + indices)

    def _row(self, number: int) -> Ints:
        """Return c from one node to all."""
        return np.asarray(self.rings + self.rings[number] - self._graph.hops_from(number), np.int16)

    def _segment_at(self, number: int, depth: int) -> FiniteSegment:
        profile = np.minimum(self.row(number), 2 * depth)
        return FiniteSegment(depth, hashlib.blake2b(profile.tobytes(), digest_size=16).digest(), number)


class _Rows(Chains):
    """The chains of a batch of a finite graph.

    Here each vertex keeps a chain of its own, which is simpler and gives the same distances.
    """

    def __init__(self, tree: FiniteTree, numbers: Ints) -> None:
        self._tree, self._numbers = tree, numbers

    def distances(self, first: Ints, second: Ints) -> Ints:
        rings = self._tree.rings[self._numbers]
        return rings[first] + rings[second] - self._shared(first, second)

    def keys(self, depth: int, rows: Ints) -> list[Ints]:
        return [self._numbers[rows] * (depth > 0)]

    def gaps(self, depth: int, first: Ints, second: Ints) -> Ints:
        gaps = (2 * depth - self._shared(first, second)).clip(min=0)
        return np.where(gaps < 2, gaps, -1)

    def near_pairs(self, depth: int, rows: Ints) -> Iterator[NearPairs]:
        numbers = self._numbers[rows]
        for block in np.array_split(np.arange(len(rows)), len(rows) ** 2 // _PAIRS + 1):
            report()
            gaps = 2 * depth - np.array(
                [self._tree.row(number)[numbers] for number in numbers[block].tolist()]
            )
            first, second = np.nonzero((gaps < 2) & (block[:, None] < np.arange(len(rows))))
            gap = gaps[first, second].clip(min=0).astype(np.int64)
            yield NearPairs(block[first], second, gap, np.full(len(gap), 2))

    def _shared(self, first: Ints, second: Ints) -> Ints:
        sources, targets = self._numbers[first], self._numbers[second]
        result = np.empty(len(first), np.int64)
        order = np.argsort(sources)
        for part in np.split(order, np.flatnonzero(np.diff(sources[order], prepend=-1)))[1:]:
            report()
            result[part] = self._tree.row(int(sources[part[0]]))[targets[part]]
        return result
