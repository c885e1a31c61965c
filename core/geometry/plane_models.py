"""The models of the hyperbolic plane, each as a map from the Poincaré disk.

Everything else works in the Poincaré disk, and a model is applied last, on the way to the screen. The
canvas has the same classes in assets/canvas/plane_models.js. Both are checked on tests/plane_models.json.
"""

from abc import ABC, abstractmethod

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.geometry.isometry import Points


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

    @abstractmethod
    def project(self, z: Points) -> Points:
        """Return where points of the Poincaré disk lie in this model."""

    @abstractmethod
    def stretch(self, z: Points) -> Floats:
        """Return how much larger things are at those points than in the Poincaré disk."""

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


PLANE_MODELS: dict[str, PlaneModel] = {each.name: each for each in (Poincare(), HalfPlane(), Klein())}
"""Every model by its name, in the order of the page's buttons."""
