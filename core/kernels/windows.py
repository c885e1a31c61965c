r"""The rows of a sorted batch within a distance of each, as windows of its own ring and of those beyond.

A shortest path goes in to some depth, along that ring for `slack` steps at most, and out again:

    ring      low ............................ high     The window is all that descends from the
                \                             /         vertex's segment, widened by the slack.
    own          \          vertex           /          Each depth further out leaves two more steps
                  \        /      \         /           of slack, until that is the grid's reach.
    depth          slack -- segment -- slack

Rings are unrolled, so a window may begin below 0 or end past the last index.
"""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.kernels import kernel, step
from hyperscope.core.kernels.sweeps import Int32s

WORD, BRANCH, START, STOP, COLUMNS = range(5)
"""An ancestor: its word, the branch to it, and the indices of its own descendants in the vertex's ring."""


class DescendantCounts(NamedTuple):
    """What lies round a vertex and below it. The first three are as in `Neighborhoods`."""

    words: Ints
    child: Ints
    middle: int
    own: Ints
    """By state and depth: the descendants through own children."""
    whole: Ints
    """The same through all children."""


@kernel
def find(
    table: DescentTable,
    descendants: DescendantCounts,
    heads: Ints,
    indices: Ints,
    distance: int,
    start: int,
    stop: int,
    found: Int32s,
) -> tuple[int, int]:
    """Fill `found` with windows, and return the number of windows and that of their pairs.

    A window is (row, first other, last other + 1), and holds only rows after its own.

    The rows of ring k are `heads[k]` to `heads[k + 1]`. Each row needs room for two windows in each ring.
    """
    radius = len(heads) - 2
    trail, cursors = np.empty((radius + 1, COLUMNS), np.int64), np.empty(radius + 1, np.int64)
    for ring in range(radius + 1):
        cursors[ring] = heads[ring]
    trail[0, WORD] = trail[0, START] = own = known = windows = pairs = 0
    for row in range(start, stop):
        while row >= heads[own + 1]:
            own, known = own + 1, 0
        index, last = indices[row], min(radius, own + distance)
        while known and index >= trail[known, STOP]:
            known -= 1
        deepest = min(own, max(own + last - distance + table.reach + 1, 0) // 2)
        _follow(table, descendants, own, index, known, deepest, trail)
        known = deepest
        for ring in range(own, last + 1):
            begin, end, size = max(heads[ring], row + 1), heads[ring + 1], table.ring_sizes[ring]
            if begin >= end:
                continue
            low, high = _window(table, descendants, trail, own, index, ring, distance)
            wraps = high - low < size and (low < 0 or high > size)
            if high - low >= size:
                low, high = 0, size
            elif wraps:
                low, high = low % size, high % size
            first = cursors[ring] = _seek(indices, begin, end, cursors[ring], low)
            after = _seek(indices, begin, end, first, high)
            if wraps:
                found[windows, 0], found[windows, 1], found[windows, 2] = row, begin, after
                windows, pairs, after = windows + (begin < after), pairs + after - begin, end
            found[windows, 0], found[windows, 1], found[windows, 2] = row, first, after
            windows, pairs = windows + (first < after), pairs + after - first
    return windows, pairs


@kernel
def list_pairs(windows: Int32s, names: Ints, keys: Ints) -> None:
    """Fill `keys` with the pairs of the windows: the smaller name times 2^32, plus the larger."""
    filled = 0
    for at in range(len(windows)):
        name = names[windows[at, 0]]
        for other in range(windows[at, 1], windows[at, 2]):
            keys[filled] = min(name, names[other]) << 32 | max(name, names[other])
            filled += 1


@step
def _follow(
    table: DescentTable,
    descendants: DescendantCounts,
    ring: int,
    index: int,
    known: int,
    deepest: int,
    trail: Ints,
) -> None:
    """Extend the trail of a vertex's right ancestors."""
    word, start = trail[known, WORD], trail[known, START]
    for depth in range(known + 1, deepest + 1):
        branch = table.first[descendants.words[word, descendants.middle]]
        while index >= start + table.sizes[branch, ring - depth]:
            start += table.sizes[branch, ring - depth]
            branch += 1
        word = descendants.child[word, table.digit[branch]]
        trail[depth, WORD], trail[depth, BRANCH] = word, branch
        trail[depth, START], trail[depth, STOP] = start, start + table.sizes[branch, ring - depth]


@step
def _window(
    table: DescentTable,
    descendants: DescendantCounts,
    trail: Ints,
    own: int,
    index: int,
    ring: int,
    distance: int,
) -> tuple[int, int]:
    """Return the first index of `ring` within the distance of a vertex, and one past the last."""
    words, middle, excess = descendants.words, descendants.middle, own + ring - distance
    if excess <= 0:
        return 0, table.ring_sizes[ring]
    shallowest, start = (excess + 1) // 2, 0
    for depth in range(1, shallowest):
        start += table.skipped[trail[depth, BRANCH], ring - depth]
    low, high = table.ring_sizes[ring], 0
    for depth in range(shallowest, min(own, (excess + table.reach + 1) // 2) + 1):
        start += table.skipped[trail[depth, BRANCH], ring - depth]
        word, slack = trail[depth, WORD], min(2 * depth - excess, table.reach)
        left, edge, offset = middle, start, index - trail[depth, START]
        while left > slack:  # the segment goes on as long as the vertex descends from the next to the left
            offset += descendants.own[words[word, left - 1], own - depth]
            if offset >= descendants.whole[words[word, left - 1], own - depth]:
                break
            left -= 1
        for place in range(left - slack, middle):
            edge -= descendants.own[words[word, place], ring - depth]
        low, edge = min(low, edge), start
        for place in range(middle, middle + slack):
            edge += descendants.own[words[word, place], ring - depth]
        high = max(high, edge + descendants.whole[words[word, middle + slack], ring - depth])
    return low, high


@step
def _seek(indices: Ints, begin: int, end: int, guess: int, index: int) -> int:
    """Return the first row from `begin` to `end` with at least this index.

    It is quick if soon after `guess`.
    """
    low, stride = guess if guess > begin and indices[guess - 1] < index else begin, 1
    while low + stride <= end and indices[low + stride - 1] < index:
        low, stride = low + stride, 2 * stride
    while stride > 1:
        stride >>= 1
        low += stride * (low + stride <= end and indices[low + stride - 1] < index)
    return low
