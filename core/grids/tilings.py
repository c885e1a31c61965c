"""Tilings without canonical paths: any {p,q}, uniform and Catalan tilings, and triangle groups.

Properties 1 to 3 of the paper can fail on these, so their distances rest on Theorem 12.
"""

from collections.abc import Iterator
from functools import cached_property, partial

from hyperscope.core.generation.darts import Darts, catalan, regular, triangle_group, uniform
from hyperscope.core.generation.frontier import grow_states
from hyperscope.core.generation.rings import Place
from hyperscope.core.generation.states import State
from hyperscope.core.grids.planar import Tiling
from hyperscope.core.segments.profile_chains import PlanarProfileTree
from hyperscope.core.segments.profile_tree import Arc, ProfileTree, arcs_by_search
from hyperscope.core.vertex import Vertex

OPERATIONS = {"t": "truncated", "r": "rectified", "rr": "cantellated", "tr": "omnitruncated", "sr": "snub"}
"""The ways to make a uniform tiling of {p,q}, by the letters that stand before its symbol."""


class _Grown(Tiling):
    """A tiling whose states are grown from its darts, unless they are given."""

    def __init__(self, name: str, darts: Darts, summary: str, states: list[State] | None = None) -> None:
        super().__init__(name, darts, states or grow_states(darts))
        self.summary = summary


class Polygons(_Grown):
    """A tiling in which a shortest path between two corners of a face keeps to that face."""

    @classmethod
    def regular(cls, p: int, q: int) -> "Polygons":
        """Return the tiling {p,q}."""
        return cls(f"{{{p},{q}}}", regular(p, q), f"Polygons of {p} sides, {q} at a vertex.")

    @classmethod
    def triangle_group(cls, p: int, q: int, r: int) -> "Polygons":
        """Return the Cayley graph of the triangle group (p, q, r).

        Elements are told apart by the relations alone, which are the faces, and so exactly.
        """
        summary = (
            f"The Cayley graph of the reflections in a triangle with the angles π/{p}, π/{q} and π/{r}: "
            "a vertex for each mirror image of the triangle, and an edge for each reflection."
        )
        return cls(f"triangle({p},{q},{r})", triangle_group(p, q, r), summary)

    @cached_property
    def tree(self) -> ProfileTree:
        return PlanarProfileTree(
            self.rings, self.branches, self.parents, self._arcs, slack=max(self.darts.sides)
        )

    def _arcs(self, vertex: Vertex) -> Iterator[Arc]:
        """Yield the arcs along an edge of the ring, and over the top of a face where that is shorter."""
        rings, place = self.rings, self.rings.at(*vertex)
        yield from ([vertex, other] for other in self.siblings(vertex))
        if rings.states[place.state].over:
            yield self._over(place)
        before = rings.beside(place, -1)
        if rings.states[before.state].over and vertex.ring:
            yield self._over(before)[::-1]

    def _over(self, place: Place) -> Arc:
        """Return the arc from a vertex over the top of the face on its right."""
        rings = self.rings
        state = rings.states[place.state]
        arc = [place.vertex]
        slot = state.degree - len(state.right) - 1
        for _ in range(state.over):
            place, before = rings.neighbor(place, slot), place
            slot = (rings.slot(place, before) - 1) % rings.states[place.state].degree
            arc.append(place.vertex)
        return arc


class Uniform(Polygons):
    """A tiling by regular polygons, the same at each vertex, that one of the `OPERATIONS` makes of {p,q}."""

    def __init__(self, operation: str, p: int, q: int) -> None:
        darts = uniform(operation, p, q)
        figure = ".".join(str(darts.sides[dart]) for dart in darts.around(0))
        summary = f"The {OPERATIONS[operation]} form of {{{p},{q}}}, with the faces {figure} at each vertex."
        super().__init__(f"{operation}{{{p},{q}}}", darts, summary)
        self._has_flanked_triangles = operation == "rr" and 3 in (p, q)

    def _arcs(self, vertex: Vertex) -> Iterator[Arc]:
        """Yield also, on 3.4.p.4, the arcs over a triangle and the squares on both sides of it."""
        yield from super()._arcs(vertex)
        if self._has_flanked_triangles:
            yield from arcs_by_search(self.neighbors, 3, vertex)


class Catalan(_Grown):
    """V2q.2q.p: the tiling {p,q} with a vertex added in every face."""

    delaunay = False

    def __init__(self, p: int, q: int) -> None:
        summary = f"The tiling {{{p},{q}}} with a vertex added in each face, which cuts that into triangles."
        super().__init__(f"V{2 * q}.{2 * q}.{p}", catalan(p, q), summary, _kis_states(q) if p == 3 else None)

    @cached_property
    def tree(self) -> ProfileTree:
        return PlanarProfileTree(
            self.rings,
            self.branches,
            self.parents,
            partial(arcs_by_search, self._outer_neighbors, 3),
            slack=4,
        )

    def _outer_neighbors(self, vertex: Vertex) -> list[Vertex]:
        """Return the neighbours but for the middle children, which lead back by no shorter way."""
        rings, place = self.rings, self.rings.at(*vertex)
        state = rings.states[place.state]
        middle = range(state.first_child_slot + 2, state.degree - len(state.right) - 2)
        return [rings.neighbor(place, slot).vertex for slot in range(state.degree) if slot not in middle]


def _kis_states(q: int) -> list[State]:
    """Return the states of V2q.2q.3, which `grow_states` cannot find.

    Its balls close round the vertex that is added between two parents and their child.

    The old vertices keep their rings. The own children of each are such an enclosed vertex, and then its old
    children, each followed by the vertex added before the next.
    """
    single, last, between, last_between, double, enclosed = 1, 2, 3, 4, 5, 7

    def old(back: tuple[int, ...], left: tuple[int, ...], right: int) -> State:
        two = len(back) - 1  # 1 if it has two parents, and otherwise 0
        own = (enclosed + two, double + two, *(between, single) * (q - 6 - two), between, last, last_between)
        darts = (*[0] * len(back), *[1] * (len(left) - 1), 0, *(1, 0) * (len(own) // 2), 1, 1, 0, 0, 1)
        swaps = (1, 2 * q - 4) if two else (2 * q - 4,)
        return State(darts, own, 2, back, left, (right, 1), swaps=swaps)

    return [
        State((0, 1) * q, (single, between) * q, 0, ()),
        *(old((0,), (-1, -2), right) for right in (2, 3)),
        *(State((2,) * 3, (), 0, (0,), (-1,), (right,)) for right in (1, 2)),
        *(old((0, apart), (-1, -2, -3), 2) for apart in (-2, -3)),
        *(State((2,) * 3, (), 0, (0, apart), (), (1,)) for apart in (-2, -3)),
    ]
