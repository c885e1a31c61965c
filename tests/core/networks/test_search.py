from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import Dhrg, InputError, embed, grid, improve, measure, read_network
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.networks import likelihood
from hyperscope.core.networks.measures import embedding_of
from hyperscope.core.networks.search import inference
from hyperscope.core.networks.search.communities import circular_order
from hyperscope.core.networks.search.in_plane import PlaneSearch
from hyperscope.core.networks.search.local_search import LocalSearch
from hyperscope.core.networks.search.on_grid import GridSearch
from hyperscope.core.progress import listening
from support.networks import REAL, brute_likelihood
from support.oracles import plane_distance

pytestmark = pytest.mark.installed


@pytest.fixture(scope="module")
def sample():
    return Dhrg.tuned(grid("G711"), 200, 8, temperature=0.3).sample(1)


def shaken(network):
    return replace(
        network, theta=(network.theta + np.random.default_rng(0).normal(0, 0.3, 200)) % (2 * np.pi)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["G710", "G711", "G721", "{3,12}"])
@pytest.mark.parametrize("stretch", [0.2, 1, 5])
def test_moves_on_the_grid_gain_and_keep_the_histograms_true(sample, name, stretch):
    g, rng = grid(name), np.random.default_rng(0)
    search = GridSearch(
        g, embedding_of(sample).graph, PolarCoordinates(stretch * sample.r, shaken(sample).theta)
    )
    start = search.curve.log_likelihood
    assert min(search.sweep(rng) for _ in range(3)) > 0
    assert search.curve.log_likelihood > start

    vertices, (pairs, edges) = search.vertices, search.histograms
    expected = g.pair_histogram(vertices)
    expected[0] -= 200
    assert np.trim_zeros(2 * pairs, "b").tolist() == expected.tolist()
    assert np.trim_zeros(edges, "b").tolist() == np.bincount(g.distances(*vertices[sample.edges.T])).tolist()
    assert search.shares().sum() == pytest.approx(search.curve.log_likelihood)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["G710", "G711", "G733", "{3,20}"])
def test_a_large_batch_is_located_as_small_ones_are(name):
    g, rng = grid(name), np.random.default_rng(0)
    r, theta = rng.uniform(0, 20, 1600), rng.uniform(-7, 7, 1600)
    r[:3] = 0, 60, 200
    whole, halves = g.locate(r, theta), [g.locate(r[at::4], theta[at::4]) for at in range(2)]
    assert [whole[at::4].tolist() for at in range(2)] == [half.tolist() for half in halves]


@pytest.mark.slow
def test_the_polish_scores_as_brute_force_does(sample):
    search = PlaneSearch(embedding_of(sample).graph, sample.coordinates)
    search.sweep(np.random.default_rng(0), heat=0)
    r, theta = search.points().r, search.points().theta
    assert search.curve.log_likelihood == pytest.approx(
        brute_likelihood(replace(sample, r=r, theta=theta)), rel=1e-3
    )
    assert search.curve.log_likelihood > brute_likelihood(sample)


def test_shares_sum_to_the_likelihood_and_terms_follow_a_move(sample):
    embedding, figures = embedding_of(sample), measure(sample)
    curve = figures["radius"], figures["temperature"]
    assert likelihood.shares(embedding, *curve).sum() == pytest.approx(figures["log_likelihood"], abs=0.01)
    moved = replace(sample, r=np.append(3, sample.r[1:]))
    rows = plane_distance(3, sample.theta[0], sample.r, sample.theta), embedding.row(0)
    new, old = (likelihood.terms(embedding, 0, row, *curve).sum() for row in rows)
    assert new - old == pytest.approx(brute_likelihood(moved, *curve) - brute_likelihood(sample, *curve))


@pytest.mark.slow
def test_improving_and_embedding_beat_the_true_places_and_repeat(sample):
    better, fresh = improve(shaken(sample)), embed(replace(sample, r=None, theta=None))
    assert min(brute_likelihood(better), brute_likelihood(fresh)) > brute_likelihood(sample)
    assert (better.names, better.edges.tolist()) == (sample.names, sample.edges.tolist())
    assert improve(shaken(sample)).theta.tolist() == better.theta.tolist()
    assert improve(shaken(sample), grid("G710"), seed=1).theta.tolist() != better.theta.tolist()


@pytest.mark.parametrize("seed", range(3))
def test_communities_are_stretches_of_the_circle_beside_those_they_link_to(seed):
    rng = np.random.default_rng(seed)
    numbers = rng.permutation(120)
    edges = numbers[np.array(nx.ring_of_cliques(15, 8).edges)]
    cliques = np.argsort(numbers)[circular_order(edges, 120, rng)] // 8
    steps = (np.roll(cliques, 1) - cliques) % 15
    assert np.count_nonzero(steps) == 15
    assert np.isin(steps, [1, 14]).sum() >= 12


@pytest.mark.slow
@pytest.mark.parametrize("on_grid", [False, True])
def test_embedding_recovers_the_true_radii(monkeypatch, on_grid):
    if on_grid:
        monkeypatch.setattr(inference, "_BUDGET", 0)
    truth = Dhrg.tuned(grid("G711"), 600, 10).sample(2)
    found = embed(truth)
    assert np.corrcoef(found.r, truth.r)[0, 1] > 0.85
    assert found.r.max() < truth.r.max() + 4
    assert measure(found)["auc"] > measure(truth)["auc"] - 0.005
    assert embed(truth).theta.tolist() == found.theta.tolist()


@pytest.mark.parametrize("share", [0, 0.1, 0.5])
def test_a_search_that_is_stopped_keeps_its_gains(sample, share):
    def stop(done):
        if (done or 0) >= share:
            raise KeyboardInterrupt

    start = shaken(sample)
    climb = LocalSearch(start, None, 0)
    with listening(stop), pytest.raises(KeyboardInterrupt):
        climb.run()
    gain = brute_likelihood(climb.result()) - brute_likelihood(start)
    assert gain > 100 if share else gain == 0
    assert climb.after - climb.before == pytest.approx(gain, abs=0.01)


@pytest.mark.slow
@given(st.integers(2, 12), st.floats(0.1, 1), st.sampled_from([0, 0.1, 5, 250]), st.integers(0, 99))
def test_no_map_gets_worse(count, density, spread, seed):
    graph, rng = nx.gnp_random_graph(count, density, seed), np.random.default_rng(seed)
    graph.add_edge(0, 1)
    start = replace(read_network(graph), r=spread * rng.random(count), theta=6 * rng.random(count))
    before, after = (measure(each)["log_likelihood"] for each in (start, improve(start)))
    assert before == after or after > before


@pytest.mark.slow
def test_disconnected_graphs_and_lone_nodes_are_embedded():
    graph = nx.disjoint_union_all(
        [nx.karate_club_graph(), nx.cycle_graph(300), nx.path_graph(2), nx.empty_graph(3)]
    )
    found = embed(read_network(graph))
    assert np.isfinite([found.r, found.theta]).all()
    assert measure(found)["auc"] > 0.98
    assert embed(read_network(nx.empty_graph(2))).theta.tolist() == [0, np.pi]


def test_what_cannot_be_improved_is_named(sample):
    for network, words in [
        (replace(sample, r=None, theta=None), "use embed"),
        (replace(sample, edges=sample.edges[:0]), "no edges"),
        (nx.path_graph(3), "not a network"),
    ]:
        with pytest.raises(InputError, match=words):
            improve(network)
    with pytest.raises(InputError, match="triangulation"):
        improve(sample, grid("{5,4}"))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["karate", "cat", "celegans", "banks"])
def test_real_networks_gain_what_plain_climbing_did(corpus, name):
    real = REAL[name]
    network = read_network(*real.paths(corpus))
    assert brute_likelihood(improve(network)) >= real.published + 0.9 * (real.climbed - real.published)
    assert brute_likelihood(embed(network)) >= real.published
