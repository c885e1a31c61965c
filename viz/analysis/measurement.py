"""What the engine says about the selected vertices."""

import itertools
from typing import NamedTuple

from hyperscope.core import Vertex
from hyperscope.core.grids.base import Grid
from hyperscope.core.segments.canonical import legs_of
from hyperscope.core.segments.crossings import Crossing

_ALONG = 400  # steps drawn from each end of a walk along a ring, which can be astronomically long


class Route(NamedTuple):
    """The three parts of a way from A to B. A long walk along the ring is given by its two ends."""

    inward: list[Vertex]
    along: list[list[Vertex]]
    outward: list[Vertex]
    steps: tuple[int, int, int]

    @property
    def canonical(self) -> bool:
        """Whether the middle part stays in one ring."""
        return len({vertex.ring for part in self.along for vertex in part}) == 1


class Measurement:
    """The ancestor segments of up to two vertices by ring, and for two, the way between them.

    On a triangulation, there is also the search that found it.
    """

    def __init__(self, grid: Grid, vertices: list[Vertex]) -> None:
        self.grid = grid
        self.vertices = vertices
        self.chains = [grid.ancestors(vertex)[::-1] for vertex in vertices]
        self.path = grid.path(*vertices) if len(vertices) == 2 else []
        self.search = grid.crossing_search(*vertices) if self.path else None
        self.continuous = grid.layout.straight_distance(self.path)

    def crossing(self, step: int | None) -> Crossing | None:
        """Return the crossing tried at a step of the replay, or else the best."""
        if self.search is None:
            return None
        crossings = self.search.crossings
        return self.search.best if step is None else crossings[min(step, len(crossings) - 1)]

    def route(self, step: int | None) -> Route:
        """Return the way tried at a step of the replay, or else the shortest."""
        if not (self.search and (crossing := self.crossing(step))):
            return _parts(self.path)
        inward, outward = self.search.legs(crossing)
        ring, start = inward[-1]
        size = self.grid.ring_size(ring)
        gap = crossing.gap
        spans = [range(gap + 1)] if gap <= 2 * _ALONG else [range(_ALONG), range(gap - _ALONG, gap + 1)]
        along = [[Vertex(ring, (start + crossing.side * at) % size) for at in span] for span in spans]
        return Route(inward, along, outward, (crossing.inward, gap, crossing.outward))


def _parts(path: list[Vertex]) -> Route:
    inward, along, outward, _ = legs_of(path)
    last = inward + along
    return Route(path[: inward + 1], [path[inward : last + 1]], path[last:], (inward, along, outward))


def example(grid: Grid) -> list[Vertex]:
    """Return two vertices near the root.

    On a triangulation, their path goes one step in, two along and two out.
    """
    if not grid.is_triangulation:
        rings = [ring for ring in range(1, min(grid.last_ring, 12) + 1) if grid.ring_size(ring) > 1]
        if not rings:
            return [grid.root, Vertex(min(grid.last_ring, 3), 0)]
        ring = max((ring for ring in rings if grid.ring_size(ring) <= 50), default=rings[0])
        return [Vertex(ring, 0), Vertex(ring, (grid.ring_size(ring) + 1) // 3)]
    for ring in itertools.count(2):
        size = grid.ring_size(ring)
        for index in range(min(size, 30)):
            v = grid.children((ring, index))[0]
            w = grid.children(grid.children((ring, (index + 2) % size))[-1])[-1]
            search = grid.crossing_search(v, w)
            if search and (search.best.inward, search.best.gap) == (1, 2):
                return [v, w]
    raise AssertionError("count() does not end")
