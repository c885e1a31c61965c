"""The card on the whole table of counts."""

import panel as pn

from hyperscope.viz.analysis.count_results import CountResults
from hyperscope.viz.state.conditions import quantities
from hyperscope.viz.state.counting import CountState
from hyperscope.viz.views.shared.charts import HeatMap, Histogram
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import View, card


class TableCard(View):
    """The card that charts the counts by one or two distances or rings. A click on it chooses distances."""

    def __init__(self, counting: CountState, results: CountResults) -> None:
        super().__init__()
        self._counting, self._results = counting, results
        self._heading = HtmlPane({"axis": self._set_axis})
        self._bars = Histogram("matches", self._tap)
        self._cells = HeatMap(self._tap)
        self._card = card(self._heading, self._bars, self._cells)
        counting.param.watch(lambda *_: self._show(), ["template", "distances", "conditions", "axes"])
        counting.explorer.param.watch(lambda _: self._show(), "dark")
        results.param.watch(lambda _: self._show(), "tally")
        self._show()

    def __panel__(self) -> pn.Column:
        return self._card

    def _tap(self, *cell: int) -> None:
        """Choose a cell's distances, or let go of them if they are chosen already."""
        counting = self._counting
        chosen = dict(zip(counting.axes, cell, strict=False))
        if max(chosen) >= len(counting.distances):  # a ring is chosen by a condition
            return
        if all(0 <= distance <= 2 * counting.explorer.painting.ball.radius for distance in chosen.values()):
            again = all(counting.distances[edge] == distance for edge, distance in chosen.items())
            counting.set_distances({edge: None if again else distance for edge, distance in chosen.items()})

    def _set_axis(self, choice: str) -> None:
        axis, _, quantity = map(number_in, choice.partition("="))
        known = quantity in range(len(quantities(self._counting.template)))
        if (axis == 0 and known) or (axis == 1 and (known or quantity is None)):
            with self._counting.explorer.reporting():
                self._counting.set_axis(axis, quantity)
            self._show()

    def _show(self) -> None:
        counting, whole = self._counting, self._results.tally
        tally = self._results.shown()
        dark = counting.explorer.dark
        axes, distances = counting.axes, counting.distances
        counts = tally.counts.by(axes, distances) if tally else {}
        names = quantities(counting.template)
        chosen = [distances[axis] if axis < len(distances) else None for axis in axes]
        with pn.io.hold():
            self._card.visible = bool(
                whole and whole.template is counting.template and whole.counts.chosen(()).size
            )
            self._heading.html = render(
                "count/table",
                names=names,
                edges=len(distances),
                axes=axes,
                distances=distances,
                where=counting.conditions.text,
                empty=tally and not counts,
                notice=counting.explorer.notice,
            )
            if len(axes) == 1:
                self._cells.hide()
                bars, name = {at: count for (at,), count in counts.items()}, names[axes[0]]
                self._bars.plot(bars, name, dark, chosen=chosen[0], quantity=name)
            else:
                self._bars.hide()
                self._cells.plot(counts, [names[axis] for axis in axes], dark, chosen)
