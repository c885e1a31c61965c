"""The products of a sparse matrix, against those of the dense one."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core.networks.model import sparse


@pytest.mark.parametrize("with_scipy", [False, pytest.param(True, marks=pytest.mark.installed)])
@given(st.integers(0, 10**6), st.integers(0, 80), st.sampled_from([(), (1,), (3, 4), (9_000,)]))
def test_a_product_with_repeats_and_empty_rows(with_scipy, seed, count, shape):
    rng = np.random.default_rng(seed)
    values, rows, columns = rng.normal(size=count), rng.integers(20, size=count), rng.integers(6, size=count)
    dense, other = np.zeros((20, 6)), rng.normal(size=(6, *shape))
    np.add.at(dense, (rows, columns), values)
    with patch.object(sparse, "is_installed", lambda _: with_scipy):
        product = sparse.SparseMatrix(values, rows, columns, 20) @ other
    np.testing.assert_allclose(product, np.tensordot(dense, other, 1), atol=1e-12, strict=True)
