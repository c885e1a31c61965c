"""Points of the plane, where a camera sees them, and the geodesics between them in the figure."""

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.geometry.isometry import Points
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import format_point
from hyperscope.viz.scene.style import STYLE
from hyperscope.viz.state.networks.view import NetworkCamera

_KNOTS = np.array([-np.inf, -3.5, -1.4, 0, 1.4, 3.5, np.inf])  # along a geodesic, from where it bends most
_NUDGE = 1e-3
_CURVE = "C%.8g %.8g %.8g %.8g %.8g %.8g"


class ProjectedPoints:
    """Points of the plane with their places in a figure.

    All comes from differences of polar coordinates, which keep their digits far from the origin.

    `angles` are measured from the camera's. In the polar view the distance `extent` reaches the rim, and
    `None` fits it to the points. An extent of 0 gives the Poincaré disk.
    """

    def __init__(
        self, screen: Screen, camera: NetworkCamera, r: Floats, angles: Floats, extent: float | None
    ) -> None:
        self.screen, self._r, self._angles = screen, r, angles
        bend = 2 * np.sinh(r) * np.sin(angles / 2) ** 2
        seen = np.sinh(r - camera.r) - np.cosh(camera.r) * bend + 1j * np.sinh(r) * np.sin(angles)
        self._flat: Points = seen * np.exp(1j * camera.turn)  # x and y on the hyperboloid
        self.far: Floats = np.arcsinh(np.abs(seen))
        self.extent = (
            STYLE.network.polar_margin * float(self.far.max(initial=1)) if extent is None else extent
        )
        self._points = self._in_disk(self._flat)
        self.pixels = screen.pixels(self._points)
        self.shown = screen.shows(self.pixels)

    def apexes(self, edges: Ints) -> Points:
        """Return about where each edge comes nearest to the centre."""
        middles = np.exp(1j * np.angle(self._flat[edges])).sum(axis=1)
        far = np.minimum(np.arctanh(np.minimum(np.abs(middles) / 2, 1 - 1e-16)), self.far[edges].min(axis=1))
        return self.screen.pixels(self._in_disk(np.sinh(far) * np.exp(1j * np.angle(middles))))

    def lengths(self, edges: Ints) -> Floats:
        """Return the hyperbolic lengths of edges."""
        return PolarCoordinates(self._r, self._angles).distances(*edges.T)

    def geodesics(self, edges: Ints) -> list[str]:
        """Return an SVG path for each edge.

        These are arcs in the Poincaré disk. In the polar view they are no circles, so cubic curves follow
        them.
        """
        start, end = edges.T
        if not self.extent:
            return self.screen.geodesics(self._points[start], self._points[end])
        length = np.maximum(self.lengths(edges), 1e-6)[:, None]
        knots = np.clip((length + (self.far[start] - self.far[end])[:, None]) / 2 + _KNOTS, 0, length)

        def at(along: Floats) -> Points:
            p, q = np.sinh(length - along) / np.sinh(length), np.sinh(along) / np.sinh(length)
            return self.screen.pixels(self._in_disk(p * self._flat[start, None] + q * self._flat[end, None]))

        # Beyond an end that is far out, the two terms would cancel. So slopes are taken within the edge.
        before = np.maximum(knots - _NUDGE, 0)
        after = np.minimum(knots + _NUDGE, length)
        places = at(knots)
        slopes = (at(after) - at(before)) / (after - before)
        thirds = np.diff(knots) / 3
        controls = places[:, :-1] + thirds * slopes[:, :-1], places[:, 1:] - thirds * slopes[:, 1:]
        used = thirds != 0
        curves = np.stack([*controls, places[:, 1:]], axis=2)[used].ravel()
        # There can be millions of numbers, so one call writes them all.
        patterns = (
            f"M{format_point(first)}{_CURVE * count}"
            for first, count in zip(places[:, 0].tolist(), used.sum(axis=1).tolist(), strict=True)
        )
        return ("\n".join(patterns) % tuple((curves.view(float).round(1) + 0).tolist())).splitlines()

    def _in_disk(self, flat: Points) -> Points:
        far = np.arcsinh(np.abs(flat))
        radii = far / self.extent if self.extent else np.tanh(far / 2)
        return np.asarray(radii * np.exp(1j * np.angle(flat)), np.complex128)
