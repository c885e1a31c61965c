"""A user's own graph as a grid."""

import hashlib
import re
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.geometry.radial import Radial
from hyperscope.core.graphs import adjacency, neighbors, simple_edges
from hyperscope.core.grids.base import GraphSource, Grid
from hyperscope.core.grids.hyperbolicity import Estimate, hyperbolicity, near_size
from hyperscope.core.limits import MAX_RING, checked_ring
from hyperscope.core.segments.finite_tree import FiniteTree
from hyperscope.core.vertex import Vertex, VertexLike

_MAX_NODES = 200_000


def graph_grid(graph: Any, root: Hashable) -> "GraphGrid":
    """Return a connected NetworkX graph as a grid, on which all the counters work.

    This follows Theorem 12 of the paper. Results are exact on any graph, and come faster the more it
    resembles a tree. The grid's `vertex` and `node` translate between nodes and vertices.

    Args:
        graph: A NetworkX graph. Directions, weights and loops are passed over.
        root: The node from which the rings are counted.

    Raises:
        InputError: If the graph is not connected, lacks the root, or has over 200,000 nodes or 2,000 rings.

    Example:
        >>> import networkx as nx
        >>> g = graph_grid(nx.cycle_graph(6), root=0)
        >>> g.vertex(4), g.distance(g.vertex(2), g.vertex(4))
        (Vertex(ring=2, index=1), 2)
    """
    if not (hasattr(graph, "nodes") and callable(getattr(graph, "edges", None))):
        raise InputError(f"{quoted(graph)} is not a NetworkX graph. Make one, such as nx.path_graph(5).")
    if root not in graph:
        raise InputError(f"The root {quoted(root)} is not a node of the graph. Give one that is.")
    numbers = {node: number for number, node in enumerate(graph.nodes)}
    pairs = np.array([(numbers[a], numbers[b]) for a, b in graph.edges()], np.int64).reshape(-1, 2)
    return GraphGrid(list(numbers), simple_edges(pairs, len(numbers))[0], numbers[root])


class GraphGrid(Grid):
    """A finite connected graph as a grid. Get one from `graph_grid`.

    Vertices are numbered by a breadth-first search that takes neighbours in the order of the nodes.
    """

    is_finite = True

    def __init__(self, nodes: list[Any], edges: Ints, root: int, title: str = "graph") -> None:
        if len(nodes) > _MAX_NODES:
            raise InputError(
                f"The graph has {len(nodes):,} nodes, over the limit of {_MAX_NODES:,}. Take a part."
            )
        self.source: GraphSource = GraphSource(nodes, edges, root, title)
        rings = list(adjacency(edges, len(nodes)).levels(root))
        order = np.concatenate(rings)
        if len(order) < len(nodes):
            lost = np.setdiff1d(np.arange(len(nodes)), order)
            raise InputError(
                f"The graph is not connected: {quoted(nodes[lost[0]])} cannot be reached from "
                f"{quoted(nodes[root])}, so it has no distance. Take one connected component."
            )
        if (depth := len(rings) - 1) > MAX_RING:
            raise InputError(
                f"The graph goes out to ring {depth:,}, over the limit of {MAX_RING:,}. Take a part."
            )
        self._nodes = [nodes[number] for number in order.tolist()]
        self._numbers = {node: number for number, node in enumerate(self._nodes)}
        self._graph = adjacency(np.argsort(order)[edges], len(nodes))
        self._sizes = np.array([len(ring) for ring in rings])
        self._tree = FiniteTree(self._graph, self._sizes)
        self.last_ring = depth
        structure = self._graph.heads.astype("<i8").tobytes()
        digest = hashlib.sha256(repr(self._nodes).encode(errors="replace") + structure)
        self.name = f"{title}-{digest.hexdigest()[:6]}"
        self.summary = f"{len(nodes):,} nodes and {len(edges):,} edges, with the root {quoted(nodes[root])}."

    def __reduce__(self) -> tuple[Callable[..., Grid], tuple[Any, ...]]:
        return GraphGrid, tuple(self.source)

    def __repr__(self) -> str:
        return f"<Grid of a graph of {len(self._nodes):,} nodes>"

    @property
    def tree(self) -> FiniteTree:
        return self._tree

    @cached_property
    def hyperbolicity(self) -> Estimate:
        """Gromov's δ, by four points. It is 0 for a tree."""
        return hyperbolicity(self._graph)

    @cached_property
    def near_size(self) -> Estimate:
        """The most segments that are near any one. It is 1 for a tree, and counting slows as it grows."""
        return near_size(self._tree)

    @cached_property
    def layout(self) -> Radial:
        parents = self._graph.heads[self._graph.starts[1:-1]].tolist()
        leaves = [0] * len(self._nodes)
        below = [list[int]() for _ in self._nodes]
        for number, parent in reversed(list(enumerate(parents, 1))):
            leaves[number] = leaves[number] or 1
            leaves[parent] += leaves[number]
            below[parent].append(number)
        tree = self._tree
        return Radial(
            self,
            lambda vertex: tree.numbered(parents[tree.number(vertex) - 1]),
            lambda vertex: [(tree.numbered(each), leaves[each]) for each in below[tree.number(vertex)][::-1]],
        )

    def vertex(self, node: Hashable) -> Vertex:
        """Return the vertex that stands for a node.

        Args:
            node: A node of the graph.

        Raises:
            InputError: If the graph has no such node.

        Example:
            >>> import networkx as nx
            >>> graph_grid(nx.path_graph("abc"), root="a").vertex("c")
            Vertex(ring=2, index=0)
        """
        if not isinstance(node, Hashable) or node not in self._numbers:
            raise InputError(f"The graph has no node {quoted(node)}. Give one of its nodes.")
        return self._tree.numbered(self._numbers[node])

    def node(self, v: VertexLike) -> Any:
        """Return the node that a vertex stands for.

        Args:
            v: A vertex.

        Raises:
            InputError: If the grid has no such vertex.

        Example:
            >>> import networkx as nx
            >>> graph_grid(nx.path_graph("abc"), root="a").node((2, 0))
            'c'
        """
        return self._nodes[self._tree.number(self.checked(v))]

    def tree_resemblance(self) -> tuple[Estimate, Estimate]:
        return self.hyperbolicity, self.near_size

    def node_name(self, v: Vertex) -> str:
        return str(self.node(v))

    def find(self, address: object) -> Vertex:
        if isinstance(address, str) and not re.fullmatch(r"\s*[0-9]+\s*:\s*[0-9]+\s*", address):
            return self.vertex(address.strip())
        return self.checked(address)

    def rooted_at(self, v: VertexLike) -> "GraphGrid":
        nodes, edges, _, title = self.source
        return GraphGrid(nodes, edges, nodes.index(self.node(v)), title)

    def ring_size(self, k: int) -> int:
        ring = checked_ring(k)
        return int(self._sizes[ring]) if ring <= self.last_ring else 0

    def neighbors(self, v: VertexLike) -> list[Vertex]:
        number = self._tree.number(self.checked(v))
        return [self._tree.numbered(other) for other in neighbors(self._graph, number).tolist()]
