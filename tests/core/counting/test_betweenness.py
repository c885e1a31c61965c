import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import Dhrg, grid, pseudo_betweenness
from hyperscope.core.counting import betweenness
from support.oracles import ball, ball_distances

GAMMAS = [0, 1e-200, 0.01, 0.5, 0.999, 1]


def by_triples(distances, gamma):
    d = np.array(distances)
    return [(float(gamma) ** (row[:, None] + row - d)).sum() for row in d]


@given(st.sampled_from(["G710", "G711", "G810", "G721"]), st.sampled_from(GAMMAS), st.data())
def test_it_is_the_sum_over_all_pairs_of_breadth_first_distances(name, gamma, data):
    vertices = data.draw(st.lists(st.sampled_from(ball(grid(name), 4)), max_size=40))
    distance = ball_distances(name, 4)
    expected = by_triples([[distance[v][w] for w in vertices] for v in vertices], gamma)
    assert pseudo_betweenness(grid(name), vertices, gamma).tolist() == pytest.approx(expected, rel=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("gamma", GAMMAS)
def test_a_generated_network_taken_in_small_blocks(gamma, monkeypatch):
    monkeypatch.setattr(betweenness, "_BLOCK", 300)
    g = grid("G711")
    vertices = Dhrg.tuned(g, 150, 6).sample(2).vertices
    expected = by_triples([g.distances([v] * 150, vertices) for v in vertices], gamma)
    assert pseudo_betweenness(g, vertices, gamma) == pytest.approx(expected, rel=1e-12 * bool(gamma), abs=0)


@pytest.mark.parametrize("gamma", [0, 0.3])
def test_close_vertices_beyond_int64(gamma):
    g = grid("G710")
    vertices = [(300, 10**100 + step**3) for step in range(12)] + [(0, 0), (299, 10**99), (5, 3)]
    expected = by_triples([[g.distance(v, w) for w in vertices] for v in vertices], gamma)
    assert pseudo_betweenness(g, vertices, gamma) == pytest.approx(expected, rel=1e-12)
