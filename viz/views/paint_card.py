"""The card on the paint: its pairs by distance, and the buttons that change much of it at once."""

import panel as pn
import panel_material_ui as pmui
import param

from hyperscope.viz.state.base import required
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.components import Readout
from hyperscope.viz.views.histogram import Histogram
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.widgets import BUTTON, CARD, FIELD, WIDE, View, row


class PaintCard(View):
    explorer = required(Explorer)

    def __init__(self, explorer: Explorer) -> None:
        self._summary = Readout({"paint": lambda _: explorer.param.update(tool="paint")})
        self._histogram = Histogram()
        self._count = pmui.IntInput(label="How many", value=100, step=100, **FIELD)
        self._scatter = pmui.Button(label="Scatter", on_click=self._on_scatter, **BUTTON)
        self._undo = pmui.Button(label="Undo", on_click=self._on_undo, **BUTTON)
        self._clear = pmui.Button(label="Clear", on_click=lambda _: explorer.painting.clear(), **BUTTON)
        self._bar = pmui.LinearProgress(value=0, **WIDE)
        stop = pmui.Button(label="Stop", on_click=lambda _: explorer.painting.stop(), **BUTTON)
        self._progress = row(self._bar, stop)
        self._card = pn.Column(
            self._summary,
            self._histogram,
            row(self._count, self._scatter),
            row(self._undo, self._clear),
            self._progress,
            **WIDE,
        )
        super().__init__(explorer=explorer)
        self._show_counts()
        self._show_progress()
        self._place()

    def __panel__(self) -> pn.Column:
        return self._card

    @param.depends("explorer.painting", "explorer.painting.revision", "explorer.dark", watch=True)
    def _show_counts(self) -> None:
        painting = self.explorer.painting
        pairs = painting.pairs()
        total = sum(pairs)
        mean = sum(distance * count for distance, count in enumerate(pairs)) / total if total else None
        self._summary.html = render("paint", size=painting.size, pairs=total, mean=mean)
        self._histogram.plot(pairs, mean, self.explorer.dark)
        self._show_progress()

    @param.depends("explorer.painting.progress", watch=True)
    def _show_progress(self) -> None:
        painting = self.explorer.painting
        busy = painting.progress is not None
        self._progress.visible, self._bar.value = busy, round(100 * (painting.progress or 0))
        self._scatter.disabled = busy
        self._undo.disabled = busy or not painting.can_undo
        self._clear.disabled = busy or not painting.size

    @param.depends("explorer.tool", watch=True)
    def _place(self) -> None:
        """The card comes first while the visitor paints, so that it is in sight."""
        self._card.styles = CARD | {"order": "0" if self.explorer.tool == "select" else "-1"}

    async def _on_scatter(self, _: object) -> None:
        with self.explorer.reporting():
            await self.explorer.scatter(self._count.value)

    async def _on_undo(self, _: object) -> None:
        with self.explorer.reporting():
            await self.explorer.painting.undo()
