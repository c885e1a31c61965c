"""The layers of a network's picture, kept in step with the view and the metrics."""

import numpy as np
import param

from hyperscope.core.graphs import neighbors
from hyperscope.core.grids.names import triangulation
from hyperscope.core.networks.likelihood import Embedding
from hyperscope.core.networks.routes import greedy_route
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.observable import serial
from hyperscope.viz.scene.layers import GraphLayer, HighlightsLayer, NetworkLayers, Scene
from hyperscope.viz.scene.networks.node_style import NodeLegend, node_style
from hyperscope.viz.scene.networks.underlay import underlay
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

_NEAREST = 5
_HIGHLIGHTS = {"loaded", "selection", "lassoed", "query"}
_VIEW_OPTIONS = {"view", "layers", "tool", "flight"}
_INPUTS = _HIGHLIGHTS | _VIEW_OPTIONS | {"color", "size", "grid", "camera"}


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
        metrics.param.watch(lambda *_: self._restyle(), ["evaluation", "shares", "betweenness"])
        explorer.param.watch(lambda _: self._restyle(), "dark")
        self._refresh(_INPUTS)

    def _restyle(self) -> None:
        if self._network_view.loaded is self._shown:
            self._refresh({"color"})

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
        if "loaded" in changed:
            r, theta = (each.astype("<f8").tobytes() for each in (loaded.positions.r, loaded.positions.theta))
            new["places"] = {"serial": self.serial, "r": r, "theta": theta}
        if changed & {"loaded", "color", "size"}:
            measures = self._metrics.measures()
            color, size = measures.get(self._metrics.color), measures.get(view.size)
            count = len(loaded.degrees)
            dark = self._explorer.dark
            new["node_style"], legend = node_style(self.serial, color, size, count, dark)
        if changed & _HIGHLIGHTS:
            group = view.matches() if view.lassoed or view.query.strip() else None
            new["highlights"] = _highlights(self.serial, loaded.embedding, view.selection, group)
        layers = view.layers or []
        wanted = (view.grid, view.camera.r, view.camera.theta) if "grid" in layers else None
        if wanted != self._underlay_inputs or "underlay" not in self.layers:
            self._underlay_inputs = wanted
            new["underlay"] = underlay(triangulation(view.grid), *wanted[1:]) if wanted else None
        if changed & _VIEW_OPTIONS:
            new["view_options"] = {
                "view": view.view,
                "layers": layers,
                "tool": view.tool,
                "flight": view.flight,
                "camera": view.camera,
            }
        self._publish(new, legend=legend)


def nearest_non_neighbors(embedding: Embedding, node: int) -> list[int]:
    """Return the few nodes nearest to `node` that are not its neighbours, nearest first."""
    row = embedding.row(node)
    row[np.append(neighbors(embedding.graph, node), node)] = np.inf
    return [other for other in np.argsort(row, kind="stable")[:_NEAREST].tolist() if row[other] < np.inf]


def _graph(serial: int, loaded: LoadedNetwork) -> GraphLayer:
    edges = np.random.default_rng(0).permutation(loaded.network.edges)
    return {
        "serial": serial,
        "names": [name[:200] for name in loaded.network.names],
        "edges": edges.astype("<u4").tobytes(),
        "order": np.argsort(-loaded.degrees, kind="stable").astype("<u4").tobytes(),
    }


def _highlights(
    serial: int, embedding: Embedding, selection: list[int], group: list[int] | None
) -> HighlightsLayer:
    single = len(selection) == 1
    return {
        "serial": serial,
        "group": group,
        "selection": selection,
        "neighbors": neighbors(embedding.graph, selection[0]).tolist() if single else [],
        "nearest_non_neighbors": nearest_non_neighbors(embedding, selection[0]) if single else [],
        "route": greedy_route(embedding, *selection) if len(selection) == 2 else [],
    }
