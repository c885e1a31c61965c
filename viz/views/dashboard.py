"""The disk, with the controls and cards of the tab that is open."""

from collections.abc import Callable
from functools import cache
from urllib.parse import parse_qsl

import panel as pn

from hyperscope.viz.lessons.lesson import Lessons
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import palette
from hyperscope.viz.views.count.tab import count_tab
from hyperscope.viz.views.explore.tab import explore_tab
from hyperscope.viz.views.learn.tab import LearnTab
from hyperscope.viz.views.networks.tab import networks_tab
from hyperscope.viz.views.shared.canvas import CanvasController
from hyperscope.viz.views.shared.components import PageLayout
from hyperscope.viz.views.shared.hint import notice, tiling_hint
from hyperscope.viz.views.shared.paint_tools import PaintTools
from hyperscope.viz.views.shared.widgets import Tab, View, stack
from hyperscope.viz.workspace import Workspace


class Dashboard(View):
    """The body of the page. It builds each tab when that is first opened."""

    def __init__(self, workspace: Workspace, lessons: Lessons) -> None:
        super().__init__()
        self._workspace = workspace
        self._scenes = Scenes(workspace, on_server=True)
        self._explorer = explorer = workspace.explorer
        self.canvas_controller = CanvasController(self._scenes)
        inputs = explorer.param
        self._learn = cache(lambda: LearnTab(workspace, lessons, self.canvas_controller))
        shared = cache(lambda: (tiling_hint(explorer), pn.panel(PaintTools(explorer))))
        tabs: dict[str, Callable[[], Tab]] = {
            "explore": lambda: explore_tab(self._scenes.grid, *shared()),
            "count": lambda: count_tab(workspace, *shared()),
            "networks": lambda: networks_tab(workspace, self._scenes.network),
            "learn": lambda: self._learn().parts,
        }
        self._tab = cache(lambda name: tabs[name]())
        self._areas = [stack(gap=gap) for gap in (0, 12, 18, 12, 12, 0, 0)]
        self._open()
        inputs.watch(lambda _: self._open(), "tab", precedence=1)
        self._stage = PageLayout(
            self._follow,
            picture=self.canvas_controller.canvas,
            notice=notice(explorer),
            **dict(zip(Tab._fields, self._areas, strict=True)),
            colors=pn.bind(lambda dark: palette(dark).roles, inputs.dark),
            tab=pn.bind(
                lambda tab, toolbox: "drawing" if tab == "explore" and toolbox else tab,
                inputs.tab,
                inputs.toolbox,
            ),
            sizing_mode="stretch_both",
        )

    def __panel__(self) -> PageLayout:
        return self._stage

    def _follow(self, link: object) -> None:
        """Follow a link within the page, which opens a lesson or changes the figure of the open one."""
        query = dict(parse_qsl(str(link)))
        if "lesson" in query:
            with pn.io.hold():
                self._workspace.lesson = query["lesson"]
                self._explorer.tab = "learn"
        elif self._explorer.tab == "learn":
            self._learn().course.follow(query)

    def _open(self) -> None:
        with pn.io.hold():
            for area, parts in zip(self._areas, self._tab(self._explorer.tab), strict=True):
                area.objects = list(parts)
            if self._explorer.tab != "learn":
                self.canvas_controller.show(self._scenes)
