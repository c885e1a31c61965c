"""What a visitor has chosen in the Networks tab: the network, the selected nodes, and how they are shown."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import param
from param.parameterized import batch_call_watchers

from hyperscope.core import InputError
from hyperscope.core.arrays import Ints
from hyperscope.core.errors import quoted
from hyperscope.core.geometry.coordinates import MAX_R, PolarCoordinates
from hyperscope.core.grids.names import DEFAULT_GRID
from hyperscope.core.limits import resource_limits
from hyperscope.core.networks.comparison import matching_nodes
from hyperscope.viz.observable import Observable
from hyperscope.viz.state.history import History
from hyperscope.viz.state.networks.columns import COLUMN, Filter, Mask, RangeFilter, ValueFilter
from hyperscope.viz.state.networks.loaded_network import HIERARCHY_KEYS, LoadedNetwork, Picture

_ZOOM = 0.5, 400


class NetworkCamera(NamedTuple):
    """Where a network is seen from.

    The point (r, theta) is at the centre of the picture, and outwards from it is the direction `turn`.

    The picture itself is moved right by `x` and down by `y`, in units of its radius at zoom 1.
    """

    r: float = 0
    theta: float = 0
    turn: float = 0
    zoom: float = 1
    x: float = 0
    y: float = 0
    anchor: int = -1
    """In the tree view, the node from which r and theta are measured, or -1 for the origin."""

    def checked(self) -> "NetworkCamera":
        """Return this camera, or raise `InputError` if a number is out of range."""
        if not (all(map(math.isfinite, self)) and 0 <= self.r <= MAX_R and _ZOOM[0] <= self.zoom <= _ZOOM[1]):
            raise InputError(
                f"A view needs numbers, with r from 0 to {MAX_R:g} and zoom from {_ZOOM[0]} to {_ZOOM[1]}."
            )
        return self


VIEWS = {"Tree": "tree", "Polar": "polar", "Poincaré": "disk"}
LAYERS = {"Edges": "edges", "Labels": "labels", "Grid": "grid", "Implied": "implied"}
TOOLS = {"Select": "select", "Lasso": "lasso", "Move": "move"}
GRIDS = (DEFAULT_GRID, "G710", "G720", "G810", "G811")

COMPARISON_KEYS = "gain", "moved"
"""The keys of the measures that there are while two maps are compared."""

_UNDO = 50


class NetworkViewState(Observable):
    """The open network with its undo history, the selected nodes, and how they are shown."""

    loaded = param.ClassSelector(class_=LoadedNetwork, default=None, instantiate=False)
    selection = param.List(default=[], item_type=int, doc="No node, A, or A and B.")
    lassoed = param.List(default=[], doc="The nodes that the table is narrowed to.")
    query = param.String(default="", doc="What is sought in the names.")
    filters = param.Dict(default={}, doc="The filters that hide nodes, by the keys of their columns.")
    label = param.String(default="", doc="The key of the column that labels the nodes in place of names.")
    picture = param.ClassSelector(class_=Picture, default=None, doc="Above the plane, as last refined.")
    center = param.Integer(default=None, allow_None=True, doc="The node that the angles are spread round.")
    preview = param.ClassSelector(class_=PolarCoordinates, default=None, doc="The map of a running search.")
    compared = param.ClassSelector(class_=LoadedNetwork, default=None, doc="Another map of the same graph.")
    shows_compared = param.Boolean(default=False, doc="Whether the nodes are drawn where that map has them.")
    tabled = param.String(default="", doc="The key of a measure that was chosen for the table.")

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
    flight = param.Parameter(default=(0, None), doc="A count, and the node to go to or else 'camera'.")

    def __init__(self) -> None:
        super().__init__()
        self._history = History(_UNDO, _bytes)
        self._unpicked: list[int] = []
        self._pictured: LoadedNetwork | None = None

    @property
    def current(self) -> LoadedNetwork:
        """The open network, for code that runs only while there is one."""
        assert self.loaded
        return self.loaded

    @property
    def pictured(self) -> LoadedNetwork:
        """The open network with its latest picture, as Undo brings it back."""
        return self._pictured or self.current

    @property
    def browsing(self) -> bool:
        """Whether a hierarchy is shown as a tree, and not at its coordinates."""
        return self.view == "tree" and bool(self.loaded and self.loaded.hierarchy)

    @property
    def movable(self) -> bool:
        """Whether the nodes are drawn at their own coordinates, so that they can be moved."""
        return (
            not (self.picture or self.browsing or self.preview or self.shows_compared) and self.center is None
        )

    @property
    def offered_views(self) -> dict[str, str]:
        """Those of `VIEWS` that suit the open network."""
        is_hierarchy = bool(self.loaded and self.loaded.hierarchy)
        return {label: key for label, key in VIEWS.items() if key != "tree" or is_hierarchy}

    @property
    def offered_layers(self) -> dict[str, str]:
        """Those of `LAYERS` that suit the open network and its view."""
        hierarchy = self.loaded and self.loaded.hierarchy
        has_implied = bool(hierarchy and len(hierarchy.links) < len(self.current.network.edges))
        unsuited = {"grid", "implied"} if self.browsing else set() if has_implied else {"implied"}
        return {label: key for label, key in LAYERS.items() if key not in unsuited}

    @property
    def shown_layers(self) -> list[str]:
        """Those of `layers` that are offered."""
        return [layer for layer in self.layers or [] if layer in self.offered_layers.values()]

    @property
    def can_undo(self) -> bool:
        """Whether there is an earlier map to go back to."""
        return self._history.can_undo

    @property
    def can_redo(self) -> bool:
        """Whether there is an undone change to make again."""
        return self._history.can_redo

    def adopt(self, loaded: LoadedNetwork) -> None:
        """Open a network or change this one, as a step that can be undone."""
        if self.loaded:
            self._history.record(self.pictured)
            self._history.trim(resource_limits.get().counter_bytes)
        self._show(loaded)

    def keep_picture(self, picture: Picture) -> None:
        """Draw the open network by a better picture. This is no step of Undo, and no measure changes."""
        self._pictured = replace(self.current, picture=picture)
        self.picture = picture

    def revert(self) -> None:
        """Go back to the map as it was opened, as a step that can be undone."""
        if self.loaded and self.loaded.original:
            self.adopt(self.loaded.original)

    def undo(self) -> None:
        """Go back to the map before the last change, if there is one."""
        if self.can_undo:
            self._show(self._history.undo(self.pictured))

    def redo(self) -> None:
        """Make the last undone change again, if there is one."""
        if self.can_redo:
            self._show(self._history.redo(self.pictured))

    def other_maps(self) -> list[LoadedNetwork]:
        """Return the other maps of the open graph that Undo or Redo would bring, the latest of each title."""
        loaded = self.current
        if not loaded.measurable:
            return []
        matches: dict[int, Ints | None] = {}
        found: dict[str, LoadedNetwork] = {}
        for other in filter(None, [*reversed(self._history.past), loaded.original, *self._history.future]):
            if (graph := id(other.embedding.graph)) not in matches:
                matches[graph] = matching_nodes(loaded.network, other.network)
            if (
                (numbers := matches[graph]) is not None
                and other.measurable
                and _differ(loaded, other, numbers)
            ):
                found.setdefault(other.full_title, other)
        return list(found.values())

    def compare(self, other: LoadedNetwork | None) -> None:
        """Compare the open map with one of the `other_maps`, coloured by the gains, or stop comparing."""
        if other:
            color = self.color if self.color in COMPARISON_KEYS else "gain"
        else:
            color = self.current.first_color if self.color in COMPARISON_KEYS else self.color
        self.param.update(compared=other, shows_compared=False, color=color)
        if other and self.browsing:
            self.set_view("polar")

    def set_view(self, view: str) -> None:
        """Show the network in one of the `offered_views`. To or from the tree, the camera goes home."""
        if view not in self.offered_views.values():
            raise InputError(
                "The tree view is for hierarchies, and these edges form none. Use polar or disk."
            )
        with batch_call_watchers(self):
            if (view == "tree") != (self.view == "tree"):
                self.param.update(center=None, selection=self.selection[:1], shows_compared=False)
                self.look(NetworkCamera())
            self.view = view
            if self.center is not None and not self.picture and view != "polar":
                self.see_from(self.center)

    def inspect(self, node: int) -> None:
        """Select one node alone. The tree view also brings it to the centre."""
        self.select([node])
        if self.browsing:
            self.fly_to(node)

    def select(self, nodes: list[int]) -> None:
        """Select no node, one or two."""
        self.selection = self._unpicked = nodes

    def pick(self, node: int) -> None:
        """Act on a click, which chooses A, then B, then A anew. A second click on A lets go of it."""
        before = self.selection
        if self.browsing:
            self.select([node])
        elif before == [node]:
            self.select([])
        elif len(before) == 1:
            self.select([*before, node])
        else:
            self.select([node])
        self._unpicked = before

    def unpick(self) -> None:
        """Take back the last click, which turned out to be half of a double click."""
        self.select(self._unpicked)

    def deselect(self) -> None:
        """Clear the selection and the lasso."""
        self.param.update(selection=[], lassoed=[])

    def fly_to(self, node: int) -> None:
        """Ask the browser to bring a node to the centre."""
        self.flight = self.flight[0] + 1, node

    def look(self, camera: NetworkCamera) -> None:
        """Set the camera, and ask the browser to follow."""
        self.param.update(camera=camera, flight=(self.flight[0] + 1, "camera"))

    def see_from(self, node: int | None) -> None:
        """Put a node at the centre so that every distance from it is exact, or go back to the whole."""
        loaded = self.current
        if self.browsing:
            self.look(NetworkCamera(anchor=-1 if node is None else node))
            return
        if loaded.picture:
            self.param.update(center=node, view=loaded.clearer_view if node is None else "polar")
        else:
            self.center = node if self.view == "polar" else None
        if self.center is not None or node is None:
            self.look(NetworkCamera())
        else:
            r, theta = float(loaded.positions.r[node]), float(loaded.positions.theta[node])
            self.look(NetworkCamera(r, theta, theta))

    def nodes_named(self, names: Sequence[str]) -> list[int]:
        """Return the numbers of some nodes, or raise `InputError` for a name that none has."""
        known = self.current.network.names
        numbers = {name: node for node, name in enumerate(known)}
        for name in names:
            if name not in numbers:
                alike = [each for each in known if name.casefold() in each.casefold()]
                examples = ", ".join(map(quoted, (sorted(alike, key=len) or known)[:3]))
                raise InputError(f"No node is named {quoted(name)}. Give a whole name, such as {examples}.")
        return [numbers[name] for name in names]

    def set_filter(self, key: str, chosen: Filter) -> None:
        """Filter by one column, beside the other columns' filters. An empty filter is taken away."""
        others = {other: each for other, each in self.filters.items() if other != key}
        self.filters = others if chosen in (ValueFilter(), RangeFilter()) else others | {key: chosen}

    def hidden(self) -> Mask:
        """Return whether each node is hidden by a filter."""
        hidden = np.zeros(len(self.current.degrees), np.bool_)
        for key, each in self.filters.items():
            hidden |= each.hidden(self.current.columns[key])
        return hidden

    def matches(self) -> list[int]:
        """Return the shown nodes, within any lasso, whose names hold the query. Whole names come first."""
        names = self.loaded.network.names if self.loaded else []
        query = self.query.strip().casefold()
        nodes = self.lassoed or range(len(names))
        if self.filters:
            hidden = self.hidden().tolist()
            nodes = [node for node in nodes if not hidden[node]]
        if not query:
            return list(nodes)
        found = [node for node in nodes if query in names[node].casefold()]
        return sorted(found, key=lambda node: names[node].casefold() != query)

    def _show(self, loaded: LoadedNetwork) -> None:
        changes: dict[str, object] = {"loaded": loaded, "picture": loaded.picture, "preview": None}
        is_new_graph = not loaded.same_graph(self.loaded)
        if is_new_graph or loaded is self.compared or loaded.sketched:
            changes |= {"compared": None, "shows_compared": False}
            if self.color in COMPARISON_KEYS:
                changes["color"] = loaded.first_color
        if not loaded.picture:
            changes["center"] = None
        back_to_tree = not is_new_graph and loaded.sketched and loaded.hierarchy and not self.current.sketched
        if is_new_graph:
            changes |= self._first_settings(loaded)
            self._unpicked = []
        self._pictured = None
        self.param.update(**changes)
        if back_to_tree:
            self.set_view("tree")

    def _first_settings(self, loaded: LoadedNetwork) -> dict[str, object]:
        """Return the settings with which another graph opens. Those that suit any graph are kept."""
        settings: dict[str, object] = {
            "selection": [],
            "lassoed": [],
            "query": "",
            "view": loaded.clearer_view,
            "layers": [layer for layer in self.layers or [] if layer != "implied"],
            "camera": NetworkCamera(),
            "filters": {},
            "label": loaded.first_label,
            "center": None,
            "tabled": "",
        }
        for role in ("color", "size"):
            if (key := getattr(self, role)).startswith(COLUMN) or key in (*HIERARCHY_KEYS, *COMPARISON_KEYS):
                settings[role] = NetworkViewState.param[role].default
        if loaded.first_color != NetworkViewState.param["color"].default:
            settings["color"] = loaded.first_color
        return settings


def _differ(loaded: LoadedNetwork, other: LoadedNetwork, numbers: Ints) -> bool:
    """Return whether two maps of one graph have other coordinates, given the `matching_nodes`."""
    own, others = loaded.embedding.coordinates, other.embedding.coordinates
    if not np.array_equal(own.r, others.r[numbers]) or own.dimension != others.dimension:
        return True
    return not np.array_equal(own.directions, others.directions[numbers])


def _bytes(networks: Sequence[LoadedNetwork]) -> int:
    """Estimate the memory of networks. Those of one graph share all but their coordinates."""
    graphs = {id(each.embedding.graph): each for each in networks}.values()
    return sum(16 * len(each.degrees) for each in networks) + sum(map(_graph_bytes, graphs))


def _graph_bytes(loaded: LoadedNetwork) -> int:
    network = loaded.network
    arrays = sum(each.nbytes for each in (network.unit_vectors, network.arcs) if each is not None)
    files = sum(len(file.data) for file in loaded.source.files)
    return 200 * len(network.names) + 50 * len(network.edges) + arrays + files
