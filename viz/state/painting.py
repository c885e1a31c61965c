"""The paint on one grid, its pair counts, and the way back and forth."""

import asyncio
import time
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import param

from hyperscope.core import InputError, PairCounter, Vertex
from hyperscope.core.errors import abbreviate
from hyperscope.core.grids.base import Grid
from hyperscope.core.limits import MAX_RING, check_memory
from hyperscope.core.progress import report
from hyperscope.core.segments.tree import check_regular
from hyperscope.viz.observable import Observable
from hyperscope.viz.state.history import History

PAINTS = ("red", "blue", "green", "yellow")
MAX_PAINTED = 20_000
MAX_RADIUS = 60
MAX_UNDO = 100
_MAX_REMEMBERED = 3 * MAX_PAINTED  # vertices in the undo history
_MAX_DIGITS = 100  # of a weight, so that the counts can still be written out
_FIRST_BALL = 400  # vertices, which is about what can be made out from the root
_FIRST_RADIUS = 16
_SLICE = 0.05  # seconds of work between two turns of the event loop

ColorWeights: TypeAlias = tuple[tuple[str, int | float], ...]
"""The colours of one vertex with their weights, none of which is 0."""
ColorChanges: TypeAlias = Mapping[Vertex, ColorWeights | None]
"""`None` leaves a vertex to the ball's fill."""


def check_weight(weight: float | Fraction) -> None:
    """Raise `InputError` if a weight is too large for the page."""
    if abs(weight) > 10**_MAX_DIGITS:
        raise InputError(f"The page takes weights up to 1e{_MAX_DIGITS}. Count larger ones from Python.")


class Ball(NamedTuple):
    """The ball in which templates are counted, and the colour of all that has no paint of its own there."""

    radius: int
    fill: str | None = None

    @classmethod
    def first(cls, grid: Grid) -> "Ball":
        """Return the ball that a grid starts with, which is about what can be made out from the root."""
        radius = 2
        while (
            radius < min(grid.last_ring, _FIRST_RADIUS)
            and sum(map(grid.ring_size, range(radius + 2))) <= _FIRST_BALL
        ):
            radius += 1
        return cls(radius)

    def check(self, grid: Grid) -> None:
        """Raise `InputError` if the page cannot count in this ball of a grid."""
        if not 1 <= self.radius <= MAX_RADIUS:
            raise InputError(
                f"The page takes a radius from 1 to {MAX_RADIUS}, not {abbreviate(self.radius)}. "
                "Larger balls can be counted from Python, or with hyperscope count."
            )
        if self.fill:
            check_regular(grid.tree, grid.name, "Filling a ball by types")

    def blank(self, ring: int) -> ColorWeights:
        """Return the colours of a vertex in a ring, if it has no paint of its own."""
        return ((self.fill, 1),) if self.fill and ring <= self.radius else ()


@dataclass(eq=False)
class _Step:
    """What to bring back to undo or redo something."""

    ball: Ball
    vertex_colors: dict[Vertex, ColorWeights | None] = field(default_factory=dict)
    stroke: int | None = None


def _vertices_in(steps: Sequence[_Step]) -> int:
    return sum(len(step.vertex_colors) for step in steps)


class Painting(Observable):
    """The paint on one grid, with its pair counts and its undo history.

    Large changes are made in slices, so the page stays alive and can stop them.
    """

    revision = param.Integer(default=0, doc="Counts the changes.")
    progress = param.Number(default=None, allow_None=True, doc="The share done of a large change.")

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.grid = grid
        self.vertex_colors: dict[int, dict[int, ColorWeights]] = {}
        """By ring and index. Empty weights are a hole in the fill."""
        self.ball = Ball.first(grid)
        self.size = 0
        """How many vertices have paint of their own, not counting holes."""
        self.steps = 0
        """Counts strokes, undos and the like, however many changes each is made of."""
        self.reserved = 0
        """The bytes that the same visitor's paint takes on other grids."""
        self._counter = PairCounter(grid, MAX_RING)
        self._history = History(MAX_UNDO, _vertices_in)
        self._stopped = False

    @classmethod
    def holding(cls, grid: Grid, ball: Ball, vertex_colors: ColorChanges, reserved: int) -> "Painting":
        """Return a painting with the given paint and no history. It takes a while, so call it in a thread."""
        painting = cls(grid)
        painting.ball = ball
        painting.reserved = reserved
        vertices = sorted(vertex_colors)
        painting.check_room(len(vertices))
        step = 5_000 // (max(vertex_colors, default=grid.root).ring + 1)
        for start in range(0, len(vertices), step):
            report(start / len(vertices))
            # The last change that was accepted may have taken the paint past the limit, so allow twice that.
            check_memory((painting.bytes + reserved) // 2)
            painting._set(
                {vertex: vertex_colors[vertex] for vertex in vertices[start : start + step]}, limited=False
            )
        return painting

    @property
    def bytes(self) -> int:
        """The memory that the pair counter takes."""
        return self._counter.bytes

    @property
    def can_undo(self) -> bool:
        """Whether there is a step to take back."""
        return self._history.can_undo

    @property
    def can_redo(self) -> bool:
        """Whether there is a step to make again."""
        return self._history.can_redo

    @property
    def bare(self) -> bool:
        """Whether there is neither paint nor a fill."""
        return not (self.size or self.ball.fill)

    def items(self) -> Iterator[tuple[Vertex, ColorWeights]]:
        """Yield each vertex that differs from the fill, with its colours."""
        return (
            (Vertex(ring, index), color_weights)
            for ring, row in self.vertex_colors.items()
            for index, color_weights in row.items()
        )

    def pairs(self) -> list[int]:
        """Return the number of unordered pairs at each distance, among the vertices that `size` counts."""
        return [0, *(count // 2 for count in self._counter.histogram().tolist()[1:])]

    def stroke(
        self, vertices: Iterable[Vertex], color_weights: ColorWeights, stroke: int | None = None
    ) -> None:
        """Paint or erase. Calls that follow each other with the same `stroke` number are undone as one."""
        before = self._set(dict.fromkeys(vertices, color_weights))
        past = self._history.past
        going_on = stroke is not None and bool(past) and past[-1].stroke == stroke
        if before:
            step = past[-1] if going_on else self._begin(stroke)
            step.vertex_colors = before | step.vertex_colors
            self._tidy(step)
        self.revision += 1

    def clear(self) -> None:
        """Take off all paint and the fill, as one step."""
        self.stop()
        step = self._begin()
        step.vertex_colors = dict(self.items())
        self.vertex_colors = {}
        self.size = 0
        self.ball = Ball(self.ball.radius)
        self._counter = PairCounter(self.grid, MAX_RING)
        self._tidy(step)
        self.revision += 1

    async def change(self, vertex_colors: ColorChanges, ball: Ball | None = None) -> None:
        """Change many vertices, and perhaps the ball, as one step. Stopping keeps those that are done."""
        self._check_idle()
        self._check_room(vertex_colors, ball or self.ball)
        await self._work(_Step(ball or self.ball, dict(vertex_colors)), self._begin(), new=True)

    async def replace(self, vertex_colors: ColorChanges, ball: Ball) -> None:
        """Put new paint and a new ball in place of all that is there, as one step."""
        await self.change({**{vertex: None for vertex, _ in self.items()}, **vertex_colors}, ball)

    async def undo(self) -> None:
        """Take back the last step. Stopping leaves the rest of it for the next undo."""
        await self._travel(self._history.past, self._history.future)

    async def redo(self) -> None:
        """Make the last undone step again."""
        await self._travel(self._history.future, self._history.past)

    def stop(self) -> None:
        """End a large change after its present slice."""
        self._stopped = True

    def check_room(self, count: int) -> None:
        """Raise `InputError` if `count` more vertices cannot be painted."""
        if (held := sum(map(len, self.vertex_colors.values()))) + count > MAX_PAINTED:
            raise InputError(
                f"The page paints at most {MAX_PAINTED:,} single vertices, and has room for "
                f"{MAX_PAINTED - held:,} more. Erase some, or count a larger set from Python."
            )

    def _check_room(self, vertex_colors: ColorChanges, ball: Ball) -> None:
        kept = sum(
            color_weights not in (None, ball.blank(vertex.ring))
            for vertex, color_weights in vertex_colors.items()
        )
        self.check_room(kept - sum(self._own(vertex) is not None for vertex in vertex_colors))

    def _check_idle(self) -> None:
        if self.progress is not None:
            raise InputError("Painting is still under way. Wait for it, or stop it first.")

    def _own(self, vertex: Vertex) -> ColorWeights | None:
        return self.vertex_colors.get(vertex.ring, {}).get(vertex.index)

    def _begin(self, stroke: int | None = None) -> _Step:
        self.steps += 1
        self._history.past.append(_Step(self.ball, stroke=stroke))
        return self._history.past[-1]

    async def _travel(self, source: deque[_Step], target: deque[_Step]) -> None:
        if source and self.progress is None:
            self.steps += 1
            target.append(_Step(self.ball))
            await self._work(source[-1], target[-1], new=False)

    async def _work(self, todo: _Step, back: _Step, new: bool) -> None:
        """Empty one step into the paint, and note in the other what that replaced."""
        # Vertices are taken from the end, and those that make room go first.
        vertices = sorted(todo.vertex_colors, key=lambda vertex: (todo.vertex_colors[vertex] is None, vertex))
        self.ball = todo.ball
        self._stopped = False
        total = len(vertices)
        count = 16
        try:
            while vertices and not self._stopped:
                start = time.perf_counter()
                part = vertices[-count:]
                back.vertex_colors |= self._set(
                    {vertex: todo.vertex_colors[vertex] for vertex in part}, exactly=not new
                )
                for _ in part:
                    del todo.vertex_colors[vertices.pop()]
                count = max(1, min(4 * count, int(count * _SLICE / (time.perf_counter() - start + 1e-6))))
                if vertices:
                    self.progress = 1 - len(vertices) / total
                    await asyncio.sleep(0.002)
        finally:
            self._tidy(back if new else None)
            self.param.update(progress=None, revision=self.revision + 1)

    def _set(
        self, vertex_colors: ColorChanges, limited: bool = True, exactly: bool = False
    ) -> dict[Vertex, ColorWeights | None]:
        """Give vertices their colours, and return what those that changed had before.

        A colour that the fill gives anyway is left to the fill, unless a state is restored `exactly`.
        """
        new = {
            v: None if color_weights == self.ball.blank(v.ring) and not exactly else color_weights
            for v, color_weights in vertex_colors.items()
        }
        before = {
            vertex: own
            for vertex, color_weights in new.items()
            if (own := self._own(vertex)) != color_weights
        }
        self._check_room(new, self.ball)
        moves = {v: move for v, old in before.items() if (move := bool(new[v]) - bool(old))}
        if limited and 1 in moves.values():
            check_memory(self.bytes + self.reserved)
        self._counter.add_many(list(moves), list(moves.values()))
        self.size += sum(moves.values())
        for ring, index in before:
            row = self.vertex_colors.setdefault(ring, {})
            if (color_weights := new[Vertex(ring, index)]) is None:
                del row[index]
            else:
                row[index] = color_weights
        return before

    def _tidy(self, new: _Step | None) -> None:
        """Drop a last step that would do nothing, the future after a new step, and too long a past."""
        for steps in (self._history.past, self._history.future):
            if steps and not steps[-1].vertex_colors and steps[-1].ball == self.ball:
                steps.pop()
        if new in self._history.past:
            self._history.future.clear()
        self._history.trim(_MAX_REMEMBERED)
