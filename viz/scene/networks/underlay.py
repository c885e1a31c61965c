"""The grid under a network."""

import cmath
import math

import numpy as np

from hyperscope.core.grids.subdivided import Triangulation
from hyperscope.core.vertex import vertices_of
from hyperscope.viz.scene.layers import UnderlayLayer

_VERTICES = 1_500


def underlay(grid: Triangulation, r: float, theta: float) -> UnderlayLayer:
    """Return the layer of a grid's edges round a point.

    Angles are offsets from `theta`, as far out they differ in no digit of it.
    """
    (anchor,) = vertices_of(grid.locate(r, theta))
    patch = grid.layout.patch(anchor, grid.layout.radius_holding(_VERTICES))
    frame = grid.layout.from_root(grid.rings.at(*anchor))
    direction = cmath.phase(frame.point)
    # On the hyperboloid: turn the anchor's frame to face outwards, then shift it out to its place.
    a, b = patch.frames
    flat = 2 * a * b * frame.a**2 * cmath.exp(-1j * direction)
    x = flat.real * math.cosh(frame.distance) + np.hypot(1, np.abs(flat)) * math.sinh(frame.distance)
    return {
        "r": np.arcsinh(np.hypot(x, flat.imag)).astype("<f8").tobytes(),
        "offsets": np.arctan2(flat.imag, x).astype("<f8").tobytes(),
        # Beyond the digits of an angle, the anchor cannot be told from the point.
        "theta": theta if abs(math.remainder(direction - theta, math.tau)) < 1e-13 else direction,
        "edges": patch.edges().astype("<u4").tobytes(),
    }
