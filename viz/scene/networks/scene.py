"""The layers of a network's picture, kept in step with the study and its findings."""

from typing import Any

import numpy as np
import param

from hyperscope.core.graphs import neighbors
from hyperscope.core.grids.names import triangulation
from hyperscope.core.networks.likelihood import Map
from hyperscope.core.networks.routes import greedy_route
from hyperscope.viz.analysis.metrics import Findings
from hyperscope.viz.observable import Watched, serial
from hyperscope.viz.scene.networks.node_style import Key, dress
from hyperscope.viz.scene.networks.underlay import underlay
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.loaded import Document

_ON_GRAPH = ("graph", "places", "dress", "accents")
LAYERS = (*_ON_GRAPH, "underlay", "manner")

_NEAREST = 5
_ACCENTS = {"document", "selection", "lassoed", "query"}
_MANNER = {"view", "layers", "tool", "flight"}
_INPUTS = _ACCENTS | _MANNER | {"color", "size", "grid", "outlook"}


class NetworkScene(Watched):
    """Layers that refer to a graph carry its `serial`, so the browser never draws one over another graph."""

    graph = param.Dict(default={})
    places = param.Dict(default={})
    dress = param.Dict(default={})
    accents = param.Dict(default={})
    underlay = param.Dict(default={})
    manner = param.Dict(default={})

    key = param.ClassSelector(class_=Key, default=Key([], [], [], ""))

    def __init__(self, explorer: Explorer, findings: Findings) -> None:
        super().__init__()
        self._explorer, self._findings, self._study = explorer, findings, findings.study
        self._shown: Document | None = None
        self._ground: tuple[Any, ...] = ()
        self.serial = 0
        # The findings must have let go of the last graph's measures first.
        self._study.param.watch(
            lambda *events: self._refresh({e.name for e in events}), list(_INPUTS), precedence=1
        )
        findings.param.watch(lambda *_: self._redress(), ["assessment", "shares", "betweenness"])
        explorer.param.watch(lambda _: self._redress(), "dark")
        self._refresh(_INPUTS)

    def _redress(self) -> None:
        if self._study.document is self._shown:
            self._refresh({"color"})

    def _refresh(self, changed: set[str]) -> None:
        study = self._study
        if not (document := study.document):
            return
        new: dict[str, Any] = {}
        if not document.same_graph(self._shown):
            self.serial, changed = serial(), _INPUTS
            new["graph"] = _graph(document)
        self._shown = document
        if "document" in changed:
            radii, angles = (values.astype("<f8").tobytes() for values in document.embedded[:2])
            new["places"] = {"r": radii, "theta": angles}
        if changed & {"document", "color", "size"}:
            measures = self._findings.measures()
            color, size = measures.get(self._findings.color), measures.get(study.size)
            new["dress"], new["key"] = dress(color, size, len(document.degrees), self._explorer.dark)
        if changed & _ACCENTS:
            group = study.matches() if study.lassoed or study.query.strip() else None
            new["accents"] = _accents(document.embedded, study.selection) | {"group": group}
        if (ground := ("grid" in study.layers and study.grid, *study.outlook[:2])) != self._ground:
            self._ground = name, r, theta = ground
            new["underlay"] = underlay(triangulation(name), r, theta) if name else {}
        if changed & _MANNER:
            new["manner"] = {name: getattr(study, name) for name in (*_MANNER, "outlook")}
        for name in new.keys() & _ON_GRAPH:
            new[name]["serial"] = self.serial
        self.param.update(**new)


def strangers(embedded: Map, node: int) -> list[int]:
    """The nearest nodes that are not its neighbours."""
    row = embedded.row(node)
    row[np.append(neighbors(embedded.graph, node), node)] = np.inf
    return [other for other in np.argsort(row, kind="stable")[:_NEAREST].tolist() if row[other] < np.inf]


def _graph(document: Document) -> dict[str, Any]:
    """Edges are shuffled, so that the first few are a fair sample. `order` has the hubs first."""
    edges = np.random.default_rng(0).permutation(document.network.edges)
    return {
        "names": [name[:200] for name in document.network.names],
        "edges": edges.astype("<u4").tobytes(),
        "order": np.argsort(-document.degrees, kind="stable").astype("<u4").tobytes(),
    }


def _accents(embedded: Map, selection: list[int]) -> dict[str, Any]:
    single = len(selection) == 1
    return {
        "selection": selection,
        "neighbors": neighbors(embedded.graph, selection[0]).tolist() if single else [],
        "strangers": strangers(embedded, selection[0]) if single else [],
        "route": greedy_route(embedded, *selection) if len(selection) == 2 else [],
    }
