"""Sparse matrices, as far as the expectations need them: for products with dense arrays."""

from functools import cached_property
from typing import Any

import numpy as np

from hyperscope.core.arrays import Floats, Ints, run_starts
from hyperscope.core.libraries import is_installed

_CELLS = 1 << 16  # gathered at once, so that they stay in the processor's cache
_COMPILED_PRODUCTS = 200_000  # from this many on, SciPy's loop is used where there is one, as it is quicker


class SparseMatrix:
    """A matrix of `height` rows, which has some values at their rows and columns. Repeats are added."""

    def __init__(self, values: Floats, rows: Ints, columns: Ints, height: int) -> None:
        self.height = height
        self._values, self._rows, self._columns = values, rows.astype(np.intp), columns.astype(np.intp)

    def __matmul__(self, dense: Floats) -> Floats:
        """Return the product with an array, along its first axis."""
        flat, shape = dense.reshape(len(dense), -1), (self.height, *dense.shape[1:])
        if len(self._values) * flat.shape[1] >= _COMPILED_PRODUCTS and self._matrix is not None:
            return np.asarray(self._matrix @ flat[: self._matrix.shape[1]]).reshape(shape)
        if dense.ndim == 1:
            return np.bincount(self._rows, self._values * dense[self._columns], self.height).astype(float)
        product = np.zeros((self.height, flat.shape[1]))
        for rows, values, columns in self._groups:
            step = max(_CELLS // (columns.shape[1] * flat.shape[1]), 1)
            for start in range(0, len(rows), step):
                part = slice(start, start + step)
                product[rows[part]] = (values[part, None] @ flat.take(columns[part], axis=0))[:, 0]
        return product.reshape(shape)

    @cached_property
    def _matrix(self) -> Any:
        """The same as SciPy's matrix, up to its last column that has an entry, or `None` without SciPy."""
        if not is_installed("scipy"):
            return None
        from scipy.sparse import csr_array  # it takes a while to load

        return csr_array((self._values, (self._rows, self._columns)), (self.height, self._columns.max() + 1))

    @cached_property
    def _groups(self) -> list[tuple[Ints, Floats, Ints]]:
        """For each number of entries, the rows that have so many, with tables of values and columns."""
        sizes = np.bincount(self._rows)[self._rows]
        order = np.lexsort([self._rows, sizes])
        tables = [
            entries.reshape(-1, sizes[entries[0]])
            for entries in np.split(order, run_starts(sizes[order]))[1:]
        ]
        return [(self._rows[table[:, 0]], self._values[table], self._columns[table]) for table in tables]
