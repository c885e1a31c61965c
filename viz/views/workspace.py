"""The disk, with the controls and cards of the tab that is open."""

from collections.abc import Callable
from functools import cache

import panel as pn

from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.core.networks.formats import Upload
from hyperscope.viz.scene.palette import palette
from hyperscope.viz.scene.scene import Scene
from hyperscope.viz.state.counting import Counting
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.study import Document
from hyperscope.viz.state.results import Results
from hyperscope.viz.views.components import Readout, Stage
from hyperscope.viz.views.controls import Controls
from hyperscope.viz.views.count_controls import CountControls
from hyperscope.viz.views.disk import Disk
from hyperscope.viz.views.grid_card import GridCard
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.networks.tab import NetworksTab
from hyperscope.viz.views.paint_card import PaintCard
from hyperscope.viz.views.questions_card import QuestionsCard
from hyperscope.viz.views.selection_card import SelectionCard
from hyperscope.viz.views.table_card import TableCard
from hyperscope.viz.views.template_card import TemplateCard
from hyperscope.viz.views.tools import Tools
from hyperscope.viz.views.widgets import Tab, View, card, stack

_NEAR_THE_END = 5  # rings before the last from which its edge can be seen


class Workspace(View):
    def __init__(self, explorer: Explorer, document: Document | None = None) -> None:
        """`document` is the network that the Networks tab opens with."""
        super().__init__()
        self._explorer, self._scene, inputs = explorer, Scene(explorer), explorer.param
        self._canvas = Disk(self._scene).canvas
        self._networks = cache(lambda: NetworksTab(explorer, self._canvas, document))
        self._tabs: dict[str, Callable[[], Tab]] = {
            "explore": self._explore,
            "count": self._count,
            "networks": lambda: self._networks().parts,
        }
        self._tab = cache(lambda name: self._tabs[name]())
        hint = Readout(
            html=pn.bind(
                self._hint,
                inputs.tab,
                inputs.tool,
                inputs.selection,
                inputs.camera,
                inputs.exhibit,
                inputs.grid,
            )
        )
        self._shared = cache(lambda: ([hint], [pn.panel(Tools(explorer))]))
        self._areas = [stack(gap=gap) for gap in (0, 0, 18, 12, 12, 0)]
        self._open()
        inputs.watch(lambda _: self._open(), "tab")
        notice = pn.bind(lambda text: render("notice", text=text), inputs.notice)
        self._stage = Stage(
            picture=self._canvas,
            notice=Readout({"dismiss": lambda _: inputs.update(notice="")}, html=notice),
            **dict(zip(Tab._fields, self._areas, strict=True)),
            colors=pn.bind(lambda dark: palette(dark).roles, inputs.dark),
            sizing_mode="stretch_both",
        )

    def __panel__(self) -> Stage:
        return self._stage

    def receive(self, files: list[Upload]) -> None:
        """Files that are dropped on any tab open as a network."""
        self._explorer.tab = "networks"
        self._networks().receive(files)

    def _open(self) -> None:
        with pn.io.hold():
            self._canvas.subject = "network" if self._explorer.tab == "networks" else "tiling"
            for area, parts in zip(self._areas, self._tab(self._explorer.tab), strict=True):
                area.objects = list(parts)

    def _explore(self) -> Tab:
        scene, explorer = self._scene, self._explorer
        cards = [card(SelectionCard(scene)), pn.panel(PaintCard(explorer))]
        return Tab(*self._shared(), [pn.panel(Controls(scene))], cards, [card(GridCard(explorer))])

    def _count(self) -> Tab:
        counting = Counting(self._explorer)
        results = Results(counting, pn.state.execute)
        pn.state.on_session_destroyed(lambda _: results.stop())
        cards = [pn.panel(TemplateCard(counting, results)), pn.panel(TableCard(counting, results))]
        notes = [pn.panel(QuestionsCard(counting, results))]
        return Tab(*self._shared(), [pn.panel(CountControls(counting))], cards, notes)

    def _hint(self, *_: object) -> str:
        explorer = self._explorer
        last = explorer.grid.last_ring
        last_ring = last * bool(explorer.grid.growth and explorer.camera.at.ring > last - _NEAR_THE_END)
        return render(
            "hint",
            tab=explorer.tab,
            tool=explorer.tool,
            chosen=len(explorer.selection),
            last_ring=last_ring,
            exhibit=explorer.exhibit,
            endless=isinstance(explorer.grid, PlanarGrid),
        )
