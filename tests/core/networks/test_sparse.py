"""The products of a sparse matrix, against those of the dense one."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core.networks.model.sparse import SparseMatrix


@given(st.integers(0, 10**6), st.integers(0, 80), st.sampled_from([(), (1,), (3, 4), (9_000,)]))
def test_a_product_with_repeats_and_empty_rows(seed, count, shape):
    rng = np.random.default_rng(seed)
    values, rows, columns = rng.normal(size=count), rng.integers(20, size=count), rng.integers(6, size=count)
    dense, other = np.zeros((20, 6)), rng.normal(size=(6, *shape))
    np.add.at(dense, (rows, columns), values)
    product = SparseMatrix(values, rows, columns, 20) @ other
    np.testing.assert_allclose(product, np.tensordot(dense, other, 1), atol=1e-12, strict=True)
