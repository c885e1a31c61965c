"""The regular tilings that are not hyperbolic, as lines in a square from -100 to 100."""

import math
from collections import deque
from functools import cache

import numpy as np

from hyperscope.core.arrays import Floats

_STEPS = 30  # points of an edge on the sphere
_EDGE = {3: 30, 4: 24, 6: 15}  # in the flat plane
_TILT = 0.42  # radians by which the sphere is turned, so that it is not seen along an axis


@cache
def edges(p: int, q: int) -> list[str]:
    """Return the SVG points of each edge of {p,q}, as far as it can be seen.

    The sphere is seen from outside.
    """
    if flat := (p - 2) * (q - 2) == 4:
        first = _polygon(p, _EDGE[p] / 2 / math.sin(math.pi / p), 1)
    else:
        height = 1 / math.tan(math.pi / p) / math.tan(math.pi / q)
        cos = math.cos(_TILT)
        sin = math.sin(_TILT)
        turn = np.array([[cos, sin**2, sin * cos], [0, cos, -sin], [-sin, sin * cos, cos**2]])
        first = _polygon(p, math.sqrt(1 - height**2), height) @ turn
    lines = {}
    for tile in _tiles(first, flat):
        for start, end in zip(tile, np.roll(tile, -1, axis=0), strict=True):
            points = np.linspace(start, end, 2 if flat else _STEPS)
            if not flat:
                points = 98 * points / np.linalg.norm(points, axis=1)[:, None]
            lines[tuple((start + end).round(3))] = _written(points[points[:, 2] > 0, :2])
    return list(filter(None, lines.values()))


def _polygon(p: int, radius: float, height: float) -> Floats:
    angles = np.pi * (2 * np.arange(p) + 1) / p + np.pi / 2
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(p, height)])


def _tiles(first: Floats, flat: bool) -> list[Floats]:
    """Return a tile, its mirror images in its edges, those in theirs, and so on."""
    tiles = [first]
    waiting = deque(tiles)
    while waiting:
        tile = waiting.popleft()
        for start, end in zip(tile, np.roll(tile, -1, axis=0), strict=True):
            normal = np.cross([0, 0, 1] if flat else start, end - start)
            image = tile - 2 * np.outer((tile - start) @ normal, normal) / (normal @ normal)
            middle = image.mean(axis=0)
            known = np.abs(np.mean(tiles, axis=1) - middle).max(axis=1).min() < 1e-6
            if not known and np.linalg.norm(middle) < 120:
                tiles.append(image)
                waiting.append(image)
    return tiles


def _written(points: Floats) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())
