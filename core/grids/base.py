"""What every grid offers, in terms of the few things that a family must supply."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import InputError, abbreviate, quoted
from hyperscope.core.geometry.layout import Layout
from hyperscope.core.limits import MAX_RING, check_listable, checked_ring
from hyperscope.core.segments.canonical import ancestry, canonical_path
from hyperscope.core.segments.pair_counts import pair_histogram
from hyperscope.core.segments.tree import SegmentTree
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


class Grid(ABC):
    """A graph with a root, whose vertices are numbered ring by ring."""

    root = Vertex(0, 0)
    name: str
    summary: str
    """A sentence on what it is."""
    last_ring = MAX_RING

    def __repr__(self) -> str:
        return f"grid({self.name!r})"

    def __reduce__(self) -> tuple[Callable[..., "Grid"], tuple[Any, ...]]:
        from hyperscope.core.grids.names import grid  # that module needs this one

        return grid, (self.name,)

    @property
    @abstractmethod
    def tree(self) -> SegmentTree[Any]:
        """The segment tree graph that realises this grid."""

    @property
    @abstractmethod
    def layout(self) -> Layout:
        """Where its vertices are drawn."""

    @abstractmethod
    def ring_size(self, k: int) -> int:
        """The number of vertices at distance `k` from the root."""

    @abstractmethod
    def neighbors(self, v: VertexLike) -> list[Vertex]:
        """The vertices joined to `v`."""

    @property
    def growth(self) -> float | None:
        """γ(G): the factor by which the rings grow, in the long run."""
        return None

    @property
    def tree_likeness(self) -> int | None:
        """D(G): the longest walk along a ring that beats every way through lower rings."""
        return None

    def type(self, v: VertexLike) -> int:
        """The type of `v`. Unless the grid has a rule of types, it is the number of parents."""
        return len(self.parents(v))

    def ancestors(self, v: VertexLike) -> list[list[Vertex]]:
        """The ancestor segments from `[v]` to `[root]`."""
        return list(map(list, ancestry(self, self.checked(v))))

    def path(self, v: VertexLike, w: VertexLike) -> list[Vertex]:
        """A shortest path from `v` to `w`, canonical where the grid has such paths."""
        start, end = self.checked(v), self.checked(w)
        length, widest = self.tree.distance(start, end), self.tree_likeness
        canonical = canonical_path(self, start, end, length, _WIDEST if widest is None else widest)
        return canonical or self.tree.path(start, end, length)

    def polar(self, vs: BatchLike) -> tuple[Floats, Floats]:
        """The polar coordinates (r, theta) of a batch at curvature -1, with theta in [0, 2π)."""
        raise self._not_planar()

    def locate(self, r: ArrayLike, theta: ArrayLike) -> Batch:
        """The batch of the vertices nearest to the points (r, theta)."""
        raise self._not_planar()

    def parents(self, v: VertexLike) -> list[Vertex]:
        """The neighbours one ring further in."""
        return self._neighbors_at(v, -1)

    def siblings(self, v: VertexLike) -> list[Vertex]:
        """The neighbours in the same ring."""
        return self._neighbors_at(v, 0)

    def children(self, v: VertexLike) -> list[Vertex]:
        """The neighbours one ring further out."""
        return self._neighbors_at(v, 1)

    def ball(self, radius: int) -> Batch:
        """All vertices within `radius` of the root, ring by ring."""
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
        """The number of edges on a shortest path."""
        return self.tree.distance(self.checked(v), self.checked(w))

    def distances(self, vs: BatchLike, ws: BatchLike) -> Ints:
        """The distances between two batches, element by element."""
        return self.tree.distances(*self._checked_pairs(vs, ws))

    def paths(self, vs: BatchLike, ws: BatchLike) -> list[list[Vertex]]:
        """The paths between two batches, element by element."""
        return list(map(self.path, *map(vertices_of, self._checked_pairs(vs, ws))))

    def pair_histogram(self, vs: BatchLike, weights: ArrayLike | None = None) -> NDArray[Any]:
        """Entry d sums the weight products of the ordered pairs at distance d; a vertex pairs with itself.

        The array ends with its last entry that is not zero. Integer weights give exact integers.
        """
        batch = self.checked_batch(vs)
        return pair_histogram(self.tree, batch, exact_weights(weights, len(batch)))

    def checked(self, v: object) -> Vertex:
        """`v` as a vertex of this grid."""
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
        """`vs` as a batch of vertices of this grid."""
        batch = as_batch(vs)
        rings, indices = batch.T
        valid = (rings >= 0) & (rings <= self.last_ring) & (indices >= 0)
        if valid.all():
            lasts = [self.ring_size(ring) - 1 for ring in range(int(rings.max(initial=0)) + 1)]
            if batch.dtype != object:
                lasts = [min(last, 2**63 - 1) for last in lasts]
            valid = indices <= np.array(lasts, dtype=batch.dtype)[rings.astype(np.int64)]
        if not valid.all():
            self.checked(batch[np.argmin(valid)])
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
    if not isinstance(value, Grid):
        raise InputError(f"{quoted(value)} is not a grid. Make one first, such as grid('G711').")
    return value
