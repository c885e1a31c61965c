"""The figures of a construction, in words and numbers."""

import math
from typing import NamedTuple

from hyperscope.core.geometry.construction import Construction
from hyperscope.core.geometry.curves import Curve
from hyperscope.viz.wording import polygon_name

_ANGLES = ("angle_sum", "angle_of_parallelism")
_TITLES = {
    "segment": "Segment {0}{1}",
    "line": "Line {0}{1}",
    "circle": "Circle round {0} through {1}",
    "horocycle": "Horocycle through {0}",
    "equidistant": "Equidistant from {0} through {1}",
    "perpendicular": "Perpendicular to {0} through {1}",
    "parallels": "Parallels to {0} through {1}",
}


class DescribedFigure(NamedTuple):
    """A curve of a construction. Its angles are in degrees."""

    name: str
    kind: str
    title: str
    measures: dict[str, float]
    angles: dict[str, float]
    """Those of a polygon, by the names of its corners."""


def describe_figures(construction: Construction) -> list[DescribedFigure]:
    """Return the curves of a construction, in the order in which they were made."""
    found = []
    for name, item in construction.items.items():
        if isinstance(curve := construction.measured[name], Curve):
            parts = [_spoken(construction, part) for part in item.parts]
            if item.kind == "polygon":
                title = f"{polygon_name(len(parts)).capitalize()} {''.join(parts)}"
            else:
                title = _TITLES[item.kind].format(*parts)
            measures = {
                key: math.degrees(value) if key in _ANGLES else value for key, value in curve.measures.items()
            }
            angles = dict(zip(parts, map(math.degrees, curve.angles), strict=False))
            found.append(DescribedFigure(name, item.kind, title, measures, angles))
    return found


def _spoken(construction: Construction, name: str) -> str:
    """Return what a part is called in a title: a point by its name, and a line by its points."""
    item = construction.items[name]
    if item.kind == "perpendicular":
        return f"the perpendicular through {item.parts[1]}"
    return "".join(item.parts) if item.kind in ("segment", "line") else name
