"""The part of a segment tree graph that a counter has met, with its segments numbered.

The *shift* of two segments of one depth is their near distance, less twice that depth. Two vertices below
them are at most ring + ring + shift apart, and exactly that unless a pair of segments further out has a
smaller shift.
"""

from array import array
from collections.abc import Iterable
from typing import Generic, NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints, distinct, matching
from hyperscope.core.segments.tree import RegularTree, S, SegmentTree
from hyperscope.core.vertex import Vertex

ROOT = 0
"""The number of the root's segment. It is its own parent."""


class Near(NamedTuple):
    """Pairs of near segments: where the first is in some list, and the number of the second."""

    rows: Ints
    segments: Ints
    shifts: Ints
    above: Ints
    """The shifts of their parents."""


class SegmentIndex(Generic[S]):
    """Numbers for segments, with the parents, the children and the near segments of each.

    It knows only the segments that have been numbered, and their ancestors. But if the ball is `filled`,
    every segment matters, so children and near segments are numbered as they are asked for.
    """

    def __init__(self, tree: SegmentTree[S], filled: bool) -> None:
        self.tree = tree
        self.segments = [tree.segment(Vertex(0, 0))]
        self.most_near = 1
        """The most segments that were found near any one."""
        self.bytes = 0
        """An estimate of the memory in use."""
        self._all_children = tree.children if filled and isinstance(tree, RegularTree) else None
        self._numbers = {self.segments[ROOT]: ROOT}
        self._parents = array("q", [ROOT])
        self._depths = array("q", [0])
        self._children: dict[int, list[int]] = {}
        self._near = {ROOT: array("q", [ROOT, 0, 0])}  # the columns of `Near` but the first, row after row

    def number(self, segment: S) -> int:
        """Return the number of a segment, and give it one if it is new."""
        trail = []
        while (number := self._numbers.get(segment)) is None:
            trail.append(segment)
            segment = self.tree.parent(segment)
        for child in reversed(trail):
            number = self._append(child, number)
        return number

    def chain(self, number: int) -> list[int]:
        """Return the ancestors of a segment and itself, by depth."""
        chain = [number]
        while chain[-1] != ROOT:
            chain.append(self._parents[chain[-1]])
        return chain[::-1]

    def children(self, number: int) -> list[int]:
        """Return the children of a segment."""
        if self._all_children and number not in self._children:
            self._children[number] = [
                self._numbers.get(child) or self._append(child, number)
                for child in self._all_children(self.segments[number])
            ]
        return self._children.get(number, [])

    def parents(self, numbers: Ints) -> Ints:
        """Return the parent of each segment."""
        return np.frombuffer(self._parents, np.int64)[numbers]

    def depths(self, numbers: Ints) -> Ints:
        """Return the depth of each segment."""
        return np.frombuffer(self._depths, np.int64)[numbers]

    def near(self, numbers: Iterable[int]) -> Near:
        """Return the segments near each of some, in ascending order."""
        rows = [self._near.get(number) or self._complete(number) for number in numbers]
        sizes = np.fromiter(map(len, rows), np.int64, len(rows)) // 3
        columns = np.frombuffer(b"".join(rows), np.int64).reshape(-1, 3).T
        return Near(np.arange(len(rows)).repeat(sizes), *columns)

    def changed_shifts(self, numbers: Ints) -> Near:
        """Return those near segments whose shift is not that of the parents. The root counts as such."""
        asked = distinct(numbers)
        near = self.near(asked.tolist())
        changed = np.flatnonzero((near.shifts != near.above) | (near.segments == ROOT))
        rows, at = matching(asked[near.rows[changed]], numbers)
        return Near(rows, *(column[changed][at] for column in near[1:]))

    def shifts(self, first: Ints, second: Ints, of_parents: bool) -> Ints:
        """Return the shifts of pairs of segments, near or not, or else those of their parents."""
        shifts = np.empty(len(first), np.int64)
        open_rows = np.arange(len(first))
        while len(open_rows):
            asked = distinct(first)
            near = self.near(asked.tolist())
            known, wanted = asked[near.rows] << 32 | near.segments, first << 32 | second
            at = known[:-1].searchsorted(wanted)
            shifts[open_rows] = (near.above if of_parents else near.shifts)[at]
            # Segments that are not near have the shift of their parents.
            far = np.flatnonzero(known[at] != wanted)
            open_rows, first, second = open_rows[far], self.parents(first[far]), self.parents(second[far])
            of_parents = False
        return shifts

    def distances(self, first: Ints, second: Ints) -> Ints:
        """Return the distances between pairs of vertices, which are given by their segments."""
        rings = self.depths(first) + self.depths(second)
        while (further := self.depths(first) - self.depths(second)).any():
            first = np.where(further > 0, self.parents(first), first)
            second = np.where(further < 0, self.parents(second), second)
        return rings + self.shifts(first, second, of_parents=False)

    def _append(self, segment: S, parent: int) -> int:
        number = self._numbers[segment] = len(self.segments)
        self.segments.append(segment)
        self._parents.append(parent)
        self._depths.append(self._depths[parent] + 1)
        self.bytes += 500
        if not self._all_children:
            self._children.setdefault(parent, []).append(number)
            for other, shift, above in self._find_near(number):
                if other != number:
                    self._near[other].extend((number, shift, above))
        return number

    def _complete(self, number: int) -> "array[int]":
        """Find the near segments of a segment of a filled ball, after those of its ancestors."""
        trail = [number]
        while self._parents[trail[-1]] not in self._near:
            trail.append(self._parents[trail[-1]])
        for each in reversed(trail):
            self._find_near(each)
        return self._near[number]

    def _find_near(self, number: int) -> list[tuple[int, int, int]]:
        """Store and return the segments near one, with both shifts. They are children of near parents."""
        segments, gap_between = self.segments, self.tree.gap
        segment, way_in = segments[number], 2 * self._depths[number]
        parents = self._near[self._parents[number]]
        found = sorted(
            [
                (other, min(above, gap - way_in), above)
                for parent, above in zip(parents[::3], parents[1::3], strict=True)
                for other in self.children(parent)
                if (gap := gap_between(segment, segments[other])) is not None
            ]
        )
        self._near[number] = array("q", [each for row in found for each in row])
        self.most_near = max(self.most_near, len(found))
        self.bytes += 48 * len(found)
        return found
