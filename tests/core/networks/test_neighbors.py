import gc
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core.networks import neighbors
from hyperscope.core.networks.neighbors import nearest_neighbors
from support.hierarchies import brute_distances, near_the_rim, scattered


@given(st.integers(1, 50), st.integers(2, 9), st.integers(0, 60), st.integers(0, 1000))
def test_neighbors_are_those_of_brute_force(size, dimension, count, seed):
    points = scattered(size, dimension, seed)
    numbers, distances = nearest_neighbors(points, count)
    matrix = brute_distances(points)
    assert np.array_equal(numbers, matrix.argsort(axis=1)[:, 1 : count + 1])
    assert np.allclose(distances, np.sort(matrix, axis=1)[:, 1 : count + 1])


@pytest.mark.parametrize("points", [scattered(1001, 2), scattered(1001, 20), near_the_rim(600, 6)])
def test_no_neighbor_is_lost_among_blocks_or_near_the_rim(points, monkeypatch):
    monkeypatch.setattr(neighbors, "_BLOCK", 100_000)
    exact = [points.distances_from(point).argsort()[1:11] for point in range(len(points))]
    assert np.array_equal(nearest_neighbors(points, 10)[0], exact)


@pytest.mark.parametrize("places", [1, 2, 25])
def test_a_point_is_not_its_own_neighbor_among_its_copies(places):
    points = scattered(places, 4).subset(np.arange(100) % places)
    numbers, distances = nearest_neighbors(points, 10)
    assert all(len(set(row) - {point}) == 10 for point, row in enumerate(numbers.tolist()))
    assert np.allclose(distances, np.sort(brute_distances(points), axis=1)[:, 1:11])


def test_one_search_is_shared_and_does_not_keep_the_points_alive():
    points = scattered(50, 3)
    assert np.shares_memory(nearest_neighbors(points, 5)[0], nearest_neighbors(points, 30)[0])
    assert nearest_neighbors(points, 40)[0].shape == (50, 40)
    reference = weakref.ref(points)
    del points
    gc.collect()
    assert reference() is None
