"""A network that is open, and the files that it came from."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.limits import check_network_size
from hyperscope.core.networks.classes import class_columns
from hyperscope.core.networks.hierarchy import Hierarchy
from hyperscope.core.networks.likelihood import Embedding
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.projection import linear_projection
from hyperscope.core.networks.search.initial_layout import initial_layout
from hyperscope.core.seeds import random_generator
from hyperscope.viz.state.networks.columns import COLUMN, Column
from hyperscope.viz.state.networks.files import NetworkFiles

CHANGES = {"embedded": "embedded from its edges", "improved": "improved", "moved": "edited by hand"}
"""The ways in which a map can be changed on the page, with the words for each."""

HIERARCHY_KEYS = "branch", "depth", "subtree"


class Picture(NamedTuple):
    """Where the nodes of a network above the plane are drawn."""

    positions: PolarCoordinates
    done: float = 0
    """How far it has been refined, from 0 for the linear projection to 1."""


@dataclass(frozen=True, eq=False)
class LoadedNetwork:
    """A network that is open. It always has coordinates: a plain graph is given a sketch."""

    title: str
    network: Network
    embedding: Embedding
    sketched: bool
    source: NetworkFiles
    recipe: str = ""
    """How a link can ask for this very network, if it can."""
    original: "LoadedNetwork | None" = None
    """The map as it was opened, once its coordinates have been changed."""
    changes: tuple[str, ...] = ()
    """What was done to the original, as keys of `CHANGES`."""
    picture: Picture | None = None
    """Its picture, if it lies above the plane. Everything is measured in `embedding`, and nothing in this."""
    attributes: dict[str, Column] = field(default_factory=dict)
    """The columns that came with it, by keys that begin with `COLUMN`."""
    classes: str = ""
    """The key of the column that holds the nodes' classes, if there is one."""

    @classmethod
    def of(
        cls, title: str, network: Network, source: NetworkFiles | None = None, picture: Picture | None = None
    ) -> "LoadedNetwork":
        """Return a network ready to be shown, or raise `InputError` if it is too large."""
        check_network_size(len(network.names), len(network.edges))
        placed = initial_layout(network, random_generator(0)) if network.r is None else network
        embedding = Embedding.of(placed)
        if picture is None and embedding.coordinates.dimension > 2:
            picture = Picture(linear_projection(embedding.coordinates))
        # Other whole numbers that repeat, such as years, are better shown on a scale.
        candidates = class_columns(network)
        classes = candidates[:1] + [key for key in candidates[1:] if key.startswith("class")]
        attributes = {
            COLUMN + key: Column.of(key, cells, key in classes) for key, cells in network.attributes.items()
        }
        return cls(
            title,
            placed,
            embedding,
            network.r is None,
            source or NetworkFiles(),
            picture=picture,
            attributes=attributes,
            classes=COLUMN + classes[0] if classes else "",
        )

    @property
    def positions(self) -> PolarCoordinates:
        """Where the nodes are drawn."""
        if self.picture:
            return self.picture.positions
        assert isinstance(self.embedding.coordinates, PolarCoordinates)
        return self.embedding.coordinates

    @cached_property
    def degrees(self) -> Ints:
        """The degree of each node."""
        return self.embedding.graph.degrees.astype(np.int64)

    @cached_property
    def columns(self) -> dict[str, Column]:
        """The columns by which nodes can be filtered and labelled, by key."""
        degrees, r = self.degrees.astype(np.float64), self.embedding.coordinates.r
        own = {"degree": Column("Degree", degrees, degrees), "r": Column("Radius", r, r)}
        return self.attributes | own | self.hierarchy_columns

    @property
    def hierarchy(self) -> Hierarchy | None:
        """The hierarchy that its edges form, if they do."""
        return self.embedding.hierarchy

    @cached_property
    def hierarchy_columns(self) -> dict[str, Column]:
        """The columns that only a hierarchy has, by the keys in `HIERARCHY_KEYS`."""
        if not (hierarchy := self.hierarchy):
            return {}
        names = [*self.network.names, ""]
        branches = Column("Branch", [names[head] for head in hierarchy.branches.tolist()], None)
        depths, sizes = hierarchy.depths.astype(np.float64), hierarchy.sizes.astype(np.float64)
        columns = branches, Column("Depth", depths, depths), Column("Subtree", sizes, sizes)
        return dict(zip(HIERARCHY_KEYS, columns, strict=True))

    @cached_property
    def class_keys(self) -> list[str]:
        """The keys of all columns that could be its classes."""
        return [COLUMN + key for key in class_columns(self.network)]

    @property
    def first_color(self) -> str:
        """The measure that colours it at first: its classes, unless it is a sample, or else its branches."""
        if self.classes and (self.source.files or not self.recipe):
            return self.classes
        return "branch" if self.hierarchy and self.sketched else "misfit"

    @cached_property
    def first_label(self) -> str:
        """The column that labels it at first: its classes, if its names are only the numbers of rows."""
        numbered = all(name == str(node) for node, name in enumerate(self.network.names))
        return self.classes if numbered and self.first_color == self.classes else ""

    @cached_property
    def clearer_view(self) -> str:
        """The view in which the nodes fill more squares of a mesh, or the tree for a bare hierarchy."""
        if self.hierarchy and self.sketched:
            return "tree"
        r, theta = self.positions.r, self.positions.theta
        squares = np.clip(np.sqrt(len(r)), 4, 100) / 2

        def filled(view: str) -> int:
            radii = np.tanh(r / 2) if view == "disk" else r / (r.max() or 1)
            return len(np.unique(np.round(squares * radii * np.exp(1j * theta))))

        return "disk" if 1.1 * filled("disk") >= filled("polar") and np.median(r) < 5 else "polar"

    @property
    def measurable(self) -> bool:
        """Whether the map can be scored, which needs edges and more than a sketch."""
        return bool(len(self.network.edges)) and not self.sketched

    @property
    def irreplaceable(self) -> bool:
        """Whether neither its files nor a recipe would give it again."""
        return bool(self.changes) or not (self.source.files or self.recipe)

    @property
    def changes_in_words(self) -> str:
        """The changes, such as "improved and edited by hand". It is empty for an unchanged map."""
        return " and ".join(CHANGES[change] for change in self.changes)

    @property
    def full_title(self) -> str:
        """The title, which says so if the map was changed."""
        return f"{self.title} ({self.changes_in_words})" if self.changes else self.title

    def placed(self, network: Network, change: str) -> "LoadedNetwork":
        """Return the map with the coordinates of `network`, which come from one of the `CHANGES`."""
        assert network.coordinates is not None
        return replace(
            self,
            network=network,
            embedding=self.embedding._replace(coordinates=network.coordinates),
            recipe="",
            original=self.original or self,
            changes=(change,) if change == "embedded" else tuple(dict.fromkeys([*self.changes, change])),
        )

    def moved(self, node: int, r: float, theta: float) -> "LoadedNetwork":
        """Return the map with one node moved by hand."""
        return self.placed(self.network.placed_at(self.positions.moved(node, r, theta)), "moved")

    def with_facts(self, network: Network, source: NetworkFiles, title: str) -> "LoadedNetwork":
        """Return this map, changes and all, with the facts of a network that has the same nodes and edges."""
        first = self.original or self
        told = replace(first.network, attributes=network.attributes, notes=network.notes)
        loaded = replace(LoadedNetwork.of(title, told, source, first.picture), sketched=first.sketched)
        if not self.changes:
            return loaded
        changed = loaded.placed(told.placed_at(self.embedding.coordinates), self.changes[0])
        return replace(changed, changes=self.changes, sketched=self.sketched, picture=self.picture)

    def same_graph(self, other: "LoadedNetwork | None") -> bool:
        """Return whether `other` is this network, perhaps with other coordinates."""
        return other is not None and other.embedding.graph is self.embedding.graph
