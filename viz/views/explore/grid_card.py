"""The card on the grid: its growth, ring sizes and type rule, and which of the paper's properties it has."""

from contextlib import suppress
from functools import partial

import panel as pn

from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.properties import PROPERTIES, Properties, properties
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.scene.style import palette
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import number_in, render, table_page
from hyperscope.viz.views.shared.widgets import View

_RINGS = (0, 1, 2, 3, 4, 5, 6, 7, 10, 20, 100)


class GridCard(View):
    """The card that describes the grid on show. Its properties are examined in a thread."""

    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._jobs = JobRunner()
        self._found: Properties | None = None
        self._pane = HtmlPane(
            {"types": lambda page: self._render(number_in(page) or 0), "show": self._show_counterexample}
        )
        explorer.param.watch(lambda _: self._start(), "grid")
        explorer.param.watch(lambda _: self._render(0), "dark")
        self._start()

    def __panel__(self) -> HtmlPane:
        return self._pane

    def _start(self) -> None:
        self._found = None
        self._jobs.stop()
        self._render(0)
        pn.state.onload(partial(pn.state.execute, self._examine))

    async def _examine(self) -> None:
        with suppress(StoppedError):
            self._found = await self._jobs.run("Examining", partial(_examined, self._explorer.grid))
            self._render(0)

    def _show_counterexample(self, name: str) -> None:
        if self._found and name in self._found.failures:
            with pn.io.hold():
                self._explorer.show_counterexample(self._found.failures[name])

    def _render(self, page: int) -> None:
        grid = self._explorer.grid
        self._pane.html = render(
            "explore/grid",
            grid=grid,
            sizes={ring: grid.ring_size(ring) for ring in _RINGS if ring <= grid.last_ring},
            types=table_page(range(len(grid.type_rules or ())), page),
            colors=palette(self._explorer.dark).types,
            properties=PROPERTIES,
            found=self._found,
        )


def _examined(grid: Grid) -> Properties:
    grid.tree_resemblance()  # the grid keeps the answer for the template
    return properties(grid)
