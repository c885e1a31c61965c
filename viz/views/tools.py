"""What a click on the disk does, and what the brush is loaded with."""

from collections.abc import Callable
from typing import Any

import panel as pn
import panel_material_ui as pmui

from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import PAINTS
from hyperscope.viz.views.components import Readout
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.paint_buttons import History
from hyperscope.viz.views.widgets import FIELD, NUMBER, View, row, section, toggles


class Tools(View):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._weight = pmui.TextInput(label="Weight", value="1", **FIELD)
        self._brush = pmui.IntInput(label="Brush radius", value=0, **NUMBER)
        self._weight.param.watch(lambda _: self._take(self._weight, explorer.set_weight), "value")
        self._brush.param.watch(lambda _: self._take(self._brush, explorer.set_brush), "value")
        self._taken = {self._weight: "1", self._brush: 0}

    def __panel__(self) -> pn.Column:
        inputs = self._explorer.param
        brushing, counting = inputs.tool.rx() != "select", inputs.tab.rx() == "count"
        colors = Readout(
            {"paint": self._choose},
            html=pn.bind(lambda chosen: render("palette", paints=PAINTS, chosen=chosen), inputs.paint),
            visible=brushing | counting,
        )
        sizes = row(self._brush, self._weight)
        self._weight.visible, sizes.visible = counting | (inputs.weight.rx() != 1), brushing | counting
        return section(
            "Click to", toggles(pmui.RadioButtonGroup, inputs.tool), colors, sizes, History(self._explorer)
        )

    def _choose(self, color: str) -> None:
        if color in PAINTS:
            self._explorer.param.update(paint=color, tool="paint")

    def _take(self, field: Any, use: Callable[[Any], None]) -> None:
        """If the value is refused, go back to the one in use."""
        if field.value != self._taken[field]:
            with self._explorer.reporting():
                use(field.value)
                self._taken[field] = field.value
            field.value = self._taken[field]
