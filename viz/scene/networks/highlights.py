"""What is marked over a network: the selection with what belongs to it, and other places for nodes."""

import numpy as np

from hyperscope.core.graphs import neighbors
from hyperscope.core.networks.projection_quality import NEIGHBORS
from hyperscope.core.networks.routes import greedy_route
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.scene.layers import Ghost, HighlightsLayer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

BEST_PLACE, OTHER_PLACE = "best place", "in the other map"

_NEAREST = 5
_TRAILS = 4  # the nodes that moved furthest, whose places in a compared map are shown


def highlights(serial: int, metrics: NetworkMetrics) -> HighlightsLayer:
    """Return the layer of the marks."""
    view = metrics.network_view
    loaded, selection, hidden = view.current, view.selection, view.hidden()
    linked: list[int] = []
    nearest: list[int] = []
    route: list[int] = []
    subtree = None
    if len(selection) == 2:
        route = greedy_route(loaded.embedding, *selection)
    elif selection:
        (node,) = selection
        if loaded.hierarchy:
            route = loaded.hierarchy.path_to_root(node)
            subtree = loaded.hierarchy.subtree(node).tobytes()
        if not loaded.hierarchy or "implied" in view.shown_layers:
            linked = neighbors(loaded.embedding.graph, node).tolist()
        if not view.browsing:
            nearest = true_nearest(loaded, node) if loaded.picture else nearest_non_neighbors(loaded, node)
    return {
        "serial": serial,
        "group": view.matches() if view.lassoed or view.query.strip() else None,
        "selection": selection,
        "neighbors": [node for node in linked if not hidden[node]],
        "nearest": [node for node in nearest if not hidden[node]],
        "route": route,
        "subtree": subtree,
        "ghosts": [ghost for ghost in _ghosts(metrics) if not hidden[ghost["node"]]],
    }


def true_nearest(loaded: LoadedNetwork, node: int) -> list[int]:
    """Return the nodes that are nearest to `node` in the network's own dimension, nearest first."""
    return _nearest(loaded, node, [], NEIGHBORS)


def nearest_non_neighbors(loaded: LoadedNetwork, node: int) -> list[int]:
    """Return the few nearest nodes that have no edge to `node`, which are its likeliest missing links."""
    return _nearest(loaded, node, neighbors(loaded.embedding.graph, node).tolist(), _NEAREST)


def _nearest(loaded: LoadedNetwork, node: int, without: list[int], count: int) -> list[int]:
    row = loaded.embedding.row(node)
    row[[node, *without]] = np.inf
    return [other for other in np.argsort(row, kind="stable")[:count].tolist() if row[other] < np.inf]


def _ghosts(metrics: NetworkMetrics) -> list[Ghost]:
    view = metrics.network_view
    if not view.movable:
        return []
    ghosts = []
    if (found := metrics.diagnoser.diagnosis) and found.best:
        ghosts.append(Ghost(node=found.node, r=found.best[0], theta=found.best[1], label=BEST_PLACE))
    if view.compared and (moved := metrics.comparison.movement):
        label = OTHER_PLACE if view.selection else ""
        for node in view.selection or metrics.extremes("moved", _TRAILS):
            r, theta = float(moved.places.r[node]), float(moved.places.theta[node])
            ghosts.append(Ghost(node=node, r=r, theta=theta, label=label))
    return ghosts
