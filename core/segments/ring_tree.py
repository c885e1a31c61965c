"""The segment tree graph of a Goldberg-Coxeter grid, whose segments are short runs of a ring.

This is the construction in Theorem 9 of the paper, with the near distance as `SegmentTree` corrects it.
"""

from collections.abc import Hashable
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints, exact_array
from hyperscope.core.generation.descents import Branches
from hyperscope.core.generation.neighborhoods import Neighborhoods, neighborhoods
from hyperscope.core.generation.rings import Rings
from hyperscope.core.parallel import in_blocks
from hyperscope.core.segments.ring_chains import RingChains
from hyperscope.core.segments.tree import ClosePairs, PairSweep, RegularTree
from hyperscope.core.vertex import Batch, Vertex


class Segment(NamedTuple):
    """The vertices from `right - span` to `right` of a ring. It may run across index 0."""

    ring: int
    right: int
    span: int


class RingTree(RegularTree[Segment]):
    """The segment tree graph of a grid of triangles or squares.

    Two segments are near when at most `reach`, which is D(G), steps of their ring lie between them.

    No segment spans more than `widest` steps.
    """

    def __init__(self, rings: Rings, branches: Branches, reach: int, widest: int) -> None:
        self.rings = rings
        self.reach = reach
        self._widest = widest
        self._branches = branches
        self._size = cache(rings.size)

    def segment(self, vertex: Vertex) -> Segment:
        return Segment(vertex.ring, vertex.index, 0)

    def vertex(self, segment: Segment) -> Vertex | None:
        return None if segment.span else Vertex(segment.ring, segment.right)

    def parent(self, segment: Segment) -> Segment:
        ring, index, span = segment
        if ring == 1:
            return Segment(0, 0, 0)
        right = left = self.rings.at(ring, index)
        # Each first child in the segment has a left parent that the vertices to its right do not have.
        firsts = int(right.digit == 0)
        for _ in range(span):
            left = self.rings.beside(left, -1)
            firsts += left.digit == 0
        return Segment(ring - 1, right.parent.index, firsts)

    def children(self, segment: Segment) -> list[Segment]:
        rings = self.rings
        found = []
        place = rings.at(segment.ring, segment.right)
        for digit in range(len(rings.states[place.state].own)):
            right = left = rings.child(place, digit)
            firsts = 0
            between: tuple[int, ...] = ()
            for span in range(min(self._widest + 1, rings.size(right.ring))):
                firsts += left.digit == 0 and segment.ring > 0
                if firsts > segment.span or not self._closes(between):
                    break
                if firsts == segment.span:
                    found.append(Segment(right.ring, right.index, span))
                between = (rings.rule.type_of[left.state], *between) if span else ()
                left = rings.beside(left, -1)
        return found

    def _closes(self, between: tuple[int, ...]) -> bool:
        """Return whether two vertices of a ring have a common descendant, given the types between them."""
        visited = set()
        while between and len(between) <= self._widest and between not in visited:
            visited.add(between)
            between = tuple(child for kind in between for child in self.rings.rule.words[kind])[1:]
        return not between

    def type(self, segment: Segment, hops: int) -> Hashable:
        """Return the types of the vertices in a window round the segment, and the distances between them."""
        ring, right, span = segment
        size = self.rings.size(ring)
        width = (self.reach + self._widest) * hops
        window = [(ring, (right + step) % size) for step in range(-span - width, width + 1)]
        types = tuple(self.rings.rule.type_of[self.rings.at(*vertex).state] for vertex in window)
        first, second = exact_array(window)[np.array(np.triu_indices(len(window), 1))]
        # In a small ring the window can meet itself, so each such ring has types of its own.
        return (
            min(size, 2 * width + 4 * max(self.reach, self._widest)),
            span,
            types,
            self.distances(first, second).tobytes(),
        )

    def translate(self, segment: Segment, origin: Segment, target: Segment) -> Segment:
        ring, right, span = segment
        return Segment(ring, (right - origin.right + target.right) % self.rings.size(ring), span)

    def offset(self, segment: Segment, origin: Segment) -> Hashable:
        size = self.rings.size(segment.ring)
        return (segment.right - origin.right + size // 2) % size - size // 2, segment.span

    def gap(self, first: Segment, second: Segment) -> int | None:
        # This is `crossing` without the side, written out since counters call it so very often.
        ring, right, span = first
        size = self._size(ring)
        ahead = (second.right - right) % size
        gap = min(ahead - second.span, size - ahead - span)
        return None if gap > self.reach else max(gap, 0)

    def crossing(self, first: Segment, second: Segment) -> tuple[int, int]:
        """Return the steps along the ring between two segments, and the side: 1 is right, -1 left."""
        size = self.rings.size(first.ring)
        ahead = (second.right - first.right) % size
        right, left = ahead - second.span, size - ahead - first.span
        return (max(right, 0), 1) if right <= left else (max(left, 0), -1)

    def members(self, segment: Segment) -> list[Vertex]:
        """Return the vertices of a segment, from left to right."""
        ring, right, span = segment
        return [Vertex(ring, (right - back) % self.rings.size(ring)) for back in range(span, -1, -1)]

    def distances(self, vs: Batch, ws: Batch) -> Ints:
        if not (table := self._branches.table_for([vs, ws], self.reach)):
            return super().distances(vs, ws)
        from hyperscope.core.kernels.batches import distances

        first, second = np.ascontiguousarray(vs, np.int64), np.ascontiguousarray(ws, np.int64)
        found = np.empty(len(vs), np.int64)
        in_blocks(
            lambda part: distances(table, self._widest, first[part], second[part], found[part]), len(found)
        )
        return found

    def sweep(self, batch: Batch) -> PairSweep | None:
        if not (table := self._branches.table_for([batch], self.reach)):
            return None
        from hyperscope.core.segments.ring_batches import RingPairSweep  # it loads Numba

        if not RingPairSweep.fits(table, self._widest):
            return None
        return RingPairSweep(table, np.asarray(batch, np.int64))

    def close_pairs(self, batch: Batch, distance: int, most: int) -> ClosePairs | None:
        if not (table := self._branches.table_for([batch], self.reach)) or not (words := self._neighborhoods):
            return None
        from hyperscope.core.segments.ring_batches import RingWindows  # it loads Numba

        if not RingWindows.fits(table, words):
            return None
        return RingWindows(table, words, np.asarray(batch, np.int64), distance, most)

    @cached_property
    def _neighborhoods(self) -> Neighborhoods | None:
        """The words round a vertex, as far as a segment and the reach go from its right end."""
        return neighborhoods(self.rings, self._widest + self.reach, self.reach)

    def chains(self, batch: Batch) -> RingChains | None:
        starts = self._branches.starts(int(batch[:, 0].max(initial=0)))
        if starts is None:
            return None
        sizes = [self.rings.size(ring) for ring in range(len(starts) + 1)]
        return RingChains(self._branches, starts, sizes, self.reach, batch)
