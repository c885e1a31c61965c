"""Counts by one distance as bars, and by two as a heat map."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
from bokeh.events import Tap
from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    CustomJSTickFormatter,
    FixedTicker,
    HoverTool,
    LinearColorMapper,
    Range1d,
)
from bokeh.models.annotations.legends import ColorBar
from bokeh.palettes import Viridis256
from bokeh.plotting import figure

from hyperscope.viz.scene.style import palette
from hyperscope.viz.views.shared.widgets import WIDE, View, stack
from hyperscope.viz.wording import number

_LARGEST = 1e300  # a count is drawn as a float
_LABEL = 'return labels[levels.indexOf(tick)] ?? "";'
SHORT = """
const digits = +tick.toPrecision(3), size = Math.abs(digits);
return size === 0 || (size >= 1e-3 && size < 1e6) ? digits.toLocaleString("en") : digits.toExponential();
"""


class Chart(View):
    """The base of the Bokeh charts, which follow the theme.

    `on_tap` is told the whole numbers nearest to a click.
    """

    def __init__(self, height: int, on_tap: Callable[[int, int], object] | None, **options: Any) -> None:
        super().__init__()
        self._x = Range1d(start=1, end=2)
        self._y = Range1d(start=1, end=2)
        self._dark: bool | None = None
        self._chart = chart = figure(
            height=height,
            sizing_mode="stretch_width",
            tools="",
            toolbar_location=None,
            x_range=self._x,
            y_range=self._y,
            background_fill_alpha=0,
            border_fill_alpha=0,
            outline_line_width=0,
            **options,
        )
        chart.xaxis.ticker = BasicTicker(min_interval=1, num_minor_ticks=0)
        chart.xgrid.visible = False

        def tapped(event: Any) -> None:
            if on_tap:
                on_tap(round(event.x), round(event.y))

        chart.on_event(Tap, tapped)
        # Panel can lose a change to the visibility of a Bokeh pane, so a column is hidden in its place.
        self._pane = stack(pn.pane.Bokeh(chart, **WIDE, autodispatch=False))

    def __panel__(self) -> pn.Column:
        return self._pane

    def hide(self) -> None:
        """Hide the chart until it is next plotted."""
        self._pane.visible = False

    def _show(self, visible: bool, dark: bool) -> None:
        self._pane.visible = visible
        if dark != self._dark:
            self._dark = dark
            self._color(palette(dark).roles)

    def _color(self, colors: dict[str, str]) -> None:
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


class Histogram(Chart):
    """A bar chart of counts by distance. `what` names the things that are counted."""

    def __init__(self, what: str, on_tap: Callable[[int, int], object] | None = None) -> None:
        super().__init__(170, on_tap)
        self._what = what
        chart = self._chart
        self._counts = ColumnDataSource({"distance": [], "count": [], "text": [], "alpha": []}, name=what)
        self._at = ColumnDataSource({"at": []})
        self._bars = chart.vbar(
            x="distance", top="count", width=0.85, fill_alpha="alpha", source=self._counts
        )
        self._line = chart.vspan(x="at", line_dash="dashed", line_width=1.5, source=self._at)
        self._hover = HoverTool(renderers=[self._bars], mode="vline")
        chart.add_tools(self._hover)
        chart.min_border_left = 52
        chart.yaxis.axis_label = what
        chart.yaxis.ticker = self._ticker = BasicTicker(num_minor_ticks=0, desired_num_ticks=4)
        chart.yaxis.formatter = CustomJSTickFormatter(code=SHORT)

    def plot(
        self,
        counts: Mapping[int, int | float],
        label: str,
        dark: bool,
        line: float | None = None,
        chosen: int | None = None,
        quantity: str = "distance",
    ) -> None:
        """Show counts by a quantity, with a dashed line at `line` and the bar at `chosen` standing out."""
        heights = list(map(_drawn, counts.values()))
        with pn.io.hold():  # a coroutine does not have the lock that Bokeh's models otherwise need
            self._counts.data = {
                "distance": list(counts),
                "count": heights,
                "text": list(map(number, counts.values())),
                "alpha": [1 if chosen in (None, distance) else 0.3 for distance in counts],
            }
            self._at.data = {"at": [] if line is None else [line]}
            self._chart.xaxis.axis_label = label
            self._hover.tooltips = f"{self._what.capitalize()}: @text, with {quantity} = @distance"
            self._ticker.min_interval = int(all(height.is_integer() for height in heights))
            self._x.start = min([1, *counts]) - 1
            self._x.end = max(counts, default=0) + 1.1
            self._y.start = 1.06 * min([0, *heights])
            self._y.end = 1.06 * max([0, *heights]) or 0.1
            self._show(bool(counts), dark)

    def _color(self, colors: dict[str, str]) -> None:
        super()._color(colors)
        self._bars.glyph.update(fill_color=colors["chart"], line_color=colors["chart"], line_width=0.5)
        self._line.glyph.update(line_color=colors["ink"])


class HeatMap(Chart):
    """A heat map of counts by two distances."""

    def __init__(self, on_tap: Callable[[int, int], object]) -> None:
        super().__init__(230, on_tap)
        chart = self._chart
        self._counts = ColumnDataSource({"x": [], "y": [], "level": [], "text": []}, name="cells")
        self._chosen = ColumnDataSource({"x": [], "y": [], "width": [], "height": []})
        self._mapper = LinearColorMapper(palette=Viridis256[::-1], low=-0.02, high=1.02)
        color: Any = {"field": "level", "transform": self._mapper}
        cells = chart.rect(x="x", y="y", width=1, height=1, color=color, source=self._counts)
        frame: dict[str, Any] = {"x": "x", "y": "y", "width": "width", "height": "height", "fill_color": None}
        self._frames = [chart.rect(**frame, line_width=width, source=self._chosen) for width in (4, 2)]
        self._hover = HoverTool(renderers=[cells])
        chart.add_tools(self._hover)
        chart.yaxis.ticker = BasicTicker(min_interval=1, num_minor_ticks=0)
        chart.ygrid.visible = False
        self._ticks = FixedTicker(ticks=[])
        # Bokeh logs warnings whenever `major_label_overrides` change, so a formatter gives the labels.
        self._labels = CustomJSTickFormatter(args={"levels": [], "labels": []}, code=_LABEL)
        self._legend = ColorBar(
            color_mapper=self._mapper,
            ticker=self._ticks,
            formatter=self._labels,
            width=10,
            padding=4,
            background_fill_alpha=0,
            major_tick_line_color=None,
        )
        chart.add_layout(self._legend, "right")

    def plot(
        self,
        counts: Mapping[tuple[int, ...], int | float],
        labels: list[str],
        dark: bool,
        chosen: list[int | None],
    ) -> None:
        """Show counts by two distances, with a frame round the `chosen` cell, row or column."""
        xs, ys = ([key[axis] for key in counts] for axis in (0, 1))
        levels, ticks = _levels(list(counts.values()))
        ranges = [(min(values, default=0), max(values, default=0)) for values in (xs, ys)]
        (x, width), (y, height) = (
            (at, 1) if at is not None else ((low + high) / 2, high - low + 1)
            for at, (low, high) in zip(chosen, ranges, strict=True)
        )
        frames = int(chosen != [None, None])
        with pn.io.hold():
            self._counts.data = {
                "x": xs,
                "y": ys,
                "level": levels,
                "text": list(map(number, counts.values())),
            }
            self._chosen.data = {
                "x": [x] * frames,
                "y": [y] * frames,
                "width": [width] * frames,
                "height": [height] * frames,
            }
            self._ticks.ticks = sorted(ticks)
            self._labels.args = {"levels": list(ticks), "labels": list(ticks.values())}
            self._chart.xaxis.axis_label, self._chart.yaxis.axis_label = labels
            self._hover.tooltips = f"Matches: @text, with {labels[0]} = @x and {labels[1]} = @y"
            for axis, (low, high) in zip((self._x, self._y), ranges, strict=True):
                axis.start = low - 0.6
                axis.end = high + 0.6
            self._show(bool(counts), dark)

    def _color(self, colors: dict[str, str]) -> None:
        super()._color(colors)
        self._legend.major_label_text_color = colors["muted"]
        for frame, role in zip(self._frames, ("card", "ink"), strict=True):
            frame.glyph.update(line_color=colors[role])


def _levels(counts: list[int | float]) -> tuple[list[float], dict[float, str]]:
    """Return a level from 0 to 1 for each count, logarithmic in its size, and a few of them as labels."""
    logs = [math.log(abs(_drawn(count)) or 1e-320) for count in counts]
    least = min(logs, default=0) - 1
    signed = [math.copysign(log - least, _drawn(count)) for log, count in zip(logs, counts, strict=True)]
    low = min(signed, default=0)
    high = max(signed, default=0)
    levels = [round((each - low) / (high - low), 3) if high > low else 0.5 for each in signed]
    labelled = dict(zip(levels, counts, strict=True))
    ticks: dict[float, str] = {}
    for level in [*sorted(labelled)[-1:], *sorted(labelled)]:
        if all(abs(level - other) > 0.2 for other in ticks):
            ticks[level] = number(labelled[level], longest=6)
    return levels, ticks


def _drawn(count: int | float) -> float:
    return float(min(max(count, -_LARGEST), _LARGEST))
