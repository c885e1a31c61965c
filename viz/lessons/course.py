"""A visitor's way through the lessons. Each is shown on a workspace of its own, so theirs is left alone."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

import param

from hyperscope.core import InputError, Vertex
from hyperscope.core.errors import quoted
from hyperscope.core.files.numbers import read_number
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.lessons.facts import facts, shape
from hyperscope.viz.lessons.lesson import Lesson, Lessons
from hyperscope.viz.lessons.script import fill_in, holds
from hyperscope.viz.observable import Observable
from hyperscope.viz.sharing.link import PARAMETERS, copy_scene, read_work
from hyperscope.viz.sharing.parameters import Query, describe_problems, read_choice
from hyperscope.viz.sharing.view import PLACES, read_view
from hyperscope.viz.state.explorer import TRACES
from hyperscope.viz.state.gallery import prepared_grid
from hyperscope.viz.workspace import Workspace


class OpenLesson(NamedTuple):
    """A lesson as it stands: its figure, and its text in Markdown with the values filled in."""

    lesson: Lesson
    figure: Workspace
    facts: dict[str, Any]
    prose: str
    ask: str


class Verdict(NamedTuple):
    """Whether an answer was right, and the praise or hint that goes with it."""

    right: bool
    words: str


class Course(Observable):
    """The lesson that a visitor has open, and their progress in it.

    What is asked for is noted at once. One loop then brings the figure and the text up to it.
    """

    reading = param.ClassSelector(class_=OpenLesson, default=None, instantiate=False)
    verdict = param.ClassSelector(class_=Verdict, default=None)

    def __init__(self, workspace: Workspace, lessons: Lessons) -> None:
        super().__init__()
        self.workspace = workspace
        self.lessons = lessons
        self._jobs = JobRunner()
        self.slider_values: dict[str, int] = {}
        self.figure = Workspace(workspace.start)
        """The workspace of the open lesson."""
        self._lesson: Lesson | None = None
        self._applied: Query = {}
        self._wanted: Query | None = None
        self._pinned: list[Vertex] = []
        self._answer: str | None = None
        self._motifs: dict[str, dict[str, object]] = {}
        """What was drawn in the lessons that have been left, by their names."""
        self._turned = self._stale = self._running = self._applying = False
        workspace.param.watch(lambda _: self.open(), "lesson")
        workspace.param.watch(lambda _: self.figure.param.update(closed=True), "closed")
        workspace.explorer.param.watch(
            lambda event: self.figure.explorer.param.update(dark=event.new), "dark"
        )

    def open(self, afresh: bool = False) -> None:
        """Open the lesson that the workspace names. With `afresh`, start it again if it is already open."""
        workspace = self.workspace
        name = self.workspace.lesson
        if name not in self.lessons:
            workspace.lesson = self._lesson.name if self._lesson else next(iter(self.lessons))
            if name:
                workspace.explorer.notice = (
                    f"There is no lesson called {quoted(name)} here. Choose one from the list."
                )
        elif afresh or self._lesson is not self.lessons[name]:
            if self._lesson and (drawing := self.figure.explorer.drawing).motif:
                self._motifs[self._lesson.name] = {"motif": drawing.motif, "repeat": drawing.repeat}
            if afresh:
                self._motifs.pop(name, None)
            self._lesson = lesson = self.lessons[name]
            self.figure.closed = True
            self.figure = figure = Workspace(workspace.start, workspace.served)
            self._applied = {}
            self._wanted = None
            self._answer = None
            figure.explorer.param.update(trace=lesson.trace, dark=workspace.explorer.dark)
            figure.explorer.param.watch(self._keep_selection, "selection")
            for owner, names in (
                (figure.explorer, ["camera", "selection", "layers"]),
                (
                    figure.explorer.drawing,
                    ["construction", "motif", "repeat", "instrument", "chosen", "pen", "snap", "degrees"],
                ),
                (figure.network_view, ["selection"]),
                (figure.metrics, ["evaluation"]),
            ):
                owner.param.watch(lambda *_: self._touch(), names)
            figure.explorer.drawing.param.watch(
                lambda *_: self.param.update(verdict=None), ["construction", "motif", "repeat"]
            )
            figure.explorer.param.watch(
                lambda event: workspace.explorer.param.update(notice=event.new), "notice", onlychanged=False
            )
            figure.network_view.param.watch(
                lambda event: figure.network_view.select(event.new[-1:]), "selection"
            )
            self.slider_values = {}
            self.turn({name: slider.start for name, slider in lesson.sliders.items()})

    def turn(self, values: Mapping[str, int]) -> None:
        """Set sliders. Values that the lesson does not allow are passed over."""
        if lesson := self._lesson:
            for name, slider in lesson.sliders.items():
                if slider.least <= values.get(name, -1) <= slider.most:
                    self.slider_values[name] = values[name]
            self._turned = True
            self.verdict = None
            self._touch()

    def follow(self, link: Query) -> None:
        """Follow a link in the text, which sets sliders or else changes the scene."""
        if numbers := {
            name: int(text) for name, text in link.items() if name in self.slider_values and text.isdecimal()
        }:
            self.turn(numbers)
        else:
            self._wanted = link
            self._applied = {}
            self.verdict = None
            self._touch()

    def check(self, answer: str) -> None:
        """Ask for a verdict on an answer to the task."""
        self._answer = answer
        self._touch()

    async def take_over(self) -> None:
        """Open the lesson's scene in the visitor's own tabs, and say so if that replaces a drawing."""
        explorer, drawn = self.workspace.explorer, self.figure.explorer.drawing
        own, motif = explorer.drawing.constructions().get(drawn.grid.name), explorer.drawing.motif
        with explorer.reporting():
            await copy_scene(self.figure, self.workspace)
        now = explorer.drawing
        if (own and own.items != now.construction.items) or (motif and motif != now.motif):
            explorer.notice = (
                "The lesson’s figure took the place of your own drawing. Undo brings yours back."
            )

    async def catch_up(self) -> None:
        """Work until the figure, the text and the verdict fit all that was asked for."""
        try:
            while self._stale and (lesson := self._lesson):
                self._stale = False
                try:
                    with suppress(StoppedError):
                        await self._step(lesson, self.figure)
                except InputError as error:
                    self.workspace.explorer.notice = f"The lesson {quoted(lesson.name)} has a fault. {error}"
        finally:
            self._running = False

    def _touch(self) -> None:
        self._stale = True
        if not self._running:
            self._running = True
            self.workspace.start(self.catch_up)

    async def _step(self, lesson: Lesson, figure: Workspace) -> None:
        values = dict(self.slider_values)
        wanted = self._wanted
        answer = self._answer
        turned = self._turned
        self._turned = False
        self._wanted = self._answer = None
        if turned:
            scene = fill_in(lesson.scene, values | {"shape": shape}, prose=False)
            await self._apply(figure, dict(parse_qsl(scene.rpartition("?")[2])))
            if not (self.reading and self.reading.figure is figure):
                figure.explorer.drawing.param.update(**self._motifs.pop(lesson.name, {}))
                figure.explorer.drawing.forget_history()  # Undo must not take the scene away
                figure.explorer.drawing.instrument = _first_tool(lesson, figure)
        if wanted is not None:
            await self._apply(figure, wanted)
        known = facts(figure) | values
        texts = await self._jobs.run(
            "", lambda: [fill_in(text, known) for text in (lesson.prose, lesson.task.ask)]
        )
        verdict = (
            None if answer is None else await self._jobs.run("", partial(_judged, lesson, known, answer))
        )
        if figure is self.figure:
            self.param.update(
                reading=OpenLesson(lesson, figure, known, *texts), verdict=verdict or self.verdict
            )
            if verdict and verdict.right:
                self.workspace.solved = sorted({*self.workspace.solved, lesson.name})

    async def _apply(self, figure: Workspace, query: Query) -> None:
        """Show a scene in the figure.

        The visitor's view, clicks and drawing stay as they are, unless the scene says something new of them.
        """
        for unknown in query.keys() - PARAMETERS - {"trace"}:
            raise InputError(f"Its scene has {quoted(unknown)}, which is no parameter of a link.")
        if name := query.get("grid"):
            await self._jobs.run("", partial(prepared_grid, name))
        if figure is not self.figure:
            return
        same = all(query.get(key) == self._applied.get(key) for key in ("grid", *PLACES))
        kept = [*PLACES] if same else []
        if "motif" in query and query["motif"] == self._applied.get("motif"):
            kept += ["motif", "repeat"]
        self._applied = query
        self._applying = True
        try:
            figure.explorer.trace = read_choice(query.get("trace", figure.explorer.trace), TRACES)
            problems = read_view(figure.explorer, {k: v for k, v in query.items() if k not in kept})
        finally:
            self._applying = False
            self._pinned = figure.explorer.selection
            figure.explorer.tool = "select"
        if problems := problems | await read_work(figure, query):
            raise InputError(describe_problems(problems, "scene"))

    def _keep_selection(self, event: param.parameterized.Event) -> None:
        """Let a click move only the last vertex that the scene selects, so that the text has them all."""
        pinned = self._pinned
        clicked = event.new[-1:]
        if not self._applying and event.new != pinned:
            self._pinned = [*pinned[:-1], *clicked] if pinned and clicked else pinned
            self.verdict = None
            self.figure.explorer.select(self._pinned)


def _first_tool(lesson: Lesson, figure: Workspace) -> str:
    """Return the instrument that is in hand at the start. There is none if the scene has points to drag."""
    return lesson.tools[0] if lesson.tools and not figure.explorer.drawing.construction.items else ""


def _judged(lesson: Lesson, known: dict[str, Any], answer: str) -> Verdict:
    task = lesson.task
    if task.number:
        try:
            known = known | {"answer": read_number(answer.strip(), grouped=True)}
        except InputError:
            return Verdict(False, "Type a number into the box, such as 12 or 0.5.")
    if holds(task.goal, known):
        return Verdict(True, fill_in(task.praise, known))
    return Verdict(False, fill_in(next((say for when, say in task.hints if holds(when, known)), ""), known))
