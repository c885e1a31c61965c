"""The tables of one plan, kept in step with a colouring."""

from collections.abc import Callable, Mapping
from typing import Any

from hyperscope.core.counting.templates.coloring import Coloring, Palette, RoleChange, by_role
from hyperscope.core.counting.templates.filling import Filling, Reader
from hyperscope.core.counting.templates.nearness import Nearness
from hyperscope.core.counting.templates.plan import Plan
from hyperscope.core.counting.templates.recipes import total
from hyperscope.core.counting.templates.store import Rows, Store
from hyperscope.core.counting.templates.sweep import sweep
from hyperscope.core.counting.templates.tables import EMPTY, Table
from hyperscope.core.segments.tree import RegularTree
from hyperscope.core.vertex import Vertex


class Ledger:
    """It starts with every vertex blank. With a fill, the store holds the difference from the filling."""

    def __init__(self, plan: Plan, coloring: Coloring[Any], radius: int) -> None:
        self.plan = plan
        self._coloring = coloring
        self._store = Store()
        self._filling = None
        if coloring.blank and isinstance(coloring.tree, RegularTree):
            self._filling = Filling(coloring.tree, plan, radius, *coloring.blank)
        self.counts = self._filling.counts if self._filling else EMPTY

    def rows(self, near: Nearness[Any]) -> list[Rows]:
        """Where the tables are. Those of equal place add up."""
        return [self._store.rows, *([Reader(self._filling, near).rows] if self._filling else [])]

    def difference(self, changes: list[RoleChange]) -> tuple[Table, Store]:
        """What some changes would do to the counts and to the tables."""
        near = self._coloring.nearness(vertex for vertex, _, _ in changes)
        return sweep(
            self.plan, near, self.rows(near), self._coloring.seeds(self.plan, changes), self._store.bytes
        )

    def prepare(self, changes: Mapping[Vertex, tuple[Palette, Palette]]) -> Callable[[], None]:
        """Do all the work of going from old weights to new. Nothing changes until the result is called."""
        plan = self.plan
        roles = [(v, by_role(plan, old), by_role(plan, new)) for v, (old, new) in changes.items()]
        difference, tables = self.difference(roles)
        counts, rows = total([self.counts, difference]), self._store.plus(tables)

        def commit() -> None:
            self._store.adopt(rows)
            self.counts = counts

        return commit
