"""Edge lengths, angles and cells of a tiling, from its circle packing.

Give every vertex a circle, so that the circles of neighbours touch, and every face one that cuts those of its
corners at right angles. There is one solution, it keeps every symmetry, and no face can fold over.
On {p,q} it is the regular tiling, and on GC(1,1){3,q} the dual is the uniform tiling by hexagons and q-gons.

`pack` solves for the circles. `packed_shapes` turns them into a `CellShape` for each state, which is all that
the rest of `placement` reads.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.darts import Darts
from hyperscope.core.generation.states import State


class Packing(NamedTuple):
    """A circle packing, by dart: the radius at its start, its length, and the angle to the next dart."""

    radius: Floats
    length: Floats
    angle: Floats
    corner: Floats
    """The distance to the middle of the face on its right."""


class CellShape(NamedTuple):
    """The edges and the cell of one state, in its own frame: slot 0 points along the positive real axis."""

    lengths: list[float]
    directions: list[float]
    """By slot."""
    walls: list[tuple[float, float]]
    """The distance and direction of each side of its cell, clockwise."""
    upright: float
    """The direction of slot 0 on a screen that is centred on the vertex."""


class CellShapes(NamedTuple):
    """The shapes of all states of a planar grid, and their typical sizes."""

    states: list[CellShape]
    edge: float
    """The mean length of an edge."""
    vertex_area: float
    """The mean area per vertex."""
    face: float
    """How much further than an edge it can be across a face."""


def pack(darts: Darts) -> Packing:
    """Return the circle packing of a tiling.

    The radii are found by Newton's method on their logarithms, so that the angles close at each centre.
    """
    vertex, fans = _classes(darts, darts.around)
    face, rims = _classes(darts, darts.face)
    face = face + len(fans)  # the unknowns are the radii of the vertices, and then those of the faces
    rows = np.arange(len(vertex))
    logs = np.full(len(fans) + len(rims), -math.log(len(vertex)) / 2 - 1)
    for _ in range(200):
        r, rho = np.exp(logs)[[vertex, face]]
        excess, slopes = [], []
        for sums, own, other, mine, theirs in ((fans, r, rho, vertex, face), (rims, rho, r, face, vertex)):
            ratio = np.tanh(other) / np.sinh(own)
            slope = np.zeros((len(rows), len(logs)))
            slope[rows, mine], slope[rows, theirs] = -own / np.tanh(own), 2 * other / np.sinh(2 * other)
            excess.append(sums @ np.arctan(ratio) - math.pi)
            slopes.append(sums @ (slope * (ratio / (1 + ratio**2))[:, None]))
        step = np.linalg.solve(np.vstack(slopes), -np.hstack(excess))
        logs += step / max(1, 2 * np.abs(step).max())
        if np.abs(step).max() < 1e-10:
            r, rho = np.exp(logs)[[vertex, face]]
            angle = 2 * np.arctan(np.tanh(rho) / np.sinh(r))
            corner = np.arccosh(np.cosh(r) * np.cosh(rho))
            return Packing(r, r + r[list(darts.flip)], angle, corner)
    raise ArithmeticError("The circle packing did not converge.")


def _classes(darts: Darts, cycle: Callable[[int], list[int]]) -> tuple[Ints, Floats]:
    """Return the class of each dart's cycle, and how often each class has each dart."""
    count = len(darts.turn)
    leaders, classes = np.unique([min(cycle(dart)) for dart in range(count)], return_inverse=True)
    return classes, np.array([np.bincount(cycle(leader), minlength=count) for leader in leaders], np.float64)


def packed_shapes(darts: Darts, states: Sequence[State]) -> CellShapes:
    """Return the shape of each state of a tiling, from its circle packing."""
    packing = pack(darts)
    radii, lengths, angles = (part.tolist() for part in packing[:3])
    shapes = []
    for state in states:
        turns = list(
            itertools.accumulate((-angles[state.darts[slot]] for slot in state.clockwise[:-1]), initial=0.0)
        )
        directions = [turns[rank] for rank in np.argsort(state.clockwise)]
        walls = [(radii[state.darts[0]], direction) for direction in turns]
        upright = -math.pi / 2 if state.parents else math.pi / 2
        shapes.append(CellShape([lengths[dart] for dart in state.darts], directions, walls, upright))
    vertices, faces = (float(np.mean(1 / np.array(each))) for each in (darts.degree, darts.sides))
    area = 2 * math.pi * (0.5 - vertices - faces) / vertices  # by Gauss-Bonnet
    across_face = 2 * float(packing.corner.max()) if max(darts.sides) > 3 else 0.0
    return CellShapes(shapes, float(packing.length.mean()), area, across_face)
