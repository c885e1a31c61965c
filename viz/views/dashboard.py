"""The disk, with the controls and cards of the tab that is open."""

from collections.abc import Callable
from functools import cache
from urllib.parse import parse_qsl

import panel as pn

from hyperscope.viz.analysis.count_results import CountResults
from hyperscope.viz.lessons.lesson import Lessons
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import palette
from hyperscope.viz.views.count.controls import CountControls
from hyperscope.viz.views.count.questions_card import QuestionsCard
from hyperscope.viz.views.count.table_card import TableCard
from hyperscope.viz.views.count.template_card import TemplateCard
from hyperscope.viz.views.explore.controls import ExploreControls
from hyperscope.viz.views.explore.grid_card import GridCard
from hyperscope.viz.views.explore.paint_card import PaintCard
from hyperscope.viz.views.explore.selection_card import SelectionCard
from hyperscope.viz.views.learn.tab import LearnTab
from hyperscope.viz.views.networks.tab import networks_tab
from hyperscope.viz.views.shared.canvas import CanvasController
from hyperscope.viz.views.shared.components import PageLayout
from hyperscope.viz.views.shared.hint import notice, tiling_hint
from hyperscope.viz.views.shared.paint_tools import PaintTools
from hyperscope.viz.views.shared.widgets import Tab, View, card, stack
from hyperscope.viz.workspace import Workspace


class Dashboard(View):
    def __init__(self, workspace: Workspace, lessons: Lessons) -> None:
        super().__init__()
        self._workspace, self._scenes = workspace, Scenes(workspace, on_server=True)
        self._explorer = explorer = workspace.explorer
        self.canvas_controller, inputs = CanvasController(self._scenes), explorer.param
        self._learn = cache(lambda: LearnTab(workspace, lessons, self.canvas_controller))
        tabs: dict[str, Callable[[], Tab]] = {
            "explore": self._explore,
            "count": self._count,
            "networks": lambda: networks_tab(workspace, self._scenes.network),
            "learn": lambda: self._learn().parts,
        }
        self._tab = cache(lambda name: tabs[name]())
        self._shared = cache(lambda: ([tiling_hint(explorer)], [pn.panel(PaintTools(explorer))]))
        self._areas = [stack(gap=gap) for gap in (0, 0, 18, 12, 12, 0, 0)]
        self._open()
        inputs.watch(lambda _: self._open(), "tab", precedence=1)
        self._stage = PageLayout(
            self._follow,
            picture=self.canvas_controller.canvas,
            notice=notice(explorer),
            **dict(zip(Tab._fields, self._areas, strict=True)),
            colors=pn.bind(lambda dark: palette(dark).roles, inputs.dark),
            tab=inputs.tab,
            sizing_mode="stretch_both",
        )

    def __panel__(self) -> PageLayout:
        return self._stage

    def _follow(self, link: object) -> None:
        """A link within the page leads to a lesson, or changes the figure of the one that is open."""
        query = dict(parse_qsl(str(link)))
        if "lesson" in query:
            with pn.io.hold():
                self._workspace.lesson, self._explorer.tab = query["lesson"], "learn"
        elif self._explorer.tab == "learn":
            self._learn().course.follow(query)

    def _open(self) -> None:
        with pn.io.hold():
            for area, parts in zip(self._areas, self._tab(self._explorer.tab), strict=True):
                area.objects = list(parts)
            if self._explorer.tab != "learn":
                self.canvas_controller.show(self._scenes)

    def _explore(self) -> Tab:
        scene, explorer = self._scenes.grid, self._explorer
        cards = [card(SelectionCard(scene)), pn.panel(PaintCard(explorer))]
        return Tab(*self._shared(), [pn.panel(ExploreControls(scene))], cards, [card(GridCard(explorer))])

    def _count(self) -> Tab:
        counting = self._workspace.counting
        results = CountResults(counting, self._workspace.start)
        self._workspace.param.watch(lambda _: results.stop(), "closed")
        cards = [pn.panel(TemplateCard(counting, results)), pn.panel(TableCard(counting, results))]
        notes = [pn.panel(QuestionsCard(counting, results))]
        return Tab(*self._shared(), [pn.panel(CountControls(self._workspace))], cards, notes)
