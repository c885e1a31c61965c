"""The card that compares the open map with another of the same graph."""

import numpy as np
import panel as pn

from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.views.networks.node_card import on_node
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import View, card
from hyperscope.viz.wording import METRIC_WORDS

_LISTED = 4


class ComparisonCard(View):
    """The card with the scores of two maps side by side, and the nodes that gained, lost and moved most.

    It is there only while there is another map to compare with.
    """

    def __init__(self, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._metrics = metrics
        self._view = view = metrics.network_view
        self._others: list[LoadedNetwork] = []
        self._menu = HtmlPane({"compare": self._choose})
        self._results = HtmlPane({"node": on_node(view, view.inspect), "morph": self._morph})
        self._card = card(self._menu, self._results)
        view.param.watch(lambda *_: self._list(), ["loaded", "compared"], precedence=1)
        view.param.watch(lambda _: self._show(), "shows_compared")
        metrics.on_measures(self._show)
        self._list()

    def __panel__(self) -> pn.Column:
        return self._card

    def _choose(self, text: str) -> None:
        if self._view.loaded:
            place = number_in(text)
            with pn.io.hold():
                self._view.compare(
                    self._others[place] if place is not None and place < len(self._others) else None
                )

    def _morph(self, side: str) -> None:
        if self._view.compared and self._metrics.comparison.movement:
            with pn.io.hold():
                if self._view.browsing:
                    self._view.set_view("polar")
                self._view.shows_compared = side == "other"

    def _list(self) -> None:
        view = self._view
        self._others = view.other_maps() if view.loaded else []
        if view.compared and view.compared not in self._others:
            self._others.append(view.compared)
        self._menu.html = render("networks/compare", others=self._others, view=view)
        self._card.visible = bool(self._others)
        self._show()

    def _show(self) -> None:
        metrics, view = self._metrics, self._view
        self._results.visible = bool(view.compared)
        if view.compared:
            moved = metrics.comparison.movement
            self._results.html = render(
                "networks/comparison",
                view=view,
                words=METRIC_WORDS,
                evaluations=[metrics.comparison.evaluation, metrics.evaluation],
                measures=metrics.measures(),
                median=float(np.nanmedian(moved.distances)) if moved else None,
                gainers=metrics.extremes("gain", _LISTED),
                losers=metrics.extremes("gain", _LISTED, largest=False),
                movers=metrics.extremes("moved", _LISTED),
            )
