"""The tables of a block at its places, and the store that keeps them between sweeps."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from hyperscope.core.arrays import Flags, Ints, distinct, group_rows, grown, ranges, run_starts, starts_of
from hyperscope.core.counting.templates.plan import Plan, Slot
from hyperscope.core.counting.templates.polynomials import TablePool


class Entries(NamedTuple):
    """Tables of one block, as their numbers in a pool, each with a row of segments that is its place."""

    places: Ints
    tables: Ints

    def take(self, rows: Ints) -> "Entries":
        """Return some of the entries."""
        return Entries(self.places.take(rows, axis=0), self.tables[rows])

    @classmethod
    def joined(cls, parts: Iterable["Entries"]) -> "Entries":
        """Return several lists of entries as one."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @classmethod
    def none(cls, width: int) -> "Entries":
        """Return no entries, for places of so many segments."""
        return cls(np.empty((0, width), np.int64), np.empty(0, np.int64))


Reader: TypeAlias = Callable[[Slot, Ints], tuple[Ints, Entries]]
"""For a slot and some segments: the entries that have the slot's role at one of those, and at which."""


def read(readers: list[Reader], slot: Slot, segments: Ints) -> tuple[Ints, Entries]:
    """Return what several readers have, as one reader would. Tables of equal place are meant to add up."""
    rows, entries = zip(*(reader(slot, segments) for reader in readers), strict=True)
    return (np.concatenate(rows), Entries.joined(entries)) if len(rows) > 1 else (rows[0], entries[0])


def merged(pool: TablePool, parts: Iterable[Entries]) -> Entries:
    """Return some entries with the tables of each place added up, less those that come out empty."""
    entries = Entries.joined(parts)
    if len(entries.tables) < 2:
        return entries
    order, counts = group_rows(entries.places)
    if len(counts) == len(order):
        return entries
    sums = entries.take(order[starts_of(counts)])
    shared = counts > 1
    sums.tables[shared] = pool.sums(counts[shared], entries.tables[order[shared.repeat(counts)]])
    return sums.take(np.flatnonzero(pool.sizes(sums.tables)))


class TableStore:
    """The entries of a plan's slots, by the segment of the slot's role."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._slots: dict[Slot, _Rows] = {}

    @property
    def bytes(self) -> int:
        """The memory in use, not counting the tables themselves."""
        return sum(rows.bytes for rows in self._slots.values())

    def read(self, slot: Slot, segments: Ints) -> tuple[Ints, Entries]:
        """Return the entries at some segments, as a `Reader` does."""
        if slot not in self._slots:
            return segments[:0], Entries.none(len(self._plan.places[slot.block]))
        return self._slots[slot].read(segments)

    def replace(self, slot: Slot, segments: Ints, entries: Entries) -> None:
        """Make these the only entries of a slot at some segments."""
        if slot not in self._slots:
            self._slots[slot] = _Rows(len(self._plan.places[slot.block]), self._plan.position(slot))
        self._slots[slot].replace(segments, entries)

    def plus(self, pool: TablePool, slots: list[Slot], change: Entries) -> list[tuple[Slot, Ints, Entries]]:
        """Return the arguments of `replace` that add a change to the slots of one block and stage.

        Those slots hold the same entries, so the sums are worked out for the first and shared.
        """
        first, *others = slots
        lead = self._plan.position(first)
        touched = distinct(change.places[:, lead])
        new = merged(pool, [self.read(first, touched)[1], change])
        replacements = [(first, touched, new)]
        for slot in others:
            at = self._plan.position(slot)
            segments = distinct(change.places[:, at])
            _, old = self.read(slot, segments)
            kept = old.take(np.flatnonzero(~_among(old.places[:, lead], touched)))
            renewed = new.take(np.flatnonzero(_among(new.places[:, at], segments)))
            replacements.append((slot, segments, Entries.joined([kept, renewed])))
        return replacements

    def drop_unused(self, pool: TablePool, since: int) -> Flags:
        """Drop the pool's tables from number `since` on that the store does not hold. Return which stay."""
        return pool.retain(since, [rows.compact() for rows in self._slots.values()])


class _Rows:
    """The entries of one slot. Those of a segment lie together, and new ones are written at the end."""

    def __init__(self, width: int, position: int) -> None:
        self._position = position
        self._entries = Entries.none(width)
        self._end = 0
        self._spans = np.zeros((0, 2), np.intp)  # by segment, where its entries start and how many they are

    @property
    def bytes(self) -> int:
        return 8 * self._end * (int(self._entries.places.shape[1]) + 1) + self._spans.nbytes

    def read(self, segments: Ints) -> tuple[Ints, Entries]:
        rows, at = ranges(*self._spans_with(segments).take(segments, axis=0).T)
        return rows, self._entries.take(at)

    def replace(self, segments: Ints, entries: Entries) -> None:
        entries = entries.take(entries.places[:, self._position].argsort(kind="stable"))
        start, self._end = self._end, self._end + len(entries.tables)
        self._entries = Entries(*(grown(column, self._end) for column in self._entries))
        self._entries.places[start : self._end], self._entries.tables[start : self._end] = entries
        owners = entries.places[:, self._position]
        starts = run_starts(owners)
        spans = self._spans_with(segments)
        spans[segments] = 0
        spans[owners[starts], 0] = start + starts
        spans[owners[starts], 1] = np.diff(starts, append=len(owners))

    def compact(self) -> Ints:
        """Forget the entries that were replaced, and return the column of the others' tables."""
        starts, sizes = self._spans.T
        self._entries = self._entries.take(ranges(starts, sizes)[1])
        self._end = len(self._entries.tables)
        starts[:] = starts_of(sizes)
        return self._entries.tables

    def _spans_with(self, segments: Ints) -> Ints:
        self._spans = grown(self._spans, int(segments.max(initial=0)) + 1)
        return self._spans


def _among(numbers: Ints, ascending: Ints) -> Flags:
    """Return whether each number is in a list that is not empty."""
    found: Flags = ascending[ascending[:-1].searchsorted(numbers)] == numbers
    return found
