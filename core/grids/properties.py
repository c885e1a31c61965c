"""Which of the paper's properties a grid has, found by trying them near a vertex of every kind."""

import itertools
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.core.progress import report
from hyperscope.core.vertex import Vertex, short_address, vertices_of

PROPERTIES = {
    "rings": "Each ring is a cycle.",
    "two parents": "No vertex has more than two parents.",
    "canonical paths": "Some shortest path always goes in, along one ring, and out.",
    "regular generation": "Every vertex has children, and its type says how many.",
    "tree-likeness": "A shortest path never has to turn in a ring beyond the nearer end’s.",
}

_BALL = 150  # vertices round the root that are tried
_EXAMPLES = 100
_VISITS = 25_000  # of all breadth-first searches together
_STEPS = 10_000  # over the square of the degree: how many of those searches there are

Neighbors = Callable[[Vertex], list[Vertex]]


class Counterexample(NamedTuple):
    words: str
    vertices: list[Vertex]
    """The one or two that it is about."""
    walks: list[list[Vertex]]


class Properties(NamedTuple):
    failures: dict[str, Counterexample]
    """By the keys of `PROPERTIES`."""
    tried: int


_found: WeakKeyDictionary[Grid, Properties] = WeakKeyDictionary()  # so that a user's graph can be freed


def properties(grid: Grid) -> Properties:
    if grid not in _found:
        _found[grid] = _tried(grid)
    return _found[grid]


def _tried(grid: Grid) -> Properties:
    vertices, failures = _example_vertices(grid), dict[str, Counterexample]()
    neighbors = cache(lambda v: [w for w in grid.neighbors(v) if w.ring <= grid.last_ring])
    sources = vertices[: max(_STEPS // len(neighbors(grid.root)) ** 2, 8)]
    pairs = (found for v in sorted(sources) for found in _pair_faults(neighbors, v, _VISITS // len(sources)))
    for name, example in itertools.chain(_vertex_faults(grid, sorted(vertices)), pairs):
        failures.setdefault(name, example)
        if {"canonical paths", "tree-likeness"} <= failures.keys():
            break
    return Properties(failures, len(sources))


def _example_vertices(grid: Grid) -> list[Vertex]:
    """In the plane, a vertex of each state with its parent, those that close a face first; then a ball."""
    radius = 1
    while radius < grid.last_ring and sum(map(grid.ring_size, range(radius + 2))) <= _BALL:
        radius += 1
    found = vertices_of(grid.ball(radius))[: 2 * _BALL]
    if (beyond := radius + 1) <= grid.last_ring:
        found += [Vertex(beyond, index) for index in range(min(grid.ring_size(beyond), 20))]
    if grid.is_finite:  # it has to end somewhere
        found.append(Vertex(grid.last_ring, 0))
    if isinstance(grid, PlanarGrid):
        places, visited = [grid.rings.root], {0}
        for place in places:  # grows until it is closed
            for digit, state in enumerate(grid.rings.states[place.state].own):
                if state not in visited:
                    visited.add(state)
                    places.append(grid.rings.child(place, digit))
        states = grid.rings.states
        places.sort(key=lambda place: (-states[place.state].parents, -len(states[place.state].left)))
        found = [each.vertex for place in places[:_EXAMPLES] for each in (place.parent, place)] + found
    return list(dict.fromkeys(found))


def _vertex_faults(grid: Grid, vertices: list[Vertex]) -> Iterator[tuple[str, Counterexample]]:
    child_counts: dict[int, int] = {}
    for v in vertices:
        report()
        name, parents, siblings, child_count = (
            short_address(v),
            grid.parents(v),
            grid.siblings(v),
            len(grid.children(v)),
        )
        if v.ring and len(siblings) != 2:
            words = f"In a cycle, {name} would have 2 neighbours in its ring. It has {len(siblings)}."
            yield "rings", Counterexample(words, [v], [[v, other] for other in siblings])
        if len(parents) > 2:
            words = f"{name} has {len(parents)} parents."
            yield "two parents", Counterexample(words, [v], [[v, other] for other in parents])
        if not child_count or child_counts.setdefault(grid.type(v), child_count) != child_count:
            words = (
                f"{name} has no children."
                if not child_count
                else f"{name} has {child_count} children, unlike others of its type."
            )
            yield (
                "regular generation",
                Counterexample(words, [v], [[v, other] for other in grid.neighbors(v)]),
            )
        if v.ring and not v.index and grid.ring_size(v.ring) <= _BALL:
            joined = [v]
            for each in joined:  # grows until it is closed
                joined += [other for other in grid.siblings(each) if other not in joined]
            if len(joined) < grid.ring_size(v.ring):
                yield (
                    "rings",
                    Counterexample(f"Ring {v.ring} falls into pieces, such as that of {name}.", [v], []),
                )


def _pair_faults(neighbors: Neighbors, v: Vertex, budget: int) -> Iterator[tuple[str, Counterexample]]:
    """Search all shortest paths from `v`, and mark the ends of those that are canonical or turn low."""
    level, before = [v], {v: v}
    phases, low = {v: -1}, {v}
    for depth in itertools.count():
        if not level or (depth > 1 and len(level) * len(neighbors(v)) > max(2 * budget, 100)):
            return
        reached: dict[Vertex, None] = {}
        for x in level:
            report()
            for y in neighbors(x):
                if y not in before or y in reached:
                    reached[y] = None
                    before.setdefault(y, x)
                    # The steps of a canonical path change the ring by -1, then by 0, then by 1.
                    if phases.get(x, 2) <= y.ring - x.ring:
                        phases[y] = min(phases.get(y, 1), y.ring - x.ring)
                    if x in low and (max(x.ring, y.ring) <= v.ring or y.ring > x.ring):
                        low.add(y)
        for w in (level := list(reached)):
            if w not in phases:
                words = "No shortest path from A to B goes just in, along one ring, and out."
                yield "canonical paths", Counterexample(words, [v, w], [])
            if w.ring >= v.ring and w not in low:
                words = f"A is in ring {v.ring}, and every shortest path to B turns in a ring further out."
                yield "tree-likeness", Counterexample(words, [v, w], [])
