"""The forces of a neighbour embedding in the plane, for `networks/refinement.py`.

A force is a complex number in its point's own frame: the real part leads outwards, and the imaginary part
anticlockwise.
"""

import math

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.kernels import kernel, step

Forces = NDArray[np.complex128]

GROWN, SHRUNK, SINH, COSH, SIN, COS = range(6)
"""The columns of `points`: exp(r/2), its inverse, sinh r, cosh r, and the sine and cosine of theta/2."""


def points_of(r: Floats, theta: Floats) -> Floats:
    """Return the array of points that the kernels take, with the columns from `GROWN` to `COS`."""
    half = theta / 2
    return np.column_stack(
        [np.exp(r / 2), np.exp(-r / 2), np.sinh(r), np.cosh(r), np.sin(half), np.cos(half)]
    )


@step
def _pair(points: Floats, a: int, b: int) -> tuple[float, complex, complex]:
    """Return exp(-2d) for two points, and the unit vector at each that leads away from the other."""
    ratio, inverse = points[a, GROWN] * points[b, SHRUNK], points[a, SHRUNK] * points[b, GROWN]
    sin = points[a, SIN] * points[b, COS] - points[a, COS] * points[b, SIN]
    cos = points[a, COS] * points[b, COS] + points[a, SIN] * points[b, SIN]
    square = (ratio - inverse) ** 2 / 4 + points[a, SINH] * points[b, SINH] * sin * sin  # sinh²(d/2)
    sinh = 2 * math.sqrt(square * (1 + square))
    scale = 1 / (sinh + 1e-12)
    radial = (ratio * ratio - inverse * inverse) / 2 * scale
    at_a, at_b = 2 * points[b, SINH] * sin * scale, 2 * points[a, SINH] * sin * scale
    away_a = complex(at_a * points[a, COSH] * sin + radial, at_a * cos)
    away_b = complex(at_b * points[b, COSH] * sin - radial, -at_b * cos)
    return 1 / (1 + 2 * square + sinh) ** 2, away_a, away_b


@kernel
def attraction(points: Floats, neighbors: Ints, affinities: Floats) -> Forces:
    """Return the forces by which each point and its row of `neighbors` pull at each other."""
    forces = np.zeros(len(points), np.complex128)
    for a in range(len(points)):
        for place in range(neighbors.shape[1]):
            b = neighbors[a, place]
            _, away_a, away_b = _pair(points, a, b)
            forces[a] -= affinities[a, place] * away_a
            forces[b] -= affinities[a, place] * away_b
    return forces


@kernel
def repulsion(points: Floats, offsets: Ints, weights: Floats) -> Forces:
    """Return the forces by which points push each other away, in shares of exp(-2d) that sum to 1 for each.

    Each point meets those that come `offsets` places later in the cyclic order of `points`, and such a pair
    counts as `weights` pairs.
    """
    count = len(points)
    totals = np.zeros(count)
    for a in range(count):
        for place in range(len(offsets)):
            b = _later(a, offsets[place], count)
            closeness = weights[place] * _pair(points, a, b)[0]
            totals[a] += closeness
            totals[b] += closeness
    for a in range(count):
        totals[a] = 1 / totals[a]
    forces = np.zeros(count, np.complex128)
    for a in range(count):
        for place in range(len(offsets)):
            b = _later(a, offsets[place], count)
            closeness, away_a, away_b = _pair(points, a, b)
            push = weights[place] * closeness * (totals[a] + totals[b])
            forces[a] += push * away_a
            forces[b] += push * away_b
    return forces


@step
def _later(place: int, offset: int, count: int) -> int:
    """Return the place that comes `offset` later in a cycle of `count`, without a slow division."""
    return place + offset - count if place + offset >= count else place + offset
