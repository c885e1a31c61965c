"""The state of one visitor's Count tab: the template, its distances, and the ball."""

import itertools
import random
from collections.abc import Sequence

import param

from hyperscope.core import InputError, Template, Vertex
from hyperscope.core.counting.templates.counts import check_size
from hyperscope.core.counting.templates.template import reached
from hyperscope.core.errors import abbreviate, whole_number
from hyperscope.core.grids.base import Grid
from hyperscope.core.limits import MAX_TEMPLATE
from hyperscope.core.vertex import vertices_of
from hyperscope.viz.observable import Observable, required
from hyperscope.viz.state.conditions import Conditions
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import PAINTS, Ball
from hyperscope.viz.state.scatter import in_ball
from hyperscope.viz.template_text import read_template

_EXAMPLE = 25  # vertices of each colour
NAMES = "xyzwv"
PRESETS = {
    "Pair": read_template("pair", ["red"]),
    "Two-colour pair": read_template("pair", ["red", "blue"]),
    **{name.title(): read_template(name, ["red"]) for name in ("path", "triangle", "star", "square")},
}
FIRST_TEMPLATE = PRESETS["Triangle"]


class CountState(Observable):
    """The template that the Count tab counts, and the actions that edit it and paint its ball."""

    explorer = required(Explorer)
    template = required(Template)
    distances = param.List(default=[], doc="One for each edge; None is any.")
    distinct = param.Boolean(default=True)
    conditions = param.ClassSelector(class_=Conditions, default=Conditions())
    axes = param.List(default=[], doc="The one or two of `quantities` along which the chart runs.")
    reach = param.Integer(default=3, bounds=(1, 12), doc="The largest distance at which most pairs link.")
    temperature = param.Number(default=0.5, bounds=(0, 2), step=0.1, doc="How gradually that chance falls.")

    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer=explorer, template=FIRST_TEMPLATE, distances=[None] * 3, axes=[0, 1])

    @property
    def narrowed(self) -> bool:
        """Whether a distance or a condition leaves some matches out."""
        return bool(self.conditions.text) or any(distance is not None for distance in self.distances)

    @property
    def by_ring(self) -> bool:
        """Whether the counts must be split by the ring of each letter, which takes larger tables."""
        return self._needs_rings(self.conditions, self.axes)

    def use(self, template: Template) -> None:
        """Change the template, if its tables fit in the ball."""
        try:
            _check(template, self.explorer.painting.ball, by_ring=False)
        except InputError as error:
            raise InputError(f"The new template was not taken. {error}") from None
        self.take(template)

    def take(self, template: Template) -> None:
        """Change the template. It starts with any distance on every edge, no conditions, and no rings."""
        keep = template.edges == self.template.edges and max(self.axes) < len(template.edges)
        axes = self.axes if keep else [0, 1][: len(template.edges)]
        distances = [None] * len(template.edges)
        self.param.update(template=template, distances=distances, conditions=Conditions(), axes=axes)

    def widen(self) -> None:
        """Let go of all distances and conditions."""
        self.param.update(distances=[None] * len(self.distances), conditions=Conditions())

    def set_conditions(self, text: str) -> None:
        """Count only the matches that meet the conditions in a text, or raise `InputError`."""
        conditions = Conditions.read(text, self.template)
        self._check_rings(conditions, self.axes)
        self.conditions = conditions

    def set_distances(self, chosen: dict[int, int | None]) -> None:
        """Set the distances of some edges, given by their numbers. `None` stands for any."""
        self.distances = [chosen.get(edge, distance) for edge, distance in enumerate(self.distances)]

    def set_axis(self, axis: int, quantity: int | None) -> None:
        """Put a quantity on an axis of the chart. If the other axis has it, the two change places.

        With `None` on the second axis, the chart is one of bars.
        """
        before: list[int | None] = [*self.axes, None][:2]
        after = [before[axis] if each == quantity else each for each in before]
        after[axis] = quantity
        axes = [each for each in after if each is not None]
        self._check_rings(self.conditions, axes)
        self.axes = axes

    def recolor(self, name: str) -> None:
        """Give a vertex of the template the next colour."""
        after = dict(itertools.pairwise([*PAINTS, PAINTS[0]]))
        colors = {each: after[str(c)] if each == name else c for each, c in self.template.colors.items()}
        self.use(Template(colors, self.template.edges))

    def toggle_edge(self, a: str, b: str) -> None:
        """Add or remove an edge of the template, unless that would disconnect it."""
        edges: Sequence[tuple[str, str]] = self.template.edges
        kept = [edge for edge in edges if {*edge} != {a, b}]
        if len(edges) > len(kept) and len(reached(a, kept)) < len(self.template.colors):
            raise InputError(f"Without {a}–{b} the template would not be connected. Add another edge first.")
        self.use(Template(self.template.colors, kept if len(kept) < len(edges) else [*edges, (a, b)]))

    def grow(self) -> None:
        """Add a vertex, joined to the last."""
        names = list(self.template.colors)
        if len(names) < MAX_TEMPLATE:
            new = NAMES[len(names)]
            colors = {**self.template.colors, new: self.explorer.paint}
            self.use(Template(colors, [*self.template.edges, (names[-1], new)]))

    def shrink(self) -> None:
        """Take the last vertex away."""
        *names, last = self.template.colors
        if len(names) > 1:
            edges = [edge for edge in self.template.edges if last not in edge]
            self.use(Template({name: self.template.colors[name] for name in names}, edges))

    def check(self, template: Template, ball: Ball, on: Grid | None = None) -> None:
        """Raise `InputError` if a template cannot be counted in a ball, by default on the grid on show."""
        ball.check(on or self.explorer.grid)
        _check(template, ball, self.by_ring and template is self.template)

    async def resize(self, radius: object) -> None:
        """Change the radius of the ball, as a step that can be undone."""
        painting = self.explorer.painting
        ball = painting.ball._replace(radius=whole_number(radius, "The radius"))
        if ball != painting.ball:
            self.check(self.template, ball)
            await painting.change({}, ball)

    async def scatter_example(self) -> None:
        """Paint a few random vertices in each of the template's colours."""
        painting = self.explorer.painting
        colors = list(dict.fromkeys(self.template.colors.values()))
        sizes = list(map(painting.grid.ring_size, range(painting.ball.radius + 1)))
        count = min(_EXAMPLE * len(colors), sum(sizes[:-1]) + 6, sum(sizes))
        vertices = in_ball(painting, count, random.Random())
        await painting.change({v: ((str(color), 1),) for v, color in zip(vertices, itertools.cycle(colors))})

    async def fill_ball(self) -> None:
        """Paint the whole ball: by types where the grid is regular, and otherwise vertex by vertex."""
        painting = self.explorer.painting
        if not painting.grid.is_regular:
            rings = range(painting.ball.radius + 1)
            painting.check_room(
                sum(painting.grid.ring_size(k) - len(painting.vertex_colors.get(k, ())) for k in rings)
            )
            await painting.change(
                dict.fromkeys(vertices_of(painting.grid.ball(rings[-1])), self.explorer.color_weights())
            )
            return
        if self.explorer.weight != 1:
            raise InputError(
                "The ball is filled at weight 1 only. Set the weight to 1, or fill it ring by ring."
            )
        ball = painting.ball._replace(fill=self.explorer.paint)
        self.check(self.template, ball)
        await painting.change(
            {vertex: None for vertex, _ in painting.items() if vertex.ring <= ball.radius}, ball
        )

    async def fill_ring(self, ring: object) -> None:
        """Paint every vertex of one ring of the ball."""
        painting = self.explorer.painting
        ring = whole_number(ring, "The ring")
        if not 0 <= ring <= painting.ball.radius:
            raise InputError(
                f"Ring {abbreviate(ring)} is not in the ball. Choose one from 0 to {painting.ball.radius}."
            )
        size = painting.grid.ring_size(ring)
        painting.check_room(size - len(painting.vertex_colors.get(ring, ())))
        await painting.change({Vertex(ring, index): self.explorer.color_weights() for index in range(size)})

    def _needs_rings(self, conditions: Conditions, axes: list[int]) -> bool:
        edges = len(self.template.edges)
        return conditions.mention(edges) or max(axes) >= edges

    def _check_rings(self, conditions: Conditions, axes: list[int]) -> None:
        _check(self.template, self.explorer.painting.ball, self._needs_rings(conditions, axes))


def _check(template: Template, ball: Ball, by_ring: bool) -> None:
    """Raise `InputError` if the tables of a template would be too large in a ball."""
    filled = ball.fill in template.colors.values()
    check_size(template, ball.radius, depths=False, filled=filled)
    try:
        check_size(template, ball.radius, by_ring, filled)
    except InputError as error:
        raise InputError(f"Counting by ring needs a smaller ball. {error}") from None
