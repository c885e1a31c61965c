"""The controls beside the disk in the Explore tab."""

import panel as pn
import panel_material_ui as pmui

from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.state.camera import MIDDLES
from hyperscope.viz.state.explorer import COLORS
from hyperscope.viz.views.shared.grid_chooser import GridChooser
from hyperscope.viz.views.shared.widgets import BUTTON, FIELD, View, choices, row, section, stack, toggles


class ExploreControls(View):
    """The controls that are folded away at first: what is drawn, its colours and its layers, and flying."""

    def __init__(self, scene: GridScene, chooser: GridChooser, legend: object) -> None:
        super().__init__()
        self._explorer = scene.explorer
        self._chooser, self._legend = chooser, legend

    def __panel__(self) -> pn.Column:
        explorer = self._explorer
        middles = section(
            "In the centre",
            choices(explorer, "In the centre", lambda: (MIDDLES, explorer.middle), self._center),
        )
        middles.visible = pn.bind(
            lambda *_: explorer.tiles_on_show == "faces", explorer.param.tiles, explorer.param.grid
        )
        colors = choices(explorer, "Colour by", self._colors, lambda name: explorer.param.update(color=name))
        layers = toggles(pmui.CheckButtonGroup, explorer.param.layers)
        return stack(
            section("Show", self._chooser.options()),
            middles,
            section("Colour by", colors, self._legend),
            section("Also show", layers),
            self._flight(),
            gap=18,
        )

    def _colors(self) -> tuple[dict[str, str], str]:
        """Return the colourings that suit what is drawn, and the one in use."""
        explorer = self._explorer
        unsuited = ["type"] if explorer.tiles_on_show == "faces" else ["shape", "checker"]
        options = {label: name for label, name in COLORS.items() if name not in unsuited}
        return options, next(iter(options.values())) if explorer.color in unsuited else explorer.color

    def _center(self, middle: str) -> None:
        self._explorer.middle = middle
        self._explorer.look_at(self._explorer.camera.at)

    def _flight(self) -> pn.Column:
        address = pmui.TextInput(label="Address", placeholder="ring:index, such as 1000:0", **FIELD)

        def fly(_: object) -> None:
            with pn.io.hold(), self._explorer.reporting():
                self._explorer.fly_to(address.value_input or "")

        address.param.watch(fly, "enter_pressed")
        button = pmui.Button(label="Fly", on_click=fly, **BUTTON | {"sizing_mode": None, "width": 64})
        return section("Go to a vertex", row(address, button))
