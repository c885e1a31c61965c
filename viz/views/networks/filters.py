"""The legend whose entries hide and show their nodes, and the filter by any column."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import panel as pn

from hyperscope.core import InputError
from hyperscope.core.files.numbers import read_number
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.scene.networks.node_style import hues_of
from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.state.networks.columns import RangeFilter, ValueFilter
from hyperscope.viz.state.networks.view import NetworkViewState
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import View

_LISTED = 200


class ValueList:
    """The texts of one column, each with buttons that hide it, show it, or show it alone."""

    def __init__(self, view: NetworkViewState, redraw: Callable[[], None]) -> None:
        self._view = view
        self._redraw = redraw
        self._key = self._sought = ""
        self.actions: dict[str, Callable[[str], object]] = {
            "toggle": partial(self._choose, alone=False),
            "only": partial(self._choose, alone=True),
            "seek": self._seek,
            "unfilter": lambda _: view.set_filter(self._key, ValueFilter()),
        }

    def of(self, key: str, colored: bool) -> dict[str, Any]:
        """Take up a column, and return what the macro `values` needs to list it."""
        column, chosen = self._view.current.columns[key], self._view.filters.get(key)
        if key != self._key or len(column.sizes) <= _LISTED:
            self._key, self._sought = key, ""
        sought = self._sought.casefold()
        found = [
            (at, text, size) for at, (text, size) in enumerate(column.sizes) if sought in text.casefold()
        ]
        return {
            "key": key,
            "rows": found[:_LISTED],
            "unlisted": max(len(found) - _LISTED, 0),
            "sought": self._sought,
            "hues": hues_of(column, chosen) if colored else None,
            "filter": chosen or ValueFilter(),
            "filtered": chosen is not None,
        }

    def _seek(self, text: str) -> None:
        self._sought = text.strip()
        self._redraw()

    def _choose(self, place: str, alone: bool) -> None:
        column = self._view.current.columns.get(self._key) if self._view.loaded else None
        if column is None or (at := number_in(place)) is None or at >= len(column.sizes):
            return
        text = column.sizes[at][0]
        chosen = self._view.filters.get(self._key, ValueFilter())
        if isinstance(chosen, RangeFilter):
            chosen = ValueFilter(frozenset(each for each, _ in column.sizes if chosen.hides(each)))
        with pn.io.hold():
            self._view.set_filter(
                self._key, ValueFilter(frozenset([text]), only=True) if alone else chosen.toggled(text)
            )


class NodeLegendPane(View):
    """The legend of the nodes' colours."""

    def __init__(self, scene: NetworkScene, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._scene = scene
        self._metrics = metrics
        self._values = ValueList(metrics.network_view, self._show)
        self._pane = HtmlPane(self._values.actions)
        _on_restyle(scene, self._show)
        self._show()

    def __panel__(self) -> HtmlPane:
        return self._pane

    def _show(self) -> None:
        if loaded := self._metrics.network_view.loaded:
            column = loaded.columns.get(self._metrics.color)
            listed = column and isinstance(column.values, list)
            values = self._values.of(self._metrics.color, colored=True) if listed else None
            self._pane.html = render("networks/legend", legend=self._scene.legend, listing=values)


class FilterControls(View):
    """The menu of the column to filter by, with its texts or its range."""

    def __init__(self, scene: NetworkScene, view: NetworkViewState) -> None:
        super().__init__()
        self._view = view
        self._key = self._problem = ""
        self._values = ValueList(view, self._show)
        self._pane = HtmlPane(
            {
                **self._values.actions,
                "column": self._choose,
                "least": partial(self._bound, "least"),
                "most": partial(self._bound, "most"),
                "clear": lambda _: view.param.update(filters={}),
            }
        )
        _on_restyle(scene, self._show)
        self._show()

    def __panel__(self) -> HtmlPane:
        return self._pane

    def _choose(self, key: str) -> None:
        self._key, self._problem = key, ""
        self._show()

    def _bound(self, name: str, text: str) -> None:
        column = self._view.current.columns.get(self._key) if self._view.loaded else None
        if column is None or column.numbers is None:
            return
        try:
            bound = float(read_number(text.strip())) if text.strip() else None
        except (InputError, OverflowError) as error:
            self._problem = str(error)
        else:
            self._problem = ""
            self._view.set_filter(self._key, self._range()._replace(**{name: bound}))
        self._show()

    def _range(self) -> RangeFilter:
        chosen = self._view.filters.get(self._key)
        return chosen if isinstance(chosen, RangeFilter) else RangeFilter()

    def _show(self) -> None:
        if not (loaded := self._view.loaded):
            return
        column = loaded.columns.get(self._key)
        numbers = (
            None if column is None or column.numbers is None else column.numbers[~np.isnan(column.numbers)]
        )
        listed = column and isinstance(column.values, list)
        self._pane.html = render(
            "networks/filter",
            columns=loaded.columns,
            key=self._key,
            filters=self._view.filters,
            hidden=int(self._view.hidden().sum()),
            extremes=(numbers.min(), numbers.max()) if numbers is not None and len(numbers) else None,
            bounds=self._range(),
            listing=self._values.of(self._key, colored=False) if listed else None,
            problem=self._problem,
        )


def _on_restyle(scene: NetworkScene, show: Callable[[], None]) -> None:
    scene.param.watch(
        lambda event: show() if "node_style" in event.new else None, "updated", onlychanged=False
    )
