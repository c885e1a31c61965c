"""Canonical paths on any grid: in towards the root, along one ring, and out.

Property 3 of the paper says that a triangulation has one between any two vertices. Other grids may not.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from hyperscope.core.vertex import Vertex

CameFrom = dict[Vertex, Vertex]
"""Vertices, each with the one from which it was reached."""


class RootedGraph(Protocol):
    """What canonical paths need of a grid."""

    def parents(self, v: Vertex) -> list[Vertex]: ...

    def siblings(self, v: Vertex) -> list[Vertex]: ...


def ancestry(grid: RootedGraph, vertex: Vertex) -> Iterator[CameFrom]:
    """Yield the ancestors of a vertex in each ring from its own inwards, ordered as parents are."""
    trail = {vertex: vertex}
    while trail:
        yield trail
        trail = {parent: child for child in trail for parent in grid.parents(child)}


def canonical_path(grid: RootedGraph, v: Vertex, w: Vertex, length: int, widest: int) -> list[Vertex] | None:
    """Return a canonical path of this length with at most `widest` steps along its ring, or `None`."""
    lowest = max((v.ring + w.ring - length + 1) // 2, 0)
    first, second = (
        dict(zip(range(end.ring, lowest - 1, -1), ancestry(grid, end), strict=False)) for end in (v, w)
    )
    for ring in range(lowest, min(v.ring, w.ring) + 1):
        if (gap := length - (v.ring + w.ring - 2 * ring)) > widest:
            break
        if along := _along(grid, first[ring], second[ring], gap):
            return _out(first, along[0])[:0:-1] + along + _out(second, along[-1])[1:]
    return None


def _along(grid: RootedGraph, starts: CameFrom, ends: CameFrom, gap: int) -> list[Vertex] | None:
    """Return a shortest walk within a ring from `starts` to `ends`, if one has at most `gap` steps."""
    paths = deque([start] for start in starts)
    visited = set(starts)
    while paths:
        path = paths.popleft()
        if path[-1] in ends:
            return path
        if len(path) > gap:
            continue
        for other in grid.siblings(path[-1]):
            if other not in visited:
                visited.add(other)
                paths.append([*path, other])
    return None


def _out(trails: dict[int, CameFrom], vertex: Vertex) -> list[Vertex]:
    """Return the way from an ancestor out to the vertex whose ancestry `trails` holds by ring."""
    path = [vertex]
    for ring in range(vertex.ring, max(trails)):
        path.append(trails[ring][path[-1]])
    return path


class Legs(NamedTuple):
    """The steps of a path towards the root at its start, away from it at its end, and between the two."""

    inward: int
    along: int
    outward: int
    canonical: bool
    """Whether those between keep to one ring."""


def legs_of(path: list[Vertex]) -> Legs:
    """Return how a path divides into steps inwards, steps between, and steps outwards."""
    first, last = 0, len(path) - 1
    while first < last and path[first + 1].ring < path[first].ring:
        first += 1
    while first < last and path[last - 1].ring < path[last].ring:
        last -= 1
    return Legs(first, last - first, len(path) - 1 - last, len({v.ring for v in path[first : last + 1]}) == 1)
