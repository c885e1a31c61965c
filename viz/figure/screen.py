"""How a model of the plane lies in a figure, with its geodesics and circles as SVG paths."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Flags, Floats
from hyperscope.core.geometry.isometry import Points, along_geodesic
from hyperscope.core.geometry.plane_models import PlaneModel
from hyperscope.viz.figure.svg import format_point

FITTED = 380
"""The radius of the disk at zoom 1, in pixels."""

_HEIGHT = 800  # pixels
_FLAT = 0.04  # pixels; an arc that bulges by less is drawn straight
_ENDLESS = 1e6  # pixels; a larger circle is drawn as a half-plane
_PIECES = ((4, 1), (16, 3), (60, 8), (np.inf, 24))  # of a geodesic that is no arc, by its chord in pixels
_OUTLINE_PIECES = 720


class Screen(NamedTuple):
    """The frame of a figure. Its methods take points of the Poincaré disk, whatever the model.

    A place in the figure is the complex number left + top·i, in pixels.
    """

    plane_model: PlaneModel
    zoom: float
    pan: complex = 0

    @property
    def size(self) -> complex:
        """The width and the height."""
        return complex(_HEIGHT * self.plane_model.aspect, _HEIGHT)

    @property
    def middle(self) -> complex:
        """The place of the model's origin."""
        return self.size / 2 + FITTED * self.pan

    @property
    def radius(self) -> float:
        """The model's unit of length, in pixels."""
        return FITTED * self.zoom

    def pixels(self, z: Points) -> Points:
        """Return the places of points."""
        return self.from_model(self.plane_model.project(z))

    def from_model(self, points: Points) -> Points:
        """Return the places of points that are given in the model's own units."""
        return self.middle + self.radius * points.conjugate()

    def scale(self, z: Points) -> Floats:
        """Return the pixels per unit of hyperbolic length at points."""
        return np.asarray(self.radius * np.maximum(1 - np.abs(z) ** 2, 0) / 2 * self.plane_model.stretch(z))

    def shows(self, pixels: Points, slack: Floats | float = 0) -> Flags:
        """Return whether places lie in the frame, or at most `slack` pixels outside it."""
        offset = pixels - self.size / 2
        across = np.abs(offset.real) <= self.size.real / 2 + slack
        return across & (np.abs(offset.imag) <= self.size.imag / 2 + slack)

    def outline(self, radius: float) -> str:
        """Return the closed path of the circle |z| = `radius`. A model that is cut stops at its border."""
        if (circle := self.plane_model.circle(radius)) is None:
            angles = (np.arange(_OUTLINE_PIECES) + 0.5) * 2 * np.pi / _OUTLINE_PIECES
            points = np.asarray(min(radius, self.plane_model.cut) * np.exp(1j * angles), complex)
            places = self.from_model(self.plane_model.border(points))
            return f"M{'L'.join(map(format_point, places.tolist()))}Z"
        middle, size = self.middle - 1j * self.radius * circle[0], self.radius * circle[1]
        top, bottom = middle - 1j * size, middle + 1j * size
        if size > _ENDLESS:
            return f"M-9 -9V{bottom.imag:.2f}H{self.size.real + 9:g}V-9Z"
        half = f"A{format_point((1 + 1j) * (size - 0.01))} 0 0 0 "  # SVG enlarges too small a radius to fit
        return f"M{format_point(top)}{half}{format_point(bottom)}{half}{format_point(top)}Z"

    def geodesics(self, p: Points, q: Points) -> list[str]:
        """Return a path from each point of `p` to its partner in `q`."""
        starts = self.pixels(p).tolist()
        return [f"M{format_point(at)}{step}" for at, step in zip(starts, self._steps(p, q), strict=True)]

    def polygons(self, corners: Points) -> list[str]:
        """Return a closed path for each row of corners."""
        count = corners.shape[1]
        steps = self._steps(np.roll(corners, 1, axis=1).ravel(), corners.ravel())
        return [
            f"M{format_point(start)}{''.join(steps[row * count : (row + 1) * count])}Z"
            for row, start in enumerate(self.pixels(corners[:, -1]).tolist())
        ]

    def _steps(self, p: Points, q: Points) -> list[str]:
        """Return the commands that carry a path on along the geodesic from each `p` to its `q`."""
        ends = self.pixels(q)
        chords = np.abs(ends - self.pixels(p))
        if (angles := self.plane_model.arc_angles(p, q)) is None:
            steps = np.full(len(p), "", object)
            for longest, pieces in _PIECES:
                own = (steps == "") & (chords < longest)
                shares = np.linspace(0, 1, pieces + 1)[1:].tolist()
                corners = self.pixels(
                    np.column_stack([along_geodesic(p[own], q[own], share) for share in shares])
                )
                steps[own] = ["".join(f"L{format_point(at)}" for at in row) for row in corners.tolist()]
            return list(steps)
        bent = chords * np.abs(np.tan(angles / 2)) > 2 * _FLAT
        radii = np.divide(chords, 2 * np.sin(angles), out=np.zeros_like(chords), where=bent)
        return list(map(_arc, radii.tolist(), ends.tolist()))


def _arc(radius: float, end: complex) -> str:
    """Return the command for an arc. The sign of the radius gives its side, and 0 stands for a line."""
    if not radius:
        return f"L{format_point(end)}"
    return f"A{format_point(abs(radius) * (1 + 1j))} 0 0 {radius > 0:d} {format_point(end)}"
