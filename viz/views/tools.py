"""What a click on the disk does, and what the brush is loaded with."""

import panel as pn
import panel_material_ui as pmui

from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import PAINTS
from hyperscope.viz.views.components import NumberField, Readout
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.paint_buttons import History
from hyperscope.viz.views.widgets import FIELD, View, row, section, toggles


class Tools(View):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._weight = pmui.TextInput(label="Weight", value="1", **FIELD)
        self._brush = NumberField("Brush radius", entered=self._take_brush)
        self._weight.param.watch(lambda _: self._take_weight(), "value")
        self._taken = "1"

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

    def _take_brush(self) -> None:
        with self._explorer.reporting():
            self._explorer.set_brush(self._brush.value)
        self._brush.put(self._explorer.brush)

    def _take_weight(self) -> None:
        """If the value is refused, go back to the one in use."""
        if self._weight.value != self._taken:
            with self._explorer.reporting():
                self._explorer.set_weight(self._weight.value)
                self._taken = self._weight.value
            self._weight.value = self._taken
