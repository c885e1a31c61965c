"""What a click on the disk does, and what the brush is loaded with."""

import panel as pn
import panel_material_ui as pmui

from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import PAINTS
from hyperscope.viz.views.components import Readout
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.widgets import FIELD, NUMBER, View, row, section, toggles


class Tools(View):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._weight = pmui.TextInput(label="Weight", value="1", **FIELD)
        self._weight.param.watch(lambda event: self._weigh(event.new), "value")

    def __panel__(self) -> pn.Column:
        inputs = self._explorer.param
        brushing, counting = inputs.tool.rx() != "select", inputs.tab.rx() == "count"
        brush = pmui.IntInput.from_param(inputs.brush, label="Brush radius", description="", **NUMBER)
        colors = Readout(
            {"paint": self._choose},
            html=pn.bind(lambda chosen: render("palette", paints=PAINTS, chosen=chosen), inputs.paint),
            visible=brushing | counting,
        )
        sizes = row(brush, self._weight)
        self._weight.visible, sizes.visible = counting | (inputs.weight.rx() != 1), brushing | counting
        return section("Click to", toggles(pmui.RadioButtonGroup, inputs.tool), colors, sizes)

    def _choose(self, color: str) -> None:
        if color in PAINTS:
            self._explorer.param.update(paint=color, tool="paint")

    def _weigh(self, weight: str) -> None:
        self._weight.error_state = True
        with self._explorer.reporting():
            self._explorer.set_weight(weight)
            self._weight.error_state = False
