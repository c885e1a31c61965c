"""Isometries of the Poincaré disk that keep their precision at any distance."""

import cmath
import math
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.complex128]
"""Points of a plane, as complex numbers."""
Isometries: TypeAlias = NDArray[np.complex128]
"""A (2, n) array: the entries a and b of n isometries, with determinant 1."""


class Isometry(NamedTuple):
    """The map z → (az + b) / (b̄z + ā).

    With determinant 1 the entries would overflow at distance 1,400. So they are held divided by
    `exp(scale)`, which makes |a| = 1.
    """

    a: complex = 1
    b: complex = 0
    scale: float = 0

    def __matmul__(self, other: "Isometry") -> "Isometry":
        a = self.a * other.a + self.b * other.b.conjugate()
        b = self.a * other.b + self.b * other.a.conjugate()
        size = abs(a)
        return Isometry(a / size, b / size, self.scale + other.scale + math.log(size))

    def inverse(self) -> "Isometry":
        """Return the isometry that undoes this one."""
        return Isometry(self.a.conjugate(), -self.b, self.scale)

    def apply(self, z: complex) -> complex:
        """Return the image of a point of the disk."""
        return (self.a * z + self.b) / (self.b.conjugate() * z + self.a.conjugate())

    def entries(self) -> tuple[complex, complex]:
        """Return (a, b) with determinant 1. They overflow for isometries that go very far."""
        return self.a * math.exp(self.scale), self.b * math.exp(self.scale)

    @property
    def point(self) -> complex:
        """Where the centre of the disk goes. Far away only its direction is meaningful."""
        return self.b / self.a.conjugate()

    @property
    def distance(self) -> float:
        """How far the centre of the disk moves."""
        if self.scale > 20:
            return 2 * (self.scale + math.log(2))
        return 2 * math.asinh(abs(self.b) * math.exp(self.scale))


def rotation(angle: float) -> Isometry:
    """Return an anticlockwise turn about the centre."""
    return Isometry(cmath.exp(0.5j * angle))


def translation(distance: float) -> Isometry:
    """Return a shift along the positive real axis."""
    return Isometry(1, math.tanh(distance / 2), distance / 2 + math.log((1 + math.exp(-distance)) / 2))


def placing(point: complex, angle: float = 0) -> Isometry:
    """Return the isometry that turns about the centre by `angle`, and then carries the centre to `point`."""
    a = cmath.exp(0.5j * angle)
    return Isometry(a, point * a.conjugate(), -math.log(max(1 - abs(point) ** 2, 1e-300)) / 2)


def compose_arrays(first: Isometries, second: Isometries) -> Isometries:
    """Return the isometries that apply `second` and then `first`, element by element."""
    (a, b), (c, d) = first, second
    return np.array([a * c + b * d.conj(), a * d + b * c.conj()])


def apply_isometry(a: Points | complex, b: Points | complex, z: Points) -> Points:
    """Return the images of points of the disk under the isometries with the entries `a` and `b`."""
    return np.asarray((a * z + b) / (b.conjugate() * z + a.conjugate()), complex)


def along_geodesic(p: Points, q: Points, share: float) -> Points:
    """Return the points that lie a `share` of the way along the geodesics from `p` to `q`."""
    from_p = apply_isometry(1, -p, q)
    norm = np.clip(np.abs(from_p), 1e-12, 1 - 1e-12)
    return apply_isometry(1, p, from_p * np.tanh(share * np.arctanh(norm)) / norm)
