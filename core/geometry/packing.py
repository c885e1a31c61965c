"""Edge lengths and angles of a tiling, from its circle packing.

Give every vertex a circle, so that the circles of neighbours touch, and every face one that cuts those of its
corners at right angles. There is one solution, it keeps every symmetry, and no face can fold over.
On {p,q} it is the regular tiling, and on GC(1,1){3,q} the dual is the uniform tiling by hexagons and q-gons.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hyperscope.core.grids.darts import Darts
from hyperscope.core.vertex import Floats, Ints


class Packing(NamedTuple):
    """For each dart: the radius of the circle it leaves, its length, and the angle to the next dart."""

    radius: Floats
    length: Floats
    angle: Floats
    corner: Floats
    """The distance to the middle of the face on its right."""


def pack(darts: Darts) -> Packing:
    """Solve for the radii by Newton's method on their logarithms, so that the angles close at each centre."""
    (vertex, fans), (face, rims) = _classes(darts, darts.around), _classes(darts, darts.face)
    face, rows = face + len(fans), np.arange(len(vertex))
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
            angle, corner = 2 * np.arctan(np.tanh(rho) / np.sinh(r)), np.arccosh(np.cosh(r) * np.cosh(rho))
            return Packing(r, r + r[list(darts.flip)], angle, corner)
    raise ArithmeticError("The circle packing did not converge.")


def _classes(darts: Darts, cycle: Callable[[int], list[int]]) -> tuple[Ints, Floats]:
    """The class of each dart's cycle, and how often each class has each dart."""
    count = len(darts.turn)
    leaders, classes = np.unique([min(cycle(dart)) for dart in range(count)], return_inverse=True)
    return classes, np.array([np.bincount(cycle(leader), minlength=count) for leader in leaders], np.float64)
