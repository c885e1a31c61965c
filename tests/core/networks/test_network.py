"""The distances and the dimension of a network, against the formulas of other models of the plane."""

import math

import networkx as nx
import numpy as np
import pytest

from hyperscope.core import InputError, read_network


def network_at(points):
    """A network with a node at each of some points of the Poincaré disk."""
    return read_network(np.column_stack([points.real, points.imag]))


def test_distances_agree_with_the_formula_of_the_poincare_disk():
    rng = np.random.default_rng(0)
    points = 0.999 * np.sqrt(rng.random(40)) * np.exp(2j * math.pi * rng.random(40))
    i, j = np.indices((40, 40)).reshape(2, -1)
    p, q = points[i], points[j]
    expected = np.arccosh(1 + 2 * abs(p - q) ** 2 / ((1 - abs(p) ** 2) * (1 - abs(q) ** 2)))
    assert network_at(points).distances(i, j) == pytest.approx(expected, rel=1e-9)


def test_close_points_keep_their_digits():
    """Over a tiny step the metric is 2 |dz| / (1 - |z|²). The plain cosine law would give 0 or noise."""
    network = network_at(np.array([0.9, 0.9 + 1e-10j, -0.3]))
    assert network.distances([0], [1])[0] == pytest.approx(2e-10 / (1 - 0.9**2), rel=1e-6, abs=0)


def test_no_nodes_give_no_distances():
    assert network_at(np.array([0.1, 0.5j, -0.3])).distances([], []).shape == (0,)


@pytest.mark.parametrize(
    ("i", "j", "message"),
    [
        ([0, 1], [2], "equally many"),
        ([0], [3], "no node 3"),
        ([-1], [0], "no node -1"),
        ([0.5], [1], "not a list of node numbers"),
        (0, 1, "not a list of node numbers"),
    ],
)
def test_bad_node_numbers_are_refused(i, j, message):
    with pytest.raises(InputError, match=message):
        network_at(np.array([0.1, 0.5j, -0.3])).distances(i, j)


def test_points_of_the_disk_have_dimension_2():
    assert network_at(np.array([0.1, 0.5j, -0.3])).dimension == 2


def test_a_plain_graph_has_no_dimension_and_no_distances():
    network = read_network(nx.path_graph(3))
    assert network.dimension is None
    with pytest.raises(InputError, match="no coordinates"):
        network.distances([0], [1])
