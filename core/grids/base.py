"""What every grid offers, in terms of the few things that a family must supply."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import InputError, abbreviate, quoted
from hyperscope.core.geometry.layout import Layout
from hyperscope.core.grids.hyperbolicity import Estimate
from hyperscope.core.limits import MAX_RING, check_listable, checked_ring
from hyperscope.core.placement.faces import Faces
from hyperscope.core.placement.symmetry import Symmetry
from hyperscope.core.segments.canonical import ancestry, canonical_path
from hyperscope.core.segments.crossings import CrossingSearch
from hyperscope.core.segments.pair_counts import pair_histogram
from hyperscope.core.segments.tree import RegularTree, SegmentTree
from hyperscope.core.segments.weights import exact_weights
from hyperscope.core.vertex import (
    Batch,
    BatchLike,
    Vertex,
    VertexLike,
    as_batch,
    as_vertex,
    short_address,
    vertices_of,
)

_WIDEST = 8  # steps along a ring that are tried for a canonical path, where the grid gives no bound


class TypeDescription(NamedTuple):
    """What all vertices of one type have in common. `children` is the paper's rule c(t)."""

    degree: int
    parents: int
    children: tuple[int, ...]


class Subdivision(NamedTuple):
    """The numbers of the Goldberg-Coxeter grid GC(a,b){p,q}."""

    p: int
    q: int
    a: int
    b: int


class GraphSource(NamedTuple):
    """The finite graph that a grid was made from. `root` and the ends of `edges` are places in `nodes`."""

    nodes: list[Any]
    edges: Ints
    root: int
    title: str


class Grid(ABC):
    """A graph with a root, whose vertices are numbered ring by ring. Get one from `grid` or `graph_grid`.

    A vertex is a `Vertex`, a pair (ring, index) or a text such as "7:12". A batch is a sequence of vertices
    or an (n, 2) integer array. Nothing is generated in advance, so a vertex far out costs little.

    A new family of grids is a subclass that supplies `name`, `summary`, `ring_size`, `neighbors`, `tree` and
    `layout`. All else has a default that follows from those.

    Not public are the capability members, which the page and the commands ask in place of testing a grid's
    class: `is_planar`, `is_triangulation`, `is_finite`, `is_regular`, `source`, `subdivision`, `type_rules`,
    `tree_resemblance`, `crossing_search`, `node_name`, `find`, `rooted_at`, `distances_from`, `faces` and
    `symmetry`. They may change in any release.

    Attributes:
        root: `Vertex(0, 0)`.
        name: The standard spelling of the grid's name.
        summary: A sentence on what the grid is.
        last_ring: The furthest ring in which a vertex can be addressed.

    Example:
        >>> from hyperscope.core import grid
        >>> g = grid("G711")
        >>> g.distance((7, 12), (8, 40))
        8
    """

    root = Vertex(0, 0)
    name: str
    summary: str
    """A sentence on what it is."""
    last_ring = MAX_RING

    # What a grid can do. Not public: the page and the commands ask these, and never test its class.
    is_planar = False
    """Whether it is a tiling of the plane, so that `polar` and `locate` work."""
    is_triangulation = False
    """Whether it is one of the paper's regularly generated triangulations."""
    is_finite = False
    """Whether it is a finite graph, which ends at `last_ring` and has a `source`."""
    source: GraphSource | None = None
    subdivision: Subdivision | None = None

    def __repr__(self) -> str:
        return f"grid({self.name!r})"

    @property
    @abstractmethod
    def tree(self) -> SegmentTree[Any]:
        """The segment tree graph that realises this grid (Definition 8 of the paper)."""

    @property
    @abstractmethod
    def layout(self) -> Layout:
        """The layout that says where its vertices are drawn."""

    @abstractmethod
    def ring_size(self, k: int) -> int:
        """Return the exact number of vertices in a ring.

        Args:
            k: The ring's distance from the root.

        Raises:
            InputError: If `k` is not a whole number from 0 to 2,000.

        Example:
            >>> from hyperscope.core import grid
            >>> [grid("G710").ring_size(k) for k in range(4)]
            [1, 7, 21, 56]
        """

    @abstractmethod
    def neighbors(self, v: VertexLike) -> list[Vertex]:
        """Return the vertices that an edge joins to a vertex. On a planar grid they go clockwise.

        Args:
            v: A vertex.

        Raises:
            InputError: If the grid has no such vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> len(grid("G710").neighbors((2, 5)))
            7
        """

    @property
    def growth(self) -> float | None:
        """γ(G), the factor by which the rings grow in the long run, or `None` if there is none.

        This is Property 5 of the paper.
        """
        return None

    @property
    def tree_likeness(self) -> int | None:
        """D(G), the longest walk along a ring that is strictly shorter than all ways through lower rings.

        It is `None` where the grid has none. This is Property 6 of the paper, corrected: a longer walk can
        still tie with the way through lower rings.
        """
        return None

    @property
    def is_regular(self) -> bool:
        """Whether its segments have finitely many types, so that a ball can be filled without listing it."""
        return isinstance(self.tree, RegularTree)

    @property
    def type_rules(self) -> list[TypeDescription] | None:
        """The description of each type, where the grid is generated by a rule of types."""
        return None

    @property
    def faces(self) -> Faces | None:
        """The faces, where the grid is a tiling of the whole plane."""
        return None

    @property
    def symmetry(self) -> Symmetry | None:
        """The triangle group whose rotations carry the grid to itself, where there is one."""
        return None

    def tree_resemblance(self) -> tuple[Estimate, Estimate] | None:
        """Return Gromov's δ and the size of the near relation, where they are measured and not known."""
        return None

    def crossing_search(self, v: Vertex, w: Vertex) -> CrossingSearch | None:
        """Return the ring-by-ring search for the distance of two vertices, where the grid uses one."""
        return None

    def node_name(self, v: Vertex) -> str | None:
        """Return the name of the node that a vertex stands for, in a grid that was made from a graph."""
        return None

    def find(self, address: object) -> Vertex:
        """Return the vertex with an address or, where vertices have names, with a name."""
        return self.checked(address)

    def rooted_at(self, v: VertexLike) -> "Grid":
        """Return the same graph with another root. Only a finite graph has one."""
        raise InputError(f"{self.name} has a fixed root. Only a graph of your own can be given another.")

    def distances_from(self, source: Vertex, targets: Iterable[Vertex]) -> list[int]:
        """Return the distances from one vertex to many. The vertices are not checked."""
        return self.tree.distances_from(source, targets)

    def type(self, v: VertexLike) -> int:
        """Return the type of a vertex, as in Property 4 of the paper.

        On {3,q}, and on grids without a rule of types, it is the number of parents.

        Args:
            v: A vertex.

        Raises:
            InputError: If the grid has no such vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> [grid("G710").type((2, index)) for index in range(4)]
            [2, 1, 1, 2]
        """
        return len(self.parents(v))

    def ancestors(self, v: VertexLike) -> list[list[Vertex]]:
        """Return the ancestor segments of a vertex, from `[v]` to `[root]`.

        Args:
            v: A vertex.

        Raises:
            InputError: If the grid has no such vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> [list(map(str, segment)) for segment in grid("G710").ancestors((2, 3))]
            [['2:3'], ['1:0', '1:1'], ['0:0']]
        """
        return list(map(list, ancestry(self, self.checked(v))))

    def path(self, v: VertexLike, w: VertexLike) -> list[Vertex]:
        """Return a shortest path, as the list of its vertices.

        Where the grid has such paths, it is canonical (Property 3 of the paper): it goes in towards the root,
        along one ring, and out.

        Args:
            v: The first vertex.
            w: The last vertex.

        Raises:
            InputError: If the grid lacks either vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> print(*grid("G710").path((2, 1), (1, 3)))
            2:1 1:0 0:0 1:3
        """
        start, end = self.checked(v), self.checked(w)
        length = self.tree.distance(start, end)
        widest = _WIDEST if self.tree_likeness is None else self.tree_likeness
        canonical = canonical_path(self, start, end, length, widest)
        return canonical or self.tree.path(start, end, length)

    def polar(self, vs: BatchLike) -> tuple[Floats, Floats]:
        """Return the polar coordinates of a batch at curvature -1, as the arrays r and theta.

        The root is at the origin, and theta is in [0, 2π).

        Args:
            vs: A batch of vertices.

        Raises:
            InputError: If the grid is not planar, or lacks a vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> r, theta = grid("G710").polar([(0, 0), (1, 0)])
            >>> r.round(3).tolist()
            [0.0, 1.091]
        """
        raise self._not_planar()

    def locate(self, r: ArrayLike, theta: ArrayLike) -> Batch:
        """Return the batch of the vertices that are nearest to some points of the plane.

        Args:
            r: The points' distances from the root, at curvature -1.
            theta: Their angles, in radians.

        Raises:
            InputError: If the grid is not planar, or a point is not finite or lies beyond the last ring.

        Example:
            >>> from hyperscope.core import grid
            >>> g = grid("G710")
            >>> g.locate(*g.polar([(7, 12)])).tolist()
            [[7, 12]]
        """
        raise self._not_planar()

    def parents(self, v: VertexLike) -> list[Vertex]:
        """Return the neighbours of a vertex that lie one ring further in.

        Args:
            v: A vertex.

        Raises:
            InputError: If the grid has no such vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> print(*grid("G710").parents((2, 3)))
            1:0 1:1
        """
        return self._neighbors_at(v, -1)

    def siblings(self, v: VertexLike) -> list[Vertex]:
        """Return the neighbours in the same ring."""
        return self._neighbors_at(v, 0)

    def children(self, v: VertexLike) -> list[Vertex]:
        """Return the neighbours of a vertex that lie one ring further out.

        Args:
            v: A vertex.

        Raises:
            InputError: If the grid has no such vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> print(*grid("G710").children((1, 0)))
            2:0 2:1 2:2 2:3
        """
        return self._neighbors_at(v, 1)

    def ball(self, radius: int) -> Batch:
        """Return all vertices within a radius of the root, ring by ring, as an (n, 2) array.

        Args:
            radius: The last ring to list.

        Raises:
            InputError: If the radius is out of range, or the ball has over 20 million vertices.

        Example:
            >>> from hyperscope.core import grid
            >>> grid("G710").ball(2).shape
            (29, 2)
        """
        radius = checked_ring(radius, "The radius")
        sizes: list[int] = []
        for ring in range(min(radius, self.last_ring) + 1):
            sizes.append(self.ring_size(ring))
            check_listable(
                sum(sizes), f"Even the ball of radius {ring}", f"Ask for radius {ring - 1} or less."
            )
        batch = np.empty((sum(sizes), 2), np.int64)
        for ring, rows in enumerate(np.split(batch, np.cumsum(sizes)[:-1])):
            rows[:, 0], rows[:, 1] = ring, np.arange(len(rows))
        return batch

    def distance(self, v: VertexLike, w: VertexLike) -> int:
        """Return the number of edges on a shortest path between two vertices.

        It comes from their ancestor segments (Theorems 9 and 12 of the paper), without a search of the graph.

        Args:
            v: A vertex.
            w: Another, or the same.

        Raises:
            InputError: If the grid lacks either vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> grid("G711").distance((7, 12), "8:40")
            8
        """
        return self.tree.distance(self.checked(v), self.checked(w))

    def distances(self, vs: BatchLike, ws: BatchLike) -> Ints:
        """Return an array of the distances between two batches, element by element.

        Args:
            vs: A batch of vertices.
            ws: Another, of the same length.

        Raises:
            InputError: If the lengths differ, or the grid lacks a vertex.

        Example:
            >>> from hyperscope.core import grid
            >>> grid("G710").distances([(1, 0), (1, 0)], [(1, 1), (1, 3)]).tolist()
            [1, 2]
        """
        return self.tree.distances(*self._checked_pairs(vs, ws))

    def paths(self, vs: BatchLike, ws: BatchLike) -> list[list[Vertex]]:
        """Return the `path` between each vertex of `vs` and the one in the same place of `ws`."""
        return list(map(self.path, *map(vertices_of, self._checked_pairs(vs, ws))))

    def pair_histogram(self, vs: BatchLike, weights: ArrayLike | None = None) -> NDArray[Any]:
        """Return an array whose entry d sums the weight products of the ordered pairs at distance d.

        A vertex pairs with itself. The array ends with its last entry that is not zero. This is Theorem 14 of
        the paper for a whole batch at once, so the work does not grow with the number of pairs.

        Args:
            vs: A batch of vertices.
            weights: A number for each, by default 1. Integer weights give exact integers.

        Raises:
            InputError: If the grid lacks a vertex, or there is not one finite weight for each.

        Example:
            >>> from hyperscope.core import grid
            >>> g = grid("G710")
            >>> g.pair_histogram(g.ball(1)).tolist()
            [8, 28, 28]
        """
        batch = self.checked_batch(vs)
        return pair_histogram(self.tree, batch, exact_weights(weights, len(batch)))

    def checked(self, v: object) -> Vertex:
        """Return `v` as a `Vertex`, or raise `InputError` if it is not one of this grid."""
        vertex = as_vertex(v)
        size = self.ring_size(vertex.ring)
        if vertex.ring > self.last_ring:
            raise InputError(
                f"{self.name} reaches out to ring {self.last_ring:,}, not to ring {vertex.ring:,}."
            )
        if not 0 <= vertex.index < size:
            raise InputError(
                f"{self.name} has no vertex {short_address(vertex)}: "
                f"the indices of ring {vertex.ring} run from 0 to {abbreviate(size - 1)}."
            )
        return vertex

    def checked_batch(self, vs: object) -> Batch:
        """Return `vs` as an (n, 2) array, or raise `InputError` if it is not a batch of this grid."""
        batch = as_batch(vs)
        rings, indices = batch.T
        valid = (rings >= 0) & (rings <= self.last_ring) & (indices >= 0)
        if valid.all():
            lasts = [self.ring_size(ring) - 1 for ring in range(int(rings.max(initial=0)) + 1)]
            if batch.dtype != object:
                lasts = [min(last, 2**63 - 1) for last in lasts]
            valid = indices <= np.array(lasts, dtype=batch.dtype)[rings.astype(np.int64)]
        if not valid.all():
            self.checked(batch[np.argmin(valid)])  # raises the error for the first bad vertex
        return batch

    def _not_planar(self) -> InputError:
        return InputError(
            f"{self.name} is not a grid of the plane, so it has no polar coordinates. Use one such as G711."
        )

    def _checked_pairs(self, vs: BatchLike, ws: BatchLike) -> tuple[Batch, Batch]:
        first, second = self.checked_batch(vs), self.checked_batch(ws)
        if len(first) != len(second):
            raise InputError(
                f"The batches have {len(first):,} and {len(second):,} vertices. Give two of equal length."
            )
        return first, second

    def _neighbors_at(self, v: VertexLike, step: int) -> list[Vertex]:
        vertex = self.checked(v)
        return [other for other in self.neighbors(vertex) if other.ring == vertex.ring + step]


def checked_grid(value: object) -> Grid:
    """Return `value` if it is a grid, and refuse it otherwise."""
    if not isinstance(value, Grid):
        raise InputError(f"{quoted(value)} is not a grid. Make one first, such as grid('G711').")
    return value
