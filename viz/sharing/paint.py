"""Paint as short text, for links and workspaces.

`red@2:0-4,9,3:1;blue*0.5_green@4:17;none@1:0` gives three coats, each with its vertices. An index without
a ring lies in the ring before it, `-` gives a run, `*` a weight, and `_` joins the colours of one coat.
`none` is a hole in the ball's fill.
"""

from collections import defaultdict
from collections.abc import Iterator

from hyperscope.core import InputError, Vertex
from hyperscope.core.errors import quoted
from hyperscope.core.files.text import read_number
from hyperscope.core.grids.base import Grid
from hyperscope.viz.sharing.parameters import NONE, Query, choice, whole
from hyperscope.viz.state.painting import MAX_PAINTED, PAINTS, Ball, Coat, Painting, check_weight

PAINT = ("radius", "fill", "paint")


def write_ball(ball: Ball) -> dict[str, str]:
    return {"radius": str(ball.radius), "fill": ball.fill or NONE}


def write_coats(painting: Painting) -> str:
    groups: defaultdict[Coat, list[str]] = defaultdict(list)
    for ring, row in sorted(painting.coats.items()):
        indices: defaultdict[Coat, list[int]] = defaultdict(list)
        for index, coat in row.items():
            indices[coat].append(index)
        for coat, members in indices.items():
            groups[coat].append(f"{ring}:{','.join(_runs(sorted(members)))}")
    return ";".join(sorted(f"{_name(coat)}@{','.join(parts)}" for coat, parts in groups.items())) or NONE


def read_paint(grid: Grid, query: Query) -> tuple[dict[Vertex, Coat], Ball]:
    radius, fill, text = (query.get(name) or NONE for name in PAINT)
    ball = Ball.first(grid) if radius == NONE else Ball(whole(radius))
    ball = ball._replace(fill=None if fill == NONE else choice(fill, PAINTS))
    ball.check(grid)
    coats: dict[Vertex, Coat] = {}
    listed = 0
    for group in [] if text == NONE else text.split(";"):
        name, _, vertices = group.partition("@")
        coat, ring = _coat(name), ""
        for run in vertices.split(","):
            given, _, indices = run.rpartition(":")
            if not (ring := given or ring):
                raise InputError(f"{quoted(group)} is not paint. Write it as red@2:0-4,3:1.")
            start, _, end = indices.partition("-")
            first, (number, last) = whole(start), grid.checked((whole(ring), whole(end or start)))
            if first > last:
                raise InputError(f"The run {quoted(run)} goes backwards.")
            if (listed := listed + last - first + 1) > MAX_PAINTED:
                raise InputError(f"The page paints at most {MAX_PAINTED:,} single vertices.")
            coats.update((Vertex(number, index), coat) for index in range(first, last + 1))
    return coats, ball


def _runs(indices: list[int]) -> Iterator[str]:
    first = indices[0]
    for index, following in zip(indices, [*indices[1:], None], strict=True):
        if following != index + 1:
            yield str(index) if first == index else f"{first}-{index}"
            first = following or 0


def _name(coat: Coat) -> str:
    return "_".join(color if weight == 1 else f"{color}*{weight!r}" for color, weight in coat) or NONE


def _coat(name: str) -> Coat:
    weights: dict[str, int | float] = {}
    for part in [] if name == NONE else name.split("_"):
        color, _, weight = part.partition("*")
        weights[choice(color, PAINTS)] = number = read_number(weight or "1")
        check_weight(number)
    return tuple(sorted((color, weight) for color, weight in weights.items() if weight))
