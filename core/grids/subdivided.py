"""The Goldberg-Coxeter grids: triangulations GC(a,b){3,q} and square grids GC(a,b){4,q}."""

from functools import cached_property

from hyperscope.core.generation.darts import goldberg_coxeter
from hyperscope.core.generation.states import children_of, derive_states
from hyperscope.core.generation.tree_likeness import tree_likeness
from hyperscope.core.grids.base import Subdivision
from hyperscope.core.grids.planar import Tiling
from hyperscope.core.segments.crossings import CrossingSearch
from hyperscope.core.segments.ring_tree import RingTree
from hyperscope.core.vertex import Vertex, VertexLike


class Subdivided(Tiling):
    """The tiling {p,q}, with each face subdivided by (a, b)."""

    def __init__(self, p: int, q: int, a: int, b: int) -> None:
        self.p, self.q, self.a, self.b = p, q, a, b
        self.subdivision = Subdivision(p, q, a, b)
        darts = goldberg_coxeter(p, q, a, b)
        if p == 3 and max(q, a, b) < 10:
            name = f"G{q}{a}{b}"
        elif (a, b) == (1, 0):
            name = f"{{{p},{q}}}"
        else:
            name = f"GC({a},{b}){{{p},{q}}}"
        super().__init__(name, darts, derive_states(darts))
        pieces = f", each subdivided into {len(self.darts.turn)} smaller ones" if a + b > 1 else ""
        self.summary = f"{'Triangles' if p == 3 else 'Squares'}, {q} at a vertex{pieces}."

    @cached_property
    def tree(self) -> RingTree:
        # The ancestors of a vertex spread out only across one flat stretch between vertices of degree q.
        return RingTree(self.rings, self.branches, self.tree_likeness, widest=self.a + self.b)

    @cached_property
    def tree_likeness(self) -> int:
        states = list(self.rings.states)
        return tree_likeness(states, children_of(self.darts, states)) if self.p == 3 else 0


class Triangulation(Subdivided):
    """GC(a,b){3,q}: a regularly generated hyperbolic triangulation, Definition 7 of the paper."""

    is_triangulation = True

    def __init__(self, q: int, a: int, b: int) -> None:
        super().__init__(3, q, a, b)

    def path(self, v: VertexLike, w: VertexLike) -> list[Vertex]:
        return self.crossing_search(self.checked(v), self.checked(w)).path()

    def crossing_search(self, v: Vertex, w: Vertex) -> CrossingSearch:
        return CrossingSearch(self.tree, v, w)


class Squares(Subdivided):
    """GC(a,b){4,q}: a grid of squares.

    Rings have no edges, so a shortest path goes in to a common ancestor and out again.
    """

    def __init__(self, q: int, a: int, b: int) -> None:
        super().__init__(4, q, a, b)
        self.delaunay = a + b == 1
