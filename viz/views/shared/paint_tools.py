"""The controls for painting, which the Explore and Count tabs share."""

import panel as pn
import panel_material_ui as pmui
import param

from hyperscope.viz.observable import required
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import PAINTS
from hyperscope.viz.views.shared.components import HtmlPane, NumberField
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import BUTTON, FIELD, View, action, row, section, stack, toggles


def scatter(explorer: Explorer, count: int) -> pn.Row:
    """Return a box for a number, which starts at `count`, and the button that paints that many at random."""
    field = NumberField("How many", count, step=count)
    return row(field, action("Scatter", explorer, lambda: explorer.scatter(field.value)))


class PaintHistory(View):
    """Undo, redo and clear, and the progress of any large change."""

    explorer = required(Explorer)

    def __init__(self, explorer: Explorer) -> None:
        self._undo = action("Undo", explorer, lambda: explorer.painting.undo())
        self._redo = action("Redo", explorer, lambda: explorer.painting.redo())
        self._clear = pmui.Button(label="Clear", on_click=lambda _: explorer.painting.clear(), **BUTTON)
        self._buttons = row(self._undo, self._redo, self._clear)
        self._progress = HtmlPane({"stop": lambda _: explorer.painting.stop()})
        self._parts = stack(self._buttons, self._progress)
        super().__init__(explorer=explorer)
        self._show()
        for button in self._buttons:
            # A Material widget can send back a state that it has just left, so put that right.
            button.param.watch(lambda _: self._show(), "disabled")

    def __panel__(self) -> pn.Column:
        return self._parts

    @param.depends("explorer.tool", "explorer.painted", "explorer.progress", watch=True)
    def _show(self) -> None:
        painting = self.explorer.painting
        busy = painting.progress is not None
        self._parts.visible = busy or painting.can_undo or painting.can_redo or self.explorer.tool != "select"
        self._buttons.visible = not busy
        self._progress.visible = busy
        self._progress.html = render("shared/working", what="Painting", share=painting.progress)
        self._undo.disabled = not painting.can_undo
        self._redo.disabled = not painting.can_redo
        self._clear.disabled = painting.bare


class PaintTools(View):
    """The controls of the tool, the brush's colour, radius and weight, and the undo history."""

    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._weight = pmui.TextInput(label="Weight", value="1", **FIELD)
        self._brush = NumberField("Brush radius", entered=self._take_brush)
        self._weight.param.watch(lambda _: self._take_weight(), "value")
        self._taken = "1"

    def __panel__(self) -> pn.Column:
        inputs = self._explorer.param
        brushing = inputs.tool.rx() != "select"
        counting = inputs.tab.rx() == "count"
        colors = HtmlPane(
            {"paint": self._choose},
            html=pn.bind(lambda chosen: render("shared/palette", paints=PAINTS, chosen=chosen), inputs.paint),
            visible=brushing | counting,
        )
        sizes = row(self._brush, self._weight)
        self._weight.visible = counting | (inputs.weight.rx() != 1)
        sizes.visible = brushing | counting
        tools = section(
            "Tool",
            toggles(pmui.RadioButtonGroup, inputs.tool),
            colors,
            sizes,
            PaintHistory(self._explorer),
        )
        tools.visible = counting | inputs.expanded.rx()
        return tools

    def _choose(self, color: str) -> None:
        if color in PAINTS:
            self._explorer.param.update(paint=color, tool="paint")

    def _take_brush(self) -> None:
        with self._explorer.reporting():
            self._explorer.set_brush(self._brush.value)
        self._brush.put(self._explorer.brush)

    def _take_weight(self) -> None:
        """Use the weight that was typed or, if it is refused, go back to the one in use."""
        if self._weight.value != self._taken:
            with self._explorer.reporting():
                self._explorer.set_weight(self._weight.value)
                self._taken = self._weight.value
            self._weight.value = self._taken
