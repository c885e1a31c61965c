"""The card on the picture of a network above the plane."""

import panel as pn

from hyperscope.viz.analysis.projector import Projector
from hyperscope.viz.observable import Starter
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import View, card


class ProjectionCard(View):
    """The card that says how truly a picture shows its network, with the progress of refining it."""

    def __init__(self, projector: Projector, start: Starter) -> None:
        super().__init__()
        self._projector = projector
        view = projector.network_view
        self._quality = HtmlPane()
        self._progress = HtmlPane()
        self._button = HtmlPane(
            {"stop": lambda _: projector.stop(), "refine": lambda _: start(projector.refine)}
        )
        self._card = card(self._quality, self._progress, self._button)
        view.param.watch(lambda *_: self._show(), ["picture", "center"], precedence=1)
        projector.param.watch(lambda _: self._show(), "quality")
        projector.jobs.param.watch(lambda *_: self._show(), ["what", "share"])
        self._show()

    def __panel__(self) -> pn.Column:
        return self._card

    def _show(self) -> None:
        view, jobs = self._projector.network_view, self._projector.jobs
        if view.picture:
            self._quality.html = render(
                "networks/projection", view=view, quality=self._projector.quality, refining=bool(jobs.what)
            )
            self._progress.html = render("networks/refining", jobs=jobs)
            self._button.html = render("networks/refine", refining=bool(jobs.what), done=view.picture.done)
            self._progress.visible = bool(jobs.what)
            self._button.visible = view.picture.done < 1
        self._card.visible = bool(view.picture)
