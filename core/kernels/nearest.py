"""The nearest vertices to many points, by searching the tree of own children with bounds."""

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.kernels import kernel


@kernel
def nearest(
    table: DescentTable,
    steps: NDArray[np.complex128],
    sectors: Floats,
    cover: float,
    r: Floats,
    theta: Floats,
    found: Ints,
) -> None:
    """Fill `found` with vertices. A point has one within `cover`; if none is in the table, it gets ring -1.

    On the way down, the point is held as the vertex in hand sees it: a direction, and cosh(distance / 2).
    The descendants of a vertex are passed over if the sector that holds them is too far from the point.
    """
    radius = len(table.ring_sizes) - 2
    taken, lasts, best_taken = np.empty((3, radius + 2), np.int64)
    coshes, directions = np.empty(radius + 1), np.empty(radius + 1, np.complex128)
    for row in range(len(r)):
        coshes[0], directions[0] = math.cosh(r[row] / 2), cmath.rect(1.0, theta[row])
        best = min(coshes[0], math.cosh(cover / 2))
        ring, depth = 0 if best == coshes[0] else -1, 1
        taken[1], lasts[1] = -1, table.first[1] - 1
        while depth:
            if taken[depth] == lasts[depth]:
                depth -= 1
                continue
            branch = taken[depth] = taken[depth] + 1
            a, b, cosh = steps[0, branch], steps[1, branch], coshes[depth - 1]
            point = directions[depth - 1] * math.sqrt(max(1 - 1 / cosh**2, 0))
            above, below = a.conjugate() * point - b, a - b.conjugate() * point
            cosh, direction = max(cosh * abs(below), 1), above * below.conjugate()
            if cosh < best:
                best, ring = cosh, depth
                for level in range(1, depth + 1):
                    best_taken[level] = taken[level]
            state = table.child[branch]
            low, high = sectors[0, state], sectors[1, state]
            aside = abs(cmath.phase(direction * cmath.rect(1.0, -(low + high) / 2))) - (high - low) / 2
            reach = cosh * math.sqrt(cosh**2 - 1) * math.sin(min(max(aside, 0), math.pi / 2))
            if depth < radius and reach < best * math.sqrt(best**2 - 1):
                coshes[depth], directions[depth] = cosh, direction * (1 / abs(direction))
                depth += 1
                taken[depth], lasts[depth] = table.first[state] - 1, table.first[state + 1] - 1
        found[row, 0], found[row, 1] = ring, 0
        for level in range(1, ring + 1):
            found[row, 1] += table.skipped[best_taken[level], ring - level]
