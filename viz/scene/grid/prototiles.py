"""What to draw round a vertex of each state, in that vertex's own frame.

The browser carries these stamps to each vertex's place by one isometry. So it needs no list of edges or
faces, and the tiling has no ragged border: a vertex draws the edges to its parents and left siblings, which
no other vertex draws. Points are flat lists of x and y.
"""

import cmath
import math
from collections.abc import Iterable
from typing import Any

from hyperscope.core.geometry.layout import Patch
from hyperscope.core.geometry.radial import RadialPatch
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.graph import GraphGrid
from hyperscope.core.grids.subdivided import Triangulation
from hyperscope.core.placement.frames import PlanarLayout
from hyperscope.core.placement.packing import CellShape

Prototile = dict[str, Any]

_GROUT = 0.035  # half the gap between two cells, as a share of the smallest cell's inner radius
_REACH = 2.0  # from a vertex of a radial layout to the furthest point that counts as its
_EDGES = 3_000  # besides those of the tree, that are drawn of a user's graph


def prototiles(grid: Grid, patch: Patch) -> dict[str, Any]:
    states = _radial(grid, patch) if isinstance(patch, RadialPatch) else _planar(grid)
    return {"grid": grid.name, "states": states, "edge": grid.layout.edge}


def _planar(grid: Grid) -> list[Prototile]:
    plane = grid.layout
    assert isinstance(plane, PlanarLayout)
    gap = _GROUT * min(0.5, *(distance for shape in plane.shapes.states for distance, _ in shape.walls))
    result = []
    for state, shape in zip(plane.rings.states, plane.shapes.states, strict=True):
        corners, slots = _corners(shape, gap), range(state.first_child_slot)
        result.append(
            {
                "parents": state.parents,
                "radius": min(shape.walls)[0],
                "reach": max(*shape.lengths, 2 * math.atanh(max(map(abs, corners)))),
                "neighbors": _flat(
                    cmath.rect(math.tanh(shape.lengths[at] / 2), shape.directions[at]) for at in slots
                ),
                "corners": _flat(corners),
                "face": isinstance(grid, Triangulation) and state.parents == 2,
            }
        )
    return result


def _corners(shape: CellShape, gap: float) -> list[complex]:
    """In Klein's model each wall is a straight line, so the corners are found there."""
    lines = [(math.tanh(distance - gap), direction) for distance, direction in shape.walls]
    corners = []
    for (first, start), (second, stop) in zip(lines, lines[1:] + lines[:1], strict=True):
        point = complex(first, (second - first * math.cos(stop - start)) / math.sin(stop - start))
        corners.append(point * cmath.exp(1j * start) / (1 + math.sqrt(1 - abs(point) ** 2)))
    return corners


def _radial(grid: Grid, patch: RadialPatch) -> list[Prototile]:
    """A round cell, and the edge to the parent in the tree. A user's graph shows its other edges too."""
    layout, result, room = patch.layout, [], _EDGES * isinstance(grid, GraphGrid)
    for wedge in patch.wedges:
        vertex = wedge.vertex
        parents, siblings = [layout.parent(vertex)] if vertex.ring else [], []
        if room > 0:
            parents += [other for other in grid.parents(vertex) if other != parents[0]]
            siblings = [other for other in grid.siblings(vertex) if other < vertex]
            room -= len(parents + siblings) - 1
        points = (layout.seen(wedge, layout.wedge(other)).point for other in parents + siblings)
        prototile = {"parents": len(parents), "radius": layout.dot(wedge), "reach": _REACH, "corners": []}
        result.append(prototile | {"neighbors": _flat(points)})
        if isinstance(grid, GraphGrid):
            result[-1]["name"] = str(grid.node(vertex))[:60]
    return result


def _flat(points: Iterable[complex]) -> list[float]:
    return [part for point in points for part in (point.real, point.imag)]
