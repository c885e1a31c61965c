"""The layers: all that a renderer knows of what it draws. The canvas and the figures read the same ones.

A layer is plain data that can travel to the browser. Long arrays are little-endian bytes. Layers that
belong to one patch of a grid, or to one graph, carry its `serial`, so that the browser never draws one over
another. A scene replaces a layer when it changes, and never alters one, so other threads may read them.
"""

from typing import Any, Generic, NotRequired, TypedDict, TypeVar, cast

import param

from hyperscope.core.geometry.layout import Prototile
from hyperscope.core.geometry.plane_models import Guides
from hyperscope.viz.observable import Observable


class PrototileLayer(TypedDict):
    """What to draw round a vertex of each state, and the mean length of an edge."""

    serial: int
    states: list[Prototile]
    edge: float


class StripRuns(TypedDict):
    """The rows of a patch in one ring, as runs of consecutive indices.

    Run k has the rows from `rows[k]` up to `rows[k + 1]`, and starts at the index `base + offsets[k]` modulo
    `size`. Indices travel as text, since JavaScript rounds integers above 2^53.
    """

    ring: int
    size: str
    base: str
    rows: list[int]
    offsets: list[str]


class TilingLayer(TypedDict):
    """The vertices of a patch, each a row, and the camera from which to start."""

    serial: int
    prototiles: int
    """The serial of the prototiles that go with it."""
    flights: int
    """It changes when Python has moved the camera."""
    grid: str
    radius: float
    anchor: int
    frames: bytes
    """For each row, the entries a and b of its frame, as two complex128."""
    states: bytes
    """uint16."""
    strips: list[StripRuns]
    camera: dict[str, float]
    triangle: list[float] | None
    """The frame of a fundamental triangle, where the grid has one. Such frames are a and b as four floats."""


class ShadingLayer(TypedDict):
    """A number for each row, whose colour is `colors[value % len(colors)]`."""

    serial: int
    name: str
    """What the numbers are. If it is empty, they are not written."""
    values: bytes
    """uint16."""
    colors: list[str]
    last: NotRequired[int]
    """Rows with a larger value have the colour `beyond`, and no number."""


class FaceOutline(TypedDict):
    """A face in its own frame. Its corners are a flat list of x and y."""

    corners: list[float]
    inradius: float
    circumradius: float
    name: str


class FacesLayer(TypedDict):
    """The faces of a patch, if they are filled. Each has the colour `colors[value % len(colors)]`."""

    serial: int
    outlines: list[FaceOutline]
    frames: bytes
    """As in the tiling's layer."""
    kinds: bytes
    """For each face, a uint16 place in `outlines`."""
    values: bytes
    """uint16."""
    colors: list[str]
    name: str
    """What the values are. If it is empty, they are not written."""


class ConstructionItem(TypedDict):
    """A point or a curve. A free point has its place `at` in the anchor's disk, unless it is too far."""

    name: str
    kind: str
    parts: list[str]
    degrees: float
    at: list[float] | None


class ConstructionLayer(TypedDict):
    """The items of the construction, each after its parts, and those that are chosen for the next."""

    serial: int
    items: list[ConstructionItem]
    chosen: list[str]
    answered: float
    """The number of the last message that moved a point."""


class MotifShape(TypedDict):
    """A stroke as a polygon to fill, in the disk of the fundamental triangle."""

    color: str
    points: list[float]
    details: list[float]
    """For each point, the size of what is lost without it."""
    middle: list[float]
    size: float


class TriangleOutline(TypedDict):
    """The members of a `TriangleGroup` that have these names."""

    corners: list[float]
    incenter: list[float]
    inradius: float
    area: float
    mirrors: list[list[float]]
    cosines: list[list[float]]
    orders: list[int]


class PatternLayer(TypedDict):
    """The fundamental triangle of a grid, if it has one, and the motif that is repeated with it."""

    grid: str
    triangle: TriangleOutline | None
    shapes: list[MotifShape]
    pen_width: float
    reflects: bool
    answered: float
    """The number of the last message that drew a stroke."""


class LineStyle(TypedDict):
    """How a line is drawn. The colour is a role of the palette, and the width a share of an edge's length."""

    color: str
    width: float
    alpha: NotRequired[float]
    dashed: NotRequired[bool]
    arrows: NotRequired[bool]
    dots: NotRequired[bool]


class Line(LineStyle):
    """A line through rows, or through points [x, y] of the anchor's disk. A line of one row is a dot."""

    rows: list[int | list[float]]


class MarksLayer(TypedDict):
    """The lines over the tiling, from back to front."""

    serial: int
    lines: list[Line]


class Pin(TypedDict):
    """A labelled dot at a point of the anchor's disk, for the vertex with the address `at`."""

    x: float
    y: float
    label: str
    color: str
    at: str


class PinsLayer(TypedDict):
    """The pins on the selected vertices and on those of a match."""

    serial: int
    points: list[Pin]


class PaintStyle(TypedDict):
    """How a painted vertex is drawn: a role, letters that tell it without colour, and words for its tip."""

    color: str
    letters: str
    words: str


class PaintLayer(TypedDict):
    """For each row, a uint16 place in `color_sets`. Place 0 is no paint, and place 1 is the brush's."""

    serial: int
    codes: bytes
    color_sets: list[PaintStyle | None]


class LookLayer(TypedDict):
    """The explorer's parameters of the same names, and the palette's roles. An instrument is a tool too."""

    model: str
    tiles: str
    layers: list[str]
    tool: str
    brush: int
    colors: dict[str, str]
    pen: str
    """The role of its colour."""
    snap: bool
    guides: Guides


class PatchLayers(TypedDict, total=False):
    """The layers of a grid that belong to one patch."""

    tiling: TilingLayer
    shading: ShadingLayer
    marks: MarksLayer
    pins: PinsLayer
    paint: PaintLayer
    faces: FacesLayer
    construction: ConstructionLayer


class GridLayers(PatchLayers, total=False):
    """All layers of the picture of a grid."""

    prototiles: PrototileLayer
    pattern: PatternLayer
    look: LookLayer


class GraphLayer(TypedDict):
    """A network's graph."""

    serial: int
    names: list[str]
    edges: bytes
    """Those to draw, as pairs of uint32, shuffled so that the first few are a fair sample."""
    order: bytes
    """The nodes as uint32, hubs or large subtrees first."""


class PlacesLayer(TypedDict):
    """The polar coordinates at which the nodes are drawn, as float64."""

    serial: int
    r: bytes
    theta: bytes
    exact: bool
    """Whether the radii are true distances. If not, the circles of the polar view have no labels."""
    glide: int
    """The milliseconds that the nodes take to come here from their last places."""


class TreeLayer(TypedDict):
    """What stands for the places in the tree view: a `TreeLayout`, and the size of each node's subtree."""

    serial: int
    parents: bytes
    sizes: bytes
    """Both uint32."""
    lengths: bytes
    angles: bytes
    """Both float64."""
    wide: list[int]


class NodeColors(TypedDict):
    """The colours of the nodes by one measure, and the values that their tips show."""

    codes: bytes
    """For each node, a uint8 place in `colors`. Place 0 is for no value. Later ones are drawn on top."""
    colors: list[str]
    label: str
    texts: list[str] | None
    numbers: bytes | None
    """float64."""
    notable: list[int]
    """The few nodes that stand out by the measure. They are ringed, and named early."""


class NodeStyleLayer(NodeColors):
    """The colours, sizes and labels of the nodes."""

    serial: int
    sizes: bytes
    """float32 factors on the radius."""
    labels: list[str] | None
    """What is written beside the nodes, if not their names."""
    hidden: bytes | None
    """For each node, a uint8 that is 1 if a filter hides it."""


class Ghost(TypedDict):
    """Another place for a node, drawn as a hollow dot with a line to the node."""

    node: int
    r: float
    theta: float
    label: str


class HighlightsLayer(TypedDict):
    """The selected nodes, and the nodes that are marked because of them."""

    serial: int
    selection: list[int]
    neighbors: list[int]
    nearest: list[int]
    """The nearest nodes that are not neighbours or, above the plane, the true nearest of all."""
    route: list[int]
    """The greedy route between two nodes, or the path from one node of a hierarchy to its root."""
    subtree: bytes | None
    """In a hierarchy, a uint8 for each node that is 1 at and under the selected one."""
    ghosts: list[Ghost]
    group: list[int] | None
    """The nodes that a lasso or a search has chosen. The others are greyed."""


class UnderlayLayer(TypedDict):
    """The grid under a network: float64 radii, float64 offsets from the angle `theta`, and uint32 edges."""

    r: bytes
    offsets: bytes
    theta: float
    edges: bytes


class ViewOptionsLayer(TypedDict):
    """The network view's parameters of the same names."""

    view: str
    layers: list[str]
    tool: str
    flight: tuple[int, int | str | None]
    camera: tuple[float, ...]


class GraphLayers(TypedDict, total=False):
    """The layers of a network that belong to one graph."""

    graph: GraphLayer
    places: PlacesLayer | TreeLayer
    node_style: NodeStyleLayer
    highlights: HighlightsLayer


class NetworkLayers(GraphLayers, total=False):
    """All layers of the picture of a network."""

    underlay: UnderlayLayer | None
    view_options: ViewOptionsLayer


LAYER_NAMES = {
    "patch": list(PatchLayers.__annotations__),
    "grid": list(GridLayers.__annotations__),
    "graph": list(GraphLayers.__annotations__),
    "network": list(NetworkLayers.__annotations__),
}
"""The names in each group of layers. The canvas is told them, and has a parameter for each."""

L = TypeVar("L", GridLayers, NetworkLayers)


class Scene(Observable, Generic[L]):
    """A set of layers that follows a visitor's state."""

    updated = param.Dict(default={}, doc="The layers that were replaced last.")

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        self.layers: L = cast("L", {})

    def _publish(self, new: L, **values: Any) -> None:
        """Replace some layers, and set other parameters along with them."""
        self.layers = cast("L", {**self.layers, **new})
        self.param.update(updated=new, **values)
