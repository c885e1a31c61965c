"""The dynamic template counter."""

import bisect
import itertools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from hyperscope.core.counting.templates.block_tables import BlockTables, Coloring, Weight, by_role
from hyperscope.core.counting.templates.counts import Counts, check_size
from hyperscope.core.counting.templates.plan import KeyLayout, Plan
from hyperscope.core.counting.templates.sampler import Sampler
from hyperscope.core.counting.templates.template import Template
from hyperscope.core.errors import InputError, abbreviate, quoted, whole_number
from hyperscope.core.grids.base import Grid, checked_grid
from hyperscope.core.limits import check_inside, check_listable, checked_ring
from hyperscope.core.seeds import Seed, exact_generator
from hyperscope.core.segments.tree import check_regular
from hyperscope.core.segments.weights import exact_weights
from hyperscope.core.vertex import BatchLike, Vertex, VertexLike, vertices_of

Wanted = Sequence[int | None] | int | None
"""A number for each edge, or for each vertex. `None` stands for any, in one place or in all."""


class TemplateCounter:
    """The matches of a template within `radius` of the root, by the distance along each of its edges.

    A match maps the template's vertices to the grid's, and counts as the product of their weights in the
    template's colours. Two may land on one vertex, unless `distinct`. With `depths`, counts are kept by the
    ring of each vertex too. `fill` names a colour in which all of the ball starts with weight 1.

    >>> from hyperscope.core import Template, grid
    >>> pair = Template({"x": "red", "y": "blue"}, [("x", "y")])
    >>> counter = TemplateCounter(grid("G710"), pair, radius=2, fill="red")
    >>> counter.add("blue", (0, 0))
    >>> counter.table()
    {(0,): 1, (1,): 7, (2,): 21}
    """

    def __init__(
        self,
        grid: Grid,
        template: Template,
        radius: int,
        depths: bool = False,
        fill: Hashable = None,
        *,
        distinct: bool = False,
    ) -> None:
        self._grid = checked_grid(grid)
        if not isinstance(template, Template):
            raise InputError(f"{quoted(template)} is not a template. Make one with Template(colors, edges).")
        self._template = template
        self._radius = checked_ring(radius, "The radius")
        self._depths, self._distinct = bool(depths), bool(distinct)
        if fill is not None:
            self._check_color(fill)
            check_regular(grid.tree, grid.name, "Filling a ball by types")
        check_size(template, self._radius, self._depths, fill is not None)
        self._layout = KeyLayout(template, self._radius, self._depths)
        self._plan = partial(Plan, template, self._layout, self._distinct)
        self._coloring = Coloring(grid.tree, fill)
        self._tables = BlockTables(self._plan(), self._coloring, self._radius)
        self._sampler: Sampler | None = None
        self._real = False

    def add(self, color: Hashable, vertex: VertexLike, weight: float = 1) -> None:
        """Add to the weight of a vertex in a colour. The opposite weight takes it back."""
        self.add_many(color, [self._grid.checked(vertex)], [weight])

    def add_many(self, color: Hashable, vertices: BatchLike, weights: ArrayLike | None = None) -> None:
        """Add to the weights of a batch, which is much faster than adding its vertices one by one."""
        self._check_color(color)
        batch = vertices_of(self._grid.checked_batch(vertices))
        units, bits, real = exact_weights(weights, len(batch))
        exact = (Fraction(unit, 1 << bits) for unit in units) if bits else units
        self.change(zip(itertools.repeat(color), batch, exact), real)

    def count(self, distances: Wanted, depths: Wanted = None) -> int | float:
        """The matches with these distances, in the order of the edges, and rings, in that of the colours."""
        return self.counts().count(self._digits(distances, depths))

    def count_where(self, condition: Callable[..., object]) -> int | float:
        """The sum of the entries of `table` for whose key `condition(*key)` holds."""
        if not callable(condition):
            raise InputError(f"The condition must be a function of the distances, not {quoted(condition)}.")
        return self.counts().count_where(condition)

    def table(self) -> dict[tuple[int, ...], int | float]:
        """Every count that is not zero, by its distances, followed by its rings if those are kept."""
        return self.counts().table()

    def sample(
        self, distances: Wanted = None, depths: Wanted = None, *, n: int = 1, seed: Seed = None
    ) -> list[dict[Any, Vertex]]:
        """Independent random matches, each drawn with the share that it has of `count`."""
        chosen = self.counts().chosen(self._digits(distances, depths))
        if (n := whole_number(n, "The number of matches")) < 0:
            raise InputError(f"The number of matches must be 0 or more, not {abbreviate(n)}.")
        check_listable(n, "The sample", "Draw fewer.")
        rng = exact_generator(seed)
        if any(weight < 0 for by_color in self._coloring.weights.values() for weight in by_color.values()):
            raise InputError("Matches cannot be drawn while a weight is negative. Take it back first.")
        if not chosen.size:
            raise InputError("There is no match with these distances. Choose some whose count is not 0.")
        names = list(self._template.colors)
        if self._sampler is None:
            order = [names.index(name) for name in self._template.walk()]
            self._sampler = Sampler(self._plan, order, self._coloring, self._radius)
        ends = list(itertools.accumulate(chosen.values.tolist()))
        keys = [int(chosen.keys[bisect.bisect(ends, rng.randrange(ends[-1]))]) for _ in range(n)]
        matches = (self._sampler.draw(key, rng) for key in keys)
        return [{name: match[role] for role, name in enumerate(names)} for match in matches]

    def counts(self, pinned: Vertex | None = None) -> Counts:
        """Not public: the counts now, or as they would be with the template's first vertex at `pinned`."""
        table = self._tables.counts
        if pinned is not None:
            _, *others = by_role(self._tables.plan, self._coloring.at(pinned))
            table = self._tables.difference([(pinned, [0, *others], [1, *others])])[0]
        return Counts(self._layout, table, self._real, self._distinct * len(self._template.edges))

    def change(self, changes: Iterable[tuple[Hashable, Vertex, Weight]], real: bool) -> None:
        """Not public: add exact weights in any colours, all or nothing, taking the input on trust."""
        new = self._coloring.plus(changes)
        check_inside(new, self._radius)
        commit = self._tables.prepare({v: (self._coloring.at(v), by_color) for v, by_color in new.items()})
        try:
            commit()
            self._coloring.adopt(new)
        except KeyboardInterrupt:  # half a change would be neither the old counter nor the new
            commit()
            self._coloring.adopt(new)
            raise
        finally:
            self._sampler = None
            self._real |= real

    def _check_color(self, color: object) -> None:
        known = list(dict.fromkeys(self._template.colors.values()))
        if not isinstance(color, Hashable) or color not in known:
            raise InputError(
                f"The template has no colour {quoted(color)}. Use {' or '.join(map(quoted, known))}."
            )

    def _digits(self, distances: object, depths: object) -> list[int | None]:
        digits = _checked_digits(distances, len(self._template.edges), "distance", "edge")
        if self._depths:
            return digits + _checked_digits(depths, len(self._template.colors), "depth", "vertex")
        if depths is not None:
            raise InputError("This counter does not keep depths. Make one with depths=True.")
        return digits


def _checked_digits(values: object, count: int, what: str, owner: str) -> list[int | None]:
    if values is None:
        return [None] * count
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if count == 1 and isinstance(values, SupportsIndex):
        values = [values]
    if isinstance(values, str | Mapping) or not isinstance(values, Sequence) or len(values) != count:
        raise InputError(
            f"Give a tuple of one {what} for each {owner}, {count} in all, not {quoted(values)}."
        )
    digits = [None if value is None else whole_number(value, f"A {what}") for value in values]
    if (least := min(filter(None, digits), default=0)) < 0:
        raise InputError(f"A {what} must be 0 or more, not {abbreviate(least)}.")
    return digits
