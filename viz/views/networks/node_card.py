"""The card on the selected nodes."""

from collections.abc import Callable
from typing import Any

import numpy as np
import panel as pn

from hyperscope.core import grid
from hyperscope.core.arrays import Floats
from hyperscope.core.graphs import neighbors
from hyperscope.core.networks.link_curve import link_chances
from hyperscope.core.networks.routes import greedy_route
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.scene.networks.highlights import nearest_non_neighbors, true_nearest
from hyperscope.viz.state.networks.view import NetworkViewState
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import View, card

_LISTED = 12
_TINY_MISFIT = 0.1
_SAME_PLACE = 1e-3  # the distance within which a click cannot tell nodes apart


def on_node(network_view: NetworkViewState, act: Callable[[int], object]) -> Callable[[str], None]:
    """Return an action for an `HtmlPane`, which calls `act` on the node that `data-with` numbers."""

    def action(text: str) -> None:
        if (
            (node := number_in(text)) is not None
            and network_view.loaded
            and node < len(network_view.current.degrees)
        ):
            with pn.io.hold():
                act(node)

    return action


class NodeCard(View):
    """The card with the measures of one selected node, or the distances between two."""

    def __init__(self, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._metrics = metrics
        network_view = metrics.network_view
        self._network_view = network_view
        self._pane = HtmlPane(
            {
                "node": on_node(network_view, network_view.inspect),
                "move": lambda _: self._move_to_best(),
                "center": on_node(network_view, network_view.fly_to),
                "exact": on_node(network_view, network_view.see_from),
                "clear": lambda _: network_view.select([]),
            }
        )
        self._card = card(self._pane)
        self._card.margin = (0, 0, 12, 0)
        network_view.param.watch(
            lambda *_: self._show(),
            ["loaded", "selection", "grid", "center", "view", "shows_compared"],
            precedence=1,
        )
        metrics.on_measures(self._show)
        metrics.param.watch(lambda _: self._show(), "likelihood")
        metrics.diagnoser.param.watch(lambda _: self._show(), "diagnosis")
        self._show()

    def __panel__(self) -> pn.Column:
        return self._card

    def _show(self) -> None:
        nodes = self._network_view.selection
        if nodes:
            values = self._one(*nodes) if len(nodes) == 1 else self._two(*nodes)
            template = "networks/one_node" if len(nodes) == 1 else "networks/two_nodes"
            self._pane.html = render(
                template, names=self._network_view.current.network.names, nodes=nodes, **values
            )
        self._card.visible = bool(nodes)

    def _move_to_best(self) -> None:
        if (found := self._metrics.diagnoser.diagnosis) and found.best:
            with pn.io.hold():
                self._metrics.drag(found.node, *found.best, dropped=True)

    def _one(self, node: int) -> dict[str, Any]:
        loaded, curve = self._network_view.current, self._metrics.curve
        row = loaded.embedding.row(node)
        linked = neighbors(loaded.embedding.graph, node)
        strangers = nearest_non_neighbors(loaded, node)
        return {
            "metrics": self._metrics,
            "fits_badly": self._fits_badly(node),
            "measures": self._metrics.measures(),
            "row": row,
            "neighbors": linked[np.argsort(-row[linked], kind="stable")][:_LISTED].tolist(),
            "degree": len(linked),
            "nearest": true_nearest(loaded, node) if loaded.picture else [],
            "strangers": strangers,
            "chances": link_chances(row[strangers], *curve).tolist() if curve else None,
            "coinciding": self._coinciding(node, row),
            "listed": _LISTED,
            "view": self._network_view,
        }

    def _fits_badly(self, node: int) -> bool | None:
        """Return whether a node's misfit is in the worst quarter and not tiny, or `None` if it is unknown."""
        misfit = self._metrics.measures().get("misfit")
        if not (misfit and isinstance(misfit.values, np.ndarray)):
            return None
        return bool(misfit.values[node] > max(np.nanquantile(misfit.values, 0.75), _TINY_MISFIT))

    def _coinciding(self, node: int, row: Floats) -> list[int]:
        """Return the shown nodes that lie or are drawn where one is, from the next after it round."""
        drawn = self._metrics.projector.positions.distances_from(node)
        here = np.flatnonzero((np.minimum(row, drawn) < _SAME_PLACE) & ~self._network_view.hidden())
        return [*here[here > node].tolist(), *here[here < node].tolist()]

    def _two(self, first: int, second: int) -> dict[str, Any]:
        embedding = self._network_view.current.embedding
        on = grid(self._network_view.grid)
        ends = [first, second]
        positions = self._network_view.current.positions
        in_plane = not self._network_view.picture
        hops = embedding.graph.hops_from(second)[first]
        return {
            "continuous": embedding.row(first)[second],
            "grid": on.name,
            "steps": on.distance(*on.locate(positions.r[ends], positions.theta[ends])) if in_plane else None,
            "hops": int(hops) if np.isfinite(hops) else None,
            "route": greedy_route(embedding, first, second),
        }
