"""What to draw round a vertex of each state, in that vertex's own frame.

The browser carries these stamps to each vertex's place by one isometry. So it needs no list of edges or
faces, and the tiling has no ragged border: a vertex draws the edges and faces between its first slots,
which no other vertex draws.
"""

import cmath
import math
from typing import Any

from hyperscope.core.grids.triangulation import Triangulation

_GROUT = 0.035  # half the gap between two cells, as a share of the smallest cell's inner radius


def stamps(grid: Triangulation) -> dict[str, Any]:
    """For each state: its neighbours and the corners of its cell, as flat lists of x and y."""
    plane = grid.plane
    radii, angles = plane.packing.radius.tolist(), plane.packing.angle.tolist()
    gap = _GROUT * min(*radii, 0.5)
    states = []
    for state, lengths, directions in zip(grid.rings.states, plane.lengths, plane.directions, strict=True):
        radius = radii[state.darts[0]]
        # A corner is the incentre of a triangle: on its bisector, square to the edge where circles touch.
        halves = [angles[dart] / 2 for dart in state.darts]
        corners = [math.atanh(math.tanh(radius - gap) / math.cos(half)) for half in halves]
        states.append(
            {
                "parents": state.parents,
                "radius": radius,
                "reach": max(lengths),
                "neighbors": _points(lengths, directions),
                "corners": _points(corners, [d - half for d, half in zip(directions, halves, strict=True)]),
            }
        )
    return {
        "grid": grid.name,
        "states": states,
        "edge": float(plane.packing.length.mean()),
    }


def _points(distances: list[float], directions: list[float]) -> list[float]:
    points = (cmath.rect(math.tanh(d / 2), angle) for d, angle in zip(distances, directions, strict=True))
    return [part for point in points for part in (point.real, point.imag)]
