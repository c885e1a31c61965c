"""The small coloured graph whose matches are counted."""

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.limits import MAX_TEMPLATE
from hyperscope.core.partition import Numbering


class Template:
    """A small connected graph with a colour at each vertex: the pattern that `TemplateCounter` counts.

    A match puts each of its vertices on a vertex of the grid. Its edges say which distances are counted, and
    need not be edges of the grid. It is the graph C in Theorem 10 of the paper.

    Args:
        colors: A dict from the name of each vertex to its colour, with 5 vertices at most.
        edges: Pairs of names.

    Raises:
        InputError: If the graph is too large or not connected, or has a loop, a repeated edge or an edge to
            an unknown vertex.

    Example:
        >>> Template({"x": "red", "y": "blue"}, [("x", "y")]).edges
        (('x', 'y'),)
    """

    def __init__(self, colors: Mapping[Any, Hashable], edges: Iterable[Sequence[Hashable]]) -> None:
        self._colors = _checked_colors(colors)
        self._edges = _checked_edges(edges, list(self._colors))
        walk = self.walk()
        if apart := [name for name in self._colors if name not in walk]:
            raise InputError(
                f"The template is not connected: no edges lead from {quoted(walk[0])} to "
                f"{quoted(apart[0])}. Add an edge, or count its parts one by one."
            )

    @property
    def colors(self) -> Mapping[Any, Hashable]:
        """The colour of each vertex, by its name. Depths are given in this order."""
        return MappingProxyType(self._colors)

    @property
    def edges(self) -> tuple[tuple[Any, Any], ...]:
        """The edges, as pairs of names. Distances are given in this order."""
        return self._edges

    def walk(self) -> list[Any]:
        """Return the vertices in an order in which each is joined to an earlier one. Not public.

        The first is one of the highest degree.
        """
        start = max(self._colors, key=lambda name: sum(name in edge for edge in self._edges))
        return reached(start, self._edges)

    def symmetries(self, labels: Sequence[Hashable] | None = None) -> list[tuple[int, ...]]:
        """Return the permutations of the vertices, by position, that keep colours and edges. Not public.

        With a label for each edge, they keep those too.
        """
        names, colors = list(self._colors), list(self._colors.values())
        ends = [(names.index(a), names.index(b)) for a, b in self._edges]

        def image(moved: Sequence[int]) -> object:
            edges = (frozenset((moved[a], moved[b])) for a, b in ends)
            return [colors[at] for at in moved], dict(
                zip(edges, labels or itertools.repeat(None), strict=False)
            )

        itself = image(range(len(names)))
        return [moved for moved in itertools.permutations(range(len(names))) if image(moved) == itself]

    def __repr__(self) -> str:
        return f"Template(colors={self._colors!r}, edges={list(self._edges)!r})"


def reached(start: Any, edges: Sequence[tuple[Any, Any]]) -> list[Any]:
    """Return the vertices to which edges lead from `start`, nearest first."""
    found = Numbering[Any]()
    found.number(start)
    for name in found.until_closed():
        for edge in edges:
            if name in edge:
                for end in edge:
                    found.number(end)
    return found.states


def _checked_colors(colors: object) -> dict[Any, Hashable]:
    if not isinstance(colors, Mapping) or not colors:
        raise InputError(f"The colours must be a dict such as {{'x': 'red'}}, not {quoted(colors)}.")
    if len(colors) > MAX_TEMPLATE:
        raise InputError(f"The template has {len(colors):,} vertices, over the limit of {MAX_TEMPLATE}.")
    for color in colors.values():
        if color is None or not isinstance(color, Hashable):
            raise InputError(f"{quoted(color)} is not a colour. Give each vertex one name, such as 'red'.")
    return dict(colors)


def _checked_edges(edges: object, names: list[Any]) -> tuple[tuple[Any, Any], ...]:
    if not isinstance(edges, Iterable) or isinstance(edges, str):
        raise InputError(f"The edges must be a list such as [('x', 'y')], not {quoted(edges)}.")
    checked: list[tuple[Any, Any]] = []
    for edge in edges:
        if not isinstance(edge, Sequence) or len(edge) != 2:
            raise InputError(f"{quoted(edge)} is not an edge. Give a pair such as ('x', 'y').")
        a, b = edge
        for end in (a, b):
            if end not in names:
                raise InputError(f"An edge ends at {quoted(end)}, which has no colour. Give it one.")
        if a == b:
            raise InputError(f"An edge joins {quoted(a)} to itself. Leave it out: its distance is always 0.")
        if (a, b) in checked or (b, a) in checked:
            raise InputError(f"The edge from {quoted(a)} to {quoted(b)} is given twice. Leave one out.")
        checked.append((a, b))
    return tuple(checked)
