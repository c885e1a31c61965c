"""The binary grids: the descendants of 0, where each vertex has a cube of children twice as fine.

They are Definition 13 of the paper. In the variant, a vertex has three children along each axis, and shares
the outer ones with its neighbours.
"""

import cmath
import itertools
import math
from functools import cached_property

from hyperscope.core.generation.states import State
from hyperscope.core.geometry.radial import Radial
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.core.limits import MAX_RING, checked_ring
from hyperscope.core.placement.packing import CellShape, CellShapes
from hyperscope.core.placement.patch import PlanarLayout
from hyperscope.core.segments.box_tree import BoxTree, Lattice
from hyperscope.core.vertex import Vertex, VertexLike

_WIDTH = 0.75  # in the half-plane, the distance between siblings over their height

_RIGHT_PARENT, _ABOVE, _LEFT_PARENT, _LEFT, _FIRST, _MIDDLE, _LAST, _RIGHT = range(8)
"""The darts of a flat grid, clockwise. Seen from the root, at the top, left is to the right of the page."""


class _Binary(Grid):
    """What the binary grids of all dimensions have in common."""

    def _describe(self, dimension: int, variant: bool) -> None:
        self.lattice = Lattice(dimension - 1, variant)
        self.name = f"binary-variant({dimension})" if variant else f"binary({dimension})"
        shape = ["row", "square", "cube"][dimension - 2]
        children = (3 if variant else 2) ** (dimension - 1)
        shared = ", and shares the outer ones with its neighbours" if variant else ""
        rings = f"Each ring is a {shape}, twice as fine as the last."
        self.summary = f"{rings} A vertex has {children} children{shared}."

    @cached_property
    def tree(self) -> BoxTree:
        return BoxTree(self.lattice)

    @property
    def growth(self) -> float:
        return float(2**self.lattice.axes)

    @property
    def tree_likeness(self) -> int:
        return 2 if self.lattice.variant else self.lattice.axes + 2


class FlatBinary(_Binary, PlanarGrid):
    """The binary grid of two dimensions, or its variant, as a tiling of the plane.

    In the upper half-plane, ring k is a row at height 2^-k. Darts name the directions of `_offsets`.
    """

    closed = delaunay = False

    def __init__(self, variant: bool) -> None:
        self._describe(2, variant)
        super().__init__(self.name, _states(variant))

    @cached_property
    def layout(self) -> PlanarLayout:
        layout = PlanarLayout(self)
        layout.plane_model = "halfplane"
        layout.root_height = 0.55  # all of the grid hangs below its root
        return layout

    def shapes(self) -> CellShapes:
        variant = self.lattice.variant
        shapes = []
        for state in self.rings.states:
            lengths, directions = zip(
                *(_polar(*_offsets(variant)[dart]) for dart in state.darts), strict=True
            )
            # A vertex on the border gets the cell that it has in the whole binary tiling.
            if not state.parents:
                parents = {_ABOVE}
            elif variant and _ABOVE not in state.darts:
                parents = {_RIGHT_PARENT, _LEFT_PARENT}
            else:
                parents = {state.darts[0]}
            darts = {_LEFT, _RIGHT, *_children(variant), *parents}
            walls = [_polar(*_offsets(variant)[dart]) for dart in sorted(darts)]
            first = directions[0]
            walls = [(length / 2, direction - first) for length, direction in walls]
            shapes.append(CellShape(list(lengths), [each - first for each in directions], walls, first))
        return CellShapes(shapes, 0.72, _WIDTH * math.log(2), 1.0)


class SolidBinary(_Binary):
    """A binary grid of three or four dimensions, or its variant, computed on coordinates."""

    def __init__(self, dimension: int, variant: bool) -> None:
        self._describe(dimension, variant)

    @cached_property
    def layout(self) -> Radial:
        return Radial(self, self._tree_parent, self._branches)

    def ring_size(self, k: int) -> int:
        return int(self.lattice.side(checked_ring(k)) ** self.lattice.axes)

    def neighbors(self, v: VertexLike) -> list[Vertex]:
        return self.parents(v) + self.siblings(v) + self.children(v)

    def parents(self, v: VertexLike) -> list[Vertex]:
        ring, point = self._point(v)
        if not ring:
            return []
        spans = [self.lattice.above(ring, x, x) for x in point]
        return self._box(ring - 1, [range(low, high + 1) for low, high in spans])

    def siblings(self, v: VertexLike) -> list[Vertex]:
        ring, point = self._point(v)
        moves = ((axis, x + step) for axis, x in enumerate(point) for step in (-1, 1))
        inside = ((axis, x) for axis, x in moves if 0 <= x < self.lattice.side(ring))
        return sorted(self.lattice.vertex(ring, [*point[:axis], x, *point[axis + 1 :]]) for axis, x in inside)

    def children(self, v: VertexLike) -> list[Vertex]:
        ring, point = self._point(v)
        return self._box(ring + 1, [self.lattice.below(x, x) for x in point])

    def _point(self, v: VertexLike) -> tuple[int, list[int]]:
        vertex = self.checked(v)
        return vertex.ring, self.lattice.point(vertex)

    def _box(self, ring: int, ranges: list[range]) -> list[Vertex]:
        return [self.lattice.vertex(ring, point) for point in itertools.product(*ranges)]

    def _tree_parent(self, vertex: Vertex) -> Vertex:
        return self.parents(vertex)[-1]

    def _branches(self, vertex: Vertex) -> list[tuple[Vertex, int]]:
        """Return the children whose last parent it is, each with its descendants in the last ring."""
        ring, point = self._point(vertex)
        lattice = self.lattice
        last = lattice.side(ring + 1) - 1
        depth = MAX_RING - ring - 1
        ranges = [range(2 * x, 2 * x + 2 + (2 * x + 2 == last)) for x in point]
        return [
            (
                lattice.vertex(ring + 1, each),
                math.prod(lattice.side(depth) if x == last else 1 << depth for x in each),
            )
            for each in itertools.product(*ranges)
        ]


def _offsets(variant: bool) -> list[tuple[float, float]]:
    """Return, for each dart, where it leads in the half-plane from the point at height 1."""
    up, down = (1, 0.5) if variant else (0.5, 0.25)
    return [(-up, 2), (0, 2), (up, 2), (1, 1), (down, 0.5), (0, 0.5), (-down, 0.5), (-1, 1)]


def _polar(x: float, y: float) -> tuple[float, float]:
    """Return the distance and the direction of such an offset, as the point at height 1 sees it."""
    point = complex(_WIDTH * x, y)
    distance, direction = cmath.polar(1j * (point - 1j) / (point + 1j))
    return 2 * math.atanh(distance), direction


def _children(variant: bool) -> tuple[int, ...]:
    return (_FIRST, _MIDDLE, _LAST) if variant else (_FIRST, _LAST)


def _states(variant: bool) -> list[State]:
    """Return five states: the root, a ring's first and last vertex, and the even and odd ones between."""
    root, first, last, even, odd = range(5)
    parents = {root: (), first: (_RIGHT_PARENT,), last: (_LEFT_PARENT,)}
    if variant:
        parents |= {even: (_RIGHT_PARENT, _LEFT_PARENT), odd: (_ABOVE,)}
    else:
        parents |= {even: (_RIGHT_PARENT,), odd: (_LEFT_PARENT,)}
    states = []
    for state, above in parents.items():
        has_left, has_right = state not in (root, first), state not in (root, last)
        own = [even if has_left else first]
        if variant or has_right:
            own.append(odd)
        if not has_right:
            own.append(last)
        darts = list(above)
        if has_left:
            darts.append(_LEFT)
        darts += _children(variant)
        if has_right:
            darts.append(_RIGHT)
        states.append(
            State(
                darts=tuple(darts),
                own=tuple(own),
                shared=int(variant and has_right),
                back=(0, -1)[: len(above)],
                left=(-1,) if has_left else (),
                right=(1,) if has_right else (),
            )
        )
    return states
