"""Exact distances and counts on hyperbolic grids.

>>> g = grid("G711")
>>> g.distance((7, 12), (8, 40))
8
"""

from hyperscope.core.counting.betweenness import pseudo_betweenness
from hyperscope.core.counting.pairs import PairCounter
from hyperscope.core.counting.questions import (
    expected_degree,
    expected_triangles,
    mean_distance,
    mean_distance_from,
    pairs_through,
)
from hyperscope.core.counting.templates.counter import TemplateCounter
from hyperscope.core.counting.templates.template import Template
from hyperscope.core.errors import InputError
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.graph import graph_grid
from hyperscope.core.grids.names import grid
from hyperscope.core.networks.measures import measure
from hyperscope.core.networks.model.dhrg import Dhrg
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.projection import project
from hyperscope.core.networks.reading.reader import read_network
from hyperscope.core.networks.search.inference import embed
from hyperscope.core.networks.search.local_search import improve
from hyperscope.core.vertex import Vertex

__all__ = [
    "Dhrg",
    "Grid",
    "InputError",
    "Network",
    "PairCounter",
    "Template",
    "TemplateCounter",
    "Vertex",
    "embed",
    "expected_degree",
    "expected_triangles",
    "graph_grid",
    "grid",
    "improve",
    "mean_distance",
    "mean_distance_from",
    "measure",
    "pairs_through",
    "project",
    "pseudo_betweenness",
    "read_network",
]
