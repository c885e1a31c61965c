"""A network: a graph, perhaps with coordinates."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.geometry.coordinates import Coordinates, PolarCoordinates, SphericalCoordinates
from hyperscope.core.vertex import Batch

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A graph whose nodes may have hyperbolic coordinates and other facts.

    Get one from `read_network`, `embed` or `Dhrg.sample`. Nodes are numbered as they stand in `names`.

    Example:
        >>> from hyperscope.core import read_network
        >>> read_network([("a", "b"), ("b", "c")])
        <Network of 3 nodes and 2 edges, without coordinates>
    """

    names: list[str]
    """The nodes' names, all different."""
    r: Floats | None
    """Each node's distance from the origin at curvature -1, or `None` without coordinates."""
    theta: Floats | None
    """Each node's angle in radians. It is `None` without coordinates, and above two dimensions."""
    edges: Ints
    """An (m, 2) array of distinct undirected pairs, with the smaller number first."""
    attributes: dict[str, list[Any]] = field(default_factory=dict)
    """Other facts about the nodes, as a list for each heading. A missing value is `None`."""
    notes: list[str] = field(default_factory=list)
    """How it was read, and what was merged or left out."""
    vertices: Batch | None = None
    """Where the nodes of a sample lie in its model's grid."""
    unit_vectors: Floats | None = None
    """Above two dimensions, each node's direction from the origin, as a row."""
    arcs: Ints | None = None
    """The distinct edges as the source gave them, from one node to another, unless it was undirected."""

    def __repr__(self) -> str:
        places = "without" if self.r is None else "with"
        return f"<Network of {len(self.names):,} nodes and {len(self.edges):,} edges, {places} coordinates>"

    @property
    def coordinates(self) -> Coordinates | None:
        """The points at which the nodes lie, if the network has any."""
        if self.r is not None and self.unit_vectors is not None:
            return SphericalCoordinates(self.r, self.unit_vectors)
        return None if self.r is None or self.theta is None else PolarCoordinates(self.r, self.theta)

    @property
    def dimension(self) -> int | None:
        """The dimension of the hyperbolic space in which the nodes lie, or `None` without coordinates."""
        return None if self.coordinates is None else self.coordinates.dimension

    def distances(self, i: ArrayLike, j: ArrayLike) -> Floats:
        """Return the hyperbolic distances between nodes, element by element, at curvature -1.

        Args:
            i: A sequence of node numbers, which are places in `names`.
            j: Another, of the same length.

        Raises:
            InputError: If the network has no coordinates, or a number is not that of a node.

        Example:
            >>> from hyperscope.core import read_network
            >>> network = read_network(np.array([[0.0, 0.0], [0.5, 0.0], [-0.5, 0.0]]))
            >>> network.distances([0, 1], [1, 2]).round(3).tolist()
            [1.099, 2.197]
        """
        if (coordinates := self.coordinates) is None:
            raise InputError("This network has no coordinates, so it has no distances. Use embed first.")
        first, second = self._checked_nodes(i), self._checked_nodes(j)
        if len(first) != len(second):
            raise InputError(f"There are {len(first):,} and {len(second):,} nodes. Give equally many.")
        return coordinates.distances(first, second)

    def placed_at(self, coordinates: Coordinates) -> "Network":
        """Return the same graph with other coordinates."""
        theta = coordinates.theta if isinstance(coordinates, PolarCoordinates) else None
        unit_vectors = coordinates.unit_vectors if isinstance(coordinates, SphericalCoordinates) else None
        return replace(self, r=coordinates.r, theta=theta, unit_vectors=unit_vectors, vertices=None)

    def _checked_nodes(self, numbers: ArrayLike) -> Ints:
        try:
            nodes = np.asarray(numbers)
        except ValueError:  # rows of different lengths
            nodes = np.asarray(None)
        if nodes.ndim != 1 or (nodes.size and nodes.dtype.kind not in "iu"):
            raise InputError(f"{quoted(numbers)} is not a list of node numbers. Give one such as [0, 5].")
        if len(bad := nodes[(nodes < 0) | (nodes >= len(self.names))] if nodes.size else nodes):
            raise InputError(f"There is no node {bad[0]}. The numbers run from 0 to {len(self.names) - 1:,}.")
        return nodes.astype(np.int64)

    def to_networkx(self) -> "nx.Graph":
        """Return a NetworkX graph on the names, with the attributes and any `r` and `theta` on its nodes."""
        import networkx as nx  # it takes a while to load, and only some callers need it

        columns = dict(self.attributes)
        if self.r is not None and self.theta is not None:
            columns |= {"r": self.r.tolist(), "theta": self.theta.tolist()}
        graph = nx.Graph()
        for node, name in enumerate(self.names):
            graph.add_nodes_from([(name, {key: column[node] for key, column in columns.items()})])
        graph.add_edges_from((self.names[a], self.names[b]) for a, b in self.edges.tolist())
        return graph


def checked_network(value: object) -> Network:
    """Return an argument that must be a network, or raise `InputError`."""
    if not isinstance(value, Network):
        raise InputError(f"This {type(value).__name__} is not a network. Get one from read_network.")
    return value
