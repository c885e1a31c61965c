"""Exact distances and counts on hyperbolic grids.

>>> g = grid("G711")
>>> g.distance((7, 12), (8, 40))
8
"""

from hyperscope.core.counting.pairs import PairCounter
from hyperscope.core.errors import InputError
from hyperscope.core.grids.names import grid
from hyperscope.core.vertex import Vertex

__all__ = ["InputError", "PairCounter", "Vertex", "grid"]
