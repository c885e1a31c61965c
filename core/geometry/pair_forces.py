"""The forces of a neighbour embedding in the plane, for `core/networks/refinement.py`.

Forces come as two rows, in each point's own frame: outwards, and anticlockwise. Where there is Numba,
`core/kernels/neighbor_forces.py` gives the same forces faster.
"""

from typing import Any

import numpy as np

from hyperscope.core.arrays import Floats, Ints


def points_of(r: Floats, theta: Floats) -> Floats:
    """Return for each point a column: exp(±r/2), sinh r, cosh r, and the sine and cosine of theta/2."""
    half = theta / 2
    return np.array([np.exp(r / 2), np.exp(-r / 2), np.sinh(r), np.cosh(r), np.sin(half), np.cos(half)])


def pair(a: Any, b: Any) -> tuple[Any, Any, Any, Any, Any]:
    """Return exp(-2d) for two points, and at each the two parts of the unit vector away from the other.

    `a` and `b` are columns of `points_of`, or stacks of them.
    """
    grown_a, shrunk_a, sinh_a, cosh_a, sin_a, cos_a = a
    grown_b, shrunk_b, sinh_b, cosh_b, sin_b, cos_b = b
    ratio, inverse = grown_a * shrunk_b, shrunk_a * grown_b
    sin, cos = sin_a * cos_b - cos_a * sin_b, cos_a * cos_b + sin_a * sin_b  # of half the angle between
    square = (ratio - inverse) * (ratio - inverse) / 4 + sinh_a * sinh_b * sin * sin  # sinh²(d/2)
    sinh = 2 * np.sqrt(square * (1 + square))
    exp = 1 + 2 * square + sinh
    scale = 1 / (sinh + 1e-12)
    radial = (ratio * ratio - inverse * inverse) / 2 * scale
    turn_a, turn_b = 2 * sinh_b * sin * scale, 2 * sinh_a * sin * scale
    out_a, out_b = turn_a * cosh_a * sin + radial, turn_b * cosh_b * sin - radial
    return 1 / (exp * exp), out_a, turn_a * cos, out_b, -turn_b * cos


def attraction(points: Floats, neighbors: Ints, affinities: Floats) -> Floats:
    """Return the forces by which each point and its row of `neighbors` pull at each other."""
    count = len(neighbors)
    forces = np.zeros((2, count))
    for others, pulls in zip(neighbors.T, affinities.T, strict=True):
        _, *parts = pair(points, points.take(others, axis=1))
        for force, own, theirs in zip(forces, parts[:2], parts[2:], strict=True):
            force -= pulls * own + np.bincount(others, pulls * theirs, count)
    return forces


def repulsion(points: Floats, offsets: Ints, weights: Floats) -> Floats:
    """Return the forces by which points push each other away, in shares of exp(-2d) that sum to 1 for each.

    Each point meets those that come `offsets` places later in the cyclic order of `points`, and such a pair
    counts as `weights` pairs. The cycle is laid out twice over, so that no index wraps round.
    """
    count = points.shape[1]
    twice, totals, meetings = np.tile(points, 2), np.zeros(2 * count), []
    for offset, weight in zip(offsets.tolist(), weights.tolist(), strict=True):
        later = slice(offset, offset + count)
        closeness, *parts = pair(points, twice[:, later])
        closeness *= weight
        totals[:count] += closeness
        totals[later] += closeness
        meetings.append((later, closeness, parts))
    inverses, forces = np.tile(1 / (totals[:count] + totals[count:]), 2), np.zeros((2, 2 * count))
    for later, closeness, parts in meetings:
        push = closeness * (inverses[:count] + inverses[later])
        for force, own, theirs in zip(forces, parts[:2], parts[2:], strict=True):
            force[:count] += push * own
            force[later] += push * theirs
    return forces[:, :count] + forces[:, count:]
