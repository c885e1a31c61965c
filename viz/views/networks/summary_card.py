"""The card on the whole network: how good its map is, the search, and how its files were read."""

from collections.abc import Awaitable, Callable
from functools import partial

import panel as pn

from hyperscope.core.files.text import read_number
from hyperscope.core.networks.reading.layouts import LAYOUTS
from hyperscope.viz.analysis.metrics import Findings
from hyperscope.viz.state.networks.loader import Desk
from hyperscope.viz.views.shared.components import Readout
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import View, card, stack
from hyperscope.viz.wording import FIGURE_WORDS

_UNITS = {"degrees": True, "radians": False}


class SummaryCard(View):
    """Each part is a readout of its own, so that progress does not redraw a button or a menu in use."""

    def __init__(
        self, desk: Desk, findings: Findings, launch: Callable[[Callable[[], Awaitable[None]]], None]
    ) -> None:
        super().__init__()
        self._desk, self._findings, study = desk, findings, desk.study
        self._tries = 0
        self._workers = desk.worker, findings.worker, findings.side_worker
        actions: dict[str, Callable[[str], object]] = {
            "improve": lambda _: launch(desk.search),
            "embed": lambda _: launch(partial(desk.search, afresh=not study.current.sketched)),
            "revert": lambda _: study.revert(),
            "stop": lambda _: self._stop(),
            "measure": lambda _: launch(findings.catch_up),
            "forget": lambda _: desk.param.update(refused=None),
            **{
                name: partial(self._reread, launch, name) for name in ("layout", "degrees", "curvature", "mu")
            },
        }
        self._figures, self._buttons, self._status, self._reading, self._refusal = (
            Readout(actions) for _ in range(5)
        )
        self._refused = card(self._refusal)
        study.param.watch(lambda _: self._show(), "document", precedence=1)
        desk.param.watch(lambda *_: self._show(), ["refused", "climb", "outcome"])
        findings.param.watch(lambda *_: self._show(), ["assessment", "likelihood", "change", "fresh"])
        for worker in self._workers:
            worker.param.watch(lambda *_: self._show(), ["what", "share"])
        self._show()

    def __panel__(self) -> pn.Column:
        return stack(self._refused, card(self._figures, self._buttons, self._status, self._reading), gap=12)

    def _stop(self) -> None:
        if self._desk.worker.what:
            self._desk.stop()
        else:
            for worker in self._workers[1:]:
                worker.stop()

    def _reread(self, launch: Callable[[Callable[[], Awaitable[None]]], None], name: str, text: str) -> None:
        async def reread() -> None:
            value: object = text.strip() or None
            if value and name != "layout":
                value = _UNITS.get(text) if name == "degrees" else read_number(text.strip())
            try:
                await self._desk.reread(**{name: value})
            finally:
                self._tries += 1  # so that the menus go back to the reading in use
                self._show()

        launch(reread)

    def _show(self) -> None:
        desk, findings, document = self._desk, self._findings, self._desk.study.document
        busy = next((worker for worker in self._workers if worker.what), None)
        values = {"desk": desk, "findings": findings, "document": document, "busy": busy}
        self._figures.html = render("networks/figures", words=FIGURE_WORDS, **values)
        self._buttons.html = render("networks/search", **values)
        self._status.html = render("networks/status", **values)
        self._reading.html = render("networks/reading", layouts=LAYOUTS, tries=self._tries, **values)
        self._refusal.html = render("networks/refusal", layouts=LAYOUTS, source=desk.refused)
        self._refused.visible = desk.refused is not None
