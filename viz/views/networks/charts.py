"""The charts of a network and of its model."""

from typing import Any

import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource, CustomJSTickFormatter, HoverTool, LogTicker

from hyperscope.core.arrays import Floats
from hyperscope.core.networks.link_curve import link_chances
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.analysis.random_model import GraphStatistics
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.shared.charts import SHORT, Chart
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import View, card

_BINS = 40
_DOTS = 3_000

Series = tuple[Any, Any]


class _Plot(Chart):
    """Dots, and a line to hold them against. `logs` names the axes that are logarithmic."""

    def __init__(self, name: str, labels: tuple[str, str], logs: str, size: int = 5) -> None:
        super().__init__(160, None, **{f"{axis}_axis_type": "log" for axis in logs})
        chart = self._chart
        self._logs = logs
        self._sources = [
            ColumnDataSource({"x": [], "y": []}, name=f"{name} {kind}") for kind in ("dots", "line")
        ]
        self._line = chart.line(x="x", y="y", line_width=2, source=self._sources[1])
        self._dots = chart.scatter(x="x", y="y", size=size, line_width=0, alpha=0.8, source=self._sources[0])
        chart.add_tools(HoverTool(renderers=[self._dots], tooltips="@y at @x", limit=1))
        chart.min_border_left = 58
        for letter, axis, label in zip("xy", (chart.xaxis, chart.yaxis), labels, strict=True):
            axis.axis_label = label
            axis.formatter = CustomJSTickFormatter(code=SHORT)
            if letter in logs:
                axis.ticker = LogTicker(desired_num_ticks=4, num_minor_ticks=0, mantissas=[1, 3])
        chart.yaxis.minor_tick_line_color = None

    def draw(self, dots: Series, line: Series, dark: bool) -> None:
        """Show new dots and a new line, and fit the axes to them."""
        parts = [self._drawable(series) for series in (dots, line)]
        with pn.io.hold():
            for source, (x, y) in zip(self._sources, parts, strict=True):
                source.data = {"x": x, "y": y}
            for letter, span, values in zip("xy", (self._x, self._y), np.hstack(parts), strict=True):
                if len(values):
                    low = float(values.min())
                    high = float(values.max())
                    margin = 0.05 * float(np.ptp(values)) or 0.5
                    ends = (low / 1.5, high * 1.5) if letter in self._logs else (low - margin, high + margin)
                    span.start, span.end = ends
            self._show(any(part.size for part in parts), dark)

    def _drawable(self, series: Series) -> Floats:
        table = np.array(series, np.float64)
        kept = np.isfinite(table).all(axis=0) & (table[["xy".index(axis) for axis in self._logs]] > 0).all(
            axis=0
        )
        result: Floats = table[:, kept]
        return result

    def _color(self, colors: dict[str, str]) -> None:
        super()._color(colors)
        self._dots.glyph.update(fill_color=colors["chart"])
        self._line.glyph.update(line_color=colors["rim"])


class RingChart(_Plot):
    """The chart of the mean degree in each ring of the random model."""

    def __init__(self) -> None:
        super().__init__("rings", ("ring", "mean degree"), "y")
        self.hide()

    def plot(self, expected: GraphStatistics | None, observed: GraphStatistics | None, dark: bool) -> None:
        """Show the expected degrees as a line, and the sample's as dots."""
        dots, line = (each.by_ring if each else np.zeros(0) for each in (observed, expected))
        self.draw((range(len(dots)), dots), (range(len(line)), line), dark)


class ChartsCard(View):
    """The card with the charts of a map's distances, link curve, degrees and radii."""

    def __init__(self, explorer: Explorer, metrics: NetworkMetrics) -> None:
        super().__init__()
        self._explorer, self._metrics = explorer, metrics
        self._plots = {
            "distances": _Plot("distances", ("distance", "count"), "y"),
            "links": _Plot("links", ("distance", "share linked"), ""),
            "degrees": _Plot("degrees", ("degree", "nodes"), "xy"),
            "radii": _Plot("radii", ("radius", "degree"), "y", size=3),
        }
        parts = [
            (HtmlPane(html=render("networks/caption", chart=name)), plot)
            for name, plot in self._plots.items()
        ]
        self._card = card(*(each for part in parts for each in part))
        metrics.param.watch(lambda _: self._show(), "evaluation")
        metrics.network_view.param.watch(lambda _: self._hide_if_sketched(), "loaded")
        explorer.param.watch(lambda _: self._show(), "dark")
        self._show()

    def __panel__(self) -> pn.Column:
        return self._card

    def _hide_if_sketched(self) -> None:
        self._card.visible = bool(self._metrics.evaluation and self._metrics.network_view.current.measurable)

    def _show(self) -> None:
        found = self._metrics.evaluation
        loaded = self._metrics.network_view.loaded
        dark = self._explorer.dark
        self._hide_if_sketched()
        if not (found and loaded):
            return
        lengths, distances, counts = found.distance_histogram
        ends = np.linspace(0, max(lengths.max(), distances.max(initial=0)) + 1e-9, _BINS + 1)
        middles = (ends[1:] + ends[:-1]) / 2
        edges = np.histogram(lengths, ends)[0]
        pairs = edges + np.histogram(distances, ends, weights=counts)[0]
        scores = found.metrics
        curve: Series = [], []
        if scores["radius"] is not None:
            fine = np.linspace(0, ends[-1], 300)
            curve = fine, link_chances(fine, scores["radius"], scores["temperature"])
        degrees, nodes = np.unique(loaded.degrees, return_counts=True)
        shown = np.random.default_rng(0).permutation(len(loaded.degrees))[:_DOTS]
        shown = np.union1d(shown, np.argsort(loaded.degrees)[-_BINS:])
        self._plots["distances"].draw((middles, edges), (middles, pairs), dark)
        self._plots["links"].draw((middles[pairs > 0], edges[pairs > 0] / pairs[pairs > 0]), curve, dark)
        self._plots["degrees"].draw((degrees, nodes[::-1].cumsum()[::-1]), ([], []), dark)
        self._plots["radii"].draw(
            (loaded.embedding.coordinates.r[shown], loaded.degrees[shown]), ([], []), dark
        )
