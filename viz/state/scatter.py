"""Random vertices that have no coat of their own yet."""

import bisect
import itertools
import random

import numpy as np

from hyperscope.core import InputError, Vertex
from hyperscope.core.geometry.patch import Patch
from hyperscope.core.geometry.plane import Plane
from hyperscope.viz.state.painting import Painting

_POOL = 600  # vertices in view to draw from at the least, which is about what can be made out


def in_view(
    plane: Plane, center: Vertex, painting: Painting, count: int, source: random.Random
) -> list[Vertex]:
    """Uniformly from a disk round a vertex, which grows to leave room."""
    pool = max(2 * count, _POOL)
    while True:
        patch = Patch(plane, center, plane.radius_holding(pool))
        free = np.abs(patch.frames[1]) <= np.sinh(patch.radius / 2)
        free[[row for row, _ in patch.found(painting.coats)]] = False
        if free.sum() >= 1.5 * count:
            return [patch.vertex(row) for row in source.sample(np.flatnonzero(free).tolist(), count)]
        pool *= 2


def in_ball(painting: Painting, count: int, source: random.Random) -> list[Vertex]:
    """Uniformly from the ball."""
    rings = range(painting.ball.radius + 1)
    starts = [0, *itertools.accumulate(map(painting.grid.ring_size, rings))]
    if (room := starts[-1] - sum(len(painting.coats.get(ring, ())) for ring in rings)) < count:
        raise InputError(f"The ball has only {room:,} vertices left. Scatter fewer, or raise the radius.")
    chosen: dict[Vertex, None] = {}
    while len(chosen) < count:
        ring = bisect.bisect(starts, number := source.randrange(starts[-1])) - 1
        if number - starts[ring] not in painting.coats.get(ring, ()):
            chosen[Vertex(ring, number - starts[ring])] = None
    return list(chosen)
