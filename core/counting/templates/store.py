"""Where the tables of the blocks are kept."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from hyperscope.core.counting.templates.plan import Slot
from hyperscope.core.counting.templates.recipes import Recipes
from hyperscope.core.counting.templates.tables import Shelf, Table

Place: TypeAlias = tuple[Any, ...]
"""The segments at which a block's open roles stand."""
Rows: TypeAlias = Callable[[Slot], Callable[[Any], Mapping[Place, Table] | None]]
"""For a slot, and then a segment: the tables that have the slot's role at that segment."""


class Store:
    def __init__(self) -> None:
        self.slots: defaultdict[Slot, dict[Any, dict[Place, Table]]] = defaultdict(dict)
        self.bytes = 0
        """An estimate of the memory in use."""

    def rows(self, slot: Slot) -> Callable[[Any], Mapping[Place, Table] | None]:
        return self.slots[slot].get

    def file(self, slot: Slot, at: int, tables: dict[Place, Table]) -> None:
        """Keep tables by the segment at one position of their places."""
        rows = self.slots[slot]
        for place, table in tables.items():
            rows.setdefault(place[at], {})[place] = table
            self.bytes += table.bytes

    def plus(self, changes: "Store") -> "Store":
        """The rows that `changes` touches, as they would be with it added. Neither store is changed."""
        result, recipes = Store(), Recipes[tuple[Slot, Any, Place]]()
        result.bytes = self.bytes
        for slot, rows in changes.slots.items():
            for segment, row in rows.items():
                new = result.slots[slot][segment] = dict(self.slots[slot].get(segment, ()))
                for place, table in row.items():
                    if old := new.pop(place, None):
                        recipes.include((slot, segment, place), old)
                        recipes.include((slot, segment, place), table)
                        result.bytes -= old.bytes
                    else:
                        new[place] = table
                        result.bytes += table.bytes
        for (slot, segment, place), table in recipes.onto({}, Shelf()).items():
            result.slots[slot][segment][place] = table
            result.bytes += table.bytes
        return result

    def adopt(self, result: "Store") -> None:
        """Take over what `plus` gave. Doing so twice is harmless."""
        for slot, rows in result.slots.items():
            for segment, row in rows.items():
                if row:
                    self.slots[slot][segment] = row
                else:
                    self.slots[slot].pop(segment, None)
        self.bytes = result.bytes
