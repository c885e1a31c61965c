"""What a lesson can draw in place of the path between the selected vertices."""

import cmath
import itertools
import math

from hyperscope.core import Vertex
from hyperscope.core.geometry.layout import Patch
from hyperscope.core.grids.base import Grid, Subdivision
from hyperscope.viz.scene.grid.marks import lines, match_lines
from hyperscope.viz.scene.layers import Line
from hyperscope.viz.state.explorer import Match

_STRETCHES = 16  # of a straight line, so that it can grow thinner towards the rim


def trace_lines(kind: str, grid: Grid, selection: list[Vertex], patch: Patch) -> list[Line]:
    """Return the lines of one of the `TRACES`, or none if the grid or the selection does not allow it."""
    if kind == "line" and len(set(selection)) == 2:
        return _line(*(0.999999 * patch.point(vertex) for vertex in selection))
    if kind == "triangle" and len(selection) == 2:
        corners = dict(zip("ABC", [*selection, grid.root], strict=True))
        sides = {(a, b): grid.path(corners[a], corners[b]) for a, b in ("AC", "BC", "AB")}
        return match_lines(Match(corners, sides), patch)
    if kind == "face" and grid.is_triangulation and grid.subdivision:
        return _face(grid, grid.subdivision, patch)
    return []


def _line(p: complex, q: complex) -> list[Line]:
    """Return the whole straight line through two points, and over it the stretch between them."""
    seen = (q - p) / (1 - p.conjugate() * q)
    heading = cmath.exp(1j * cmath.phase(seen))
    half = math.atanh(min(abs(seen), 0.999999))

    def rows(halves: list[float]) -> list[int | list[float]]:
        points = ((z + p) / (1 + p.conjugate() * z) for z in (math.tanh(each) * heading for each in halves))
        return [[point.real, point.imag] for point in points]

    stretch = rows([half * step / _STRETCHES for step in range(_STRETCHES + 1)])
    return [
        {"rows": rows([-6, 0, half, half + 6]), "color": "ink", "width": 0.02, "alpha": 0.8},
        {"rows": stretch, "color": "card", "width": 0.11},
        {"rows": stretch, "color": "along", "width": 0.07},
    ]


def _face(grid: Grid, subdivision: Subdivision, patch: Patch) -> list[Line]:
    """Return one triangle of the tiling that was subdivided, with a corner at the root."""
    steps = subdivision.a + subdivision.b
    ring = (Vertex(steps, index) for index in range(grid.ring_size(steps)))
    corners = itertools.islice((vertex for vertex in ring if len(grid.neighbors(vertex)) == subdivision.q), 2)
    walk = [grid.root, *corners, grid.root]
    width = 0.035 * steps**0.5
    return lines(patch, walk, color="card", width=1.6 * width) + lines(
        patch, walk, color="a", width=width, dots=True
    )
