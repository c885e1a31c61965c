"""Draws the mirrors of a tiling, and its motif. assets/grid/pattern.js draws the same on the canvas."""

import math
from collections.abc import Mapping

import numpy as np

from hyperscope.core.arrays import Flags
from hyperscope.core.geometry.isometry import Isometries, Isometry, Points, apply_isometry
from hyperscope.core.geometry.triangle_group import TriangleGroup
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import SvgDocument, format_steps
from hyperscope.viz.scene.layers import MotifShape, PatternLayer
from hyperscope.viz.scene.style import STYLE

_STYLE = STYLE.drawing
_MOST_IMAGES = 14_000
_LEAST_POINTS = 7  # about what a small image of a shape takes


class PatternRenderer:
    """Draws a pattern layer that has a triangle. `frame` is that of one of its images, on screen."""

    def __init__(self, screen: Screen, frame: Isometry, layer: PatternLayer, horizon: float) -> None:
        assert layer["triangle"]
        p, q, r = layer["triangle"]["orders"]
        self._group = TriangleGroup((p, q, r))
        self._screen, self._frame, self._layer, self._horizon = screen, frame, layer, horizon

    def draw_mirrors(self, svg: SvgDocument, colors: Mapping[str, str]) -> None:
        """Draw the mirrors, shade the mirrored images, and mark the one at the centre."""
        group, opacity = self._group, _STYLE.mirror_opacity
        frames, mirrored = self._images(group.inradius / _STYLE.least_mirrored, _MOST_IMAGES)
        placed = _placed(frames, mirrored, np.array([*group.corners, group.incenter]))
        triangles = np.array(self._screen.polygons(placed[:, :3]), object)
        inner = group.inradius * self._screen.scale(placed[:, 3])
        svg.fill(triangles[mirrored].tolist(), colors["chart"], fill_opacity=opacity.mirrored)
        svg.fill(
            [triangles[0]], colors["yellow"], fill_opacity=opacity.fundamental, id="fundamental-triangle"
        )
        for weight, large in ((1, inner > 8), (0.5, (inner <= 8) & (inner > 2 * _STYLE.least_mirrored))):
            svg.stroke(
                triangles[mirrored & large].tolist(),
                colors["chart"],
                1,
                stroke_opacity=weight * opacity.lines,
            )

    def draw_motif(self, svg: SvgDocument, colors: Mapping[str, str]) -> None:
        """Draw the motif. Mirror images run the other way round, so they are filled apart."""
        if not (shapes := self._layer["shapes"]):
            return
        reflects = self._layer["reflects"]
        most = _STYLE.most_points / (_LEAST_POINTS * len(shapes)) * (1 if reflects else 2)
        frames, mirrored = self._images(max(shape["size"] for shape in shapes) / _STYLE.finest_stroke, most)
        for shape in shapes:
            for side in (False, True) if reflects else (False,):
                own = mirrored == side
                svg.fill(self._copies(shape, frames[:, own], mirrored[own]), colors[shape["color"]])

    def _copies(self, shape: MotifShape, frames: Isometries, mirrored: Flags) -> list[str]:
        """Return the paths of a shape in some images, each with the detail that its size needs."""
        screen = self._screen
        middles = _placed(frames, mirrored, np.array(shape["middle"]).view(complex))[:, 0]
        scale = np.maximum(screen.scale(middles), 1e-9)
        size = scale * shape["size"]
        shown = (size >= _STYLE.finest_stroke) & screen.shows(screen.pixels(middles), 4 * size)
        levels = np.rint(np.log2(_STYLE.stroke_tolerance / scale)) - 1  # finer, as a figure is often enlarged
        paths: list[str] = []
        for level in np.unique(levels[shown]).tolist():
            own = shown & (levels == level)
            points = np.array(shape["points"]).view(complex)[np.array(shape["details"]) > 2**level]
            if len(points) >= 3:
                rows = screen.pixels(_placed(frames[:, own], mirrored[own], points))
                paths += [f"{format_steps(row)}Z" for row in rows]
        return paths

    def _images(self, size: float, most: float) -> tuple[Isometries, Flags]:
        """Return the images in which something of a size can be made out, or about `most` of them."""
        group, screen = self._group, self._screen
        visible = math.log1p(2 * screen.radius * size) * screen.plane_model.horizon_share
        holding = math.acosh(1 + min(most, _MOST_IMAGES) * group.area / math.tau)
        return group.images(self._frame, min(self._horizon + group.inradius, visible + 0.3, holding))


def _placed(frames: Isometries, mirrored: Flags, points: Points) -> Points:
    """Return a row for each image, with the places of some points of the triangle's disk."""
    a, b = frames[:, :, None]
    return apply_isometry(a, b, np.where(mirrored[:, None], points.conjugate(), points))
