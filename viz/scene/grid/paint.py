"""The paint on the rows of a patch."""

from typing import Any

import numpy as np

from hyperscope.core.geometry.layout import Patch
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import ColorWeights


def paint(explorer: Explorer, patch: Patch) -> dict[str, Any]:
    """Each row gets the number of its coat in a list. That starts with no coat, and then the brush's."""
    ball = explorer.painting.ball
    numbers = {(): 0, explorer.color_weights(): 1}
    codes = np.zeros(len(patch), "<u2")
    codes[patch.rings <= ball.radius] = numbers.setdefault(ball.blank(0), len(numbers))
    for row, color_weights in patch.found(explorer.painting.vertex_colors):
        codes[row] = numbers.setdefault(color_weights, len(numbers))
    return {"codes": codes.tobytes(), "color_sets": list(map(_described, numbers))}


def _described(color_weights: ColorWeights) -> dict[str, str] | None:
    """The colour to draw, a few letters that tell it apart without colour, and words for the tip."""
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
