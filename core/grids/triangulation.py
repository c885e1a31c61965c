"""The triangulations GC(a,b){3,q}."""

from collections.abc import Callable
from functools import cached_property

from numpy.typing import ArrayLike

from hyperscope.core.geometry.locate import locate
from hyperscope.core.geometry.plane import Plane
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.darts import goldberg_coxeter
from hyperscope.core.grids.descents import Branches
from hyperscope.core.grids.rings import Place, Rings
from hyperscope.core.grids.states import derive_states
from hyperscope.core.grids.tree_likeness import tree_likeness
from hyperscope.core.limits import checked_ring
from hyperscope.core.segments.ring_tree import RingTree
from hyperscope.core.segments.search import Search
from hyperscope.core.vertex import Batch, BatchLike, Floats, Vertex, VertexLike


class Triangulation(Grid):
    """The tiling by triangles with q at a vertex, each triangle subdivided by (a, b).

    The numbering is fixed for good: vertex k:0 is the first own child of (k-1):0, and indices run
    clockwise. Lists of parents, siblings and children run from left to right.
    """

    def __init__(self, q: int, a: int, b: int) -> None:
        self.q, self.a, self.b = q, a, b
        if max(q, a, b) < 10:
            self.name = f"G{q}{a}{b}"
        else:
            self.name = f"{{3,{q}}}" if (a, b) == (1, 0) else f"GC({a},{b}){{3,{q}}}"
        self._darts = goldberg_coxeter(q, a, b)
        self.rings = Rings(derive_states(self._darts))
        self._branches = Branches(self.rings)

    def __reduce__(self) -> tuple[Callable[..., Grid], tuple[int, int, int]]:
        return Triangulation, (self.q, self.a, self.b)

    @cached_property
    def tree(self) -> RingTree:
        return RingTree(self.rings, self._branches, tree_likeness(self.rings.states))

    @cached_property
    def plane(self) -> Plane:
        """The drawing of the grid in the hyperbolic plane."""
        return Plane(self._darts, self.rings, self._branches)

    @property
    def growth(self) -> float:
        return self.rings.rule.growth

    @property
    def tree_likeness(self) -> int:
        return self.tree.reach

    def ring_size(self, k: int) -> int:
        return self.rings.size(checked_ring(k))

    def neighbors(self, v: VertexLike) -> list[Vertex]:
        """The vertices joined to `v`, clockwise from its right parent."""
        place = self._place(v)
        slots = range(self.rings.states[place.state].degree)
        return [self.rings.neighbor(place, slot).vertex for slot in slots]

    def parents(self, v: VertexLike) -> list[Vertex]:
        return super().parents(v)[::-1]

    def type(self, v: VertexLike) -> int:
        return self.rings.rule.type_of[self._place(v).state]

    def ancestors(self, v: VertexLike) -> list[list[Vertex]]:
        return [self.tree.members(segment) for segment in reversed(self.tree.chain(self.checked(v)))]

    def path(self, v: VertexLike, w: VertexLike) -> list[Vertex]:
        return Search(self.tree, self.checked(v), self.checked(w)).path()

    def polar(self, vs: BatchLike) -> tuple[Floats, Floats]:
        """The polar coordinates (r, theta) of a batch at curvature -1, with theta in [0, 2π)."""
        return self.plane.polar(self.checked_batch(vs))

    def locate(self, r: ArrayLike, theta: ArrayLike) -> Batch:
        """The batch of the vertices nearest to the points (r, theta)."""
        return locate(self.plane, r, theta)

    def _place(self, v: VertexLike) -> Place:
        return self.rings.at(*self.checked(v))
