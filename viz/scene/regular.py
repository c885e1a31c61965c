"""The regular tilings that are not hyperbolic, as polygons in a square from -100 to 100."""

import math
from functools import cache

import numpy as np

from hyperscope.core.vertex import Floats

_STEPS = 12  # of an edge on the sphere
_EDGE = {3: 30, 4: 24, 6: 15}  # in the flat plane
_TILT = 0.42  # radians by which the sphere is turned, so that it is not seen along an axis


@cache
def polygons(p: int, q: int) -> list[str]:
    """The SVG points of each tile of {p,q} that can be seen. The sphere is seen from outside."""
    if (p - 2) * (q - 2) == 4:
        return [
            _written(tile[:, :2])
            for tile in _tiles(_polygon(p, _EDGE[p] / 2 / math.sin(math.pi / p), 1), True)
        ]
    height = 1 / math.tan(math.pi / p) / math.tan(math.pi / q)
    cos, sin = math.cos(_TILT), math.sin(_TILT)
    first = _polygon(p, math.sqrt(1 - height**2), height) @ [
        [cos, sin**2, sin * cos],
        [0, cos, -sin],
        [-sin, sin * cos, cos**2],
    ]
    shares = np.linspace(0, 1, _STEPS, endpoint=False)[:, None, None]
    result = []
    for tile in sorted(_tiles(first, False), key=lambda each: each[:, 2].mean()):
        outline = (tile + shares * (np.roll(tile, -1, axis=0) - tile)).transpose(1, 0, 2).reshape(-1, 3)
        if (behind := outline[:, 2] < 0).all():
            continue
        outline[behind, 2] = 0  # what is hidden goes to the horizon
        result.append(_written(98 * outline[:, :2] / np.linalg.norm(outline, axis=1)[:, None]))
    return result


def _polygon(p: int, radius: float, height: float) -> Floats:
    angles = np.pi * (2 * np.arange(p) + 1) / p + np.pi / 2
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(p, height)])


def _tiles(first: Floats, flat: bool) -> list[Floats]:
    """All mirror images of a tile in its edges, and of those in theirs."""
    tiles = [first]
    for tile in tiles:
        for start, end in zip(tile, np.roll(tile, -1, axis=0), strict=True):
            normal = np.cross([0, 0, 1] if flat else start, end - start)
            image = tile - 2 * np.outer((tile - start) @ normal, normal) / (normal @ normal)
            middle = image.mean(axis=0)
            known = np.abs(np.mean(tiles, axis=1) - middle).max(axis=1).min() < 1e-6
            if not known and np.linalg.norm(middle) < 120:
                tiles.append(image)
    return tiles


def _written(points: Floats) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())
