"""The paint on the rows of a patch."""

from typing import Any

import numpy as np

from hyperscope.core.geometry.layout import Patch
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import Coat


def paint(explorer: Explorer, patch: Patch) -> dict[str, Any]:
    """Each row gets the number of its coat in a list. That starts with no coat, and then the brush's."""
    ball = explorer.painting.ball
    numbers = {(): 0, explorer.coat(): 1}
    codes = np.zeros(len(patch), "<u2")
    codes[patch.rings <= ball.radius] = numbers.setdefault(ball.blank(0), len(numbers))
    for row, coat in patch.found(explorer.painting.coats):
        codes[row] = numbers.setdefault(coat, len(numbers))
    return {"codes": codes.tobytes(), "coats": list(map(_described, numbers))}


def _described(coat: Coat) -> dict[str, str] | None:
    """The colour to draw, a few letters that tell it apart without colour, and words for the tip."""
    if not coat:
        return None
    color, weight = max(coat, key=lambda each: abs(each[1]))
    letters = "".join(name[0].upper() for name, _ in coat)
    if len(coat) == 1 and weight != 1:
        letters += _short(weight)
    words = ", ".join(name if weight == 1 else f"{name} × {_short(weight)}" for name, weight in coat)
    return {"color": color, "letters": letters, "words": words}


def _short(weight: int | float) -> str:
    return f"{weight:.3g}".replace("-", "−")
