"""The chart of pairs by distance."""

import panel as pn
from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    HoverTool,
    NumeralTickFormatter,
    Range1d,
)
from bokeh.plotting import figure

from hyperscope.viz.scene.palette import palette
from hyperscope.viz.views.widgets import View


class Histogram(View):
    def __init__(self) -> None:
        super().__init__()
        self._counts = ColumnDataSource({"distance": [], "pairs": []}, name="pairs")
        self._mean = ColumnDataSource({"mean": []})
        self._x, self._y = Range1d(start=0, end=1), Range1d(start=0, end=1)
        self._dark: bool | None = None
        self._chart = chart = figure(
            height=170,
            sizing_mode="stretch_width",
            tools="",
            toolbar_location=None,
            x_axis_label="distance (dashed: the mean)",
            y_axis_label="pairs",
            x_range=self._x,
            y_range=self._y,
            min_border_left=52,
            background_fill_color=None,
            border_fill_color=None,
            outline_line_color=None,
        )
        self._bars = chart.vbar(x="distance", top="pairs", width=0.85, source=self._counts)
        self._line = chart.vspan(x="mean", line_dash="dashed", line_width=1.5, source=self._mean)
        tooltips = "@pairs{0,0} at distance @distance"
        chart.add_tools(HoverTool(renderers=[self._bars], tooltips=tooltips, mode="vline"))
        chart.xaxis.ticker = BasicTicker(min_interval=1, num_minor_ticks=0)
        chart.yaxis.ticker = BasicTicker(min_interval=1, num_minor_ticks=0, desired_num_ticks=4)
        chart.yaxis.formatter = NumeralTickFormatter(format="0.[0]a")
        chart.xgrid.visible = False
        self._pane = pn.pane.Bokeh(chart, sizing_mode="stretch_width", margin=0, autodispatch=False)

    def __panel__(self) -> pn.pane.Bokeh:
        return self._pane

    def plot(self, pairs: list[int], mean: float | None, dark: bool) -> None:
        with pn.io.hold():  # a coroutine does not have the lock that Bokeh's models otherwise need
            self._plot(pairs, mean, dark)

    def _plot(self, pairs: list[int], mean: float | None, dark: bool) -> None:
        if dark != self._dark:
            self._dark = dark
            self._color(palette(dark).roles)
        distances = [distance for distance, count in enumerate(pairs) if count]
        self._counts.data = {"distance": distances, "pairs": [pairs[distance] for distance in distances]}
        self._mean.data = {"mean": [] if mean is None else [mean]}
        self._x.end, self._y.end = len(pairs) + 0.1, 1.06 * max(*pairs, 1)
        self._pane.visible = bool(distances)

    def _color(self, colors: dict[str, str]) -> None:
        self._bars.glyph.update(fill_color=colors["paint"], line_color=colors["paint"], line_width=0.5)
        self._line.glyph.update(line_color=colors["ink"])
        self._chart.ygrid.grid_line_color = colors["rule"]
        for axis in self._chart.axis:
            axis.update(
                axis_line_color=colors["rule"],
                major_tick_line_color=colors["rule"],
                major_label_text_color=colors["muted"],
                axis_label_text_color=colors["muted"],
                axis_label_text_font_style="normal",
                axis_label_text_font_size="12px",
            )
