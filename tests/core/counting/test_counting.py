import pickle
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import PairCounter, Vertex, grid
from hyperscope.core.segments.pair_counts import PairTally
from support.ladder import Ladder
from support.oracles import ball, ball_distances, pairs_by_distance, radius_holding, search
from support.strategies import grids, vertices, weights


def as_reported(exact, items):
    return [float(count) for count in exact] if any(isinstance(x, float) for _, x in items) else exact


@given(st.data(), grids)
def test_counts_match_brute_force_after_every_add(data, g):
    radius = radius_holding(g, 250)
    truth = ball_distances(g.name, radius)
    items = data.draw(st.lists(st.tuples(vertices(g, radius), weights), max_size=12))
    counter = PairCounter(g, radius)
    for done, (v, weight) in enumerate(items, start=1):
        counter.add(v, weight)
        expected = as_reported(pairs_by_distance(lambda a, b: truth[a][b], items[:done]), items[:done])
        assert counter.histogram().tolist() == expected
        assert [counter.count(d) for d in range(len(expected) + 2)] == [*expected, 0, 0]
    whole = g.pair_histogram([v for v, _ in items], [weight for _, weight in items])
    assert whole.tolist() == counter.histogram().tolist()


@given(st.data(), grids, st.sampled_from([10, 30, 100]))
def test_whole_sets_far_out(data, g, radius):
    items = data.draw(st.lists(st.tuples(vertices(g, radius), weights), max_size=8))
    vs, xs = [v for v, _ in items], [x for _, x in items]
    expected = as_reported(pairs_by_distance(g.distance, items), items)
    assert g.pair_histogram(vs, xs).tolist() == expected
    counter = PairCounter(g, radius)
    counter.add_many(vs[::2], xs[::2])
    counter.add_many(vs[1::2], xs[1::2])
    assert counter.histogram().tolist() == expected


@given(st.data(), grids)
def test_taking_everything_back_frees_everything(data, g):
    items = data.draw(st.lists(st.tuples(vertices(g, 20), weights), min_size=1, max_size=10))
    counter = PairCounter(g, 20)
    for v, weight in items:
        counter.add(v, weight)
    for v, weight in data.draw(st.permutations(items)):
        counter.add(v, -weight)
    assert counter.histogram().tolist() == []
    assert counter._tally._root.children == {}


@pytest.mark.parametrize("name", ["G710", "G711", "G732"])
def test_a_crowd_across_index_0_at_ring_1000(name):
    g = grid(name)
    crowd = sorted(search(g, Vertex(1000, 0), 3))
    counter = PairCounter(g, 1003)
    for v in crowd:
        counter.add(v)
    expected = pairs_by_distance(g.distance, [(v, 1) for v in crowd])
    assert counter.histogram().tolist() == g.pair_histogram(crowd).tolist() == expected


def test_integer_weights_give_exact_integers():
    g = grid("G711")
    assert g.pair_histogram([(1, 0), (1, 1)]).dtype == np.int64
    big = np.array([2**62, 2**62 - 1])
    assert g.pair_histogram([(1, 0), (1, 1)], big).tolist() == [2**124 + (2**62 - 1) ** 2, 2**125 - 2**63]


def test_a_huge_weight_taken_back_leaves_small_ones_intact():
    counter = PairCounter(grid("G710"), 3)
    for v, weight in [((3, 0), 0.1), ((3, 1), 1e200), ((3, 2), 0.3)]:
        counter.add(v, weight)
    assert counter.count(0) == np.inf
    counter.add((3, 1), -1e200)
    assert counter.count(2) == 2 * 0.1 * 0.3


def test_the_work_of_an_add_does_not_grow_with_the_crowd(monkeypatch):
    g = grid("G710")
    gap, calls = g.tree.gap, []
    monkeypatch.setattr(g.tree, "gap", lambda s, t: calls.append(1) or gap(s, t))
    counter = PairCounter(g, 8)
    counter.add_many(ball(g, 8))
    calls.clear()
    counter.add((8, 1234))
    assert 0 < len(calls) < 60 * 8


def test_another_family_gets_distances_and_counts_from_the_same_code():
    truth = Ladder.distances_up_to(6)
    nodes = list(truth)
    chosen = random.Random(2).sample(nodes, 40)
    assert all(Ladder().distance(v, w) == truth[v][w] for v in chosen for w in nodes)
    tally = PairTally(Ladder(), 6)
    for v in chosen:
        tally.add([(v, 1)])
    assert np.trim_zeros(tally.counts) == pairs_by_distance(
        lambda v, w: truth[v][w], [(v, 1) for v in chosen]
    )


@pytest.mark.parametrize("name", ["G711", "{5,4}", "binary(2)"])
def test_a_pickled_pair_counter_goes_on_by_itself(name):
    g = grid(name)
    counter = PairCounter(g, 3)
    members = g.ball(3)[::2]
    counter.add_many(members, [0.1] * len(members))
    twin = pickle.loads(pickle.dumps(counter))
    twin.add((2, 1), 3)
    assert counter.histogram().tolist() == g.pair_histogram(members, [0.1] * len(members)).tolist()
    counter.add((2, 1), 3)
    assert twin.histogram().tolist() == counter.histogram().tolist()
