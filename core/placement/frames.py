"""A planar grid laid out in the hyperbolic plane.

Every vertex has a frame: itself at the centre of the disk, and its slot 0 along the positive real axis.
Positions are only ever computed from one frame to another along a shortest path, never held as absolute
coordinates, which run out of digits some thirty rings from the root.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.descents import Branches
from hyperscope.core.generation.multi_ring_steps import MultiRingSteps, multi_ring_steps
from hyperscope.core.generation.rings import Place, Rings
from hyperscope.core.geometry.isometry import Isometry, compose_arrays, rotation, translation
from hyperscope.core.parallel import in_blocks
from hyperscope.core.placement.packing import CellShapes
from hyperscope.core.progress import report
from hyperscope.core.vertex import Batch, Vertex, vertices_of

_CELLS = 1 << 20  # steps held at once by `polar`


class PlanarGraph(Protocol):
    """What placing its vertices needs of a planar grid. `PlanarGrid` explains the members."""

    rings: Rings
    branches: Branches
    closed: bool
    delaunay: bool
    is_triangulation: bool

    def shapes(self) -> CellShapes: ...

    def path(self, v: Vertex, w: Vertex) -> list[Vertex]: ...

    def ancestors(self, v: Vertex) -> list[list[Vertex]]: ...

    def distances_from(self, source: Vertex, targets: Iterable[Vertex]) -> list[int]: ...


class LocalFrames:
    """The lengths and directions of the edges of each state, and the frames that follow from them."""

    def __init__(self, grid: PlanarGraph) -> None:
        self.grid = grid
        self.branches = grid.branches
        self.shapes = grid.shapes()
        self.rings = rings = grid.rings
        self.edge, self.vertex_area = self.shapes.edge, self.shapes.vertex_area
        self.lengths = [shape.lengths for shape in self.shapes.states]
        self.directions = [shape.directions for shape in self.shapes.states]
        self.longest = max(map(max, self.lengths))
        self._departures = [
            [rotation(direction) @ translation(length) for direction, length in zip(*edges, strict=True)]
            for edges in zip(self.directions, self.lengths, strict=True)
        ]
        self._arrivals = [[rotation(math.pi - direction) for direction in row] for row in self.directions]
        to_children = [
            self._departures[number][state.first_child_slot + digit] @ rotation(math.pi)
            for number, state in enumerate(rings.states)
            for digit in range(len(state.own))
        ]
        self.branch_steps = np.array([step.entries() for step in to_children]).T.copy()
        """The entries a and b of the isometry from a vertex's frame to a child's, by branch."""

    def between(self, v: Vertex, w: Vertex) -> Isometry:
        """Return the frame of `w`, seen from that of `v`."""
        return self.along(self.grid.path(v, w))

    def upright(self, vertex: Vertex) -> float:
        """Return the direction of a vertex's slot 0 on a screen that is centred on it."""
        return self.shapes.states[self.rings.at(*vertex).state].upright

    def step(self, place: Place, neighbor: Place) -> Isometry:
        """Return the frame of a neighbour, seen from the frame of `place`."""
        there, back = self.rings.slot(place, neighbor), self.rings.slot(neighbor, place)
        return self._departures[place.state][there] @ self._arrivals[neighbor.state][back]

    def along(self, path: Sequence[Vertex]) -> Isometry:
        """Return the frame of the last vertex of a shortest path, seen from the frame of the first."""
        frame = Isometry()
        for place, neighbor in itertools.pairwise(self.rings.at(*vertex) for vertex in path):
            frame @= self.step(place, neighbor)
        return frame

    def branch_off(self, frames: Batch, branches: Ints) -> Batch:
        """Return the frames of own children, given their parents'. Frames are a (2, n) array of a and b."""
        return compose_arrays(frames, self.branch_steps[:, branches])

    @cached_property
    def sectors(self) -> Floats:
        """For each state, two angles in its own frame between which all its descendants lie.

        A sector must hold the sectors of the children, so it is widened until it does.
        """
        a, b = self.branch_steps
        table = self.branches
        direction = np.angle(a * b) % (2 * math.pi)
        sectors = np.full((2, len(table.first)), math.pi)
        while True:
            ends = np.exp(1j * sectors[:, table.child])
            turns = np.angle((a * ends + b) / (b.conj() * ends + a.conj()) / (a * b))
            wider = sectors.copy()
            np.minimum.at(wider[0], table.parent, direction + np.minimum(turns[0], 0))
            np.maximum.at(wider[1], table.parent, direction + np.maximum(turns[1], 0))
            if np.abs(wider - sectors).max() < 1e-6:
                return np.array([wider[0] - 1e-3, wider[1] + 1e-3])
            sectors = wider

    def polar(self, batch: Batch) -> tuple[Floats, Floats]:
        """Return r and theta of each vertex, in the frame of the root."""
        r, theta = np.empty(len(batch)), np.empty(len(batch))
        radius = int(batch[:, 0].max(initial=0))
        if self.branches.suits_kernels(len(batch), radius):
            from hyperscope.core.kernels.batches import polar

            rows = np.ascontiguousarray(batch, np.int64)
            table = self._multi_ring_steps
            sizes = self.branches.sizes(table.states, radius + 1, np.int64).T[:: table.length].copy()
            in_blocks(lambda part: polar(table, sizes, rows[part], r[part], theta[part]), len(rows), 1 << 16)
            return r, theta
        if (starts := self.branches.starts(radius)) is None:
            for row, vertex in enumerate(vertices_of(batch)):
                report()
                frame = self.from_root(self.rings.at(*vertex))
                r[row], theta[row] = frame.distance, np.angle(frame.point)
        else:
            step = _CELLS // (radius + 1)
            for start in range(0, len(batch), step):
                report()
                part = slice(start, start + step)
                a, b = self._frames(starts, *batch[part].astype(np.int64).T)
                r[part], theta[part] = 2 * np.arcsinh(np.abs(b)), np.angle(a * b)
        theta %= 2 * math.pi
        theta[theta == 2 * math.pi] = 0  # a tiny negative angle rounds up to this
        return r, theta

    def from_root(self, place: Place) -> Isometry:
        """Return the frame of a vertex, seen from that of the root."""
        frame = Isometry()
        while place.ring:
            frame = self.step(place.parent, place) @ frame
            place = place.parent
        return frame

    @cached_property
    def _multi_ring_steps(self) -> MultiRingSteps:
        return multi_ring_steps(self.branches, self.branch_steps)

    def _frames(self, starts: Ints, rings: Ints, indices: Ints) -> Batch:
        taken = self.branches.descend(starts, rings, indices)
        frames = np.zeros((2, len(rings)), dtype=complex)
        frames[0] = 1
        for ring in range(1, len(taken)):
            frames = np.where(rings >= ring, self.branch_off(frames, taken[ring]), frames)
        return frames
