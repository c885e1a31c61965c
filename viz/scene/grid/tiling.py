"""The patch of vertices that the browser moves on its own, and how large it must be."""

from typing import Any

import numpy as np

from hyperscope.core import Vertex
from hyperscope.core.geometry.layout import Patch, Strip
from hyperscope.core.grids.base import Grid
from hyperscope.viz.state.camera import Camera

_FINEST = 1 / 220  # the shortest edge worth drawing, as a share of the disk's radius
_BUDGET = 240_000  # vertices in a patch, times their mean degree


def patch_around(grid: Grid, anchor: Vertex) -> Patch:
    """All that can be made out near the anchor. On the finest grids, as much of it as can be drawn."""
    return grid.layout.patch(anchor, grid.layout.visible_radius(_FINEST, _BUDGET))


def tiling(grid: Grid, patch: Patch, camera: Camera) -> dict[str, Any]:
    """The frames, states and addresses of a patch's rows, and the camera to start from."""
    return {
        "grid": grid.name,
        "radius": patch.radius,
        "anchor": patch.row(patch.anchor),
        "frames": np.ascontiguousarray(patch.frames.T, dtype="<c16").tobytes(),
        "states": patch.states.astype("<u2").tobytes(),
        "strips": [_runs(strip) for strip in patch.strips.values()],
        "camera": {"x": camera.x, "y": camera.y, "angle": camera.angle, "zoom": camera.zoom},
    }


def _runs(strip: Strip) -> dict[str, Any]:
    """A strip as runs of consecutive indices. Integers travel as text, which JavaScript does not round."""
    starts = np.flatnonzero(np.diff(strip.offsets, prepend=-2) != 1)
    return {
        "ring": strip.ring,
        "size": str(strip.size),
        "base": str(strip.base),
        "rows": [*(strip.row + starts).tolist(), strip.row + len(strip.offsets)],
        "offsets": [str(offset) for offset in strip.offsets[starts]],
    }
