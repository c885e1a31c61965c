"""Batches on the tilings whose segments are profiles, against search and against single queries."""

import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from hyperscope.core import Vertex, grid
from hyperscope.core.segments import shape_gaps
from hyperscope.core.segments.pair_counts import PairTally
from support.oracles import ball_graph, radius_holding

QUICK = ["{5,4}", "{7,3}", "V8.8.5", "V14.14.3", "rr{7,3}"]
OTHERS = """
    {5,6} {6,4} {8,3} {12,5} {50,3} {5,50} V18.18.3 V10.10.4 V6.6.7 V6.6.10 V100.100.3 triangle(2,3,7)
    triangle(3,3,4) triangle(5,4,6) t{7,3} t{3,7} r{7,3} rr{8,3} rr{5,4} tr{7,3} sr{7,3} sr{5,4}
""".split()  # noqa: SIM905
names = pytest.mark.parametrize("name", [*QUICK, *(pytest.param(n, marks=pytest.mark.slow) for n in OTHERS)])


@names
def test_a_batch_near_the_root_agrees_with_breadth_first_search(name):
    g, rng = grid(name), random.Random(1)
    radius = radius_holding(g, 300)
    graph = ball_graph(name, radius + 2 if g.ring_size(radius + 2) < 3000 else radius)
    inside = [v for v in graph if v.ring <= radius]
    sources, targets = rng.sample(inside, 5), rng.choices(inside, k=200)
    vs, ws = [v for v in sources for _ in targets], targets * 5
    assert g.tree.chains(np.array(vs)) is not None
    found = g.distances(vs, ws).tolist()
    assert found == list(map(g.distance, vs, ws))
    # A shortest path can leave the part that is searched, but then it is only shorter.
    searched = [nx.single_source_shortest_path_length(graph, v) for v in sources]
    longer = Counter(np.sign([each[w] for each in searched for w in targets] - np.array(found)).tolist())
    assert longer[-1] == 0
    assert longer[0] > 0.9 * len(found)


@names
def test_a_batch_far_out_agrees_with_single_queries(name):
    """The vertices lie in clusters of every size, one round index 0, so that their chains are near."""
    g, rng = grid(name), random.Random(2)
    radius = max(ring for ring in range(26) if g.ring_size(ring) < 10**12)
    vs = []
    for _ in range(300):
        ring = radius - rng.randrange(3)
        size = g.ring_size(ring)
        middle = rng.choice([0, size // 3, size * 7 // 11])
        vs.append(Vertex(ring, (middle + rng.choice([-1, 1]) * int(size ** (rng.random() ** 2))) % size))
    assert g.tree.chains(np.array(vs)) is not None
    assert g.distances(vs, vs[::-1]).tolist() == list(map(g.distance, vs, vs[::-1]))
    weights = [rng.randint(1, 9) for _ in vs]
    tally = PairTally(g.tree, radius)
    tally.add(zip(vs, weights, strict=True))
    assert g.pair_histogram(vs, weights).tolist() == np.trim_zeros(tally.counts, "b")


def test_windows_that_are_too_narrow_are_widened():
    g = type(grid("{7,3}")).regular(7, 3)
    g.tree._width = g.tree._margin
    vs = g.ball(8)
    assert g.distances(vs, vs[::-1]).tolist() == list(map(g.distance, vs, vs[::-1]))
    assert g.tree._width > g.tree._margin


def test_gaps_are_right_when_they_keep_driving_each_other_out_of_the_cache(monkeypatch):
    monkeypatch.setattr(shape_gaps, "_CACHE_BITS", 3)
    g = type(grid("{7,3}")).regular(7, 3)
    vs = g.ball(8)
    tally = PairTally(g.tree, 8)
    tally.add((Vertex(*v), 1) for v in vs.tolist())
    assert g.pair_histogram(vs).tolist() == np.trim_zeros(tally.counts, "b")
    assert len(g.tree._rules.gaps()._cache) == 8
