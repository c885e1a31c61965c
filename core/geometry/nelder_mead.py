"""The simplex search of Nelder and Mead, for the least value of a function that need not be smooth."""

from collections.abc import Callable

import numpy as np

from hyperscope.core.arrays import Floats

_STEPS = 200  # at most, for each dimension


def minimum(
    cost: Callable[[Floats], float], start: Floats, size: float, width: float, spread: float
) -> Floats:
    """Return a point at which `cost` has a local minimum.

    The first simplex reaches `size` along each axis from `start`. The search ends when all corners are within
    `width` of the best one, and their costs within `spread` of its cost.
    """
    corners = start + size * np.eye(len(start) + 1, len(start), -1)
    costs = np.array([cost(corner) for corner in corners])
    for _ in range(_STEPS * len(start)):
        order = costs.argsort(kind="stable")
        corners, costs = corners[order], costs[order]
        if np.abs(corners - corners[0]).max() <= width and costs[-1] - costs[0] <= spread:
            break
        if better := _replacement(cost, corners, costs):
            corners[-1], costs[-1] = better
        else:
            corners[1:] = (corners[0] + corners[1:]) / 2
            costs[1:] = [cost(corner) for corner in corners[1:]]
    result: Floats = corners[costs.argmin()]
    return result


def _replacement(
    cost: Callable[[Floats], float], corners: Floats, costs: Floats
) -> tuple[Floats, float] | None:
    """Return a point to take the place of the last and worst corner, and its cost, if one is good enough."""
    middle = corners[:-1].mean(axis=0)

    def beyond(reach: float) -> tuple[Floats, float]:
        point = middle + reach * (middle - corners[-1])
        return point, cost(point)

    reflected = beyond(1)
    if reflected[1] < costs[0]:
        return min(reflected, beyond(2), key=lambda tried: tried[1])
    if reflected[1] < costs[-2]:
        return reflected
    contracted = beyond(0.5 if reflected[1] < costs[-1] else -0.5)
    return contracted if contracted[1] < min(reflected[1], costs[-1]) else None
