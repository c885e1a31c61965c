"""The search for the best ring to cross on, kept step by step, and the canonical path that it finds.

By Property 3 of the paper, some crossing is a shortest path. It need not be in the first ring at which the
ancestor segments are near, so the search goes on inwards.
"""

from typing import NamedTuple

from hyperscope.core.segments.ring_tree import RingTree, Segment
from hyperscope.core.vertex import Vertex


class Crossing(NamedTuple):
    """One way from v to w: `inward` steps in to `ring`, `gap` steps along it, `outward` steps out."""

    ring: int
    inward: int
    gap: int
    outward: int
    side: int
    start: Segment
    end: Segment

    @property
    def length(self) -> int:
        """The number of steps in all."""
        return self.inward + self.gap + self.outward


class CrossingSearch:
    """The crossings between two vertices, from the outside in, until no deeper one can be shorter."""

    def __init__(self, tree: RingTree, v: Vertex, w: Vertex) -> None:
        self._tree = tree
        self._chains = ([tree.segment(v)], [tree.segment(w)])
        self.crossings: list[Crossing] = []
        for ring in range(min(v.ring, w.ring), -1, -1):
            if self.crossings and v.ring + w.ring - 2 * ring >= self.best.length:
                break
            start, end = (self._reach(chain, ring) for chain in self._chains)
            gap, side = tree.crossing(start, end)
            crossing = Crossing(ring, v.ring - ring, gap, w.ring - ring, side, start, end)
            if not self.crossings or crossing.length < self.best.length:
                self.best: Crossing = crossing
            self.crossings.append(crossing)

    def path(self) -> list[Vertex]:
        """Return the canonical shortest path from v to w."""
        inward, outward = self.legs(self.best)
        ring, index = inward[-1]
        size = self._tree.rings.size(ring)
        along = [Vertex(ring, (index + self.best.side * step) % size) for step in range(1, self.best.gap + 1)]
        return inward + along + outward[1:]

    def legs(self, crossing: Crossing) -> tuple[list[Vertex], list[Vertex]]:
        """Return the way from v in to the crossing's ring, and the way from that ring out to w."""
        side = crossing.side
        starts, ends = self._tree.members(crossing.start), self._tree.members(crossing.end)
        if crossing.gap == 0:
            side = self._meeting_side(crossing)
            starts = ends = [vertex for vertex in starts if vertex in ends]
        start, end = (starts[-1], ends[0]) if side > 0 else (starts[0], ends[-1])
        if crossing.gap == 0:
            end = start
        inward = self._climb(start, self._chains[0][: crossing.inward], side)
        return inward[::-1], self._climb(end, self._chains[1][: crossing.outward], -side)

    def _meeting_side(self, crossing: Crossing) -> int:
        """Return the side on which w lay one ring further out, for segments that share a vertex."""
        if not (crossing.inward and crossing.outward):
            return 1
        first, second = self._chains
        start, end = first[crossing.inward - 1], second[crossing.outward - 1]
        return self._tree.crossing(start, end)[1]

    def _reach(self, chain: list[Segment], ring: int) -> Segment:
        while chain[-1].ring > ring:
            chain.append(self._tree.parent(chain[-1]))
        return chain[-1]

    def _climb(self, vertex: Vertex, chain: list[Segment], side: int) -> list[Vertex]:
        """Return the way from an ancestor out to the chain's vertex, by the children furthest to `side`."""
        rings = self._tree.rings
        path = [vertex]
        for segment in reversed(chain):
            for child in self._tree.members(segment)[::-side]:
                place = rings.at(*child)
                if path[-1].index in (place.parent.index, rings.left_parent(place).index):
                    path.append(child)
                    break
        return path
