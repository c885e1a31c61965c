"""The counts that the Count tab shows. They are worked out in a thread, and catch up with the inputs."""

import random
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

import param

from hyperscope.core import InputError, Template, TemplateCounter, Vertex
from hyperscope.core.counting.templates.counts import Counts
from hyperscope.viz.analysis.counters import CounterSync, PaintSnapshot, SetAnswers, SetStatistics
from hyperscope.viz.jobs import StoppedError, in_thread
from hyperscope.viz.observable import Observable, Starter, required
from hyperscope.viz.state.conditions import Conditions
from hyperscope.viz.state.counting import CountState

T = TypeVar("T")

_COUNTING = "Counting"


class TemplateCounts(NamedTuple):
    """The counts of one template, and what the page says beside them."""

    template: Template
    counts: Counts
    before: Counts | None
    """The counts before the last stroke, undo or the like, if they were of the same template."""
    missing: list[str]
    """The template's colours that nothing in the ball has."""
    plain: bool
    """Whether every match counts as 1."""


class JobProgress(NamedTuple):
    """The name of the job in hand, and the share of it that is done."""

    what: str
    share: float

    @property
    def counting(self) -> bool:
        """Whether the job is the count of the template itself."""
        return self.what == _COUNTING


class CountResults(Observable):
    """The counts and answers of the Count tab, which are computed in the background."""

    counting = required(CountState)
    tally = param.ClassSelector(class_=TemplateCounts, default=None)
    answers = param.ClassSelector(class_=SetAnswers, default=None)
    answered = param.Boolean(default=False, doc="Whether the answers are about the paint as it is.")
    progress = param.ClassSelector(class_=JobProgress, default=None)
    stopped = param.Boolean(default=False, doc="Whether the results were left out of date.")

    def __init__(self, counting: CountState, start: Starter) -> None:
        self._counting = counting
        self._explorer = counting.explorer
        self._start = start
        self._sync = CounterSync()
        self._statistics = SetStatistics()
        self._counted: tuple[Any, ...] = ()
        self._answered_for: tuple[Any, ...] = ()
        self._running = self._stopping = self._match_wanted = False
        super().__init__(counting=counting)
        self.resume()

    def stop(self) -> None:
        """Stop the work, and leave the results out of date."""
        self._stopping = True

    def show_match(self) -> None:
        """Ask for a random match to be drawn, once the counts are up to date."""
        self._match_wanted = True
        self.resume()

    @param.depends("counting.explorer.tab", "counting.explorer.selection", watch=True)
    def resume(self) -> None:
        """Start to bring the results up to date."""
        self._stopping = False
        self.answered = self._answered_for == (self._paint(), self._probe())
        self._start(self.catch_up)

    @param.depends("counting.template", "counting.distinct", "counting.explorer.painted", watch=True)
    def _recount(self) -> None:
        self._drop_match()
        self.resume()

    @param.depends("counting.distances", "counting.conditions", watch=True)
    def _drop_match(self) -> None:
        self._explorer.match = None

    @param.depends("counting.conditions", "counting.axes", watch=True)
    def _follow_rings(self) -> None:
        self.resume()

    def shown(self) -> TemplateCounts | None:
        """Return the counts that meet the conditions, or `None` while those at hand do not fit the inputs."""
        counting, tally = self._counting, self.tally
        if tally is None or tally.template is not counting.template:
            return None
        if counting.by_ring and len(tally.counts.layout.sizes) == len(tally.template.edges):
            return None
        if not counting.conditions.comparisons:
            return tally
        hold = counting.conditions.hold
        return tally._replace(
            counts=tally.counts.where(hold), before=tally.before and tally.before.where(hold)
        )

    async def catch_up(self) -> None:
        """Work until the results fit the inputs. If that is already under way, leave it to the first call."""
        if self._running:
            return
        self._running = True
        self.stopped = False
        try:
            while not self._stopping and (job := self._next_job()):
                try:
                    await job()
                except StoppedError:
                    pass
                except InputError as error:
                    self._explorer.notice = str(error)
                    self._stopping = job != self._draw
        finally:
            self._running = self._match_wanted = False
            self.param.update(progress=None, stopped=self._next_job() is not None)

    def _setup(self) -> tuple[Any, ...]:
        """Return the inputs of which any change makes the work in hand useless."""
        painting = self._explorer.painting
        counting = self._counting
        return painting, counting.template, counting.distinct, counting.by_ring, painting.ball

    def _paint(self) -> tuple[Any, ...]:
        painting = self._explorer.painting
        return painting, painting.steps, painting.revision

    def _probe(self) -> Vertex:
        return (self._explorer.selection or [self._explorer.grid.root])[0]

    def _next_job(self) -> Callable[[], Any] | None:
        if self._explorer.tab != "count" or self._explorer.painting.progress is not None:
            return None
        if self._counted != (self._setup(), self._paint()):
            return self._count
        if self._match_wanted:
            return self._draw
        return self._ask if self._answered_for != (self._paint(), self._probe()) else None

    async def _count(self) -> None:
        setup = self._setup()
        paint = self._paint()
        snapshot = PaintSnapshot.of(self._explorer.painting)
        _, template, distinct, by_ring, _ = setup
        counter = await self._work(
            _COUNTING, lambda: self._sync.follow(snapshot, template, distinct, by_ring)
        )
        before = None
        if self.tally and self._counted[0][:4] == setup[:4]:
            before = self.tally.before if self._counted[1][:2] == paint[:2] else self.tally.counts
        self._counted = (setup, paint)
        self._counter = counter
        self.tally = TemplateCounts(
            template, counter.counts(), before, snapshot.missing(template), snapshot.plain
        )

    async def _draw(self) -> None:
        self._match_wanted = False
        counting = self._counting
        inputs = self._counted
        template = counting.template
        wanted = counting.distances, counting.conditions
        match = await self._work("Drawing a match", partial(_random_match, self._counter, *wanted))
        if inputs == (self._setup(), self._paint()) and wanted == (counting.distances, counting.conditions):
            self._explorer.show_match(template, match)

    async def _ask(self) -> None:
        paint = self._paint()
        probe = self._probe()
        snapshot = PaintSnapshot.of(self._explorer.painting)
        work = partial(self._statistics.answer, snapshot, probe)
        answers = await self._work("Answering the questions", work, lambda: self._next_job() != self._ask)
        self._answered_for = paint, probe
        self.param.update(answers=answers, answered=self._answered_for == (self._paint(), self._probe()))

    async def _work(self, what: str, job: Callable[[], T], outranked: Callable[[], bool] = bool) -> T:
        """Run a job in a thread, show its progress, and stop it once it is not wanted."""
        setup = self._setup()
        return await in_thread(
            job,
            wanted=lambda: not (self._stopping or setup != self._setup() or outranked()),
            show=lambda share: self.param.update(progress=JobProgress(what, share)),
        )


def _random_match(
    counter: TemplateCounter, distances: list[int | None], conditions: Conditions
) -> dict[Any, Vertex]:
    """Return a match with these distances that meets the conditions, drawn by its share of their count."""
    if not conditions.comparisons:
        return counter.sample(distances)[0]
    counts = counter.counts().where(conditions.hold)
    chosen = counts.chosen(distances)
    if not chosen.size:
        raise InputError("No match meets these conditions. Change them, or paint more vertices.")
    sizes = list(map(abs, chosen.values.tolist()))  # `sample` refuses negative weights
    total = sum(sizes)
    (digits,) = random.choices(counts.layout.unpack(chosen.keys).tolist(), [size / total for size in sizes])
    return counter.sample(digits[: len(distances)], digits[len(distances) :] or None)[0]
