"""The tables of a ball in which every vertex has one colour, found by types without visiting it.

This is Theorem 11 of the paper. `TypeCounts` finds one example of each type of segment at each depth.
`Filling` runs the sweep for those examples only, a ring at a time. `FillingReader` gives the tables of any
other segment by translating those of its example.
"""

import itertools
import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, cast

import numpy as np

from hyperscope.core.arrays import Ints, group_rows, matching, ranges, starts_of
from hyperscope.core.counting.templates.entries import Entries, TableStore
from hyperscope.core.counting.templates.plan import Join, Plan, Slot
from hyperscope.core.counting.templates.polynomials import ONE, Monomials, Products, TablePool, collected
from hyperscope.core.counting.templates.residues import Residues
from hyperscope.core.counting.templates.segment_index import ROOT, SegmentIndex
from hyperscope.core.counting.templates.sweep import Terms, cross, inwards
from hyperscope.core.limits import check_memory
from hyperscope.core.progress import report
from hyperscope.core.segments.tree import RegularTree, SegmentTree

_MOST_KEPT = 80_000_000  # bytes of tables that are kept in case a change should come


class TypeCounts:
    """The types of segments at each depth, with an example of each and how many there are."""

    def __init__(self, tree: RegularTree[Any], index: SegmentIndex[Any], radius: int, hops: int) -> None:
        self._children: dict[int, list[int]] = {}
        numbers: dict[Hashable, int] = {tree.type(index.segments[ROOT], hops): 0}
        self.examples = [{0: ROOT}]
        self.counts = [Counter([0])]
        for _ in range(radius):
            examples, counts = dict[int, int](), Counter[int]()
            for kind, segment in self.examples[-1].items():
                report()
                children = index.children(segment)
                if kind not in self._children:
                    types = (tree.type(index.segments[child], hops) for child in children)
                    self._children[kind] = [numbers.setdefault(each, len(numbers)) for each in types]
                for child, child_kind in zip(children, self._children[kind], strict=True):
                    examples.setdefault(child_kind, child)
                    counts[child_kind] += self.counts[-1][kind]
            self.examples.append(examples)
            self.counts.append(counts)

    def find(self, segment: int, index: SegmentIndex[Any], known: dict[int, tuple[int, int]]) -> int:
        """Return the example of the type of a segment of `index`. `known` remembers depths and types."""
        if segment not in known:
            known[ROOT] = 0, 0
            for parent, child in itertools.pairwise(index.chain(segment)):
                if child not in known:
                    depth, kind = known[parent]
                    known[child] = depth + 1, self._children[kind][index.children(parent).index(child)]
        depth, kind = known[segment]
        return self.examples[depth][kind]


class Filling:
    """The tables and the counts of a ball in which each role has the same weight at every vertex.

    The counts need the tables of only two rings at a time, and changes need them all. So tables that grow
    large are let go, and the filling is not `complete`. One that is given the `counts` makes only the tables,
    and keeps them all. So does one whose plan shows a role.
    """

    def __init__(
        self,
        tree: SegmentTree[Any],
        plan: Plan,
        residues: Residues,
        weights: list[int],
        counts: Monomials | None,
    ) -> None:
        self.complete = True
        self.tree = cast("RegularTree[Any]", tree)
        self.pool = TablePool(residues)
        self.index = SegmentIndex(tree, filled=True)
        self.store = TableStore(plan)
        self.type_counts = TypeCounts(self.tree, self.index, plan.radius, plan.hops)
        self.counts: Monomials = counts or collected(residues, [])
        """Empty if the plan shows a role: then they stand in the root's tables."""
        self._plan = plan
        self._weights = {
            block: math.prod(weights[role] for role in plan.roles(block)) for block in plan.places
        }
        self._read = FillingReader(self, self.index).read
        self._known: dict[bytes, int] = {}
        self._stored: list[tuple[int, Slot, Ints]] = []  # the depth, the slot and the examples
        self._sweep(counting=counts is None and not plan.places[plan.whole])
        if not self.complete:
            self.pool, self.store = TablePool(residues), TableStore(plan)
        self.table_count = self.pool.count

    def _sweep(self, counting: bool) -> None:
        """Make the tables from the last ring to the root, and if `counting` the counts too."""
        plan, pool = self._plan, self.pool
        settled = pool.count  # the tables before this one are there to stay
        for depth in range(plan.radius, -1, -1):
            report((1 - depth / (plan.radius + 1)) ** 3)
            first = pool.count
            self._sweep_ring(depth, counting)
            if counting and (pool.bytes > _MOST_KEPT or not self.complete):
                self.complete, settled = False, ONE + 1
            self._forget(depth)
            settled += int(self.store.drop_unused(pool, settled)[: first - settled].sum())
            check_memory(pool.bytes + self.store.bytes + self.index.bytes)

    def _forget(self, depth: int) -> None:
        """Take out of the store what neither the next ring nor, if it is complete, any change will read."""
        plan, stored = self._plan, self._stored
        self._known.clear()
        self._stored = []
        for ring, slot, examples in stored:
            is_lifted = ring == depth and slot.stage == len(plan.joins[slot.block])
            if is_lifted or (self.complete and (slot.block, slot.stage) in plan.kept_slots):
                self._stored.append((ring, slot, examples))
            else:
                self.store.replace(slot, examples, Entries.none(len(plan.places[slot.block])))

    def _sweep_ring(self, depth: int, counting: bool) -> None:
        plan = self._plan
        examples = np.array(list(self.type_counts.examples[depth].values()), np.int64)
        for block in filter(self._weights.get, plan.places):
            for role in plan.places[block]:
                self._fill_slots(block, role, depth, examples)
        if counting and self._weights[plan.whole]:
            total = self._summed(self._count_terms(depth, examples))
            self.counts = collected(
                self.pool.residues, [self.counts, *map(self.pool.monomials, total.tables)]
            )

    def _fill_slots(self, block: int, role: int, depth: int, examples: Ints) -> None:
        """Store a block's tables at every stage, for the places that have one role at an example."""
        plan, index, pool = self._plan, self.index, self.pool
        turns = plan.joins[block]
        terms = [self._seeds(block, depth, examples)[1]]
        if depth < plan.radius:
            children = np.array(
                [child for each in examples.tolist() for child in index.children(each)], np.int64
            )
            places, tables = inwards(index, self._read(Slot(block, len(turns), role), children)[1])
            terms.append(Terms(places, pool.copies(tables)))
        for stage, pairs in enumerate([[], *turns]):
            for join in itertools.chain(*pairs):
                if join.own.block >> role & 1:
                    _, own = self.store.read(join.own._replace(role=role), examples)
                    terms.extend(map(self._combined, self._crossed(join, own)))
            slot, entries = Slot(block, stage, role), self._summed(terms)
            self.store.replace(slot, examples, entries)
            self._stored.append((depth, slot, examples))
            terms = [Terms(entries.places, pool.copies(entries.tables))]

    def _count_terms(self, depth: int, examples: Ints) -> Iterator[Terms]:
        """Yield what one depth adds to the counts: the terms of each example, times its type's number."""
        plan, residues = self._plan, self.pool.residues
        kinds = self.type_counts.examples[depth]
        numbers = residues.encode([self.type_counts.counts[depth][kind] for kind in kinds])
        rows, (places, products) = self._seeds(plan.whole, depth, examples)
        yield Terms(places, products._replace(times=residues.multiply(products.times, numbers[rows])))
        order = examples.argsort()
        for join, _ in itertools.chain(*plan.joins[plan.whole]):
            _, own = self.store.read(join.own, examples)
            # Keep the example as the place, to tell by it what the term is multiplied with.
            for places, products in self._crossed(join._replace(kept=[join.at]), own):
                rows = order[examples[order].searchsorted(places[:, 0])]
                times = residues.multiply(products.times, numbers[rows])
                yield self._combined(Terms(places[:, :0], products._replace(times=times)))

    def _crossed(self, join: Join, own: Entries) -> Iterator[Terms]:
        parts = cross(self.pool, self.index, join, own, [self._read])
        return (each.expanded(self.pool.residues) for each in parts)

    def _seeds(self, block: int, depth: int, examples: Ints) -> tuple[Ints, Terms]:
        """Return which examples are vertices on which a block can start, and the term for each."""
        step, sign = self._plan.seeds.get(block, (0, 0))
        vertices = [self.tree.vertex(self.index.segments[each]) for each in examples.tolist()]
        rows = np.flatnonzero([bool(sign) and vertex is not None for vertex in vertices])
        ones = np.full(len(rows), ONE)
        times = self.pool.residues.encode([sign * self._weights[block]] * len(rows))
        places = examples[rows, None].repeat(len(self._plan.places[block]), axis=1)
        return rows, Terms(places, Products(ones, ones, np.full(len(rows), depth * step), times))

    def _combined(self, terms: Terms) -> Terms:
        """Return the same sums in a standard form: in order, and with like terms made one."""
        places, (firsts, seconds, shifts, times) = terms
        products = Products(np.minimum(firsts, seconds), np.maximum(firsts, seconds), shifts, times)
        order, counts = group_rows(np.column_stack([places, *products[:2], shifts - shifts.min(initial=0)]))
        starts = starts_of(counts)
        times = self.pool.residues.reduce(np.add.reduceat(times[order], starts, dtype=np.int64))
        kept = np.flatnonzero(times.any(axis=1))
        leaders = order[starts[kept]]
        return Terms(places[leaders], products.take(leaders)._replace(times=times[kept]))

    def _summed(self, parts: Iterable[Terms]) -> Entries:
        """Return the sum of some terms at each place. Places with the same terms share one table.

        Most places repeat another, so this spares most of the work and of the memory.
        """
        places, products = self._combined(Terms.joined(parts))
        _, counts = group_rows(places)
        starts = starts_of(counts)
        rows = np.column_stack(products)
        recipes = [rows[start : start + count].tobytes() for start, count in zip(starts, counts, strict=True)]
        new = {recipe: at for at, recipe in enumerate(recipes) if recipe not in self._known}
        wanted = np.array(list(new.values()), np.int64)
        tables = self.pool.sums_of_products(
            counts[wanted], products.take(ranges(starts[wanted], counts[wanted])[1])
        )
        self._known.update(zip(new, tables.tolist(), strict=True))
        entries = Entries(places[starts], np.array([self._known[recipe] for recipe in recipes], np.int64))
        return entries.take(np.flatnonzero(self.pool.sizes(entries.tables)))


class FillingReader:
    """A view of a filling's tables at any segment of an index, which remembers its translations."""

    def __init__(self, filling: Filling, index: SegmentIndex[Any]) -> None:
        self._filling = filling
        self._index = index
        self._types: dict[int, tuple[int, int]] = {}
        self._translations: dict[int, int] = {}

    def read(self, slot: Slot, segments: Ints) -> tuple[Ints, Entries]:
        """Return the entries at some segments, as a `Reader` does."""
        asked, position = np.unique(segments, return_inverse=True)
        examples = np.array([self._example(segment) for segment in asked.tolist()], np.int64)
        rows, (places, tables) = self._filling.store.read(slot, examples)
        pairs, inverse = np.unique((asked[rows, None] << 32 | places).ravel(), return_inverse=True)
        known = self._translations
        moved = np.array([known.get(pair) or self._translate(pair) for pair in pairs.tolist()], np.int64)
        found, at = matching(rows, position)
        return found, Entries(moved[inverse].reshape(places.shape), tables).take(at)

    def _example(self, segment: int) -> int:
        return self._filling.type_counts.find(segment, self._index, self._types)

    def _translate(self, pair: int) -> int:
        """Return the segment that is to the first of a pair as the second is to the first's example."""
        target, segment = divmod(pair, 1 << 32)
        originals = self._filling.index.segments
        moved = self._filling.tree.translate(
            originals[segment], originals[self._example(target)], self._index.segments[target]
        )
        number = self._translations[pair] = self._index.number(moved)
        return number
