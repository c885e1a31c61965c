"""The state of a template counter: the weights of a ball's vertices, and the tables that follow them.

`Coloring` holds the weights, which are val in Theorem 10 of the paper. `BlockTables` holds the tables of the
dynamic programme. Both first work out a change without touching anything, and adopt it afterwards, so a
change that is refused or interrupted leaves no trace.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Generic, TypeAlias

from hyperscope.core.counting.templates.filling import Filling, FillingReader
from hyperscope.core.counting.templates.plan import Plan
from hyperscope.core.counting.templates.polynomials import EMPTY, SparsePolynomial, total
from hyperscope.core.counting.templates.sweep import BlockPlace, NearRelation, Rows, Seeds, TableStore, sweep
from hyperscope.core.segments.tree import RegularTree, S, SegmentTree
from hyperscope.core.vertex import Vertex

Weight: TypeAlias = int | Fraction
VertexWeights: TypeAlias = Mapping[Hashable, Weight]
"""One vertex's weight in each colour, without the zeros."""
RoleChange: TypeAlias = tuple[Vertex, list[Weight], list[Weight]]
"""A vertex, with the old and the new weight of each role there."""


class Coloring(Generic[S]):
    """The weights of all vertices in all colours.

    Every vertex has the weights `blank`, except for those in `weights`. Without a fill, the tree of the
    segments that have weight below them is kept too, so that a sweep looks at no others.
    """

    def __init__(self, tree: SegmentTree[S], fill: Hashable) -> None:
        self.tree = tree
        self.blank: VertexWeights = {} if fill is None else {fill: 1}
        self.weights: dict[Vertex, VertexWeights] = {}
        self._below: dict[S, dict[S, None]] = {}

    def at(self, vertex: Vertex) -> VertexWeights:
        """Return the weights of a vertex by colour."""
        return self.weights.get(vertex, self.blank)

    def plus(self, changes: Iterable[tuple[Hashable, Vertex, Weight]]) -> dict[Vertex, VertexWeights]:
        """Return the weights that the changed vertices would have. Nothing is changed yet."""
        new: dict[Vertex, VertexWeights] = {}
        for color, vertex, weight in changes:
            by_color = dict(new[vertex] if vertex in new else self.at(vertex))
            if total := by_color.pop(color, 0) + weight:
                by_color[color] = total
            new[vertex] = by_color
        return new

    def adopt(self, new: Mapping[Vertex, VertexWeights]) -> None:
        """Take over what `plus` gave, and forget the segments left bare. Doing so twice is harmless."""
        for vertex, by_color in new.items():
            self.weights[vertex] = by_color
            if by_color == self.blank:
                del self.weights[vertex]
        if not self.blank:
            self._attach((vertex for vertex in new if vertex in self.weights), self._below)
            for vertex in new.keys() - self.weights.keys():
                self._detach(vertex)

    def near_relation(self, coming: Iterable[Vertex] = ()) -> NearRelation[S]:
        """Return the near relation among the segments that have weight, or one of `coming`, below them."""
        if self.blank and isinstance(self.tree, RegularTree):
            return NearRelation(self.tree, self.tree.children)
        extra: dict[S, dict[S, None]] = {}
        self._attach(coming, extra)
        return NearRelation(self.tree, lambda segment: self._below.get(segment, {}) | extra.get(segment, {}))

    def seeds(self, plan: Plan, changes: Iterable[RoleChange]) -> Seeds:
        """Return the tables that start a sweep: the change in weight of each block on a single vertex."""
        seeds: defaultdict[int, list[tuple[int, BlockPlace, SparsePolynomial]]] = defaultdict(list)
        blocks = [(block, plan.roles(block), *seed) for block, seed in plan.seeds.items()]
        for vertex, old, new in changes:
            for block, roles, step, sign in blocks:
                if change := math.prod(new[role] for role in roles) - math.prod(old[role] for role in roles):
                    place = (self.tree.segment(vertex),) * len(plan.places[block])
                    table = SparsePolynomial.single(vertex.ring * step, sign * change)
                    seeds[vertex.ring].append((block, place, table))
        return seeds

    def _attach(self, vertices: Iterable[Vertex], below: dict[S, dict[S, None]]) -> None:
        """Enter the chains of some vertices in `below`, which lists the children of each segment."""
        visited = set()
        for vertex in sorted(vertices):
            for parent, child in self._steps(vertex):
                if child in visited:
                    break
                visited.add(child)
                below.setdefault(parent, {})[child] = None

    def _detach(self, vertex: Vertex) -> None:
        """Forget the segments of a vertex's chain that no longer have weight below them."""
        for parent, child in self._steps(vertex):
            if self._below.get(child) or self.tree.vertex(child) in self.weights:
                break
            self._below.pop(child, None)
            self._below.get(parent, {}).pop(child, None)

    def _steps(self, vertex: Vertex) -> Iterator[tuple[S, S]]:
        """Yield each parent and child on the way from a vertex to the root."""
        child = self.tree.segment(vertex)
        for _ in range(vertex.ring):
            parent = self.tree.parent(child)
            yield parent, child
            child = parent


def by_role(plan: Plan, by_color: VertexWeights) -> list[Weight]:
    """Return a vertex's weight for each role of the template, which is that in the role's colour."""
    return [by_color.get(color, 0) for color in plan.colors]


class BlockTables:
    """The dynamic-programming tables of one template, and the `counts` that they give.

    They start with every vertex blank. If the ball starts filled, only the changes from that start are
    stored.
    """

    def __init__(self, plan: Plan, coloring: Coloring[Any], radius: int) -> None:
        self.plan = plan
        self._coloring = coloring
        self._store = TableStore()
        self._filling = None
        if coloring.blank and isinstance(coloring.tree, RegularTree):
            self._filling = Filling(coloring.tree, plan, radius, *coloring.blank)
        self.counts = self._filling.counts if self._filling else EMPTY

    def rows(self, near: NearRelation[Any]) -> list[Rows]:
        """Return the sources of stored tables: the store, and any filling. Tables of equal place add up."""
        if self._filling:
            return [self._store.rows, FillingReader(self._filling, near).rows]
        return [self._store.rows]

    def difference(self, changes: list[RoleChange]) -> tuple[SparsePolynomial, TableStore]:
        """Return what some changes would add to the counts and to the tables."""
        near = self._coloring.near_relation(vertex for vertex, _, _ in changes)
        return sweep(
            self.plan, near, self.rows(near), self._coloring.seeds(self.plan, changes), self._store.bytes
        )

    def prepare(self, changes: Mapping[Vertex, tuple[VertexWeights, VertexWeights]]) -> Callable[[], None]:
        """Work out a change from old weights to new, and return the function that commits it."""
        plan = self.plan
        roles = [(v, by_role(plan, old), by_role(plan, new)) for v, (old, new) in changes.items()]
        difference, tables = self.difference(roles)
        counts = total([self.counts, difference])
        rows = self._store.plus(tables)

        def commit() -> None:
            self._store.adopt(rows)
            self.counts = counts

        return commit
