"""The layers of a network's picture, kept in step with the view and the metrics."""

import numpy as np
import param

from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.grids.names import triangulation
from hyperscope.core.networks.hierarchy import Hierarchy
from hyperscope.core.networks.tree_layout import TreeLayout
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.observable import serial
from hyperscope.viz.scene.layers import GraphLayer, NetworkLayers, PlacesLayer, Scene, TreeLayer
from hyperscope.viz.scene.networks.highlights import highlights
from hyperscope.viz.scene.networks.node_style import NodeLegend, node_style
from hyperscope.viz.scene.networks.underlay import underlay
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

_MOVABLE = {"loaded", "view", "center", "preview", "shows_compared"}
_HIGHLIGHTS = _MOVABLE | {"selection", "lassoed", "query", "filters", "layers", "compared"}
_STYLE = {"loaded", "color", "size", "label", "filters", "compared"}
_VIEW_OPTIONS = _MOVABLE | {"layers", "tool", "flight"}
_INPUTS = _HIGHLIGHTS | _VIEW_OPTIONS | _STYLE | {"picture", "grid", "camera"}

_STEP, _MORPH = 400, 1_200  # milliseconds in which nodes glide to new places, and to those of another map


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
        self._drawn_at: PolarCoordinates | Hierarchy | None = None
        self._implied = False
        self.serial = 0
        # The metrics must have let go of the last graph's measures first.
        self._network_view.param.watch(
            lambda *events: self._refresh({e.name for e in events}), list(_INPUTS), precedence=1
        )
        metrics.on_measures(lambda: self._refresh_shown("color"))
        metrics.projector.param.watch(lambda *_: self._refresh_shown("picture"), ["preview", "exact"])
        metrics.diagnoser.param.watch(lambda _: self._refresh_shown("selection"), "diagnosis")
        metrics.comparison.param.watch(lambda _: self._refresh_shown("selection"), "movement")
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
        # A grid would mislead under a picture that changes the distances.
        is_true = not loaded.picture and view.center is None
        layers = [layer for layer in view.shown_layers if layer != "grid" or is_true]
        if is_new_graph := not loaded.same_graph(self._shown):
            self.serial = serial()
            self._drawn_at = None
            changed = _INPUTS
        if is_new_graph or self._implied != ("implied" in layers):
            self._implied = "implied" in layers
            new["graph"] = graph_layer(self.serial, loaded, self._implied)
        self._shown = loaded
        if places := self._new_places(_MORPH if "shows_compared" in changed else _STEP):
            new["places"] = places
        if changed & _STYLE:
            new["node_style"], legend = node_style(self.serial, self._metrics, self._explorer.dark)
        if changed & _HIGHLIGHTS:
            new["highlights"] = highlights(self.serial, self._metrics)
        tool = "select" if view.tool == "move" and not view.movable else view.tool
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

    def _new_places(self, glide: int) -> PlacesLayer | TreeLayer | None:
        """Return the layer of the places, unless the nodes are drawn there already."""
        view, projector = self._network_view, self._metrics.projector
        moved = self._metrics.comparison.movement
        wanted: PolarCoordinates | Hierarchy
        if view.browsing and view.current.hierarchy:
            wanted = view.current.hierarchy
        elif view.shows_compared and moved:
            wanted = moved.places
        else:
            wanted = view.preview or projector.positions
        before, self._drawn_at = self._drawn_at, wanted
        if wanted is before:
            return None
        if isinstance(wanted, Hierarchy):
            return tree_layer(self.serial, wanted)
        exact = not view.picture or projector.exact is not None
        glides = isinstance(before, PolarCoordinates) and not view.picture
        return places_layer(self.serial, wanted, exact, glide if glides else 0)


def places_layer(serial: int, points: PolarCoordinates, exact: bool, glide: int = 0) -> PlacesLayer:
    """Return the layer of some places."""
    r, theta = (each.astype("<f8").tobytes() for each in (points.r, points.theta))
    return {"serial": serial, "r": r, "theta": theta, "exact": exact, "glide": glide}


def graph_layer(serial: int, loaded: LoadedNetwork, implied: bool) -> GraphLayer:
    """Return the layer of the graph. Unless `implied`, a hierarchy has only its direct links, upwards."""
    hierarchy = loaded.hierarchy
    edges = hierarchy.links if hierarchy and not implied else loaded.network.edges
    weights = hierarchy.sizes if hierarchy else loaded.degrees
    return {
        "serial": serial,
        "names": [name[:200] for name in loaded.network.names],
        "edges": np.random.default_rng(0).permutation(edges).astype("<u4").tobytes(),
        "order": np.argsort(-weights, kind="stable").astype("<u4").tobytes(),
    }


def tree_layer(serial: int, hierarchy: Hierarchy) -> TreeLayer:
    """Return the layer that stands for the places in the tree view."""
    layout = TreeLayout.of(hierarchy)
    return {
        "serial": serial,
        "parents": layout.parents.astype("<u4").tobytes(),
        "sizes": hierarchy.sizes.astype("<u4").tobytes(),
        "lengths": layout.lengths.astype("<f8").tobytes(),
        "angles": layout.angles.astype("<f8").tobytes(),
        "wide": layout.wide,
    }
