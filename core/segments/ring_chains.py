"""The ancestor segments of a batch of vertices of a Goldberg-Coxeter grid, as arrays."""

from collections.abc import Iterator

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.descents import Branches
from hyperscope.core.segments.tree import Chains, NearPairs
from hyperscope.core.vertex import Batch

_BLOCK = 1 << 15  # vertices descended at once
_PAIRS = 1 << 18  # candidate pairs held at once


class RingChains(Chains):
    """The chains of a batch of a Goldberg-Coxeter grid.

    The right end and the span of the segment in each ring (a row) of each vertex (a column).
    """

    def __init__(self, branches: Branches, starts: Ints, sizes: list[int], reach: int, batch: Batch) -> None:
        self._sizes = sizes
        self._reach = reach
        self._rings, indices = batch.astype(np.int64).T
        self._right = np.zeros((len(sizes), len(batch)), dtype=np.int64)
        self._span = np.zeros(self._right.shape, dtype=np.int8)
        for start in range(0, len(batch), _BLOCK):
            part = slice(start, start + _BLOCK)
            taken = branches.descend(starts, self._rings[part], indices[part])
            self._right[: len(taken), part] = branches.right_ancestors(taken)
            self._span[: len(taken), part] = branches.spans(taken, self._rings[part])

    def distances(self, first: Ints, second: Ints) -> Ints:
        total = self._rings[first] + self._rings[second]
        inner = np.minimum(self._rings[first], self._rings[second])
        best: Ints = total.copy()
        near = np.arange(len(first))
        for ring in range(1, len(self._sizes)):
            near = near[inner[near] >= ring]
            gap = self._gap(ring, first[near], second[near])
            near, gap = near[gap <= self._reach], gap[gap <= self._reach]
            best[near] = np.minimum(best[near], total[near] - 2 * ring + gap)
        return best

    def keys(self, depth: int, rows: Ints) -> list[Ints]:
        return [self._span[depth, rows].astype(np.int64), self._right[depth, rows]]

    def gaps(self, depth: int, first: Ints, second: Ints) -> Ints:
        gap = self._gap(depth, first, second)
        return np.where(gap <= self._reach, gap, -1)

    def near_pairs(self, depth: int, rows: Ints) -> Iterator[NearPairs]:
        for first, second in self._candidates(depth, rows):
            gap = self._gap(depth, rows[first], rows[second])
            near = gap <= self._reach
            first, second, gap = first[near], second[near], gap[near]
            detour = self._detour(depth, rows[first], rows[second])
            shorter = gap < detour
            yield NearPairs(first[shorter], second[shorter], gap[shorter], detour[shorter])

    def _candidates(self, ring: int, rows: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Yield the pairs of positions whose right ends are close, directly or across index 0."""
        right = self._right[ring, rows]
        window = self._reach + int(self._span[ring, rows].max())
        ahead = np.searchsorted(right, right + window, side="right")
        across = np.maximum(ahead, np.searchsorted(right, right + self._sizes[ring] - window))
        yield from _ranges(np.arange(1, len(rows) + 1), ahead)
        yield from _ranges(across, np.full(len(rows), len(rows)))

    def _gap(self, ring: int, first: Ints, second: Ints) -> Ints:
        right, span, size = self._right[ring], self._span[ring], self._sizes[ring]
        ahead = (right[second] - right[first]) % size
        gap: Ints = np.minimum(ahead - span[second], size - ahead - span[first]).clip(min=0)
        return gap

    def _detour(self, ring: int, first: Ints, second: Ints) -> Ints:
        """Return the length of the best way between two segments through the rings further in."""
        best = 2 + self._gap(ring - 1, first, second)
        for steps in range(2, ring + 1):
            if not len(open_ := np.flatnonzero(best > 2 * steps)):
                break
            deeper = 2 * steps + self._gap(ring - steps, first[open_], second[open_])
            best[open_] = np.minimum(best[open_], deeper)
        return best


def _ranges(starts: Ints, stops: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Yield all pairs (i, j) with starts[i] <= j < stops[i], a bounded number at a time."""
    ends: Ints = np.cumsum(stops - starts)
    for done in range(0, int(ends[-1]), _PAIRS):
        numbers: Ints = np.arange(done, min(done + _PAIRS, int(ends[-1])))
        owners = np.searchsorted(ends, numbers, side="right")
        yield owners, stops[owners] - (ends[owners] - numbers)
