"""The Fréchet mean of some points: the place whose squared distances to them have the least sum."""

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.geometry.coordinates import Coordinates
from hyperscope.core.progress import report

_MAX_STEPS = 60
_TOLERANCE = 1e-7  # a step shorter than this is not taken


def seen_from_mean(coordinates: Coordinates) -> Coordinates:
    """Return the points after an isometry that takes their Fréchet mean to the origin."""
    step = _newton_step(coordinates)
    for _ in range(_MAX_STEPS):
        report()
        length = float(np.linalg.norm(step))
        if length < _TOLERANCE:
            break
        moved = coordinates.seen_from(length, step / length)
        if moved.r @ moved.r < coordinates.r @ coordinates.r:
            coordinates, step = moved, _newton_step(moved)
        else:
            step = step / 2
    return coordinates


def _newton_step(coordinates: Coordinates) -> Floats:
    """Return the tangent vector at the origin by which Newton's method moves towards the mean.

    Half the squared distance to a point at r curves by 1 along the way to it, and by r coth r across.
    """
    r, directions = coordinates.r, coordinates.directions
    across = np.divide(r, np.tanh(r), out=np.ones(len(r)), where=r > 0)
    scaled = directions * np.sqrt(np.maximum(across - 1, 0))[:, None]
    hessian = across.sum() * np.eye(coordinates.dimension) - scaled.T @ scaled
    return np.asarray(np.linalg.solve(hessian, r @ directions), np.float64)
