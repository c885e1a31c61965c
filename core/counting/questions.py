"""The four questions with which the paper opens. In each, `vs` is a set: a repeated vertex counts once."""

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
    """The mean distance between two different vertices of a set."""
    members = _members(grid, vs, least=2)
    return mean_of([0, *grid.pair_histogram(members).tolist()[1:]])


def mean_distance_from(grid: Grid, v: VertexLike, vs: BatchLike) -> float:
    """The mean distance from `v` to the vertices of a set, which may have `v` in it."""
    members = _members(grid, vs, least=1)
    return sum(grid.tree.distances_from(grid.checked(v), members)) / len(members)


def pairs_through(grid: Grid, v: VertexLike, vs: BatchLike) -> int:
    """The unordered pairs of a set that have `v` on one of their shortest paths, and not at an end."""
    members, vertex = _members(grid, vs), grid.checked(v)
    counter = TemplateCounter(grid, triangle("v", "set"), max([vertex, *members]).ring, distinct=True)
    counter.add_many("set", members)
    counter.add("v", vertex)
    return pairs_through_first(counter.table())


def expected_degree(grid: Grid, vs: BatchLike, link: LinkProbability) -> float:
    """The expected mean degree when each pair of a set is linked with the probability for its distance."""
    members = _members(grid, vs, least=1)
    return degree_of(grid.pair_histogram(members).tolist(), link)


def expected_triangles(grid: Grid, vs: BatchLike, link: LinkProbability) -> float:
    """The expected number of triangles in that random graph."""
    members = _members(grid, vs)
    _probabilities(link, 1)  # refuse a bad link before the work
    counter = TemplateCounter(
        grid, triangle("set", "set"), max(members, default=grid.root).ring, distinct=True
    )
    counter.add_many("set", members)
    return triangles_of(counter.table(), link)


def triangle(first: Hashable, others: Hashable) -> Template:
    return Template({"x": first, "y": others, "z": others}, [("x", "y"), ("y", "z"), ("x", "z")])


def mean_of(counts: Sequence[int]) -> float:
    """The mean distance, given counts by distance."""
    return sum(distance * count for distance, count in enumerate(counts)) / sum(counts)


def pairs_through_first(triples: TripleCounts) -> int:
    return int(sum(count for (xy, yz, xz), count in triples.items() if xy + xz == yz)) // 2


def degree_of(pairs: Sequence[int], link: LinkProbability) -> float:
    """From the `pair_histogram` of a set."""
    chances = _probabilities(link, len(pairs))
    return sum(chance * (count / pairs[0]) for chance, count in zip(chances[1:], pairs[1:], strict=True))


def triangles_of(triples: TripleCounts, link: LinkProbability) -> float:
    p = _probabilities(link, max(map(max, triples), default=0) + 1)
    return sum(count * p[xy] * p[yz] * p[xz] for (xy, yz, xz), count in triples.items()) / 6


def _members(grid: Grid, vs: BatchLike, least: int = 0) -> list[Vertex]:
    members = sorted(set(vertices_of(checked_grid(grid).checked_batch(vs))))
    if len(members) < least:
        raise InputError(f"A mean needs {least} or more different vertices, and the set has {len(members)}.")
    return members


def _probabilities(link: object, count: int) -> list[float]:
    """For the distances below `count`. Distance 0 is never asked about, and past its end a list gives 0."""
    if isinstance(link, np.ndarray):
        link = link.tolist()
    if callable(link):
        chances = [link(distance) for distance in range(1, count)]
    elif isinstance(link, Sequence) and not isinstance(link, str):
        chances = [*link[1:count], *[0] * (count - max(len(link), 1))]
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
