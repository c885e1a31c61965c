"""The card on the grid: its type rule, ring sizes, growth and tree-likeness."""

from hyperscope.viz.scene.palette import palette
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.components import Readout
from hyperscope.viz.views.markup import number_in, render, window
from hyperscope.viz.views.widgets import View


class GridCard(View):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._readout = Readout({"types": lambda page: self._render(number_in(page) or 0)})
        explorer.param.watch(lambda *_: self._render(0), ["grid", "dark"])
        self._render(0)

    def __panel__(self) -> Readout:
        return self._readout

    def _render(self, page: int) -> None:
        grid = self._explorer.grid
        rule = grid.rings.rule
        types = window(range(len(rule.words)), page)
        colors = palette(self._explorer.dark).types
        self._readout.html = render("grid", grid=grid, rule=rule, types=types, colors=colors)
