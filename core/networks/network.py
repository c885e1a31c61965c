"""A network, and the rules by which coordinates and edges become one."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import InputError
from hyperscope.core.vertex import Batch

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes are numbered as they stand in `names`. Without coordinates, `r` and `theta` are `None`."""

    names: list[str]
    r: Floats | None
    theta: Floats | None
    edges: Ints
    """An (m, 2) array of distinct undirected pairs, with the smaller number first."""
    attributes: dict[str, list[Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    """How it was read, and what was merged or left out."""
    vertices: Batch | None = None
    """Where the nodes of a sample lie in its model's grid."""

    def __repr__(self) -> str:
        places = "without" if self.r is None else "with"
        return f"<Network of {len(self.names):,} nodes and {len(self.edges):,} edges, {places} coordinates>"

    def to_networkx(self) -> "nx.Graph":
        """A graph on the names, with the attributes and any `r` and `theta` on its nodes."""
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
    if not isinstance(value, Network):
        raise InputError(f"This {type(value).__name__} is not a network. Get one from read_network.")
    return value
