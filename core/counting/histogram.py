"""Pairs by distance for a whole set at once. The method is that of `tally`, on sorted arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.counting.tally import PairTally
from hyperscope.core.counting.weights import Weights, to_histogram
from hyperscope.core.segments.tree import Chains, S, SegmentTree
from hyperscope.core.vertex import Batch, Ints, vertices_of


def pair_histogram(tree: SegmentTree[S], batch: Batch, weights: Weights) -> NDArray[Any]:
    """Entry d sums the weight products of the ordered pairs at distance d."""
    rings = batch[:, 0].astype(np.int64)
    units = np.array(weights.units, dtype=np.int64 if sum(map(abs, weights.units)) < 2**30 else object)
    if len(batch) and units.dtype != object and (sweep := tree.sweep(batch)):
        counts = sweep.histogram(units).tolist()
    elif len(batch) and (chains := tree.chains(batch)):
        counts = _sweep(chains, rings, units)
    else:
        tally = PairTally(tree, int(rings.max(initial=0)))
        tally.add(zip(vertices_of(batch), weights.units, strict=True))
        counts = tally.counts
    return to_histogram(counts, 2 * weights.bits, weights.real)


def _sweep(chains: Chains, rings: Ints, given: NDArray[Any]) -> list[int]:
    """Go from the outermost ring in. One row stands for all that share a segment and a ring."""
    counts = np.zeros(2 * int(rings.max()) + 1, dtype=given.dtype)
    rows, weights = np.empty(0, dtype=np.int64), given[:0]
    for depth in range(int(rings.max()), -1, -1):
        arriving = np.flatnonzero(rings == depth)
        rows, weights = np.concatenate([rows, arriving]), np.concatenate([weights, given[arriving]])
        rows, weights = _merged([rings[rows], *chains.keys(depth, rows)], rows, weights)
        below = rings[rows] - depth
        if depth == 0:
            np.add.at(counts, np.add.outer(below, below), np.multiply.outer(weights, weights))
            break
        _move(counts, 2 * below + 2, 2 * below, weights * weights)
        for first, second, gap, detour in chains.near_pairs(depth, rows):
            steps = below[first] + below[second]
            _move(counts, steps + detour, steps + gap, 2 * weights[first] * weights[second])
    result: list[int] = counts.tolist()
    return result


def _merged(keys: list[Ints], rows: Ints, weights: NDArray[Any]) -> tuple[Ints, NDArray[Any]]:
    """Sort by the keys, keep one row of each run of equal keys, and sum the run's weights."""
    order = np.lexsort(keys)
    changes = np.any([np.diff(key[order], prepend=-1) != 0 for key in keys], axis=0)
    starts = np.flatnonzero(changes)
    return rows[order[starts]], np.add.reduceat(weights[order], starts)


def _move(counts: NDArray[Any], source: Ints, target: Ints, amounts: NDArray[Any]) -> None:
    np.subtract.at(counts, source, amounts)
    np.add.at(counts, target, amounts)
