"""The card on the whole table of counts."""

import panel as pn

from hyperscope.viz.analysis.count_results import CountResults
from hyperscope.viz.state.counting import CountState
from hyperscope.viz.views.shared.charts import HeatMap, Histogram
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import View, card


class TableCard(View):
    """The card that charts the counts by one or two distances. A click on it chooses distances."""

    def __init__(self, counting: CountState, results: CountResults) -> None:
        super().__init__()
        self._counting, self._results = counting, results
        self._heading = HtmlPane({"axis": self._set_axis})
        self._bars = Histogram("matches", self._tap)
        self._cells = HeatMap(self._tap)
        self._card = card(self._heading, self._bars, self._cells)
        counting.param.watch(lambda *_: self._show(), ["template", "distances", "axes"])
        counting.explorer.param.watch(lambda _: self._show(), "dark")
        results.param.watch(lambda _: self._show(), "tally")
        self._show()

    def __panel__(self) -> pn.Column:
        return self._card

    def _tap(self, *cell: int) -> None:
        """Choose a cell's distances, or let go of them if they are chosen already."""
        counting = self._counting
        chosen = dict(zip(counting.axes, cell, strict=False))
        if all(0 <= distance <= 2 * counting.explorer.painting.ball.radius for distance in chosen.values()):
            again = all(counting.distances[edge] == distance for edge, distance in chosen.items())
            counting.set_distances({edge: None if again else distance for edge, distance in chosen.items()})

    def _set_axis(self, choice: str) -> None:
        axis, _, edge = map(number_in, choice.partition("="))
        if axis in range(len(self._counting.axes)) and edge in range(len(self._counting.distances)):
            self._counting.set_axis(axis or 0, edge or 0)

    def _show(self) -> None:
        counting = self._counting
        tally = self._results.tally
        dark = self._counting.explorer.dark
        axes, distances = counting.axes, counting.distances
        current = tally is not None and tally.template is counting.template
        counts = tally.counts.by(axes, distances) if tally and current else {}
        names = [f"d({a},{b})" for a, b in counting.template.edges]
        with pn.io.hold():
            self._card.visible = bool(tally and current and tally.counts.chosen(()).size)
            self._heading.html = render(
                "count/table", names=names, axes=axes, distances=distances, empty=not counts
            )
            if len(axes) == 1:
                self._cells.hide()
                self._bars.plot(
                    {d: count for (d,), count in counts.items()}, names[0], dark, chosen=distances[0]
                )
            else:
                self._bars.hide()
                self._cells.plot(
                    counts, [names[edge] for edge in axes], dark, [distances[edge] for edge in axes]
                )
