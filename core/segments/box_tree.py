"""The segment tree graph of a binary grid, whose segments are boxes of one or two vertices each way.

The grids are Definition 13 of the paper.
"""

import itertools
from collections.abc import Hashable
from typing import NamedTuple

from hyperscope.core.segments.tree import RegularTree
from hyperscope.core.vertex import Vertex


class Lattice(NamedTuple):
    """The coordinates of the vertices of a binary grid.

    Ring k is a cube of `axes` dimensions. Coordinates start at 0, and the last runs fastest.
    """

    axes: int
    variant: bool

    def side(self, ring: int) -> int:
        """Return the number of vertices along each axis of a ring."""
        return (2 << ring) - 1 if self.variant else 1 << ring

    def point(self, vertex: Vertex) -> list[int]:
        """Return the coordinates of a vertex."""
        side = self.side(vertex.ring)
        index = vertex.index
        point = []
        for _ in range(self.axes - 1):
            index, x = divmod(index, side)
            point.append(x)
        return [index, *point[::-1]]

    def vertex(self, ring: int, point: tuple[int, ...] | list[int]) -> Vertex:
        """Return the vertex of a ring that has these coordinates."""
        side, index = self.side(ring), 0
        for x in point:
            index = index * side + x
        return Vertex(ring, index)

    def above(self, ring: int, low: int, high: int) -> tuple[int, int]:
        """Return the first and the last parent of the stretch from `low` to `high`, along one axis."""
        return max((low - self.variant) // 2, 0), min(high // 2, self.side(ring - 1) - 1)

    def below(self, low: int, high: int) -> range:
        """Return the children of the stretch from `low` to `high`, along one axis."""
        return range(2 * low, 2 * high + 2 + self.variant)


class Box(NamedTuple):
    """A segment of a binary grid."""

    ring: int
    spans: tuple[tuple[int, int], ...]
    """The least and the greatest coordinate along each axis."""


class BoxTree(RegularTree[Box]):
    """The segment tree graph of a binary grid.

    Going in and out again costs 2 and about halves each gap. Boxes are near unless that does as well.
    """

    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice

    def segment(self, vertex: Vertex) -> Box:
        return Box(vertex.ring, tuple((x, x) for x in self._lattice.point(vertex)))

    def vertex(self, segment: Box) -> Vertex | None:
        lows, highs = zip(*segment.spans, strict=True)
        return self._lattice.vertex(segment.ring, lows) if lows == highs else None

    def parent(self, segment: Box) -> Box:
        return Box(
            segment.ring - 1, tuple(self._lattice.above(segment.ring, *span) for span in segment.spans)
        )

    def gap(self, first: Box, second: Box) -> int | None:
        total = saved = 0
        for (low, high), (other_low, other_high) in zip(first.spans, second.spans, strict=True):
            gap = max(low - other_high, other_low - high, 0)
            total += gap
            saved += (gap + self._lattice.variant) // 2
        return total if saved < 2 else None

    def children(self, segment: Box) -> list[Box]:
        lattice = self._lattice
        ring = segment.ring + 1
        choices = []
        for span in segment.spans:
            below = lattice.below(*span)
            spans = (
                (x, x + width) for x in below for width in range(1 + lattice.variant) if x + width in below
            )
            choices.append([each for each in spans if lattice.above(ring, *each) == span])
        return [Box(ring, spans) for spans in itertools.product(*choices)]

    def type(self, segment: Box, hops: int) -> Hashable:
        """Return how far off the cube's faces are, and the last bits, which fix the near distances."""
        room = 3 * hops + 1
        last = self._lattice.side(segment.ring) - 1
        bits = 4 if self._lattice.axes > 1 and not self._lattice.variant else 2
        return tuple(
            (min(low, room), min(last - high, room), high - low, low % bits) for low, high in segment.spans
        )

    def translate(self, segment: Box, origin: Box, target: Box) -> Box:
        moves = (new[0] - old[0] for old, new in zip(origin.spans, target.spans, strict=True))
        spans = zip(segment.spans, moves, strict=True)
        return Box(segment.ring, tuple((low + move, high + move) for (low, high), move in spans))

    def offset(self, segment: Box, origin: Box) -> Hashable:
        return self.translate(segment, origin, Box(0, ((0, 0),) * self._lattice.axes)).spans
