"""The simplex search, on functions whose minima are known."""

import numpy as np
import pytest

from hyperscope.core.geometry.nelder_mead import minimum


@pytest.mark.parametrize(
    ("cost", "least"),
    [
        (lambda p: (1 - p[0]) ** 2 + 100 * (p[1] - p[0] ** 2) ** 2, [1, 1]),
        (lambda p: np.linalg.norm(p - [3, -2, 0.5]), [3, -2, 0.5]),
        (lambda p: np.sqrt(np.abs(p - [0.3, -7])).sum(), [0.3, -7]),
    ],
    ids=["Rosenbrock's valley", "a cone", "a cusp"],
)
def test_the_minimum_is_found(cost, least):
    assert minimum(cost, np.zeros(len(least)), 0.5, 1e-9, 1e-9) == pytest.approx(least, abs=1e-6)
