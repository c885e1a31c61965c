"""Draws the filled faces of a tiling. assets/grid/faces.js draws the same on the canvas."""

from collections import defaultdict

import numpy as np

from hyperscope.core.geometry.isometry import Isometry, apply_isometry, compose_arrays
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import SvgDocument
from hyperscope.viz.scene.layers import FacesLayer
from hyperscope.viz.scene.style import STYLE

_SIZES = STYLE.tiling.text_sizes


def draw_faces(
    svg: SvgDocument, screen: Screen, view: Isometry, layer: FacesLayer, horizon: float, ink: str
) -> None:
    """Fill every face that reaches inside the horizon, and write the values of the large ones."""
    frames = np.frombuffer(layer["frames"], "<c16").reshape(-1, 2).T
    a, b = compose_arrays(np.array(view.entries(), complex), frames)
    kinds, values = np.frombuffer(layer["kinds"], "<u2"), np.frombuffer(layer["values"], "<u2")
    inner, outer = np.array([(each["inradius"], each["circumradius"]) for each in layer["outlines"]])[kinds].T
    middles = b / a.conjugate()
    pixels, scale = screen.pixels(middles), screen.scale(middles)
    shown = (np.abs(a) <= np.cosh((horizon + inner) / 2)) & screen.shows(pixels, 4 * scale * np.sinh(outer))
    shapes = defaultdict(list)
    for kind in np.unique(kinds[shown]).tolist():
        own = np.flatnonzero(shown & (kinds == kind))
        corners = np.array(layer["outlines"][kind]["corners"]).view(complex)
        polygons = screen.polygons(apply_isometry(a[own, None], b[own, None], corners))
        for value, polygon in zip(values[own].tolist(), polygons, strict=True):
            shapes[layer["colors"][value % len(layer["colors"])]].append(polygon)
    for color, polygons in shapes.items():
        svg.fill(polygons, color)
    sizes = np.minimum(0.8 * scale * inner, _SIZES.number)
    for face in np.flatnonzero(shown & (sizes >= _SIZES.least)).tolist() if layer["name"] else ():
        svg.text(str(values[face]), pixels[face], sizes[face], ink)
