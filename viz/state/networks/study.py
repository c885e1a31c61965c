"""What a visitor has chosen in the Networks tab: the network, the nodes picked, and how it is shown."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import param

from hyperscope.core.networks.formats import Upload
from hyperscope.core.networks.likelihood import Map
from hyperscope.core.networks.network import Network, adjacency, wrapped
from hyperscope.core.networks.search.climb import DEFAULT_GRID, sketch
from hyperscope.core.vertex import Ints
from hyperscope.viz.state.base import Watched
from hyperscope.viz.state.networks.outlook import Outlook

VIEWS = {"Polar": "polar", "Poincaré": "disk"}
LAYERS = {"Edges": "edges", "Labels": "labels", "Grid": "grid"}
TOOLS = {"Select": "select", "Lasso": "lasso", "Move": "move"}
GRIDS = (DEFAULT_GRID, "G710", "G720", "G810", "G811")
COLUMN = "column:"
"""Begins the key of a measure that came with the network."""

_UNDO = 50


@dataclass(frozen=True)
class Source:
    """Files, and the arguments of `read_network` that override how they are read."""

    files: tuple[Upload, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return " + ".join(file.name for file in self.files)


@dataclass(frozen=True, eq=False)
class Document:
    """A network that is open. It always has coordinates: a plain graph is given a sketch."""

    title: str
    network: Network
    embedded: Map
    sketched: bool
    source: Source

    @classmethod
    def of(cls, title: str, network: Network, source: Source | None = None) -> "Document":
        placed = sketch(network) if network.r is None else network
        assert placed.r is not None
        assert placed.theta is not None
        embedded = Map(placed.r, placed.theta, placed.edges, adjacency(placed.edges, len(placed.names)))
        return cls(title, placed, embedded, network.r is None, source or Source())

    @cached_property
    def degrees(self) -> Ints:
        return np.asarray(np.diff(self.embedded.graph.indptr), np.int64)

    @property
    def measurable(self) -> bool:
        return bool(len(self.network.edges)) and not self.sketched

    def placed(self, network: Network) -> "Document":
        """With the coordinates of another network on the same nodes."""
        assert network.r is not None
        assert network.theta is not None
        return replace(
            self, network=network, embedded=self.embedded._replace(r=network.r, theta=network.theta)
        )

    def moved(self, node: int, r: float, theta: float) -> "Document":
        radii, angles = self.embedded.r.copy(), self.embedded.theta.copy()
        radii[node], angles[node] = r, theta
        return self.placed(replace(self.network, r=radii, theta=wrapped(angles), vertices=None))

    def same_graph(self, other: "Document | None") -> bool:
        return other is not None and other.embedded.graph is self.embedded.graph


class Study(Watched):
    document = param.ClassSelector(class_=Document, default=None, instantiate=False)
    selection = param.List(default=[], item_type=int, doc="No node, A, or A and B.")
    lassoed = param.List(default=[], doc="The nodes that the table is narrowed to.")
    query = param.String(default="", doc="What is sought in the names.")

    view: param.Selector[str] = param.Selector(default="polar", objects=VIEWS)
    layers = param.ListSelector(default=["edges", "labels"], objects=LAYERS)
    tool: param.Selector[str] = param.Selector(default="select", objects=TOOLS)
    color = param.String(default="misfit", doc="The key of a measure.")
    size = param.String(default="degree")
    gamma = param.Number(default=0.5, bounds=(0, 1), step=0.05)
    grid: param.Selector[str] = param.Selector(default=DEFAULT_GRID, objects=list(GRIDS))

    outlook = param.ClassSelector(class_=Outlook, default=Outlook(), doc="As the browser last said it was.")
    flight = param.Parameter(default=(0, None), doc="A count, and the node or else the `outlook` to go to.")

    def __init__(self) -> None:
        super().__init__()
        self._past: list[Document] = []
        self._future: list[Document] = []
        self._unpicked: list[int] = []

    @property
    def current(self) -> Document:
        """The document, for whatever can be reached only while there is one."""
        assert self.document
        return self.document

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def adopt(self, document: Document) -> None:
        """Open a network or change this one, as a step that can be undone."""
        self._past, self._future = [*self._past, *filter(None, [self.document])][-_UNDO:], []
        self._show(document)

    def undo(self) -> None:
        self._step(self._past, self._future)

    def redo(self) -> None:
        self._step(self._future, self._past)

    def select(self, nodes: list[int]) -> None:
        self.selection = self._unpicked = nodes

    def pick(self, node: int) -> None:
        """A click: it chooses A, then B, then A anew. A second click on A lets go of it."""
        before = self.selection
        self.select([] if before == [node] else [*before, node] if len(before) == 1 else [node])
        self._unpicked = before

    def unpick(self) -> None:
        self.select(self._unpicked)

    def deselect(self) -> None:
        self.param.update(selection=[], lassoed=[])

    def fly_to(self, node: int) -> None:
        self.flight = self.flight[0] + 1, node

    def look(self, outlook: Outlook) -> None:
        self.param.update(outlook=outlook, flight=(self.flight[0] + 1, "outlook"))

    def matches(self) -> list[int]:
        """The lassoed nodes, or else all, whose names hold the query. Whole names come first."""
        names, query = self.document.network.names if self.document else [], self.query.strip().casefold()
        nodes = self.lassoed or range(len(names))
        if not query:
            return list(nodes)
        found = [node for node in nodes if query in names[node].casefold()]
        return sorted(found, key=lambda node: names[node].casefold() != query)

    def _step(self, source: list[Document], target: list[Document]) -> None:
        if source and self.document:
            target.append(self.document)
            self._show(source.pop())

    def _show(self, document: Document) -> None:
        changes: dict[str, object] = {"document": document}
        if not document.same_graph(self.document):
            changes |= {"selection": [], "lassoed": [], "view": clearer_view(document), "outlook": Outlook()}
            roles = [role for role in ("color", "size") if getattr(self, role).startswith(COLUMN)]
            changes |= {role: Study.param[role].default for role in (*roles, "query")}
            self._unpicked = []
        self.param.update(**changes)


def clearer_view(document: Document) -> str:
    """The view in which the nodes fill more squares of a coarse mesh."""
    r, theta = document.embedded[:2]
    squares = np.clip(np.sqrt(len(r)), 4, 100) / 2

    def filled(view: str) -> int:
        radii = np.tanh(r / 2) if view == "disk" else r / (r.max() or 1)
        return len(np.unique(np.round(squares * radii * np.exp(1j * theta))))

    return "disk" if 1.1 * filled("disk") >= filled("polar") and np.median(r) < 5 else "polar"
