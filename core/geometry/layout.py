"""How a grid is laid out in the hyperbolic plane, as far as a picture needs to know."""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict, TypeVar

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints
from hyperscope.core.geometry.isometry import Isometries, Isometry
from hyperscope.core.vertex import Vertex

T = TypeVar("T")


class Prototile(TypedDict):
    """What is drawn round a vertex, in that vertex's own frame. Points are flat lists of x and y.

    One isometry carries a prototile to each vertex that has it, so a picture needs no list of edges or
    faces. A vertex draws the edges to its parents and its left siblings, which no other vertex draws.
    """

    parents: int
    """How many of the `neighbors` are parents. They come first."""
    neighbors: list[float]
    """The far ends of the edges that the vertex draws."""
    corners: list[float]
    """The corners of the vertex's cell. A round cell has none."""
    radius: float
    """The distance to the nearest side of the cell."""
    reach: float
    """The distance to the furthest point that is drawn."""
    face: bool
    """Whether the vertex and its two parents span a triangle of the tiling."""
    name: str
    """The name of the node, in a user's graph."""


def flat_points(points: Iterable[complex]) -> list[float]:
    """Return points as a flat list of x and y."""
    return [part for point in points for part in (point.real, point.imag)]


@dataclass(frozen=True)
class Strip:
    """The part of a patch that lies in one ring: the indices `(base + offsets) % size`."""

    ring: int
    size: int
    base: int
    offsets: NDArray[Any]
    """Ascending."""
    row: int
    """The row of the strip's first vertex in the patch."""

    def vertex(self, position: int) -> Vertex:
        """Return the vertex at a position of the strip."""
        return Vertex(self.ring, (self.base + int(self.offsets[position])) % self.size)

    def position(self, index: int) -> int:
        """Return where an index stands in the strip, or -1."""
        offset = (index - self.base) % self.size
        if offset > int(self.offsets[-1]):
            return -1
        position = int(self.offsets.searchsorted(offset))
        return position if self.offsets[position] == offset else -1


class Patch(ABC):
    """Every vertex within `radius` of the anchor, and a few beyond, with its frame as the anchor sees it.

    A vertex is named by its row.
    """

    follows_edges = True
    """Whether edges are short, so that a line through neighbouring rings runs along the tiling."""
    shares_prototiles = True
    """Whether all patches of the grid have the same `prototiles`."""

    def __init__(
        self, anchor: Vertex, radius: float, frames: Isometries, states: Ints, strips: list[Strip]
    ) -> None:
        self.anchor = anchor
        self.radius = radius
        self.frames = frames
        self.states = states
        self.strips = {strip.ring: strip for strip in strips}
        self.rings: Ints = np.repeat(list(self.strips), [len(strip.offsets) for strip in strips])

    def __len__(self) -> int:
        return len(self.states)

    @abstractmethod
    def distances_from(self, source: Vertex) -> Ints:
        """Return the distance from any vertex of the grid to each row."""

    @abstractmethod
    def types(self) -> Ints:
        """Return the type of each row."""

    @abstractmethod
    def prototiles(self) -> list[Prototile]:
        """Return the prototile of each of the `states`."""

    def point(self, vertex: Vertex) -> complex:
        """Return where any vertex of the grid lies in the anchor's disk. A far one lies on the rim."""
        if (row := self.row(vertex)) < 0:
            return self._frame_outside(vertex).point
        a, b = self.frames[:, row].tolist()
        return complex(b / a.conjugate())

    @abstractmethod
    def _frame_outside(self, vertex: Vertex) -> Isometry:
        """Return the frame of a vertex that has no row."""

    def row(self, vertex: Vertex) -> int:
        """Return the row of a vertex, or -1 if it lies outside."""
        strip = self.strips.get(vertex.ring)
        if strip is None:
            return -1
        position = strip.position(vertex.index)
        return strip.row + position if position >= 0 else -1

    def found(self, values: Mapping[int, Mapping[int, T]]) -> Iterator[tuple[int, T]]:
        """Yield the row and the value of each vertex that lies inside. Values are given by ring and index."""
        for ring, strip in self.strips.items():
            last = int(strip.offsets[-1])
            by_offset = {
                offset: value
                for index, value in values.get(ring, {}).items()
                if (offset := (index - strip.base) % strip.size) <= last
            }
            wanted = np.array(list(by_offset), dtype=strip.offsets.dtype)
            positions = strip.offsets.searchsorted(wanted)
            inside = (strip.offsets[positions] == wanted).tolist()
            rows = (strip.row + positions).tolist()
            yield from itertools.compress(zip(rows, by_offset.values(), strict=True), inside)

    def vertex(self, row: int) -> Vertex:
        """Return the vertex of a row."""
        strip = self.strips[int(self.rings[row])]
        return strip.vertex(row - strip.row)


class Layout(ABC):
    """The places of a grid's vertices in the hyperbolic plane.

    Every vertex has a frame, with itself at the centre of the disk.
    """

    edge: float
    """A typical length, by which marks are sized."""
    vertex_area: float
    """The mean area per vertex."""
    plane_model = "poincare"
    """The name of the model of the plane that shows the grid best."""
    root_height = 0.0
    """How far above the centre of the disk the root stands in the first view."""

    @abstractmethod
    def visible_radius(self, finest: float, budget: float) -> float:
        """Return the radius of a patch with all that can be made out from its anchor.

        `finest` is the shortest edge worth drawing, as a share of the disk's radius. `budget` bounds the
        patch's vertices times their mean degree.
        """

    def prepare(self) -> None:  # noqa: B027  # most layouts have nothing to prepare
        """Compute now whatever the first patch would compute and keep."""

    def straight_distance(self, path: Sequence[Vertex]) -> float | None:
        """Return the distance in the plane between the ends of a shortest path, if that means anything."""
        return None

    @abstractmethod
    def patch(self, anchor: Vertex, radius: float) -> Patch:
        """Return the patch of all vertices within `radius` of the anchor, as the plane measures it."""

    @abstractmethod
    def between(self, v: Vertex, w: Vertex) -> Isometry:
        """Return the frame of `w`, seen from that of `v`."""

    @abstractmethod
    def upright(self, vertex: Vertex) -> float:
        """Return the angle by which to turn a vertex's frame on a screen that is centred on it."""

    def radius_holding(self, count: float) -> float:
        """Return the radius of a disk with about `count` vertices in it."""
        return math.acosh(1 + count * self.vertex_area / (2 * math.pi))
