"""Following all pairs, or all triples, of vertices outwards from the root, one depth at a time.

Two vertices below segments s and t of depth k are at most (steps in) + near(s, t) + (steps out) apart. The
pair (s, t) is *open* while something further out may still shorten that, and *settled* from then on: its
near distance just grows by 2 with each depth. A vertex whose own segment has been reached goes on as an
extra child, its *end*, which is settled with everything.

The segments and pairs are those of a batch in `forest`, and their types in `automaton`.
"""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Flags, Ints, runs

SETTLED = -1
SIDES = ((1, 2), (0, 2), (0, 1))
"""The two members of a triple that lie opposite each."""


class Split(NamedTuple):
    """How segments and open ordered pairs divide among their children, one depth further out."""

    fan: Ints
    """The number of children of each segment."""
    first: Ints
    """Where they begin in `child`."""
    child: Ints
    base: Ints
    """Where each open pair's entries begin: one for each child of its first and each of its second."""
    pair: Ints
    """For each entry, the open pair that it becomes, or `SETTLED`."""
    near: Ints
    """For each entry, its near distance."""

    def matters(self, near: Ints, onward: Flags) -> Flags:
        """Return which pairs, at these near distances, get any shorter, given which of the next depth do."""
        sizes = np.diff(self.base, append=len(self.pair))
        shorter = (self.near != near.repeat(sizes) + 2) | np.append(onward, False)[self.pair]
        return np.bincount(np.arange(len(near)).repeat(sizes)[shorter], minlength=len(near)) > 0


class Triples(NamedTuple):
    """Unordered triples of segments of one depth, as columns. Pairs stand in the order of `SIDES`."""

    segments: Ints
    pairs: Ints
    near: Ints
    same: Flags
    """Whether the first two members are one segment, and whether the last two are."""

    @classmethod
    def of_root(cls, segment: int = 0) -> "Triples":
        """Return the one triple of depth 0, which has the root's segment three times."""
        zeros = np.zeros((3, 1), np.int64)
        return cls(zeros + segment, zeros, zeros, np.ones((2, 1), bool))

    @property
    def orders(self) -> Ints:
        """How many ordered triples each stands for."""
        result: Ints = np.array([6, 3, 1])[self.same.sum(axis=0)]
        return result

    @property
    def open(self) -> Flags:
        """Whether each triple has two or more open pairs.

        With only one, it falls apart into that pair and a lone segment.
        """
        result: Flags = (self.pairs != SETTLED).sum(axis=0) > 1
        return result

    def take(self, columns: Ints | Flags | slice) -> "Triples":
        """Return some of the triples."""
        return Triples(*(part[:, columns] for part in self))  # type: ignore[arg-type]

    def lone_first(self) -> "Triples":
        """Return these triples, which are not open, reordered so that only the first pair can be."""
        order = np.array([(lone, *SIDES[lone]) for lone in range(3)])[self.pairs.argmax(axis=0)].T
        segments, pairs, near = (np.take_along_axis(part, order, axis=0) for part in self[:3])
        return Triples(segments, pairs, near, self.same)

    def divided(self, split: Split) -> tuple[Ints, "Triples"]:
        """Return the column that each triple of children comes from, and those triples."""
        counts = split.fan[self.segments]
        origin, rank = runs(counts.prod(axis=0))
        rest, third = np.divmod(rank, counts[2, origin])
        digits = np.array([*np.divmod(rest, counts[1, origin]), third])
        kept = ~(self.same[:, origin] & (digits[:2] > digits[1:])).any(axis=0)
        origin, digits = origin[kept], digits[:, kept]
        pairs, near = self.pairs[:, origin], self.near[:, origin] + 2
        for side, (left, right) in enumerate(SIDES):
            going = np.flatnonzero(pairs[side] != SETTLED)
            entry = digits[left, going] * counts[right, origin[going]] + digits[right, going]
            entry += split.base[pairs[side, going]]
            pairs[side, going], near[side, going] = split.pair[entry], split.near[entry]
        segments = split.child[split.first[self.segments][:, origin] + digits]
        return origin, Triples(segments, pairs, near, self.same[:, origin] & (digits[:2] == digits[1:]))
