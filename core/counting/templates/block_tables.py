"""Counting by sweeps: the stored tables of one template, which follow a colouring."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from hyperscope.core.counting.templates.coloring import Coloring, LaggingColoring, NewWeights, units
from hyperscope.core.counting.templates.compiled import kernels
from hyperscope.core.counting.templates.entries import Entries, Reader, TableStore
from hyperscope.core.counting.templates.filling import Filling, FillingReader
from hyperscope.core.counting.templates.plan import Plan
from hyperscope.core.counting.templates.polynomials import (
    EMPTY,
    Monomials,
    SparsePolynomial,
    TablePool,
    finished,
)
from hyperscope.core.counting.templates.residues import Residues
from hyperscope.core.counting.templates.segment_index import SegmentIndex
from hyperscope.core.counting.templates.sweep import Sweep
from hyperscope.core.limits import check_memory
from hyperscope.core.vertex import Vertex

RoleChange: TypeAlias = tuple[Vertex, list[int], list[int]]
"""A vertex, with the old and the new weight of each role there."""

_SPARE_BYTES = 4_000_000  # of tables no longer in use, below which none are dropped


class BlockTables:
    """The dynamic-programming tables of one template, and the `counts` that they give.

    Weights are counted in units of 2**-bits. If the ball starts filled, only the changes from that start are
    stored.
    """

    def __init__(
        self, plan: Plan, coloring: Coloring, index: SegmentIndex[Any], residues: Residues, bits: int
    ) -> None:
        self.plan, self.bits = plan, bits
        self.count_bits = bits * len(plan.colors)
        """The counts are in units of 2**-count_bits, as products of a weight for each role."""
        self._coloring = coloring
        self._residues = residues
        self._filling = self._fill(index, counts=None) if coloring.blank else None
        self.restart(index)

    def restart(self, index: SegmentIndex[Any]) -> None:
        """Go back to the blank colouring, and know segments by their numbers in `index` from now on."""
        self.index = index
        self.held = LaggingColoring(self._coloring)
        self._store = TableStore(self.plan)
        self.readers: list[Reader] = [self._store.read]
        """The sources of the stored tables."""
        self.pool, self.counts, self._first = TablePool(self._residues), EMPTY, 1
        if filling := self._filling:
            self.readers.append(FillingReader(filling, index).read)
            self.pool, self._first = filling.pool, filling.table_count
            self.counts = finished(self._residues, [filling.counts], self.count_bits)
        self._end = self._first  # the tables from here on belong to a sweep that was not kept
        self._clean_bytes = self.pool.bytes

    def update(self, new: NewWeights) -> None:
        """Bring the tables and the counts to the current colouring with `new` on top."""
        self.pool.count = self._end
        if missing := self.held.missing(new):
            self._complete_filling()
            roles = [
                (v, self.roles_at(v), units(to, self.plan.colors, self.bits)) for v, to in missing.items()
            ]
            is_empty = not (self.held.weights or self._filling)
            self._keep(self.sweep(self.plan, roles, [] if is_empty else self.readers))
            self.held.adopt(missing)
        self.held.stale = set(new)

    def pinned(self, vertex: Vertex) -> SparsePolynomial:
        """Return the counts with the first role held at a vertex, where it has weight 1."""
        self._complete_filling()
        self.update({})
        _, *others = self.roles_at(vertex)
        sweep = self.sweep(self.plan, [(vertex, [0, *others], [1 << self.bits, *others])], self.readers)
        return finished(self._residues, [sweep.counts()], self.count_bits)

    def roles_at(self, vertex: Vertex) -> list[int]:
        """Return the weight that each role has at a vertex in these tables."""
        return units(self.held.at(vertex), self.plan.colors, self.bits)

    def sweep(self, plan: Plan, changes: Sequence[RoleChange], old: list[Reader]) -> Sweep:
        """Return the sweep whose seeds are the changes in the weight of each block on a single vertex."""
        index = self.index
        segments = np.array([index.number(index.tree.segment(vertex)) for vertex, _, _ in changes], np.int64)
        seeds = {}
        for block, (step, sign) in plan.seeds.items():
            roles = plan.roles(block)
            gains = self._residues.encode(
                [
                    sign * (math.prod(new[r] for r in roles) - math.prod(old[r] for r in roles))
                    for _, old, new in changes
                ]
            )
            changed = np.flatnonzero(gains.any(axis=1))
            tables = self.pool.append(
                np.ones_like(changed), step * index.depths(segments[changed]), gains[changed]
            )
            seeds[block] = Entries(segments[changed, None].repeat(len(plan.places[block]), axis=1), tables)
        return Sweep(plan, index, self.pool, old, seeds)

    def _fill(self, index: SegmentIndex[Any], counts: Monomials | None) -> Filling:
        weights = units(self._coloring.blank, self.plan.colors, self.bits)
        return Filling(index.tree, self.plan, self._residues, weights, counts)

    def _complete_filling(self) -> None:
        if self._filling and not self._filling.complete:
            self._filling = self._fill(self.index, self._filling.counts)
            self.restart(self.index)

    def _keep(self, sweep: Sweep) -> None:
        """Add a sweep's changes to the counts and to the store."""
        pool, store = self.pool, self._store
        counts = self.counts + finished(self._residues, [sweep.counts_and_tables()], self.count_bits)
        replacements = [
            replacement
            for stage, slots in self.plan.kept_slots.items()
            if len(sweep.changes[stage].tables)
            for replacement in store.plus(pool, slots, sweep.changes[stage])
        ]
        check_memory(pool.bytes + store.bytes + self.index.bytes)
        pool.retain(self._end, [entries.tables for _, _, entries in replacements])
        for replacement in replacements:
            store.replace(*replacement)
        if pool.bytes + store.bytes > 2 * self._clean_bytes + _SPARE_BYTES:
            store.drop_unused(pool, self._first)
            self._clean_bytes = pool.bytes + store.bytes
        self.counts, self._end = counts, pool.count


def sweep_seconds(plan: Plan, index: SegmentIndex[Any], residues: Residues, changes: int, ring: int) -> float:
    """Return a rough estimate of the time that one sweep takes for so many vertices out to some ring."""
    calls = 2e-4 * plan.join_count + 3e-5 * ring * len(plan.places)
    terms = (ring + 1) * sum(index.most_near**width for width in plan.join_widths)
    return calls + terms * (1 + changes / 40) * residues.width * (7e-7 if kernels.loaded else 3e-6)
