"""The buttons that change much of the paint at once."""

import panel as pn
import panel_material_ui as pmui
import param

from hyperscope.viz.state.base import required
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.widgets import BUTTON, NUMBER, WIDE, View, action, row, stack


class PaintButtons(View):
    explorer = required(Explorer)

    def __init__(self, explorer: Explorer, count: int) -> None:
        self._count = pmui.IntInput(label="How many", value=count, step=count, **NUMBER)
        self._scatter = action("Scatter", explorer, lambda: explorer.scatter(self._count.value))
        self._undo = action("Undo", explorer, lambda: explorer.painting.undo())
        self._redo = action("Redo", explorer, lambda: explorer.painting.redo())
        self._clear = pmui.Button(label="Clear", on_click=lambda _: explorer.painting.clear(), **BUTTON)
        self._bar = pmui.LinearProgress(value=0, **WIDE)
        stop = pmui.Button(label="Stop", on_click=lambda _: explorer.painting.stop(), **BUTTON)
        self._progress = row(self._bar, stop)
        super().__init__(explorer=explorer)
        self._show()

    def __panel__(self) -> pn.Column:
        return stack(
            row(self._count, self._scatter), row(self._undo, self._redo, self._clear), self._progress
        )

    @param.depends(
        "explorer.painting", "explorer.painting.revision", "explorer.painting.progress", watch=True
    )
    def _show(self) -> None:
        painting = self.explorer.painting
        busy = painting.progress is not None
        self._progress.visible, self._bar.value = busy, round(100 * (painting.progress or 0))
        self._scatter.disabled = busy
        self._undo.disabled = busy or not painting.can_undo
        self._redo.disabled = busy or not painting.can_redo
        self._clear.disabled = busy or painting.bare
