"""The controls that choose a grid."""

import asyncio

import panel as pn
import panel_material_ui as pmui

from hyperscope.core import grid
from hyperscope.core.grids.triangulation import Triangulation
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.widgets import FIELD, NUMBER, View, quiet, row, stack

PRESETS = {
    "G711 · the football": "G711",
    "G710 · {3,7}, heptagons": "G710",
    "G810 · {3,8}, octagons": "G810",
    "G811 · octagons and hexagons": "G811",
    "G720 · triangles cut in four": "G720",
    "G721 · with a twist": "G721",
    "G712 · the mirror twist": "G712",
    "G733 · a fine mesh": "G733",
    "{3,20} · strongly curved": "{3,20}",
}
_PATIENCE = 0.25  # seconds of building before progress shows


class GridChooser(View):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._wanted = ""
        self._showing = False
        self._preset = pmui.Select(label="Grid", options=PRESETS, **FIELD)
        self._numbers = [pmui.IntInput(label=label, **NUMBER) for label in "qab"]
        stop = pmui.Button(
            label="Stop", on_click=lambda _: self._show(), variant="text", size="small", margin=0
        )
        self._progress = row(pmui.LinearProgress(variant="indeterminate", sizing_mode="stretch_width"), stop)
        self._show()
        explorer.param.watch(lambda _: self._show(), "grid")
        self._preset.param.watch(lambda event: self._choose(event.new), "value")
        for number in self._numbers:
            number.param.watch(lambda _: self._choose_by_numbers(), "value")

    def __panel__(self) -> pn.Column:
        help_text = quiet("q triangles meet at a vertex of the base tiling; a and b subdivide each of them.")
        return stack(self._preset, row(*self._numbers), help_text, self._progress)

    def _show(self) -> None:
        """Put the controls to the grid on show, and give up any other that is being built."""
        shown = self._explorer.grid
        self._wanted, self._progress.visible, self._showing = shown.name, False, True
        other = {} if shown.name in PRESETS.values() else {shown.name: shown.name}
        self._preset.param.update(options=PRESETS | other, value=shown.name)
        for widget, value in zip(self._numbers, (shown.q, shown.a, shown.b), strict=True):
            widget.param.update(value=value, error_state=False)
        self._showing = False

    def _choose_by_numbers(self) -> None:
        q, a, b = (number.value for number in self._numbers)
        if None not in (q, a, b):
            self._choose(f"GC({a},{b}){{3,{q}}}")

    def _choose(self, name: str) -> None:
        async def build() -> None:
            with self._explorer.reporting():
                work = asyncio.ensure_future(asyncio.to_thread(_built, name))
                await asyncio.wait([work], timeout=_PATIENCE)
                if self._wanted == name and not work.done():
                    self._progress.visible = True
                built = await work
                if self._wanted == name:
                    with pn.io.hold():
                        self._explorer.open(built)
                        self._show()
            for number, letter in zip(self._numbers, "qab", strict=True):
                number.error_state = self._wanted == name and number.value != getattr(
                    self._explorer.grid, letter
                )

        if not self._showing:
            self._wanted, self._progress.visible = name, False
            pn.state.execute(build)


def _built(name: str) -> Triangulation:
    """The grid, with all that the page will ask of it worked out."""
    built = grid(name)
    _ = built.tree, built.growth, built.plane.sectors
    return built
