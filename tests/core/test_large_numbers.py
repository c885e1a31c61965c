"""Sums, products and indices past 2**31, which NumPy's own integers cannot hold under Pyodide."""

import math

import numpy as np
import pytest

from hyperscope.core import Dhrg, grid, parallel, pseudo_betweenness
from hyperscope.core.graphs import adjacency, neighbors, non_edges, triangle_count
from hyperscope.core.networks.hierarchy import find_hierarchy
from hyperscope.core.networks.link_curve import auc
from hyperscope.core.networks.search.communities import circular_order
from hyperscope.core.segments.forest import levels

COUNT = 70_000  # its square is past 2**32


def test_the_auc_of_many_pairs():
    assert auc(np.arange(COUNT) + 0.0, np.arange(COUNT) + 0.0) == 0.5


def test_a_pair_is_not_taken_for_the_edge_whose_key_is_the_same_in_32_bits():
    pairs, edges = np.array([[2**16 + 1, 2**16 + 2]], np.int32), np.array([[1, 2**16 + 2]], np.int32)
    assert non_edges(pairs, edges, 2**17).tolist() == pairs.tolist()


def test_neighbors_and_triangles_among_the_last_of_many_nodes():
    edges = np.array([[0, 1], [0, 2], [1, 2], [2, 3]], np.int32) + COUNT - 4
    assert (neighbors(adjacency(edges, COUNT), COUNT - 2) - COUNT).tolist() == [-4, -3, -1]
    assert triangle_count(edges, COUNT) == 1


def test_the_hub_of_a_large_star_is_its_root():
    edges = np.column_stack([np.zeros(COUNT - 1, np.int64), np.arange(1, COUNT)])
    assert find_hierarchy(COUNT, edges, None).parents.tolist() == [-1] + [0] * (COUNT - 1)


def test_communities_stay_together_in_the_sketch_of_a_large_graph():
    count, rng = 3 * COUNT // 2, np.random.default_rng(0)
    paths = (count - 1 - rng.permutation(3_000)).reshape(-1, 30)
    edges = np.column_stack([paths[:, :-1].ravel(), paths[:, 1:].ravel()])
    places = np.argsort(circular_order(edges, count, rng))
    assert np.ptp(places[paths], axis=1).tolist() == [29] * len(paths)


def test_a_random_graph_has_the_edges_that_are_certain():
    edges = Dhrg(grid("G710"), 4, [1], [1]).sample(0).edges
    assert edges.tolist() == [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]


def test_edges_are_drawn_from_all_the_pairs_on_a_crowded_vertex(monkeypatch):
    monkeypatch.setattr(parallel, "KERNEL_ROWS", math.inf)
    edges = Dhrg(grid("G710"), COUNT, [1], [1e-6]).sample(0).edges
    expected = 1e-6 * math.comb(COUNT, 2)
    assert abs(len(edges) - expected) < 4 * math.sqrt(expected)
    assert edges.mean(axis=0) == pytest.approx([COUNT / 3, 2 * COUNT / 3], rel=0.05)


def test_children_keep_their_order_on_both_sides_of_2_to_the_31():
    g, vs = grid("{3,20}"), [(12, 2**31 - 1), (12, 2**31)]
    assert g.parents(vs[0]) == g.parents(vs[1])
    assert list(levels(g.tree, g.checked_batch(vs)))[11].rows.tolist() == [0, 1]


@pytest.mark.parametrize(("name", "ring"), [("G710", 30), ("{4,5}", 30), ("{5,4}", 30), ("binary(2)", 40)])
def test_batches_round_index_0_and_round_2_to_the_32_agree_with_single_distances(name, ring):
    g = grid(name)
    size = g.ring_size(ring)
    assert size > 2**33
    vs = [(ring, (middle + step**3) % size) for middle in (0, 2**31, 2**32) for step in range(-6, 6)]
    table = np.array([[g.distance(v, w) for w in vs] for v in vs])
    assert g.distances([v for v in vs for _ in vs], vs * len(vs)).tolist() == table.ravel().tolist()
    assert g.pair_histogram(vs * 6).tolist() == (36 * np.bincount(table.ravel())).tolist()
    detours = table[:, :, None] + table[:, None, :] - table
    assert pseudo_betweenness(g, vs) == pytest.approx((0.5**detours).sum(axis=(1, 2)))
