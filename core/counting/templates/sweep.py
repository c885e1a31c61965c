"""The dynamic programme of Theorem 10 of the paper: it carries a change of weights in to the root.

Give every edge of the template the distance that the shift of its two segments promises. For roles in
different blocks that is the truth, and a block's table holds what must be corrected for its own roles. One
ring further in, the shifts of the parents take over, edge by edge. Where an edge's shift changes, the blocks
at its ends are joined, and the joined block's table takes up the difference:

    joined += (x^own - x^above) * (the other edges between them) * first * second

Past the root no shift is left, and the block of all roles holds the counts themselves.

A block depends only on smaller ones. So `Sweep` takes the blocks by size, and does all rings of one at once:
`cross` lists the terms of the formula above, `summed` works them out, and `lift` carries them inwards.
"""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints, group_rows, matching, starts_of
from hyperscope.core.counting.templates.entries import Entries, Reader, merged, read
from hyperscope.core.counting.templates.plan import Join, Plan, Slot
from hyperscope.core.counting.templates.polynomials import Monomials, Products, TablePool
from hyperscope.core.counting.templates.residues import Residues
from hyperscope.core.counting.templates.segment_index import ROOT, SegmentIndex
from hyperscope.core.progress import report

_TERMS = 1 << 14  # about so many are held at once


class Terms(NamedTuple):
    """Products of tables, each with the place of the joined block to which it is added."""

    places: Ints
    products: Products

    @classmethod
    def joined(cls, parts: Iterable["Terms"]) -> "Terms":
        """Return several lists of terms as one."""
        places, products = zip(*parts, strict=True)
        return cls(np.concatenate(places), Products.joined(products))


class Differences(NamedTuple):
    """Terms that are each to be multiplied by 1 - x^step. A term whose step is 0 stays as it is."""

    terms: Terms
    steps: Ints

    def expanded(self, residues: Residues) -> Terms:
        """Return the same as plain terms, two for each difference."""
        rows = self.steps.nonzero()[0]
        firsts, seconds, shifts, times = self.terms.products.take(rows)
        negated = Products(
            firsts, seconds, shifts + self.steps[rows], residues.multiply(times, residues.minus_one)
        )
        return Terms.joined([self.terms, Terms(self.terms.places.take(rows, axis=0), negated)])


class Sweep:
    """What some seeds add to the counts and to the stored tables, which are read through `old` and stay.

    The seeds are tables that enter their blocks where weights have changed. All new tables go into `pool`.
    """

    def __init__(
        self,
        plan: Plan,
        index: SegmentIndex[Any],
        pool: TablePool,
        old: list[Reader],
        seeds: Mapping[int, Entries],
    ) -> None:
        self._plan, self._index, self._pool, self._old, self._seeds = plan, index, pool, old, seeds
        self.changes: dict[tuple[int, int], Entries] = {}
        """By block and stage."""
        self._sorted: dict[Slot, Entries] = {}
        self._joins_done = 0
        for block in plan.places:
            if block != plan.whole:
                self._carry(block)

    def counts(self) -> Monomials:
        """Return the change in the counts: all that enters the block of all roles, wherever that is."""
        whole = self._plan.whole
        differences = self._differences(itertools.chain(*self._plan.joins[whole]))
        return self._total([summed_anywhere(self._pool, differences), self._seeded(whole)])

    def counts_and_tables(self) -> Monomials:
        """Return the same, and complete `changes` with the block of all roles, if the plan keeps that."""
        whole = self._plan.whole
        return self._total(self._carry(whole)) if self._plan.places[whole] else self.counts()

    def read(self, slot: Slot, segments: Ints) -> tuple[Ints, Entries]:
        """Return the changes at some segments, as a `Reader` does."""
        at = self._plan.position(slot)
        if slot not in self._sorted:
            entries = self.changes[slot.block, slot.stage]
            self._sorted[slot] = entries.take(entries.places[:, at].argsort(kind="stable"))
        rows, found = matching(self._sorted[slot].places[:, at], segments)
        return rows, self._sorted[slot].take(found)

    def _carry(self, block: int) -> list[Entries]:
        """Work out the changes of one block in all rings, and return what has entered it."""
        plan, pool = self._plan, self._pool
        seeds = self._seeded(block)
        joined = [summed(pool, self._terms(pairs), len(plan.places[block])) for pairs in plan.joins[block]]
        entries = lift(
            pool, self._index, Entries.joined([seeds, *(inwards(self._index, each) for each in joined)])
        )
        self.changes[block, 0] = entries
        last = max(stage for kept, stage in plan.kept_slots if kept == block)
        for stage, more in enumerate(joined[:last], 1):
            entries = self.changes[block, stage] = merged(pool, [entries, more])
        return [seeds, *joined]

    def _terms(self, pairs: Iterable[tuple[Join, Join]]) -> Iterator[Terms]:
        return (each.expanded(self._pool.residues) for each in self._differences(pairs))

    def _differences(self, pairs: Iterable[tuple[Join, Join]]) -> Iterator[Differences]:
        for there, back in pairs:
            # The change in a product is change * (old + change) + old * change.
            for join, others in (there, [self.read, *self._old]), (back, self._old):
                changes = self.changes[join.own.block, join.own.stage]
                if others:
                    yield from cross(self._pool, self._index, join, changes, others)
            self._joins_done += 1
            report((self._joins_done / self._plan.join_count) ** 2)  # the larger blocks come last

    def _seeded(self, block: int) -> Entries:
        return self._seeds.get(block) or Entries.none(len(self._plan.places[block]))

    def _total(self, parts: list[Entries]) -> Monomials:
        tables = np.concatenate([entries.tables for entries in parts])
        return self._pool.monomials(self._pool.sums(np.array([len(tables)]), tables)[0])


def cross(
    pool: TablePool, index: SegmentIndex[Any], join: Join, entries: Entries, others: list[Reader]
) -> Iterator[Differences]:
    """Yield the terms that join some tables of one block with all of the other, where the shift changes.

    Each pair of tables gives their product at the edge's own shift, less the same at its parents'.
    """
    # Past the root an edge has no shift left. So at the root nothing is taken off, which the step 0 says,
    # and two blocks are joined only by the first edge between them.
    if any(turn_is_over for *_, turn_is_over in join.across):
        entries = entries.take(np.flatnonzero(entries.places[:, 0] != ROOT))
    start, size = 0, 256  # of a slice of the entries, which is adjusted to give about `_TERMS` terms
    while start < len(entries.tables):
        report()
        own = Entries(*(column[start : start + size] for column in entries))
        near = index.changed_shifts(own.places[:, join.at])
        found, other = read(others, join.other, near.segments)
        start, size = start + size, min(4 * size, 1 + size * _TERMS // (1 + len(found)))
        if not len(found):
            continue
        own = own.take(near.rows[found])
        both = np.concatenate([own.places, other.places], axis=1)
        shifts = (join.unit * near.shifts)[found]
        for first, second, unit, turn_is_over in join.across:
            shifts += unit * index.shifts(both[:, first], both[:, second], of_parents=turn_is_over)
        products = Products(own.tables, other.tables, shifts, pool.residues.one.repeat(len(found), axis=0))
        steps = join.unit * (near.above - near.shifts)
        yield Differences(Terms(both[:, join.kept], products), steps[found])


def summed(pool: TablePool, parts: Iterable[Terms], width: int) -> Entries:
    """Return the sum of some terms at each place. A place has `width` segments."""
    sums = [Entries.none(width)]
    for terms in _gathered(parts):
        order, counts = group_rows(terms.places)
        tables = pool.sums_of_products(counts, terms.products.take(order))
        entries = Entries(terms.places.take(order[starts_of(counts)], axis=0), tables)
        sums.append(entries.take(np.flatnonzero(pool.sizes(tables))))
    return merged(pool, sums) if len(sums) > 2 else sums[-1]


def summed_anywhere(pool: TablePool, parts: Iterable[Differences]) -> Entries:
    """Return the sum of some differences, whatever their places.

    There are few different steps. So the terms of each step are summed first, and expanded only once.
    """
    by_step = summed(pool, (Terms(steps[:, None], terms.products) for terms, steps in parts), width=1)
    nowhere, steps = by_step.places[:, :0], by_step.places[:, 0]
    sums = Differences(Terms(nowhere, pool.copies(by_step.tables)), steps)
    return summed(pool, [sums.expanded(pool.residues)], width=0)


def lift(pool: TablePool, index: SegmentIndex[Any], entries: Entries) -> Entries:
    """Return, for every place, the sum of the entries at it and below it."""
    if not len(entries.tables):
        return entries
    depths = index.depths(entries.places[:, 0])
    order = depths.argsort(kind="stable")
    entries = entries.take(order)
    bounds = depths[order].searchsorted(np.arange(depths.max() + 2)).tolist()
    rings = [Entries.none(entries.places.shape[1])]
    for stop, start in itertools.pairwise(reversed(bounds)):
        from_below = Entries(index.parents(rings[-1].places), rings[-1].tables)
        rings.append(merged(pool, [from_below, Entries(*(column[start:stop] for column in entries))]))
    return Entries.joined(rings)


def inwards(index: SegmentIndex[Any], entries: Entries) -> Entries:
    """Return some entries at the parents of their places. Those at the root have gone as far as they can."""
    places, tables = entries.take(np.flatnonzero(entries.places[:, 0] != ROOT))
    return Entries(index.parents(places), tables)


def _gathered(parts: Iterable[Terms]) -> Iterator[Terms]:
    """Yield the same terms, with small parts put together."""
    held: list[Terms] = []
    for terms in parts:
        held.append(terms)
        if sum(len(each.places) for each in held) > _TERMS:
            yield Terms.joined(held)
            held = []
    if held:
        yield Terms.joined(held)
