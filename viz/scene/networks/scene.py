"""The layers of a network's picture, kept in step with the view and the metrics."""

import numpy as np
import param

from hyperscope.core.graphs import neighbors
from hyperscope.core.grids.names import triangulation
from hyperscope.core.networks.projection_quality import NEIGHBORS
from hyperscope.core.networks.routes import greedy_route
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.observable import serial
from hyperscope.viz.scene.layers import GraphLayer, HighlightsLayer, NetworkLayers, Scene
from hyperscope.viz.scene.networks.node_style import NodeLegend, node_style
from hyperscope.viz.scene.networks.underlay import underlay
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.view import NetworkViewState

_NEAREST = 5
_HIGHLIGHTS = {"loaded", "selection", "lassoed", "query", "filters"}
_STYLE = {"loaded", "color", "size", "label", "filters"}
_VIEW_OPTIONS = {"loaded", "view", "layers", "tool", "flight"}
_INPUTS = _HIGHLIGHTS | _VIEW_OPTIONS | _STYLE | {"picture", "grid", "camera"}


class NetworkScene(Scene[NetworkLayers]):
    """The picture of the open network. Each layer is recomputed only when an input of its own changes."""

    legend = param.ClassSelector(class_=NodeLegend, default=NodeLegend([], [], [], ""))

    def __init__(self, explorer: Explorer, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._explorer = explorer
        self._metrics = metrics
        self._network_view = metrics.network_view
        self._shown: LoadedNetwork | None = None
        self._underlay_inputs: tuple[str, float, float] | None = None
        self.serial = 0
        # The metrics must have let go of the last graph's measures first.
        self._network_view.param.watch(
            lambda *events: self._refresh({e.name for e in events}), list(_INPUTS), precedence=1
        )
        metrics.on_measures(lambda: self._refresh_shown("color"))
        metrics.projector.param.watch(lambda *_: self._refresh_shown("picture"), ["preview", "exact"])
        explorer.param.watch(lambda _: self._refresh_shown("color"), "dark")
        self._refresh(_INPUTS)

    def _refresh_shown(self, changed: str) -> None:
        if self._network_view.loaded is self._shown:
            self._refresh({changed})

    def _refresh(self, changed: set[str]) -> None:
        view = self._network_view
        if not (loaded := view.loaded):
            return
        new: NetworkLayers = {}
        legend = self.legend
        if not loaded.same_graph(self._shown):
            self.serial = serial()
            changed = _INPUTS
            new["graph"] = _graph(self.serial, loaded)
        self._shown = loaded
        if changed & {"loaded", "picture"}:
            positions = self._metrics.projector.positions
            r, theta = (each.astype("<f8").tobytes() for each in (positions.r, positions.theta))
            exact = not loaded.picture or self._metrics.projector.exact is not None
            new["places"] = {"serial": self.serial, "r": r, "theta": theta, "exact": exact}
        if changed & _STYLE:
            new["node_style"], legend = node_style(self.serial, self._metrics, self._explorer.dark)
        if changed & _HIGHLIGHTS:
            new["highlights"] = _highlights(self.serial, view)
        # Above the plane there is no grid to draw, and no node can be moved.
        layers = [layer for layer in view.layers or [] if layer != "grid" or not loaded.picture]
        tool = "select" if view.tool == "move" and loaded.picture else view.tool
        wanted = (view.grid, view.camera.r, view.camera.theta) if "grid" in layers else None
        if wanted != self._underlay_inputs or "underlay" not in self.layers:
            self._underlay_inputs = wanted
            new["underlay"] = underlay(triangulation(view.grid), *wanted[1:]) if wanted else None
        if changed & _VIEW_OPTIONS:
            new["view_options"] = {
                "view": view.view,
                "layers": layers,
                "tool": tool,
                "flight": view.flight,
                "camera": view.camera,
            }
        self._publish(new, legend=legend)


def nearest_nodes(loaded: LoadedNetwork, node: int) -> list[int]:
    """Return the few nodes that are truly nearest to `node`, nearest first.

    In the plane the picture shows those already, so its neighbours by edges are left out.
    """
    row = loaded.embedding.row(node)
    row[node] = np.inf
    if not loaded.picture:
        row[neighbors(loaded.embedding.graph, node)] = np.inf
    nearest = np.argsort(row, kind="stable")[: NEIGHBORS if loaded.picture else _NEAREST]
    return [other for other in nearest.tolist() if row[other] < np.inf]


def _graph(serial: int, loaded: LoadedNetwork) -> GraphLayer:
    edges = np.random.default_rng(0).permutation(loaded.network.edges)
    return {
        "serial": serial,
        "names": [name[:200] for name in loaded.network.names],
        "edges": edges.astype("<u4").tobytes(),
        "order": np.argsort(-loaded.degrees, kind="stable").astype("<u4").tobytes(),
    }


def _highlights(serial: int, view: NetworkViewState) -> HighlightsLayer:
    loaded, selection, hidden = view.current, view.selection, view.hidden()
    single = len(selection) == 1
    linked = neighbors(loaded.embedding.graph, selection[0]).tolist() if single else []
    nearest = nearest_nodes(loaded, selection[0]) if single else []
    return {
        "serial": serial,
        "group": view.matches() if view.lassoed or view.query.strip() else None,
        "selection": selection,
        "neighbors": [node for node in linked if not hidden[node]],
        "nearest": [node for node in nearest if not hidden[node]],
        "route": greedy_route(loaded.embedding, *selection) if len(selection) == 2 else [],
    }
