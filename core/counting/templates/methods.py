"""The choice between counting directly and by a sweep, and the upkeep of what those two store.

A counter is its colouring and its counts. All that is here can be made again from the colouring. So the
method that is not in use just lags behind, and work that is interrupted at a bad moment is thrown away.
"""

import bisect
import itertools
import math
import random
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache, cached_property, partial

from hyperscope.core.counting.templates.block_tables import BlockTables, sweep_seconds
from hyperscope.core.counting.templates.cases import Cases
from hyperscope.core.counting.templates.coloring import Coloring, NewWeights, Weight
from hyperscope.core.counting.templates.counts import Counts, Digits
from hyperscope.core.counting.templates.direct import DirectCounts, direct_seconds
from hyperscope.core.counting.templates.plan import KeyLayout, Plan
from hyperscope.core.counting.templates.polynomials import SparsePolynomial
from hyperscope.core.counting.templates.residues import Residues
from hyperscope.core.counting.templates.sampler import Sampler
from hyperscope.core.counting.templates.segment_index import SegmentIndex
from hyperscope.core.counting.templates.template import Template
from hyperscope.core.counting.templates.trials import draw_by_trials
from hyperscope.core.grids.base import Grid
from hyperscope.core.limits import check_memory
from hyperscope.core.progress import current_listener, listening, report
from hyperscope.core.vertex import Vertex

_FEWEST_FOR_TRIALS = 500  # below this many vertices, the sampler's tables are made in a moment


class Methods:
    """The ways to count one template on one colouring. Each is set up when it is first wanted."""

    def __init__(
        self, grid: Grid, template: Template, layout: KeyLayout, distinct: bool, coloring: Coloring
    ) -> None:
        self._tree, self._template, self._coloring = grid.tree, template, coloring
        self._plan = cache(partial(Plan, template, layout, distinct))  # by the role that it shows
        self._order = [list(template.colors).index(name) for name in template.walk()]
        self._filled = sum(map(grid.ring_size, range(layout.radius + 1))) if coloring.blank else 0
        self._residues, self._bits = Residues(0), 0
        self._direct: DirectCounts | None = None
        self._tables: dict[int | None, BlockTables] = {}  # by the role that they show
        self._sampler: Sampler | None = None
        self._unseen: NewWeights = {}  # the coloured vertices that are still to be admitted after a restart
        self._intact = False

    def counts_after(self, counts: SparsePolynomial, new: NewWeights) -> SparsePolynomial:
        """Return the counts as new weights would make them, given those of the colouring as it is."""
        with self._working(new):
            self._sampler = None
            for method in filter(None, [self._direct, *self._tables.values()]):
                method.held.stale.update(new)
            if self._prefers_direct(len(new)):
                return counts + self._direct_counts().difference(new)
            tables = self._block_tables(None)
            tables.update(new)
            return tables.counts

    def pinned(self, vertex: Vertex) -> SparsePolynomial:
        """Return the counts with the first role held at a vertex, where it has weight 1."""
        with self._working({vertex: {}}):
            method = self._direct_counts() if self._prefers_direct(1) else self._block_tables(None)
            return method.pinned(vertex)

    def draw(self, counts: Counts, digits: Digits, n: int, rng: random.Random) -> list[dict[int, Vertex]]:
        """Return random matches that fit the digits, as the vertex of each role. There must be some."""
        chosen = counts.chosen(digits)
        ends = list(itertools.accumulate(chosen.values.tolist()))
        with self._working({}):
            if self._prefers_trials(Fraction(ends[-1], 1 << counts.units.bits), n):
                return draw_by_trials(self._plan(None), self._coloring, self._index, digits, n, rng)
            if self._sampler is None:
                tables = self._block_tables(self._order[0])
                self._sampler = Sampler(list(map(self._plan, self._order)), self._order, tables)
            keys = [int(chosen.keys[bisect.bisect(ends, rng.randrange(ends[-1]))]) for _ in range(n)]
            return [self._sampler.draw(key, rng) for key in keys]

    def free_unused(self) -> None:
        """Start afresh if most of what is stored belongs to vertices whose weight was taken back."""
        colored = len(self._coloring.weights)
        if len(self._largest) > (3 * colored + 200 if colored else 0):
            self._intact = False
            self._restart()
            self._intact = True

    def _prefers_direct(self, changes: int) -> bool:
        if self._filled:
            return False
        size = len(self._coloring.weights) + (changes + 1) // 2
        directly = changes * direct_seconds(self._cases, self._residues, size, self._ring)
        return directly <= sweep_seconds(self._plan(None), self._index, self._residues, changes, self._ring)

    def _prefers_trials(self, count: Fraction, n: int) -> bool:
        """Return whether the set is so large, and the matches so common, that trials beat the sampler."""
        weights = self._coloring.weights.values()
        if self._filled or len(weights) < _FEWEST_FOR_TRIALS:
            return False
        maps = math.prod(sum(each.get(color, 0) for each in weights) for color in self._plan(None).colors)
        return n * maps < count * (100 * len(weights) + 20_000 * n)

    @cached_property
    def _cases(self) -> Cases:
        return Cases(self._plan(None), self._template.symmetries())

    def _direct_counts(self) -> DirectCounts:
        self._direct = self._direct or DirectCounts(
            self._plan(None), self._cases, self._coloring, self._index, self._residues, self._bits
        )
        return self._direct

    def _block_tables(self, shown: int | None) -> BlockTables:
        if shown not in self._tables:
            plan = self._plan(shown)
            self._tables[shown] = BlockTables(plan, self._coloring, self._index, self._residues, self._bits)
        return self._tables[shown]

    @contextmanager
    def _working(self, new: NewWeights) -> Iterator[None]:
        """Return a context in which all is ready for these weights, and which notes a bad interruption.

        To be stopped by the listener does no harm, since reports come only where nothing is half done.
        """

        def pause(share: float | None) -> None:
            self._intact = True
            listener(share)
            self._intact = False

        listener = current_listener()
        intact, self._intact = self._intact, False
        if not intact:
            self._restart()
        with listening(pause):
            self._admit(self._unseen)
            self._unseen = {}
            self._admit(new)
            yield
        self._intact = True

    def _restart(self) -> None:
        """Forget everything but the tables of a fill."""
        self._index = SegmentIndex(self._tree, bool(self._filled))
        self._direct = self._sampler = None
        if not (self._filled and self._tables):  # the weights that widened the arithmetic may be gone
            self._tables, self._residues, self._bits = {}, Residues(0), 0
        for tables in self._tables.values():
            tables.restart(self._index)
        self._unseen = dict(self._coloring.weights)
        self._largest: dict[Vertex, Weight] = {}  # the size of the largest weight that each has had
        self._total: Weight = self._filled + 1  # their sum, with the fill and a pinned vertex
        self._ring = 0
        self._denominator = 1

    def _admit(self, new: NewWeights) -> None:
        """Number the segments of some vertices, and widen the arithmetic if their weights need that."""
        for vertex in sorted(new):
            report()
            self._index.number(self._tree.segment(vertex))
            check_memory(self._index.bytes)
            weights = new[vertex].values()
            before = self._largest.get(vertex, 0)
            self._largest[vertex] = max([before, *weights, *(-weight for weight in weights)])
            self._total += self._largest[vertex] - before
            self._ring = max(self._ring, vertex.ring)
            self._denominator = max([self._denominator, *(weight.denominator for weight in weights)])
        bits = self._denominator.bit_length() - 1
        if bits > 8:  # then it is a float in full, and the next may need a few more
            bits += -bits % 64
        bits = max(bits, self._bits)
        plan = self._plan(None)
        roles = len(plan.colors)
        # A change is the difference of two counts. With distinct vertices, a match has several terms.
        largest = (
            2 * int(self._total * (1 << bits)) ** roles * (math.factorial(roles) if plan.distinct else 1)
        )
        if bits > self._bits or largest > self._residues.largest:
            self._direct = self._sampler = None
            self._tables = {}
            self._residues, self._bits = Residues(largest), bits
