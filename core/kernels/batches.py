"""Distances and coordinates for a part of a batch."""

import math

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.grids.descents import Table
from hyperscope.core.kernels import kernel
from hyperscope.core.kernels.chains import ROWS, SPAN, TAKEN, gap, trace
from hyperscope.core.vertex import Floats, Ints


@kernel
def distances(table: Table, widest: int, vs: Ints, ws: Ints, found: Ints) -> None:
    """Most pairs part near the root, so chains are followed all the way only for those that do not."""
    skipped, sizes = table.skipped, table.ring_sizes
    one, other = np.empty((ROWS, len(sizes)), np.int64), np.empty((ROWS, len(sizes)), np.int64)
    for row in range(len(vs)):
        saved = known = 0
        for depth in range(1, min(vs[row, 0], ws[row, 0]) + 1):
            if depth > known:
                known = trace(table, vs[row, 0], vs[row, 1], one, 4 * depth, widest)
                known = min(known, trace(table, ws[row, 0], ws[row, 1], other, 4 * depth, widest))
            left = right = 0
            for level in range(1, depth + 1):
                left += skipped[one[TAKEN, level], depth - level]
                right += skipped[other[TAKEN, level], depth - level]
            steps = gap(sizes[depth], left, one[SPAN, depth], right, other[SPAN, depth])
            if steps > table.reach:
                break
            saved = max(saved, 2 * depth - steps)
        found[row] = vs[row, 0] + ws[row, 0] - saved


@kernel
def polar(table: Table, steps: NDArray[np.complex128], batch: Ints, r: Floats, theta: Floats) -> None:
    """A vertex takes over the frames of the one before, as far as their ancestors are the same."""
    first, child, sizes = table.first, table.child, table.sizes
    frames = np.empty((len(table.ring_sizes), 2), np.complex128)
    bounds = np.empty(
        (len(table.ring_sizes), 3), np.int64
    )  # an ancestor's state, and its descendants' indices
    frames[0, 0], frames[0, 1], bounds[0, 0], bounds[0, 1], last = 1, 0, 0, 0, -1
    for row in range(len(batch)):
        ring, index = batch[row, 0], batch[row, 1]
        depth = ring if ring == last else 0
        while depth and not bounds[depth, 1] <= index < bounds[depth, 2]:
            depth -= 1
        (a, b), state, start, last = (
            (frames[depth, 0], frames[depth, 1]),
            bounds[depth, 0],
            bounds[depth, 1],
            ring,
        )
        for level in range(depth + 1, ring + 1):
            branch = first[state]
            while index >= start + sizes[branch, ring - level]:
                start += sizes[branch, ring - level]
                branch += 1
            c, d, state = steps[0, branch], steps[1, branch], child[branch]
            a, b = a * c + b * d.conjugate(), a * d + b * c.conjugate()
            frames[level, 0], frames[level, 1] = a, b
            bounds[level, 0], bounds[level, 1], bounds[level, 2] = (
                state,
                start,
                start + sizes[branch, ring - level],
            )
        r[row] = 2 * math.asinh(math.sqrt(b.real * b.real + b.imag * b.imag))
        angle = math.atan2((a * b).imag, (a * b).real)
        theta[row] = angle + 2 * math.pi * (angle < 0) if not -1e-15 < angle < 0 else 0
