"""The card on the whole network: how good its map is, and the search."""

from collections.abc import Awaitable, Callable
from functools import partial

import panel as pn
import param

from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.state.networks.loader import NetworkLoader
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import View, card
from hyperscope.viz.wording import METRIC_WORDS


class SummaryCard(View):
    """The card with a map's metrics and the search's buttons.

    Each part is a pane of its own, so that progress does not redraw a button or a menu in use.
    """

    def __init__(
        self,
        loader: NetworkLoader,
        metrics: NetworkMetrics,
        launch: Callable[[Callable[[], Awaitable[None]]], None],
    ) -> None:
        super().__init__()
        self._loader = loader
        self._metrics = metrics
        network_view = loader.network_view
        self._runners = loader.jobs, metrics.jobs, metrics.betweenness_jobs
        actions: dict[str, Callable[[str], object]] = {
            "improve": lambda _: launch(loader.search),
            "embed": lambda _: launch(partial(loader.search, afresh=not network_view.current.sketched)),
            "predict": lambda _: launch(loader.predict),
            "revert": lambda _: network_view.revert(),
            "stop": lambda _: self._stop(),
            "measure": lambda _: launch(metrics.catch_up),
        }
        self._scores, self._buttons, self._status = (HtmlPane(actions) for _ in range(3))
        network_view.param.watch(lambda *_: self._show(), ["loaded", "view"], precedence=1)
        network_view.param.watch(self._reveal_new, "loaded")
        loader.param.watch(lambda *_: self._show(), ["running", "outcome"])
        metrics.param.watch(
            lambda *_: self._show(), ["evaluation", "likelihood", "change", "fresh", "agreement"]
        )
        for jobs in self._runners:
            jobs.param.watch(lambda *_: self._show(), ["what", "share"])
        self._show()

    def __panel__(self) -> pn.Column:
        return card(self._scores, self._buttons, self._status)

    def _reveal_new(self, event: param.parameterized.Event) -> None:
        if event.old and not event.new.same_graph(event.old):
            self._scores.tell(reveal=True)

    def _stop(self) -> None:
        if self._loader.jobs.what:
            self._loader.stop()
        else:
            for jobs in self._runners[1:]:
                jobs.stop()

    def _show(self) -> None:
        loader = self._loader
        metrics = self._metrics
        loaded = self._loader.network_view.loaded
        busy = next((jobs for jobs in self._runners if jobs.what), None)
        values = {"loader": loader, "metrics": metrics, "loaded": loaded, "busy": busy}
        self._scores.html = render("networks/metrics", words=METRIC_WORDS, **values)
        self._buttons.html = render("networks/search", **values)
        self._status.html = render("networks/status", **values)
