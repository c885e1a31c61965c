"""Random matches, one role at a time.

A role descends from the root, taking each child with the share of the matches that have the role below it.
That share is a sweep which starts from the tables stored at the child. The role is then pinned to the
vertex that it reached, and the tables of its blocks are worked out again for the next role.
"""

import random
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from hyperscope.core.counting.templates.block_tables import BlockTables, Coloring, by_role
from hyperscope.core.counting.templates.plan import Plan, Slot
from hyperscope.core.counting.templates.polynomials import SparsePolynomial
from hyperscope.core.counting.templates.sweep import BlockPlace, Rows, TableStore, sweep
from hyperscope.core.vertex import Vertex

Pins = tuple[Vertex, ...]
"""The vertices of the first roles of the order."""

_MAX_SHARES = 5_000  # shares kept between draws


class Sampler:
    """A source of random matches, which is good until the colouring changes.

    It has tables of its own, which show the first role. Each role of `order` must be joined to an earlier
    one: then it shows in every block that has no pin.
    """

    def __init__(
        self, plan: Callable[[int], Plan], order: list[int], coloring: Coloring[Any], radius: int
    ) -> None:
        self._plans = [plan(role) for role in order]
        self._order = order
        self._coloring = coloring
        self._radius = radius
        self._tables = BlockTables(self._plans[0], coloring, radius)
        changes = {v: (coloring.blank, by_color) for v, by_color in coloring.weights.items()}
        commit = self._tables.prepare(changes)
        commit()
        self._forget()

    def draw(self, key: int, rng: random.Random) -> dict[int, Vertex]:
        """Return the vertex of each role in a random match with this key. There must be one."""
        if len(self._shares) > _MAX_SHARES:
            self._forget()
        pins: Pins = ()
        for _ in self._order:
            pins += (self._descend(pins, key, rng),)
        return dict(zip(self._order, pins, strict=True))

    def _forget(self) -> None:
        self._near = self._coloring.near_relation()
        self._free = self._tables.rows(self._near)
        self._pinned: dict[Pins, TableStore] = {}
        self._shares: dict[tuple[Pins, Any], SparsePolynomial] = {}

    def _descend(self, pins: Pins, key: int, rng: random.Random) -> Vertex:
        """Return a random vertex for the next role, given the vertices of those before it."""

        def share(segment: Any, depth: int) -> Fraction:
            table = self._share(pins, segment, depth)
            return Fraction(table.at(key), 1 << table.bits)

        segment = self._near.root
        whole = share(segment, 0)
        fineness = whole.numerator << 64
        left = whole * rng.randrange(fineness) / fineness
        for depth in range(1, self._radius + 1):
            for child in self._near.children(segment):
                if left < (below := share(child, depth)):
                    segment = child
                    break
                left -= below
            else:
                break
        vertex = self._coloring.tree.vertex(segment)
        assert vertex is not None, "What no child has must lie at the segment's own vertex."
        return vertex

    def _share(self, pins: Pins, segment: Any, depth: int) -> SparsePolynomial:
        """Return the counts of the matches that have the pins, and the next role below a segment."""
        if (pins, segment) not in self._shares:
            plan, role = self._plans[len(pins)], self._order[len(pins)]
            rows = self._rows(pins)
            blocks = (block for block in plan.places if block >> role & 1)
            found = ((block, each(Slot(block, 0, role))(segment)) for block in blocks for each in rows)
            seeds = [(block, *entry) for block, row in found if row for entry in row.items()]
            self._shares[pins, segment] = sweep(plan, self._near, rows, {depth: seeds} if seeds else {})[0]
        return self._shares[pins, segment]

    def _rows(self, pins: Pins) -> list[Rows]:
        """Return the sources of tables as they are with the first roles held at `pins`."""
        plan = self._plans[len(pins)]
        at = dict(zip(self._order, pins, strict=False))
        mask = sum(1 << role for role in at)
        free: list[Rows] = [partial(_without, mask, rows) for rows in self._free]
        if pins not in self._pinned:
            changes = []
            for vertex in dict.fromkeys(pins):
                weights = list(enumerate(by_role(plan, self._coloring.at(vertex))))
                old = [0 if role in at else weight for role, weight in weights]
                new = [int(at[role] == vertex) if role in at else weight for role, weight in weights]
                changes.append((vertex, old, new))
            self._pinned[pins] = sweep(plan, self._near, free, self._coloring.seeds(plan, changes))[1]
        return [*free, self._pinned[pins].rows]


def _without(
    roles: int, rows: Rows, slot: Slot
) -> Callable[[Any], Mapping[BlockPlace, SparsePolynomial] | None]:
    """Hide the blocks that have any of some roles."""
    return (lambda _: None) if slot.block & roles else rows(slot)
