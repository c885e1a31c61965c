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
