"""Template counters that follow the paint. They run in a thread, and see only snapshots of it."""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import NamedTuple

from hyperscope.core import Template, TemplateCounter, Vertex
from hyperscope.core.counting.questions import TripleCounts, pairs_through_first, triangle
from hyperscope.core.counting.templates.coloring import Weight
from hyperscope.core.grids.base import Grid
from hyperscope.viz.state.painting import Ball, ColorWeights, Painting

ANY = "any"


class PaintSnapshot(NamedTuple):
    """The paint inside the ball."""

    grid: Grid
    ball: Ball
    vertex_colors: Mapping[Vertex, ColorWeights]

    @classmethod
    def of(cls, painting: Painting) -> "PaintSnapshot":
        """Return a snapshot of a painting."""
        radius = painting.ball.radius
        return cls(
            painting.grid,
            painting.ball,
            {v: color_weights for v, color_weights in painting.items() if v.ring <= radius},
        )

    def missing(self, template: Template) -> list[str]:
        """Return the template's colours that nothing in the ball has."""
        present = {
            self.ball.fill,
            *(color for color_weights in set(self.vertex_colors.values()) for color, _ in color_weights),
        }
        return [str(color) for color in dict.fromkeys(template.colors.values()) if color not in present]

    @property
    def plain(self) -> bool:
        """Whether every painted vertex has one colour, at weight 1."""
        return all([weight for _, weight in each] in ([], [1]) for each in set(self.vertex_colors.values()))

    def as_set(self) -> "PaintSnapshot":
        """Return the snapshot with every painted vertex in the colour `ANY`, at weight 1."""
        ball = Ball(self.ball.radius, ANY if self.ball.fill else None)
        return PaintSnapshot(
            self.grid,
            ball,
            {v: ((ANY, 1),) if weights else () for v, weights in self.vertex_colors.items()},
        )


class CounterSync:
    """Keeps one template counter in step with the paint, by giving it only the changes."""

    def __init__(self) -> None:
        self._setup: object = None
        self._counter: TemplateCounter | None = None
        self._held: Mapping[Vertex, ColorWeights] = {}

    def follow(
        self, paint: PaintSnapshot, template: Template, distinct: bool, depths: bool = False
    ) -> TemplateCounter:
        """Return the counter for this paint. If the work is stopped, the last one stays for the next try."""
        colors = set(template.colors.values())
        ball = paint.ball if paint.ball.fill in colors else Ball(paint.ball.radius)
        setup = (paint.grid.name, ball, repr(template), distinct, depths)
        blank = ball.blank(0)
        counter = self._counter
        changes = _changes(self._held, paint.vertex_colors, blank, colors)
        # Starting again is less work than taking most of the paint back.
        if (
            counter is None
            or setup != self._setup
            or (len(changes) > 2 * len(paint.vertex_colors) and not ball.fill)
        ):
            counter = TemplateCounter(paint.grid, template, ball.radius, depths, ball.fill, distinct=distinct)
            changes = _changes({}, paint.vertex_colors, blank, colors)
        counter.change(changes, real=any(weight.denominator > 1 for _, _, weight in changes))
        self._setup = setup
        self._counter = counter
        self._held = paint.vertex_colors
        return counter


def _changes(
    old: Mapping[Vertex, ColorWeights],
    new: Mapping[Vertex, ColorWeights],
    blank: ColorWeights,
    colors: set[Hashable],
) -> list[tuple[Hashable, Vertex, Weight]]:
    return [
        (color, vertex, sign * Fraction(weight))
        for vertex in {vertex for vertex, _ in old.items() ^ new.items()}
        for sign, vertex_colors in ((-1, old), (1, new))
        for color, weight in vertex_colors.get(vertex, blank)
        if color in colors
    ]


MAX_FILLED_RADIUS = 12
"""Past this, the triples of a filled ball take too long to be counted without being asked for."""

_PAIR = Template({"x": ANY, "y": ANY}, [("x", "y")])


class SetAnswers(NamedTuple):
    """The answers to the four questions about the painted vertices.

    What depends on the probe is `None` while that lies outside the ball.
    """

    probe: Vertex
    pairs: list[int]
    """As `pair_histogram` gives them."""
    from_probe: list[int] | None
    through: int | None = None
    triples: TripleCounts | None = None


class SetStatistics:
    """Counts the pairs and triples of the painted vertices, whatever their colours."""

    def __init__(self) -> None:
        self._pairs = CounterSync()
        self._triples = CounterSync()

    def answer(self, paint: PaintSnapshot, probe: Vertex) -> SetAnswers:
        """Return the answers for this paint, with `probe` as the vertex that they ask about."""
        members = paint.as_set()
        inside = probe.ring <= paint.ball.radius
        pairs = self._pairs.follow(members, _PAIR, distinct=False)
        from_probe = _listed(pairs.counts(probe).table()) if inside else None
        answers = SetAnswers(probe, _listed(pairs.table()), from_probe)
        if paint.ball.fill and paint.ball.radius > MAX_FILLED_RADIUS:
            return answers
        triples = self._triples.follow(members, triangle(ANY, ANY), distinct=True)
        through = pairs_through_first(triples.counts(probe).table()) if inside else None
        return answers._replace(through=through, triples=triples.table())


def _listed(table: TripleCounts) -> list[int]:
    return [int(table.get((distance,), 0)) for distance in range(max(table, default=(-1,))[0] + 1)]
