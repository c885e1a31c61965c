"""The patch of vertices that the browser moves on its own, and how large it must be."""

import math

import numpy as np

from hyperscope.core import Vertex
from hyperscope.core.geometry.layout import Patch, Strip, flat_points
from hyperscope.core.grids.base import Grid
from hyperscope.viz.scene.grid.inputs import SceneInputs
from hyperscope.viz.scene.layers import StripRuns, TilingLayer

_FINEST = 1 / 220  # the shortest edge worth drawing, as a share of the disk's radius
_BUDGET = 240_000  # vertices in a patch, times their mean degree


def patch_around(grid: Grid, anchor: Vertex, with_faces: bool = False) -> Patch:
    """Return all that can be made out near the anchor, or on the finest grids as much as can be drawn.

    In the middle of a large face the view is far from any anchor, so a patch `with_faces` is that much wider.
    """
    finest = _FINEST
    if with_faces and grid.faces:
        finest /= math.exp(max(max(shape.inradius for shape in grid.faces.shapes) - 1, 0))
    return grid.layout.patch(anchor, grid.layout.visible_radius(finest, _BUDGET))


def tiling_layer(serial: int, inputs: SceneInputs, patch: Patch, prototiles: int) -> TilingLayer:
    """Return the layer of a patch, which goes with the prototiles that have the serial `prototiles`."""
    camera, symmetry = inputs.camera, inputs.grid.symmetry
    return {
        "serial": serial,
        "prototiles": prototiles,
        "flights": inputs.flights,
        "grid": inputs.grid.name,
        "radius": patch.radius,
        "anchor": patch.row(patch.anchor),
        "frames": np.ascontiguousarray(patch.frames.T, dtype="<c16").tobytes(),
        "states": patch.states.astype("<u2").tobytes(),
        "strips": [_runs(strip) for strip in patch.strips.values()],
        "camera": {"x": camera.x, "y": camera.y, "angle": camera.angle, "zoom": camera.zoom},
        "triangle": flat_points(symmetry.triangle_near(patch.anchor).entries()) if symmetry else None,
    }


def _runs(strip: Strip) -> StripRuns:
    starts = np.flatnonzero(np.diff(strip.offsets, prepend=-2) != 1)
    return {
        "ring": strip.ring,
        "size": str(strip.size),
        "base": str(strip.base),
        "rows": [*(strip.row + starts).tolist(), strip.row + len(strip.offsets)],
        "offsets": [str(offset) for offset in strip.offsets[starts]],
    }
