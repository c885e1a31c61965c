"""The descent from the root to a vertex, for whole batches at once, in int64."""

import itertools
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from hyperscope.core import parallel
from hyperscope.core.arrays import Ints
from hyperscope.core.generation.rings import Rings
from hyperscope.core.libraries import is_installed
from hyperscope.core.vertex import Batch

_COLUMNS = 2048  # vertices whose ancestors fit into the processor's cache together


class DescentTable(NamedTuple):
    """The branches as kernels take them, for vertices up to some radius."""

    first: Ints
    """By state, and with the number of branches at the end."""
    child: Ints
    digit: Ints
    sizes: Ints
    skipped: Ints
    """By branch and depth."""
    ring_sizes: Ints
    """Up to one ring past the radius."""
    degree: int
    """The largest."""
    reach: int


class Branches:
    """The rule as flat arrays. A branch is a state together with one of its own children."""

    def __init__(self, rings: Rings) -> None:
        self._rule = rings.rule
        self.count: Ints = np.array([len(state.own) for state in rings.states])
        self.first: Ints = np.cumsum(self.count) - self.count
        self.child: Ints = np.array([child for state in rings.states for child in state.own])
        self.parent: Ints = np.repeat(np.arange(len(self.count)), self.count)
        self.digit: Ints = np.arange(len(self.child)) - self.first[self.parent]

    @cached_property
    def largest_radius(self) -> int:
        """The largest radius of a `table`. Beyond it, sums of indices could outgrow int64."""
        return next(ring for ring in itertools.count() if self._rule.sizes(ring + 2)[0] >= 2**62)

    def table(self, radius: int, reach: int = 0) -> DescentTable:
        """Return the table for kernels that work within a radius. `reach` is the grid's D(G)."""
        ring_sizes = np.array([self._rule.sizes(ring)[0] for ring in range(radius + 2)])
        # A running sum may wrap round, but the differences in `skipped` come out right.
        sizes, skipped = self.sizes(self.child, radius + 1, np.int64), self.skipped(radius + 1, np.int64)
        first = np.append(self.first, len(self.child))
        degree = int(self.count.max()) + 5
        return DescentTable(
            first, self.child, self.digit, sizes.copy(), skipped.copy(), ring_sizes, degree, reach
        )

    def table_for(self, batches: list[Batch], reach: int = 0) -> DescentTable | None:
        """Return the table for some batches, or `None` if they do not suit a kernel."""
        radius = max(int(batch[:, 0].max(initial=0)) for batch in batches)
        return self.table(radius, reach) if self.suits_kernels(len(batches[0]), radius) else None

    def suits_kernels(self, rows: int, radius: int) -> bool:
        """Return whether a batch is worth a kernel, and not too far out, and Numba is there."""
        return rows >= parallel.KERNEL_ROWS and radius <= self.largest_radius and is_installed("numba")

    def starts(self, radius: int) -> Ints | None:
        """Return where each branch's descendants start, when all are laid end to end, depth by depth.

        Row m is for the descendants m rings beyond the child. `None` if that outgrows int64.
        """
        depths = max(radius, 1)
        if max(self._rule.sizes(depths - 1)) * len(self.child) * depths >= 2**62:
            return None
        table = self.sizes(self.child, depths, np.int64).T
        starts: Ints = table.cumsum().reshape(table.shape) - table
        return starts

    def sizes(self, states: Ints, depths: int, dtype: DTypeLike) -> NDArray[Any]:
        """Return the descendants of each state (a row) at each of the first depths (a column)."""
        table = np.array([self._rule.sizes(depth) for depth in range(depths)], dtype=dtype)
        sizes: NDArray[Any] = table.T[np.array(self._rule.type_of)[states]]
        return sizes

    def skipped(self, depths: int, dtype: DTypeLike) -> NDArray[Any]:
        """Return, by branch and depth, the descendants of all the children to the branch's left."""
        sizes = self.sizes(self.child, depths, dtype)
        before = sizes.cumsum(axis=0) - sizes
        skipped: NDArray[Any] = before - before[self.first[self.parent]]
        return skipped

    def descend(self, starts: Ints, rings: Ints, indices: Ints) -> Ints:
        """Return the branch into each ring (a row) for each vertex (a column), and 0 past its ring."""
        width = len(self.child)
        line = starts.ravel()
        taken = np.zeros((int(rings.max(initial=0)) + 1, len(rings)), dtype=np.int64)
        rows = np.arange(len(rings))
        left, offset, state = rings, indices, np.zeros_like(rings)
        for ring in range(1, len(taken)):
            if not (going := left > 0).all():
                rows, left, offset, state = rows[going], left[going], offset[going], state[going]
            left = left - 1
            position = line[left * width + self.first[state]] + offset
            found = np.searchsorted(line, position, side="right") - 1
            offset = position - line[found]
            branch = found - left * width
            taken[ring, rows] = branch
            state = self.child[branch]
        return taken

    def right_ancestors(self, taken: Ints) -> Ints:
        """Return the index of the right ancestor in each ring, laid out as `taken`.

        Past a vertex's own ring, the entries mean nothing.
        """
        skipped = np.ascontiguousarray(self.skipped(max(len(taken) - 1, 1), np.int64).T)
        indices = np.zeros(taken.shape, dtype=np.int64)
        for start in range(0, taken.shape[1], _COLUMNS):
            for ring, branches in enumerate(taken[1:, start : start + _COLUMNS], 1):
                indices[ring:, start : start + _COLUMNS] += skipped[: len(taken) - ring].take(
                    branches, axis=1
                )
        return indices

    def spans(self, taken: Ints, rings: Ints) -> Ints:
        """Return how far the left ancestor lies before the right one, laid out as `taken`.

        The branches of a column are the digits of a counter. From the outside in: a first child has its
        left parent one before its right parent, so the counter counts down by one in the parent's ring.
        """
        taken, spans = taken.copy(), np.zeros_like(taken)
        for ring in range(len(taken) - 1, 1, -1):
            rows = np.flatnonzero((self.digit[taken[ring]] == 0) & (rings >= ring))
            borrowed = []
            for level in range(ring - 1, 0, -1):
                spans[level, rows] += 1
                first = self.digit[taken[level, rows]] == 0
                taken[level, rows[~first]] -= 1
                rows = rows[first]
                if not len(rows):
                    break
                borrowed.append((level, rows))
            for level, rows in reversed(borrowed):
                state = self.child[taken[level - 1, rows]] if level > 1 else 0
                taken[level, rows] = self.first[state] + self.count[state] - 1
        return spans
