"""Points of the plane as (r, theta) at curvature -1, which stay precise where disk coordinates do not."""

import math

import numpy as np

from hyperscope.core.arrays import Floats

MAX_R = 300.0
"""Beyond this, a product of two hyperbolic sines would soon overflow."""


def distance(r1: Floats, theta1: Floats, r2: Floats, theta2: Floats) -> Floats:
    """By a form of the cosine law that only adds, and so loses no digits between close points."""
    square = np.sinh((r1 - r2) / 2) ** 2 + np.sinh(r1) * np.sinh(r2) * np.sin((theta1 - theta2) / 2) ** 2
    result: Floats = 2 * np.arcsinh(np.sqrt(square))
    return result


def wrapped(theta: Floats) -> Floats:
    """The same angles, in [0, 2π)."""
    result = theta % (2 * math.pi)
    return np.where(result < 2 * math.pi, result, 0)  # a tiny negative angle rounds up to 2π
