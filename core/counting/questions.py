"""The four questions with which the paper opens, answered by Theorems 10 and 14.

In each, `vs` is a set: a repeated vertex counts once.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from numbers import Real
from typing import TypeAlias

import numpy as np

from hyperscope.core.counting.templates.counter import TemplateCounter
from hyperscope.core.counting.templates.template import Template
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.grids.base import Grid, checked_grid
from hyperscope.core.vertex import BatchLike, Vertex, VertexLike, vertices_of

LinkProbability: TypeAlias = Callable[[int], float] | Sequence[float]
"""The probability that two vertices are linked, as a function of their distance or as a list by distance."""
TripleCounts: TypeAlias = Mapping[tuple[int, ...], int | float]
"""Ordered triples of different vertices x, y and z, by d(x,y), d(y,z) and d(x,z)."""


def mean_distance(grid: Grid, vs: BatchLike) -> float:
    """Return the mean distance between two different vertices of a set.

    Args:
        grid: The grid in which distances are taken.
        vs: A batch of vertices. A repeated one counts once.

    Raises:
        InputError: If there are fewer than two different vertices, or one is not of the grid.

    Example:
        >>> from hyperscope.core import grid
        >>> g = grid("G710")
        >>> mean_distance(g, g.ball(1))
        1.5
    """
    members = _members(grid, vs, least=2)
    return mean_of([0, *grid.pair_histogram(members).tolist()[1:]])


def mean_distance_from(grid: Grid, v: VertexLike, vs: BatchLike) -> float:
    """Return the mean distance from one vertex to the vertices of a set.

    Args:
        grid: The grid in which distances are taken.
        v: A vertex, which may be in the set.
        vs: A batch of vertices. A repeated one counts once.

    Raises:
        InputError: If the set is empty, or a vertex is not of the grid.

    Example:
        >>> from hyperscope.core import grid
        >>> g = grid("G710")
        >>> mean_distance_from(g, g.root, g.ball(1))
        0.875
    """
    members = _members(grid, vs, least=1)
    return sum(grid.tree.distances_from(grid.checked(v), members)) / len(members)


def pairs_through(grid: Grid, v: VertexLike, vs: BatchLike) -> int:
    """Return how many unordered pairs of a set have `v` on a shortest path, and not at an end.

    Args:
        grid: The grid in which distances are taken.
        v: A vertex, which need not be in the set.
        vs: A batch of vertices. A repeated one counts once.

    Raises:
        InputError: If a vertex is not of the grid, or lies beyond ring 231.

    Example:
        >>> from hyperscope.core import grid
        >>> g = grid("G710")
        >>> pairs_through(g, g.root, g.ball(1))
        14
    """
    members = _members(grid, vs)
    vertex = grid.checked(v)
    counter = TemplateCounter(grid, triangle("v", "set"), max([vertex, *members]).ring, distinct=True)
    counter.add_many("set", members)
    counter.add("v", vertex)
    return pairs_through_first(counter.table())


def expected_degree(grid: Grid, vs: BatchLike, link: LinkProbability) -> float:
    """Return the expected mean degree of a random graph on a set of vertices.

    Args:
        grid: The grid in which distances are taken.
        vs: A batch of vertices. A repeated one counts once.
        link: The probability that two vertices are linked: a function of their distance, or a list by
            distance that is taken to be 0 past its end.

    Raises:
        InputError: If the set is empty, a vertex is not of the grid, or `link` gives no probability.

    Example:
        >>> from hyperscope.core import grid
        >>> g = grid("G710")
        >>> expected_degree(g, g.ball(1), [0, 1])
        3.5
    """
    members = _members(grid, vs, least=1)
    return degree_of(grid.pair_histogram(members).tolist(), link)


def expected_triangles(grid: Grid, vs: BatchLike, link: LinkProbability) -> float:
    """Return the expected number of triangles of a random graph on a set of vertices.

    Args:
        grid: The grid in which distances are taken.
        vs: A batch of vertices. A repeated one counts once.
        link: The probability that two vertices are linked, as for `expected_degree`.

    Raises:
        InputError: If a vertex is not of the grid or lies beyond ring 231, or `link` gives no probability.

    Example:
        >>> from hyperscope.core import grid
        >>> g = grid("G710")
        >>> expected_triangles(g, g.ball(1), lambda distance: 0.5)
        7.0
    """
    members = _members(grid, vs)
    _probabilities(link, 1)  # refuse a bad link before the work
    counter = TemplateCounter(
        grid, triangle("set", "set"), max(members, default=grid.root).ring, distinct=True
    )
    counter.add_many("set", members)
    return triangles_of(counter.table(), link)


def triangle(first: Hashable, others: Hashable) -> Template:
    """Return the triangle x, y, z in which x has the colour `first`, and y and z have `others`."""
    return Template({"x": first, "y": others, "z": others}, [("x", "y"), ("y", "z"), ("x", "z")])


def mean_of(counts: Sequence[int]) -> float:
    """Return the mean distance, given counts by distance."""
    return sum(distance * count for distance, count in enumerate(counts)) / sum(counts)


def pairs_through_first(triples: TripleCounts) -> int:
    """Return how many unordered pairs y, z have x on a shortest path, given the counts of triples."""
    return int(sum(count for (xy, yz, xz), count in triples.items() if xy + xz == yz)) // 2


def degree_of(pairs: Sequence[int], link: LinkProbability) -> float:
    """Return the expected mean degree, given the `pair_histogram` of a set."""
    chances = _probabilities(link, len(pairs))
    return sum(chance * (count / pairs[0]) for chance, count in zip(chances[1:], pairs[1:], strict=True))


def triangles_of(triples: TripleCounts, link: LinkProbability) -> float:
    """Return the expected number of triangles, given the counts of a set's triples."""
    p = _probabilities(link, max(map(max, triples), default=0) + 1)
    return sum(count * p[xy] * p[yz] * p[xz] for (xy, yz, xz), count in triples.items()) / 6


def _members(grid: Grid, vs: BatchLike, least: int = 0) -> list[Vertex]:
    members = sorted(set(vertices_of(checked_grid(grid).checked_batch(vs))))
    if len(members) < least:
        raise InputError(f"A mean needs {least} or more different vertices, and the set has {len(members)}.")
    return members


def _probabilities(link: object, count: int) -> list[float]:
    """Return the link probabilities of the distances below `count`.

    Distance 0 is never asked about, and past its end a list gives 0.
    """
    if isinstance(link, np.ndarray):
        link = link.tolist()
    if callable(link):
        chances = [link(distance) for distance in range(1, count)]
    elif isinstance(link, Sequence) and not isinstance(link, str):
        chances = [link[distance] if distance < len(link) else 0 for distance in range(1, count)]
    else:
        raise InputError(
            f"The link must be a function of the distance or a list by distance, not {quoted(link)}."
        )
    for distance, chance in enumerate(chances, 1):
        if not (isinstance(chance, Real | np.bool_) and 0 <= float(chance) <= 1):
            raise InputError(
                f"The link gives {quoted(chance)} at distance {distance}. It must be from 0 to 1."
            )
    return [0.0, *map(float, chances)]
