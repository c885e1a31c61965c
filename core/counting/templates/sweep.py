"""The dynamic programme: carries a change of weights from its vertices in to the root.

Give every edge of the template the distance that the shift of its two segments promises. For roles in
different blocks that is the truth, and a block's table holds what must be corrected for its own roles. One
ring further in, the shifts of the parents take over, edge by edge. Where an edge's shift changes, the blocks
at its ends are joined, and the joined block's table takes up the difference:

    joined += (x^own - x^above) * (the other edges between them) * first * second

Past the root no shift is left, and the block of all roles holds the counts themselves.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from hyperscope.core.counting.templates.nearness import Nearness
from hyperscope.core.counting.templates.plan import Join, Plan
from hyperscope.core.counting.templates.recipes import Recipes, total
from hyperscope.core.counting.templates.store import Place, Rows, Store
from hyperscope.core.counting.templates.tables import Shelf, Table
from hyperscope.core.limits import check_memory
from hyperscope.core.progress import report

Seeds: TypeAlias = Mapping[int, list[tuple[int, Place, Table]]]
"""By depth, the tables that enter there, each with its block and place."""


def sweep(
    plan: Plan, near: Nearness[Any], old: list[Rows], seeds: Seeds, used: int = 0
) -> tuple[Table, Store]:
    """The change in the counts and in the stored tables, which are `old` and take `used` bytes."""
    changes = Store()
    tables: dict[int, dict[Place, Table]] = {block: {} for block in plan.places}
    top = max(seeds, default=0)
    for depth in range(top, -1, -1):
        report(1 - (depth + 1) / (top + 1))
        shelf = Shelf()
        lifted = {block: lift(entries.items(), near, Recipes()) for block, entries in tables.items()}
        for block, place, table in seeds.get(depth, ()):
            lifted[block].include(place, shelf.shared(table))
        tables = {block: recipes.onto({}, shelf) for block, recipes in lifted.items()}
        for slots, pairs in itertools.zip_longest(plan.filed, plan.joins, fillvalue=()):
            for slot in slots:
                changes.file(slot, plan.places[slot.block].index(slot.role), tables[slot.block])
            check_memory(used + changes.bytes)
            joined: defaultdict[int, Recipes[Place]] = defaultdict(Recipes)
            for there, back in pairs:
                # The change in a product is change * (old + change) + old * change.
                for join, others in [(there, changes.rows), *itertools.product((there, back), old)]:
                    cross(join, tables[join.own.block].items(), others, near, joined[join.merged])
            for block, recipes in joined.items():
                tables[block] = recipes.onto(tables[block], shelf)
    return total(tables[plan.whole].values()), changes


def lift(
    entries: Iterable[tuple[Place, Table]], near: Nearness[Any], recipes: Recipes[Place]
) -> Recipes[Place]:
    """Hand tables on to the parents of their segments."""
    for place, table in entries:
        recipes.include(tuple(map(near.parent, place)), table)
    return recipes


def cross(
    join: Join,
    entries: Iterable[tuple[Place, Table]],
    others: Rows,
    near: Nearness[Any],
    recipes: Recipes[Place],
    times: int = 1,
) -> None:
    """Join some tables of one block with all tables of the other, wherever the edge's shift changes."""
    _, slot, _, at, unit, across, kept = join
    terms, shifts, rows = recipes.terms, near.shifts, others(slot)
    for place, table in entries:
        report()
        recipes.make_room()
        for segment, own, above in near.gains(place[at]):
            for other_place, other in row.items() if (row := rows(segment)) else ():
                both, shift = place + other_place, 0
                for first, second, other_unit, over in across:
                    if (each := shifts[both[first], both[second]][over]) is None:
                        break
                    shift += each * other_unit
                else:
                    merged = kept(both)
                    terms += merged, table, other, shift + own * unit, times
                    if above is not None:
                        terms += merged, table, other, shift + above * unit, -times
