"""The models of the hyperbolic plane, each as a map from the Poincaré disk.

Everything else works in the Poincaré disk, and a model is applied last, on the way to the screen. The
canvas has the same classes in assets/canvas/plane_models.js. Both are checked on tests/plane_models.json.
"""

import math
from abc import ABC, abstractmethod
from typing import TypedDict

import numpy as np

from hyperscope.core.arrays import Flags, Floats
from hyperscope.core.geometry.isometry import Points
from hyperscope.core.geometry.layout import flat_points


class Guides(TypedDict):
    """What is drawn over a model to explain it, in its own units. Points are flat lists of x and y."""

    lines: list[tuple[str, float, list[float]]]
    """The role of each line's colour, its opacity and its points."""
    labels: list[tuple[str, float, float]]
    eye: tuple[float, float] | None
    """The point from which the model is projected onto its shadow."""


class PlaneModel(ABC):
    """A model of the plane. Its unit of length is the radius that the Poincaré disk has on the screen."""

    name: str
    """What links and commands call it."""
    label: str
    """What the page calls it."""
    aspect = 1.0
    """The width of a figure, over its height."""
    horizon_share = 1.0
    """How far out tiles can be made out, as a share of that distance in the Poincaré disk."""
    cut = 1.0
    """The radius, in the Poincaré disk, beyond which it shows nothing."""
    shadow: "PlaneModel | None" = None
    """A second picture of the plane that is drawn along with it."""

    @abstractmethod
    def project(self, z: Points) -> Points:
        """Return where points of the Poincaré disk lie in this model."""

    @abstractmethod
    def stretch(self, z: Points) -> Floats:
        """Return how much larger things are at those points than in the Poincaré disk."""

    def covers(self, z: Points) -> Flags:
        """Return whether it shows those points at all."""
        return np.asarray(np.abs(z) <= self.cut + 1e-9)

    def border(self, z: Points) -> Points:
        """Return the images of points on the circle of radius `cut`, as far as they bound the picture."""
        return self.project(z)

    def guides(self) -> "Guides":
        """Return the lines and words that explain the picture."""
        return {"lines": [], "labels": [], "eye": None}

    def arc_angles(self, p: Points, q: Points) -> Floats | None:
        """Return the angles at which geodesics leave their chords, if they are arcs of circles here."""
        return None

    def circle(self, radius: float) -> tuple[float, float] | None:
        """Return the height of the middle and the radius of the image of |z| = `radius`, if it is round."""
        top, bottom = self.project(np.array([1j, -1j]) * radius).imag.tolist()
        return (top + bottom) / 2, (top - bottom) / 2


class Poincare(PlaneModel):
    """The Poincaré disk, in which angles are true and geodesics are arcs."""

    name, label = "poincare", "Poincaré"

    def project(self, z: Points) -> Points:
        return z

    def stretch(self, z: Points) -> Floats:
        return np.ones(z.shape)

    def arc_angles(self, p: Points, q: Points) -> Floats:
        return np.asarray(np.angle(1 - p * q.conjugate()))


class HalfPlane(PlaneModel):
    """The upper half-plane. The top of the disk goes to infinity, and its rim becomes the bottom line."""

    name, label = "halfplane", "Half-plane"
    aspect = 1.5

    _LIFT = 0.45  # the disk's centre goes this far above the line, and as far below the middle
    _OPENING = 1 - 1e-6  # at 1, the top of the disk would be a division by zero

    def project(self, z: Points) -> Points:
        return self._LIFT * (2 * z / self._denominator(z) - 1j)

    def stretch(self, z: Points) -> Floats:
        return np.asarray(2 * self._LIFT / np.abs(self._denominator(z)) ** 2)

    def arc_angles(self, p: Points, q: Points) -> Floats:
        return np.asarray(np.angle((1 - p * q.conjugate()) * self._denominator(q) / self._denominator(p)))

    def _denominator(self, z: Points) -> Points:
        return 1 + 1j * self._OPENING * z


class Klein(PlaneModel):
    """Klein's disk, in which geodesics are straight. It squashes things, so its `stretch` is a mean."""

    name, label = "klein", "Klein"
    horizon_share = 0.67

    def project(self, z: Points) -> Points:
        return np.asarray(2 * z / (1 + np.abs(z) ** 2), complex)

    def stretch(self, z: Points) -> Floats:
        square = np.minimum(np.abs(z) ** 2, 1)
        return np.asarray(2 * np.sqrt((1 - square) / (1 + square) ** 3))

    def arc_angles(self, p: Points, q: Points) -> Floats:
        return np.zeros(np.broadcast(p, q).shape)


class Band(PlaneModel):
    """The band, in which angles are true and the horizontal diameter is drawn at one scale all along."""

    name, label = "band", "Band"
    aspect = 1.5

    _GAIN = 0.6 * 4 / math.pi  # the band reaches 0.6 above and below its middle
    _OPENING = 1 - 1e-6  # at 1, the ends of the diameter would be infinitely far away

    def project(self, z: Points) -> Points:
        return np.asarray(self._GAIN / self._OPENING * np.arctanh(self._OPENING * z), complex)

    def stretch(self, z: Points) -> Floats:
        return np.asarray(self._GAIN / np.abs(1 - (self._OPENING * z) ** 2))

    def circle(self, radius: float) -> None:
        return None


_COS, _SIN = math.cos(math.radians(62)), math.sin(math.radians(62))  # of the view's angle to the axis
_UNIT = 0.22  # the radius of the disk under the hyperboloid
_DROP = 3.5  # how far below the middle of the picture the point of projection is, in those radii


def _on_screen(across: Points, height: Floats | float) -> Points:
    """Return where points of space are seen. Their heights are measured from the point of projection."""
    return np.asarray(_UNIT * (across.real + 1j * (_COS * across.imag + _SIN * height - _DROP)), complex)


class Shadow(PlaneModel):
    """The Poincaré disk as it lies under the hyperboloid, seen at a slant."""

    name, label = "shadow", "Poincaré disk"
    horizon_share = 0.7

    def project(self, z: Points) -> Points:
        return _on_screen(z, 1)

    def stretch(self, z: Points) -> Floats:
        return np.full(z.shape, _UNIT * math.sqrt(_COS))

    def circle(self, radius: float) -> None:
        return None


class Hyperboloid(PlaneModel):
    """The sheet t² = 1 + x² + y², cut off like a bowl and seen from the side, above its `shadow`.

    The line from (0, 0, -1) to a point of the sheet crosses t = 0 at its place in the Poincaré disk. The near
    wall is left out, as it would hide the rest. `project` folds it outwards, beyond the `border`, so that no
    two points have the same image. `stretch` is that along the horizontal circles.
    """

    name, label = "hyperboloid", "Hyperboloid"
    cut = 0.8
    shadow = Shadow()

    def project(self, z: Points) -> Points:
        seen = self._seen(z)
        return np.where(self._is_near(z), seen + 2j * (self._contour(seen.real) - seen.imag), seen)

    def stretch(self, z: Points) -> Floats:
        return _UNIT * self._height(z)

    def covers(self, z: Points) -> Flags:
        return super().covers(z) & ~self._is_near(z)

    def border(self, z: Points) -> Points:
        seen = self._seen(z)
        return np.where(self._is_near(z), seen.real + 1j * self._contour(seen.real), seen)

    def circle(self, radius: float) -> None:
        return None

    def guides(self) -> Guides:
        """Return the near wall as a wire frame, and some rays from the point of projection."""
        eye = complex(_on_screen(np.array(0j), 0))
        circle = np.asarray(np.exp(2j * np.pi * np.linspace(0, 1, 121)), complex)
        wires: list[Points] = [radius * circle for radius in (0.5, 0.66, 0.75)]
        wires += [np.linspace(0, self.cut, 40) * end for end in circle[:-1:10]]
        near = [wire[self._is_near(wire)] for wire in wires]
        lines = [("edge", 0.45, flat_points(self._seen(wire).tolist())) for wire in near if len(wire)]
        lines.append(("edge", 1.0, flat_points(self._seen(self.cut * circle).tolist())))
        for end in self._seen(np.array([-self.cut, 0, self.cut], complex)).tolist():
            lines.append(("a", 0.8, flat_points([eye, end])))
        labels = [
            ("hyperboloid", 0.8, -0.12),
            ("its shadow, the disk", 0.52, -0.58),
            ("light", 0.11, eye.imag),
        ]
        return {"lines": lines, "labels": labels, "eye": (eye.real, eye.imag)}

    def _height(self, z: Points) -> Floats:
        """Return t + 1. It is bounded, since points of the rim are asked for too."""
        return np.asarray(2 / np.maximum(1 - np.abs(z) ** 2, 1e-3))

    def _seen(self, z: Points) -> Points:
        height = self._height(z)
        return _on_screen(height * z, height)

    def _is_near(self, z: Points) -> Flags:
        """Return whether points lie on the wall that is seen from outside."""
        height = self._height(z)
        return np.asarray(_COS * (height - 1) + _SIN * height * z.imag < 0)

    def _contour(self, x: Floats) -> Floats:
        """Return the height on the screen of the hyperbola that bounds the bowl below."""
        return np.asarray(_UNIT * (_SIN + np.sqrt((1 + (x / _UNIT) ** 2) * (_SIN**2 - _COS**2)) - _DROP))


PLANE_MODELS: dict[str, PlaneModel] = {
    each.name: each for each in (Poincare(), HalfPlane(), Klein(), Band(), Hyperboloid())
}
"""Every model by its name, in the order of the page's buttons."""
