"""A small picture of a grid, as the data of an SVG path in a square from -100 to 100."""

import cmath

import numpy as np

from hyperscope.core.geometry.isometry import along_geodesic, apply_isometry
from hyperscope.core.geometry.plane_models import PLANE_MODELS
from hyperscope.core.grids.base import Grid

_VERTICES = 700


def thumbnail(grid: Grid) -> str:
    """Return the path of the edges round the root, in the model of the plane that shows the grid best."""
    layout = grid.layout
    radius = min(layout.radius_holding(_VERTICES), 5) if grid.is_planar else 4.6
    patch = layout.patch(grid.root, radius)
    prototiles = patch.prototiles()
    ends = [np.array(prototiles[state]["neighbors"], float).view(complex) for state in patch.states]
    a, b = patch.frames.repeat(list(map(len, ends)), axis=1)
    edges = apply_isometry(a, b, np.concatenate(ends) * [[0], [1]])
    starts, stops = apply_isometry(
        1, 1j * layout.root_height, cmath.exp(1j * layout.upright(grid.root)) * edges
    )
    points = np.array([starts, along_geodesic(starts, stops, 0.5), stops])
    shown = 98 * PLANE_MODELS[layout.plane_model].project(points).conjugate()
    return "".join(_arc(p, middle, q) for p, middle, q in shown.T.tolist() if abs(p - q) > 1)


def _arc(p: complex, middle: complex, q: complex) -> str:
    """Return the SVG path of the arc through three points."""
    sine = ((q - middle) / (middle - p)).imag / abs((q - middle) / (middle - p))
    start, end = (f"{z.real:.1f} {z.imag:.1f}" for z in (p, q))
    if abs(sine * (q - p)) < 0.5:
        return f"M{start}L{end}"
    radius = abs((q - p) / (2 * sine))
    return f"M{start}A{radius:.1f} {radius:.1f} 0 0 {int(sine > 0)} {end}"
