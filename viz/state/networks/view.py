"""What a visitor has chosen in the Networks tab: the network, the selected nodes, and how they are shown."""

import math
from typing import NamedTuple

import param

from hyperscope.core import InputError
from hyperscope.core.geometry.coordinates import MAX_R
from hyperscope.core.grids.names import DEFAULT_GRID
from hyperscope.core.limits import resource_limits
from hyperscope.viz.observable import Observable
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

_ZOOM = 0.5, 400


class NetworkCamera(NamedTuple):
    """The point (r, theta) is at the centre of the picture, and outwards from it is the direction `turn`.

    The picture itself is moved right by `x` and down by `y`, in units of its radius at zoom 1.
    """

    r: float = 0
    theta: float = 0
    turn: float = 0
    zoom: float = 1
    x: float = 0
    y: float = 0

    def checked(self) -> "NetworkCamera":
        if not (all(map(math.isfinite, self)) and 0 <= self.r <= MAX_R and _ZOOM[0] <= self.zoom <= _ZOOM[1]):
            raise InputError(
                f"A view needs numbers, with r from 0 to {MAX_R:g} and zoom from {_ZOOM[0]} to {_ZOOM[1]}."
            )
        return self


VIEWS = {"Polar": "polar", "Poincaré": "disk"}
LAYERS = {"Edges": "edges", "Labels": "labels", "Grid": "grid"}
TOOLS = {"Select": "select", "Lasso": "lasso", "Move": "move"}
GRIDS = (DEFAULT_GRID, "G710", "G720", "G810", "G811")
COLUMN = "column:"
"""Begins the key of a measure that came with the network."""

_UNDO = 50


class NetworkViewState(Observable):
    loaded = param.ClassSelector(class_=LoadedNetwork, default=None, instantiate=False)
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

    camera = param.ClassSelector(
        class_=NetworkCamera, default=NetworkCamera(), doc="As the browser last said it was."
    )
    flight = param.Parameter(default=(0, None), doc="A count, and the node or else the `outlook` to go to.")

    def __init__(self) -> None:
        super().__init__()
        self._past: list[LoadedNetwork] = []
        self._future: list[LoadedNetwork] = []
        self._unpicked: list[int] = []

    @property
    def current(self) -> LoadedNetwork:
        """The document, for whatever can be reached only while there is one."""
        assert self.loaded
        return self.loaded

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def adopt(self, loaded: LoadedNetwork) -> None:
        """Open a network or change this one, as a step that can be undone."""
        self._past, self._future = [*self._past, *filter(None, [self.loaded])][-_UNDO:], []
        while len(self._past) > 1 and _bytes(self._past) > resource_limits.get().counter_bytes:
            del self._past[0]
        self._show(loaded)

    def revert(self) -> None:
        """Go back to the map as it was opened, as a step that can be undone."""
        if self.loaded and self.loaded.original:
            self.adopt(self.loaded.original)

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

    def look(self, camera: NetworkCamera) -> None:
        self.param.update(camera=camera, flight=(self.flight[0] + 1, "camera"))

    def matches(self) -> list[int]:
        """The lassoed nodes, or else all, whose names hold the query. Whole names come first."""
        names, query = self.loaded.network.names if self.loaded else [], self.query.strip().casefold()
        nodes = self.lassoed or range(len(names))
        if not query:
            return list(nodes)
        found = [node for node in nodes if query in names[node].casefold()]
        return sorted(found, key=lambda node: names[node].casefold() != query)

    def _step(self, source: list[LoadedNetwork], target: list[LoadedNetwork]) -> None:
        if source and self.loaded:
            target.append(self.loaded)
            self._show(source.pop())

    def _show(self, loaded: LoadedNetwork) -> None:
        changes: dict[str, object] = {"loaded": loaded}
        if not loaded.same_graph(self.loaded):
            changes |= {
                "selection": [],
                "lassoed": [],
                "view": loaded.clearer_view,
                "camera": NetworkCamera(),
            }
            roles = [role for role in ("color", "size") if getattr(self, role).startswith(COLUMN)]
            changes |= {role: NetworkViewState.param[role].default for role in (*roles, "query")}
            self._unpicked = []
        self.param.update(**changes)


def _bytes(documents: list[LoadedNetwork]) -> int:
    """An estimate. Documents of one graph share all but their coordinates."""
    graphs = {id(each.embedding.graph): each for each in documents}.values()
    return sum(16 * len(each.degrees) for each in documents) + sum(
        200 * len(each.degrees) + 50 * len(each.network.edges) + sum(len(f.data) for f in each.source.files)
        for each in graphs
    )
