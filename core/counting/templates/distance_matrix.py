"""The distances between the vertices of a small set that changes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints
from hyperscope.core.counting.templates.segment_index import ROOT, SegmentIndex
from hyperscope.core.limits import check_memory
from hyperscope.core.progress import report
from hyperscope.core.vertex import Vertex


class DistanceMatrix:
    """A row and a column for each vertex of a set. Those of a vertex that leaves go to the next newcomer."""

    def __init__(self, index: SegmentIndex[Any], radius: int) -> None:
        self._index = index
        self._rows: dict[Vertex, int] = {}
        self._free: list[int] = []
        self.rings = np.zeros(0, np.int64)
        """The ring of each row's vertex. Rows that are not in use have some value too."""
        self._chains = np.full((1, 0), ROOT)  # by depth and row, and the root past the vertex's ring
        self._matrix = np.zeros((0, 0), np.min_scalar_type(2 * radius))
        self._unknown: set[int] = set()  # rows of the matrix that are still to be worked out

    def enter(self, vertex: Vertex) -> int:
        """Return the row of a vertex, and give it one if it has none."""
        if vertex not in self._rows:
            if not self._free or vertex.ring >= len(self._chains):
                self._grow(vertex.ring)
            row = self._rows[vertex] = self._free.pop()
            index = self._index
            self._chains[:, row] = ROOT
            self._chains[: vertex.ring + 1, row] = index.chain(index.number(index.tree.segment(vertex)))
            self.rings[row] = vertex.ring
            self._unknown.add(row)
        return self._rows[vertex]

    def leave(self, vertex: Vertex) -> None:
        """Free the row of a vertex."""
        self._free.append(self._rows.pop(vertex))
        self._unknown.discard(self._free[-1])

    def from_row(self, row: int) -> Ints:
        """Return the distances from one vertex to all.

        The shift of two vertices is the sum of all its changes along their chains.
        """
        if not self._unknown and len(self._matrix) == len(self.rings):
            return np.array(self._matrix[row], np.int64)
        chains = self._chains[: self.rings[row] + 1]
        near = self._index.near(chains[:, row].tolist())
        changes = np.zeros(len(self._index.segments), np.int16)
        changes[near.segments] = near.shifts - near.above
        distances: Ints = changes.take(chains).sum(axis=0, dtype=np.int16) + (self.rings + self.rings[row])
        if len(self._matrix) == len(self.rings):
            self._matrix[row] = self._matrix[:, row] = distances
            self._unknown.discard(row)
        return distances

    def whole(self) -> NDArray[Any]:
        """Return the distances between all rows. A template of one edge never needs them."""
        if missing := len(self.rings) - len(self._matrix):
            check_memory(len(self.rings) ** 2 * self._matrix.itemsize + self._index.bytes)
            self._matrix = np.pad(self._matrix, (0, missing))
        for row in sorted(self._unknown):
            report()
            self.from_row(row)
        return self._matrix

    def reserve(self, count: int) -> None:
        """Make room for so many vertices in all."""
        size = len(self.rings)
        if count > size:
            more = max(count - size, size // 8) + 16
            self._free[:0] = range(size + more - 1, size - 1, -1)
            self.rings = np.pad(self.rings, (0, more))
            self._chains = np.pad(self._chains, ((0, 0), (0, more)), constant_values=ROOT)

    def _grow(self, ring: int) -> None:
        self.reserve(len(self._rows) + 1)
        deeper = max(ring + 1 - len(self._chains), 0)
        self._chains = np.pad(self._chains, ((0, deeper), (0, 0)), constant_values=ROOT)
