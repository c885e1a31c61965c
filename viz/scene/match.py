"""A match of a template as lines and pins on the rows of a patch."""

import itertools
from collections import defaultdict

from hyperscope.core import Vertex
from hyperscope.core.geometry.layout import Patch
from hyperscope.core.grids.base import Grid
from hyperscope.viz.scene.marks import Mark, lines, pin
from hyperscope.viz.state.explorer import Match

PATH_COLORS = ("a", "b", "along", "chart", "ink")


def match_lines(match: Match, patch: Patch) -> list[Mark]:
    """Each path is narrower than the one before, so that all show where they run together."""
    paths = list(match.paths.values())
    widths = [0.045 + 0.1 * left / max(len(paths) - 1, 2) for left in range(len(paths))][::-1]
    result = []
    for path, width in zip(paths, widths, strict=True):
        result += lines(patch, path, color="card", width=width + 0.045)
    for path, width, color in zip(paths, widths, itertools.cycle(PATH_COLORS)):
        result += lines(patch, path, color=color, width=width, dots=True)
    return result


def match_pins(grid: Grid, match: Match, patch: Patch) -> list[Mark]:
    """Vertices of the template that land together share a pin."""
    names: defaultdict[Vertex, str] = defaultdict(str)
    for name, vertex in match.vertices.items():
        names[vertex] += name
    return [pin(grid, patch, vertex, label, "ink") for vertex, label in names.items()]
