"""Which segments are near each other, and what that does to the distances below them."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Generic, TypeAlias

from hyperscope.core.counting.templates.memo import Memo
from hyperscope.core.segments.tree import S, SegmentTree
from hyperscope.core.vertex import Vertex

Shifts: TypeAlias = tuple[int, int | None]
"""The shift of two segments, and that of their parents, which the root does not have."""


class Nearness(Generic[S]):
    """The *shift* of two segments of one depth is their near distance, less twice that depth.

    Two vertices below them are at most ring + ring + shift apart, and exactly that unless a pair of
    segments further out has a smaller shift. Only the segments that `children` yields are considered.
    """

    def __init__(self, tree: SegmentTree[S], children: Callable[[S], Iterable[S]]) -> None:
        self.root = tree.segment(Vertex(0, 0))
        self.parent: Callable[[S], S] = cache(tree.parent)
        self.children: Callable[[S], list[S]] = cache(lambda segment: list(children(segment)))
        self._gap = tree.gap
        self._depths = {self.root: 0}
        self._near: dict[S, dict[S, Shifts]] = {self.root: {self.root: (0, None)}}
        self._gains: dict[S, list[tuple[S, int, int | None]]] = {}
        self.shifts = Memo(self._shifts)
        """By the pair of segments, near or not."""

    def gains(self, segment: S) -> list[tuple[S, int, int | None]]:
        """The segments whose shift with this one differs from that of their parents, with both shifts."""
        if segment not in self._gains:
            near = self._around(segment).items()
            self._gains[segment] = [(other, own, above) for other, (own, above) in near if own != above]
        return self._gains[segment]

    def _shifts(self, pair: tuple[S, S]) -> Shifts:
        s, t = pair
        while (found := self._around(s).get(t)) is None:
            s, t = self.parent(s), self.parent(t)
        return found if (s, t) == pair else (found[0], found[0])

    def _around(self, segment: S) -> dict[S, Shifts]:
        trail = []
        while (near := self._near.get(segment)) is None:
            trail.append(segment)
            segment = self.parent(segment)
        for depth, child in enumerate(reversed(trail), self._depths[segment] + 1) if trail else ():
            self._depths[child] = depth
            near = self._near[child] = {
                other: (min(above, gap - 2 * depth), above)
                for uncle, (above, _) in near.items()
                for other in self.children(uncle)
                if (gap := self._gap(child, other)) is not None
            }
        return near
