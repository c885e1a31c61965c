"""The card on the template: its drawing, which is also its editor, and the count."""

import cmath
import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import panel as pn

from hyperscope.core import InputError, Template
from hyperscope.core.limits import MAX_TEMPLATE
from hyperscope.viz.analysis.count_results import CountResults
from hyperscope.viz.scene.grid.marks import PATH_COLORS
from hyperscope.viz.state.conditions import examples
from hyperscope.viz.state.count_example import CountExample
from hyperscope.viz.state.counting import PRESETS, CountState
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import FIRST_ON_A_PHONE, View, card


class _Pair(NamedTuple):
    """Two vertices of the drawing, the number of the edge between them if any, and where its control goes."""

    a: str
    b: str
    edge: int | None
    middle: complex


class TemplateCard(View):
    """The card that draws and edits the template, and shows its count."""

    def __init__(self, counting: CountState, results: CountResults, example: CountExample) -> None:
        super().__init__()
        self._opening_example = example
        self._counting = counting
        self._results = results
        self._explorer = counting.explorer
        self._editing = False
        edits: dict[str, Callable[[str], object]] = {
            "preset": lambda name: counting.use(PRESETS.get(name, counting.template)),
            "recolor": counting.recolor,
            "edge": self._toggle,
            "grow": lambda _: counting.grow(),
            "shrink": lambda _: counting.shrink(),
            "distance": self._set_distance,
            "distinct": lambda _: counting.param.update(distinct=not counting.distinct),
            "edit": lambda _: self._edit(),
        }
        self._drawing = HtmlPane({name: self._reporting(edit) for name, edit in edits.items()})
        self._conditions = HtmlPane({"where": self._reporting(self._set_conditions)})
        self._count = HtmlPane(
            {
                "match": lambda _: results.show_match(),
                "any": lambda _: counting.widen(),
                "clear": lambda _: self._explorer.painting.clear(),
                "example": lambda _: pn.state.execute(self._example),
                "fly": self._reporting(self._explorer.fly_to),
                "stop": lambda _: results.stop(),
                "resume": lambda _: results.resume(),
            }
        )
        counting.param.watch(lambda *_: self._draw(), ["template", "distances", "distinct"])
        counting.param.watch(lambda *_: self._show_count(), ["template", "distances", "conditions"])
        counting.param.watch(lambda *_: self._show_conditions(), ["template", "conditions"])
        results.param.watch(lambda *_: self._draw(), "tally")
        results.param.watch(lambda *_: self._show_count(), ["tally", "progress", "stopped"])
        self._explorer.param.watch(lambda _: self._show_count(), "match")
        self._draw()
        self._show_conditions()
        self._show_count()

    def __panel__(self) -> pn.Column:
        self._count.styles = FIRST_ON_A_PHONE
        return card(self._drawing, self._conditions, self._count)

    def _reporting(self, edit: Callable[[str], object]) -> Callable[[str], None]:
        def act(argument: str) -> None:
            with pn.io.hold(), self._explorer.reporting():
                edit(argument)

        return act

    def _edit(self) -> None:
        self._editing = not self._editing
        self._draw()

    def _toggle(self, ends: str) -> None:
        if ends in map("".join, itertools.combinations(self._counting.template.colors, 2)):
            self._counting.toggle_edge(*ends)

    def _set_distance(self, choice: str) -> None:
        edge, _, distance = choice.partition("=")
        self._counting.set_distances({number_in(edge) or 0: number_in(distance)})

    async def _example(self) -> None:
        with self._explorer.reporting():
            await self._counting.scatter_example()

    def _draw(self) -> None:
        counting = self._counting
        template = self._counting.template
        points = _points(template, self._editing)
        edges = {frozenset(edge): number for number, edge in enumerate(template.edges)}
        pairs = []
        for a, b in itertools.combinations(points, 2):
            crossed = abs(points[a] + points[b] - (100 + 100j)) < 1 and len(points) == 4
            middle = points[a] + (points[b] - points[a]) * (0.3 if crossed else 0.5)
            pairs.append(_Pair(a, b, edges.get(frozenset((a, b))), middle))
        self._drawing.html = render(
            "count/template",
            counting=counting,
            presets={name: repr(preset) == repr(template) for name, preset in PRESETS.items()},
            points=points,
            pairs=pairs,
            editing=self._editing,
            largest=MAX_TEMPLATE,
            longest=max([2 * self._explorer.painting.ball.radius, *filter(None, counting.distances)]),
        )

    def _set_conditions(self, text: str) -> None:
        try:
            self._counting.set_conditions(text)
        except InputError:
            self._show_conditions(refused=text[:200])
            raise
        self._show_conditions()  # the conditions in force may have been typed again

    def _show_conditions(self, refused: str = "") -> None:
        counting = self._counting
        self._conditions.html = render(
            "count/conditions",
            text=counting.conditions.text,
            refused=refused,
            examples=examples(counting.template),
        )

    def _show_count(self) -> None:
        counting, results = self._counting, self._results
        distances = counting.distances
        tally = results.shown()
        count = tally.counts.count(distances) if tally else None
        self._count.html = render(
            "count/count",
            results=results,
            count=count,
            change=tally.counts.change(tally.before, distances) if tally and tally.before else None,
            missing=tally.missing if tally else [],
            narrowed=counting.narrowed,
            conditional=bool(counting.conditions.text),
            letters=list(counting.template.colors),
            shape=_shape(counting.template),
            orders=_orders(counting) if tally and tally.plain else None,
            is_example=self._opening_example.on_show,
            path_colors=PATH_COLORS,
            match=self._explorer.match,
        )


def _shape(template: Template) -> str:
    """Return what to call a copy of a template."""
    names = (name for name, preset in PRESETS.items() if preset.edges == template.edges)
    return next(names, "pattern").lower()


def _orders(counting: CountState) -> int | None:
    """Return how many matches each copy of the template gives, or `None` if that varies from copy to copy."""
    if not counting.distinct or counting.conditions.text or len({d is None for d in counting.distances}) > 1:
        return None
    return len(counting.template.symmetries(counting.distances))


def _points(template: Template, editing: bool) -> dict[str, complex]:
    """Return where each vertex is drawn, in per cent: on a ring, but with the hub of a star in the middle."""
    names = list(template.colors)
    hub = template.walk()[0]
    points = {}
    if len(names) > 3 and not editing and all(hub in edge for edge in template.edges):
        names.remove(hub)
        points[hub] = 0j
    start = {2: math.pi, 4: -0.75 * math.pi}.get(len(names), -math.pi / 2)
    points |= {name: cmath.rect(1, start + 2 * math.pi * at / len(names)) for at, name in enumerate(names)}
    xs = [point.real for point in points.values()]
    ys = [point.imag for point in points.values()]

    def spread(value: float, values: list[float], margin: float) -> float:
        width = max(values) - min(values)
        return margin + (100 - 2 * margin) * (value - min(values)) / width if width > 0.01 else 50

    return {
        n: complex(spread(points[n].real, xs, 15), spread(points[n].imag, ys, 12)) for n in template.colors
    }
