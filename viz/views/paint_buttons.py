"""The buttons that change much of the paint at once."""

import panel as pn
import panel_material_ui as pmui
import param

from hyperscope.viz.state.base import required
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.components import NumberField, Readout
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.widgets import BUTTON, View, action, row, stack


def scatter(explorer: Explorer, count: int) -> pn.Row:
    field = NumberField("How many", count, step=count)
    return row(field, action("Scatter", explorer, lambda: explorer.scatter(field.value)))


class History(View):
    """Undo, redo and clear, and the progress of any large change."""

    explorer = required(Explorer)

    def __init__(self, explorer: Explorer) -> None:
        self._undo = action("Undo", explorer, lambda: explorer.painting.undo())
        self._redo = action("Redo", explorer, lambda: explorer.painting.redo())
        self._clear = pmui.Button(label="Clear", on_click=lambda _: explorer.painting.clear(), **BUTTON)
        self._buttons = row(self._undo, self._redo, self._clear)
        self._progress = Readout({"stop": lambda _: explorer.painting.stop()})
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
        self._buttons.visible, self._progress.visible = not busy, busy
        self._progress.html = render("working", what="Painting", share=painting.progress)
        self._undo.disabled, self._redo.disabled = not painting.can_undo, not painting.can_redo
        self._clear.disabled = painting.bare
