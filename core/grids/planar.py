"""What all grids in the plane have in common: vertices numbered clockwise by their states."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property

from numpy.typing import ArrayLike

from hyperscope.core.arrays import Floats
from hyperscope.core.generation.darts import Darts
from hyperscope.core.generation.descents import Branches
from hyperscope.core.generation.rings import Place, Rings
from hyperscope.core.generation.states import State
from hyperscope.core.grids.base import Grid, TypeDescription
from hyperscope.core.limits import checked_ring
from hyperscope.core.placement.faces import Faces
from hyperscope.core.placement.locate import locate
from hyperscope.core.placement.packing import CellShapes, packed_shapes
from hyperscope.core.placement.patch import PlanarLayout
from hyperscope.core.placement.symmetry import Symmetry
from hyperscope.core.vertex import Batch, BatchLike, Vertex, VertexLike


class PlanarGrid(Grid):
    """A tiling of the plane that is generated from finitely many states (Property 4 of the paper).

    The numbering is fixed for good: each ring lists the own children of the ring before, in order.

    Indices run clockwise. Lists of parents, siblings and children run from left to right.
    """

    is_planar = True
    closed = True
    """Whether the rings go all the way round."""
    delaunay = True
    """Whether a vertex that is nearer to a point than its neighbours are is the nearest of all."""

    def __init__(self, name: str, states: Sequence[State]) -> None:
        self.name = name
        self.rings = Rings(states)
        self.branches = Branches(self.rings)

    @abstractmethod
    def shapes(self) -> CellShapes:
        """Return the lengths and directions of the edges, and the cell, of each state."""

    @cached_property
    def layout(self) -> PlanarLayout:
        return PlanarLayout(self)

    @property
    def growth(self) -> float:
        return self.rings.rule.growth

    @cached_property
    def type_rules(self) -> list[TypeDescription]:
        examples = (self.rings.states[state] for state in self.rings.rule.examples)
        return [
            TypeDescription(state.degree, state.parents, word)
            for state, word in zip(examples, self.rings.rule.words, strict=True)
        ]

    def ring_size(self, k: int) -> int:
        return self.rings.size(checked_ring(k))

    def neighbors(self, v: VertexLike) -> list[Vertex]:
        """Return the vertices joined to `v`, clockwise from its right parent."""
        place = self._place(v)
        slots = self.rings.states[place.state].clockwise
        return [self.rings.neighbor(place, slot).vertex for slot in slots]

    def parents(self, v: VertexLike) -> list[Vertex]:
        place = self._place(v)
        slots = range(self.rings.states[place.state].parents)
        return [self.rings.neighbor(place, slot).vertex for slot in reversed(slots)]

    def siblings(self, v: VertexLike) -> list[Vertex]:
        place = self._place(v)
        state = self.rings.states[place.state]
        return [self.rings.beside(place, step).vertex for step in (*state.left, *state.right)]

    def type(self, v: VertexLike) -> int:
        """Return the type of `v`. Vertices of one type have own children of the same types."""
        return self.rings.rule.type_of[self._place(v).state]

    def polar(self, vs: BatchLike) -> tuple[Floats, Floats]:
        return self.layout.polar(self.checked_batch(vs))

    def locate(self, r: ArrayLike, theta: ArrayLike) -> Batch:
        return locate(self.layout, r, theta)

    def _place(self, v: VertexLike) -> Place:
        return self.rings.at(*self.checked(v))


class Tiling(PlanarGrid):
    """A tiling of the whole plane that is given by its darts, and placed by its circle packing."""

    def __init__(self, name: str, darts: Darts, states: Sequence[State]) -> None:
        super().__init__(name, states)
        self.darts = darts

    def shapes(self) -> CellShapes:
        return packed_shapes(self.darts, self.rings.states)

    @cached_property
    def faces(self) -> Faces:
        return Faces(self.darts, self.layout)

    @cached_property
    def symmetry(self) -> Symmetry:
        return Symmetry(self.darts, self.faces.packing, self.rings)
