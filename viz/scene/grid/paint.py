"""The paint on the rows of a patch."""

import numpy as np

from hyperscope.core.geometry.layout import Patch
from hyperscope.viz.scene.layers import PaintLayer, PaintStyle
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import ColorWeights


def paint_layer(serial: int, explorer: Explorer, patch: Patch) -> PaintLayer:
    """Return the paint on each row of a patch."""
    ball = explorer.painting.ball
    numbers = {(): 0, explorer.color_weights(): 1}
    codes = np.zeros(len(patch), "<u2")
    codes[patch.rings <= ball.radius] = numbers.setdefault(ball.blank(0), len(numbers))
    for row, color_weights in patch.found(explorer.painting.vertex_colors):
        codes[row] = numbers.setdefault(color_weights, len(numbers))
    return {"serial": serial, "codes": codes.tobytes(), "color_sets": list(map(_described, numbers))}


def _described(color_weights: ColorWeights) -> PaintStyle | None:
    if not color_weights:
        return None
    color, weight = max(color_weights, key=lambda each: abs(each[1]))
    letters = "".join(name[0].upper() for name, _ in color_weights)
    if len(color_weights) == 1 and weight != 1:
        letters += _short(weight)
    words = ", ".join(name if weight == 1 else f"{name} × {_short(weight)}" for name, weight in color_weights)
    return {"color": color, "letters": letters, "words": words}


def _short(weight: int | float) -> str:
    return f"{weight:.3g}".replace("-", "−")
