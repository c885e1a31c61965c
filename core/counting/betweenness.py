"""Pseudo-betweenness, from triples of segments and never of nodes.

Write d(x, y) = ring(x) + ring(y) - c(x, y). Then the detour d(x, v) + d(v, y) - d(x, y) is
2 ring(v) - c(x, v) - c(v, y) + c(x, y), and c is the same for all that lies below a settled pair. Triples of
segments are followed outwards until they fall apart into a lone segment and a pair. What is then left to sum
is a matter of that pair alone.

The paper defines the measure under "Applications", and counts it with a triangle in Theorem 10. Following
triples outwards gives the value of every node in one pass.
"""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints, runs
from hyperscope.core.errors import InputError, real_number
from hyperscope.core.grids.base import Grid, checked_grid
from hyperscope.core.progress import report
from hyperscope.core.segments.forest import Level, levels
from hyperscope.core.segments.splits import SETTLED, Triples
from hyperscope.core.vertex import BatchLike

_BLOCK = 1 << 14  # triples divided at once
_NO_POWER = 1 << 40  # that of an empty sum, above any real one


def pseudo_betweenness(grid: Grid, vertices: BatchLike, gamma: float = 0.5) -> Floats:
    """Return how much each node lies between the others, with detours counting for less.

    For a node v, this is the sum of `gamma ** (d(x, v) + d(v, y) - d(x, y))` over all ordered pairs of nodes
    x and y. The pairs include those with x = y and those with v itself, and 0 ** 0 is 1.

    Args:
        grid: The grid in which distances are taken.
        vertices: The vertex of each node. Several nodes may share one.
        gamma: The factor for each step of a detour, from 0 to 1. At 0, only shortest paths count.

    Raises:
        InputError: If a vertex is not one of the grid, or `gamma` is out of range.

    Example:
        >>> from hyperscope.core import grid
        >>> pseudo_betweenness(grid("G710"), [(1, 0), (0, 0), (1, 3)], gamma=0).tolist()
        [5.0, 7.0, 5.0]
    """
    batch = checked_grid(grid).checked_batch(vertices)
    gamma = real_number(gamma, "gamma")
    if not 0 <= gamma <= 1:
        raise InputError(f"gamma must be from 0 to 1, not {gamma:g}.")
    if not len(batch):
        return np.zeros(0)
    rings = batch[:, 0].astype(np.int64)
    powers = gamma ** np.arange(8 * rings.max() + 2.0)
    by_depth = _sums_by_depth(list(levels(grid.tree, batch)), powers)
    pending = [(0, Triples.of_root(), 1.0)]
    done = 0.0
    while pending:
        report(done)
        number, triples, share = pending.pop()
        _, triples = triples.divided(by_depth[number].level.split)
        is_open = triples.open
        by_depth[number].add_parted(triples.take(~is_open).lone_first())
        triples = triples.take(is_open)
        starts = range(0, is_open.sum(), _BLOCK)
        for start in starts:
            pending.append((number + 1, triples.take(slice(start, start + _BLOCK)), share / len(starts)))
        if not starts:
            done += share
    result = np.zeros(len(batch))
    for number, sums in enumerate(by_depth):
        if number:
            sums.inherit(by_depth[number - 1])
        rows, sizes = sums.level.rows, sums.level.sizes
        power, factor = sums.per_node.at(slice(None))
        result[rows] = factor.repeat(sizes) * powers.take(power.repeat(sizes) + 2 * rings[rows], mode="clip")
    return result / 3  # each triple was added to all three of its members


class _Terms(NamedTuple):
    """The numbers factor * gamma ** power. Powers are kept apart, as they can be negative and gamma 0."""

    power: Ints
    factor: Floats


class _Sums:
    """An array of sums of `_Terms`, each held at the least power among its terms."""

    def __init__(self, count: int, powers: Floats) -> None:
        self._power = np.full(count, _NO_POWER)
        self._factor = np.zeros(count)
        self._powers = powers

    def at(self, places: Ints | slice) -> _Terms:
        """Return the sums at some places."""
        return _Terms(self._power[places], self._factor[places])

    def add(self, places: Ints, power: Ints, factor: Floats) -> None:
        """Add a term to the sum at each of some places, which may repeat."""
        before = self._power[places]
        np.minimum.at(self._power, places, power)
        least = self._power[places]
        self._factor[places] *= self._powers.take(before - least, mode="clip")
        np.add.at(self._factor, places, factor * self._powers.take(power - least, mode="clip"))


class _DepthSums:
    """The sums of one depth. `reverse` gives, for each open pair, the same pair in the other order."""

    def __init__(self, level: Level, reverse: Ints, powers: Floats) -> None:
        self.level = level
        self._reverse = reverse
        self._sizes = level.sizes.astype(np.float64)
        self.origin = runs(np.diff(level.split.base, append=len(level.first)))[0]
        self.inside = _Sums(len(reverse), powers)
        """For each open pair, the sum of gamma ** c(x, y) over the nodes below."""
        self.per_node = _Sums(len(level.sizes), powers)
        """What each node below a segment gets, but for its gamma ** (2 ring)."""
        self.through = _Sums(len(reverse), powers)
        """The same for v below the first of an open pair, times gamma ** -c(v, y) for y below its second."""

    def pairs(self, pair: Ints, near: Ints, first: Ints, second: Ints) -> _Terms:
        """Return the terms of `inside` for any pairs, open or settled."""
        terms = _Terms(2 * self.level.depth - near, self._sizes[first] * self._sizes[second])
        is_open = np.flatnonzero(pair != SETTLED)
        terms.power[is_open], terms.factor[is_open] = self.inside.at(pair[is_open])
        return terms

    def add_parted(self, triples: Triples) -> None:
        """Add triples that have fallen apart to the sums of each of their three members."""
        lone, first, second = triples.segments
        pair = triples.pairs[0]
        near, to_second, to_first = triples.near
        power, factor = self.pairs(pair, near, first, second)
        self.per_node.add(lone, power + to_first + to_second - 4 * self.level.depth, factor * triples.orders)
        factor = self._sizes[lone] * triples.orders
        self._add_through(pair, near, first, second, _Terms(to_first - to_second, factor))
        self._add_through(
            np.append(self._reverse, SETTLED)[pair], near, second, first, _Terms(to_second - to_first, factor)
        )

    def inherit(self, above: "_DepthSums") -> None:
        """Hand the sums of the depth before on to the children of its segments and pairs."""
        level = self.level
        self.per_node.add(level.split.child, *above.per_node.at(runs(level.split.fan)[0]))
        self._add_through(
            level.split.pair, level.split.near, level.first, level.second, above.through.at(self.origin)
        )

    def _add_through(self, pair: Ints, near: Ints, first: Ints, second: Ints, terms: _Terms) -> None:
        """Add terms to `through` for open pairs, and to the first segment's nodes for settled ones."""
        power, factor = terms
        is_open, is_settled = pair != SETTLED, pair == SETTLED
        self.through.add(pair[is_open], power[is_open], factor[is_open])
        power = power[is_settled] + near[is_settled] - 2 * self.level.depth
        self.per_node.add(first[is_settled], power, factor[is_settled] * self._sizes[second[is_settled]])


def _sums_by_depth(found: list[Level], powers: Floats) -> list[_DepthSums]:
    """Return the sums of every depth, with `inside` filled in from the outermost depth inwards."""
    by_depth = []
    reverse = np.zeros(1, np.int64)
    for level in found:
        split = level.split
        is_open = split.pair != SETTLED
        origin = split.base.searchsorted(np.flatnonzero(is_open), "right") - 1
        owners, digits = runs(split.fan)
        first, second = level.first[is_open], level.second[is_open]
        reverse = split.pair[
            split.base[reverse[origin]] + digits[second] * split.fan[owners[first]] + digits[first]
        ]
        by_depth.append(_DepthSums(level, reverse, powers))
    matters = np.zeros(0, bool)
    for sums, above in zip(by_depth[:0:-1], by_depth[-2::-1], strict=True):
        level, split = sums.level, above.level.split
        above.inside.add(
            sums.origin, *sums.pairs(level.split.pair, level.split.near, level.first, level.second)
        )
        # Most near pairs never get any shorter. Settling them now saves most of the triples.
        matters = level.split.matters(split.near[split.pair != SETTLED], matters)
        split.pair[~np.append(matters, True)[split.pair]] = SETTLED
    return by_depth
