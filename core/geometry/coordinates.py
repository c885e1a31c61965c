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

_CLOSE = 1e-5  # below this haversine, a product of two directions has too few digits left
_FEW = 1 << 13  # with no more numbers than this, every pair is measured one by one
_BLOCK = 1 << 21  # numbers in a temporary array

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

    @property
    @abstractmethod
    def directions(self) -> Floats:
        """Each point's direction from the origin, as a row of length 1."""

    @abstractmethod
    def subset(self, points: Ints) -> "Coordinates":
        """Return some of the points, numbered anew."""

    @abstractmethod
    def distances(self, first: Selection, second: Selection) -> Floats:
        """Return the distances between two selections of the points, element by element."""

    def distances_from(self, point: int) -> Floats:
        """Return the distances from one of the points to all of them."""
        return self.distances(point, slice(None))

    def distance_rows(self, points: Ints) -> Floats:
        """Return a matrix with the distances from each of some points to all of them."""
        return np.array([self.distances_from(point) for point in points.tolist()])

    def blocks(self, points: Ints) -> list[Ints]:
        """Return some points in consecutive groups, each of whose `distance_rows` take little memory."""
        size = max(_BLOCK // max(len(self), 1), 1)
        return [points[start : start + size] for start in range(0, len(points), size)]

    def seen_from(self, r: float, direction: Floats) -> "Coordinates":
        """Return the points after the translation that takes the place `r` along `direction` to the origin.

        It works with the differences between directions, so points near that place keep their digits.
        """
        vectors = self.directions - direction
        haversines = np.einsum("ik,ik->i", vectors, vectors) / 4
        sinh = np.sinh(self.r)
        vectors -= np.outer(vectors @ direction, direction)
        vectors *= sinh[:, None]
        vectors += np.outer(np.sinh(self.r - r) - 2 * math.cosh(r) * sinh * haversines, direction)
        return along_vectors(_cosine_law(self.r, np.array(r), haversines), vectors)


@dataclass(frozen=True, eq=False)
class PolarCoordinates(Coordinates):
    """Points of the hyperbolic plane, with their angles `theta` in radians."""

    r: Floats
    theta: Floats

    @property
    def dimension(self) -> int:
        return 2

    @property
    def directions(self) -> Floats:
        return np.column_stack([np.cos(self.theta), np.sin(self.theta)])

    def subset(self, points: Ints) -> "PolarCoordinates":
        return PolarCoordinates(self.r[points], self.theta[points])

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

    @property
    def directions(self) -> Floats:
        return self.unit_vectors

    def subset(self, points: Ints) -> "SphericalCoordinates":
        return SphericalCoordinates(self.r[points], self.unit_vectors[points])

    def distances(self, first: Selection, second: Selection) -> Floats:
        return _cosine_law(self.r[first], self.r[second], self._haversines(first, second))

    def distance_rows(self, points: Ints) -> Floats:
        """Return the rows by a product of matrices, with close directions measured again one by one."""
        if self.unit_vectors.size <= _FEW:
            return super().distance_rows(points)
        haversines = (1 - self.unit_vectors[points] @ self.unit_vectors.T) / 2
        rows, columns = np.nonzero(haversines < _CLOSE)
        haversines[rows, columns] = self._haversines(points[rows], columns)
        return _cosine_law(self.r[points, None], self.r, haversines)

    def _haversines(self, first: Selection, second: Selection) -> Floats:
        """Return sin²(half the angle) between directions, without copying many long rows at once."""
        numbers = np.arange(len(self))
        starts, ends = np.broadcast_arrays(numbers[first], numbers[second])
        shape, starts, ends = starts.shape, starts.ravel(), ends.ravel()
        result = np.empty(len(starts))
        size = max(_BLOCK // 32 // self.dimension, 1)
        for at in range(0, len(result), size):
            chords = self.unit_vectors[starts[at : at + size]] - self.unit_vectors[ends[at : at + size]]
            result[at : at + size] = np.einsum("ik,ik->i", chords, chords) / 4
        return result.reshape(shape)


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
