"""Laying one set of points of the plane over another by an isometry."""

import itertools
import math

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates, polar_distance, wrapped
from hyperscope.core.geometry.nelder_mead import minimum
from hyperscope.core.progress import report

_SAMPLE = 1_500  # points by which the isometry is chosen
_TRIED_TURNS = 60


def aligned(moving: PolarCoordinates, fixed: PolarCoordinates) -> PolarCoordinates:
    """Return `moving` after the isometry that brings its points nearest to those of `fixed`, on average.

    The isometry may reflect. The search for it starts from the best turn about the origin, and from the best
    turn about the two Fréchet means.
    """
    sample: Ints = np.random.default_rng(0).permutation(len(fixed))[:_SAMPLE]
    source, target = moving.subset(sample), fixed.subset(sample)

    def mean_distance(motion: Floats, sign: int) -> float:
        report()
        moved = _moved(source, motion, sign)
        return float(polar_distance(moved.r, moved.theta, target.r, target.theta).mean())

    starts = []
    for sign, (center, goal) in itertools.product((1, -1), [(0j, 0j), (_mean(source), _mean(target))]):
        here, there = _seen_from(source, center), _seen_from(target, goal)
        turns = (there.theta - sign * here.theta)[:_TRIED_TURNS]
        starts += [(np.array([turn, center.real, center.imag, goal.real, goal.imag]), sign) for turn in turns]
    start, sign = min(starts, key=lambda each: mean_distance(*each))

    def with_goal(first_three: Floats) -> Floats:
        return np.concatenate([first_three, start[3:]])

    found = minimum(
        lambda x: mean_distance(with_goal(x), sign), start[:3], size=0.02, width=1e-9, spread=1e-6
    )
    return _moved(moving, with_goal(found), sign)


def _moved(points: PolarCoordinates, motion: Floats, sign: int) -> PolarCoordinates:
    """Return the points after one place has gone to the origin, they have turned, and it has gone on.

    `motion` holds the turn and then both places as tangent vectors. With the sign -1 they are also reflected.
    """
    centered = _seen_from(points, complex(*motion[1:3]))
    turned = PolarCoordinates(centered.r, wrapped(sign * centered.theta + motion[0]))
    return _seen_from(turned, -complex(*motion[3:]))


def _seen_from(points: PolarCoordinates, place: complex) -> PolarCoordinates:
    if not place:
        return points
    seen = points.seen_from(abs(place), np.array([place.real, place.imag]) / abs(place))
    assert isinstance(seen, PolarCoordinates)
    return seen


def _mean(points: PolarCoordinates) -> complex:
    """Return the Fréchet mean as a tangent vector at the origin."""

    def spread(place: Floats) -> float:
        r, theta = np.array(math.hypot(*place)), np.array(math.atan2(place[1], place[0]))
        return float((polar_distance(r, theta, points.r, points.theta) ** 2).mean())

    return complex(*minimum(spread, np.zeros(2), size=0.5, width=1e-8, spread=1e-12))
