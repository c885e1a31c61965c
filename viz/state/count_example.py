"""The paint with which the Count tab greets a visitor who has painted nothing."""

import itertools
import random

from hyperscope.core import Vertex
from hyperscope.viz.state.counting import CountState
from hyperscope.viz.state.painting import ColorChanges, Painting

_VERTICES = 8
_RING_SIZE = 40  # a ring of up to so many vertices is large on the screen


class CountExample:
    """A few painted vertices, which go again if the visitor leaves the tab without having touched them."""

    def __init__(self, counting: CountState) -> None:
        self._counting = counting
        self._shown: tuple[Painting, int] | None = None
        self._removed: tuple[Painting, int] | None = None

    @property
    def on_show(self) -> bool:
        """Whether the paint is the example, as it was put there."""
        return self._shown == self._now()

    async def follow_tab(self) -> None:
        """Put the example up or take it down, after the visitor has chosen a tab."""
        counting = self._counting
        painting = counting.explorer.painting
        if counting.explorer.tab != "count":
            await self._take_down()
        elif painting.bare and not counting.narrowed and (not painting.steps or self._removed == self._now()):
            await self._take_down()
            self._shown = painting, painting.steps + 1  # known before the cards hear of the paint
            await painting.change(self._paint(painting))

    async def _take_down(self) -> None:
        """Undo the example if it is untouched, even if the visitor has gone on to another grid."""
        if self._shown and (painting := self._shown[0]).steps == self._shown[1]:
            await painting.undo()
            self._removed = painting, painting.steps

    def _now(self) -> tuple[Painting, int]:
        painting = self._counting.explorer.painting
        return painting, painting.steps

    def _paint(self, painting: Painting) -> ColorChanges:
        """Return the same few vertices near the root each time, in the template's colours."""
        near: list[Vertex] = []
        for ring in range(min(painting.ball.radius, painting.grid.last_ring) + 1):
            size = painting.grid.ring_size(ring)
            if size > _RING_SIZE and len(near) >= _VERTICES:
                break
            near += [Vertex(ring, index) for index in range(0, size, 1 + size // _RING_SIZE)]
        vertices = random.Random(2).sample(near, min(_VERTICES, len(near)))
        colors = itertools.cycle(dict.fromkeys(self._counting.template.colors.values()))
        return {vertex: ((str(color), 1),) for vertex, color in zip(vertices, colors, strict=False)}
