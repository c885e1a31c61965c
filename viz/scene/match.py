"""A match of a template as lines and pins on the rows of a patch."""

from collections import defaultdict

from hyperscope.core import Vertex
from hyperscope.core.geometry.patch import Patch
from hyperscope.core.grids.triangulation import Triangulation
from hyperscope.viz.scene.marks import Mark, lines, pin
from hyperscope.viz.state.explorer import Match


def match_lines(match: Match, patch: Patch) -> list[Mark]:
    casings = [line for path in match.paths for line in lines(patch, path, color="card", width=0.125)]
    return casings + [
        line for path in match.paths for line in lines(patch, path, color="ink", width=0.06, dots=True)
    ]


def match_pins(grid: Triangulation, match: Match, patch: Patch) -> list[Mark]:
    """Vertices of the template that land together share a pin."""
    names: defaultdict[Vertex, str] = defaultdict(str)
    for name, vertex in match.vertices.items():
        names[vertex] += name
    return [pin(grid, patch, vertex, label, "ink") for vertex, label in names.items()]
