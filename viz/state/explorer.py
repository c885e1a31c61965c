"""The state of one visitor's Explore tab."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import param

from hyperscope.core import InputError, Vertex, grid
from hyperscope.core.errors import brief, whole_number
from hyperscope.core.geometry.patch import Patch
from hyperscope.core.grids.triangulation import Triangulation
from hyperscope.viz.state.base import Watched, required
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.painting import Painting

DEFAULT_GRID = "G711"
TILES = {"Triangles": "triangles", "Dual": "dual", "Both": "both"}
COLORS = {"Type": "type", "Ring": "ring", "Distance": "distance"}
LAYERS = {"Rings": "rings", "Tree": "tree", "Labels": "labels"}
TOOLS = {"Select": "select", "Paint": "paint", "Erase": "erase"}

_HOME = Camera.on(Vertex(0, 0))
_SCATTER_POOL = 600  # scattering draws from at least so many vertices, which is about what can be made out


class Explorer(Watched):
    """Everything that the picture and the cards are computed from."""

    grid = required(Triangulation)
    painting = required(Painting)

    camera = param.ClassSelector(class_=Camera, default=_HOME, doc="Where the browser last said it was.")
    anchor = param.ClassSelector(class_=Vertex, default=_HOME.at, doc="The middle of the patch on show.")
    flights = param.Integer(default=0, doc="Counts the times that the camera was moved from this side.")

    selection = param.List(default=[], item_type=Vertex, doc="No vertex, A, or A and B.")
    step = param.Integer(default=None, allow_None=True, doc="The crossing on show while replaying.")
    lit = param.Integer(default=None, allow_None=True, doc="The ring whose segments are lit.")

    tiles: param.Selector[str] = param.Selector(default="both", objects=TILES)
    color: param.Selector[str] = param.Selector(default="type", objects=COLORS)
    layers = param.ListSelector(default=[], objects=LAYERS)
    tool: param.Selector[str] = param.Selector(default="select", objects=TOOLS)
    brush = param.Integer(default=0, bounds=(0, 4), doc="The brush's radius, in edges.")
    dark = param.Boolean(default=False)
    notice = param.String(default="", doc="Why the last input was refused.")

    def __init__(self) -> None:
        first = grid(DEFAULT_GRID)
        super().__init__(grid=first, painting=Painting(first))
        self._shelf: dict[str, Painting] = {}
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

    def open(self, new: Triangulation) -> None:
        """Change the grid. The paint on the old one waits for the visitor to come back."""
        if new.name == self.grid.name:
            return
        self.painting.stop()
        if self.painting.size:
            self._shelf[self.grid.name] = self.painting
        with param.parameterized.batch_call_watchers(self):
            self.param.update(grid=new, painting=self._shelf.pop(new.name, None) or Painting(new))
            self.select([])
            self.home()

    def select(self, vertices: list[Vertex]) -> None:
        self._unpicked = vertices
        self.param.update(selection=vertices, step=None, lit=None)

    def show(self, vertices: list[Vertex]) -> None:
        """Select one or two vertices, and fly to the middle of the path between them."""
        path = self.grid.path(vertices[0], vertices[-1])
        with param.parameterized.batch_call_watchers(self):
            self.select(vertices)
            self.fly_to(path[len(path) // 2])

    def pick(self, vertex: Vertex) -> None:
        """A click: it chooses A, then B, then A anew. A second click on A lets go of it."""
        before = self.selection
        if before == [vertex]:
            self.select([])
        else:
            self.select([*before, vertex] if len(before) == 1 else [vertex])
        self._unpicked = before

    def unpick(self) -> None:
        """Take back the last click, which turned out to be half of a double click."""
        self.select(self._unpicked)

    def fly(self, camera: Camera) -> None:
        self.param.update(camera=camera, anchor=camera.at, flights=self.flights + 1)

    def fly_to(self, address: object) -> None:
        self.fly(Camera.on(self.grid.checked(address), self.camera.zoom))

    def home(self) -> None:
        self.fly(_HOME)

    async def scatter(self, count: object, seed: int | None = None) -> None:
        """Paint `count` more vertices, drawn uniformly from a disk round the centre of the view."""
        count = whole_number(count, "The number to scatter")
        if count < 1:
            raise InputError(f"The number to scatter must be 1 or more, not {brief(count)}.")
        self.painting.check_room(count)
        plane, pool = self.grid.plane, max(2 * count, _SCATTER_POOL)
        while True:
            patch = Patch(plane, self.camera.at, plane.radius_holding(pool))
            free = np.abs(patch.frames[1]) <= np.sinh(patch.radius / 2)
            free[patch.rows(self.painting.indices)] = False
            if free.sum() >= 1.5 * count:
                break
            pool *= 2
        rows = random.Random(seed).sample(np.flatnonzero(free).tolist(), count)
        await self.painting.fill([patch.vertex(row) for row in rows])
