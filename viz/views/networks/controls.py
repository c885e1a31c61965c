"""The controls beside the disk in the Networks tab."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import panel as pn
import panel_material_ui as pmui

from hyperscope.core.networks.writer import coordinates_csv, edges_csv
from hyperscope.viz.analysis.metrics import BETWEENNESS, Findings
from hyperscope.viz.jobs import StoppedError, Worker
from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.state.networks.view import COLUMN, GRIDS
from hyperscope.viz.views.shared.components import Readout
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import SLIDER, View, section, stack, toggles


class NetworkControls(View):
    def __init__(self, scene: NetworkScene, findings: Findings) -> None:
        super().__init__()
        self._scene, self._findings, self._study = scene, findings, findings.study
        actions: dict[str, Callable[[str], object]] = {
            "color": partial(self._choose, "color"),
            "size": partial(self._choose, "size"),
            "grid": lambda name: name in GRIDS and self._study.param.update(grid=name),
        }
        self._dress, self._grid = (
            Readout(actions),
            Readout(actions, html=render("networks/grid", grids=GRIDS, chosen=self._study.grid)),
        )
        self._downloads = Readout({"download": self._download}, html=render("networks/downloads"))
        self._worker = Worker()
        self._gamma = pmui.FloatSlider(
            label="γ", start=0, end=1, step=0.05, value=self._study.gamma, **SLIDER
        )
        self._gamma.param.watch(lambda event: self._study.param.update(gamma=event.new), "value_throttled")
        self._study.param.watch(lambda event: self._gamma.param.update(value=event.new), "gamma")
        self._study.param.watch(
            lambda e: self._grid.param.update(html=render("networks/grid", grids=GRIDS, chosen=e.new)), "grid"
        )
        scene.param.watch(lambda _: self._show(), "dress")
        self._show()

    def __panel__(self) -> pn.Column:
        study, inputs = self._study, self._study.param
        history = Readout(
            {"undo": lambda _: study.undo(), "redo": lambda _: study.redo()},
            html=pn.bind(lambda _: render("networks/history", study=study), inputs.document),
        )
        parts = stack(
            section("Click or drag to", toggles(pmui.RadioButtonGroup, inputs.tool), history),
            section(
                "View",
                toggles(pmui.RadioButtonGroup, inputs.view),
                toggles(pmui.CheckButtonGroup, inputs.layers),
            ),
            section("Nodes", self._dress, self._gamma),
            section("Download", self._downloads),
            self._grid,
            gap=18,
        )
        parts.visible = pn.bind(bool, inputs.document)
        return parts

    def _choose(self, role: str, key: str) -> None:
        with pn.io.hold():
            self._study.param.update({role: key})

    def _show(self) -> None:
        study, measures = self._study, self._findings.measures()
        numeric = {key: each for key, each in measures.items() if not isinstance(each.values, list)}
        self._dress.html = render(
            "networks/dress",
            chosen={"size": study.size, "color": self._findings.color},
            colors=measures,
            sizes=numeric,
            key=self._scene.key,
        )
        self._gamma.visible = BETWEENNESS in (study.color, study.size)

    def _download(self, what: str) -> None:
        network = self._study.current.network
        name = "-".join([what, *(() if what == "edge-list" else self._study.current.changes)])
        writers: dict[str, Callable[[], str]] = {
            "coordinates": partial(coordinates_csv, network),
            "edge-list": partial(edges_csv, network),
            "measures": partial(coordinates_csv, network, self._measures()),
        }

        async def download() -> None:
            with suppress(StoppedError):
                text = await self._worker.run("Writing", writers[what])
                # Spreadsheets need the mark to read names as UTF-8.
                self._downloads.download(f"{name}.csv", text.encode("utf-8-sig"))

        if what in writers:
            pn.state.execute(download)

    def _measures(self) -> dict[str, list[float]]:
        """Those that are known and up to date."""
        findings = self._findings
        return {
            each.label.lower(): each.values.tolist()
            for key, each in findings.measures().items()
            if isinstance(each.values, np.ndarray)
            and key not in ("r", "theta")
            and not key.startswith(COLUMN)
            and (findings.fresh or key == "degree")
        }
