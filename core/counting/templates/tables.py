"""Tables of counts, as exact sparse polynomials.

A key packs several distances into one integer, so adding keys adds distances, and the table of two
independent choices is the product of their tables.
"""

from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.vertex import Ints

FITS = 1 << 62


class Table:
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
        self.values = values.astype(np.int64 if self.norm < FITS else object)
        self.bytes = 300 + self.size * (16 if self.norm < FITS else 44 + self.norm.bit_length() // 7)
        """An estimate of the memory that it takes to keep."""

    @classmethod
    def single(cls, key: int, value: int | Fraction) -> "Table":
        """One count, which is not zero and has a power of two as its denominator."""
        return cls(np.array([key]), np.array([value.numerator], object), value.denominator.bit_length() - 1)

    def items(self) -> Iterator[tuple[int, int]]:
        return zip(self.keys.tolist(), self.values.tolist(), strict=True)

    def at(self, key: int) -> int:
        position = self.keys.searchsorted(key)
        return int(self.values[position]) if position < self.size and self.keys[position] == key else 0


ONE = Table.single(0, 1)
EMPTY = Table(ONE.keys[:0], ONE.values[:0])


class Shelf:
    """Makes equal tables one object, so that the work on them is done once."""

    def __init__(self) -> None:
        self._tables: dict[Hashable, Table] = {}

    def shared(self, table: Table) -> Table:
        values = tuple(table.values) if table.norm >= FITS else table.values.tobytes()
        return self._tables.setdefault((table.bits, table.keys.tobytes(), values), table)

    @property
    def bytes(self) -> int:
        return sum(table.bytes for table in self._tables.values())
