"""The faces of a tiling: their shapes, and where they lie in a patch."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.darts import Darts
from hyperscope.core.geometry.isometry import Isometries, Isometry, compose_arrays, rotation, translation
from hyperscope.core.placement.frames import LocalFrames
from hyperscope.core.placement.packing import Packing, pack
from hyperscope.core.placement.patch import PlanarPatch
from hyperscope.core.vertex import Vertex

_FURTHEST = 8.5  # from the anchor, beyond which no face can be made out at any zoom
_NEAR = 4.5  # a face this near is large on the screen, so its ring is found even if it leaves the patch
_CELL = 1e-3  # middles of faces that round to the same multiple of this are one


class Face(NamedTuple):
    """The face on the right of the edge that leaves a vertex through a slot."""

    vertex: Vertex
    slot: int


class FaceShape(NamedTuple):
    """A face in its own frame, which has the middle of its inscribed circle at the centre."""

    corners: list[complex]
    """Anticlockwise, from one on the positive real axis."""
    angles: list[float]
    lengths: list[float]
    inradius: float
    circumradius: float
    """The distance to its furthest corner."""

    @property
    def area(self) -> float:
        """Its area at curvature -1, which is what its angles fall short of a flat polygon's."""
        return (len(self.angles) - 2) * math.pi - sum(self.angles)


class PatchFaces(NamedTuple):
    """The faces that have a corner in a patch. Each is given by the innermost such corner."""

    frames: Isometries
    rows: Ints
    slots: Ints
    darts: Ints
    """The dart of that row and slot, which is also the face's place in `Faces.shapes`."""
    corner_rows: Ints
    corner_faces: Ints
    """With `corner_rows`, every pair of a row and a face that meet."""

    def least(self, values: Ints) -> Ints:
        """Return for each face the least of the values of its corners, which are given by row."""
        result = values[self.rows].astype(np.int64)
        np.minimum.at(result, self.corner_faces, values[self.corner_rows])
        return result


class Faces:
    """The faces of a planar grid that is given by its darts."""

    def __init__(self, darts: Darts, layout: LocalFrames) -> None:
        self._darts, self._layout = darts, layout
        self.packing = packing = pack(darts)
        self.shapes = [_shape(darts, packing, dart) for dart in range(len(darts.turn))]
        """By a dart that has the face on its right, and starts at its first corner."""
        self.sizes = sorted(set(darts.sides))
        """The numbers of sides that occur."""
        self.odd_degree = next((degree for degree in darts.degree if degree % 2), None)
        """The number of faces round a vertex that rules out a chequerboard, if there is one."""
        states = layout.rings.states
        self._degrees = np.array([state.degree for state in states])
        self._first = self._degrees.cumsum() - self._degrees
        self._slot_darts = np.array([dart for state in states for dart in state.darts])
        self._slot_frames = np.array(
            [
                self.frame(number, slot).entries()
                for number, state in enumerate(states)
                for slot in range(state.degree)
            ]
        ).T

    def frame(self, state: int, slot: int) -> Isometry:
        """Return the frame of the face on the right of a slot, seen from a vertex of that state."""
        dart = self._layout.rings.states[state].darts[slot]
        bisector = self._layout.directions[state][slot] - float(self.packing.angle[dart]) / 2
        return rotation(bisector) @ translation(float(self.packing.corner[dart])) @ rotation(math.pi)

    def frame_of(self, face: Face) -> Isometry:
        """Return the frame of a face, seen from the vertex that names it."""
        return self.frame(self._layout.rings.at(*face.vertex).state, face.slot)

    def shape_of(self, face: Face) -> FaceShape:
        """Return the shape of a face."""
        rings = self._layout.rings
        return self.shapes[rings.states[rings.at(*face.vertex).state].darts[face.slot]]

    def towards(self, vertex: Vertex, point: complex) -> Face:
        """Return the face at a vertex that lies in the direction of a point of the vertex's own disk."""
        directions = self._layout.directions[self._layout.rings.at(*vertex).state]
        turns = [(direction - cmath.phase(point)) % math.tau for direction in directions]
        return Face(vertex, turns.index(min(turns)))

    def corners(self, face: Face) -> Iterator[Vertex]:
        """Yield the corners of a face, clockwise."""
        rings = self._layout.rings
        place, slot = rings.at(*face.vertex), face.slot
        for _ in self.shape_of(face).corners:
            yield place.vertex
            place, before = rings.neighbor(place, slot), place
            order = rings.states[place.state].clockwise
            slot = order[order.index(rings.slot(place, before)) - 1]

    def in_patch(self, patch: PlanarPatch) -> PatchFaces:
        """Return the faces of a patch that can be made out, each once.

        Every corner proposes the faces round it, since a large face can have most of its corners outside.
        """
        degrees = self._degrees[patch.states]
        rows = np.repeat(np.arange(len(patch)), degrees)
        slots = np.arange(len(rows)) - (degrees.cumsum() - degrees)[rows]
        entries = self._first[patch.states[rows]] + slots
        frames = compose_arrays(patch.frames[:, rows], self._slot_frames[:, entries])
        darts = self._slot_darts[entries]
        near = np.flatnonzero(self._gaps(frames, darts) < min(patch.radius, _FURTHEST))
        # On the hyperboloid, seen from above, middles are at least as far apart as they are in the plane.
        middles = 2 * frames[0, near] * frames[1, near] / _CELL
        keys = (np.floor(middles.real + 0.37).astype(np.int64) << 32) + np.floor(middles.imag + 0.37).astype(
            np.int64
        )
        _, first, corner_faces = np.unique(keys, return_index=True, return_inverse=True)
        chosen = near[first]
        return PatchFaces(
            frames[:, chosen], rows[chosen], slots[chosen], darts[chosen], rows[near], corner_faces
        )

    def rings(self, patch: PlanarPatch, faces: PatchFaces) -> Ints:
        """Return the ring of each face's innermost corner."""
        rings = faces.least(patch.rings)
        cut = np.bincount(faces.corner_faces) < np.array(self._darts.sides)[faces.darts]
        for at in np.flatnonzero(cut & (self._gaps(faces.frames, faces.darts) < _NEAR)).tolist():
            rings[at] = min(self.corners(Face(patch.vertex(int(faces.rows[at])), int(faces.slots[at])))).ring
        return rings

    def chequerboard(self, patch: PlanarPatch, faces: PatchFaces) -> Ints:
        """Return 0 or 1 for each face, so that neighbours differ. There must be no `odd_degree`.

        Colours alternate round a vertex, and the face right of an edge is left of it from its other end.
        """
        states = self._layout.rings.states
        steps = [state.first_child_slot + digit + 1 for state in states for digit in range(len(state.own))]
        return (patch.summed_from_root(np.array(steps))[faces.rows] + faces.slots) % 2

    def _gaps(self, frames: Isometries, darts: Ints) -> Floats:
        """Return how far the inscribed circles of some faces are from the centre."""
        inradii = np.array([shape.inradius for shape in self.shapes])
        return np.asarray(2 * np.arcsinh(np.abs(frames[1])) - inradii[darts])


def _shape(darts: Darts, packing: Packing, first: int) -> FaceShape:
    """Return the shape of the face on the right of a dart. Its corners' circles touch along its sides."""
    rim = darts.face(first)
    reaches = packing.corner[rim]
    inradius = math.acosh(math.cosh(reaches[0]) / math.cosh(packing.radius[first]))
    halves = np.arctan(np.tanh(packing.radius[rim]) / math.sinh(inradius))  # of each corner, from the middle
    turns = 2 * halves.cumsum() - halves - halves[0]
    corners = np.tanh(reaches / 2) * np.exp(1j * turns)
    angles, lengths = packing.angle[rim].tolist(), packing.length[rim].tolist()
    return FaceShape(corners.tolist(), angles, lengths, inradius, float(reaches.max()))
