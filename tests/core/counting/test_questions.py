import itertools
import math
import statistics

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperscope.core import (
    InputError,
    expected_degree,
    expected_triangles,
    grid,
    mean_distance,
    mean_distance_from,
    pairs_through,
)
from support.oracles import ball_distances, ball_graph, radius_holding
from support.strategies import grids, vertices


@settings(max_examples=25)
@given(st.data(), grids)
def test_the_answers_match_brute_force(data, g):
    radius = radius_holding(g, 250)
    d, v = ball_distances(g.name, radius), data.draw(vertices(g, radius))
    members = sorted(data.draw(st.sets(vertices(g, radius), min_size=2, max_size=12)))
    given_twice, pairs = members + members[:1], list(itertools.combinations(members, 2))

    def link(distance):
        return 1 / distance

    assert mean_distance(g, given_twice) == pytest.approx(statistics.mean(d[a][b] for a, b in pairs))
    assert mean_distance_from(g, v, given_twice) == pytest.approx(statistics.mean(d[v][a] for a in members))
    through = sum(d[a][v] + d[v][b] == d[a][b] for a, b in pairs if v not in (a, b))
    assert pairs_through(g, v, given_twice) == through
    degree = 2 * sum(link(d[a][b]) for a, b in pairs) / len(members)
    assert expected_degree(g, given_twice, link) == pytest.approx(degree)
    triples = itertools.combinations(members, 3)
    triangles = sum(math.prod(link(d[a][b]) for a, b in itertools.combinations(each, 2)) for each in triples)
    assert expected_triangles(g, given_twice, link) == pytest.approx(triangles)


def test_linking_neighbours_gives_back_the_grid():
    g, graph = grid("G711"), ball_graph("G711", 4)
    assert expected_degree(g, g.ball(4), [0, 1]) == pytest.approx(2 * graph.size() / len(graph))
    assert expected_triangles(g, g.ball(4), [0, 1]) == sum(nx.triangles(graph).values()) / 3


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda g: mean_distance(g, [(1, 1), (1, 1)]), "needs 2 or more"),
        (lambda g: mean_distance_from(g, (0, 0), []), "needs 1 or more"),
        (lambda g: expected_degree(g, g.ball(1), lambda d: d), "gives 2 at distance 2"),
        (lambda g: expected_triangles(g, g.ball(1), 0.5), "function of the distance"),
        (lambda g: pairs_through("G711", (0, 0), []), "not a grid"),
    ],
)
def test_bad_input_is_named(ask, cause):
    with pytest.raises(InputError, match=cause):
        ask(grid("G711"))
