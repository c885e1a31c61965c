"""The selection, a counterexample or a match of a template, as lines and pins on the rows of a patch."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, Unpack

from hyperscope.core import Vertex
from hyperscope.core.geometry.layout import Patch
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.properties import Counterexample
from hyperscope.viz.analysis.measurement import Measurement
from hyperscope.viz.scene.layers import Line, LineStyle, Pin
from hyperscope.viz.state.explorer import Match

_DOTS = 60  # of one ancestor segment


def selection_lines(measurement: Measurement, patch: Patch, step: int | None, lit: int | None) -> list[Line]:
    """Return the ancestor segments and the path, as of a `step` of the replay and with the ring `lit`."""
    crossing = measurement.crossing(step)
    deepest = crossing.ring if crossing and step is not None else 0
    if lit is None and step is not None:
        lit = deepest
    result = [*_chains(measurement, patch, deepest, lit)]
    if measurement.path:
        route = measurement.route(step)
        along = [(part, "along", True) for part in route.along if len(part) > 1]
        parts = [(route.inward, "a", False), (route.outward, "b", False), *along]
        for vertices, _, _ in parts:
            result += lines(patch, vertices, color="card", width=0.125)
        for vertices, color, dashed in parts:
            result += lines(
                patch, vertices, color=color, width=0.08, dashed=dashed, arrows=not dashed, dots=True
            )
    return result


def ancestor_lines(measurement: Measurement, patch: Patch) -> list[Line]:
    """Return the ancestor segments alone, from which a pupil can work out the path."""
    return list(_chains(measurement, patch, 0, None))


def counterexample_lines(counterexample: Counterexample | None, patch: Patch) -> list[Line]:
    """Return the walks of a counterexample, if there is one."""
    walks = counterexample.walks if counterexample else []
    return [mark for walk in walks for mark in lines(patch, walk, color="red", width=0.09, dots=True)]


def selection_pins(measurement: Measurement, patch: Patch) -> list[Pin]:
    """Return the pins A and B of the selected vertices."""
    selected = zip("AB", measurement.vertices, strict=False)
    return [_pin(patch, vertex, label, label.lower()) for label, vertex in selected]


def _pin(patch: Patch, vertex: Vertex, label: str, color: str) -> Pin:
    """Return the pin of a vertex, at its point of the anchor's disk. A far one lies on the rim."""
    point = patch.point(vertex)
    return {"x": point.real, "y": point.imag, "label": label, "color": color, "at": str(vertex)}


def _chains(measurement: Measurement, patch: Patch, deepest: int, lit: int | None) -> Iterator[Line]:
    """Yield each ancestor segment as a band, with thin lines through the ends. B's bands fit inside A's."""
    for chain, color, width in zip(measurement.chains, "ab", (0.5, 0.36), strict=False):
        rings = [ring for ring in patch.strips if deepest <= ring < len(chain)]
        for side in (0, -1) if patch.follows_edges else ():
            yield from lines(
                patch, [chain[ring][side] for ring in rings], color=color, width=0.025, alpha=0.6
            )
        bands = [(ring, band) for ring in rings for band in _bands(measurement.grid, chain[ring][:_DOTS])]
        for ring, band in bands:
            if ring == lit:
                yield from lines(patch, band, color="ink", width=width + 0.2)
                yield from lines(patch, band, color="card", width=width + 0.14)
            yield from lines(patch, band, color=color, width=width, alpha=0.75 if ring == lit else 0.33)


def _bands(grid: Grid, segment: list[Vertex]) -> list[list[Vertex]]:
    """Return a segment's stretches that are joined by edges."""
    bands = [segment[:1]]
    for before, vertex in itertools.pairwise(segment):
        if vertex not in grid.siblings(before):
            bands.append([])
        bands[-1].append(vertex)
    return bands


def lines(patch: Patch, vertices: Iterable[Vertex], **style: Unpack[LineStyle]) -> list[Line]:
    """Return the stretches of a walk that lie in the patch.

    In a radial layout an edge can leave the patch in one step, so its far end is given as [x, y].
    """
    walk = list(vertices)
    spots: list[Any] = [None if row < 0 else row for row in map(patch.row, walk)]
    if not patch.follows_edges:
        inside = {at for at, spot in enumerate(spots) if spot is not None}
        for at in {at + step for at in inside for step in (-1, 1) if 0 <= at + step < len(walk)} - inside:
            point = 0.99999 * patch.point(walk[at])
            spots[at] = [point.real, point.imag]
    runs = itertools.groupby(spots, key=lambda spot: spot is not None)
    return [{"rows": list(rows), **style} for shown, rows in runs if shown]


PATH_COLORS = ("a", "b", "along", "chart", "ink")


def match_lines(match: Match, patch: Patch) -> list[Line]:
    """Return the paths of a match.

    Each path is narrower than the one before, so that all show where they run together.
    """
    paths = list(match.paths.values())
    widths = [0.045 + 0.1 * left / max(len(paths) - 1, 2) for left in range(len(paths))][::-1]
    result = []
    for path, width in zip(paths, widths, strict=True):
        result += lines(patch, path, color="card", width=width + 0.045)
    for path, width, color in zip(paths, widths, itertools.cycle(PATH_COLORS)):
        result += lines(patch, path, color=color, width=width, dots=True)
    return result


def match_pins(match: Match, patch: Patch) -> list[Pin]:
    """Return the pins of a match. Vertices of the template that land together share a pin."""
    names: defaultdict[Vertex, str] = defaultdict(str)
    for name, vertex in match.vertices.items():
        names[vertex] += name
    return [_pin(patch, vertex, label, "ink") for vertex, label in names.items()]
