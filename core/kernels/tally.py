"""Nodes that move about a triangulation, and how many of them lie at each distance from any vertex.

This is the pair counter of Theorem 14 of the paper, as `segments.pair_counts` corrects it, in flat arrays.
The stored segments are *cells* of a tree. A node that is alone below a segment is a leaf that stands for all
the rest of its chain, and has the node's own number.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.kernels import kernel, step
from hyperscope.core.kernels.chains import RIGHT, ROWS, SPAN, descend, gap

NONE = -1
FIRST_CHILD, NEXT, END, WIDTH, LOAD = range(5)
"""The columns of a cell: its first child, its next sibling, its segment, and how many nodes are below it."""


class Tally(NamedTuple):
    """The chain of every node, and the tree of the segments that have nodes below them."""

    rings: Ints
    rights: Ints
    spans: NDArray[np.int8]
    """The chain of each node, a row."""
    cells: Ints
    """The leaves, the root, and then the others. The root's `NEXT` starts the list of unused cells."""
    by_ring: NDArray[np.int32]
    """From the root on: the nodes below each cell, by ring."""

    @classmethod
    def empty(cls, count: int, radius: int) -> "Tally":
        """Return a tally for `count` nodes within a radius, none of which is placed yet."""
        cells, shape = np.full((count + 1, 5), NONE), (count, radius + 1)
        by_ring = np.zeros((1, radius + 1), np.int32)
        return cls(
            np.zeros(count, np.int64), np.zeros(shape, np.int64), np.zeros(shape, np.int8), cells, by_ring
        )

    def with_room(self, adds: int) -> "Tally":
        """Return this tally, or a larger copy, with enough unused cells for so many calls of `add`."""
        root, wanted = len(self.rings), adds * self.rights.shape[1]
        if np.count_nonzero(self.cells[root + 1 :, LOAD] == 0) >= wanted:
            return self
        more = np.zeros((max(wanted, len(self.by_ring) // 2), 5), np.int64)
        more[:, NEXT] = np.arange(len(more)) + len(self.cells) + 1
        more[-1, NEXT], self.cells[root, NEXT] = self.cells[root, NEXT], len(self.cells)
        by_ring = np.pad(self.by_ring, [(0, len(more)), (0, 0)])
        return self._replace(cells=np.vstack([self.cells, more]), by_ring=by_ring)


@step
def add(tally: Tally, node: int, ring: int, chain: Ints) -> None:
    """Place a node at the vertex of `ring` that has this chain."""
    rings, rights, spans, cells, by_ring = tally
    root = cell = len(rings)
    rings[node] = ring
    for depth in range(ring + 1):
        rights[node, depth], spans[node, depth] = chain[RIGHT, depth], chain[SPAN, depth]
    by_ring[0, ring] += 1
    for depth in range(1, ring + 1):
        right, span = chain[RIGHT, depth], chain[SPAN, depth]
        before, column, found = cell, FIRST_CHILD, cells[cell, FIRST_CHILD]
        while found != NONE and not (
            rights[found, depth] == right and spans[found, depth] == span
            if found < root
            else cells[found, END] == right and cells[found, WIDTH] == span
        ):
            before, column, found = found, NEXT, cells[found, NEXT]
        if found == NONE:
            cells[before, column], cells[node, NEXT] = node, NONE
            return
        cell = found
        if found < root:  # the leaf has company now, so it moves one ring further out
            cell = cells[before, column] = cells[root, NEXT]
            cells[root, NEXT], cells[cell, NEXT], cells[found, NEXT] = (
                cells[cell, NEXT],
                cells[found, NEXT],
                NONE,
            )
            cells[cell, END], cells[cell, WIDTH], cells[cell, LOAD] = right, span, 1
            cells[cell, FIRST_CHILD] = found if rings[found] > depth else NONE
            by_ring[cell - root, rings[found]] = 1
        cells[cell, LOAD] += 1
        by_ring[cell - root, ring] += 1


@step
def remove(tally: Tally, node: int) -> None:
    """Take a node out of the tree, and free the cells that it leaves empty."""
    rings, rights, spans, cells, by_ring = tally
    root = cell = len(rings)
    by_ring[0, rings[node]] -= 1
    for depth in range(1, rings[node] + 1):
        before, column, found = cell, FIRST_CHILD, cells[cell, FIRST_CHILD]
        while found != node and not (
            found > root
            and cells[found, END] == rights[node, depth]
            and cells[found, WIDTH] == spans[node, depth]
        ):
            before, column, found = found, NEXT, cells[found, NEXT]
        if found == node:
            cells[before, column] = cells[node, NEXT]
            return
        cell = found
        cells[cell, LOAD] -= 1
        by_ring[cell - root, rings[node]] -= 1
        if not cells[cell, LOAD]:
            cells[before, column] = cells[cell, NEXT]
            cells[cell, NEXT], cells[root, NEXT] = cells[root, NEXT], cell


@kernel
def add_all(table: DescentTable, tally: Tally, batch: Ints, start: int, stop: int) -> None:
    """Place the nodes `start` to `stop` at their vertices in `batch`."""
    chain = np.empty((ROWS, len(table.ring_sizes)), np.int64)
    for node in range(start, stop):
        descend(table, batch[node, 0], batch[node, 1], chain)
        add(tally, node, batch[node, 0], chain)


@step
def count(table: DescentTable, tally: Tally, ring: int, chain: Ints, queue: Ints, counts: Ints) -> None:
    """Set `counts[d]` to the number of nodes at distance d from a vertex. It takes O(R²) steps."""
    rings, rights, spans, cells, by_ring = tally
    root, radius = len(rings), by_ring.shape[1] - 1
    for distance in range(len(counts)):
        counts[distance] = by_ring[0, distance - ring] if 0 <= distance - ring <= radius else 0
    queue[0, 0], queue[0, 1] = root, 0
    start, stop = 0, 1
    for depth in range(1, ring + 1):
        size, right, span, end = table.ring_sizes[depth], chain[RIGHT, depth], chain[SPAN, depth], stop
        for place in range(start, stop):
            above, detour = queue[place, 0], queue[place, 1] + 2
            cell = cells[above, FIRST_CHILD] if above >= root else above if rings[above] >= depth else NONE
            while cell != NONE:
                if cell < root:
                    steps = gap(size, right, span, rights[cell, depth], np.int64(spans[cell, depth]))  # type: ignore[arg-type]
                else:
                    steps = gap(size, right, span, cells[cell, END], cells[cell, WIDTH])
                if steps <= table.reach:
                    queue[end, 0], queue[end, 1] = cell, min(steps, detour)
                    end += 1
                    shift = ring - 2 * depth
                    if steps < detour and cell < root:
                        counts[rings[cell] + shift + detour] -= 1
                        counts[rings[cell] + shift + steps] += 1
                    elif steps < detour:
                        for other in range(depth, radius + 1):
                            counts[other + shift + detour] -= by_ring[cell - root, other]
                            counts[other + shift + steps] += by_ring[cell - root, other]
                cell = cells[cell, NEXT] if above >= root else NONE
        start, stop = stop, end


@step
def count_among(table: DescentTable, tally: Tally, ring: int, chain: Ints, nodes: Ints, counts: Ints) -> None:
    """Set `counts[d]` to the number of `nodes` at distance d from a vertex, in O(R) steps for each."""
    rings, rights, spans, sizes = tally.rings, tally.rights, tally.spans, table.ring_sizes
    for distance in range(len(counts)):
        counts[distance] = 0
    for node in nodes:
        saved = 0
        for depth in range(1, min(ring, rings[node]) + 1):
            span = np.int64(spans[node, depth])
            steps = gap(sizes[depth], chain[RIGHT, depth], chain[SPAN, depth], rights[node, depth], span)  # type: ignore[arg-type]
            if steps > table.reach:
                break
            saved = max(saved, 2 * depth - steps)
        counts[ring + rings[node] - saved] += 1
