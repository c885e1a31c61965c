"""The fit of the link curve, against closed forms and SciPy."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core.networks.link_curve import fit, link_chances


@given(st.floats(2, 40), st.floats(0.02, 4), st.floats(0, 1))
def test_counts_that_follow_a_curve_exactly_give_it_back(radius, temperature, growth):
    distances = np.linspace(0, 50, 2_001)
    pairs, chances = np.exp(growth * distances / 2), link_chances(distances, radius, temperature)
    curve = fit(distances, distances, pairs * (1 - chances), pairs * chances)
    assert (curve.radius, curve.temperature) == pytest.approx((radius, temperature), rel=1e-6)


@pytest.mark.installed
@given(st.integers(0, 10**6), st.sampled_from([0.01, 1, 300]), st.floats(-2, 6), st.sampled_from([1, 1e6]))
def test_scipy_finds_no_likelier_curve(seed, scale, apart, weight):
    from scipy.optimize import minimize

    rng = np.random.default_rng(seed)
    edges, others = scale * rng.normal(10, 1, 30), scale * rng.normal(10 + apart, 1, 50)

    def loss(line):
        odds = [line[0] - line[1] * (each / scale - 10) for each in (edges, others)]
        return np.logaddexp(0, -odds[0]).sum() + weight * np.logaddexp(0, odds[1]).sum()

    best = minimize(loss, [0, 1], method="Nelder-Mead", bounds=[(None, None), (None, 5_000 * scale)])
    curve = fit(edges, others, np.full(50, weight))
    assert curve.log_likelihood > -best.fun - 1e-6
    if curve.radius is not None:
        line = np.array([curve.radius - 10 * scale, scale]) / (2 * curve.temperature)
        assert curve.log_likelihood == pytest.approx(-loss(line), abs=1e-6)


def test_the_curve_is_no_steeper_than_its_limit():
    curve = fit(np.array([1.0]), np.array([1.0001]), np.ones(1))
    assert (curve.radius, curve.temperature) == pytest.approx((1.00005, 1e-4))


def test_edges_as_long_as_all_other_pairs_get_their_share_as_their_chance():
    curve = fit(np.full(2, 3.0), np.full(1, 3.0), np.full(1, 6.0))
    assert curve.log_likelihood == pytest.approx(2 * math.log(1 / 4) + 6 * math.log(3 / 4))


def test_edges_that_are_longer_than_the_other_pairs_have_no_curve():
    assert fit(np.array([5.0, 6]), np.array([1.0, 2]), np.ones(2)) == (pytest.approx(0, abs=1e-6), None, None)
