"""Sets of points of hyperbolic space at curvature -1, and the distances between them.

A point is held as its distance from the origin and its direction. That stays precise far out, where the
coordinates of the Poincaré disk all round to the rim.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from hyperscope.core.arrays import Floats, Ints

MAX_R = 300.0
"""The furthest that a point may be from the origin. Beyond it, a product of two sinh would soon overflow."""

Selection: TypeAlias = int | slice | Ints
"""Some points of a set, by their numbers."""


class Coordinates(ABC):
    """A numbered set of points of a hyperbolic space."""

    r: Floats
    """Each point's distance from the origin."""

    def __len__(self) -> int:
        return len(self.r)

    @property
    @abstractmethod
    def dimension(self) -> int:
        """The dimension of the space."""

    @abstractmethod
    def distances(self, first: Selection, second: Selection) -> Floats:
        """Return the distances between two selections of the points, element by element."""

    def distances_from(self, point: int) -> Floats:
        """Return the distances from one of the points to all of them."""
        return self.distances(point, slice(None))


@dataclass(frozen=True, eq=False)
class PolarCoordinates(Coordinates):
    """Points of the hyperbolic plane, with their angles `theta` in radians."""

    r: Floats
    theta: Floats

    @property
    def dimension(self) -> int:
        return 2

    def distances(self, first: Selection, second: Selection) -> Floats:
        return polar_distance(self.r[first], self.theta[first], self.r[second], self.theta[second])

    def moved(self, point: int, r: float, theta: float) -> "PolarCoordinates":
        """Return a copy in which one point has another place."""
        radii, angles = self.r.copy(), self.theta.copy()
        radii[point], angles[point] = r, theta
        return PolarCoordinates(radii, wrapped(angles))


@dataclass(frozen=True, eq=False)
class SphericalCoordinates(Coordinates):
    """Points of a space of three or more dimensions, with their directions as rows of `unit_vectors`."""

    r: Floats
    unit_vectors: Floats

    @property
    def dimension(self) -> int:
        return int(self.unit_vectors.shape[1])

    def distances(self, first: Selection, second: Selection) -> Floats:
        chords = self.unit_vectors[first] - self.unit_vectors[second]
        return _cosine_law(self.r[first], self.r[second], np.einsum("...k,...k", chords, chords) / 4)


def along_vectors(r: Floats, vectors: Floats) -> Coordinates:
    """Return the points at the distances `r` from the origin, in the directions of the rows of `vectors`."""
    if vectors.shape[1] == 2:
        return PolarCoordinates(r, wrapped(np.arctan2(vectors[:, 1], vectors[:, 0], dtype=np.float64)))
    largest = np.maximum(vectors.max(axis=1), -vectors.min(axis=1))
    # Dividing by the largest entry first keeps the squares from overflowing.
    unit_vectors = np.divide(vectors, np.where(largest > 0, largest, 1)[:, None], dtype=np.float64)
    unit_vectors[largest == 0, 0] = 1
    unit_vectors /= np.sqrt(np.einsum("ik,ik->i", unit_vectors, unit_vectors))[:, None]
    return SphericalCoordinates(r, unit_vectors)


def polar_distance(r1: Floats, theta1: Floats, r2: Floats, theta2: Floats) -> Floats:
    """Return the distances between points of the plane, element by element."""
    return _cosine_law(r1, r2, np.sin((theta1 - theta2) / 2) ** 2)


def _cosine_law(r1: Floats, r2: Floats, haversine: Floats) -> Floats:
    """Return the third side of a triangle, from two sides and sin²(half the angle between them).

    This form only adds, so it loses no digits between close points.
    """
    square = np.sinh((r1 - r2) / 2) ** 2 + np.sinh(r1) * np.sinh(r2) * haversine
    result: Floats = 2 * np.arcsinh(np.sqrt(square))
    return result


def wrapped(theta: Floats) -> Floats:
    """Return the same angles in [0, 2π)."""
    result = theta % (2 * math.pi)
    return np.where(result < 2 * math.pi, result, 0)  # a tiny negative angle rounds up to 2π
