"""Weights as exact integers.

A float is an integer over a power of two, so counters scale all weights by one such power and count in
integers. Taking a weight back then leaves no residue, and the order of the updates cannot matter.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import exact_array
from hyperscope.core.errors import InputError, quoted


class Weights(NamedTuple):
    """The weights `units[i] / 2**bits`. Counts are reported as floats if any was given as one."""

    units: list[int]
    bits: int
    real: bool


def exact_weights(weights: object, count: int) -> Weights:
    """Return the checked weights of `count` vertices as exact integers. `None` stands for all ones."""
    if weights is None:
        return Weights([1] * count, 0, real=False)
    if isinstance(weights, np.ndarray):
        weights = weights.tolist()
    if not isinstance(weights, Iterable) or isinstance(weights, str | bytes | Mapping):
        raise InputError(f"The weights must be a list with a number for each vertex, not {quoted(weights)}.")
    numbers = [_checked(weight) for weight in weights]
    if len(numbers) != count:
        raise InputError(f"There are {len(numbers):,} weights for {count:,} vertices. Give one for each.")
    ratios = [number.as_integer_ratio() for number in numbers]
    bits = max((below.bit_length() - 1 for _, below in ratios), default=0)
    units = [above << (bits - below.bit_length() + 1) for above, below in ratios]
    return Weights(units, bits, real=any(isinstance(number, float) for number in numbers))


def to_number(units: int, bits: int, real: bool) -> int | float:
    """Return the count `units / 2**bits`, rounded once if it is real."""
    if not real:
        return units
    try:
        return units / (1 << bits)
    except OverflowError:
        return math.inf if units > 0 else -math.inf


def to_histogram(counts: Sequence[int], bits: int, real: bool) -> NDArray[Any]:
    """Return the counts as an array that ends with the last one that is not zero."""
    length = max((position + 1 for position, count in enumerate(counts) if count), default=0)
    numbers = [to_number(count, bits, real) for count in counts[:length]]
    return np.array(numbers, dtype=np.float64) if real else exact_array(numbers)


def _checked(weight: object) -> int | float:
    if isinstance(weight, Integral | np.bool_):
        return int(weight)
    if isinstance(weight, Real) and abs(weight) <= np.finfo(np.float64).max.item():  # type: ignore[operator]
        return float(weight)
    raise InputError(f"A weight must be a finite number, not {quoted(weight)}.")
