"""A layout for grids that are not planar: rings as circles round the root, along a tree of parents.

Each vertex has a wedge, which its children in the tree share out by their weights. Angles are exact integers
over the total weight, so the layout is as precise far out as near the root.
"""

import itertools
import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from hyperscope.core.arrays import Ints, exact_array
from hyperscope.core.geometry.isometry import Isometry, rotation
from hyperscope.core.geometry.layout import Layout, Patch, Prototile, Strip, flat_points
from hyperscope.core.vertex import Vertex

_SPACING = 0.33  # between the vertices of a ring, on average
_STEPS = 0.9, 2.6  # the least and the most from one ring to the next
_CELL_RADII = 0.02, 0.22  # the least and the largest radius of a vertex's cell

_VISIBLE = 5.6  # the radius of a patch
_REACH = 2.0  # from a vertex to the furthest point that counts as its own
_OTHER_EDGES = 3_000  # besides those of the tree, that are drawn of a finite graph


class DrawnGraph(Protocol):
    """What a radial layout needs of a grid."""

    root: Vertex
    last_ring: int
    is_finite: bool

    def ring_size(self, k: int) -> int: ...

    def parents(self, v: Vertex) -> list[Vertex]: ...

    def siblings(self, v: Vertex) -> list[Vertex]: ...

    def type(self, v: Vertex) -> int: ...

    def node_name(self, v: Vertex) -> str | None: ...

    def distances_from(self, source: Vertex, targets: Iterable[Vertex]) -> list[int]: ...


class Wedge(NamedTuple):
    """The range of angles that belongs to a vertex and its descendants, in units of weight."""

    vertex: Vertex
    start: int
    width: int


class Radial(Layout):
    """The layout of a grid along a tree, with each ring on a circle round the root.

    Args:
        grid: The grid to lay out.
        parent: Gives a vertex's parent in the tree.
        branches: Gives a vertex's children in the tree, each with a whole weight. The weights of a vertex's
            children sum to its own.
    """

    edge = 0.6
    vertex_area = _SPACING * _STEPS[1]

    def __init__(
        self,
        grid: DrawnGraph,
        parent: Callable[[Vertex], Vertex],
        branches: Callable[[Vertex], list[tuple[Vertex, int]]],
    ) -> None:
        self.grid = grid
        self.parent = parent
        self._branches = branches
        self._whole = sum(weight for _, weight in branches(grid.root)) or 1
        self._children = lru_cache(20_000)(self._divide)
        self.wedge = lru_cache(5_000)(self._find)
        self._radii = [0.0]

    def visible_radius(self, finest: float, budget: float) -> float:
        return _VISIBLE

    def upright(self, vertex: Vertex) -> float:
        return -math.pi / 2 if vertex.ring else math.pi / 2

    def between(self, v: Vertex, w: Vertex) -> Isometry:
        return self.frame_between(self.wedge(v), self.wedge(w))

    def patch(self, anchor: Vertex, radius: float) -> "RadialPatch":
        return RadialPatch(self, anchor, radius, list(self._within(self.wedge(anchor), radius)))

    def cell_radius(self, wedge: Wedge) -> float:
        """Return the radius of a vertex's cell."""
        if not wedge.vertex.ring:
            return _CELL_RADII[1]
        r = self._radius(wedge.vertex.ring)
        room = math.log(wedge.width) - math.log(self._whole) + r + math.log1p(-math.exp(-2 * r))
        return max(min(0.45 * math.pi * math.exp(min(room, 0)), _CELL_RADII[1]), _CELL_RADII[0])

    def frame_between(self, origin: Wedge, other: Wedge) -> Isometry:
        """Return the frame of `other`, seen from that of `origin`.

        A vertex's frame has the root along its positive real axis.
        """
        near, far = self._radius(origin.vertex.ring), self._radius(other.vertex.ring)
        turn = self._turn(_middle(other) - _middle(origin))
        half = -math.pi * (turn / (2 * self._whole))
        along, across = (far - near) / 2, (far + near) / 2
        # In logarithms, as the sine may be as small as the hyperbolic functions are large.
        sine = self._log_sine(abs(turn)) + across
        scale = max(abs(along), sine)
        plus, minus = math.exp(along - scale) / 2, math.exp(-along - scale) / 2
        side = math.copysign(math.exp(sine - scale) / 2, half)
        inner = math.exp(-2 * across)
        a = complex((plus + minus) * math.cos(half), side * (1 + inner))
        b = complex((plus - minus) * math.cos(half), side * (1 - inner))
        frame = Isometry(a / abs(a), b / abs(a), scale + math.log(abs(a)))
        # Every vertex but the root is turned round to face the root.
        return rotation(math.pi if near else 0).inverse() @ frame @ rotation(math.pi if far else 0)

    def _within(self, origin: Wedge, radius: float) -> Iterator[tuple[Wedge, Isometry]]:
        """Yield the wedge and the frame of every vertex within `radius` of `origin`."""
        near = self._radius(origin.vertex.ring)
        pending = deque([self.wedge(self.grid.root)])
        while pending:
            wedge = pending.popleft()
            far = self._radius(wedge.vertex.ring)
            if far >= near - radius and (frame := self.frame_between(origin, wedge)).distance <= radius:
                yield wedge, frame
            if (
                wedge.vertex.ring == self.grid.last_ring
                or self._radius(wedge.vertex.ring + 1) > near + radius
            ):
                continue
            lowest = max(self._radius(wedge.vertex.ring + 1), near - radius)
            for child in self._children(wedge):
                aside = abs(self._turn(_middle(child) - _middle(origin))) - child.width
                if aside <= 0 or not near or lowest + near + 2 * self._log_sine(aside) < radius + 0.5:
                    pending.append(child)

    def _turn(self, halves: int) -> int:
        """Return an angle in halves of a weight, the shorter way round."""
        return (halves + self._whole) % (2 * self._whole) - self._whole

    def _log_sine(self, halves: int) -> float:
        """Return the logarithm of the sine of half an angle, which is given in halves of a weight."""
        if halves * 10**6 > self._whole:
            return math.log(math.sin(math.pi * (halves / (2 * self._whole))))
        return math.log(halves) - math.log(self._whole) + math.log(math.pi / 2) if halves else -math.inf

    def _radius(self, ring: int) -> float:
        """Return the radius of a ring's circle."""
        radii = self._radii
        if ring >= len(radii):
            radii = radii.copy()  # other threads may be reading it
            for further in range(len(radii), min(2 * ring, self.grid.last_ring) + 1):
                roomy = math.log(self.grid.ring_size(further)) + math.log(_SPACING / math.pi)
                radii.append(radii[-1] + min(max(roomy - radii[-1], _STEPS[0]), _STEPS[1]))
            self._radii = radii
        return radii[ring]

    def _divide(self, wedge: Wedge) -> list[Wedge]:
        branches = self._branches(wedge.vertex)
        starts = itertools.accumulate((weight for _, weight in branches), initial=wedge.start)
        return [Wedge(child, start, weight) for (child, weight), start in zip(branches, starts, strict=False)]

    def _find(self, vertex: Vertex) -> Wedge:
        trail = [vertex]
        wedge = Wedge(self.grid.root, 0, self._whole)
        while trail[-1].ring:
            trail.append(self.parent(trail[-1]))
        for step in trail[-2::-1]:
            wedge = next(child for child in self._children(wedge) if child.vertex == step)
        return wedge


class RadialPatch(Patch):
    """A patch of a radial layout.

    No two rows look alike, so each is a state of its own.
    """

    follows_edges = shares_prototiles = False

    def __init__(
        self, layout: Radial, anchor: Vertex, radius: float, found: list[tuple[Wedge, Isometry]]
    ) -> None:
        found.sort(key=lambda each: each[0].vertex)
        self.layout = layout
        self.wedges = [wedge for wedge, _ in found]
        self.vertices = [wedge.vertex for wedge in self.wedges]
        strips = []
        row = 0
        for ring, vertices in itertools.groupby(self.vertices, key=lambda vertex: vertex.ring):
            indices = [index for _, index in vertices]
            offsets = exact_array([index - indices[0] for index in indices])
            strips.append(Strip(ring, layout.grid.ring_size(ring), indices[0], offsets, row))
            row += len(indices)
        frames = np.array([frame.entries() for _, frame in found], complex).T
        super().__init__(anchor, radius, frames, np.arange(len(found)), strips)

    def distances_from(self, source: Vertex) -> Ints:
        return np.array(self.layout.grid.distances_from(source, self.vertices))

    def types(self) -> Ints:
        return np.array(list(map(self.layout.grid.type, self.vertices)))

    def prototiles(self) -> list[Prototile]:
        """Return a round cell and the edge to the tree's parent. A finite graph shows its other edges too."""
        layout, grid = self.layout, self.layout.grid
        room = _OTHER_EDGES if grid.is_finite else 0
        result = []
        for wedge in self.wedges:
            vertex = wedge.vertex
            parents = [layout.parent(vertex)] if vertex.ring else []
            siblings = []
            if room > 0:
                parents += [other for other in grid.parents(vertex) if other != parents[0]]
                siblings = [other for other in grid.siblings(vertex) if other < vertex]
                room -= len(parents + siblings) - 1
            ends = (layout.frame_between(wedge, layout.wedge(other)).point for other in parents + siblings)
            result.append(
                Prototile(
                    parents=len(parents),
                    neighbors=flat_points(ends),
                    corners=[],
                    radius=layout.cell_radius(wedge),
                    reach=_REACH,
                    face=False,
                    name=(grid.node_name(vertex) or "")[:60],
                )
            )
        return result

    def _frame_outside(self, vertex: Vertex) -> Isometry:
        return self.layout.between(self.anchor, vertex)


def _middle(wedge: Wedge) -> int:
    """Return the angle of a wedge's middle, in halves of a weight. The root faces the angle 0."""
    return 2 * wedge.start + wedge.width if wedge.vertex.ring else 0
