import itertools
import random
import re

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import Vertex, grid
from hyperscope.core.segments.crossings import CrossingSearch
from support.oracles import ball, ball_graph, radius_holding, search_up_to
from support.strategies import NAMES, grid_with, grids, vertices


def assert_canonical(g, path, v, w, length):
    """In, along one ring, out; and unless one is an ancestor, by the outermost parents on both sides."""
    assert (path[0], path[-1], len(path) - 1) == (v, w, length)
    assert all(b in g.neighbors(a) for a, b in itertools.pairwise(path))
    moves = "".join("aoi"[b.ring - a.ring] for a, b in itertools.pairwise(path))
    assert re.fullmatch("i*a*o*", moves)
    if length > abs(v.ring - w.ring):
        inward, outward = path[: moves.count("i") + 1], path[::-1][: moves.count("o") + 1]
        assert any(
            all(g.parents(a)[side] == b for a, b in itertools.pairwise(inward))
            and all(g.parents(a)[-1 - side] == b for a, b in itertools.pairwise(outward))
            for side in (0, -1)
        )


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_against_breadth_first_search_round_the_root(name):
    g = grid(name)
    radius = radius_holding(g, 2500)
    everything, generator = ball(g, radius), random.Random(name)
    for v in [g.root, Vertex(radius, 0), everything[-1], *generator.sample(everything, 6)]:
        truth = nx.single_source_shortest_path_length(ball_graph(name, radius), v)
        expected = [truth[w] for w in everything]
        assert g.distances([v] * len(everything), everything).tolist() == expected
        assert g.tree.distances_from(v, everything) == expected
        for w in generator.sample(everything, 60):
            assert g.distance(v, w) == truth[w]
            assert_canonical(g, g.path(v, w), v, w, truth[w])


@pytest.mark.parametrize("name", ["G710", "G711", "G721", "G930"])
@pytest.mark.parametrize("share", [0, 1 / 7, 0.31415])
def test_against_breadth_first_search_at_ring_1000(name, share):
    g = grid(name)
    v = Vertex(
        1000, g.ring_size(1000) // 7 if share == 1 / 7 else g.ring_size(1000) * int(share * 1e5) // 10**5
    )
    truth = search_up_to(g, v, 1500)
    assert g.distances([v] * len(truth), list(truth)).tolist() == list(truth.values())
    for w in random.Random(1).sample(sorted(truth), 80):
        assert_canonical(g, g.path(v, w), v, w, truth[w])


@given(grid_with(3))
def test_distance_is_a_metric(case):
    g, u, v, w = case
    assert g.distance(u, v) == g.distance(v, u)
    assert (g.distance(u, v) == 0) == (u == v)
    assert g.distance(u, w) <= g.distance(u, v) + g.distance(v, w)
    assert g.distance(u, g.root) == u.ring


@given(grid_with(2))
def test_distance_obeys_bellmans_equation(case):
    g, v, w = case
    assert v == w or g.distance(v, w) == 1 + min(g.distance(u, w) for u in g.neighbors(v))
    assert_canonical(g, g.path(v, w), v, w, g.distance(v, w))


@given(st.data(), grids, st.sampled_from([8, 25, 120]))
def test_batches_agree_with_single_queries(data, g, max_ring):
    pairs = data.draw(st.lists(st.tuples(vertices(g, max_ring), vertices(g, max_ring)), max_size=8))
    vs, ws = [v for v, _ in pairs], [w for _, w in pairs]
    assert g.distances(vs, ws).tolist() == [g.distance(v, w) for v, w in pairs]
    assert g.paths(vs, ws) == [g.path(v, w) for v, w in pairs]


@pytest.mark.parametrize("ring", range(34, 48))
def test_batches_on_both_sides_of_int64(ring):
    g = grid("G710")
    size = g.ring_size(ring)
    vs = [(ring, index % size) for index in (0, -1, -40, size // 2, size // 2 + 900)]
    pairs = list(itertools.product(vs, repeat=2))
    assert g.distances(*zip(*pairs, strict=True)).tolist() == [g.distance(v, w) for v, w in pairs]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "ring", "mean"), [("G710", 20, 38.695), ("G711", 30, 57.57)])
def test_mean_distance_on_a_ring_matches_the_authors_program(name, ring, mean):
    g = grid(name)
    indices = np.random.default_rng(5).integers(g.ring_size(ring), size=(2, 60_000))
    vs, ws = (np.column_stack([np.full(len(row), ring), row]) for row in indices)
    assert g.distances(vs, ws).mean() == pytest.approx(mean, abs=0.05)


def test_the_first_near_ring_is_not_always_the_best():
    g = grid("G721")
    searches = [
        CrossingSearch(g.tree, Vertex(12, i), Vertex(12, i + step)) for i in range(30) for step in range(40)
    ]
    gains = [c.length - s.best.length for s in searches for c in s.crossings[:1] if c.gap <= g.tree_likeness]
    assert max(gains) > 0
