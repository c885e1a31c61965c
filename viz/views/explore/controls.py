"""The controls beside the disk in the Explore tab."""

import panel as pn
import panel_material_ui as pmui

from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.grid_chooser import GridChooser
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import BUTTON, FIELD, View, row, section, stack, toggles


class ExploreControls(View):
    """The controls that choose the grid, its colours and its layers, and fly to a vertex."""

    def __init__(self, scene: GridScene) -> None:
        super().__init__()
        self._scene = scene
        self._explorer = scene.explorer

    def __panel__(self) -> pn.Column:
        inputs = self._explorer.param
        legend = HtmlPane(
            html=pn.bind(lambda each: render("explore/legend", legend=each), self._scene.param.legend)
        )
        return stack(
            section("Tiling", GridChooser(self._explorer)),
            section("Colour by", toggles(pmui.RadioButtonGroup, inputs.color), legend),
            section("Also show", toggles(pmui.CheckButtonGroup, inputs.layers)),
            self._flight(),
            gap=18,
        )

    def _flight(self) -> pn.Column:
        address = pmui.TextInput(label="Address", placeholder="ring:index, such as 1000:0", **FIELD)

        def fly(_: object) -> None:
            with pn.io.hold(), self._explorer.reporting():
                self._explorer.fly_to(address.value_input or "")

        address.param.watch(fly, "enter_pressed")
        button = pmui.Button(label="Fly", on_click=fly, **BUTTON | {"sizing_mode": None, "width": 64})
        return section("Go to a vertex", row(address, button))
