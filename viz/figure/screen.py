"""How the unit disk lies on the sheet in each model of the plane, and its geodesics as arcs."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats
from hyperscope.viz.figure.svg import format_point

Points: TypeAlias = NDArray[np.complex128]

FITTED = 380
"""The radius of the disk at zoom 1, in pixels."""

_HEIGHT, _WIDE = 800, 1200
_FLAT = 0.04  # pixels; an arc that bulges by less is drawn straight
_LIFT = 0.45  # the half-plane's centre is this far above its rim, and as far below the middle, in radii
_INSIDE = 1 - 1e-6  # keeps the top of the disk from going to infinity


class Screen(NamedTuple):
    """It takes points of the Poincaré disk, whatever the model."""

    model: str
    zoom: float
    pan: complex = 0

    @property
    def size(self) -> complex:
        return complex(_WIDE if self.model == "halfplane" else _HEIGHT, _HEIGHT)

    @property
    def middle(self) -> complex:
        return self.size / 2 + FITTED * self.pan

    @property
    def radius(self) -> float:
        return FITTED * self.zoom

    def pixels(self, z: Points) -> Points:
        if self.model == "klein":
            z = 2 * z / (1 + np.abs(z) ** 2)
        elif self.model == "halfplane":
            z = _LIFT * (2 * z / _pole(z) - 1j)
        return self.middle + self.radius * z.conjugate()

    def scale(self, z: Points) -> Floats:
        """Pixels per unit of length. Klein's model squashes things, so there it is a mean."""
        square = np.minimum(np.abs(z) ** 2, 1)
        scale: Floats = self.radius * (1 - square) / 2
        if self.model == "klein":
            scale *= 2 * np.sqrt((1 - square) / (1 + square) ** 3)
        elif self.model == "halfplane":
            scale *= 2 * _LIFT / np.abs(_pole(z)) ** 2
        return scale

    def shows(self, pixels: Points, slack: Floats | float = 0) -> NDArray[np.bool_]:
        off = pixels - self.size / 2
        return (np.abs(off.real) <= self.size.real / 2 + slack) & (
            np.abs(off.imag) <= self.size.imag / 2 + slack
        )

    def round(self, share: float) -> str:
        """The path of the circle of a radius round the disk's centre, which is a circle in every model."""
        top, bottom = self.pixels(np.array([1j, -1j]) * share).tolist()
        if self.model == "halfplane" and share == 1:
            return f"M-9 -9V{bottom.imag:.2f}H{self.size.real + 9:g}V-9Z"
        half = f"A{format_point((1 + 1j) * (abs(top - bottom) / 2 - 0.01))} 0 0 0 "  # too small a radius is made to fit
        return f"M{format_point(top)}{half}{format_point(bottom)}{half}{format_point(top)}Z"

    def geodesics(self, p: Points, q: Points) -> list[str]:
        """A path from each point of p to its partner in q."""
        starts = self.pixels(p).tolist()
        return [
            f"M{format_point(start)}{step}" for start, step in zip(starts, self._steps(p, q), strict=True)
        ]

    def polygons(self, corners: Points) -> list[str]:
        """A closed path for each row of corners."""
        count, starts = corners.shape[1], self.pixels(corners[:, -1]).tolist()
        steps = self._steps(np.roll(corners, 1, axis=1).ravel(), corners.ravel())
        return [
            f"M{format_point(start)}{''.join(steps[row * count : (row + 1) * count])}Z"
            for row, start in enumerate(starts)
        ]

    def _steps(self, p: Points, q: Points) -> list[str]:
        """In the disk a geodesic leaves p along (q - p) / (1 - p̄q), and the half-plane keeps its angles."""
        ends = self.pixels(q)
        chords, leaving = np.abs(ends - self.pixels(p)), 1 - p * q.conjugate()
        if self.model == "halfplane":
            leaving = leaving * _pole(q) / _pole(p)
        angles = np.angle(leaving) * (self.model != "klein")
        bent = chords * np.abs(np.tan(angles / 2)) > 2 * _FLAT
        radii = np.divide(chords, 2 * np.sin(angles), out=np.zeros_like(chords), where=bent)
        return [
            f"A{format_point(abs(radius) * (1 + 1j))} 0 0 {radius > 0:d} {format_point(end)}"
            if radius
            else f"L{format_point(end)}"
            for radius, end in zip(radii.tolist(), ends.tolist(), strict=True)
        ]


def apply_isometry(a: Points | complex, b: Points | complex, z: Points) -> Points:
    """By the isometry with the entries a and b."""
    return np.asarray((a * z + b) / (b.conjugate() * z + a.conjugate()), complex)


def _pole(z: Points) -> Points:
    return 1 + 1j * _INSIDE * z
