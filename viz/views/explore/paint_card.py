"""The card on the paint in the Explore tab: its pairs by distance."""

import panel as pn
import param

from hyperscope.core.counting.questions import mean_of
from hyperscope.viz.observable import required
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.shared.charts import Histogram
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.paint_tools import scatter
from hyperscope.viz.views.shared.widgets import CARD, View, card


class PaintCard(View):
    """The card with the number of painted vertices, and the histogram of their distances."""

    explorer = required(Explorer)

    def __init__(self, explorer: Explorer) -> None:
        update = explorer.param.update
        self._summary = HtmlPane(
            {"paint": lambda _: update(tool="paint"), "count": lambda _: update(tab="count")}
        )
        self._histogram = Histogram("pairs")
        self._card = card(self._summary, self._histogram, scatter(explorer, 100))
        super().__init__(explorer=explorer)
        self._show_counts()
        self._place()

    def __panel__(self) -> pn.Column:
        return self._card

    @param.depends("explorer.painted", "explorer.dark", watch=True)
    def _show_counts(self) -> None:
        painting = self.explorer.painting
        pairs = [] if painting.ball.fill else painting.pairs()
        mean = mean_of(pairs) if any(pairs) else None
        self._summary.html = render(
            "explore/paint", ball=painting.ball, size=painting.size, pairs=sum(pairs), mean=mean
        )
        counts = {distance: count for distance, count in enumerate(pairs) if count}
        self._histogram.plot(counts, "distance (dashed: the mean)", self.explorer.dark, line=mean)

    @param.depends("explorer.tool", watch=True)
    def _place(self) -> None:
        """Put the card first while the visitor paints, so that it is in sight."""
        self._card.styles = CARD | {"order": "0" if self.explorer.tool == "select" else "-1"}
