"""The triangle group of a tiling, and where its fundamental triangle lies."""

import cmath
import math
from collections import deque
from typing import NamedTuple

from hyperscope.core.generation.darts import Darts
from hyperscope.core.generation.rings import Rings
from hyperscope.core.geometry.isometry import Isometry, rotation, translation
from hyperscope.core.geometry.triangle_group import TriangleGroup
from hyperscope.core.placement.packing import Packing
from hyperscope.core.vertex import Vertex

_FACE, _VERTEX, _EDGE = range(3)


class _Center(NamedTuple):
    """A centre of rotation: a face, a vertex or an edge that the tiling can be turned about."""

    kind: int
    order: int
    frame: Isometry


class Symmetry:
    """The symmetries of a tiling that is given by its darts.

    Its rotations have three kinds of centre, which are the corners of the fundamental triangle. A is the
    middle of a face where there is a choice, and C has any right angle.
    """

    def __init__(self, darts: Darts, packing: Packing, rings: Rings) -> None:
        self._rings = rings
        self._frames = _dart_frames(darts, packing)
        centers = _centers(darts, packing, self._frames)
        a, b, c = sorted(centers, key=lambda center: (center.order == 2, center.kind, -center.order))
        self.group = TriangleGroup((a.order, b.order, c.order))
        self._triangle = a.frame @ rotation(cmath.phase((a.frame.inverse() @ b.frame).point))

    def triangle_near(self, vertex: Vertex) -> Isometry:
        """Return the frame of an image of the triangle near a vertex, seen from it. It is not mirrored."""
        dart = self._rings.states[self._rings.at(*vertex).state].darts[0]
        return self._frames[dart].inverse() @ self._triangle


def _dart_frames(darts: Darts, packing: Packing) -> dict[int, Isometry]:
    """Return the frame of one dart of each class, as few edges from the root as can be, the nearest first."""
    frames: dict[int, Isometry] = {}
    waiting = deque([(0, Isometry())])
    while waiting:
        dart, frame = waiting.popleft()
        while dart not in frames:
            frames[dart] = frame
            waiting.append((darts.flip[dart], frame @ translation(packing.length[dart]) @ rotation(math.pi)))
            dart, frame = darts.turn[dart], frame @ rotation(-packing.angle[dart])
    return frames


def _centers(darts: Darts, packing: Packing, frames: dict[int, Isometry]) -> list[_Center]:
    """Return the centre of each kind that is nearest to the root. A class of darts repeats round each."""
    found: dict[tuple[int, int], _Center] = {}
    for dart, frame in frames.items():
        for kind, cycle, step in (
            (_FACE, darts.face(dart), rotation(-packing.angle[dart] / 2) @ translation(packing.corner[dart])),
            (_VERTEX, darts.around(dart), Isometry()),
            (_EDGE, [dart, darts.flip[dart]], translation(packing.radius[dart])),
        ):
            if (order := cycle.count(dart)) > 1:
                found.setdefault((kind, min(cycle)), _Center(kind, order, frame @ step))
    return list(found.values())
