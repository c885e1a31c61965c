"""The Learn tab: the list of lessons, and one lesson's text, sliders, diagram and task."""

from collections.abc import Callable
from functools import partial

import panel as pn

from hyperscope.viz.analysis.measurement import Measurement
from hyperscope.viz.lessons.course import Course, OpenLesson
from hyperscope.viz.lessons.lesson import Lessons
from hyperscope.viz.lessons.regular_tilings import edges
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import palette
from hyperscope.viz.views.learn.prose import prose
from hyperscope.viz.views.learn.record import RecordDialog
from hyperscope.viz.views.shared.canvas import CanvasController
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.drawing_tools import drawing_actions, render_tools
from hyperscope.viz.views.shared.hint import drawing_instruction
from hyperscope.viz.views.shared.markup import number_in, render
from hyperscope.viz.views.shared.widgets import Tab, card, stack
from hyperscope.viz.workspace import Workspace


class LearnTab:
    """The parts of the Learn tab, kept in step with the course.

    Each part is a pane of its own, so that live numbers do not redraw a slider or a box in use.
    """

    def __init__(self, workspace: Workspace, lessons: Lessons, canvas_controller: CanvasController) -> None:
        self._workspace = workspace
        self._canvas_controller = canvas_controller
        self.course = Course(workspace, lessons)
        self._scenes: Scenes | None = None
        self._sliders: dict[str, int] = {}
        self._drawn = 0
        actions: dict[str, Callable[[str], object]] = {
            "turn": partial(self._turn, True),
            "spot": partial(self._turn, False),
            "check": self.course.check,
            "again": lambda _: self.course.open(afresh=True),
            "explore": lambda _: workspace.start(self.course.take_over),
            **drawing_actions(lambda: self.course.figure.explorer),
        }
        names = ("list", "tip", "sliders", "diagram", "plate", "prose", "ask", "answer", "verdict", "onward")
        self._parts = parts = {name: HtmlPane(actions) for name in (*names, "tools")}
        self.parts = Tab(
            hint=[parts["tip"]],
            tools=[stack(parts["sliders"], parts["tools"], parts["diagram"], gap=0)],
            controls=[parts["list"], pn.panel(RecordDialog(workspace, lessons))],
            cards=[card(parts["prose"])],
            notes=[card(parts["ask"], parts["answer"], parts["verdict"]), parts["onward"]],
            plate=[parts["plate"]],
        )
        self.course.param.watch(lambda *_: self._show(), ["reading", "verdict"])
        workspace.param.watch(lambda _: self._show(), "solved")
        workspace.explorer.param.watch(lambda *_: self._show(), ["tab", "dark"])
        # Panel drops whatever changes between the building of a page and its loading.
        pn.state.onload(self.course.open)

    def _turn(self, by_slider: bool, text: str) -> None:
        pairs = (part.partition("=") for part in text.split("&"))
        values = {name: value for name, _, digits in pairs if (value := number_in(digits)) is not None}
        if by_slider:
            self._sliders |= values
        self.course.turn(values)

    def _show(self) -> None:
        course, workspace = self.course, self._workspace
        if not (reading := course.reading) or workspace.explorer.tab != "learn":
            return
        lesson = reading.lesson
        names = list(course.lessons)
        at = names.index(lesson.name)
        values = {"lesson": lesson, "number": at + 1, "solved": workspace.solved, "verdict": course.verdict}
        values |= {"lessons": list(course.lessons.values()), "prose": prose, "reading": reading}
        values["instruction"] = drawing_instruction(reading.figure.explorer.drawing)
        with pn.io.hold():
            if not self._scenes or self._scenes.workspace is not reading.figure:
                self._scenes = Scenes(reading.figure, on_server=True)
                self._sliders = {"": 0}
                self._parts["prose"].tell(reveal=True)
            self._canvas_controller.show(self._scenes)
            if self._sliders != course.slider_values and lesson.name == workspace.lesson:
                self._sliders = dict(course.slider_values)
                self._drawn = self._drawn + 1
                self._parts["sliders"].html = render(
                    "learn/sliders", lesson=lesson, values=course.slider_values, drawn=self._drawn
                )
            for name in ("list", "tip", "prose", "ask", "answer", "verdict", "onward"):
                self._parts[name].html = render(f"learn/{name}", **values)
            tools = lesson.tools and render_tools("learn/tools", reading.figure.explorer, lesson.tools)
            self._parts["tools"].html = tools or ""
            self._draw(reading)

    def _draw(self, reading: OpenLesson) -> None:
        kind = reading.lesson.diagram
        known = reading.facts
        explorer = reading.figure.explorer
        if explorer.trace == "ancestors" and kind == "search":
            kind = ""  # it would give the answer away
        values = known | {"sliders": reading.lesson.sliders, "types": palette(explorer.dark).types}
        if kind == "search":
            values["search"] = Measurement(known["grid"], [known[end] for end in "AB" if end in known]).search
        self._parts["diagram"].html = render(f"learn/diagrams/{kind}", **values) if kind else ""
        shape = known["shape"](known["p"], known["q"]) if kind == "tilings" else "hyperbolic"
        lines = [] if shape == "hyperbolic" else edges(known["p"], known["q"])
        self._canvas_controller.covered = bool(lines)
        self._parts["plate"].html = render("learn/plate", lines=lines, shape=shape)
