"""Exact integers of any size in arrays of machine integers, by the Chinese remainder theorem."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints

Values: TypeAlias = NDArray[Any]
"""Integers as `Residues` holds them: one in each row, with a column for each modulus."""


class Residues:
    """Arithmetic that is exact for all results up to some size, however large the steps on the way.

    If those results fit into int64, a number is one int64, which may wrap round, and there are no `moduli`.
    Otherwise it is its remainders by as many coprime numbers below 2^31 as it takes.
    """

    def __init__(self, largest: int) -> None:
        moduli: list[int] = []
        product, candidate = 1, 2**31 - 1
        while largest >= 2**63 and product <= 2 * largest:
            if math.gcd(candidate, product) == 1:
                moduli.append(candidate)
                product *= candidate
            candidate -= 2
        self.moduli = np.array(moduli, np.int64)
        self.wide = bool(moduli)
        self.largest = (product - 1) // 2 if moduli else 2**63 - 1
        """The largest size of a result that is read back rightly."""
        self.width = len(moduli) or 1
        self.dtype = np.int32 if moduli else np.int64
        self._product = product
        self._basis = np.array([product // m * pow(product // m, -1, m) for m in moduli], object)
        self.one = self.encode([1])
        self.minus_one = self.encode([-1])

    def encode(self, integers: Sequence[int]) -> Values:
        """Return some integers as values. None may be larger than `largest`."""
        if not self.wide:
            return np.array(integers, np.int64).reshape(-1, 1)
        remainders: Values = np.array(integers, object).reshape(-1, 1) % self.moduli.astype(object)
        return remainders.astype(np.int32)

    def decode(self, values: Values) -> NDArray[Any]:
        """Return the integers that some values stand for, as int64 or as Python integers."""
        if not self.wide:
            return values[:, 0]
        sums = values.astype(object) @ self._basis
        integers: NDArray[Any] = (sums + self.largest) % self._product - self.largest
        return integers

    def multiply(self, first: Values, second: Values) -> Values:
        """Return the products, row by row. A single row serves for all."""
        return self.reduce(np.multiply(first, second, dtype=np.int64))

    def reduce(self, sums: Values) -> Values:
        """Return the values for sums or products of values, which were taken in int64."""
        if not self.wide:
            return sums
        return (sums.view(np.uint64) % self.moduli.view(np.uint64)).astype(np.int32)  # faster without signs


def nonzero_rows(values: Values) -> Ints:
    """Return the positions of the values that are not 0."""
    flags = values != 0
    rows: Ints = (flags[:, 0] if values.shape[1] == 1 else flags.any(axis=1)).nonzero()[0]
    return rows
