"""Where the visitor is looking."""

import cmath
import math
from typing import NamedTuple

from hyperscope.core import InputError, Vertex
from hyperscope.core.geometry.isometry import rotation, translation
from hyperscope.core.grids.base import Grid
from hyperscope.core.placement.faces import Face

MIN_ZOOM, MAX_ZOOM = 0.5, 8.0
MIDDLES = {"Face": "face", "Edge": "edge", "Vertex": "vertex"}


class Camera(NamedTuple):
    """A view in which the vertex `at` is drawn at (x, y) of the unit disk, with its frame turned by `angle`.

    No position is measured from the root, so a camera is as precise in ring 2,000 as in ring 0.
    """

    at: Vertex
    x: float
    y: float
    angle: float
    zoom: float

    @classmethod
    def on(cls, grid: Grid, vertex: Vertex, zoom: float = 1, middle: str = "vertex") -> "Camera":
        """Return the camera centred on a vertex or, as `middle` says, on its largest face or an edge.

        It is upright: on most grids, a centred vertex has its right parent below it.
        """
        if middle != "vertex" and (faces := grid.faces):
            around = (Face(vertex, slot) for slot in range(len(grid.neighbors(vertex))))
            face = max(around, key=lambda each: len(faces.shape_of(each).corners))
            view = rotation(math.pi / 2) @ faces.frame_of(face).inverse()
            if middle == "edge":
                shape = faces.shape_of(face)
                bisector = cmath.phase(faces.frame_of(face).point)
                view = translation(-shape.lengths[0] / 2) @ rotation(-bisector - shape.angles[0] / 2)
            return cls(vertex, view.point.real, view.point.imag, cmath.phase(view.a**2), zoom)
        height = 0 if vertex.ring else grid.layout.root_height
        return cls(vertex, 0, height, grid.layout.upright(vertex), zoom)

    def checked(self) -> "Camera":
        """Return this camera, or raise `InputError` if a number is out of range."""
        if not (math.hypot(self.x, self.y) < 0.999 and math.isfinite(self.angle)):
            raise InputError("A view must be a point inside the disk and a finite angle.")
        if not MIN_ZOOM <= self.zoom <= MAX_ZOOM:
            raise InputError(f"The zoom must be from {MIN_ZOOM:g} to {MAX_ZOOM:g}, not {self.zoom:g}.")
        return self
