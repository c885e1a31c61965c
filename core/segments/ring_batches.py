"""All pairs, and all close pairs, of a large batch on a Goldberg-Coxeter grid.

`RingPairSweep` goes through all pairs, to count them or to draw edges, with the kernels of `kernels.sweeps`.
`RingWindows` lists the pairs within one distance, with those of `kernels.windows`. Both prepare the arrays
and share the work among threads. Importing this module loads Numba.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.generation.neighborhoods import Neighborhoods
from hyperscope.core.kernels import sweeps, windows
from hyperscope.core.kernels.sweeps import Int32s
from hyperscope.core.parallel import in_blocks
from hyperscope.core.segments.tree import ClosePairs, PairSweep

_CERTAIN = 1e4  # a rate that no exponential variate exceeds
_ROOM = 4  # for the edges of a block at first, as a multiple of its pairs


class RingPairSweep(PairSweep):
    """All pairs of a batch, followed outwards from the root as `splits` describes."""

    def __init__(self, table: DescentTable, batch: Ints) -> None:
        # Any order within a ring is right, but that of the indices keeps neighbours close in memory.
        rings = np.ascontiguousarray(batch[:, 0])
        self._order = np.argsort(rings + batch[:, 1] / (1.01 * table.ring_sizes[rings]))
        self._table, self._batch = table, batch[self._order]
        self._codes = np.empty((int(rings.max()) + 2, len(batch)), np.uint16)
        in_blocks(
            lambda part: sweeps.encode(table, self._batch, part.start, part.stop, self._codes), len(batch)
        )

    @staticmethod
    def fits(table: DescentTable, widest: int) -> bool:
        """Return whether a grid's branches and spans fit the 16-bit codes of the kernels."""
        return len(table.child) * sweeps.SPANS < sweeps.ENDED and widest < sweeps.SPANS

    def histogram(self, weights: Ints) -> Ints:
        parts = self._run(weights[self._order], None, np.random.default_rng(0))
        return np.asarray(sum(counts for counts, _ in parts))

    def edges(self, link: Floats, rng: np.random.Generator) -> Iterator[Ints]:
        with np.errstate(divide="ignore"):
            rates = np.minimum(-np.log1p(-np.trim_zeros(link, "b")), _CERTAIN)
        for _, edges in self._run(np.ones(len(self._batch), np.int64), rates, rng):
            yield self._order[edges]

    def _run(
        self, weights: Ints, rates: Floats | None, rng: np.random.Generator
    ) -> Iterator[tuple[Ints, Ints]]:
        """Yield the counts by distance and the edges of each block. With `rates`, only edges are found."""
        count = len(weights)
        old, new = _empty_level(count), _empty_level(count)
        # At depth 0 there is one segment with all the rows, and its pair with itself is open.
        old.segments[1, sweeps.GROUP] = 1
        old.groups[1, sweeps.START] = count
        blocks = [np.zeros((1, 3), np.int32)]
        segments = 1
        for depth in range(1, len(self._codes)):
            pairs = np.concatenate(blocks)
            wanted = np.zeros(segments, bool)
            if not len(pairs):
                return
            wanted[pairs[:, 0]] = wanted[pairs[:, 1]] = True
            segments = sweeps.divide(self._codes, depth, self._batch, weights, wanted, old, new)
            in_blocks(partial(self._find_right_ends, depth, new), segments)
            child_counts = np.diff(new.first_child[: len(wanted) + 1])
            seed = int(rng.integers(2**62))
            found = in_blocks(
                partial(self._meet, depth, new, child_counts, pairs, rates, seed), len(pairs), 1 << 15
            )
            yield from ((counts, edges) for _, counts, edges in found)
            blocks = [onward for onward, _, _ in found]
            old, new = new, old

    def _find_right_ends(self, depth: int, level: sweeps.SweepLevel, part: slice) -> None:
        sweeps.find_right_ends(self._table, self._codes, depth, level, part.start, part.stop)

    def _meet(
        self,
        depth: int,
        level: sweeps.SweepLevel,
        child_counts: Ints,
        pairs: sweeps.Int32s,
        rates: Floats | None,
        seed: int,
        part: slice,
    ) -> tuple[sweeps.Int32s, Ints, Ints]:
        """Follow one block of open pairs, and return those that stay open, the counts and the edges."""
        pairs, table = pairs[part], self._table
        onward = np.empty((int(child_counts[pairs[:, 0]] @ child_counts[pairs[:, 1]]), 3), np.int32)
        if rates is None:  # the kernel counts if there is room for counts, and otherwise draws
            counts, rates, drawn = np.zeros(2 * len(self._codes), np.int64), np.zeros(0), 0
        else:
            counts, drawn = np.zeros(0, np.int64), _ROOM * len(pairs)
        room = -1
        while room < drawn:  # the same draws again, if their edges did not fit
            room = drawn
            state = np.random.default_rng([seed, part.start]).integers(2**63, size=1)
            edges = np.empty((room, 2), np.int64)
            arguments = level, pairs, onward, counts, rates, state, edges
            kept, drawn = sweeps.meet(int(table.ring_sizes[depth]), table.reach, depth, *arguments)
        return onward[:kept].copy(), counts, edges[:drawn].copy()


def _empty_level(count: int) -> sweeps.SweepLevel:
    segments, groups = np.zeros((2, count + 1, 3), np.int64)
    return sweeps.SweepLevel(
        np.arange(count, dtype=np.int32), segments, groups, np.zeros(count + 1, np.int64)
    )


class RingWindows(ClosePairs):
    """The close pairs of a batch, held as windows of consecutive rows in each ring.

    Each pair is found from its inner row, and most rows lie near the rim, so few windows are sought.
    """

    def __init__(
        self, table: DescentTable, neighborhoods: Neighborhoods, batch: Ints, distance: int, most: int
    ) -> None:
        self._order, heads, indices = _sorted(batch)
        descendants = _descendant_counts(table, neighborhoods)
        rings = np.count_nonzero(np.diff(heads))
        counts: list[int] = []

        def find(part: slice) -> tuple[Int32s, int]:
            found = np.empty((2 * rings * (part.stop - part.start), 3), np.int32)
            stop = part.stop if sum(counts) <= most else part.start
            kept, pairs = windows.find(table, descendants, heads, indices, distance, part.start, stop, found)
            counts.append(pairs)
            return found[:kept].copy(), pairs

        self._parts = in_blocks(find, len(batch), 1 << 13)
        self.count = min(sum(counts), most + 1)

    @staticmethod
    def fits(table: DescentTable, neighborhoods: Neighborhoods) -> bool:
        """Return whether the ends of all windows fit int64.

        A window can go round a small ring several times.
        """
        return int(table.ring_sizes[-2]) * (len(neighborhoods.words[0]) + 1) < 2**63

    def keys(self) -> Ints:
        starts = np.cumsum([0, *(pairs for _, pairs in self._parts)])
        keys = np.empty(starts[-1], np.int64)
        in_blocks(
            lambda part: windows.list_pairs(
                self._parts[part.start][0], self._order, keys[starts[part.start] :]
            ),
            len(self._parts),
            1,
        )
        return keys


def _sorted(batch: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the rows by ring and index, where each ring begins among them, and their indices."""
    rings = batch[:, 0].astype(np.int16)
    order = np.argsort(rings, kind="stable")
    heads = np.append(0, np.bincount(rings, minlength=1).cumsum())
    indices = np.empty(len(batch), np.int64)

    def sort(part: slice) -> None:
        ring = slice(heads[-1 - part.stop], heads[-1 - part.start])  # the outer rings take longest
        unsorted = batch[order[ring], 1]
        ranks = np.argsort(unsorted)
        order[ring], indices[ring] = order[ring][ranks], unsorted[ranks]

    in_blocks(sort, len(heads) - 1, 1)
    return order, heads, indices


def _descendant_counts(table: DescentTable, neighborhoods: Neighborhoods) -> windows.DescendantCounts:
    """Return how many descendants each state has at each depth, with the words round a vertex."""
    own = np.ones((len(neighborhoods.shared), table.sizes.shape[1]), np.int64)
    own[:, 1:] = np.add.reduceat(table.sizes[:, :-1], table.first[:-1])
    whole = own.copy()
    for depth in range(1, own.shape[1]):
        whole[1:, depth] += whole[neighborhoods.shared[1:], depth - 1]  # the root shares no child
    return windows.DescendantCounts(
        neighborhoods.words, neighborhoods.child, neighborhoods.middle, own, whole
    )
