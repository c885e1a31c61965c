"""The disk, with the controls and cards of the tab that is open."""

from functools import cache
from typing import Any, NamedTuple

import panel as pn

from hyperscope.core.limits import MAX_RING
from hyperscope.viz.scene.palette import palette
from hyperscope.viz.scene.scene import Scene
from hyperscope.viz.state.counting import Counting
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.results import Results
from hyperscope.viz.views.components import Readout, Stage
from hyperscope.viz.views.controls import Controls
from hyperscope.viz.views.count_controls import CountControls
from hyperscope.viz.views.disk import Disk
from hyperscope.viz.views.grid_card import GridCard
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.paint_card import PaintCard
from hyperscope.viz.views.questions_card import QuestionsCard
from hyperscope.viz.views.selection_card import SelectionCard
from hyperscope.viz.views.table_card import TableCard
from hyperscope.viz.views.template_card import TemplateCard
from hyperscope.viz.views.tools import Tools
from hyperscope.viz.views.widgets import View, card, stack

_NEAR_THE_END = 5  # rings before the last from which its edge can be seen


class _Tab(NamedTuple):
    controls: list[Any]
    cards: list[Any]
    notes: list[Any]


class Workspace(View):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer, self._scene, inputs = explorer, Scene(explorer), explorer.param
        self._tab = cache(lambda name: self._count() if name == "count" else self._explore())
        self._areas = [stack(gap=gap) for gap in (18, 12, 12)]
        self._open()
        inputs.watch(lambda _: self._open(), "tab")
        notice = pn.bind(lambda text: render("notice", text=text), inputs.notice)
        self._stage = Stage(
            picture=Disk(self._scene).canvas,
            hint=Readout(html=pn.bind(self._hint, inputs.tab, inputs.tool, inputs.selection, inputs.camera)),
            notice=Readout({"dismiss": lambda _: inputs.update(notice="")}, html=notice),
            tools=pn.panel(Tools(explorer)),
            **dict(zip(_Tab._fields, self._areas, strict=True)),
            colors=pn.bind(lambda dark: palette(dark).roles, inputs.dark),
            sizing_mode="stretch_both",
        )

    def __panel__(self) -> Stage:
        return self._stage

    def _open(self) -> None:
        with pn.io.hold():
            for area, parts in zip(self._areas, self._tab(self._explorer.tab), strict=True):
                area.objects = parts

    def _explore(self) -> _Tab:
        scene, explorer = self._scene, self._explorer
        cards = [card(SelectionCard(scene)), pn.panel(PaintCard(explorer))]
        return _Tab([pn.panel(Controls(scene))], cards, [card(GridCard(explorer))])

    def _count(self) -> _Tab:
        counting = Counting(self._explorer)
        results = Results(counting, pn.state.execute)
        pn.state.on_session_destroyed(lambda _: results.stop())
        cards = [pn.panel(TemplateCard(counting, results)), pn.panel(TableCard(counting, results))]
        return _Tab([pn.panel(CountControls(counting))], cards, [pn.panel(QuestionsCard(counting, results))])

    def _hint(self, *_: object) -> str:
        explorer = self._explorer
        last_ring = MAX_RING * (explorer.camera.at.ring > MAX_RING - _NEAR_THE_END)
        return render(
            "hint", tab=explorer.tab, tool=explorer.tool, chosen=len(explorer.selection), last_ring=last_ring
        )
