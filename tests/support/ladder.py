import networkx as nx

from hyperscope.core import Vertex
from hyperscope.core.segments.tree import SegmentTree


class Ladder(SegmentTree):
    """A binary tree whose rings are paths: a family that supplies only the required methods."""

    def segment(self, vertex):
        return vertex

    def vertex(self, segment):
        return segment

    def parent(self, segment):
        return Vertex(segment.ring - 1, segment.index // 2)

    def gap(self, first, second):
        return gap if (gap := abs(first.index - second.index)) <= 4 else None

    @staticmethod
    def distances_up_to(radius):
        """By breadth-first search."""
        nodes = [Vertex(ring, index) for ring in range(1, radius + 1) for index in range(2**ring)]
        graph = nx.Graph((v, Vertex(v.ring - 1, v.index // 2)) for v in nodes)
        graph.add_edges_from((v, Vertex(v.ring, v.index - 1)) for v in nodes if v.index)
        return dict(nx.all_pairs_shortest_path_length(graph))
