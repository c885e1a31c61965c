"""The paint as the file of a colouring, and back."""

from collections import defaultdict
from contextlib import suppress
from fractions import Fraction
from functools import partial

from hyperscope.core import InputError, Vertex
from hyperscope.core.errors import quoted
from hyperscope.core.files.coloring import ColoringEntry, ColoringFile, read_coloring, write_coloring
from hyperscope.core.files.text import Upload
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.state.counting import CountState
from hyperscope.viz.state.painting import MAX_PAINTED, PAINTS, Ball, ColorWeights, Painting, check_weight


def save(painting: Painting) -> str:
    """Return the text of a colouring file with all of the paint, also outside the ball.

    The rows of a file add up, so a vertex with paint of its own first gets a row that undoes the fill.
    """
    entries = []
    for vertex, color_weights in sorted(painting.items()):
        entries += [
            ColoringEntry(color, vertex, -weight) for color, weight in painting.ball.blank(vertex.ring)
        ]
        entries += [ColoringEntry(color, vertex, weight) for color, weight in color_weights]
    return write_coloring(painting.grid, painting.ball.radius, painting.ball.fill, entries)


async def load_file(counting: CountState, jobs: JobRunner, file: Upload) -> None:
    """Read an uploaded colouring in a thread, and put it in place of the paint."""
    try:
        with suppress(StoppedError):
            read = partial(read_coloring, file.data, counting.explorer.grid)
            await load(counting, await jobs.run("Reading", read))
    except InputError as error:
        raise InputError(f"{quoted(file.name)} was not loaded. {error}") from None


async def load(counting: CountState, file: ColoringFile) -> None:
    """Replace the paint on the file's grid, as one step. A file that is refused changes nothing."""
    explorer = counting.explorer
    for color in {file.fill or PAINTS[0], *(entry.color for entry in file.entries)}.difference(PAINTS):
        raise InputError(f"The page has no colour {quoted(color)}. Use {', '.join(PAINTS)}.")
    radius = file.radius
    if radius is None:
        radius = max([explorer.painting.ball.radius, *(entry.vertex.ring for entry in file.entries)])
    ball = Ball(radius, file.fill)
    counting.check(counting.template, ball, file.grid)
    vertex_colors = _summed_weights(file.entries, ball)
    if len(vertex_colors) > MAX_PAINTED:
        raise InputError(
            f"The file has {len(vertex_colors):,} vertices, and the page paints at most {MAX_PAINTED:,}. "
            "Count it with hyperscope count."
        )
    explorer.open(file.grid)
    await explorer.painting.replace(vertex_colors, ball)


def _summed_weights(entries: list[ColoringEntry], ball: Ball) -> dict[Vertex, ColorWeights]:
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
