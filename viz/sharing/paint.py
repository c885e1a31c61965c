"""Paint as short text, for links and workspaces.

`red@2:0-4,9,3:1;blue*0.5_green@4:17;none@1:0` gives three groups of vertices, each with its colours. An index
without a ring lies in the ring before it, `-` gives a run, `*` a weight, and `_` joins a group's colours.
`none` is a hole in the ball's fill.
"""

from collections import defaultdict
from collections.abc import Iterator

from hyperscope.core import InputError, Vertex
from hyperscope.core.errors import quoted
from hyperscope.core.files.numbers import read_number
from hyperscope.core.grids.base import Grid
from hyperscope.viz.sharing.parameters import NONE, Query, read_choice, read_whole_number
from hyperscope.viz.state.painting import MAX_PAINTED, PAINTS, Ball, ColorWeights, Painting, check_weight

PAINT = ("radius", "fill", "paint")


def write_ball(ball: Ball) -> dict[str, str]:
    """Return the parameters `radius` and `fill`."""
    return {"radius": str(ball.radius), "fill": ball.fill or NONE}


def write_paint(painting: Painting) -> str:
    """Return the parameter `paint`."""
    groups: defaultdict[ColorWeights, list[str]] = defaultdict(list)
    for ring, row in sorted(painting.vertex_colors.items()):
        indices: defaultdict[ColorWeights, list[int]] = defaultdict(list)
        for index, color_weights in row.items():
            indices[color_weights].append(index)
        for color_weights, members in indices.items():
            groups[color_weights].append(f"{ring}:{','.join(_runs(sorted(members)))}")
    return (
        ";".join(
            sorted(f"{_name(color_weights)}@{','.join(parts)}" for color_weights, parts in groups.items())
        )
        or NONE
    )


def read_paint(grid: Grid, query: Query) -> tuple[dict[Vertex, ColorWeights], Ball]:
    """Return the colours of single vertices and the ball that a query gives, or raise `InputError`."""
    radius, fill, text = (query.get(name) or NONE for name in PAINT)
    ball = Ball.first(grid) if radius == NONE else Ball(read_whole_number(radius))
    ball = ball._replace(fill=None if fill == NONE else read_choice(fill, PAINTS))
    ball.check(grid)
    vertex_colors: dict[Vertex, ColorWeights] = {}
    listed = 0
    for group in [] if text == NONE else text.split(";"):
        name, _, vertices = group.partition("@")
        color_weights = _read_weights(name)
        ring = ""
        for run in vertices.split(","):
            given, _, indices = run.rpartition(":")
            if not (ring := given or ring):
                raise InputError(f"{quoted(group)} is not paint. Write it as red@2:0-4,3:1.")
            start, _, end = indices.partition("-")
            first = read_whole_number(start)
            number, last = grid.checked((read_whole_number(ring), read_whole_number(end or start)))
            if first > last:
                raise InputError(f"The run {quoted(run)} goes backwards.")
            if (listed := listed + last - first + 1) > MAX_PAINTED:
                raise InputError(f"The page paints at most {MAX_PAINTED:,} single vertices.")
            vertex_colors.update((Vertex(number, index), color_weights) for index in range(first, last + 1))
    return vertex_colors, ball


def _runs(indices: list[int]) -> Iterator[str]:
    first = indices[0]
    for index, following in zip(indices, [*indices[1:], None], strict=True):
        if following != index + 1:
            yield str(index) if first == index else f"{first}-{index}"
            first = following or 0


def _name(color_weights: ColorWeights) -> str:
    return (
        "_".join(color if weight == 1 else f"{color}*{weight!r}" for color, weight in color_weights) or NONE
    )


def _read_weights(name: str) -> ColorWeights:
    weights: dict[str, int | float] = {}
    for part in [] if name == NONE else name.split("_"):
        color, _, weight = part.partition("*")
        weights[read_choice(color, PAINTS)] = number = read_number(weight or "1")
        check_weight(number)
    return tuple(sorted((color, weight) for color, weight in weights.items() if weight))
