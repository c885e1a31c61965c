"""The ancestor segments of a batch of vertices of a planar grid, as arrays."""

import itertools
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints, ranges, run_starts
from hyperscope.core.generation.descents import Branches
from hyperscope.core.segments.tree import Chains, NearPairs
from hyperscope.core.vertex import Batch

_BLOCK = 1 << 15  # vertices descended at once
_PAIRS = 1 << 15  # about so many candidate pairs are held at once


class PlanarChains(Chains):
    """The chains of a batch of a grid whose rings run round the root.

    In each ring (a row), each vertex (a column) has its `right` ancestor, and a number that gives the shape
    of its segment as seen from there. Segments are near if their gap is at most `reach`.
    """

    def __init__(self, sizes: list[int], reach: int, rings: Ints, right: Ints, shapes: NDArray[Any]) -> None:
        self._sizes, self._reach = sizes, reach
        self._rings, self._right, self._shapes = rings, right, shapes

    @abstractmethod
    def _gap(self, ring: int, first: Ints, second: Ints) -> Ints:
        """Return the gaps between the rows' segments. Those that are not near get more than the reach."""

    @abstractmethod
    def _window(self, ring: int, rows: Ints) -> int:
        """Return how far apart the right ancestors of two near segments of these rows can be."""

    def distances(self, first: Ints, second: Ints) -> Ints:
        total = self._rings[first] + self._rings[second]
        inner = np.minimum(self._rings[first], self._rings[second])
        best: Ints = total.copy()
        near = np.arange(len(first))
        for ring in range(1, len(self._sizes)):
            if not len(near := near[inner[near] >= ring]):
                break
            gap = self._gap(ring, first[near], second[near])
            near, gap = near[gap <= self._reach], gap[gap <= self._reach]
            best[near] = np.minimum(best[near], total[near] - 2 * ring + gap)
        return best

    def keys(self, depth: int, rows: Ints) -> list[Ints]:
        return [self._shapes[depth, rows].astype(np.int64), self._right[depth, rows]]

    def gaps(self, depth: int, first: Ints, second: Ints) -> Ints:
        gap = self._gap(depth, first, second)
        return np.where(gap <= self._reach, gap, -1)

    def near_pairs(self, depth: int, rows: Ints) -> Iterator[NearPairs]:
        for first, second in self._candidates(depth, rows):
            gap = self._gap(depth, rows[first], rows[second])
            near = np.flatnonzero(gap <= self._reach)
            first, second, gap = first[near], second[near], gap[near]
            detour = self._detour(depth, rows[first], rows[second], gap)
            shorter = np.flatnonzero(gap < detour)
            yield NearPairs(first[shorter], second[shorter], gap[shorter], detour[shorter])

    def _candidates(self, ring: int, rows: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Yield the pairs of positions whose right ends are close, directly or across index 0."""
        right = self._right[ring, rows]
        window = self._window(ring, rows)
        ahead = np.searchsorted(right, right + window, side="right")
        across = np.maximum(ahead, np.searchsorted(right, right + self._sizes[ring] - window))
        yield from _ranges(np.arange(1, len(rows) + 1), ahead)
        yield from _ranges(across, np.full(len(rows), len(rows)))

    def _detour(self, ring: int, first: Ints, second: Ints, gap: Ints) -> Ints:
        """Return the length of the best way between two segments through the rings further in.

        The search for it ends early where one is found that is no longer than the gap.
        """
        best = 2 + self._gap(ring - 1, first, second)
        for steps in range(2, ring + 1):
            if not len(open_ := np.flatnonzero(best > np.maximum(gap, 2 * steps))):
                break
            deeper = 2 * steps + self._gap(ring - steps, first[open_], second[open_])
            best[open_] = np.minimum(best[open_], deeper)
        return best


class RingChains(PlanarChains):
    """The chains of a batch of a Goldberg-Coxeter grid, where the shape of a segment is its span."""

    def __init__(self, branches: Branches, starts: Ints, sizes: list[int], reach: int, batch: Batch) -> None:
        rings, indices = batch.astype(np.int64).T
        right = np.zeros((len(sizes), len(batch)), dtype=np.int64)
        spans = np.zeros(right.shape, dtype=np.int8)
        for start in range(0, len(batch), _BLOCK):
            part = slice(start, start + _BLOCK)
            taken = branches.descend(starts, rings[part], indices[part])
            right[: len(taken), part] = branches.right_ancestors(taken)
            spans[: len(taken), part] = branches.spans(taken, rings[part])
        super().__init__(sizes, reach, rings, right, spans)

    def _window(self, ring: int, rows: Ints) -> int:
        return self._reach + int(self._shapes[ring, rows].max())

    def _gap(self, ring: int, first: Ints, second: Ints) -> Ints:
        right, span, size = self._right[ring], self._shapes[ring], self._sizes[ring]
        ahead = (right[second] - right[first]) % size
        gap: Ints = np.minimum(ahead - span[second], size - ahead - span[first]).clip(min=0)
        return gap


def _ranges(starts: Ints, stops: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Yield all pairs (i, j) with starts[i] <= j < stops[i], a bounded number at a time."""
    sizes = stops - starts
    cuts = run_starts(sizes.cumsum(dtype=np.int64) // _PAIRS).tolist()
    for low, high in itertools.pairwise([*cuts, len(sizes)]):
        owners, others = ranges(starts[low:high], sizes[low:high])
        if len(owners):
            yield owners + low, others
