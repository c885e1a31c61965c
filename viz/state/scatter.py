"""Random vertices that have no paint of their own yet."""

import bisect
import itertools
import random

import numpy as np

from hyperscope.core import InputError, Vertex
from hyperscope.viz.state.painting import Painting

_POOL = 600  # vertices in view to draw from at the least, which is about what can be made out
_DOUBLINGS = 12


def in_view(center: Vertex, painting: Painting, count: int, rng: random.Random) -> list[Vertex]:
    """Return `count` unpainted vertices, drawn uniformly from a large enough disk round `center`."""
    layout = painting.grid.layout
    for doubling in range(_DOUBLINGS):
        patch = layout.patch(center, layout.radius_holding(max(2 * count, _POOL) << doubling))
        free = np.abs(patch.frames[1]) <= np.sinh(patch.radius / 2)
        free[[row for row, _ in patch.found(painting.vertex_colors)]] = False
        if free.sum() >= 1.5 * count:
            break
    if free.sum() < count:
        raise InputError(f"There are only {free.sum():,} vertices left round here. Scatter fewer.")
    return [patch.vertex(row) for row in rng.sample(np.flatnonzero(free).tolist(), count)]


def in_ball(painting: Painting, count: int, rng: random.Random) -> list[Vertex]:
    """Return `count` vertices with no paint of their own, drawn uniformly from the ball."""
    rings = range(painting.ball.radius + 1)
    starts = [0, *itertools.accumulate(map(painting.grid.ring_size, rings))]
    if (room := starts[-1] - sum(len(painting.vertex_colors.get(ring, ())) for ring in rings)) < count:
        raise InputError(f"The ball has only {room:,} vertices left. Scatter fewer, or raise the radius.")
    chosen: dict[Vertex, None] = {}
    while len(chosen) < count:
        number = rng.randrange(starts[-1])
        ring = bisect.bisect(starts, number) - 1
        if number - starts[ring] not in painting.vertex_colors.get(ring, ()):
            chosen[Vertex(ring, number - starts[ring])] = None
    return list(chosen)
