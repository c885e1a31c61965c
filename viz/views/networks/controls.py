"""The controls beside the disk in the Networks tab."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import panel as pn
import panel_material_ui as pmui

from hyperscope.core.networks.writer import coordinates_csv, edges_csv
from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.state.networks.findings import BETWEENNESS, Findings
from hyperscope.viz.state.networks.study import COLUMN, GRIDS
from hyperscope.viz.views.components import Readout
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.widgets import BUTTON, SLIDER, View, row, section, stack, toggles

_DOWNLOAD: dict[str, Any] = {**BUTTON, "icon": None, "sx": {"px": 0.5, "minWidth": 0}}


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
        files = {"Coordinates": self._coordinates, "Edge list": self._edges, "Measures": self._measures}
        downloads = [
            pmui.FileDownload(
                label=label,
                filename=f"{label.lower().replace(' ', '-')}.csv",
                callback=partial(_file, text),
                **_DOWNLOAD,
            )
            for label, text in files.items()
        ]
        parts = stack(
            section("Click or drag to", toggles(pmui.RadioButtonGroup, inputs.tool), history),
            section(
                "View",
                toggles(pmui.RadioButtonGroup, inputs.view),
                toggles(pmui.CheckButtonGroup, inputs.layers),
            ),
            section("Nodes", self._dress, self._gamma),
            section("Download", downloads[0], row(*downloads[1:])),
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

    def _coordinates(self) -> str:
        return coordinates_csv(self._study.current.network)

    def _edges(self) -> str:
        return edges_csv(self._study.current.network)

    def _measures(self) -> str:
        """Those that are known and up to date."""
        findings = self._findings
        known = {
            each.label.lower(): each.values.tolist()
            for key, each in findings.measures().items()
            if isinstance(each.values, np.ndarray)
            and key not in ("r", "theta")
            and not key.startswith(COLUMN)
            and (findings.fresh or key == "degree")
        }
        return coordinates_csv(self._study.current.network, known)


def _file(text: Callable[[], str]) -> io.BytesIO:
    return io.BytesIO(text().encode("utf-8-sig"))  # spreadsheets need the mark to read names as UTF-8
