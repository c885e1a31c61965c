"""The paint as the file of a colouring, and back."""

from collections import defaultdict
from contextlib import suppress
from fractions import Fraction
from functools import partial

from hyperscope.core import InputError, Vertex
from hyperscope.core.errors import quoted
from hyperscope.core.files.coloring import ColoringFile, Entry, read_coloring, write_coloring
from hyperscope.core.files.text import Upload
from hyperscope.viz.jobs import StoppedError, Worker
from hyperscope.viz.state.counting import Counting
from hyperscope.viz.state.painting import MAX_PAINTED, PAINTS, Ball, Coat, Painting, check_weight


def save(painting: Painting) -> str:
    """All of the paint, also outside the ball. The rows of a file add up, so a coat first undoes the fill."""
    entries = []
    for vertex, coat in sorted(painting.items()):
        entries += [Entry(color, vertex, -weight) for color, weight in painting.ball.blank(vertex.ring)]
        entries += [Entry(color, vertex, weight) for color, weight in coat]
    return write_coloring(painting.grid, painting.ball.radius, painting.ball.fill, entries)


async def load_file(counting: Counting, worker: Worker, file: Upload) -> None:
    try:
        with suppress(StoppedError):
            read = partial(read_coloring, file.data, counting.explorer.grid)
            await load(counting, await worker.run("Reading", read))
    except InputError as error:
        raise InputError(f"{quoted(file.name)} was not loaded. {error}") from None


async def load(counting: Counting, file: ColoringFile) -> None:
    """Replace the paint on the file's grid, as one step. A file that is refused changes nothing."""
    explorer = counting.explorer
    for color in {file.fill or PAINTS[0], *(entry.color for entry in file.entries)}.difference(PAINTS):
        raise InputError(f"The page has no colour {quoted(color)}. Use {', '.join(PAINTS)}.")
    radius = file.radius
    if radius is None:
        radius = max([explorer.painting.ball.radius, *(entry.vertex.ring for entry in file.entries)])
    ball = Ball(radius, file.fill)
    counting.check(counting.template, ball, file.grid)
    coats = _coats(file.entries, ball)
    if len(coats) > MAX_PAINTED:
        raise InputError(
            f"The file has {len(coats):,} vertices, and the page paints at most {MAX_PAINTED:,}. "
            "Count it with hyperscope count."
        )
    explorer.open(file.grid)
    await explorer.painting.replace(coats, ball)


def _coats(entries: list[Entry], ball: Ball) -> dict[Vertex, Coat]:
    sums: defaultdict[Vertex, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    for vertex in {entry.vertex for entry in entries}:
        sums[vertex].update((color, Fraction(weight)) for color, weight in ball.blank(vertex.ring))
    for color, vertex, weight in entries:
        check_weight(weight)
        sums[vertex][color] += Fraction(weight)
    return {
        vertex: tuple(
            (c, int(w) if w.denominator == 1 else float(w)) for c, w in sorted(weights.items()) if w
        )
        for vertex, weights in sums.items()
    }
