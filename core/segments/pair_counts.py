"""Pairs by distance on any segment tree graph: Theorem 14 of the paper.

Follow the chains of two vertices outwards from the root. While their segments are near, each ring offers
a way between them, and it matters only if its gap beats the detour through the parents. So we count every
pair at the root first, and then, wherever a gap wins, move all pairs below those two segments from the
detour's distance to the gap's. Each pair ends at its true distance, having been counted once.

That corrects the paper's update, which counts a pair again at every ring in which it is near.

`PairTally` keeps the counts up to date as integer weights change. `pair_histogram` counts one batch, by the
fastest way that the tree offers: its compiled sweep, arrays ring by ring, or a `PairTally`.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints
from hyperscope.core.progress import report
from hyperscope.core.segments.tree import Chains, S, SegmentTree
from hyperscope.core.segments.weights import Weights, to_histogram
from hyperscope.core.vertex import Batch, Vertex, vertices_of

RingWeights = dict[int, int]
"""The total weight below a segment in each ring, without the zeros."""


class _StoredSegment(Generic[S]):
    """A segment with weight somewhere below it."""

    __slots__ = ("by_ring", "children", "segment")

    def __init__(self, segment: S) -> None:
        self.segment = segment
        self.by_ring: RingWeights = {}
        self.children: dict[S, _StoredSegment[S]] = {}


class PairTally(Generic[S]):
    """The counts of pairs under changing integer weights.

    `counts[d]` sums the weight products of the ordered pairs at distance d.

    Changing one weight takes O(R²) steps. Only segments with weight below them are stored.
    """

    def __init__(self, tree: SegmentTree[S], radius: int) -> None:
        self.counts = [0] * (2 * radius + 1)
        self.segments = 0
        """How many are stored."""
        self._tree = tree
        self._root = _StoredSegment(tree.segment(Vertex(0, 0)))

    def add(self, changes: Iterable[tuple[Vertex, int]]) -> None:
        """Add to the weights of some vertices. Work on shared ancestors is done once."""
        deltas, parents = self._gather(changes)
        if not deltas:
            return
        levels = self._attach(deltas, parents)
        root = self._root
        moved: defaultdict[int, int] = defaultdict(int)
        _count(moved, deltas[0][root.segment], root.by_ring, deltas[0][root.segment], 0, None)
        near = {root.segment: [(root, 0)]}
        for depth in range(1, len(deltas)):
            near = {
                segment: self._cross(segment, depth, near[parents[segment]], deltas[depth], moved)
                for segment in deltas[depth]
            }
        for distance, change in moved.items():
            if change:
                self.counts[distance] += change
        for depth in range(len(deltas) - 1, -1, -1):
            for segment, node in levels[depth].items():
                _merge(node.by_ring, deltas[depth][segment])
                if depth and not node.by_ring and not node.children:
                    del levels[depth - 1][parents[segment]].children[segment]
                    self.segments -= 1

    def weights(self) -> list[tuple[Vertex, int]]:
        """Return the vertices that have weight, each with its weight."""
        found = []
        nodes = [self._root]
        while nodes:
            node = nodes.pop()
            vertex = self._tree.vertex(node.segment)
            if vertex is not None and vertex.ring in node.by_ring:
                found.append((vertex, node.by_ring[vertex.ring]))
            nodes.extend(node.children.values())
        return found

    def scale(self, bits: int) -> None:
        """Multiply every weight by 2**bits."""
        self.counts = [count << 2 * bits for count in self.counts]
        nodes = [self._root]
        while nodes:
            node = nodes.pop()
            node.by_ring = {ring: weight << bits for ring, weight in node.by_ring.items()}
            nodes.extend(node.children.values())

    def _gather(self, changes: Iterable[tuple[Vertex, int]]) -> tuple[list[dict[S, RingWeights]], dict[S, S]]:
        """Return the change in the weights below every segment touched, by depth, and their parents."""
        deltas: list[dict[S, RingWeights]] = []
        for vertex, weight in sorted(changes):
            deltas.extend({} for _ in range(vertex.ring + 1 - len(deltas)))
            _merge(deltas[vertex.ring].setdefault(self._tree.segment(vertex), {}), {vertex.ring: weight})
        parents = {}
        for depth in range(len(deltas) - 1, 0, -1):
            for segment, delta in deltas[depth].items():
                parents[segment] = parent = self._tree.parent(segment)
                if parent in deltas[depth - 1]:
                    _merge(deltas[depth - 1][parent], delta)
                else:
                    deltas[depth - 1][parent] = delta.copy()
        return deltas, parents

    def _attach(
        self, deltas: list[dict[S, RingWeights]], parents: dict[S, S]
    ) -> list[dict[S, _StoredSegment[S]]]:
        """Return the nodes of the segments touched, by depth, made where they are missing."""
        levels = [{self._root.segment: self._root}]
        for segments in deltas[1:]:
            level = {}
            for segment in segments:
                siblings = levels[-1][parents[segment]].children
                if segment not in siblings:
                    siblings[segment] = _StoredSegment(segment)
                    self.segments += 1
                level[segment] = siblings[segment]
            levels.append(level)
        return levels

    def _cross(
        self,
        segment: S,
        depth: int,
        above: list[tuple[_StoredSegment[S], int]],
        deltas: dict[S, RingWeights],
        moved: defaultdict[int, int],
    ) -> list[tuple[_StoredSegment[S], int]]:
        """Return the stored segments near `segment` with their near distances, given its parent's.

        Where a gap beats the detour, the new pairs are moved to their shorter distance in `moved`.
        """
        near = []
        gap_to = self._tree.gap
        delta = deltas[segment]
        for near_parent, distance in above:
            detour = distance + 2
            for other, node in near_parent.children.items():
                gap = gap_to(segment, other)
                if gap is None:
                    continue
                if gap < detour:
                    _count(moved, delta, node.by_ring, deltas.get(other), gap - 2 * depth, detour - 2 * depth)
                near.append((node, min(gap, detour)))
        return near


def _count(
    moved: defaultdict[int, int],
    delta: RingWeights,
    old: RingWeights,
    other_delta: RingWeights | None,
    shift: int,
    wrong_shift: int | None,
) -> None:
    """Count the new pairs of two segments at ring + ring + `shift`, and take them off `wrong_shift`.

    Over both orders of a pair of segments, (old + delta)² - old² is delta · (2 old + delta).
    """
    partners = {ring: 2 * weight for ring, weight in old.items()}
    if other_delta:
        _merge(partners, other_delta)
    for ring, weight in delta.items():
        for other_ring, other_weight in partners.items():
            product = weight * other_weight
            moved[ring + other_ring + shift] += product
            if wrong_shift is not None:
                moved[ring + other_ring + wrong_shift] -= product


def _merge(by_ring: RingWeights, delta: RingWeights) -> None:
    for ring, weight in delta.items():
        if total := by_ring.get(ring, 0) + weight:
            by_ring[ring] = total
        else:
            by_ring.pop(ring, None)


def pair_histogram(tree: SegmentTree[S], batch: Batch, weights: Weights) -> NDArray[Any]:
    """Return an array whose entry d sums the weight products of the ordered pairs at distance d."""
    rings = batch[:, 0].astype(np.int64)
    products_fit = sum(map(abs, weights.units)) < 2**30
    units = np.array(weights.units, dtype=np.int64 if products_fit else object)
    if len(batch) and units.dtype != object and (sweep := tree.sweep(batch)):
        counts = sweep.histogram(units).tolist()
    elif len(batch) and (chains := tree.chains(batch)):
        counts = _histogram_by_rings(chains, rings, units)
    else:
        tally = PairTally(tree, int(rings.max(initial=0)))
        tally.add(zip(vertices_of(batch), weights.units, strict=True))
        counts = tally.counts
    return to_histogram(counts, 2 * weights.bits, weights.real)


def _histogram_by_rings(chains: Chains, rings: Ints, given: NDArray[Any]) -> list[int]:
    """Return the counts by distance, found with arrays from the outermost ring in.

    One row stands for all that share a segment and a ring.
    """
    counts = np.zeros(2 * int(rings.max()) + 1, dtype=given.dtype)
    rows, weights = np.empty(0, dtype=np.int64), given[:0]
    for depth in range(int(rings.max()), -1, -1):
        report()
        arriving = np.flatnonzero(rings == depth)
        rows, weights = np.concatenate([rows, arriving]), np.concatenate([weights, given[arriving]])
        rows, weights = _merged_rows([rings[rows], *chains.keys(depth, rows)], rows, weights)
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


def _merged_rows(keys: list[Ints], rows: Ints, weights: NDArray[Any]) -> tuple[Ints, NDArray[Any]]:
    """Sort by the keys, keep one row of each run of equal keys, and sum the run's weights."""
    order = np.lexsort(keys)
    changes = np.any([np.diff(key[order], prepend=-1) != 0 for key in keys], axis=0)
    starts = np.flatnonzero(changes)
    return rows[order[starts]], np.add.reduceat(weights[order], starts)


def _move(counts: NDArray[Any], source: Ints, target: Ints, amounts: NDArray[Any]) -> None:
    np.subtract.at(counts, source, amounts)
    np.add.at(counts, target, amounts)
