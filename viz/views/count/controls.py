"""The controls beside the disk in the Count tab."""

from functools import partial

import panel as pn
import param

from hyperscope.viz.jobs import JobRunner
from hyperscope.viz.observable import required
from hyperscope.viz.state.coloring_file import load_file, save
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.shared.components import HtmlPane, NumberField
from hyperscope.viz.views.shared.grid_chooser import GridChooser
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.paint_tools import scatter
from hyperscope.viz.views.shared.uploads import UploadReceiver
from hyperscope.viz.views.shared.widgets import View, action, row, section, stack
from hyperscope.viz.workspace import Workspace


class CountControls(View):
    """The controls that size, fill, load and save the ball, and choose its grid."""

    explorer = required(Explorer)

    def __init__(self, workspace: Workspace) -> None:
        counting = self._counting = workspace.counting
        load = partial(load_file, counting, JobRunner())
        self._radius: NumberField = NumberField("Radius", entered=lambda: self._resize(self._radius.value))
        self._ball = HtmlPane({"radius": lambda radius: self._resize(number_in(radius))})
        self._files = HtmlPane(
            {"save": lambda _: self._files.download("colouring.csv", save(self.explorer.painting).encode())},
            UploadReceiver(counting.explorer, lambda files: workspace.launch(partial(load, files[0]))).take,
        )
        super().__init__(explorer=counting.explorer)
        self._show()

    def __panel__(self) -> pn.Column:
        explorer, counting = self.explorer, self._counting
        ring = NumberField("Ring", 3)
        return stack(
            section(
                "The ball",
                row(self._radius, action("Fill ball", explorer, counting.fill_ball)),
                self._ball,
                row(ring, action("Fill ring", explorer, lambda: counting.fill_ring(ring.value))),
                scatter(explorer, 30),
                self._files,
            ),
            section("Tiling", GridChooser(explorer)),
            gap=18,
        )

    @param.depends("explorer.painted", watch=True)
    def _show(self) -> None:
        painting = self.explorer.painting
        radius = painting.ball.radius
        outside = {
            ring: sum(map(bool, row.values()))
            for ring, row in painting.vertex_colors.items()
            if ring > radius
        }
        self._ball.html = render(
            "count/ball",
            size=sum(map(painting.grid.ring_size, range(radius + 1))),
            outside=sum(outside.values()),
            furthest=max(filter(outside.get, outside), default=0),
        )
        self._files.html = render("count/colouring", bare=painting.bare)
        self._radius.put(radius)

    def _resize(self, radius: object) -> None:
        async def resize() -> None:
            with self.explorer.reporting():
                await self._counting.resize(radius)
            self._radius.refused = self._radius.value != self.explorer.painting.ball.radius

        pn.state.execute(resize)
