"""Edge lengths and angles of a triangulation, from its circle packing.

Give every vertex a circle, so that the circles of neighbours touch and the triangles round each vertex
close up. There is one solution, it has every symmetry of the grid, and no triangle can fold over. On {3,q}
it is the regular tiling, and on GC(1,1) the dual is the uniform tiling by hexagons and q-gons.
"""

import math
from typing import NamedTuple

import numpy as np

from hyperscope.core.grids.darts import Darts
from hyperscope.core.vertex import Floats


class Packing(NamedTuple):
    """For each dart: the radius of the circle it leaves, its length, and the angle to the next dart."""

    radius: Floats
    length: Floats
    angle: Floats


def pack(darts: Darts) -> Packing:
    """Solve for the radii by Newton's method on their logarithms."""
    turn, flip = np.array(darts.turn), np.array(darts.flip)
    leaders, vertex = np.unique([min(darts.around(dart)) for dart in range(len(turn))], return_inverse=True)
    fans = np.array([np.bincount(darts.around(leader), minlength=len(turn)) for leader in leaders])

    def angles(logs: Floats) -> Floats:
        own = np.exp(logs)[..., vertex]
        near, far = own[..., flip], own[..., flip[turn]]
        share = np.sinh(near) * np.sinh(far) / (np.sinh(own + near) * np.sinh(own + far))
        result: Floats = 2 * np.arcsin(np.sqrt(share))
        return result

    regular = math.acosh(0.5 / math.sin(math.pi / darts.q))
    logs = np.full(len(leaders), math.log(regular / math.sqrt(len(turn))))
    nudges = 1e-6 * np.eye(len(leaders))
    for _ in range(100):
        slopes = fans @ (angles(logs + nudges) - angles(logs - nudges)).T / 2e-6
        step = np.linalg.solve(slopes, 2 * math.pi - fans @ angles(logs))
        logs += step / max(1, 2 * np.abs(step).max())
        if np.abs(step).max() < 1e-10:
            radius = np.exp(logs)[vertex]
            return Packing(radius, radius + radius[flip], angles(logs))
    raise ArithmeticError("The circle packing did not converge.")
