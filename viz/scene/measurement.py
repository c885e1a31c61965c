"""What the engine says about the selected vertices."""

import itertools
from typing import NamedTuple

from hyperscope.core import Vertex
from hyperscope.core.grids.triangulation import Triangulation
from hyperscope.core.segments.search import Crossing, Search

_ALONG = 400  # steps drawn from each end of a walk along a ring, which can be astronomically long


class Route(NamedTuple):
    """The three parts of a way from A to B. A long walk along the ring is given by its two ends."""

    inward: list[Vertex]
    along: list[list[Vertex]]
    outward: list[Vertex]


class Measurement:
    """The chains of ancestor segments of up to two vertices, and for two, the search between them."""

    def __init__(self, grid: Triangulation, vertices: list[Vertex]) -> None:
        self.grid = grid
        self.vertices = vertices
        self.chains = [grid.tree.chain(vertex) for vertex in vertices]
        self.search = Search(grid.tree, *vertices) if len(vertices) == 2 else None
        self.continuous = grid.plane.along(self.search.path()).distance if self.search else None

    def crossing(self, step: int | None) -> Crossing | None:
        """The crossing tried at a step of the replay, or else the best."""
        if self.search is None:
            return None
        return self.search.best if step is None else self.search.crossings[step]

    def route(self, crossing: Crossing) -> Route:
        assert self.search
        inward, outward = self.search.legs(crossing)
        ring, start = inward[-1]
        size, gap = self.grid.ring_size(ring), crossing.gap
        spans = [range(gap + 1)] if gap <= 2 * _ALONG else [range(_ALONG), range(gap - _ALONG, gap + 1)]
        along = [[Vertex(ring, (start + crossing.side * step) % size) for step in span] for span in spans]
        return Route(inward, along, outward)


def example(grid: Triangulation) -> list[Vertex]:
    """Two vertices near the root whose canonical path goes one step in, two along and two out."""
    for ring in itertools.count(2):
        size = grid.ring_size(ring)
        for index in range(min(size, 30)):
            v = grid.children((ring, index))[0]
            w = grid.children(grid.children((ring, (index + 2) % size))[-1])[-1]
            best = Search(grid.tree, v, w).best
            if (best.inward, best.gap) == (1, 2):
                return [v, w]
    raise AssertionError("count() does not end")
