"""How the distances of a match, and perhaps its rings, are packed into the key of a table."""

import math
from collections.abc import Sequence

import numpy as np

from hyperscope.core.counting.templates.template import Template
from hyperscope.core.vertex import Ints


class Layout:
    """One digit for each edge, from 0 to twice the radius, then one for each vertex if depths are kept."""

    def __init__(self, template: Template, radius: int, depths: bool) -> None:
        self.sizes = [2 * radius + 1] * len(template.edges) + [radius + 1] * (depths * len(template.colors))
        self.units = [math.prod(self.sizes[place + 1 :]) for place in range(len(self.sizes))]
        self.cells = math.prod(self.sizes)

    def pack(self, digits: Sequence[int]) -> int:
        return sum(digit * unit for digit, unit in zip(digits, self.units, strict=True))

    def unpack(self, keys: Ints) -> Ints:
        """A row of digits for each key."""
        return keys[:, None] // np.array(self.units, np.int64) % np.array(self.sizes, np.int64)
