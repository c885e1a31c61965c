import itertools
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from hyperscope.core import Vertex, grid
from hyperscope.core.generation import rings
from hyperscope.core.grids.subdivided import Triangulation
from support.oracles import ball, ball_graph, radius_holding, search
from support.strategies import NAMES, grid_with


@pytest.mark.parametrize(
    ("name", "count"), [("G710", 3), ("{3,50}", 3), ("G711", 7), ("G720", 6), ("G721", 15)]
)
def test_number_of_types(name, count):
    g = grid(name)
    assert {g.type(v) for v in ball(g, radius_holding(g, 3000))} == set(range(count))


@pytest.mark.parametrize("q", [7, 8, 13, 50])
def test_regular_triangulations_in_closed_form(q):
    g = grid(f"{{3,{q}}}")
    assert g.growth == pytest.approx((q - 4 + math.sqrt((q - 4) ** 2 - 4)) / 2, rel=1e-13)
    assert g.ring_size(2000) == (q - 4) * g.ring_size(1999) - g.ring_size(1998)
    assert all(g.type(v) == len(g.parents(v)) for v in ball(g, 2))


def test_growth_in_the_paper():
    assert grid("G710").growth == pytest.approx(2.6180339, abs=1e-7)
    assert grid("G711").growth == pytest.approx(1.72208, abs=1e-5)


@pytest.mark.parametrize("name", [*NAMES, "GC(15,0){3,7}"])
def test_growth_is_the_rate_of_the_ring_sizes(name):
    g = grid(name)
    period = g.a + g.b  # the ratio of one ring to the next repeats, and does not settle
    assert g.growth**period == pytest.approx(g.ring_size(2000) / g.ring_size(2000 - period), rel=1e-9)


@pytest.mark.parametrize("name", ["G721", "GC(9,8){3,7}"])
def test_growth_is_the_largest_eigenvalue_of_the_rule(name):
    g = grid(name)
    words = g.rings.rule.words
    matrix = [np.bincount(word, minlength=len(words)) for word in words]
    assert g.growth == pytest.approx(np.abs(np.linalg.eigvals(matrix)).max(), rel=1e-10)


@pytest.mark.parametrize("q", [7, 8, 50])
def test_tree_likeness_is_2a_plus_b(q):
    shapes = [*itertools.product(range(1, 7), range(7)), (15, 0), (15, 15), (11, 13)]
    for a, b in shapes:
        assert Triangulation(q, a, b).tree_likeness == 2 * max(a, b) + min(a, b), (a, b)


@pytest.mark.parametrize("name", ["G710", "G711", "G721", "G820"])
def test_tree_likeness_against_search_through_lower_rings(name):
    g = grid(name)
    radius = radius_holding(g, 900)
    largest = 0
    for v in ball(g, radius)[1:]:
        lower = ball_graph(name, radius).subgraph(ball(g, v.ring - 1))
        reach = nx.multi_source_dijkstra_path_length(lower, g.parents(v), cutoff=g.tree_likeness + 2)
        for gap in range(1, min(g.tree_likeness + 3, g.ring_size(v.ring) // 2)):
            w = (v.ring, (v.index + gap) % g.ring_size(v.ring))
            if all(gap < 2 + reach.get(parent, math.inf) for parent in g.parents(w)):
                largest = max(largest, gap)
    assert largest == g.tree_likeness


@pytest.mark.parametrize(("q", "a", "b"), [(7, 1, 1), (7, 2, 1), (7, 1, 2), (8, 3, 1), (9, 2, 3), (7, 4, 0)])
def test_the_construction_a_steps_right_turn_b_steps(q, a, b):
    """From a vertex of degree q that walk leads to another, and none is nearer than a + b."""
    g = Triangulation(q, a, b)

    def walk(previous, current):
        for step in range(1, a + b):
            neighbors = g.neighbors(current)  # clockwise: 3 on from the way back is straight, 4 is right
            assert len(neighbors) == 6
            previous, current = current, neighbors[(neighbors.index(previous) + (4 if step == a else 3)) % 6]
        return current

    corners = [v for v in ball(g, 2 * (a + b)) if len(g.neighbors(v)) == q]
    for corner in corners:
        ends = {walk(corner, first) for first in g.neighbors(corner)}
        assert len(ends) == q
        assert ends == {v for v in search(g, corner, a + b) if v != corner and len(g.neighbors(v)) == q}


@given(grid_with(1, max_ring=200))
def test_every_vertex_is_surrounded_by_triangles(case):
    g, v = case
    neighbors = g.neighbors(v)
    assert len(set(neighbors)) == len(neighbors)
    assert len(neighbors) in (6, g.q)
    for w, after in zip(neighbors, neighbors[1:] + neighbors[:1], strict=True):
        theirs = g.neighbors(w)
        assert theirs[theirs.index(v) - 1] == after


@given(grid_with(1, max_ring=200))
def test_relatives_run_from_left_to_right(case):
    g, v = case
    assert sorted(g.parents(v) + g.siblings(v) + g.children(v)) == sorted(g.neighbors(v))
    for row in (g.parents(v), g.children(v), [*g.siblings(v)[:1], v, *g.siblings(v)[1:]]):
        assert all((w.index - u.index) % g.ring_size(u.ring) == 1 for u, w in itertools.pairwise(row))
    own = g.children(v)[:-1] if v.ring else g.children(v)
    assert tuple(map(g.type, own)) == g.rings.rule.words[g.type(v)]


@given(grid_with(1))
def test_ancestor_segments_are_the_iterated_parents(case):
    g, v = case
    segments = g.ancestors(v)
    assert segments[0] == [v]
    assert segments[-1] == [g.root]
    for outer, inner in itertools.pairwise(segments):
        assert inner == list(dict.fromkeys(parent for u in outer for parent in g.parents(u)))
        assert len(inner) <= g.a + g.b + 1


@pytest.mark.parametrize("name", ["G710", "G721", "{3,50}"])
def test_the_last_ring(name):
    g = grid(name)
    v = Vertex(2000, g.ring_size(2000) // 7)
    assert len(g.ancestors(v)) == 2001
    assert all(v in g.children(parent) for parent in g.parents(v))
    assert {child.ring for child in g.children(v)} == {2001}


def test_the_numbering_never_changes():
    """Links and files hold these addresses."""
    assert grid("G710").neighbors((2, 0)) == [(1, 0), (1, 6), (2, 20), (3, 0), (3, 1), (3, 2), (2, 1)]
    assert [grid("G711").type((4, index)) for index in range(7)] == [5, 2, 3, 2, 4, 1, 1]
    assert grid("G721").parents((30, 100_000)) == [(29, 70174)]
    assert grid("G712").parents((30, 100_001)) == [(29, 70176), (29, 70177)]


@pytest.mark.installed
def test_answers_do_not_depend_on_what_is_remembered(monkeypatch):
    generator = random.Random(3)
    roomy = Triangulation(7, 2, 1)
    asked = [
        (ring, generator.randrange(roomy.ring_size(ring))) for ring in generator.choices(range(90), k=150)
    ]
    expected = [(roomy.neighbors(v), roomy.ancestors(v)) for v in asked]
    monkeypatch.setattr(rings, "_MEMORY", 50)
    forgetful = Triangulation(7, 2, 1)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda v: (forgetful.neighbors(v), forgetful.ancestors(v)), asked)) == expected
    assert len(forgetful.rings._known) < 60


def test_a_step_does_not_descend_again(monkeypatch):
    g = Triangulation(7, 1, 1)
    v = Vertex(1000, g.ring_size(1000) // 3)
    g.neighbors(v)
    expand, calls = g.rings.rule.expand, []
    monkeypatch.setattr(g.rings.rule, "expand", lambda counts: calls.append(1) or expand(counts))
    generator = random.Random(1)
    for _ in range(500):
        v = generator.choice(g.neighbors(v))
    assert 0 < len(calls) < 3 * 500


def test_grids_can_be_sent_to_other_processes():
    assert pickle.loads(pickle.dumps(grid("G712"))).parents((9, 40)) == grid("G712").parents((9, 40))
