"""The tables of a ball in which every vertex has one colour, found by types without visiting it.

This is Theorem 11 of the paper. `TypeCounts` finds one example of each type of segment at each depth.
`Filling` runs the sweep for those examples only, a ring at a time by `_RingSweep`. `FillingReader` gives the
tables of any other segment by translating those of its example.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Generic

from hyperscope.core.counting.templates.plan import Plan, Slot
from hyperscope.core.counting.templates.polynomials import (
    DeferredProducts,
    InternPool,
    SparsePolynomial,
    total,
)
from hyperscope.core.counting.templates.sweep import BlockPlace, Memo, NearRelation, TableStore, cross, lift
from hyperscope.core.limits import check_memory
from hyperscope.core.progress import report
from hyperscope.core.segments.tree import RegularTree, S


class TypeCounts(Generic[S]):
    """The types of segments at each depth, with an example of each and how many there are."""

    def __init__(self, tree: RegularTree[S], near: NearRelation[S], radius: int, hops: int) -> None:
        self._root = near.root
        self._children: dict[int, list[int]] = {}
        numbers: dict[Hashable, int] = {tree.type(near.root, hops): 0}
        self.examples = [{0: near.root}]
        self.counts = [Counter([0])]
        for _ in range(radius):
            examples, counts = dict[int, S](), Counter[int]()
            for kind, segment in self.examples[-1].items():
                report()
                children = near.children(segment)
                if kind not in self._children:
                    types = (tree.type(child, hops) for child in children)
                    self._children[kind] = [numbers.setdefault(each, len(numbers)) for each in types]
                for child, child_kind in zip(children, self._children[kind], strict=True):
                    examples.setdefault(child_kind, child)
                    counts[child_kind] += self.counts[-1][kind]
            self.examples.append(examples)
            self.counts.append(counts)

    def find(self, segment: S, near: NearRelation[S], known: dict[S, tuple[int, int]]) -> S:
        """Return the example of a segment's type. `known` remembers depths and types between calls."""
        known[self._root] = 0, 0
        trail = []
        while segment not in known:
            trail.append(segment)
            segment = near.parent(segment)
        depth, kind = known[segment]
        for child in reversed(trail):
            depth, kind = depth + 1, self._children[kind][near.children(segment).index(child)]
            known[child] = depth, kind
            segment = child
        return self.examples[depth][kind]


class Filling(Generic[S]):
    """The tables and the counts of a ball that is filled with one colour.

    The sweep is done for one segment of each type and depth. Any other gets a translated copy.
    """

    def __init__(self, tree: RegularTree[S], plan: Plan, radius: int, color: Hashable) -> None:
        self.tree = tree
        self.plan = plan
        self._blocks = [b for b in plan.places if all(plan.colors[role] == color for role in plan.roles(b))]
        self.store = TableStore()
        near = NearRelation(tree, tree.children)
        self.type_counts = TypeCounts(tree, near, radius, plan.hops)
        self.bytes = 0
        parts = []
        for depth in range(radius, -1, -1):
            report((1 - depth / (radius + 1)) ** 3)
            ring = _RingSweep(self, FillingReader(self, near), depth)
            for slot in self._slots():
                ring.gather(slot, outermost=depth == radius)
            for turn in range(len(plan.edges)):
                for slot in self._slots():
                    ring.join(slot, turn)
            if plan.whole in self._blocks and not plan.places[plan.whole]:
                parts.append(ring.count())
            self.bytes += ring.pool.bytes
            check_memory(self.bytes)
        self.counts = total(parts)
        """Empty if the plan shows a role: then they stand in the root's tables."""

    def _slots(self) -> list[Slot]:
        return [Slot(block, 0, role) for block in self._blocks for role in self.plan.places[block]]


class FillingReader(Generic[S]):
    """A view of a filling's tables at any segment, which remembers what it has read."""

    def __init__(self, filling: Filling[S], near: NearRelation[S]) -> None:
        self.near = near
        self._filling = filling
        self._examples = Memo(partial(filling.type_counts.find, near=near, known={}))
        self._slots: Memo[Slot, Memo[S, dict[BlockPlace, SparsePolynomial]]] = Memo(
            lambda slot: Memo(partial(self._read, slot))
        )

    def rows(self, slot: Slot) -> Callable[[S], dict[BlockPlace, SparsePolynomial]]:
        """Return the function from a segment to the tables that have the slot's role there."""
        return self._slots[slot].__getitem__

    def _read(self, slot: Slot, segment: S) -> dict[BlockPlace, SparsePolynomial]:
        example, translate = self._examples[segment], self._filling.tree.translate
        return {
            tuple([translate(each, example, segment) for each in place]): table
            for place, table in self._filling.store.slots[slot].get(example, {}).items()
        }


class _RingSweep(Generic[S]):
    """The steps of the sweep at one depth."""

    def __init__(self, filling: Filling[S], reader: FillingReader[S], depth: int) -> None:
        self.pool = InternPool()
        self._filling = filling
        self._plan = filling.plan
        self._reader = reader
        self._depth = depth
        self._examples = filling.type_counts.examples[depth]

    def gather(self, slot: Slot, outermost: bool) -> None:
        """Start a slot from the vertices of this ring and the tables of the next."""
        near = self._reader.near
        products = DeferredProducts[BlockPlace]()
        done = self._reader.rows(slot._replace(stage=self._plan.stage(slot.block, len(self._plan.edges))))
        for segment in self._examples.values():
            self._seed(slot.block, segment, products, 1)
            if outermost:
                continue
            for child in near.children(segment):
                lift(done(child).items(), near, products)
        self._keep(slot, products.onto({}, self.pool))

    def join(self, slot: Slot, turn: int) -> None:
        """Take a slot through the turn of an edge, if that is one of its block's own."""
        block, _, role = slot
        plan = self._plan
        stage = plan.stage(block, turn)
        if stage == plan.stage(block, turn + 1):
            return
        products = DeferredProducts[BlockPlace]()
        joins = [
            j for pair in plan.joins[turn] for j in pair if j.merged == block and j.own.block >> role & 1
        ]
        for join in joins:
            cross(
                join,
                self._entries(join.own._replace(role=role)),
                self._reader.rows,
                self._reader.near,
                products,
            )
        before = dict(self._entries(Slot(block, stage, role)))
        self._keep(Slot(block, stage + 1, role), products.onto(before, self.pool))

    def count(self) -> SparsePolynomial:
        """Return what this depth adds to the counts."""
        plan, reader = self._plan, self._reader
        products = DeferredProducts[BlockPlace]()
        joins = [join for pairs in plan.joins for join, _ in pairs if join.merged == plan.whole]
        for kind, segment in self._examples.items():
            times = self._filling.type_counts.counts[self._depth][kind]
            self._seed(plan.whole, segment, products, times)
            for join in joins:
                cross(join, reader.rows(join.own)(segment).items(), reader.rows, reader.near, products, times)
        return total(products.onto({}, InternPool()).values())

    def _seed(self, block: int, segment: S, products: DeferredProducts[BlockPlace], times: int) -> None:
        if block in self._plan.seeds and self._filling.tree.vertex(segment) is not None:
            step, sign = self._plan.seeds[block]
            place = (segment,) * len(self._plan.places[block])
            products.include(
                place, self.pool.shared(SparsePolynomial.single(self._depth * step, sign)), times
            )

    def _entries(self, slot: Slot) -> Iterable[tuple[BlockPlace, SparsePolynomial]]:
        rows = self._filling.store.slots[slot]
        return (entry for segment in self._examples.values() for entry in rows.get(segment, {}).items())

    def _keep(self, slot: Slot, tables: dict[BlockPlace, SparsePolynomial]) -> None:
        self._filling.store.keep(slot, self._plan.places[slot.block].index(slot.role), tables)
