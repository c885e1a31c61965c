"""The segments of a batch of vertices and their near pairs, depth by depth, as `splits` describes them.

Each ordered pair of the batch's rows lies below exactly one settled entry, which gives its distance.
"""

from collections.abc import Iterator
from typing import Generic, NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints, runs, starts_of
from hyperscope.core.progress import report
from hyperscope.core.segments.splits import SETTLED, Split
from hyperscope.core.segments.tree import Ancestry, S, SegmentTree
from hyperscope.core.vertex import Batch, vertices_of


class Level(NamedTuple):
    """The segments of one depth that lie below an open pair. They are numbered from 0."""

    depth: int
    split: Split
    """From the depth before to this one."""
    rows: Ints
    """The rows of the batch, by segment and then by ring."""
    sizes: Ints
    """How many rows each segment has."""
    first: Ints
    second: Ints
    """The two segments of each entry of the split."""


def levels(tree: SegmentTree[S], batch: Batch) -> Iterator[Level]:
    """Yield the levels of a batch, from depth 1 until every pair is settled.

    At depth 0 there is one segment, and its pair is open.
    """
    ancestry = (tree.draws_by_chains and tree.chains(batch)) or _Listed(tree, batch)
    rings = batch[:, 0].astype(np.int64)
    rows = np.arange(len(batch))
    owners = np.zeros(len(batch), np.int64)  # the segment of each row
    segments = 1
    first = second = near = np.zeros(1, np.int64)
    depth = 0
    while len(rows):
        report()
        depth += 1
        rows, heads, count = _children(ancestry, depth, rings, rows, owners, segments)
        sizes = np.diff(heads, append=len(rows))
        first_child = starts_of(count)
        leaders = rows[heads]  # one row for each segment
        entries = count[first] * count[second]
        origin, rank = runs(entries)
        left, right = np.divmod(rank, count[second][origin])
        first, second = first_child[first][origin] + left, first_child[second][origin] + right
        near = near[origin] + 2
        going = rings[leaders] >= depth
        gaps = np.full(len(near), -1)
        asked = np.flatnonzero(going[first] & going[second])
        if len(asked):
            gaps[asked] = ancestry.gaps(depth, leaders[first[asked]], leaders[second[asked]])
        near = np.where(gaps < 0, near, np.minimum(near, gaps))
        # A row that is alone in its segment need not be followed to learn that it is 0 from itself.
        alone = (first == second) & (sizes[first] == 1)
        near[alone] = 2 * (depth - rings[leaders[first[alone]]])
        is_open = (gaps >= 0) & ~alone
        pair = np.where(is_open, is_open.cumsum() - 1, SETTLED)
        segments = len(sizes)
        split = Split(count, first_child, np.arange(segments), starts_of(entries), pair, near)
        yield Level(depth, split, rows, sizes, first, second)
        first, second, near = first[is_open], second[is_open], near[is_open]
        wanted = (np.bincount(first, minlength=segments) > 0).repeat(sizes)
        rows, owners = rows[wanted], np.arange(segments).repeat(sizes)[wanted]


def _children(
    ancestry: Ancestry, depth: int, rings: Ints, rows: Ints, owners: Ints, segments: int
) -> tuple[Ints, Ints, Ints]:
    """Return the rows sorted by their segments at `depth`, where each begins, and each owner's count."""
    going = rings[rows] >= depth
    found = ancestry.keys(depth, rows[going]) if going.any() else []
    keys = np.full((len(found), len(rows)), -1, np.int64)
    for key, values in zip(keys, found, strict=True):
        key[going] = values
    order = np.lexsort([rings[rows], *keys, owners])
    changes = np.diff(np.vstack([keys, owners])[:, order], prepend=-2) != 0
    heads = np.flatnonzero(changes.any(axis=0))
    return rows[order], heads, np.bincount(owners[order[heads]], minlength=segments)


class _Listed(Ancestry, Generic[S]):
    """The ancestry of a batch that has no array form, as a list of segments for each vertex."""

    def __init__(self, tree: SegmentTree[S], batch: Batch) -> None:
        self._tree = tree
        self._chains = []
        for vertex in vertices_of(batch):
            report()
            self._chains.append(tree.chain(vertex))

    def keys(self, depth: int, rows: Ints) -> list[Ints]:
        numbers: dict[S, int] = {}
        return [np.array([numbers.setdefault(each, len(numbers)) for each in self._at(depth, rows)])]

    def gaps(self, depth: int, first: Ints, second: Ints) -> Ints:
        gaps = map(self._tree.gap, self._at(depth, first), self._at(depth, second))
        return np.array([-1 if gap is None else gap for gap in gaps])

    def _at(self, depth: int, rows: Ints) -> list[S]:
        return [self._chains[row][depth] for row in rows.tolist()]
