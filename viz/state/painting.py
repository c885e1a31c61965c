"""The painted vertices of one grid, their pair counts, and the way back."""

import asyncio
import time
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field

import param

from hyperscope.core import InputError, PairCounter, Vertex
from hyperscope.core.grids.base import Grid
from hyperscope.core.limits import MAX_RING
from hyperscope.viz.state.base import Watched

MAX_PAINTED = 20_000
MAX_UNDO = 100
_MAX_REMEMBERED = 3 * MAX_PAINTED  # vertices in the undo history
_SLICE = 0.05  # seconds of work between two turns of the event loop


@dataclass(eq=False)
class _Change:
    """One step of the history: the vertices that were painted, or erased."""

    painted: bool
    stroke: int | None = None
    vertices: list[Vertex] = field(default_factory=list)


class Painting(Watched):
    """A set of vertices. Large changes are made in slices, so the page stays alive and can stop them."""

    revision = param.Integer(default=0, doc="Counts the changes.")
    progress = param.Number(default=None, allow_None=True, doc="The share done of a large change.")

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.indices: dict[int, set[int]] = {}
        """The painted vertices, by ring."""
        self._grid = grid
        self._counter = PairCounter(grid, MAX_RING)
        self._history: deque[_Change] = deque(maxlen=MAX_UNDO)
        self._stopped = False

    @property
    def size(self) -> int:
        return sum(map(len, self.indices.values()))

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def has(self, vertex: Vertex) -> bool:
        return vertex.index in self.indices.get(vertex.ring, ())

    def pairs(self) -> list[int]:
        """Entry d is the number of unordered pairs of different vertices at distance d."""
        return [0, *(count // 2 for count in self._counter.histogram().tolist()[1:])]

    def stroke(self, vertices: Iterable[Vertex], painted: bool, stroke: int | None = None) -> None:
        """Paint or erase. Calls that follow each other with the same `stroke` number are undone as one."""
        change = _Change(painted, stroke)
        if stroke is not None and self._history and self._history[-1].stroke == stroke:
            change = self._history[-1]
        self._record(change, self._set(vertices, painted))
        self.revision += 1

    def clear(self) -> None:
        self.stop()
        vertices = [Vertex(ring, index) for ring, indices in self.indices.items() for index in indices]
        self.indices, self._counter = {}, PairCounter(self._grid, MAX_RING)
        self._record(_Change(painted=False), vertices)
        self.revision += 1

    async def fill(self, vertices: list[Vertex]) -> None:
        """Paint many vertices as one step. Stopping keeps those that are done."""
        self.check_room(len(vertices))
        await self._work(sorted(vertices), True, _Change(painted=True))

    async def undo(self) -> None:
        """Take back the last step. Stopping leaves the rest of it for the next undo."""
        if self._history and self.progress is None:
            change = self._history[-1]
            change.vertices.sort()
            await self._work(change.vertices, not change.painted, None)

    def stop(self) -> None:
        self._stopped = True

    def check_room(self, count: int) -> None:
        if self.size + count > MAX_PAINTED:
            raise InputError(
                f"The page paints at most {MAX_PAINTED:,} vertices, and has room for "
                f"{MAX_PAINTED - self.size:,} more. Erase some, or count a larger set from Python."
            )

    async def _work(self, todo: list[Vertex], painted: bool, change: _Change | None) -> None:
        if self.progress is not None:
            raise InputError("Painting is still under way. Wait for it, or stop it first.")
        total, count, self._stopped = len(todo), 16, False
        try:
            while todo and not self._stopped:
                start = time.perf_counter()
                done = self._set(todo[-count:], painted)
                del todo[-count:]
                if change:
                    self._record(change, done)
                count = max(1, min(4 * count, int(count * _SLICE / (time.perf_counter() - start + 1e-6))))
                if todo:
                    self.progress = 1 - len(todo) / total
                    await asyncio.sleep(0.002)
        finally:
            self._history = deque((step for step in self._history if step.vertices), maxlen=MAX_UNDO)
            self.param.update(progress=None, revision=self.revision + 1)

    def _set(self, vertices: Iterable[Vertex], painted: bool) -> list[Vertex]:
        """Bring vertices to one state, and return those that were in the other."""
        changed = [vertex for vertex in set(vertices) if self.has(vertex) != painted]
        if painted:
            self.check_room(len(changed))
        self._counter.add_many(changed, [1 if painted else -1] * len(changed))
        for ring, index in changed:
            self.indices.setdefault(ring, set()).symmetric_difference_update({index})
        return changed

    def _record(self, change: _Change, vertices: list[Vertex]) -> None:
        change.vertices += vertices
        if vertices and change not in self._history:
            self._history.append(change)
        while sum(len(step.vertices) for step in self._history) > _MAX_REMEMBERED:
            self._history.popleft()
