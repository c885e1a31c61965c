"""The layers of a network's picture, kept in step with the study and its findings."""

from typing import Any

import numpy as np
import param

from hyperscope.core.graphs import neighbors
from hyperscope.core.grids.names import triangulation
from hyperscope.core.networks.likelihood import Embedding
from hyperscope.core.networks.routes import greedy_route
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.observable import Observable, serial
from hyperscope.viz.scene.networks.node_style import NodeLegend, node_style
from hyperscope.viz.scene.networks.underlay import underlay
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

_ON_GRAPH = ("graph", "places", "node_style", "highlights")
LAYERS = (*_ON_GRAPH, "underlay", "view_options")

_NEAREST = 5
_HIGHLIGHTS = {"loaded", "selection", "lassoed", "query"}
_VIEW_OPTIONS = {"view", "layers", "tool", "flight"}
_INPUTS = _HIGHLIGHTS | _VIEW_OPTIONS | {"color", "size", "grid", "camera"}


class NetworkScene(Observable):
    """Layers that refer to a graph carry its `serial`, so the browser never draws one over another graph."""

    graph = param.Dict(default={})
    places = param.Dict(default={})
    node_style = param.Dict(default={})
    highlights = param.Dict(default={})
    underlay = param.Dict(default={})
    view_options = param.Dict(default={})

    key = param.ClassSelector(class_=NodeLegend, default=NodeLegend([], [], [], ""))

    def __init__(self, explorer: Explorer, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._explorer, self._metrics, self._network_view = explorer, metrics, metrics.network_view
        self._shown: LoadedNetwork | None = None
        self._underlay_inputs: tuple[Any, ...] = ()
        self.serial = 0
        # The findings must have let go of the last graph's measures first.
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
        network_view = self._network_view
        if not (loaded := network_view.loaded):
            return
        new: dict[str, Any] = {}
        if not loaded.same_graph(self._shown):
            self.serial, changed = serial(), _INPUTS
            new["graph"] = _graph(loaded)
        self._shown = loaded
        if "loaded" in changed:
            radii, angles = (
                values.astype("<f8").tobytes() for values in (loaded.positions.r, loaded.positions.theta)
            )
            new["places"] = {"r": radii, "theta": angles}
        if changed & {"loaded", "color", "size"}:
            measures = self._metrics.measures()
            color, size = measures.get(self._metrics.color), measures.get(network_view.size)
            new["node_style"], new["key"] = node_style(color, size, len(loaded.degrees), self._explorer.dark)
        if changed & _HIGHLIGHTS:
            group = network_view.matches() if network_view.lassoed or network_view.query.strip() else None
            new["highlights"] = _highlights(loaded.embedding, network_view.selection) | {"group": group}
        if (
            ground := ("grid" in network_view.layers and network_view.grid, *network_view.camera[:2])
        ) != self._underlay_inputs:
            self._underlay_inputs = name, r, theta = ground
            new["underlay"] = underlay(triangulation(name), r, theta) if name else {}
        if changed & _VIEW_OPTIONS:
            new["view_options"] = {name: getattr(network_view, name) for name in (*_VIEW_OPTIONS, "camera")}
        for name in new.keys() & _ON_GRAPH:
            new[name]["serial"] = self.serial
        self.param.update(**new)


def nearest_non_neighbors(embedding: Embedding, node: int) -> list[int]:
    """The nearest nodes that are not its neighbours."""
    row = embedding.row(node)
    row[np.append(neighbors(embedding.graph, node), node)] = np.inf
    return [other for other in np.argsort(row, kind="stable")[:_NEAREST].tolist() if row[other] < np.inf]


def _graph(loaded: LoadedNetwork) -> dict[str, Any]:
    """Edges are shuffled, so that the first few are a fair sample. `order` has the hubs first."""
    edges = np.random.default_rng(0).permutation(loaded.network.edges)
    return {
        "names": [name[:200] for name in loaded.network.names],
        "edges": edges.astype("<u4").tobytes(),
        "order": np.argsort(-loaded.degrees, kind="stable").astype("<u4").tobytes(),
    }


def _highlights(embedding: Embedding, selection: list[int]) -> dict[str, Any]:
    single = len(selection) == 1
    return {
        "selection": selection,
        "neighbors": neighbors(embedding.graph, selection[0]).tolist() if single else [],
        "nearest_non_neighbors": nearest_non_neighbors(embedding, selection[0]) if single else [],
        "route": greedy_route(embedding, *selection) if len(selection) == 2 else [],
    }
