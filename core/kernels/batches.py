"""Kernels for the distances and the polar coordinates of a part of a batch."""

import math

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.generation.multi_ring_steps import MultiRingSteps
from hyperscope.core.kernels import kernel
from hyperscope.core.kernels.chains import ROWS, SPAN, TAKEN, gap, trace


@kernel
def distances(table: DescentTable, widest: int, vs: Ints, ws: Ints, found: Ints) -> None:
    """Fill `found` with the distances between two batches, as `SegmentTree.distance` finds them.

    Most pairs part near the root, so chains are followed all the way only for those that do not.
    """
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
def polar(table: MultiRingSteps, sizes: Ints, batch: Ints, r: Floats, theta: Floats) -> None:
    """Fill `r` and `theta` with the coordinates of a batch.

    A vertex takes over the frames of the one before, as far as their ancestors are the same.

    `sizes[k, step]` counts the descendants that lie k more multi-ring steps beyond.
    """
    frames = np.empty((len(sizes) + 1, 2), np.complex128)
    bounds = np.empty((len(sizes) + 1, 3), np.int64)  # an ancestor's first step, and its descendants' indices
    frames[0, 0], frames[0, 1], bounds[0, 1], last, count = 1, 0, 0, -1, 0
    for row in range(len(batch)):
        ring, index, known = batch[row, 0], batch[row, 1], count
        if ring != last:
            last, known, count = ring, 0, ring // table.length + 1
            bounds[0, 0] = table.opening[ring % table.length]
        while known and not bounds[known, 1] <= index < bounds[known, 2]:
            known -= 1
        a, b, step, start = frames[known, 0], frames[known, 1], bounds[known, 0], bounds[known, 1]
        for level in range(known + 1, count + 1):
            stop = start + sizes[count - level, step]
            while index >= stop:
                step += 1
                start, stop = stop, stop + sizes[count - level, step]
            c, d, step = table.steps[0, step], table.steps[1, step], table.onward[step]
            a, b = a * c + b * d.conjugate(), a * d + b * c.conjugate()
            frames[level, 0], frames[level, 1] = a, b
            bounds[level, 0], bounds[level, 1], bounds[level, 2] = step, start, stop
        r[row] = 2 * math.asinh(math.sqrt(b.real * b.real + b.imag * b.imag))
        angle = math.atan2((a * b).imag, (a * b).real)
        theta[row] = angle + 2 * math.pi * (angle < 0) if not -1e-15 < angle < 0 else 0
