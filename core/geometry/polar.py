"""Points of the plane as (r, theta) at curvature -1, which stay precise where disk coordinates do not."""

import numpy as np

from hyperscope.core.vertex import Floats

MAX_R = 300.0
"""Beyond this, a product of two hyperbolic sines would soon overflow."""


def distance(r1: Floats, theta1: Floats, r2: Floats, theta2: Floats) -> Floats:
    """By a form of the cosine law that only adds, and so loses no digits between close points."""
    square = np.sinh((r1 - r2) / 2) ** 2 + np.sinh(r1) * np.sinh(r2) * np.sin((theta1 - theta2) / 2) ** 2
    result: Floats = 2 * np.arcsinh(np.sqrt(square))
    return result
