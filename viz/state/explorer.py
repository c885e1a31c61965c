"""What one visitor's tabs have in common: the grid, the view, the selection, the paint and the drawing."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

import param

from hyperscope.core import InputError, Template, Vertex, grid
from hyperscope.core.errors import abbreviate, whole_number
from hyperscope.core.files.numbers import read_number
from hyperscope.core.geometry.plane_models import PLANE_MODELS
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.names import DEFAULT_GRID
from hyperscope.core.grids.properties import Counterexample
from hyperscope.core.placement.faces import Face
from hyperscope.core.vertex import short_address
from hyperscope.viz.observable import Observable, required, serial
from hyperscope.viz.state.camera import MIDDLES, Camera
from hyperscope.viz.state.drawing import Drawing
from hyperscope.viz.state.painting import PAINTS, ColorWeights, Painting, check_weight
from hyperscope.viz.state.scatter import in_ball, in_view

MAX_BRUSH = 4
TABS = {"Explore": "explore", "Count": "count", "Networks": "networks", "Learn": "learn"}
MODELS = {plane_model.label: name for name, plane_model in PLANE_MODELS.items()}
TILES = {"Faces": "faces", "Edges": "triangles", "Dual": "dual", "Both": "both"}
COLORS = {
    "Type": "type",
    "Shape": "shape",
    "Chequerboard": "checker",
    "Ring": "ring",
    "Distance": "distance",
    "None": "none",
}
LAYERS = {"Rings": "rings", "Tree": "tree", "Addresses": "labels", "Mirrors": "mirrors"}
TRACES = ("path", "ancestors", "line", "triangle", "face", "none")
TOOLS = {"Select": "select", "Paint": "paint", "Erase": "erase"}

_RINGS_IN_VIEW = 3  # from the root of a grid that is drawn ring by ring


class Match(NamedTuple):
    """Where each vertex of a template lands, and a shortest path for each of its edges."""

    vertices: dict[str, Vertex]
    paths: dict[tuple[str, str], list[Vertex]]


class Explorer(Observable):
    """Everything that the picture and the cards are computed from."""

    tab: param.Selector[str] = param.Selector(default="explore", objects=TABS)
    grid = required(Grid)  # type: ignore[type-abstract]
    painting = required(Painting)
    painted = param.Integer(default=0, doc="Counts the changes to the paint on show, on whatever grid.")
    progress = param.Number(default=None, allow_None=True, doc="That of the paint on show.")

    drawing = required(Drawing)

    camera = required(Camera)
    """Where the browser last said it was."""
    anchor = param.ClassSelector(class_=Vertex, default=Grid.root, doc="The middle of the patch on show.")
    flights = param.Integer(default=0, doc="It changes when the camera is moved from this side.")

    selection = param.List(default=[], item_type=Vertex, doc="No vertex, A, or A and B.")
    face = param.ClassSelector(class_=Face, default=None, doc="The face that was clicked.")
    step = param.Integer(default=None, allow_None=True, doc="The crossing on show while replaying.")
    lit = param.Integer(default=None, allow_None=True, doc="The ring whose segments are lit.")
    match = param.ClassSelector(class_=Match, default=None, doc="The match on show in the Count tab.")
    counterexample = param.ClassSelector(
        class_=Counterexample, default=None, doc="It goes with the selection."
    )

    model: param.Selector[str] = param.Selector(default="poincare", objects=MODELS)
    tiles: param.Selector[str] = param.Selector(default="both", objects=TILES)
    middle: param.Selector[str] = param.Selector(default="vertex", objects=MIDDLES, doc="What Home centres.")
    color: param.Selector[str] = param.Selector(default="type", objects=COLORS)
    layers = param.ListSelector(default=[], objects=LAYERS)
    trace: param.Selector[str] = param.Selector(default="path", objects=list(TRACES), doc="Lessons set it.")
    tool: param.Selector[str] = param.Selector(default="select", objects=TOOLS)
    brush = param.Integer(default=0, doc="The brush's radius, in edges.")
    paint: param.Selector[str] = param.Selector(default=PAINTS[0], objects=list(PAINTS))
    weight = param.Number(default=1, doc="The weight that the brush gives.")
    toolbox: param.Selector[str] = param.Selector(default="", objects=["", "construction", "pattern"])
    expanded = param.Boolean(default=True, doc="Whether Explore shows all of its controls and cards.")
    dark = param.Boolean(default=False)
    notice = param.String(default="", doc="Why the last input was refused.")

    def __init__(self) -> None:
        first = grid(DEFAULT_GRID)
        super().__init__(
            grid=first,
            painting=self._followed(Painting(first)),
            drawing=Drawing(first),
            camera=Camera.on(first, first.root),
        )
        self._drew_last = False
        self._look_before_pattern: dict[str, object] = {}
        self.drawing.param.watch(lambda *_: setattr(self, "_drew_last", True), ["construction", "motif"])
        self.param.watch(self._unfold_for_vertices, ["tiles", "grid", "tab", "painted"], precedence=5)
        self.drawing.param.watch(lambda event: self._take_up(event.new), "instrument")
        self._other_paintings: dict[str, Painting] = {}
        self._unpicked: list[Vertex] = []

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn bad input into the notice, and take the notice down once something works."""
        try:
            yield
        except InputError as error:
            self.notice = str(error)
        else:
            self.notice = ""

    @param.depends("tab", watch=True)
    def _reset_tool(self) -> None:
        self.param.update(tool="paint" if self.tab == "count" else "select", match=None)
        self.drawing.instrument = ""

    @param.depends("tool", watch=True)
    def _put_down_instrument(self) -> None:
        if self.tool != "select":
            self.drawing.instrument = ""

    def _take_up(self, instrument: str) -> None:
        if instrument:
            self.tool = "select"

    @param.depends("painted", watch=True)
    def _note_paint(self) -> None:
        self._drew_last = False

    def _unfold_for_vertices(self, *_: object) -> None:
        """Unfold Explore once it shows vertices or paint, whose controls and cards are among those folded."""
        if self.tiles != "faces" or not self.grid.faces or (self.tab == "explore" and not self.painting.bare):
            self.expanded = True

    @property
    def tiles_on_show(self) -> str:
        """What is drawn of the tiling. Faces are not filled in Count, or on a grid without them."""
        return (
            "both" if self.tiles == "faces" and (self.tab == "count" or not self.grid.faces) else self.tiles
        )

    def open_toolbox(self, name: str) -> None:
        """Open a toolbox with its first instrument in hand. An empty name closes it.

        The tools for a pattern clear the tiling's colours, which come back if nothing is drawn.
        """
        with param.parameterized.batch_call_watchers(self):
            self.param.update(toolbox=name, face=None)
            look, self._look_before_pattern = self._look_before_pattern, {}
            if not self.drawing.motif and self.color == "none":
                self.param.update(**look)
            if name == "pattern" and self.grid.symmetry and not self.drawing.motif:
                self._look_before_pattern = {"tiles": self.tiles, "color": self.color, "layers": self.layers}
                layers = list(dict.fromkeys([*(self.layers or ()), "mirrors"]))
                self.param.update(tiles="faces", color="none", layers=layers)
        usable = self.grid.symmetry if name == "pattern" else self.grid.is_planar
        self.drawing.instrument = (
            {"construction": "triangle", "pattern": "pen"}[name] if name and usable else ""
        )

    async def undo(self) -> None:
        """Take back a step of the drawing or of the paint, whichever was changed last."""
        if self._means_drawing(self.drawing.history.can_undo, self.painting.can_undo):
            self.drawing.undo()
        else:
            await self.painting.undo()

    async def redo(self) -> None:
        """Make again a step of the drawing or of the paint, whichever was changed last."""
        if self._means_drawing(self.drawing.history.can_redo, self.painting.can_redo):
            self.drawing.redo()
        else:
            await self.painting.redo()

    def _means_drawing(self, drawing_can: bool, painting_can: bool) -> bool:
        return self.tab != "count" and drawing_can and (self._drew_last or not painting_can)

    def color_weights(self) -> ColorWeights:
        """Return the colours that the brush gives a vertex."""
        return ((self.paint, self.weight),)

    def set_weight(self, text: str) -> None:
        """Set the brush's weight from what was typed, or raise `InputError`."""
        if (weight := read_number(text.strip())) == 0:
            raise InputError("A weight must be other than 0. To take paint off, use Erase.")
        check_weight(weight)
        self.weight = weight

    def set_brush(self, radius: object) -> None:
        """Set the brush's radius, or raise `InputError`."""
        if not isinstance(radius, int) or not 0 <= radius <= MAX_BRUSH:
            raise InputError(f"The brush radius must be from 0 to {MAX_BRUSH}.")
        self.brush = radius

    def stroke(self, vertices: list[Vertex], painted: bool, stroke: int) -> None:
        """Paint or erase the vertices of a stroke. In the Count tab, paint stops at the edge of the ball."""
        radius = self.painting.ball.radius
        inside = [
            vertex for vertex in vertices if vertex.ring <= radius or self.tab != "count" or not painted
        ]
        self.painting.stroke(inside, self.color_weights() if painted else (), stroke)
        if vertices and not inside:
            raise InputError(
                f"Vertex {short_address(vertices[0])} is outside the ball of radius {radius}. "
                "Paint further in, or raise the radius."
            )

    def show_match(self, template: Template, vertices: dict[str, Vertex]) -> None:
        """Draw a match, and fly to the vertex on its paths from which none of it is far."""
        paths = {(a, b): self.grid.path(vertices[a], vertices[b]) for a, b in template.edges}
        spots = {vertex for path in paths.values() for vertex in path}
        middle = min(spots, key=lambda v: (max(self.grid.tree.distances_from(v, vertices.values())), v))
        with param.parameterized.batch_call_watchers(self):
            self.match = Match(vertices, paths)
            self.fly_to(middle)

    def open(self, new: Grid) -> None:
        """Change the grid. The paint on the old one waits for the visitor, as does their latest own graph."""
        if new.name == self.grid.name:
            return
        latest = [] if new.is_finite else list(self.own_graphs())[:1]
        kept = [each for each in self.paintings() if not each.bare or each.grid.name in latest]
        others = {each.grid.name: each for each in kept}
        self._show_painting(
            others.pop(new.name) if new.name in others else self._followed(Painting(new)), others
        )

    def show_tiling(self, new: Grid) -> None:
        """Change the grid, and in Explore fill its faces, in colours that tell them apart."""
        with (
            param.parameterized.batch_call_watchers(self.drawing),
            param.parameterized.batch_call_watchers(self),
        ):
            self.open(new)
            if self.tab != "explore":
                if self.color == "checker" and new.faces and new.faces.odd_degree:
                    self.color = "shape"
                return
            if faces := new.faces:
                self.param.update(tiles="faces", middle="face")
                if self.color in ("type", "shape", "checker"):
                    self.color = "shape" if faces.odd_degree or len(faces.sizes) > 1 else "checker"
                self.home()
            elif self.color in ("shape", "checker"):
                self.color = "type"

    def paintings(self) -> list[Painting]:
        """Return the painting of the grid on show, and then those that wait on other grids."""
        return [self.painting, *self._other_paintings.values()]

    def own_graphs(self) -> dict[str, Grid]:
        """Return the visitor's own graphs by name, the latest first."""
        return {each.grid.name: each.grid for each in self.paintings() if each.grid.is_finite}

    def take(self, paintings: list[Painting]) -> None:
        """Replace all paintings, and show the first of the new ones."""
        first, *others = map(self._followed, paintings)
        self._show_painting(first, {each.grid.name: each for each in others})

    def _show_painting(self, painting: Painting, others: dict[str, Painting]) -> None:
        self.painting.stop()
        self._other_paintings = others
        painting.reserved = sum(each.bytes for each in others.values())
        # The drawing's watchers are called last, so that they find the new grid taken up everywhere.
        with (
            param.parameterized.batch_call_watchers(self.drawing),
            param.parameterized.batch_call_watchers(self),
        ):
            self.drawing.open(painting.grid)
            if painting.grid.layout.plane_model != self.grid.layout.plane_model:
                self.model = painting.grid.layout.plane_model
            self.param.update(grid=painting.grid, painting=painting)
            self.select([])
            self.param.update(match=None, painted=self.painted + 1, progress=None)
            self.home()

    def _followed(self, painting: Painting) -> Painting:
        """Return a painting whose changes are passed on from here, so views need not follow each grid's."""
        painting.param.watch(lambda _: self.param.update(painted=self.painted + 1), "revision")
        painting.param.watch(lambda _: self.param.update(progress=self.painting.progress), "progress")
        return painting

    def select(self, vertices: list[Vertex]) -> None:
        """Select no vertex, one or two, and end any replay."""
        self._unpicked = vertices
        self.param.update(selection=vertices, face=None, step=None, lit=None, counterexample=None)

    def show(self, vertices: list[Vertex]) -> None:
        """Select one or two vertices, and fly to the middle of the path between them."""
        path = self.grid.path(vertices[0], vertices[-1])
        middle = path[len(path) // 2]
        if not self.grid.is_planar and max(vertices).ring <= _RINGS_IN_VIEW:
            middle = self.grid.root
        with param.parameterized.batch_call_watchers(self):
            self.select(vertices)
            self.fly_to(middle)

    def show_counterexample(self, counterexample: Counterexample) -> None:
        """Select a counterexample's vertices, and draw its walks."""
        with param.parameterized.batch_call_watchers(self):
            self.show(counterexample.vertices)
            self.counterexample = counterexample

    def pick(self, vertex: Vertex) -> None:
        """Act on a click, which chooses A, then B unless counting, then A anew.

        A second click on A lets go of it.
        """
        before = self.selection
        if before == [vertex]:
            self.select([])
        else:
            self.select([*before, vertex] if len(before) == 1 and self.tab == "explore" else [vertex])
        self._unpicked = before

    def pick_face(self, face: Face) -> None:
        """Act on a click inside a face, which selects it in place of any vertices. A second lets go of it."""
        faces, before = self.grid.faces, self.selection
        again = faces and self.face and set(faces.corners(self.face)) == set(faces.corners(face))
        with param.parameterized.batch_call_watchers(self):
            self.select([])
            self.face = None if again else face
        self._unpicked = before

    def unpick(self) -> None:
        """Take back the last click, which turned out to be half of a double click."""
        self.select(self._unpicked)

    def fly(self, camera: Camera) -> None:
        """Set the camera, and ask the browser to follow."""
        self.param.update(camera=camera, anchor=camera.at, flights=serial())

    def fly_to(self, address: object) -> None:
        """Bring a vertex to the centre. In a user's graph, a node's name will do."""
        self.fly(Camera.on(self.grid, self.grid.find(address), self.camera.zoom))

    def look_at(self, address: object) -> None:
        """Bring a vertex to the centre, or its face or edge if that is the `middle`."""
        self.fly(Camera.on(self.grid, self.grid.find(address), self.camera.zoom, self.middle))

    def near_limit(self, rings: int) -> bool:
        """Return whether the camera is within that many rings of the last, if the grid goes on beyond it."""
        return not self.grid.is_finite and self.camera.at.ring > self.grid.last_ring - rings

    def home(self) -> None:
        """Bring the root, or its face or edge, to the centre, at zoom 1."""
        self.fly(Camera.on(self.grid, self.grid.root, middle=self.middle))

    async def scatter(self, count: object, seed: int | None = None) -> None:
        """Paint `count` random vertices: in the Count tab those of the ball, and else those in view."""
        count = whole_number(count, "The number to scatter")
        if count < 1:
            raise InputError(f"The number to scatter must be 1 or more, not {abbreviate(count)}.")
        self.painting.check_room(count)
        draw = in_ball if self.tab == "count" else partial(in_view, self.camera.at)
        await self.painting.change(
            dict.fromkeys(draw(self.painting, count, random.Random(seed)), self.color_weights())
        )
