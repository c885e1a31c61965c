"""The close pairs of a large batch on a Goldberg-Coxeter grid, by kernels."""

import numpy as np

from hyperscope.core.grids.descents import Table
from hyperscope.core.kernels import windows
from hyperscope.core.kernels.sweeps import Small
from hyperscope.core.parallel import in_blocks
from hyperscope.core.segments.surroundings import Surroundings
from hyperscope.core.segments.tree import ClosePairs
from hyperscope.core.vertex import Ints


class RingWindows(ClosePairs):
    """Each pair is found from its inner row, and most rows lie near the rim, so few windows are sought."""

    def __init__(self, table: Table, around: Surroundings, batch: Ints, distance: int, most: int) -> None:
        self._order, heads, indices = _sorted(batch)
        cones, rings, counts = _cones(table, around), np.count_nonzero(np.diff(heads)), list[int]()

        def find(part: slice) -> tuple[Small, int]:
            found = np.empty((2 * rings * (part.stop - part.start), 3), np.int32)
            stop = part.stop if sum(counts) <= most else part.start
            kept, pairs = windows.find(table, cones, heads, indices, distance, part.start, stop, found)
            counts.append(pairs)
            return found[:kept].copy(), pairs

        self._parts = in_blocks(find, len(batch), 1 << 13)
        self.count = min(sum(counts), most + 1)

    @staticmethod
    def fits(table: Table, around: Surroundings) -> bool:
        """A window can go round a small ring several times, and must still fit int64."""
        return int(table.ring_sizes[-2]) * (len(around.words[0]) + 1) < 2**63

    def keys(self) -> Ints:
        starts = np.cumsum([0, *(pairs for _, pairs in self._parts)])
        keys = np.empty(starts[-1], np.int64)
        in_blocks(
            lambda part: windows.spell(self._parts[part.start][0], self._order, keys[starts[part.start] :]),
            len(self._parts),
            1,
        )
        return keys


def _sorted(batch: Ints) -> tuple[Ints, Ints, Ints]:
    """The rows by ring and index, where each ring begins among them, and their indices."""
    rings = batch[:, 0].astype(np.int16)
    order, heads = np.argsort(rings, kind="stable"), np.append(0, np.bincount(rings, minlength=1).cumsum())
    indices = np.empty(len(batch), np.int64)

    def sort(part: slice) -> None:
        ring = slice(heads[-1 - part.stop], heads[-1 - part.start])  # the outer rings take longest
        unsorted = batch[order[ring], 1]
        ranks = np.argsort(unsorted)
        order[ring], indices[ring] = order[ring][ranks], unsorted[ranks]

    in_blocks(sort, len(heads) - 1, 1)
    return order, heads, indices


def _cones(table: Table, around: Surroundings) -> windows.Cones:
    own = np.ones((len(around.shared), table.sizes.shape[1]), np.int64)
    own[:, 1:] = np.add.reduceat(table.sizes[:, :-1], table.first[:-1])
    whole = own.copy()
    for depth in range(1, own.shape[1]):
        whole[1:, depth] += whole[around.shared[1:], depth - 1]  # the root shares no child
    return windows.Cones(around.words, around.child, around.middle, own, whole)
