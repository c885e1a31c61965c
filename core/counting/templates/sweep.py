"""The dynamic programme of Theorem 10 of the paper: it carries a change of weights in to the root.

Give every edge of the template the distance that the shift of its two segments promises. For roles in
different blocks that is the truth, and a block's table holds what must be corrected for its own roles. One
ring further in, the shifts of the parents take over, edge by edge. Where an edge's shift changes, the blocks
at its ends are joined, and the joined block's table takes up the difference:

    joined += (x^own - x^above) * (the other edges between them) * first * second

Past the root no shift is left, and the block of all roles holds the counts themselves.

`sweep` is the whole pass. In each ring it calls `lift` to move the tables one ring in, and `cross` for the
formula above. `NearRelation` supplies the shifts, and `TableStore` keeps the tables between sweeps.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, Generic, TypeAlias, TypeVar

from hyperscope.core.counting.templates.plan import Join, Plan, Slot
from hyperscope.core.counting.templates.polynomials import (
    DeferredProducts,
    InternPool,
    SparsePolynomial,
    total,
)
from hyperscope.core.limits import check_memory
from hyperscope.core.progress import report
from hyperscope.core.segments.tree import S, SegmentTree
from hyperscope.core.vertex import Vertex

K = TypeVar("K")
V = TypeVar("V")

Shifts: TypeAlias = tuple[int, int | None]
"""The shift of two segments, and that of their parents, which the root does not have."""
BlockPlace: TypeAlias = tuple[Any, ...]
"""A block's place: the segments at which its open roles stand."""
Rows: TypeAlias = Callable[[Slot], Callable[[Any], Mapping[BlockPlace, SparsePolynomial] | None]]
"""For a slot, and then a segment: the tables that have the slot's role at that segment."""
Seeds: TypeAlias = Mapping[int, list[tuple[int, BlockPlace, SparsePolynomial]]]
"""By depth, the tables that enter there, each with its block and place."""


class Memo(dict[K, V]):
    """A dict that works out what is missing. A hit costs far less than a call to a cached function."""

    def __init__(self, work: Callable[[K], V]) -> None:
        self._work = work

    def __missing__(self, key: K) -> V:
        value = self[key] = self._work(key)
        return value


class NearRelation(Generic[S]):
    """The near segments of each segment and their shifts, found on demand and remembered.

    The *shift* of two segments of one depth is their near distance, less twice that depth.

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
        self._changed_shifts: dict[S, list[tuple[S, int, int | None]]] = {}
        self.shifts = Memo(self._shifts)
        """By the pair of segments, near or not."""

    def changed_shifts(self, segment: S) -> list[tuple[S, int, int | None]]:
        """Return the segments whose shift with this one is not that of their parents, with both shifts."""
        if segment not in self._changed_shifts:
            near = self._near_shifts(segment).items()
            self._changed_shifts[segment] = [
                (other, own, above) for other, (own, above) in near if own != above
            ]
        return self._changed_shifts[segment]

    def _shifts(self, pair: tuple[S, S]) -> Shifts:
        s, t = pair
        while (found := self._near_shifts(s).get(t)) is None:
            s, t = self.parent(s), self.parent(t)
        return found if (s, t) == pair else (found[0], found[0])

    def _near_shifts(self, segment: S) -> dict[S, Shifts]:
        """Return the segments near this one, with their shifts. They are children of near parents."""
        trail = []
        while (near := self._near.get(segment)) is None:
            trail.append(segment)
            segment = self.parent(segment)
        if not trail:
            return near
        for depth, child in enumerate(reversed(trail), self._depths[segment] + 1):
            self._depths[child] = depth
            near = self._near[child] = {
                other: (min(above, gap - 2 * depth), above)
                for near_parent, (above, _) in near.items()
                for other in self.children(near_parent)
                if (gap := self._gap(child, other)) is not None
            }
        return near


class TableStore:
    """The tables of the blocks, by slot, by the segment of the slot's role, and by place."""

    def __init__(self) -> None:
        self.slots: defaultdict[Slot, dict[Any, dict[BlockPlace, SparsePolynomial]]] = defaultdict(dict)
        self.bytes = 0
        """An estimate of the memory in use."""

    def rows(self, slot: Slot) -> Callable[[Any], Mapping[BlockPlace, SparsePolynomial] | None]:
        """Return the function from a segment to the tables that have the slot's role there."""
        return self.slots[slot].get

    def keep(self, slot: Slot, at: int, tables: dict[BlockPlace, SparsePolynomial]) -> None:
        """Keep tables by the segment at one position of their places."""
        rows = self.slots[slot]
        for place, table in tables.items():
            rows.setdefault(place[at], {})[place] = table
            self.bytes += table.bytes

    def plus(self, changes: "TableStore") -> "TableStore":
        """Return the rows that `changes` touches, as they would be with it added. Nothing is changed."""
        result = TableStore()
        products = DeferredProducts[tuple[Slot, Any, BlockPlace]]()
        result.bytes = self.bytes
        for slot, rows in changes.slots.items():
            for segment, row in rows.items():
                new = result.slots[slot][segment] = dict(self.slots[slot].get(segment, ()))
                for place, table in row.items():
                    if old := new.pop(place, None):
                        products.include((slot, segment, place), old)
                        products.include((slot, segment, place), table)
                        result.bytes -= old.bytes
                    else:
                        new[place] = table
                        result.bytes += table.bytes
        for (slot, segment, place), table in products.onto({}, InternPool()).items():
            result.slots[slot][segment][place] = table
            result.bytes += table.bytes
        return result

    def adopt(self, result: "TableStore") -> None:
        """Take over what `plus` gave. Doing so twice is harmless."""
        for slot, rows in result.slots.items():
            for segment, row in rows.items():
                if row:
                    self.slots[slot][segment] = row
                else:
                    self.slots[slot].pop(segment, None)
        self.bytes = result.bytes


def sweep(
    plan: Plan, near: NearRelation[Any], old: list[Rows], seeds: Seeds, used: int = 0
) -> tuple[SparsePolynomial, TableStore]:
    """Return what some seeds add to the counts and to the stored tables.

    The stored tables are read through `old` and take `used` bytes. They are not changed. From the outermost
    seed to the root, each ring does three things: it lifts the changes of the ring before to their parents,
    adds its own seeds, and lets every edge in turn join the blocks at its ends.
    """
    changes = TableStore()
    tables: dict[int, dict[BlockPlace, SparsePolynomial]] = {block: {} for block in plan.places}
    top = max(seeds, default=0)
    for depth in range(top, -1, -1):
        report(1 - (depth + 1) / (top + 1))
        pool = InternPool()
        lifted = {block: lift(entries.items(), near, DeferredProducts()) for block, entries in tables.items()}
        for block, place, table in seeds.get(depth, ()):
            lifted[block].include(place, pool.shared(table))
        tables = {block: products.onto({}, pool) for block, products in lifted.items()}
        for slots, pairs in itertools.zip_longest(plan.kept_slots, plan.joins, fillvalue=()):
            for slot in slots:
                changes.keep(slot, plan.places[slot.block].index(slot.role), tables[slot.block])
            check_memory(used + changes.bytes)
            joined: defaultdict[int, DeferredProducts[BlockPlace]] = defaultdict(DeferredProducts)
            for there, back in pairs:
                # The change in a product is change * (old + change) + old * change.
                for join, others in [(there, changes.rows), *itertools.product((there, back), old)]:
                    cross(join, tables[join.own.block].items(), others, near, joined[join.merged])
            for block, products in joined.items():
                tables[block] = products.onto(tables[block], pool)
    return total(tables[plan.whole].values()), changes


def lift(
    entries: Iterable[tuple[BlockPlace, SparsePolynomial]],
    near: NearRelation[Any],
    products: DeferredProducts[BlockPlace],
) -> DeferredProducts[BlockPlace]:
    """Add tables to `products` at the parents of their segments, and return `products`."""
    for place, table in entries:
        products.include(tuple(map(near.parent, place)), table)
    return products


def cross(
    join: Join,
    entries: Iterable[tuple[BlockPlace, SparsePolynomial]],
    others: Rows,
    near: NearRelation[Any],
    products: DeferredProducts[BlockPlace],
    times: int = 1,
) -> None:
    """Join some tables of one block with all tables of the other, wherever the edge's shift changes.

    The terms go into `products`: the product at the edge's own shift, less the same at its parents' shift.
    """
    # These are looked up once, since the loops below are the counter's innermost.
    at, unit, across, kept = join.at, join.unit, join.across, join.kept
    terms, shifts, rows = products.terms, near.shifts, others(join.other)
    for place, table in entries:
        report()
        products.make_room()
        for segment, own, above in near.changed_shifts(place[at]):
            row = rows(segment)
            if not row:
                continue
            for other_place, other in row.items():
                both, shift = place + other_place, 0
                for first, second, other_unit, turn_is_over in across:
                    own_shift, parents_shift = shifts[both[first], both[second]]
                    each = parents_shift if turn_is_over else own_shift
                    if each is None:
                        break  # at the root, an edge that has had its turn has no shift left
                    shift += each * other_unit
                else:
                    merged = kept(both)
                    terms += merged, table, other, shift + own * unit, times
                    if above is not None:
                        terms += merged, table, other, shift + above * unit, -times
