"""Many sums of products of tables at once, on flat arrays."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.counting.templates.tables import FITS, Table
from hyperscope.core.progress import report
from hyperscope.core.vertex import Ints, exact_array

_CHUNK = 1 << 20  # products held at once

Terms: TypeAlias = tuple[Ints, NDArray[Any]]
"""Keys and values. A key may repeat."""


def sums_of_products(tables: list[Table], rows: Ints, multiples: list[int], bits: int) -> dict[int, Table]:
    """The sums that are not empty. A column of `rows` holds a sum's number, two tables' and a shift.

    Within a sum, a factor that many terms have in common is taken out and multiplied once.
    """
    report()
    rows, times = _factored(rows, exact_array(multiples), len(tables))
    rows, times, copies = _without_copies(rows, times)
    sums, factors, others, shifts = rows
    norms = np.array([table.norm if table.norm < FITS else FITS for table in tables], float)
    sizes = np.abs(times).clip(max=FITS).astype(float) * norms[factors] * norms[others]
    pool = _Pool(tables, np.int64 if np.bincount(sums, sizes).max(initial=0) < FITS else object)
    # A sum's number goes above the key, so that one sort serves all sums.
    low = int(shifts.min(initial=0)) + 2 * min(int(pool.keys.min(initial=0)), 0)
    span = int(shifts.max(initial=0)) + 2 * max(int(pool.keys.max(initial=0)), 0) - low + 1
    times = times.astype(pool.values.dtype)
    keys, values = _summed(_products(pool, sums, factors, others, shifts - low, times, span))
    numbers, keys = np.divmod(keys, span)
    keys += low
    ends = [*_starts(numbers).tolist(), len(keys)]
    made = {int(numbers[a]): Table(keys[a:b], values[a:b], bits) for a, b in itertools.pairwise(ends)}
    return made | {copy: made[original] for copy, original in copies.items() if original in made}


class _Pool:
    """Tables laid end to end."""

    def __init__(self, tables: list[Table], dtype: type[Any]) -> None:
        self.sizes = np.array([table.size for table in tables])
        self.starts = self.sizes.cumsum() - self.sizes
        self.keys = np.concatenate([table.keys for table in tables])
        values = np.concatenate([table.values for table in tables])
        if values.dtype == object and dtype is not object:  # the terms of some large table cancelled
            values = values.clip(-FITS, FITS)
        self.values = values.astype(dtype, copy=False)

    def times(self, tables: Ints, keys: Ints, values: NDArray[Any]) -> Iterator[Terms]:
        """Each single term times a table of its own, a bounded number of products at a time."""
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
    if times.dtype != object and int(np.abs(times).max()) * len(times) >= FITS:
        times = times.astype(object)
    times = np.add.reduceat(times[order], starts)
    kept = times.nonzero()[0]
    return rows[:, starts[kept]], times[kept]


def _without_copies(rows: Ints, times: NDArray[Any]) -> tuple[Ints, NDArray[Any], dict[int, int]]:
    """Leave out each sum that repeats an earlier one, and say which that is."""
    starts, copies, seen = _starts(rows[0]), {}, dict[bytes, int]()
    if len(starts) < 50 or times.dtype == object:
        return rows, times, {}
    text = np.vstack([rows[1:], times]).T.tobytes()
    ends = itertools.pairwise([*(32 * starts).tolist(), len(text)])
    for number, (start, stop) in zip(rows[0, starts].tolist(), ends, strict=True):
        if (original := seen.setdefault(text[start:stop], number)) != number:
            copies[number] = original
    kept = np.isin(rows[0], list(seen.values()))
    return rows[:, kept], times[kept], copies


def _products(
    pool: _Pool, sums: Ints, factors: Ints, others: Ints, shifts: Ints, times: NDArray[Any], span: int
) -> Iterator[Terms]:
    single = pool.sizes[factors] == 1
    at = pool.starts[factors[single]]
    keys = sums[single] * span + shifts[single] + pool.keys[at]
    yield from pool.times(others[single], keys, times[single] * pool.values[at])
    if not len(rest := (~single).nonzero()[0]):
        return
    sums, factors, others, shifts, times = (each[rest] for each in (sums, factors, others, shifts, times))
    # Add up what goes with each longer factor before multiplying by it.
    starts = _starts(sums * len(pool.sizes) + factors)
    groups = starts.searchsorted(np.arange(len(sums)), side="right") - 1
    ends = pool.sizes[others].cumsum()
    cuts = np.unique(starts.searchsorted(ends.searchsorted(np.arange(0, ends.max(initial=0), _CHUNK))))
    for start, stop in itertools.pairwise([*starts[cuts[cuts < len(starts)]].tolist(), len(sums)]):
        part = slice(start, stop)
        keys, values = _summed(pool.times(others[part], groups[part] * span + shifts[part], times[part]))
        group, keys = np.divmod(keys, span)
        yield from pool.times(factors[starts[group]], sums[starts[group]] * span + keys, values)


def _summed(parts: Iterable[Terms]) -> Terms:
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
    """Where each run of equal numbers begins."""
    new = np.ones(len(ascending), bool)
    new[1:] = ascending[1:] != ascending[:-1]
    return new.nonzero()[0]
