"""The layers of what a visitor has drawn: the construction, and the motif with its triangle."""

from functools import lru_cache

import numpy as np

from hyperscope.core.geometry.construction import Derived
from hyperscope.core.geometry.isometry import apply_isometry
from hyperscope.core.geometry.layout import Patch, flat_points
from hyperscope.core.geometry.polylines import detail_sizes, thickened
from hyperscope.core.geometry.triangle_group import TriangleGroup
from hyperscope.viz.scene.grid.inputs import SceneInputs
from hyperscope.viz.scene.layers import (
    ConstructionItem,
    ConstructionLayer,
    MotifShape,
    PatternLayer,
    TriangleOutline,
)
from hyperscope.viz.state.motif import PENS, Stroke

_PEN = 0.1  # half the width of a line, as a share of the triangle's inradius


def construction_layer(serial: int, inputs: SceneInputs, patch: Patch) -> ConstructionLayer:
    """Return the construction as the anchor of a patch sees it. The Count tab leaves it out."""
    items: list[ConstructionItem] = []
    if inputs.tab != "count":
        points = inputs.construction.free_points_from(patch.anchor)
        items = [
            {
                "name": name,
                "kind": item.kind,
                "parts": list(item.parts),
                "degrees": item.degrees if isinstance(item, Derived) else 0,
                "at": flat_points([points[name]]) if name in points else None,
            }
            for name, item in inputs.construction.items.items()
        ]
    return {"serial": serial, "items": items, "chosen": list(inputs.chosen), "answered": inputs.last_move}


def pattern_layer(inputs: SceneInputs) -> PatternLayer:
    """Return the fundamental triangle and the motif in it. The Count tab leaves the motif out."""
    group = symmetry.group if (symmetry := inputs.grid.symmetry) else None
    return {
        "grid": inputs.grid.name,
        "triangle": _outline(group) if group else None,
        "shapes": [_shape(stroke, group) for stroke in inputs.motif]
        if group and inputs.tab != "count"
        else [],
        "pen_width": 2 * _PEN * group.inradius if group else 0,
        "reflects": inputs.repeat == "reflections",
        "answered": inputs.last_stroke,
    }


def _outline(group: TriangleGroup) -> TriangleOutline:
    return {
        "corners": flat_points(group.corners),
        "incenter": flat_points([group.incenter]),
        "inradius": group.inradius,
        "area": group.area,
        "mirrors": [flat_points(mirror.entries()) for mirror in group.mirrors],
        "cosines": group.cosines,
        "orders": list(group.orders),
    }


@lru_cache(maxsize=1_000)
def _shape(stroke: Stroke, group: TriangleGroup) -> MotifShape:
    points = stroke.placed(group)
    middle = complex(points.mean())
    if stroke.filled:
        details = detail_sizes(np.append(points, points[0]))[:-1]
    else:
        points, details = thickened(points, _PEN * group.inradius)
    size = 2 * float(np.abs(apply_isometry(1, -middle, points)).max())
    return {
        "color": PENS[stroke.color],
        "points": flat_points(points.round(7).tolist()),
        "details": details.round(5).tolist(),
        "middle": flat_points([middle]),
        "size": size,
    }
