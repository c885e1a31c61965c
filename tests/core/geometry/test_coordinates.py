from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core.geometry.coordinates import along_vectors
from hyperscope.core.geometry.frechet import seen_from_mean
from support.hierarchies import brute_distances, near_the_rim, scattered

SEEDS, DIMENSIONS = st.integers(0, 1000), st.integers(2, 9)


def precise_distance(coordinates, a, b):
    """The law of cosines as the textbooks have it, with 100 digits."""
    with localcontext(prec=100):
        u, v = ([Decimal(x) for x in coordinates.directions[point].tolist()] for point in (a, b))
        products = [sum(x * y for x, y in zip(*pair, strict=True)) for pair in [(u, v), (u, u), (v, v)]]
        cos = products[0] / (products[1] * products[2]).sqrt()
        e, f = (Decimal(coordinates.r[point]).exp() for point in (a, b))
        cosh = ((e + 1 / e) * (f + 1 / f) - (e - 1 / e) * (f - 1 / f) * cos) / 4
        return float((cosh + (cosh * cosh - 1).sqrt()).ln())


@pytest.mark.parametrize("count", [30, 3000])
def test_rows_of_distances_keep_their_digits_near_the_rim(count):
    points = near_the_rim(count, 8)
    row = points.distance_rows(np.array([3, 0]))[1]
    assert row[0] == 0
    assert row[1:30].min() < 6
    assert row[1:30] == pytest.approx([precise_distance(points, 0, b) for b in range(1, 30)], rel=1e-9)


def test_rows_by_a_product_match_the_hyperboloid():
    points = scattered(300, 40)
    assert np.allclose(points.distance_rows(np.arange(300)), brute_distances(points), atol=1e-9)


@given(SEEDS, DIMENSIONS)
def test_a_translation_keeps_distances_and_centres_its_place(seed, dimension):
    points = scattered(12, dimension, seed)
    moved = points.seen_from(points.r[0], points.directions[0])
    assert moved.r == pytest.approx(brute_distances(points)[0], abs=1e-7)
    assert np.allclose(brute_distances(moved), brute_distances(points), atol=1e-6)


def test_a_translation_from_the_rim_keeps_a_cluster_apart():
    cluster = near_the_rim(60, 8).subset(np.arange(0, 60, 3))
    moved = cluster.seen_from(cluster.r[0], cluster.directions[0])
    assert moved.distances_from(5) == pytest.approx(cluster.distances_from(5), rel=1e-6)


@given(SEEDS, DIMENSIONS, st.floats(0, 12))
def test_the_mean_balances_the_points_from_any_start(seed, dimension, away):
    points = scattered(15, dimension, seed)
    centered = seen_from_mean(points.seen_from(away, points.directions[0]))
    assert np.linalg.norm(centered.r @ centered.directions) < 1e-4
    assert centered.r == pytest.approx(seen_from_mean(points).r, abs=1e-5)


def test_the_mean_on_a_line_is_the_ordinary_mean():
    r = np.array([20.0, 21, 34])
    assert seen_from_mean(along_vectors(r, np.tile([1.0, 0, 0], (3, 1)))).r == pytest.approx([5, 4, 9])
