"""Where a network is seen from."""

import math
from typing import NamedTuple

from hyperscope.core import InputError
from hyperscope.core.geometry.polar import MAX_R

_ZOOM = 0.5, 400


class Outlook(NamedTuple):
    """The point (r, theta) is at the centre of the picture, and outwards from it is the direction `turn`.

    The picture itself is moved right by `x` and down by `y`, in units of its radius at zoom 1.
    """

    r: float = 0
    theta: float = 0
    turn: float = 0
    zoom: float = 1
    x: float = 0
    y: float = 0

    def checked(self) -> "Outlook":
        if not (all(map(math.isfinite, self)) and 0 <= self.r <= MAX_R and _ZOOM[0] <= self.zoom <= _ZOOM[1]):
            raise InputError(
                f"A view needs numbers, with r from 0 to {MAX_R:g} and zoom from {_ZOOM[0]} to {_ZOOM[1]}."
            )
        return self
