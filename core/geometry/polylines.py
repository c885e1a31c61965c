"""Curves that are drawn by hand, as rows of points of the Poincaré disk."""

import math

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.geometry.isometry import Points, apply_isometry

_CAP = np.exp(1j * np.pi * np.arange(1, 6) / 6)  # the points of a round end, between its two sides


def detail_sizes(points: Points) -> Floats:
    """Return for each point of a curve the size of the detail that is lost without it.

    The points whose size exceeds a tolerance stay within about that distance of the curve, as in the method
    of Douglas and Peucker. A long step counts as a detail too, since it is bent when seen from elsewhere.
    """
    local = 2 * apply_isometry(1, -points[len(points) // 2], points)  # lengths are about true here
    sizes = np.full(len(points), 1e3)
    waiting = [(0, len(points) - 1, 1e3)]
    while waiting:
        first, last, ceiling = waiting.pop()
        if last - first < 2:
            continue
        chord, inner = local[last] - local[first], local[first + 1 : last] - local[first]
        shares = np.clip((inner * chord.conjugate()).real / max(abs(chord) ** 2, 1e-18), 0, 1)
        errors = np.abs(inner - shares * chord) + shares * (1 - shares) * abs(chord) ** 2 / 2
        worst = first + 1 + int(errors.argmax())
        sizes[worst] = min(errors.max(), ceiling)
        waiting += [(first, worst, sizes[worst]), (worst, last, sizes[worst])]
    return sizes


def thickened(points: Points, half_width: float) -> tuple[Points, Floats]:
    """Return the outline of a line of even width with round ends, and the `detail_sizes` of that outline."""
    ahead, behind = np.append(points[1:], points[-1]), np.insert(points[:-1], 0, points[0])
    across = 1j * math.tanh(half_width / 2) * np.exp(1j * np.angle(ahead - behind))
    parts = [
        apply_isometry(1, points, -across),
        apply_isometry(1, points[-1], -across[-1] * _CAP),
        apply_isometry(1, points, across)[::-1],
        apply_isometry(1, points[0], across[0] * _CAP),
    ]
    sizes = detail_sizes(points)
    cap = half_width * np.array([0.2, 0.2, 1e3 if len(points) == 1 else 1, 0.2, 0.2])
    return np.hstack(parts), np.hstack([sizes, cap, sizes[::-1], cap])
