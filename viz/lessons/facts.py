"""What a lesson's text can speak of. Lessons outlive a release, so each name here is public."""

import cmath
import math
from functools import lru_cache, partial
from typing import Any, NamedTuple

from hyperscope.core import InputError, Template, TemplateCounter, Vertex
from hyperscope.core.grids.base import Grid
from hyperscope.core.segments.canonical import legs_of
from hyperscope.viz.analysis.figures import describe_figures
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.workspace import Workspace


class Node(NamedTuple):
    """What a lesson can say of a node: its radius and its degree."""

    r: float
    degree: int


def facts(workspace: Workspace) -> dict[str, Any]:
    """Return a snapshot of the names that a lesson can use. The functions in it can run in a thread."""
    explorer = workspace.explorer
    network_view = workspace.network_view
    evaluation = workspace.metrics.evaluation
    grid, camera = explorer.grid, explorer.camera
    found: dict[str, Any] = {
        "grid": grid,
        **dict(zip("AB", explorer.selection, strict=False)),
        "center": camera.at,
        "shape": shape,
        "trace": explorer.trace,
        "model": explorer.model,
        "drawn": [
            {
                "name": figure.name,
                "kind": figure.kind,
                "angles": list(figure.angles.values()),
                **figure.measures,
            }
            for figure in describe_figures(explorer.drawing.construction)
        ],
        "apart": explorer.drawing.construction.distance,
        "strokes": len(explorer.drawing.motif),
        "repeat": explorer.drawing.repeat,
        "looks": partial(_looks, grid, camera),
        **{name: partial(function, grid) for name, function in _ON_A_GRID.items()},
    }
    if loaded := network_view.loaded:
        nodes = list(map(Node, loaded.embedding.coordinates.r.tolist(), loaded.degrees.tolist()))
        found |= {
            "nodes": nodes,
            "node": nodes[network_view.selection[-1]] if network_view.selection else None,
        }
        found["figures"] = evaluation.metrics if evaluation else {}
    return found


def shape(p: int, q: int) -> str:
    """Return whether the tiling {p,q} is "hyperbolic", "flat" or "spherical"."""
    excess = (p - 2) * (q - 2) - 4
    if excess == 0:
        return "flat"
    return "hyperbolic" if excess > 0 else "spherical"


@lru_cache(maxsize=128)
def pairs(grid: Grid, radius: int) -> list[int]:
    """Return the number of unordered pairs at each distance in the ball."""
    table = TemplateCounter(
        grid, Template({"x": "", "y": ""}, [("x", "y")]), radius, fill="", distinct=True
    ).table()
    return [int(table.get((distance,), 0)) // 2 for distance in range(2 * radius + 1)]


def _looks(grid: Grid, camera: Camera, vertex: Vertex) -> float:
    """Return the scale of the disk at a vertex, in per cent of that at its centre."""
    point = grid.layout.between(camera.at, vertex).point * cmath.exp(1j * camera.angle)
    shift = complex(camera.x, camera.y)
    return max(100 * (1 - abs((point + shift) / (1 + shift.conjugate() * point)) ** 2), 0)


def _point(grid: Grid, vertex: Vertex) -> complex:
    (r,), (theta,) = grid.polar([vertex])
    return cmath.rect(math.tanh(r / 2), theta)


def _float_length(grid: Grid, v: Vertex, w: Vertex) -> float | None:
    z, u = _point(grid, v), _point(grid, w)
    try:
        return 2 * math.atanh(abs((z - u) / (1 - z.conjugate() * u)))
    except (ValueError, ZeroDivisionError):
        return None


def _rule(grid: Grid, kind: int) -> list[int]:
    if not grid.type_rules:
        raise InputError(f"{grid.name} has no rule of types.")
    return list(grid.type_rules[kind].children)


def _thickness(grid: Grid, v: Vertex, w: Vertex) -> int:
    """Return how far a side of the triangle of v, w and the root gets from the other two."""
    sides = [grid.path(v, w), grid.path(v, grid.root), grid.path(w, grid.root)]
    return max(
        min(grid.distances_from(vertex, [*sides[at - 1], *sides[at - 2]]))
        for at, side in enumerate(sides)
        for vertex in side
    )


_ON_A_GRID: dict[str, Any] = {
    "ball_size": lambda grid, radius: sum(map(grid.ring_size, range(radius + 1))),
    "length": lambda grid, v, w: grid.layout.between(v, w).distance,
    "legs": lambda grid, v, w: legs_of(grid.path(v, w)),
    "point": _point,
    "float_length": _float_length,
    "rule": _rule,
    "thickness": _thickness,
    "pairs": pairs,
}
