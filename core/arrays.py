"""Types of arrays, and small helpers for them."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]


def exact_array(integers: Sequence[Any]) -> NDArray[Any]:
    """Return an int64 array where the integers fit, and otherwise an array of Python integers."""
    try:
        return np.array(integers, dtype=np.int64)
    except OverflowError:
        return np.array(integers, dtype=object)


def runs(sizes: Ints) -> tuple[Ints, Ints]:
    """Return all pairs (i, j) with j < sizes[i], in order, as an array of i and an array of j."""
    owners = np.arange(len(sizes)).repeat(sizes)
    return owners, np.arange(len(owners)) - starts_of(sizes)[owners]


def starts_of(sizes: Ints) -> Ints:
    """Return where each run begins, when runs of these sizes are laid end to end."""
    result: Ints = sizes.cumsum() - sizes
    return result


def ranges(starts: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """Return all pairs (i, j) with j among the `sizes[i]` numbers from `starts[i]`, as `runs` does."""
    owners = np.arange(len(sizes)).repeat(sizes)
    return owners, np.arange(len(owners)) + (starts - starts_of(sizes))[owners]


def matching(ascending: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """Return all pairs (i, j) with `wanted[i] == ascending[j]`, as `runs` does."""
    starts = ascending.searchsorted(wanted)
    return ranges(starts, ascending.searchsorted(wanted, side="right") - starts)


def run_starts(numbers: Ints) -> Ints:
    """Return where each run of equal numbers begins."""
    new = np.ones(len(numbers), bool)
    np.not_equal(numbers[1:], numbers[:-1], out=new[1:])
    return new.nonzero()[0]


def distinct(numbers: Ints) -> Ints:
    """Return the different numbers in order. On integers this is several times as fast as `np.unique`."""
    ascending = np.sort(numbers)
    return ascending[run_starts(ascending)]


def group_rows(rows: Ints) -> tuple[Ints, Ints]:
    """Return the order that sorts rows of numbers from 0 up, and the length of each run of equal rows."""
    codes, span = np.zeros(len(rows), np.int64), 1
    for column in rows.T:
        base = int(column.max(initial=0)) + 1
        if span * base >= 2**63:
            codes, span = distinct(codes).searchsorted(codes).astype(np.int64), len(rows)
        codes, span = codes * base + column, span * base
    order = codes.argsort(kind="stable")
    bounds = np.append(run_starts(codes[order]), len(rows))
    return order, bounds[1:] - bounds[:-1]


def grown(array: NDArray[Any], length: int) -> NDArray[Any]:
    """Return an array if it has so many rows, and otherwise a copy with zeros after it and room to spare."""
    if len(array) >= length:
        return array
    larger = np.zeros((max(length, 2 * len(array)), *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


def mean_ranks(values: NDArray[Any], tolerance: float = 0) -> Floats:
    """Return the place of each value in their order. Neighbours within `tolerance` share their mean."""
    order = np.argsort(values, kind="stable")
    ends = np.append(np.flatnonzero(np.diff(values[order]) > tolerance) + 1, len(values))
    sizes = np.diff(ends, prepend=0)
    ranks = np.empty(len(values))
    ranks[order] = (ends - sizes / 2).repeat(sizes)
    return ranks
