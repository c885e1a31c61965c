"""The cards on the four questions."""

import math

import panel as pn
import panel_material_ui as pmui

from hyperscope.core.counting.questions import degree_of, mean_of, triangles_of
from hyperscope.viz.analysis.count_results import CountResults
from hyperscope.viz.analysis.counters import MAX_FILLED_RADIUS
from hyperscope.viz.state.counting import CountState
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import WIDE, View, card, stack


class QuestionsCard(View):
    """The four cards that answer questions about the painted vertices."""

    def __init__(self, counting: CountState, results: CountResults) -> None:
        super().__init__()
        self._counting, self._results = counting, results
        actions = {"select": lambda _: counting.explorer.param.update(tool="select")}
        self._panes = [HtmlPane(actions) for _ in range(4)]
        counting.param.watch(lambda _: self._show(), ["reach", "temperature"])
        results.param.watch(lambda *_: self._show(), ["answers", "answered"])
        self._show()

    def __panel__(self) -> pn.Column:
        inputs = self._counting.param
        style = WIDE | {"size": "small", "description": "", "margin": (0, 8)}
        reach = pmui.IntSlider.from_param(inputs.reach, label="Reach", **style)
        softness = pmui.FloatSlider.from_param(inputs.temperature, label="Temperature", format="0.0", **style)
        *plain, random_graph = self._panes
        return stack(*map(card, plain), card(random_graph, reach, softness), gap=12)

    def _link(self, distance: int) -> float:
        """Return the chance of a link: 1 / (1 + exp((d - reach - 1/2) / 2T)).

        At T = 0 it is a step just past the reach.
        """
        beyond = distance - self._counting.reach - 0.5
        temperature = self._counting.temperature
        return (1 - math.tanh(beyond / (4 * temperature))) / 2 if temperature else float(beyond < 0)

    def _show(self) -> None:
        answers = self._results.answers
        pairs = answers.pairs if answers else []
        values = {
            "answers": answers,
            "stale": not self._results.answered,
            "size": pairs[0] if pairs else 0,
            "most": MAX_FILLED_RADIUS,
            "within": mean_of([0, *pairs[1:]]) if pairs[1:] else None,
            "away": mean_of(answers.from_probe) if answers and answers.from_probe else None,
            "degree": degree_of(pairs, self._link) if pairs else None,
            "triangles": None,
        }
        if answers and pairs and answers.triples is not None:
            values["triangles"] = triangles_of(answers.triples, self._link)
        with pn.io.hold():
            for question, pane in enumerate(self._panes):
                pane.html = render("count/question", question=question, **values)
