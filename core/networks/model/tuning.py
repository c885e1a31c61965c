"""The rings and the link curve that give a wanted mean degree.

Rings grow by the factor γ where circles of the plane grow by e, so a step counts as the length ln γ. The
exponent and the temperature then mean what they do in the plane.
"""

import math
from collections.abc import Callable

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.errors import InputError
from hyperscope.core.grids.base import Grid
from hyperscope.core.limits import MAX_MODEL_RADIUS
from hyperscope.core.networks.link_curve import link_chances
from hyperscope.core.networks.model.expectations import expectations
from hyperscope.core.progress import report

_MAX_RING_SIZE = 10**80  # the chance of three given vertices must not underflow
_PRECISION = 1e-13  # of the radius, which is a few times the spacing of floats at the largest


def largest_radius(grid: Grid) -> int:
    """Return the largest radius that a model on this grid can have."""
    sizes = map(grid.ring_size, range(min(MAX_MODEL_RADIUS, grid.last_ring) + 1))
    return sum(size <= _MAX_RING_SIZE for size in sizes) - 1


def tune(grid: Grid, density: float, exponent: float, temperature: float) -> tuple[Floats, Floats]:
    """Return `radial` and `link`, such that a random pair is linked with the chance `density`.

    As in the plane, the link curve falls at about the radius of the ball. Distances are whole numbers, so
    the curve is put between two, and the last ring is filled just as far as it takes. That leaves a true
    step at temperature 0.
    """
    chances = expectations(grid)
    step = math.log(grid.growth or math.e)
    radius, largest = 1, largest_radius(grid)
    while True:
        report()
        link = link_chances(
            np.arange(2 * radius + 1, dtype=np.float64) * step, (radius + 0.5) * step, temperature
        )
        between = chances.edge(link)

        def radial(edge: float, rings: int = radius + 1) -> Floats:
            filled = np.clip(edge + 1 - np.arange(rings), 0, 1)
            weights: Floats = filled * np.exp(
                (exponent - 1) / 2 * step * np.minimum(np.arange(rings) - edge, 1)
            )
            return weights / float(weights.sum())

        def excess(edge: float, between: Floats = between) -> float:
            return float(radial(edge) @ between @ radial(edge)) / density - 1

        if (over := excess(radius)) <= 0 <= excess(0):
            weights = np.trim_zeros(radial(_root(excess, 0, radius)), "b")
            return weights, link[: 2 * len(weights) - 1]
        if radius >= largest:
            raise InputError(
                f"No ball of {grid.name} up to the limit of radius {largest} gives that degree. "
                "Lower the temperature, or ask for a degree further from 0 and from n - 1."
            )
        # The density falls by at most a factor of γ with each ring.
        radius = min(radius + max(int(math.log1p(max(over, 0)) / step), 1), largest)


def _root(falling: Callable[[float], float], low: float, high: float) -> float:
    """Return where a function falls to 0 between two bounds, by bisection."""
    while high - low > _PRECISION:
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > 0 else (low, middle)
    return min(low, high, key=lambda end: abs(falling(end)))
