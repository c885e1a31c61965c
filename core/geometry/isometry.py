"""Isometries of the Poincaré disk that keep their precision at any distance."""

import cmath
import math
from typing import NamedTuple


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
        return Isometry(self.a.conjugate(), -self.b, self.scale)

    def entries(self) -> tuple[complex, complex]:
        """(a, b) with determinant 1, for isometries that do not go far."""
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
    """An anticlockwise turn about the centre."""
    return Isometry(cmath.exp(0.5j * angle))


def translation(distance: float) -> Isometry:
    """A shift along the positive real axis."""
    return Isometry(1, math.tanh(distance / 2), distance / 2 + math.log((1 + math.exp(-distance)) / 2))
