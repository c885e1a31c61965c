"""The Networks tab, put together."""

from collections.abc import Awaitable, Callable
from functools import partial

import panel as pn

from hyperscope.core.networks.formats import Upload
from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.desk import Desk
from hyperscope.viz.state.networks.findings import Findings
from hyperscope.viz.state.networks.samples import FIRST
from hyperscope.viz.state.networks.study import Document, Study
from hyperscope.viz.state.worker import Worker
from hyperscope.viz.views.components import Canvas, Readout
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.networks.charts import ChartsCard
from hyperscope.viz.views.networks.controls import NetworkControls
from hyperscope.viz.views.networks.node_card import NodeCard
from hyperscope.viz.views.networks.opener import Opener
from hyperscope.viz.views.networks.picture import Picture
from hyperscope.viz.views.networks.summary_card import SummaryCard
from hyperscope.viz.views.networks.table_card import NodeTable
from hyperscope.viz.views.widgets import Tab


class NetworksTab:
    def __init__(self, explorer: Explorer, canvas: Canvas, first: Document | None) -> None:
        """It opens with `first`, or else with a sample."""
        self._explorer, study = explorer, Study()
        self._desk, findings = Desk(study), Findings(study, pn.state.execute)
        scene, inputs = NetworkScene(explorer, findings), study.param
        Picture(canvas, scene, findings)
        hint = pn.bind(
            lambda *_: render("networks/hint", study=study), inputs.tool, inputs.selection, inputs.view
        )
        self.parts = Tab(
            hint=[Readout(html=hint)],
            tools=[pn.panel(Opener(explorer, self._desk, self._launch))],
            controls=[pn.panel(NetworkControls(scene, findings))],
            cards=[pn.panel(SummaryCard(self._desk, findings, self._launch))],
            detail=[pn.panel(NodeCard(findings))],
            notes=[pn.panel(NodeTable(findings)), pn.panel(ChartsCard(explorer, findings))],
        )
        for worker in (self._desk.worker, findings.worker, findings.side_worker):
            pn.state.on_session_destroyed(partial(_stop, worker))
        # Panel drops whatever changes between the building of a page and its loading.
        pn.state.onload(partial(study.adopt, first) if first else partial(self._launch, self._open_sample))

    async def _open_sample(self) -> None:
        await self._desk.sample(FIRST)

    def receive(self, files: list[Upload]) -> None:
        self._launch(partial(self._desk.receive, files))

    def _launch(self, work: Callable[[], Awaitable[None]]) -> None:
        async def reported() -> None:
            self._explorer.notice = ""
            with self._explorer.reporting():
                await work()

        pn.state.execute(reported)


def _stop(worker: Worker, _: object) -> None:
    worker.stop()
