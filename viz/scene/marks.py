"""The selection as lines, dots and pins on the rows of a patch."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from hyperscope.core import Vertex
from hyperscope.core.geometry.patch import Patch
from hyperscope.core.grids.triangulation import Triangulation
from hyperscope.viz.scene.measurement import Measurement

Mark = dict[str, Any]
"""Widths are shares of an edge's length at that place; colours are roles of the palette."""


def marks(measurement: Measurement, patch: Patch, step: int | None, lit: int | None) -> list[Mark]:
    """Lines through rows, back to front. A line of one row is a dot."""
    crossing = measurement.crossing(step)
    deepest = crossing.ring if crossing and step is not None else 0
    if lit is None and step is not None:
        lit = deepest
    result = [*_chains(measurement, patch, deepest, lit)]
    if crossing:
        route = measurement.route(crossing)
        along = [(part, "along", True) for part in route.along if len(part) > 1]
        parts = [(route.inward, "a", False), (route.outward, "b", False), *along]
        for vertices, _, _ in parts:
            result += lines(patch, vertices, color="card", width=0.125)
        for vertices, color, dashed in parts:
            result += lines(
                patch, vertices, color=color, width=0.08, dashed=dashed, arrows=not dashed, dots=True
            )
    return result


def pins(measurement: Measurement, patch: Patch) -> list[Mark]:
    selected = zip("AB", measurement.vertices, strict=False)
    return [pin(measurement.grid, patch, vertex, label, label.lower()) for label, vertex in selected]


def pin(grid: Triangulation, patch: Patch, vertex: Vertex, label: str, color: str) -> Mark:
    """A vertex as a point of the anchor's disk. A far one lies on its rim."""
    if (row := patch.row(vertex)) >= 0:
        a, b = patch.frames[:, row].tolist()
        point = b / a.conjugate()
    else:
        point = grid.plane.along(grid.path(patch.anchor, vertex)).point
    return {"x": point.real, "y": point.imag, "label": label, "color": color, "at": str(vertex)}


def _chains(measurement: Measurement, patch: Patch, deepest: int, lit: int | None) -> Iterator[Mark]:
    """Each ancestor segment as a band, with thin lines through the ends. B's bands fit inside A's."""
    for chain, color, width in zip(measurement.chains, "ab", (0.5, 0.36), strict=False):
        rings = [ring for ring in patch.strips if deepest <= ring < len(chain)]
        segments = [measurement.grid.tree.members(chain[ring]) for ring in rings]
        for side in (0, -1):
            yield from lines(patch, [each[side] for each in segments], color=color, width=0.025, alpha=0.6)
        for ring, segment in zip(rings, segments, strict=True):
            if ring == lit:
                yield from lines(patch, segment, color="ink", width=width + 0.2)
                yield from lines(patch, segment, color="card", width=width + 0.14)
            yield from lines(patch, segment, color=color, width=width, alpha=0.75 if ring == lit else 0.33)


def lines(patch: Patch, vertices: Iterable[Vertex], **style: object) -> list[Mark]:
    """The stretches of a walk that lie in the patch."""
    runs = itertools.groupby(map(patch.row, vertices), key=lambda row: row >= 0)
    return [{"rows": list(rows), **style} for inside, rows in runs if inside]
