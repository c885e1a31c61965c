"""The worst-placed nodes, and the table of all."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
import panel as pn
import panel_material_ui as pmui
import param

from hyperscope.core.arrays import Floats
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.writer import coordinates_csv
from hyperscope.viz.analysis.metrics import NetworkMetrics, NodeMeasure
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.scene.networks.node_style import WORST
from hyperscope.viz.views.networks.node_card import on_node
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import PAGE, number_in, render, table_page
from hyperscope.viz.views.shared.widgets import FIELD, View, card

_NAME = "name"


class NodeTable(View):
    """The card with the worst-placed nodes, and a table of all that can be searched and sorted."""

    def __init__(self, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._metrics = metrics
        network_view = metrics.network_view
        self._network_view = network_view
        self._sort = "degree"
        self._falling = True
        self._page = 0
        self._rows: list[int] = []
        self._columns: dict[str, NodeMeasure] = {}
        actions: dict[str, Callable[[str], object]] = {
            "node": on_node(network_view, network_view.inspect),
            "pair": on_node(
                network_view, lambda node: network_view.select([*network_view.selection[:1], node])
            ),
            "column": self._choose_column,
            "sort": self._sort_by,
            "page": self._turn,
            "all": lambda _: network_view.param.update(lassoed=[]),
            "download": lambda _: pn.state.execute(self._download),
        }
        self._jobs = JobRunner()
        self._worst = HtmlPane(actions)
        self._table = HtmlPane(actions)
        self._search = pmui.TextInput(label="Find a node by name", **FIELD)
        self._search.param.watch(self._seek, "value_input")
        self._search.param.watch(lambda _: self._take_first(), "enter_pressed")
        network_view.param.watch(
            lambda *_: self._list(),
            ["loaded", "lassoed", "query", "color", "filters", "tabled", "view"],
            precedence=1,
        )
        network_view.param.watch(self._start_afresh, "loaded")
        network_view.param.watch(lambda *_: self._rewind(), ["lassoed", "query", "filters"])
        network_view.param.watch(lambda _: self._follow(), "selection", precedence=2)
        network_view.param.watch(lambda _: self._show_lassoed(), "lassoed", precedence=2)
        metrics.on_measures(self._list)
        self._list()

    def __panel__(self) -> pn.Column:
        return card(self._worst, self._search, self._table)

    def _seek(self, event: object) -> None:
        with pn.io.hold():
            self._network_view.query = self._search.value_input or ""

    async def _download(self) -> None:
        """Hand the visitor the true coordinates and the columns of the nodes in the table."""
        if not (loaded := self._network_view.loaded):
            return
        nodes = sorted(set(self._rows))
        with suppress(StoppedError):
            text = await self._jobs.run("Writing", lambda: coordinates_csv(_only(loaded.network, nodes)))
            self._table.download("chosen-nodes.csv", text.encode("utf-8-sig"))

    def _show_lassoed(self) -> None:
        if self._network_view.lassoed:
            self._table.tell(scroll=True)

    def _rewind(self) -> None:
        self._page = 0

    def _start_afresh(self, event: param.parameterized.Event) -> None:
        """Reset the page, the order and the search when another network is opened."""
        if not event.new.same_graph(event.old):
            self._sort = "degree" if len(event.new.network.edges) else "r"
            if event.new.hierarchy and event.new.sketched:
                self._sort = "subtree"
            self._falling = True
            self._page = 0
            # `value_input` is read-only, and follows `value` only when that changes.
            self._search.value = self._search.value_input or ""
            self._search.value = ""

    def _take_first(self) -> None:
        self._seek(None)
        if self._network_view.query.strip() and (found := self._network_view.matches()):
            with pn.io.hold():
                self._network_view.query = ""
                self._network_view.select(found[:1])
                self._network_view.fly_to(found[0])

    def _choose_column(self, key: str) -> None:
        if measure := self._metrics.measures().get(key):
            self._sort, self._falling, self._page = key, not isinstance(measure.values, list), 0
            with pn.io.hold():
                self._network_view.tabled = key

    def _sort_by(self, key: str) -> None:
        self._falling = not self._falling if key == self._sort else key != _NAME
        self._sort = key
        self._page = 0
        self._list()

    def _turn(self, page: str) -> None:
        self._page = number_in(page) or 0
        self._show()

    def _list(self) -> None:
        network_view = self._network_view
        measures = self._metrics.measures()
        if not network_view.loaded:
            return
        classes = network_view.loaded.classes
        color = "" if network_view.color == classes else network_view.color
        linked = len(network_view.loaded.network.edges) or "agreement" not in measures
        wanted = ["degree" if linked else "agreement", "misfit", color, "r", classes]
        if network_view.browsing and network_view.loaded.sketched:
            wanted = ["subtree", "depth", color, "degree"]
        keys = [key for key in dict.fromkeys(wanted) if key in measures][:3]
        if network_view.tabled in measures:
            keys = [*[key for key in keys if key != network_view.tabled][:2], network_view.tabled]
        self._columns = {
            _NAME: NodeMeasure("Name", network_view.loaded.network.names),
            **{key: measures[key] for key in keys},
        }
        rows = network_view.matches()
        values = self._columns.get(self._sort, measures["degree"]).values
        if isinstance(values, list):
            rows.sort(key=lambda node: _natural(values[node]), reverse=self._falling)
        elif values is not None:
            chosen = np.array(rows, np.int64)
            rows = chosen[np.argsort(values[chosen] * (-1 if self._falling else 1), kind="stable")].tolist()
        self._rows = rows
        self._worst.html = render(
            "networks/worst",
            nodes=self._metrics.extremes("misfit", WORST),
            names=network_view.loaded.network.names,
            misfit=measures.get("misfit"),
            strays=_strays(self._metrics.agreement.by_node)
            if self._metrics.agreement and "agreement" in measures
            else [],
            agreement=measures.get("agreement"),
        )
        self._show()

    def _follow(self) -> None:
        if self._network_view.selection and self._network_view.selection[-1] in self._rows:
            self._page = self._rows.index(self._network_view.selection[-1]) // PAGE
        self._show()

    def _show(self) -> None:
        self._table.html = render(
            "networks/table",
            network_view=self._network_view,
            columns=self._columns,
            measures=self._metrics.measures(),
            count=len(self._rows),
            table_page=table_page(self._rows, self._page),
            sort=self._sort,
            falling=self._falling,
        )


def _strays(agreements: Floats) -> list[int]:
    """Return the few nodes whose nearest neighbours share their class least often."""
    return [node for node in np.argsort(agreements, kind="stable")[:WORST].tolist() if agreements[node] < 1]


def _only(network: Network, nodes: list[int]) -> Network:
    """Return some nodes of a network, without edges."""
    assert network.coordinates is not None
    return replace(
        network.placed_at(network.coordinates.subset(np.array(nodes, np.int64))),
        names=[network.names[node] for node in nodes],
        edges=network.edges[:0],
        arcs=None,
        attributes={key: [cells[node] for node in nodes] for key, cells in network.attributes.items()},
    )


def _natural(text: str) -> tuple[int, int, str]:
    """Return a key by which names that are numbers sort as numbers, before the others."""
    return (0, len(text), text) if text.isdigit() else (1, 0, text.casefold())
