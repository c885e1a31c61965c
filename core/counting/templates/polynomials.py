"""Tables of counts, as exact sparse polynomials.

A key packs several distances into one integer, so adding keys adds distances, and the table of two
independent choices is the product of their tables.

`SparsePolynomial` is a finished table. While a count is under way, its very many small tables lie end to end
in a `TablePool` and are known by their numbers, so that all their sums and products take a few calls.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Flags, Ints, group_rows, grown, ranges, run_starts, starts_of
from hyperscope.core.counting.templates.compiled import kernels
from hyperscope.core.counting.templates.residues import Residues, Values, nonzero_rows
from hyperscope.core.limits import check_memory
from hyperscope.core.progress import report

Monomials: TypeAlias = tuple[Ints, Values]
"""The keys and the values of one table. A key may repeat."""

ONE = 0
"""The number, in every pool, of the table that has a 1 at the key 0."""

_INT64_BOUND = 1 << 62  # values whose sizes sum to less are safe in int64
_CHUNK = 1 << 18  # values that NumPy multiplies or moves at once
_KERNEL_CHUNK = 1 << 25  # products between two chances to stop
_FACTORED = 20_000  # the fewest products among which common factors are worth seeking
_LONG_SUM = 4_000  # the fewest products in a sum that NumPy works out alone
_NUMPY_SECONDS = 3e-8  # for one product


class SparsePolynomial:
    """The counts `values / 2**bits` at ascending `keys`, without the zeros. It never changes.

    The values are int64 while the sum of their sizes fits, and Python integers beyond.
    """

    def __init__(self, keys: Ints, values: NDArray[Any], bits: int = 0) -> None:
        if bits:
            common = int(np.bitwise_or.reduce(values, initial=1 << bits if values.dtype == object else 0))
            spare = min(bits, (common & -common).bit_length() - 1) if common else bits
            values, bits = values >> spare, bits - spare
        self.keys, self.bits, self.size = keys, bits, len(keys)
        self.values = values.astype(np.int64 if np.abs(values).sum() < _INT64_BOUND else object, copy=False)

    def __add__(self, other: "SparsePolynomial") -> "SparsePolynomial":
        bits = max(self.bits, other.bits)
        parts = [
            each.values.astype(object) << bits - each.bits if each.bits < bits else each.values
            for each in (self, other)
        ]
        keys, sums = _sums_by_key(np.concatenate([self.keys, other.keys]), np.concatenate(parts)[:, None])
        return SparsePolynomial(keys, sums[:, 0], bits)

    def at(self, key: int) -> int:
        """Return the value at a key, in units of 2**-bits, or 0 if there is none."""
        position = self.keys.searchsorted(key)
        return int(self.values[position]) if position < self.size and self.keys[position] == key else 0


EMPTY = SparsePolynomial(np.empty(0, np.int64), np.empty(0, np.int64))


class Products(NamedTuple):
    """Products of two tables of a pool, each times a value and with a shift added to its keys."""

    firsts: Ints
    seconds: Ints
    shifts: Ints
    times: Values

    def take(self, rows: Ints) -> "Products":
        """Return some of the products."""
        return Products(*(column.take(rows, axis=0) for column in self))

    @classmethod
    def joined(cls, parts: Iterable["Products"]) -> "Products":
        """Return several lists of products as one."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


class TablePool:
    """Numbered tables, laid end to end. A table never changes, and its keys are in no order."""

    def __init__(self, residues: Residues) -> None:
        self.residues = residues
        self.count = 1
        self._starts = np.array([0, 1], np.intp)
        self._keys = np.zeros(1, np.int32)
        self._values = residues.one.copy()
        self._accumulator: Any = None

    @property
    def bytes(self) -> int:
        """The memory that the tables take."""
        return int(self._starts[self.count]) * (4 + self.residues.one.nbytes) + 8 * self.count

    def sizes(self, tables: Ints) -> Ints:
        """Return how many keys each table has."""
        return self._starts[1:][tables] - self._starts[tables]

    def monomials(self, table: int) -> Monomials:
        """Return a copy of one table."""
        part = slice(self._starts[table], self._starts[table + 1])
        return self._keys[part].astype(np.int64), self._values[part].copy()

    def append(self, sizes: Ints, keys: Ints, values: Values) -> Ints:
        """Take in tables of these sizes, given end to end, and return their numbers."""
        self._reserve(len(sizes), len(keys))
        first, start = self.count, self._starts[self.count]
        self._keys[start : start + len(keys)] = keys
        self._values[start : start + len(keys)] = values
        self._starts[first + 1 : first + 1 + len(sizes)] = start + sizes.cumsum()
        self.count += len(sizes)
        return np.arange(first, self.count)

    def copies(self, tables: Ints) -> Products:
        """Return the products that are these tables themselves."""
        zeros = np.zeros(len(tables), np.int64)
        return Products(zeros + ONE, tables, zeros, self.residues.one.repeat(len(tables), axis=0))

    def sums(self, counts: Ints, tables: Ints) -> Ints:
        """Return the sums of runs of tables, where `counts` has the length of each run."""
        return self._multiply(counts, self.copies(tables))

    def sums_of_products(self, counts: Ints, products: Products) -> Ints:
        """Return the sums of runs of products, where `counts` has the length of each run.

        A factor that many products of one sum have in common is taken out, and multiplied only once.
        """
        firsts, seconds, shifts, times = products
        sizes = self.sizes(firsts), self.sizes(seconds)
        swap = sizes[0] > sizes[1]
        products = Products(np.where(swap, seconds, firsts), np.where(swap, firsts, seconds), shifts, times)
        is_long = np.minimum(*sizes) > 2
        long = np.flatnonzero(is_long)
        if sizes[0][long] @ sizes[1][long] < _FACTORED:
            return self._multiply(counts, products)
        sums = np.arange(len(counts)).repeat(counts)
        order, sharing = group_rows(np.column_stack([sums[long], products.firsts[long]]))
        if 3 * len(sharing) > len(long):
            return self._multiply(counts, products)
        long, short = long[order], np.flatnonzero(~is_long)
        since = self.count
        brackets = self._multiply(sharing, products.take(long)._replace(firsts=np.full(len(long), ONE)))
        leaders = long[starts_of(sharing)]
        factored = self.copies(brackets)._replace(firsts=products.firsts[leaders])
        sums = np.concatenate([sums[short], sums[leaders]])
        products = Products.joined([products.take(short), factored]).take(sums.argsort(kind="stable"))
        tables = self._multiply(np.bincount(sums, minlength=len(counts)), products)
        self.retain(since, [tables])
        return tables

    def retain(self, since: int, columns: list[Ints]) -> Flags:
        """Drop the tables from number `since` on, but for those in `columns`, and return which stay.

        Those move up, and `columns` get their new numbers.
        """
        live = np.zeros(self.count - since, bool)
        for tables in columns:
            live[tables[tables >= since] - since] = True
        numbers = since + live.cumsum() - 1
        for tables in columns:
            moved = tables >= since
            tables[moved] = numbers[tables[moved] - since]
        sizes = np.diff(self._starts[since : self.count + 1])
        kept = live.repeat(sizes)
        base = stop = int(self._starts[since])
        for offset in range(0, len(kept), _CHUNK):
            rows = np.flatnonzero(kept[offset : offset + _CHUNK]) + (base + offset)
            start, stop = stop, stop + len(rows)
            self._keys[start:stop] = self._keys.take(rows)
            self._values[start:stop] = self._values.take(rows, axis=0)
        self.count = since + int(live.sum())
        self._starts[since + 1 : self.count + 1] = base + sizes[live].cumsum()
        return live

    def _reserve(self, tables: int, keys: int) -> None:
        check_memory(self.bytes)
        needed = int(self._starts[self.count]) + keys
        self._starts = grown(self._starts, self.count + tables + 1)
        if needed > len(self._values):
            # In place, since a copy would double the peak of memory. No view of these outlives a method.
            self._keys.resize(needed + needed // 8, refcheck=False)
            self._values.resize((len(self._keys), self.residues.width), refcheck=False)

    def _multiply(self, counts: Ints, products: Products) -> Ints:
        """Append the sums of runs of products, and return their numbers."""
        report()
        if kernels.loaded or kernels.ready(self._work(products) * _NUMPY_SECONDS):
            return self._multiply_by_kernel(counts, products)
        if 1 < len(counts) < self._work(products) // _LONG_SUM:
            # The keys of a single sum lie close together, so they need not be sorted.
            runs = np.split(np.arange(len(products.firsts)), counts.cumsum()[:-1])
            return np.concatenate(
                [self._multiply_by_numpy(np.array([len(run)]), products.take(run)) for run in runs]
            )
        return self._multiply_by_numpy(counts, products)

    def _multiply_by_numpy(self, counts: Ints, products: Products) -> Ints:
        keys, values = collected(self.residues, self._expanded(counts, products))
        sums, keys = np.divmod(keys, 1 << 32)
        return self.append(np.bincount(sums.astype(np.intp), minlength=len(counts)), keys - (1 << 31), values)

    def _work(self, products: Products) -> int:
        sizes = self.sizes(products.firsts).astype(np.int64)
        return int(sizes @ self.sizes(products.seconds)) * self.residues.width

    def _multiply_by_kernel(self, counts: Ints, products: Products) -> Ints:
        from hyperscope.core.kernels.tables import Accumulator, add_products

        first = self.count
        bounds = np.concatenate([[0], counts.cumsum()])
        sums = self._accumulator or Accumulator.empty(1 << 15, self.residues.width)
        while (done := self.count - first) < len(counts):
            self._reserve(len(counts) - done, len(sums.used))
            pool = (
                self._starts[self.count :],
                self._keys,
                self._values,
                self._starts,
                self.residues.moduli,
            )
            arguments: tuple[Any, ...] = (*pool, bounds[done:], *products, *sums, _KERNEL_CHUNK)
            made, overflowed = add_products(*arguments)
            self.count += made
            if overflowed:
                sums = Accumulator.empty(2 * len(sums.keys), self.residues.width)
            report()
        self._accumulator = sums
        return np.arange(first, self.count)

    def _expanded(self, counts: Ints, products: Products) -> Iterator[Monomials]:
        """Yield all products of two monomials in parts. The number of its sum stands above each key."""
        offsets = products.shifts + (np.arange(len(counts), dtype=np.int64).repeat(counts) << 32) + (1 << 31)
        for rows, first_keys, first_values in self._times(products.firsts, offsets, products.times):
            for _, keys, values in self._times(products.seconds[rows], first_keys, first_values):
                yield keys, values

    def _times(self, tables: Ints, keys: Ints, values: Values) -> Iterator[tuple[Ints, Ints, Values]]:
        """Yield each monomial times a table of its own, in parts: the row, the key and the value."""
        sizes = self.sizes(tables)
        cuts = run_starts(sizes.cumsum() * self.residues.width // _CHUNK).tolist()
        for start, stop in itertools.pairwise([*cuts, len(tables)]):
            rows, at = ranges(self._starts[tables[start:stop]], sizes[start:stop])
            rows += start
            product = self.residues.multiply(values.take(rows, axis=0), self._values.take(at, axis=0))
            yield rows, keys[rows] + self._keys[at], product


def collected(residues: Residues, parts: Iterable[Monomials]) -> Monomials:
    """Return the sum of some tables, with ascending keys and no zeros. Little is held at any time."""
    held: list[Monomials] = []
    room = _CHUNK
    for part in parts:
        held.append(part)
        room -= part[1].size
        if room < 0:
            report()
            held = [simplified(residues, *_joined(held))]
            room = max(_CHUNK, 2 * held[0][1].size)
    return simplified(residues, *_joined(held)) if held else (EMPTY.keys, residues.one[:0])


def simplified(residues: Residues, keys: Ints, values: Values) -> Monomials:
    """Return a table with ascending keys that do not repeat, and no zeros."""
    keys, sums = _sums_by_key(keys, values.astype(np.int64, copy=False))
    if not residues.wide:
        return keys, sums
    values = residues.reduce(sums)
    kept = nonzero_rows(values)
    return keys[kept], values.take(kept, axis=0)


def finished(residues: Residues, parts: Iterable[Monomials], bits: int) -> SparsePolynomial:
    """Return the sum of some tables as exact counts. Their values are in units of 2**-bits."""
    keys, values = collected(residues, parts)
    return SparsePolynomial(keys, residues.decode(values), bits)


def _joined(parts: list[Monomials]) -> Monomials:
    keys, values = zip(*parts, strict=True)
    return np.concatenate(keys), np.concatenate(values)


def _sums_by_key(keys: Ints, values: NDArray[Any]) -> tuple[Ints, NDArray[Any]]:
    """Return the different keys in order, and the sum of the rows of each. Sums of 0 are left out."""
    if not len(keys):
        return keys, values
    low = keys.min()
    span = int(keys.max() - low) + 1
    if span > 8 * len(keys):
        order = keys.argsort(kind="stable")
        starts = run_starts(keys[order])
        sums = np.add.reduceat(values.take(order, axis=0), starts)
        kept = nonzero_rows(sums)
        return keys[order[starts[kept]]], sums.take(kept, axis=0)
    cells = keys - low
    sums = np.zeros((values.shape[1], span), values.dtype)
    for column in range(len(sums)):
        np.add.at(sums[column], cells, values[:, column])
    kept = nonzero_rows(sums.T)
    return np.add(kept, low, dtype=np.int64), sums.take(kept, axis=1).T
