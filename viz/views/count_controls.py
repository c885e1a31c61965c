"""The controls beside the disk in the Count tab."""

import asyncio
import io

import panel as pn
import panel_material_ui as pmui
import param

from hyperscope.core import InputError
from hyperscope.core.errors import quoted
from hyperscope.core.files.coloring import read_coloring
from hyperscope.core.limits import MAX_FILE_BYTES
from hyperscope.viz.state.base import required
from hyperscope.viz.state.counting import Counting
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.saving import load, save
from hyperscope.viz.views.components import Readout
from hyperscope.viz.views.grid_chooser import GridChooser
from hyperscope.viz.views.markup import number_in, render
from hyperscope.viz.views.paint_buttons import scatter
from hyperscope.viz.views.widgets import BUTTON, NUMBER, View, action, row, section, stack


class CountControls(View):
    explorer = required(Explorer)

    def __init__(self, counting: Counting) -> None:
        self._counting = counting
        self._radius = pmui.IntInput(label="Radius", value=counting.explorer.painting.ball.radius, **NUMBER)
        self._ball = Readout({"radius": lambda radius: self._resize(number_in(radius))})
        self._upload = pmui.FileInput(
            label="Load", uploaded_label="Load", max_file_size=MAX_FILE_BYTES, **BUTTON
        )
        self._download = pmui.FileDownload(
            label="Save", filename="colouring.csv", callback=self._saved, **BUTTON
        )
        super().__init__(explorer=counting.explorer)
        self._show()
        self._radius.param.watch(lambda event: self._resize(event.new), "value")
        self._upload.param.watch(self._load, "value")

    def __panel__(self) -> pn.Column:
        explorer, counting = self.explorer, self._counting
        ring = pmui.IntInput(label="Ring", value=3, **NUMBER)
        return stack(
            section(
                "The ball",
                row(self._radius, action("Fill ball", explorer, counting.fill_ball)),
                self._ball,
                row(ring, action("Fill ring", explorer, lambda: counting.fill_ring(ring.value))),
                scatter(explorer, 30),
                row(self._upload, self._download),
            ),
            section("Tiling", GridChooser(explorer)),
            gap=18,
        )

    @param.depends("explorer.painted", watch=True)
    def _show(self) -> None:
        painting = self.explorer.painting
        radius = painting.ball.radius
        outside = {
            ring: sum(map(bool, row.values())) for ring, row in painting.coats.items() if ring > radius
        }
        self._ball.html = render(
            "ball",
            size=sum(map(painting.grid.ring_size, range(radius + 1))),
            outside=sum(outside.values()),
            furthest=max(filter(outside.get, outside), default=0),
        )
        pn.state.execute(self._settle)

    async def _settle(self) -> None:
        """A turn later, and so only once for a file that changes both the grid and the radius.

        A Material widget that gets two values in quick succession can send the first back as the visitor's.
        """
        painting = self.explorer.painting
        self._radius.param.update(value=painting.ball.radius, error_state=False)
        self._download.disabled = painting.bare

    def _resize(self, radius: int | None) -> None:
        async def resize() -> None:
            with self.explorer.reporting():
                await self._counting.resize(radius)
            self._radius.error_state = self._radius.value != self.explorer.painting.ball.radius

        self._radius.error_state = False
        if radius != self.explorer.painting.ball.radius:
            pn.state.execute(resize)

    def _saved(self) -> io.StringIO:
        return io.StringIO(save(self.explorer.painting))

    async def _load(self, event: param.parameterized.Event) -> None:
        if event.new is None:
            return
        name = self._upload.filename
        self._upload.clear()  # so that the same file can be loaded again
        with self.explorer.reporting():
            try:
                await load(
                    self._counting, await asyncio.to_thread(read_coloring, event.new, self.explorer.grid)
                )
            except InputError as error:
                raise InputError(f"{quoted(name)} was not loaded. {error}") from None
