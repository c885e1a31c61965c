"""The segment tree graph of a triangulation, whose segments are short runs of a ring."""

from typing import NamedTuple

from hyperscope.core.grids.descents import Branches
from hyperscope.core.grids.rings import Rings
from hyperscope.core.segments.ring_chains import RingChains
from hyperscope.core.segments.tree import SegmentTree
from hyperscope.core.vertex import Batch, Vertex


class Segment(NamedTuple):
    """The vertices from `right - span` to `right` of a ring. It may run across index 0."""

    ring: int
    right: int
    span: int


class RingTree(SegmentTree[Segment]):
    """Two segments are near when at most `reach`, which is D(G), steps of their ring lie between them."""

    def __init__(self, rings: Rings, branches: Branches, reach: int) -> None:
        self.rings = rings
        self.reach = reach
        self._branches = branches

    def segment(self, vertex: Vertex) -> Segment:
        return Segment(vertex.ring, vertex.index, 0)

    def parent(self, segment: Segment) -> Segment:
        ring, index, span = segment
        if ring == 1:
            return Segment(0, 0, 0)
        right = left = self.rings.at(ring, index)
        # Each first child in the segment has a left parent that the vertices to its right do not have.
        firsts = int(right.digit == 0)
        for _ in range(span):
            left = self.rings.sibling(left, -1)
            firsts += left.digit == 0
        return Segment(ring - 1, right.parent.index, firsts)

    def gap(self, first: Segment, second: Segment) -> int | None:
        gap = self.crossing(first, second)[0]
        return gap if gap <= self.reach else None

    def crossing(self, first: Segment, second: Segment) -> tuple[int, int]:
        """The steps along the ring from one segment to the other, and the side: 1 is right, -1 left."""
        size = self.rings.size(first.ring)
        ahead = (second.right - first.right) % size
        right, left = ahead - second.span, size - ahead - first.span
        return (max(right, 0), 1) if right <= left else (max(left, 0), -1)

    def members(self, segment: Segment) -> list[Vertex]:
        """The vertices of a segment, from left to right."""
        ring, right, span = segment
        return [Vertex(ring, (right - back) % self.rings.size(ring)) for back in range(span, -1, -1)]

    def chains(self, batch: Batch) -> RingChains | None:
        starts = self._branches.starts(int(batch[:, 0].max(initial=0)))
        if starts is None:
            return None
        sizes = [self.rings.size(ring) for ring in range(len(starts) + 1)]
        return RingChains(self._branches, starts, sizes, self.reach, batch)
