"""The forces of `core/geometry/pair_forces.py`, compiled."""

from typing import TypeAlias

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.pair_forces import pair
from hyperscope.core.kernels import kernel, step

_TILE = 256  # points that meet their partners together, so that all stay in the processor's cache

Point: TypeAlias = tuple[float, float, float, float, float, float]
"""A column of `points_of`."""

_pair = step(pair)


@kernel
def attraction(points: Floats, neighbors: Ints, affinities: Floats) -> Floats:
    """Return the forces by which each point and its row of `neighbors` pull at each other."""
    forces = np.zeros((2, len(neighbors)))
    for a in range(len(neighbors)):
        point = _point(points, a)
        for place in range(neighbors.shape[1]):
            b, pull = neighbors[a, place], affinities[a, place]
            _, out_a, round_a, out_b, round_b = _pair(point, _point(points, b))
            forces[0, a] -= pull * out_a
            forces[1, a] -= pull * round_a
            forces[0, b] -= pull * out_b
            forces[1, b] -= pull * round_b
    return forces


def repulsion(points: Floats, offsets: Ints, weights: Floats) -> Floats:
    """Return the forces by which points push each other away. The kernels see the cycle twice over."""
    count = points.shape[1]
    twice = np.ascontiguousarray(np.tile(points, 2))
    totals = _totals(twice, offsets, weights)
    forces = _pushes(twice, offsets, weights, np.tile(1 / (totals[:count] + totals[count:]), 2))
    return forces[:, :count] + forces[:, count:]


@kernel
def _totals(twice: Floats, offsets: Ints, weights: Floats) -> Floats:
    """Return each point's weighted sum of exp(-2d) over the points that it meets."""
    count = twice.shape[1] // 2
    totals, found = np.zeros(2 * count), np.empty(_TILE)
    for start in range(0, count, _TILE):
        size = min(_TILE, count - start)
        for place in range(len(offsets)):
            later, weight = start + offsets[place], weights[place]
            for at in range(size):
                found[at] = weight * _pair(_point(twice, start + at), _point(twice, later + at))[0]
            _add(totals, start, found, size)
            _add(totals, later, found, size)
    return totals


@kernel
def _pushes(twice: Floats, offsets: Ints, weights: Floats, inverses: Floats) -> Floats:
    """Return the forces of `repulsion`, given the inverse of each point's total."""
    count = twice.shape[1] // 2
    forces, found = np.zeros((2, 2 * count)), np.empty(4 * _TILE)
    for start in range(0, count, _TILE):
        size = min(_TILE, count - start)
        for place in range(len(offsets)):
            later, weight = start + offsets[place], weights[place]
            for at in range(size):
                a, b = start + at, later + at
                closeness, out_a, round_a, out_b, round_b = _pair(_point(twice, a), _point(twice, b))
                push = weight * closeness * (inverses[np.uint64(a)] + inverses[np.uint64(b)])
                found[at] = push * out_a
                found[at + _TILE] = push * round_a
                found[at + 2 * _TILE] = push * out_b
                found[at + 3 * _TILE] = push * round_b
            _add(forces[0], start, found, size)
            _add(forces[1], start, found[_TILE:], size)
            _add(forces[0], later, found[2 * _TILE :], size)
            _add(forces[1], later, found[3 * _TILE :], size)
    return forces


@step
def _point(points: Floats, number: int) -> Point:
    """Return one column of `points`. An unsigned index needs no check, so loops can use vector registers."""
    at = np.uint64(number)
    return points[0, at], points[1, at], points[2, at], points[3, at], points[4, at], points[5, at]


@step
def _add(sums: Floats, start: int, values: Floats, size: int) -> None:
    """Add the first `size` of `values` to `sums`, from `start` on."""
    for at in range(size):
        sums[np.uint64(start + at)] += values[at]
