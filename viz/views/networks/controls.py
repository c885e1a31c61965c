"""The controls beside the disk in the Networks tab."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import panel as pn
import panel_material_ui as pmui
import param

from hyperscope.core.networks.projection import pictured
from hyperscope.core.networks.writer import coordinates_csv, edges_csv
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.state.networks.columns import COLUMN
from hyperscope.viz.state.networks.view import GRIDS
from hyperscope.viz.views.networks.filters import FilterControls, NodeLegendPane
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import FIELD, SLIDER, TOGGLES, View, section, stack, toggles


class NetworkControls(View):
    """The controls of the tool, the view, the nodes' style, the downloads and the grid."""

    def __init__(self, scene: NetworkScene, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._scene = scene
        self._metrics = metrics
        self._network_view = metrics.network_view
        actions: dict[str, Callable[[str], object]] = {
            "color": partial(self._choose, "color"),
            "size": partial(self._choose, "size"),
            "label": self._label_by,
            "grid": lambda name: name in GRIDS and self._network_view.param.update(grid=name),
        }
        self._node_style = HtmlPane(actions)
        self._grid = HtmlPane(
            actions, html=render("networks/grid", grids=GRIDS, chosen=self._network_view.grid)
        )
        self._downloads = HtmlPane({"download": self._download})
        self._jobs = JobRunner()
        self._gamma = pmui.FloatSlider(
            label="γ", start=0, end=1, step=0.05, value=self._network_view.gamma, **SLIDER
        )
        self._gamma.param.watch(
            lambda event: self._network_view.param.update(gamma=event.new), "value_throttled"
        )
        self._network_view.param.watch(lambda event: self._gamma.param.update(value=event.new), "gamma")
        self._network_view.param.watch(
            lambda e: self._grid.param.update(html=render("networks/grid", grids=GRIDS, chosen=e.new)), "grid"
        )
        self._network_view.param.watch(lambda _: self._show(), "tabled")
        scene.param.watch(self._follow_style, "updated", onlychanged=False)
        self._gamma.visible = False
        self._show()

    def _follow_style(self, event: param.parameterized.Event) -> None:
        if "node_style" in event.new:
            self._show()

    def __panel__(self) -> pn.Column:
        network_view = self._network_view
        inputs = self._network_view.param
        history = HtmlPane(
            {"undo": lambda _: network_view.undo(), "redo": lambda _: network_view.redo()},
            html=pn.bind(lambda _: render("networks/history", network_view=network_view), inputs.loaded),
        )
        parts = stack(
            section("Click or drag to", toggles(pmui.RadioButtonGroup, inputs.tool), history),
            section("View", *self._view_buttons()),
            section(
                "Nodes",
                self._node_style,
                pn.panel(NodeLegendPane(self._scene, self._metrics)),
                self._gamma,
                pn.panel(FilterControls(self._scene, network_view)),
            ),
            section("Download", self._downloads),
            self._grid,
            gap=18,
        )
        parts.visible = pn.bind(bool, inputs.loaded)
        return parts

    def _view_buttons(self) -> tuple[pmui.RadioButtonGroup, pmui.CheckButtonGroup]:
        """Return the buttons of the views and the layers, which offer only what suits the open network."""
        view = self._network_view
        views = pmui.RadioButtonGroup(label="", sx=TOGGLES, **FIELD)
        layers = pmui.CheckButtonGroup(label="", sx=TOGGLES, **FIELD)

        def show(*_: object) -> None:
            views.param.update(options=view.offered_views, value=view.view)
            layers.param.update(options=view.offered_layers, value=view.shown_layers)

        def choose_view(_: object) -> None:
            if views.value != view.view and views.value in view.offered_views.values():
                with pn.io.hold():
                    view.set_view(views.value)

        def choose_layers(_: object) -> None:
            if layers.value != view.shown_layers:
                view.layers = layers.value

        show()
        view.param.watch(show, ["loaded", "view", "layers"])
        views.param.watch(choose_view, "value")
        layers.param.watch(choose_layers, "value")
        return views, layers

    def _choose(self, role: str, key: str) -> None:
        with pn.io.hold():
            self._network_view.param.update({role: key})

    def _label_by(self, key: str) -> None:
        if self._network_view.loaded and key in ("", *self._network_view.current.columns):
            self._choose("label", key)

    def _show(self) -> None:
        network_view = self._network_view
        if not (loaded := network_view.loaded):
            return
        measures = self._metrics.measures()
        numeric = {key: each for key, each in measures.items() if not isinstance(each.values, list)}
        self._node_style.html = render(
            "networks/node_style",
            chosen={"size": network_view.size, "color": self._metrics.color, "label": network_view.label},
            colors=measures,
            sizes=numeric,
            labels=loaded.attributes,
        )
        self._downloads.html = render("networks/downloads", projected=bool(loaded.picture))
        self._gamma.visible = self._metrics.wants_betweenness
        self._grid.visible = not loaded.picture

    def _download(self, what: str) -> None:
        network = self._network_view.current.network
        positions = self._metrics.projector.positions
        name = "-".join([what, *(() if what == "edge-list" else self._network_view.current.changes)])
        writers: dict[str, Callable[[], str]] = {
            "coordinates": partial(coordinates_csv, network),
            "picture": lambda: coordinates_csv(pictured(network, positions)),
            "edge-list": partial(edges_csv, network),
            "measures": partial(coordinates_csv, network, self._measures()),
        }

        async def download() -> None:
            with suppress(StoppedError):
                text = await self._jobs.run("Writing", writers[what])
                # Spreadsheets need the mark to read names as UTF-8.
                self._downloads.download(f"{name}.csv", text.encode("utf-8-sig"))

        if what in writers:
            pn.state.execute(download)

    def _measures(self) -> dict[str, list[float]]:
        """Return the computed measures that are known and up to date."""
        metrics = self._metrics
        return {
            each.label.lower(): each.values.tolist()
            for key, each in metrics.measures().items()
            if isinstance(each.values, np.ndarray)
            and key not in ("r", "theta")
            and not key.startswith(COLUMN)
            and (metrics.fresh or key == "degree")
        }
