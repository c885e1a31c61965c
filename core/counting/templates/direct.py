"""Counting directly, from the distances between all coloured vertices. On small sets that beats a sweep.

A vertex that changes is pinned to some roles, in each of the ways that `Cases` lists. The other roles are
then placed one after another. Those that no longer affect each other are counted apart, and multiplied.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints, grown
from hyperscope.core.counting.templates.cases import Branching, Case, Cases
from hyperscope.core.counting.templates.coloring import (
    Coloring,
    LaggingColoring,
    NewWeights,
    VertexWeights,
    block_weights,
    units,
)
from hyperscope.core.counting.templates.compiled import kernels
from hyperscope.core.counting.templates.distance_matrix import DistanceMatrix
from hyperscope.core.counting.templates.plan import Plan
from hyperscope.core.counting.templates.polynomials import (
    Monomials,
    Products,
    SparsePolynomial,
    TablePool,
    collected,
    finished,
    simplified,
)
from hyperscope.core.counting.templates.residues import Residues, Values, nonzero_rows
from hyperscope.core.counting.templates.segment_index import SegmentIndex
from hyperscope.core.progress import report
from hyperscope.core.vertex import Vertex

MOST_VERTICES = 8_000
"""The size of the largest set whose distances are kept."""

_PAIRS = 1 << 16  # that NumPy holds at once
_NUMPY_SECONDS, _KERNEL_SECONDS = 1e-8, 1e-9  # for one pair


class Choices(NamedTuple):
    """The vertices on which a block can stand, as rows of the matrix, and what each adds to a match."""

    rows: Ints
    keys: Ints
    weights: Values


class DirectCounts:
    """The changes in a template's counts, found vertex by vertex. Weights are in units of 2**-bits."""

    def __init__(
        self,
        plan: Plan,
        cases: Cases,
        coloring: Coloring,
        index: SegmentIndex[Any],
        residues: Residues,
        bits: int,
    ) -> None:
        self.held = LaggingColoring(coloring)
        self._plan, self._cases, self._residues, self._bits = plan, cases, residues, bits
        self._distances = DistanceMatrix(index, plan.radius)
        self._weights = {block: residues.one[:0] for case in cases.all for block in case.blocks}  # by row
        self._pool = TablePool(residues)

    def difference(self, new: NewWeights) -> SparsePolynomial:
        """Return what new weights add to the counts of the current colouring."""
        self._catch_up(new)
        return finished(self._residues, self._changes(new), self._bits * len(self._plan.colors))

    def pinned(self, vertex: Vertex) -> SparsePolynomial:
        """Return the counts with the first role held at a vertex, where it has weight 1."""
        self._catch_up({vertex: {}})
        _, *others = units(self.held.at(vertex), self._plan.colors, self._bits)
        matches = self._matches_at(vertex, [0, *others], [1 << self._bits, *others])
        return finished(self._residues, matches, self._bits * len(self._plan.colors))

    def _catch_up(self, coming: NewWeights) -> None:
        missing = self.held.missing({})
        self._distances.reserve(len(self.held.weights) + len(missing) + len(coming))
        for vertex, by_color in missing.items():
            self._set(vertex, by_color)
        self.held.stale = set(coming)

    def _set(self, vertex: Vertex, by_color: VertexWeights) -> None:
        """Give a vertex these weights. If there are none, it leaves the matrix."""
        self._enter(vertex, by_color)
        if not by_color:
            self._distances.leave(vertex)

    def _enter(self, vertex: Vertex, by_color: VertexWeights) -> int:
        """Give a vertex these weights, and return its row."""
        row = self._distances.enter(vertex)
        weights = self._residues.encode(block_weights(self._units(by_color)))
        for block, by_row in self._weights.items():
            self._weights[block] = grown(by_row, len(self._distances.rings))
            self._weights[block][row] = weights[block]
        self.held.adopt({vertex: by_color})
        return row

    def _units(self, by_color: VertexWeights) -> list[int]:
        return units(by_color, self._plan.colors, self._bits)

    def _changes(self, new: NewWeights) -> Iterator[Monomials]:
        for done, (vertex, by_color) in enumerate(new.items()):
            report(done / len(new))
            yield from self._matches_at(vertex, self._units(self.held.at(vertex)), self._units(by_color))
            self._set(vertex, by_color)

    def _matches_at(self, vertex: Vertex, before: list[int], after: list[int]) -> Iterator[Monomials]:
        """Yield the change in the matches that use a vertex, as the roles' weights there change."""
        residues = self._residues
        distances = self._distances.from_row(self._enter(vertex, {}))  # the other roles go elsewhere
        old, new = block_weights(before), block_weights(after)
        for number, case in enumerate(self._cases.all):
            gains = [case.sign * (new[pinned] - old[pinned]) for pinned in case.images]
            if any(gains):
                keys, values = self._count(case, vertex.ring, distances)
                images = self._cases.images(number, keys)
                products = residues.multiply(residues.encode(gains)[:, None], values)
                yield images.ravel(), products.reshape(-1, residues.width)

    def _count(self, case: Case, ring: int, distances: Ints) -> Monomials:
        """Return the table of a case, given the ring of the pinned vertex and the distances from it."""
        cases = self._cases
        self._pool.count = 1
        choices = {}
        for block in case.blocks:
            rows = nonzero_rows(self._weights[block])
            keys = distances[rows] * cases.between(case.pinned, block)
            if step := cases.ring_step(block):
                keys += step * self._distances.rings[rows]
            choices[block] = Choices(rows, keys, self._weights[block].take(rows, axis=0))
        keys, values = self._product(case.branches, choices, case.halved)
        return keys + ring * cases.ring_step(case.pinned), values

    def _product(
        self, branches: tuple[Branching, ...], choices: dict[int, Choices], halved: bool = False
    ) -> Monomials:
        """Return the table of some independent branches."""
        tables = [self._branch(branch, choices, halved) for branch in branches]
        if len(tables) < 2:
            return tables[0] if tables else (np.zeros(1, np.int64), self._residues.one)
        factors = [self._pool.append(np.array([len(keys)]), keys, values) for keys, values in tables]
        return self._sum_of_products(factors, np.zeros(1, np.int64), self._residues.one)

    def _branch(self, branch: Branching, choices: dict[int, Choices], halved: bool) -> Monomials:
        """Return the table of one connected set of blocks."""
        hubs = choices[branch.hub]
        if branch.height == 1:
            return simplified(self._residues, hubs.keys, hubs.weights)
        if branch.height > 2:
            return collected(self._residues, self._hub_by_hub(branch, choices))
        leaves = [(choices[leaf.hub], self._cases.between(branch.hub, leaf.hub)) for leaf in branch.branches]
        if len(leaves) == 1:
            return self._pairs(hubs, *leaves[0], halved)
        return self._star(hubs, leaves)

    def _star(self, hubs: Choices, leaves: list[tuple[Choices, int]]) -> Monomials:
        """Return the table of a hub with several leaves, each given with the unit of its edge."""
        # A table for each hub and leaf. The hub's position above the key tells the tables apart.
        positions = np.arange(len(hubs.rows), dtype=np.int64)
        apart = Choices(
            hubs.rows, positions * self._plan.layout.cells, self._residues.one.repeat(len(positions), axis=0)
        )
        factors = []
        for leaf, unit in leaves:
            keys, values = self._pairs(apart, leaf, unit, halved=False)
            owners, keys = np.divmod(keys, self._plan.layout.cells)
            factors.append(
                self._pool.append(np.bincount(owners.astype(np.intp), minlength=len(positions)), keys, values)
            )
        return self._sum_of_products(factors, hubs.keys, hubs.weights)

    def _hub_by_hub(self, branch: Branching, choices: dict[int, Choices]) -> Iterator[Monomials]:
        """Yield the table of a branch for each vertex that its hub can have."""
        count = self._pool.count
        for row, key, weight in zip(*choices[branch.hub], strict=True):
            report()
            distances = self._distances.whole()[row].astype(np.int64)
            rest = {
                block: each._replace(
                    keys=each.keys + distances[each.rows] * self._cases.between(branch.hub, block)
                )
                for block, each in choices.items()
            }
            keys, values = self._product(branch.branches, rest)
            self._pool.count = count
            yield keys + key, self._residues.multiply(values, weight)

    def _sum_of_products(self, factors: list[Ints], shifts: Ints, times: Values) -> Monomials:
        """Return the sum, over all positions, of the product of the tables that `factors` have there."""
        pool = self._pool
        product, *middle, last = factors
        for tables in middle:
            product = pool.sums_of_products(
                np.ones_like(tables), pool.copies(tables)._replace(firsts=product)
            )
        (total,) = pool.sums_of_products(np.array([len(last)]), Products(product, last, shifts, times))
        return pool.monomials(total)

    def _pairs(self, hubs: Choices, leaves: Choices, unit: int, halved: bool) -> Monomials:
        """Return the table of two blocks with an edge between them, by ascending hub key.

        If it is `halved`, the leaf comes before the hub in the list of vertices that both have.
        """
        matrix = self._distances.whole()
        pairs = len(hubs.rows) * len(leaves.rows)
        if not self._residues.wide and matrix.itemsize == 1 and kernels.ready(pairs * _NUMPY_SECONDS):
            from hyperscope.core.kernels.tables import pair_table

            longest = 2 * int(self._distances.rings.max())
            keys, values = pair_table(matrix, longest, unit, halved, *hubs, *leaves)
            return keys, values
        return collected(self._residues, self._pair_parts(hubs, leaves, unit, halved))

    def _pair_parts(self, hubs: Choices, leaves: Choices, unit: int, halved: bool) -> Iterator[Monomials]:
        matrix, residues = self._distances.whole(), self._residues
        step = 1 + _PAIRS // (1 + len(leaves.rows))
        for start in range(0, len(hubs.rows), step):
            rows, keys, weights = (column[start : start + step] for column in hubs)
            columns, leaf_keys, leaf_weights = (
                column[: start + step if halved else None] for column in leaves
            )
            cells = np.multiply(matrix[rows].take(columns, axis=1), unit, dtype=np.int64)
            cells += keys[:, None]
            cells += leaf_keys
            products = residues.multiply(weights[:, None], leaf_weights)
            if halved:
                products[:, start:] *= np.tri(len(rows), k=-1, dtype=residues.dtype)[:, :, None]
            yield cells.ravel(), products.reshape(-1, residues.width)


def direct_seconds(cases: Cases, residues: Residues, size: int, ring: int) -> float:
    """Return a rough estimate of the time that one vertex takes, in a set of some size out to some ring."""
    compiled = kernels.loaded and not residues.wide and ring < 128
    pair = _KERNEL_SECONDS if compiled else _NUMPY_SECONDS * (1 + 3 * len(residues.moduli))
    product = (2e-9 if kernels.loaded else 2e-8) * residues.width

    def seconds(branch: Branching) -> float:
        leaves = len(branch.branches)
        if branch.height > 2:
            return size * sum(map(seconds, branch.branches))
        products = size * min(size, 6 * ring) ** leaves if leaves > 1 else 0
        return 5e-5 * (1 + leaves) + leaves * size**2 * pair + products * product

    counting = sum(seconds(branch) / (1 + case.halved) for case in cases.all for branch in case.branches)
    return counting + 2e-9 * size * ring if size <= MOST_VERTICES else math.inf
