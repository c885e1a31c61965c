"""The public face of Theorem 10 of the paper: it checks the input, and leaves the work to `Methods`."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from hyperscope.core.counting.templates.coloring import Coloring, Weight
from hyperscope.core.counting.templates.counts import Counts, check_size
from hyperscope.core.counting.templates.methods import Methods
from hyperscope.core.counting.templates.plan import KeyLayout
from hyperscope.core.counting.templates.polynomials import EMPTY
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
    """Counts of a template's matches by the distance along each edge, kept up to date as weights change.

    A match maps the template's vertices to the grid's, and counts as the product of their weights in the
    template's colours. This is Theorem 10 of the paper, and with `fill` Theorem 11. Counts are exact integers
    while all weights have been integers, and otherwise floats that are rounded once.

    Args:
        grid: The grid whose vertices get weights. All start at 0.
        template: The pattern to count.
        radius: The last ring in which a vertex can have weight.
        depths: Whether to split the counts by the ring of each template vertex too.
        fill: A colour in which all of the ball starts with weight 1.
        distinct: Whether to count only the matches whose vertices all differ.

    Raises:
        InputError: If the tables would be too large at this radius, or if `fill` is not a colour of the
            template or is asked of a grid that is not regular.

    Example:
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
        self._coloring = Coloring({} if fill is None else {fill: 1})
        self._methods = Methods(self._grid, template, self._layout, self._distinct, self._coloring)
        self._counts = EMPTY if fill is None else self._methods.counts_after(EMPTY, {})
        self._real = False

    def __getstate__(self) -> dict[str, Any]:
        """Return the weights and the counts. The tables are left out, and made again when they are needed."""
        return {name: value for name, value in vars(self).items() if name != "_methods"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._coloring = Coloring(self._coloring.blank)
        self._coloring.adopt(state["_coloring"].weights)  # so that a shallow copy is a counter of its own too
        self._methods = Methods(self._grid, self._template, self._layout, self._distinct, self._coloring)

    def add(self, color: Hashable, vertex: VertexLike, weight: float = 1) -> None:
        """Add to the weight of a vertex in a colour.

        Args:
            color: One of the template's colours. A vertex can have weight in several.
            vertex: A vertex within the counter's radius.
            weight: Any finite number. The opposite weight takes it back.

        Raises:
            InputError: If the colour is unknown, the vertex is outside the ball, the weight is not a finite
                number, or the tables would outgrow their limit.

        Example:
            >>> from hyperscope.core import Template, grid
            >>> counter = TemplateCounter(grid("G710"), Template({"x": "red"}, []), radius=2)
            >>> counter.add("red", (2, 5), 0.5)
            >>> counter.count(())
            0.5
        """
        self._check_color(color)
        self._add(color, [self._grid.checked(vertex)], [weight])

    def add_many(self, color: Hashable, vertices: BatchLike, weights: ArrayLike | None = None) -> None:
        """Add to the weights of a batch, which is much faster than adding its vertices one by one.

        Args:
            color: One of the template's colours.
            vertices: A batch of vertices within the counter's radius.
            weights: A number for each vertex. The default is 1 for all.

        Raises:
            InputError: As for `add`. Then no weight is changed.

        Example:
            >>> from hyperscope.core import Template, grid
            >>> pair = Template({"x": "red", "y": "red"}, [("x", "y")])
            >>> counter = TemplateCounter(grid("G710"), pair, radius=2)
            >>> counter.add_many("red", [(1, 0), (1, 3)])
            >>> counter.table()
            {(0,): 2, (2,): 2}
        """
        self._check_color(color)
        self._add(color, vertices_of(self._grid.checked_batch(vertices)), weights)

    def count(self, distances: Wanted, depths: Wanted = None) -> int | float:
        """Return the total weight of the matches with these distances.

        Args:
            distances: A distance for each edge, in the order of the template's `edges`. `None` stands for
                any, in one place or in all.
            depths: Likewise a ring for each vertex, in the order of its `colors`, if depths are kept.

        Raises:
            InputError: If there are too few or too many numbers, one is negative, or depths are not kept.

        Example:
            >>> from hyperscope.core import Template, grid
            >>> pair = Template({"x": "red", "y": "red"}, [("x", "y")])
            >>> counter = TemplateCounter(grid("G710"), pair, radius=1, fill="red")
            >>> counter.count([1]), counter.count([None])
            (28, 64)
        """
        return self.counts().count(self._digits(distances, depths))

    def count_where(self, condition: Callable[..., object]) -> int | float:
        """Return the sum of the entries of `table` whose key meets a condition.

        Args:
            condition: A function that is called as `condition(*key)`.

        Raises:
            InputError: If the condition is not a function.

        Example:
            >>> from hyperscope.core import Template, grid
            >>> pair = Template({"x": "red", "y": "red"}, [("x", "y")])
            >>> counter = TemplateCounter(grid("G710"), pair, radius=1, fill="red")
            >>> counter.count_where(lambda distance: distance <= 1)
            36
        """
        if not callable(condition):
            raise InputError(f"The condition must be a function of the distances, not {quoted(condition)}.")
        return self.counts().count_where(condition)

    def table(self) -> dict[tuple[int, ...], int | float]:
        """Return every count that is not zero, by its distances followed by any depths.

        Example:
            >>> from hyperscope.core import Template, grid
            >>> pair = Template({"x": "red", "y": "red"}, [("x", "y")])
            >>> TemplateCounter(grid("G710"), pair, radius=1, fill="red").table()
            {(0,): 8, (1,): 28, (2,): 28}
        """
        return self.counts().table()

    def sample(
        self, distances: Wanted = None, depths: Wanted = None, *, n: int = 1, seed: Seed = None
    ) -> list[dict[Any, Vertex]]:
        """Return independent random matches, each drawn with the share that it has of `count`.

        A match is a dict from the template's vertices to the grid's.

        Args:
            distances: The distances of the matches, as for `count`.
            depths: Their rings, as for `count`.
            n: How many to draw.
            seed: A whole number, which repeats the result, a NumPy generator, or `None` for a fresh one.

        Raises:
            InputError: If there is no such match, or a weight is negative.

        Example:
            >>> from hyperscope.core import Template, grid
            >>> pair = Template({"x": "red", "y": "blue"}, [("x", "y")])
            >>> counter = TemplateCounter(grid("G710"), pair, radius=2, fill="red")
            >>> counter.add("blue", (2, 5))
            >>> counter.sample([0])
            [{'x': Vertex(ring=2, index=5), 'y': Vertex(ring=2, index=5)}]
        """
        counts, digits = self.counts(), self._digits(distances, depths)
        if (n := whole_number(n, "The number of matches")) < 0:
            raise InputError(f"The number of matches must be 0 or more, not {abbreviate(n)}.")
        check_listable(n, "The sample", "Draw fewer.")
        rng = exact_generator(seed)
        if any(weight < 0 for by_color in self._coloring.weights.values() for weight in by_color.values()):
            raise InputError("Matches cannot be drawn while a weight is negative. Take it back first.")
        if not counts.chosen(digits).size:
            raise InputError("There is no match with these distances. Choose some whose count is not 0.")
        matches = self._methods.draw(counts, digits, n, rng)
        return [{name: match[role] for role, name in enumerate(self._template.colors)} for match in matches]

    def counts(self, pinned: Vertex | None = None) -> Counts:
        """Return the counts now, or as they would be with the template's first vertex at `pinned`.

        Not public.
        """
        table = self._counts if pinned is None else self._methods.pinned(pinned)
        positive = len(self._template.edges) if self._distinct else 0
        return Counts(self._layout, table, self._real, positive)

    def change(self, changes: Iterable[tuple[Hashable, Vertex, Weight]], real: bool) -> None:
        """Add exact weights in any colours, all or nothing. Not public: the input is taken on trust."""
        new = self._coloring.plus(changes)
        check_inside(new, self._radius)
        counts = self._methods.counts_after(self._counts, new)

        def commit() -> None:
            self._coloring.adopt(new)
            self._counts = counts
            self._real |= real

        try:
            commit()
        except KeyboardInterrupt:  # half a change would be neither the old counter nor the new
            commit()
            raise
        self._methods.free_unused()

    def _add(self, color: Hashable, vertices: list[Vertex], weights: object) -> None:
        units, bits, real = exact_weights(weights, len(vertices))
        exact = (Fraction(unit, 1 << bits) for unit in units) if bits else units
        self.change(zip(itertools.repeat(color), vertices, exact), real)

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
