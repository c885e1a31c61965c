"""What the plane looks like round a vertex of each state."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hyperscope.core.geometry.packing import pack
from hyperscope.core.grids.darts import Darts
from hyperscope.core.grids.states import State


class Shape(NamedTuple):
    """In the vertex's own frame, where slot 0 points along the positive real axis."""

    lengths: list[float]
    directions: list[float]
    """By slot."""
    walls: list[tuple[float, float]]
    """The distance and direction of each side of its cell, clockwise."""
    upright: float
    """The direction of slot 0 on a screen that is centred on the vertex."""


class Shapes(NamedTuple):
    states: list[Shape]
    edge: float
    """The mean length of an edge."""
    vertex_area: float
    """The mean area per vertex."""
    face: float
    """How much further than an edge it can be across a face."""


def packed_shapes(darts: Darts, states: Sequence[State]) -> Shapes:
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
        shapes.append(Shape([lengths[dart] for dart in state.darts], directions, walls, upright))
    vertices, faces = (float(np.mean(1 / np.array(each))) for each in (darts.degree, darts.sides))
    area = 2 * math.pi * (0.5 - vertices - faces) / vertices  # by Gauss-Bonnet
    return Shapes(
        shapes, float(packing.length.mean()), area, 2 * float(packing.corner.max()) * (max(darts.sides) > 3)
    )
