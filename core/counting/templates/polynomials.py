"""Tables of counts, as exact sparse polynomials.

A key packs several distances into one integer, so adding keys adds distances, and the table of two
independent choices is the product of their tables.

`SparsePolynomial` is one table. A sweep needs very many small sums of products of tables, so it collects
their terms in `DeferredProducts` and has them worked out together: in plain Python when they are few, and
otherwise by `sums_of_products` and the array helpers after it. `InternPool` lets equal tables share one
object.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints, exact_array
from hyperscope.core.progress import report

K = TypeVar("K", bound=Hashable)
Terms: TypeAlias = tuple[Ints, NDArray[Any]]
"""Keys and values. A key may repeat."""

_INT64_BOUND = 1 << 62  # values whose sizes sum to less are safe in int64
_FEW_PRODUCTS = 300  # up to so many, plain Python is faster than NumPy
_ROOM = 5 * 200_000  # items of deferred terms, five to a term, that are held before they are summed
_CHUNK = 1 << 20  # products held at once


class SparsePolynomial:
    """The counts `values / 2**bits` at ascending `keys`, without the zeros. It never changes.

    The values are int64 while `norm`, the sum of their sizes, fits, and Python integers beyond.
    """

    __slots__ = ("bits", "bytes", "keys", "norm", "size", "values")

    def __init__(self, keys: Ints, values: NDArray[Any], bits: int = 0) -> None:
        if bits and len(keys):
            common = int(np.bitwise_or.reduce(values))
            spare = min(bits, (common & -common).bit_length() - 1)
            values, bits = values >> spare, bits - spare
        self.keys, self.bits, self.size = keys.copy(), bits, len(keys)
        self.norm: int = sum(map(abs, values.tolist())) if self.size < 50 else int(np.abs(values).sum())
        self.values = values.astype(np.int64 if self.norm < _INT64_BOUND else object)
        self.bytes = 300 + self.size * (16 if self.norm < _INT64_BOUND else 44 + self.norm.bit_length() // 7)
        """An estimate of the memory that it takes to keep."""

    @classmethod
    def single(cls, key: int, value: int | Fraction) -> "SparsePolynomial":
        """Return a table of one count, which is not zero and has a power of two as its denominator."""
        return cls(np.array([key]), np.array([value.numerator], object), value.denominator.bit_length() - 1)

    def items(self) -> Iterator[tuple[int, int]]:
        """Return the pairs of a key and its value."""
        return zip(self.keys.tolist(), self.values.tolist(), strict=True)

    def at(self, key: int) -> int:
        """Return the value at a key, in units of 2**-bits, or 0 if there is none."""
        position = self.keys.searchsorted(key)
        return int(self.values[position]) if position < self.size and self.keys[position] == key else 0


ONE = SparsePolynomial.single(0, 1)
EMPTY = SparsePolynomial(ONE.keys[:0], ONE.values[:0])


class InternPool:
    """A set of tables in which equal ones are one object, so that the work on them is done once."""

    def __init__(self) -> None:
        self._tables: dict[Hashable, SparsePolynomial] = {}

    def shared(self, table: SparsePolynomial) -> SparsePolynomial:
        """Return the pool's table that equals this one, adding it if there is none."""
        values = tuple(table.values) if table.norm >= _INT64_BOUND else table.values.tobytes()
        return self._tables.setdefault((table.bits, table.keys.tobytes(), values), table)

    @property
    def bytes(self) -> int:
        """An estimate of the memory that the pool's tables take."""
        return sum(table.bytes for table in self._tables.values())


class DeferredProducts(Generic[K]):
    """Named sums of products of tables, which are collected first and worked out together.

    Each term is times * first * second, with a shift added to its keys.
    """

    def __init__(self) -> None:
        self._room = _ROOM
        self.terms: list[Any] = []
        """Name, first, second, shift and times, term after term. A flat list spares the garbage collector."""

    def include(self, name: K, table: SparsePolynomial, times: int = 1) -> None:
        """Add a multiple of one table to the sum with this name."""
        if table.size:
            self.terms += name, table, ONE, 0, times

    def make_room(self) -> None:
        """Once there are many terms, replace them by their sums."""
        if len(self.terms) > self._room:
            sums = self.onto({}, InternPool())
            self.terms.clear()
            for name, table in sums.items():
                self.include(name, table)
            self._room = max(_ROOM, 2 * len(self.terms))

    def onto(self, tables: Mapping[K, SparsePolynomial], pool: InternPool) -> dict[K, SparsePolynomial]:
        """Return `tables` with these sums added to them by name, less those that come out empty."""
        result = dict(tables)
        for name in result.keys() & self.terms[::5]:
            self.include(name, result.pop(name))
        counts = Counter(self.terms[::5])
        rest: list[Any] = []
        if 1 in counts.values():  # a sum that is just one table needs no work
            for term in zip(*[iter(self.terms)] * 5, strict=True):  # five items at a time
                if counts[term[0]] == 1 and term[2:] == (ONE, 0, 1):
                    result[term[0]] = term[1]
                    del counts[term[0]]
                else:
                    rest += term
        if counts:
            terms = rest or self.terms
            numbers = dict(zip(counts, range(len(counts)), strict=True))
            made = _evaluate(
                list(map(numbers.get, terms[::5])), *(terms[column::5] for column in range(1, 5))
            )
            shared = {table: pool.shared(table) for table in made.values()}
            result.update((name, shared[made[number]]) for name, number in numbers.items() if number in made)
        return result


def total(tables: Iterable[SparsePolynomial]) -> SparsePolynomial:
    """Return the sum of some tables."""
    products = DeferredProducts[None]()
    for table in tables:
        products.include(None, table)
    return products.onto({}, InternPool()).get(None, EMPTY)


def _evaluate(
    sums: list[Any],
    firsts: list[SparsePolynomial],
    seconds: list[SparsePolynomial],
    shifts: list[int],
    times: list[int],
) -> dict[int, SparsePolynomial]:
    """Return the sums that are not empty, by number. The arguments are the columns of their terms."""
    tables = list(dict.fromkeys(firsts + seconds))
    bits = 0
    if any(table.bits for table in tables):
        own = [first.bits + second.bits for first, second in zip(firsts, seconds, strict=True)]
        bits = max(own)
        times = [each << bits - less for each, less in zip(times, own, strict=True)]
    if (
        len(sums) > _FEW_PRODUCTS // 5
        or sum(a.size * b.size + 4 for a, b in zip(firsts, seconds, strict=True)) > _FEW_PRODUCTS
    ):
        number = dict(zip(tables, range(len(tables)), strict=True)).get
        numbers = itertools.chain(sums, map(number, firsts), map(number, seconds), shifts)
        rows = np.fromiter(numbers, np.int64, 4 * len(sums)).reshape(4, -1)
        return sums_of_products(tables, rows, times, bits)
    found: defaultdict[int, defaultdict[int, int]] = defaultdict(lambda: defaultdict(int))
    for name, first, second, shift, multiple in zip(sums, firsts, seconds, shifts, times, strict=True):
        counts, others = found[name], list(second.items())
        for key, value in first.items():
            for other_key, other_value in others:
                counts[key + other_key + shift] += multiple * value * other_value
    return {
        name: SparsePolynomial(np.array(keys), np.array([counts[key] for key in keys], object), bits)
        for name, counts in found.items()
        if (keys := sorted(key for key, value in counts.items() if value))
    }


def sums_of_products(
    tables: list[SparsePolynomial], rows: Ints, multiples: list[int], bits: int
) -> dict[int, SparsePolynomial]:
    """Return the sums that are not empty, by number, computed with arrays.

    A column of `rows` is one term: the number of its sum, those of its two tables, and a shift.

    Within a sum, a factor that many terms have in common is taken out and multiplied once.
    """
    report()
    rows, times = _factored(rows, exact_array(multiples), len(tables))
    rows, times, copies = _without_copies(rows, times)
    sums, factors, others, shifts = rows
    norms = np.array([table.norm if table.norm < _INT64_BOUND else _INT64_BOUND for table in tables], float)
    sizes = np.abs(times).clip(max=_INT64_BOUND).astype(float) * norms[factors] * norms[others]
    flat = _FlatTables(tables, np.int64 if np.bincount(sums, sizes).max(initial=0) < _INT64_BOUND else object)
    # A sum's number goes above the key, so that one sort serves all sums.
    low = int(shifts.min(initial=0)) + 2 * min(int(flat.keys.min(initial=0)), 0)
    span = int(shifts.max(initial=0)) + 2 * max(int(flat.keys.max(initial=0)), 0) - low + 1
    times = times.astype(flat.values.dtype)
    keys, values = _summed(_products(flat, sums, factors, others, shifts - low, times, span))
    numbers, keys = np.divmod(keys, span)
    keys += low
    ends = [*_starts(numbers).tolist(), len(keys)]
    made = {
        int(numbers[a]): SparsePolynomial(keys[a:b], values[a:b], bits) for a, b in itertools.pairwise(ends)
    }
    return made | {copy: made[original] for copy, original in copies.items() if original in made}


class _FlatTables:
    """Tables laid end to end."""

    def __init__(self, tables: list[SparsePolynomial], dtype: type[Any]) -> None:
        self.sizes = np.array([table.size for table in tables])
        self.starts = self.sizes.cumsum() - self.sizes
        self.keys = np.concatenate([table.keys for table in tables])
        values = np.concatenate([table.values for table in tables])
        if values.dtype == object and dtype is not object:  # the terms of some large table cancelled
            values = values.clip(-_INT64_BOUND, _INT64_BOUND)
        self.values = values.astype(dtype, copy=False)

    def times(self, tables: Ints, keys: Ints, values: NDArray[Any]) -> Iterator[Terms]:
        """Yield each single term times a table of its own, a bounded number of products at a time."""
        sizes = self.sizes[tables]
        ends = sizes.cumsum()
        start = done = 0
        while start < len(tables):
            part = slice(start, max(int(ends.searchsorted(done + _CHUNK)), start + 1))
            counts, stop = sizes[part], int(ends[part][-1])
            at = np.arange(done, stop) + (self.starts[tables[part]] - ends[part] + counts).repeat(counts)
            yield self.keys[at] + keys[part].repeat(counts), self.values[at] * values[part].repeat(counts)
            start, done = part.stop, stop


def _factored(rows: Ints, times: NDArray[Any], count: int) -> tuple[Ints, NDArray[Any]]:
    """Put first the table that more terms have; then sort the terms, and merge those that are equal."""
    first, second = np.bincount(rows[1:3].ravel())[rows[1:3]]
    rows[1:3] = np.where(second > first, rows[2:0:-1], rows[1:3])
    order = np.lexsort((rows[3], rows[2], rows[0] * count + rows[1]))
    rows = rows[:, order]
    starts = np.concatenate([[True], (rows[:, 1:] != rows[:, :-1]).any(axis=0)]).nonzero()[0]
    if times.dtype != object and int(np.abs(times).max()) * len(times) >= _INT64_BOUND:
        times = times.astype(object)
    times = np.add.reduceat(times[order], starts)
    kept = times.nonzero()[0]
    return rows[:, starts[kept]], times[kept]


def _without_copies(rows: Ints, times: NDArray[Any]) -> tuple[Ints, NDArray[Any], dict[int, int]]:
    """Leave out each sum that repeats an earlier one, and say which that is."""
    starts = _starts(rows[0])
    copies: dict[int, int] = {}
    originals: dict[bytes, int] = {}
    if len(starts) < 50 or times.dtype == object:
        return rows, times, {}
    text = np.vstack([rows[1:], times]).T.tobytes()
    ends = itertools.pairwise([*(32 * starts).tolist(), len(text)])
    for number, (start, stop) in zip(rows[0, starts].tolist(), ends, strict=True):
        if (original := originals.setdefault(text[start:stop], number)) != number:
            copies[number] = original
    kept = np.isin(rows[0], list(originals.values()))
    return rows[:, kept], times[kept], copies


def _products(
    flat: _FlatTables, sums: Ints, factors: Ints, others: Ints, shifts: Ints, times: NDArray[Any], span: int
) -> Iterator[Terms]:
    """Yield the products of all terms, with each sum's number times `span` added to its keys."""
    single = flat.sizes[factors] == 1
    at = flat.starts[factors[single]]
    keys = sums[single] * span + shifts[single] + flat.keys[at]
    yield from flat.times(others[single], keys, times[single] * flat.values[at])
    if not len(rest := (~single).nonzero()[0]):
        return
    sums, factors, others, shifts, times = (each[rest] for each in (sums, factors, others, shifts, times))
    # Add up what goes with each longer factor before multiplying by it.
    starts = _starts(sums * len(flat.sizes) + factors)
    groups = starts.searchsorted(np.arange(len(sums)), side="right") - 1
    ends = flat.sizes[others].cumsum()
    cuts = np.unique(starts.searchsorted(ends.searchsorted(np.arange(0, ends.max(initial=0), _CHUNK))))
    for start, stop in itertools.pairwise([*starts[cuts[cuts < len(starts)]].tolist(), len(sums)]):
        part = slice(start, stop)
        keys, values = _summed(flat.times(others[part], groups[part] * span + shifts[part], times[part]))
        group, keys = np.divmod(keys, span)
        yield from flat.times(factors[starts[group]], sums[starts[group]] * span + keys, values)


def _summed(parts: Iterable[Terms]) -> Terms:
    """Return the sum of many parts, reducing them on the way to keep the memory bounded."""
    held: list[Terms] = []
    room = _CHUNK
    for part in parts:
        held.append(part)
        room -= len(part[0])
        if room < 0:
            report()
            held = [_reduced(held)]
            room = max(_CHUNK, len(held[0][0]))
    return _reduced(held)


def _reduced(parts: list[Terms]) -> Terms:
    """Add up the values of equal keys, and drop the zeros."""
    if not sum(len(keys) for keys, _ in parts):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    keys, values = parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))
    low = keys.min()
    span = int(keys.max() - low) + 1
    if span < 12 * len(keys):
        sums = np.zeros(span, values.dtype)
        np.add.at(sums, keys - low, values)
        kept = (sums != 0).nonzero()[0]
        return kept + low, sums[kept]
    order = keys.argsort(kind="stable")
    keys = keys[order]
    starts = _starts(keys)
    sums = np.add.reduceat(values[order], starts)
    kept = (sums != 0).nonzero()[0]
    return keys[starts[kept]], sums[kept]


def _starts(ascending: Ints) -> Ints:
    """Return where each run of equal numbers begins."""
    new = np.ones(len(ascending), bool)
    new[1:] = ascending[1:] != ascending[:-1]
    return new.nonzero()[0]
