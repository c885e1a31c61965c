"""Random matches, one role at a time.

A role descends from the root, taking each child with the share of the matches that have the role below it.
That share is a sweep which starts from the tables stored at the child. The role is then pinned to the
vertex that it reached, and the tables of its blocks are worked out again for the next role.
"""

import random
from fractions import Fraction
from functools import partial

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.counting.templates.block_tables import BlockTables
from hyperscope.core.counting.templates.entries import Entries, Reader, read
from hyperscope.core.counting.templates.plan import Plan, Slot
from hyperscope.core.counting.templates.polynomials import SparsePolynomial, finished
from hyperscope.core.counting.templates.segment_index import ROOT
from hyperscope.core.counting.templates.sweep import Sweep
from hyperscope.core.vertex import Vertex

Pins = tuple[Vertex, ...]
"""The vertices of the first roles of the order."""

_MAX_SHARES = 5_000  # shares kept between draws
_SIBLINGS = 16  # segments whose shares are found in one sweep; with more, its keys could outgrow int32


class Sampler:
    """A source of random matches, which is good until the colouring changes.

    `plans` show the roles of `order`, one each, and `tables` are up to date and follow the first of them.
    Each role must be joined to an earlier one: then it shows in every block that has no pin.
    """

    def __init__(self, plans: list[Plan], order: list[int], tables: BlockTables) -> None:
        self._plans, self._order, self._tables = plans, order, tables
        self._shares: dict[tuple[Pins, int], SparsePolynomial] = {}
        self._pinned: tuple[Pins, list[Reader]] | None = None

    def draw(self, key: int, rng: random.Random) -> dict[int, Vertex]:
        """Return the vertex of each role in a random match with this key. There must be one."""
        if len(self._shares) > _MAX_SHARES:
            self._shares.clear()
        pins: Pins = ()
        for _ in self._order:
            pins += (self._descend(pins, key, rng),)
        return dict(zip(self._order, pins, strict=True))

    def _descend(self, pins: Pins, key: int, rng: random.Random) -> Vertex:
        """Return a random vertex for the next role, given the vertices of those before it."""

        def share(segments: list[int], at: int) -> Fraction:
            if (pins, segments[at]) not in self._shares:
                self._find_shares(pins, segments[at : at + _SIBLINGS])
            table = self._shares[pins, segments[at]]
            return Fraction(table.at(key), 1 << table.bits)

        index = self._tables.index
        segment = ROOT
        whole = share([ROOT], 0)
        fineness = whole.numerator << 64
        left = whole * rng.randrange(fineness) / fineness
        for _ in range(self._plans[0].radius):
            children = index.children(segment)
            for at, child in enumerate(children):
                if left < (below := share(children, at)):
                    segment = child
                    break
                left -= below
            else:
                break
        vertex: Vertex | None = index.tree.vertex(index.segments[segment])
        assert vertex is not None, "What no child has must lie at the segment's own vertex."
        return vertex

    def _find_shares(self, pins: Pins, segments: list[int]) -> None:
        """Find the counts of the matches that have the pins, and the next role below each of some segments.

        One sweep serves them all, since the position of the segment stands above each key.
        """
        plan, role, tables = self._plans[len(pins)], self._order[len(pins)], self._tables
        readers = self._readers(pins)
        pool, cells = tables.pool, plan.layout.cells
        count = pool.count
        seeds = {}
        for block in plan.places:
            if block >> role & 1:
                positions, entries = read(readers, Slot(block, 0, role), np.array(segments, np.int64))
                shifted = pool.copies(entries.tables)._replace(shifts=positions * cells)
                seeds[block] = Entries(
                    entries.places, pool.sums_of_products(np.ones_like(positions), shifted)
                )
        keys, values = Sweep(plan, tables.index, pool, readers, seeds).counts()
        pool.count = count
        for position, segment in enumerate(segments):
            own = keys // cells == position
            self._shares[pins, segment] = finished(
                pool.residues, [(keys[own] % cells, values[own])], tables.count_bits
            )

    def _readers(self, pins: Pins) -> list[Reader]:
        """Return the sources of tables as they are with the first roles held at `pins`."""
        if self._pinned and self._pinned[0] == pins:
            return self._pinned[1]
        plan, tables = self._plans[len(pins)], self._tables
        self._pinned = None
        tables.update({})  # which drops the tables of the pins before
        at = dict(zip(self._order, pins, strict=False))
        mask = sum(1 << role for role in at)
        readers: list[Reader] = [partial(_without, plan, mask, reader) for reader in tables.readers]
        changes = []
        for vertex in dict.fromkeys(pins):
            weights = list(enumerate(tables.roles_at(vertex)))
            old = [0 if role in at else weight for role, weight in weights]
            new = [(at[role] == vertex) << tables.bits if role in at else weight for role, weight in weights]
            changes.append((vertex, old, new))
        if changes:
            sweep = tables.sweep(plan, changes, readers)
            sweep.counts_and_tables()
            readers = [*readers, sweep.read]
        self._pinned = pins, readers
        return readers


def _without(plan: Plan, roles: int, reader: Reader, slot: Slot, segments: Ints) -> tuple[Ints, Entries]:
    """Read as `reader` does, but hide the blocks that have any of some roles."""
    if slot.block & roles:
        return segments[:0], Entries.none(len(plan.places[slot.block]))
    return reader(slot, segments)
