"""Which of the paper's properties a grid has, found by trying them near a vertex of every kind.

They are Properties 1 to 4 and 6, worded so that they make sense for any graph.
"""

import itertools
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from hyperscope.core.generation.rings import Place
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.core.partition import Numbering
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
    """A case in which a property fails, with the `words` that explain it and the `walks` to draw."""

    words: str
    vertices: list[Vertex]
    """The one or two that it is about."""
    walks: list[list[Vertex]]


class Properties(NamedTuple):
    """The properties that failed on a grid, and from how many vertices paths were tried."""

    failures: dict[str, Counterexample]
    """By the keys of `PROPERTIES`."""
    tried: int


_found: WeakKeyDictionary[Grid, Properties] = WeakKeyDictionary()  # so that a user's graph can be freed


def properties(grid: Grid) -> Properties:
    """Return the properties that fail on a grid, each with a counterexample. The result is kept."""
    if grid not in _found:
        _found[grid] = _tried(grid)
    return _found[grid]


def _tried(grid: Grid) -> Properties:
    vertices = _example_vertices(grid)
    failures: dict[str, Counterexample] = {}
    neighbors = cache(lambda v: [w for w in grid.neighbors(v) if w.ring <= grid.last_ring])
    sources = vertices[: max(_STEPS // len(neighbors(grid.root)) ** 2, 8)]
    pairs = (found for v in sorted(sources) for found in _pair_faults(neighbors, v, _VISITS // len(sources)))
    for name, example in itertools.chain(_vertex_faults(grid, sorted(vertices)), pairs):
        failures.setdefault(name, example)
        if {"canonical paths", "tree-likeness"} <= failures.keys():
            break
    return Properties(failures, len(sources))


def _example_vertices(grid: Grid) -> list[Vertex]:
    """Return the vertices to try: in the plane one of each state with its parent, and then a ball."""
    radius = 1
    while radius < grid.last_ring and sum(map(grid.ring_size, range(radius + 2))) <= _BALL:
        radius += 1
    found = vertices_of(grid.ball(radius))[: 2 * _BALL]
    if (beyond := radius + 1) <= grid.last_ring:
        found += [Vertex(beyond, index) for index in range(min(grid.ring_size(beyond), 20))]
    if grid.is_finite:  # it has to end somewhere
        found.append(Vertex(grid.last_ring, 0))
    if isinstance(grid, PlanarGrid):
        states = grid.rings.states
        examples = Numbering[Place]()
        examples.number(grid.rings.root, key=0)
        for place in examples.until_closed():
            for digit, state in enumerate(states[place.state].own):
                examples.number(grid.rings.child(place, digit), key=state)
        places = examples.states
        # Those that close a face come first.
        places.sort(key=lambda place: (-states[place.state].parents, -len(states[place.state].left)))
        found = [each.vertex for place in places[:_EXAMPLES] for each in (place.parent, place)] + found
    return list(dict.fromkeys(found))


def _vertex_faults(grid: Grid, vertices: list[Vertex]) -> Iterator[tuple[str, Counterexample]]:
    """Yield the failures that show at a single vertex, each with the name of its property."""
    child_counts: dict[int, int] = {}
    for v in vertices:
        report()
        name = short_address(v)
        parents, siblings = grid.parents(v), grid.siblings(v)
        child_count = len(grid.children(v))
        if v.ring and len(siblings) != 2:
            words = f"In a cycle, {name} would have 2 neighbours in its ring. It has {len(siblings)}."
            yield "rings", Counterexample(words, [v], [[v, other] for other in siblings])
        if len(parents) > 2:
            words = f"{name} has {len(parents)} parents."
            yield "two parents", Counterexample(words, [v], [[v, other] for other in parents])
        if not child_count or child_counts.setdefault(grid.type(v), child_count) != child_count:
            if child_count:
                words = f"{name} has {child_count} children, unlike others of its type."
            else:
                words = f"{name} has no children."
            edges = [[v, other] for other in grid.neighbors(v)]
            yield "regular generation", Counterexample(words, [v], edges)
        if v.ring and not v.index and grid.ring_size(v.ring) <= _BALL:
            joined = Numbering[Vertex]()
            joined.number(v)
            for each in joined.until_closed():
                for other in grid.siblings(each):
                    joined.number(other)
            if len(joined.states) < grid.ring_size(v.ring):
                words = f"Ring {v.ring} falls into pieces, such as that of {name}."
                yield "rings", Counterexample(words, [v], [])


def _pair_faults(neighbors: Neighbors, v: Vertex, budget: int) -> Iterator[tuple[str, Counterexample]]:
    """Search all shortest paths from `v`, and mark the ends of those that are canonical or turn low."""
    level = [v]
    before = {v: v}
    phases = {v: -1}  # for the end of a canonical path, the least change of ring that its last step can have
    low = {v}  # the ends of shortest paths that only go outwards beyond the ring of v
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
        level = list(reached)
        for w in level:
            if w not in phases:
                words = "No shortest path from A to B goes just in, along one ring, and out."
                yield "canonical paths", Counterexample(words, [v, w], [])
            if w.ring >= v.ring and w not in low:
                words = f"A is in ring {v.ring}, and every shortest path to B turns in a ring further out."
                yield "tree-likeness", Counterexample(words, [v, w], [])
