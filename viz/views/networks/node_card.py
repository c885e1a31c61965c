"""The card on the selected nodes."""

from collections.abc import Callable
from typing import Any

import numpy as np
import panel as pn

from hyperscope.core import grid
from hyperscope.core.graphs import neighbors
from hyperscope.core.networks.routes import greedy_route, hops_to
from hyperscope.viz.analysis.metrics import Findings
from hyperscope.viz.scene.networks.scene import strangers
from hyperscope.viz.state.networks.view import Study
from hyperscope.viz.views.shared.components import Readout
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import View, card

_LISTED = 12


def on_node(study: Study, act: Callable[[int], object]) -> Callable[[str], None]:
    """An action for a readout, on the node that `data-with` numbers."""

    def action(text: str) -> None:
        if (node := number_in(text)) is not None and study.document and node < len(study.current.degrees):
            with pn.io.hold():
                act(node)

    return action


class NodeCard(View):
    def __init__(self, findings: Findings) -> None:
        super().__init__()
        self._findings, self._study = findings, (study := findings.study)
        self._readout = Readout(
            {
                "node": on_node(study, lambda node: study.select([node])),
                "center": on_node(study, study.fly_to),
                "clear": lambda _: study.select([]),
            }
        )
        self._card = card(self._readout)
        self._card.margin = (0, 0, 12, 0)
        study.param.watch(lambda *_: self._show(), ["document", "selection", "grid"], precedence=1)
        findings.param.watch(lambda *_: self._show(), ["shares", "betweenness"])
        self._show()

    def __panel__(self) -> pn.Column:
        return self._card

    def _show(self) -> None:
        nodes = self._study.selection
        if nodes:
            values = self._one(*nodes) if len(nodes) == 1 else self._two(*nodes)
            template = "networks/one_node" if len(nodes) == 1 else "networks/two_nodes"
            self._readout.html = render(
                template, names=self._study.current.network.names, nodes=nodes, **values
            )
        self._card.visible = bool(nodes)

    def _one(self, node: int) -> dict[str, Any]:
        embedded = self._study.current.embedded
        row, linked = embedded.row(node), neighbors(embedded.graph, node)
        return {
            "measures": self._findings.measures(),
            "row": row,
            "neighbors": linked[np.argsort(-row[linked], kind="stable")][:_LISTED].tolist(),
            "degree": len(linked),
            "strangers": strangers(embedded, node),
        }

    def _two(self, first: int, second: int) -> dict[str, Any]:
        embedded, on, ends = self._study.current.embedded, grid(self._study.grid), [first, second]
        hops = hops_to(embedded, second)[first]
        return {
            "continuous": embedded.row(first)[second],
            "grid": on.name,
            "steps": on.distance(*on.locate(embedded.r[ends], embedded.theta[ends])),
            "hops": int(hops) if np.isfinite(hops) else None,
            "route": greedy_route(embedded, first, second),
        }
