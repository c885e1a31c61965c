"""The chances of an edge, a path of two edges and a triangle among random vertices, by types.

For each depth and open pair there is a matrix by the rings of its two vertices: the chance that they land
below that pair in those rings, and are linked. These are summed from the outside in. Triples are counted
from the root outwards, until each falls apart into such a pair and a lone segment.

The paper gets these from a filled template counter (Theorem 11). Here the link's chances are multiplied in on
the way, so no table by distances is ever held.
"""

from collections import deque
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.grids.base import Grid
from hyperscope.core.networks.model.sparse import SparseMatrix
from hyperscope.core.progress import report
from hyperscope.core.segments.automaton import ROOT, automaton, too_fine
from hyperscope.core.segments.splits import SETTLED, Triples
from hyperscope.core.segments.tree import check_regular

_MAX_TRIPLES = 1_000_000
_BLOCK = 2_000  # triples divided at once


class _Depth(NamedTuple):
    """The chances at one depth, for the rings from that depth less 1 outwards."""

    depth: int
    landing: Floats
    """By shape and ring: the chance of landing below one segment."""
    chances: Floats
    """By near distance and two rings: the chance of a link."""
    linked: Floats
    """By open pair and two rings."""

    def of(self, pairs: Ints) -> Floats:
        """Return `linked` for any pairs, given as the rows: pair, near distance and two shapes."""
        pair, near, first, second = pairs
        result: Floats = self.landing[first, :, None] * self.landing[second, None, :] * self.chances[near]
        result[pair != SETTLED] = self.linked[pair[pair != SETTLED]]
        return result


class _TripleTypes(NamedTuple):
    """The types of open triples, and the ways in which they fall apart."""

    onward: SparseMatrix
    """From the counts of the open triples to those of the next depth."""
    parting: SparseMatrix
    """And to the counts of ordered triples that fall apart there, by `lone_of` and `pair_of`."""
    lone_of: Ints
    pair_of: Ints
    lones: Ints
    """Three rows: the shape, and its near distances to the two others."""
    pairs: Ints


class Expectations:
    """The chances of small subgraphs on one regular grid, for any `radial` and `link`."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._automaton = automaton(check_regular(grid.tree, grid.name, "An exact expectation"))
        self._split = split = self._automaton.split
        entries = np.vstack([split.pair, split.near, self._automaton.shapes])
        self._outcomes, outcome = _distinct(entries)
        owners = np.arange(len(split.base)).repeat(np.diff(split.base, append=len(split.pair)))
        self._gather = SparseMatrix(np.ones(len(owners)), owners, outcome, len(split.base))

    def edge(self, link: Floats) -> Floats:
        """Return, by two rings, the chance that a random vertex of one is linked to one of the other.

        The links below a pair depend only on how far beyond it the two rings lie, and not on its depth. So
        one table serves all depths, and each of its rows follows from the row before.
        """
        rings = np.arange(len(link) // 2 + 1)
        pair, near, first, second = self._outcomes
        below = self._automaton.below(len(rings) - 1)[rings].T
        is_open = pair != SETTLED
        distances = np.add.outer(np.arange(near.max() + 1), rings - 2)
        links = np.zeros((len(self._split.base), len(rings)))
        rows = []
        for ring in rings:
            chances = link.take(distances + ring, mode="clip")
            outcomes = below[first, ring, None] * below[second] * chances[near]
            outcomes[is_open, 0], outcomes[is_open, 1:] = 0, links[pair[is_open], :-1]
            links = self._gather @ outcomes
            rows.append(links[0].copy())
        sizes = [float(self._grid.ring_size(ring)) for ring in range(len(rings))]
        result: Floats = np.array(rows) / np.outer(sizes, sizes)
        return result

    def path_and_triangle(self, radial: Floats, link: Floats) -> tuple[float, float]:
        """Return the chances, for random x, y and z, that y is linked to both, and of a triangle."""
        partings = self._partings
        counts = [np.eye(1, partings.onward.height)[0]]
        for _ in radial[1:]:
            counts.append(partings.onward @ counts[-1])
        shape, to_first, to_second = partings.lones
        furthest = max(self._split.near.max(), partings.lones[1:].max(), partings.pairs[1].max())
        paths = triangles = 0.0
        for level in self._depths(radial, link, int(furthest)):
            report(1 - level.depth / (len(radial) + 1))
            found = partings.parting @ counts[level.depth - 1]
            gather = SparseMatrix(found, partings.lone_of, partings.pair_of, partings.lones.shape[1])
            first, second = level.landing[partings.pairs[2:]]
            anyhow = gather @ (first[:, :, None] * second[:, None, :])
            linked = gather @ level.of(partings.pairs)
            one, other = (level.landing[shape, :, None] * level.chances[to] for to in (to_first, to_second))
            both = one.transpose(0, 2, 1) @ level.chances[to_second]
            triangles += float(np.vdot(both, linked))
            ends = np.vdot(one.sum(axis=1), linked.sum(axis=2)) + np.vdot(
                other.sum(axis=1), linked.sum(axis=1)
            )
            paths += float(np.vdot(both, anyhow) + ends) / 3
        return paths, triangles

    def _depths(self, radial: Floats, link: Floats, furthest: int) -> Iterator[_Depth]:
        """Yield the depths from the outside in. Rings before depth - 1 are left out: nothing lands there."""
        radius = len(radial) - 1
        each = radial / [float(self._grid.ring_size(ring)) for ring in range(radius + 1)]
        below = self._automaton.below(radius)
        linked = np.zeros((len(self._split.base), 1, 1))
        for depth in range(radius + 1, 0, -1):
            rings = np.arange(depth - 1, radius + 1)
            distances = np.add.outer(np.arange(furthest + 1), np.add.outer(rings, rings) - 2 * depth)
            landing = below[rings - depth + 1].T * each[rings]
            linked = np.pad(linked, [(0, 0), *[(len(rings) - linked.shape[1], 0)] * 2])
            level = _Depth(depth, landing, link.take(distances, mode="clip"), linked)
            yield level
            linked = self._gather @ level.of(self._outcomes)

    @cached_property
    def _partings(self) -> _TripleTypes:
        """The types of open triples, found from the root's by dividing them until none is new."""
        pending = deque([_table(Triples.of_root(ROOT))])
        numbers = {pending[0].tobytes(): 0}
        moves, ends = [], []
        done = 0
        while pending:
            table = pending.popleft()
            report()
            origin, triples = Triples(table[:3], table[3:6], table[6:9], table[9:] > 0).divided(self._split)
            origin = origin + done
            done += table.shape[1]
            is_open = triples.open
            parted = triples.take(~is_open).lone_first()
            shape, *shapes = parted.segments
            near, to_second, to_first = parted.near
            rows = [
                origin[~is_open],
                parted.orders,
                shape,
                to_first,
                to_second,
                parted.pairs[0],
                near,
                *shapes,
            ]
            ends.append(np.array(rows, np.int32))
            found, which = _distinct(_table(triples.take(is_open)))
            known = len(numbers)
            number = np.array(
                [numbers.setdefault(each.tobytes(), len(numbers)) for each in found.T], np.int64
            )
            moves.append([number[which], origin[is_open]])
            new = found[:, number >= known]
            pending += [new[:, start : start + _BLOCK] for start in range(0, new.shape[1], _BLOCK)]
            if len(numbers) > _MAX_TRIPLES:
                raise too_fine()
        target, source = np.hstack(moves)
        table = np.hstack(ends)
        lones, lone = _distinct(table[2:5])
        pairs, pair = _distinct(table[5:])
        (lone_of, pair_of), way = _distinct(np.array([lone, pair]))
        onward = SparseMatrix(np.ones(len(source)), target, source, done)
        parting = SparseMatrix(table[1].astype(np.float64), way, table[0], len(lone_of))
        return _TripleTypes(onward, parting, lone_of, pair_of, lones, pairs)


expectations = lru_cache(maxsize=4)(Expectations)
"""Return the `Expectations` of a grid. Those of the last few grids are kept."""


def _table(triples: Triples) -> Ints:
    return np.vstack(triples)


def _distinct(table: Ints) -> tuple[Ints, Ints]:
    """Return the distinct columns, and which of them each column is."""
    order = np.lexsort(table)
    heads = (np.diff(table[:, order], prepend=-2) != 0).any(axis=0)
    which = np.empty(len(order), np.int64)
    which[order] = heads.cumsum() - 1
    return table[:, order[heads]], which
