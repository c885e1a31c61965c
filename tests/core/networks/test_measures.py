import itertools
import statistics

import networkx as nx
import numpy as np
import pytest

from hyperscope.core import measure, read_network
from hyperscope.core.geometry.coordinates import along_vectors
from hyperscope.core.networks import likelihood
from hyperscope.core.networks.network import Network
from support.hierarchies import hierarchy, near_the_rim, network_at
from support.networks import COUNT, DISTANCES, EDGES, NAMES, THETA, R

NETWORK = Network(NAMES, R, THETA, np.array(EDGES))
GRAPH = nx.Graph(EDGES)
PAIRS = list(itertools.combinations(range(COUNT), 2))


def log_likelihood(radius, temperature):
    chances = 1 / (1 + np.exp((DISTANCES - radius) / (2 * temperature)))
    return sum(np.log(chances[pair] if GRAPH.has_edge(*pair) else 1 - chances[pair]) for pair in PAIRS)


def test_the_curve_is_the_likeliest():
    figures = measure(NETWORK)
    radius, temperature, best = figures["radius"], figures["temperature"], figures["log_likelihood"]
    assert best == pytest.approx(log_likelihood(radius, temperature))
    for up, warmer in [(0.02, 0), (-0.02, 0), (0, 0.01), (0, -0.01)]:
        assert log_likelihood(radius + up, temperature + warmer) < best


def test_the_rankings_match_their_definitions():
    figures, others = measure(NETWORK), [DISTANCES[pair] for pair in PAIRS if not GRAPH.has_edge(*pair)]
    assert figures["auc"] == pytest.approx(np.mean([DISTANCES[a, b] < d for a, b in EDGES for d in others]))
    precisions, ranks = [], []
    for node in GRAPH:
        order = [other in GRAPH[node] for other in np.argsort(DISTANCES[node])[1:]]
        places = np.flatnonzero(order)
        precisions.append(statistics.mean(sum(order[: at + 1]) / (at + 1) for at in places))
        ranks += [1 + order[:at].count(False) for at in places]
    assert (figures["map"], figures["mean_rank"]) == pytest.approx((np.mean(precisions), np.mean(ranks)))
    assert figures["sampled"] == []


def test_greedy_routes_match_walking_them():
    stretches, figures = [], measure(NETWORK)
    for start, target in itertools.permutations(GRAPH, 2):
        if nx.has_path(GRAPH, start, target):
            route = [start]
            while route[-1] != target and len(route) == len(set(route)):
                route.append(min(GRAPH[route[-1]], key=DISTANCES[target].__getitem__))
            arrived = route[-1] == target
            stretches.append(arrived * (len(route) - 1) / nx.shortest_path_length(GRAPH, start, target))
    assert 0.5 < figures["greedy_success"] == pytest.approx(np.mean(np.array(stretches) > 0))
    assert figures["greedy_stretch"] == pytest.approx(statistics.mean(filter(None, stretches)))


def test_a_sample_is_named_and_close(monkeypatch):
    exact = measure(NETWORK)
    monkeypatch.setattr(likelihood, "_MAX_PAIRS", 40 * COUNT)
    sampled = measure(NETWORK)
    assert set(sampled["sampled"]) == {"auc", "log_likelihood", "radius", "temperature", "map", "mean_rank"}
    assert sampled["log_likelihood"] == pytest.approx(exact["log_likelihood"], rel=0.1)


def test_what_does_not_apply_is_none():
    assert measure(read_network(nx.path_graph(3)))["auc"] is None
    complete = measure(Network(["a", "b"], np.ones(2), np.ones(2), np.array([[0, 1]])))
    assert (complete["auc"], complete["log_likelihood"], complete["greedy_success"]) == (None, None, 1)
    perfect = measure(Network(list("abc"), np.array([0.0, 1, 5]), np.zeros(3), np.array([[0, 1]])))
    assert (perfect["auc"], perfect["log_likelihood"]) == pytest.approx((1, 0), abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("files", "nodes", "edges", "auc", "published"),
    [
        ("openflights/openflights_d1.inf_coord openflights/openflights_d1.edge", 3304, 19054, 0.994, -47179),
        ("karate/karate_d1.inf_coord karate/karate.gml.edges", 34, 78, 0.981, -73.9),
        ("celegans/CElegans.edge celegans/CElegans.coord", 279, 2287, 0.883, -5805),
        ("cat/Cat1.coord cat/Cat1.edge", 65, 730, 0.912, -734.1),
        ("banks/EBA_Pi_orig-coordinates.txt banks/EBA_Pi_orig-links.txt", 234, 3968, 0.837, -9287),
        ("mammals/mammals_vectors.csv mammals/wordnet_mammal_hypernyms.tsv", 1182, 6542, 0.941, -26479),
        ("mammals/mammal_closure.csv", 1180, 6540, None, None),
        ("plain/wiki-Vote.txt", 7115, 100762, None, None),
        ("plain/chesapeake.mtx", 39, 170, None, None),
        ("plain/football.gml", 115, 613, None, None),
        ("plain/quaker-edges.csv", 96, 162, None, None),
        ("plain/quakers-network.graphml", 96, 162, None, None),
    ],
)
def test_real_networks(corpus, files, nodes, edges, auc, published):
    figures = measure(read_network(*(corpus / "networks" / name for name in files.split())))
    assert (figures["nodes"], figures["edges"], figures["auc"]) == (
        nodes,
        edges,
        pytest.approx(auc, abs=5e-4),
    )
    # The figures are given to their last digit, which may be off by one.
    assert figures["log_likelihood"] == pytest.approx(published, abs=1 if isinstance(published, int) else 0.1)


@pytest.mark.parametrize("dimension", [3, 300])
def test_a_plane_measures_the_same_inside_a_larger_space(dimension):
    axes = np.linalg.qr(np.random.default_rng(0).normal(size=(dimension, 2)))[0].T
    lifted = NETWORK.placed_at(along_vectors(R, NETWORK.coordinates.directions @ axes))
    found, expected = measure(lifted), measure(NETWORK) | {"dimension": dimension}
    assert found.pop("sampled") == expected.pop("sampled")
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("points", [hierarchy(150, 64)[0], near_the_rim(150, 64)])
def test_the_auc_uses_every_dimension_even_near_the_rim(points):
    edges = [(node, node + 3) for node in range(147)]
    distances = np.array([points.distances_from(node) for node in range(150)])
    others = np.array([distances[a, b] for a, b in itertools.combinations(range(150), 2) if b != a + 3])
    expected = np.mean([distances[edge] < others for edge in edges])
    assert measure(network_at(points, edges))["auc"] == pytest.approx(expected)


def test_a_real_embedding_of_ten_dimensions(corpus):
    folder = corpus / "networks" / "higher"
    figures = measure(read_network(folder / "phylo-tree_10_poincare.npy", folder / "phylo-tree.edges"))
    assert (figures["dimension"], figures["auc"], figures["map"]) == pytest.approx(
        (10, 0.998, 0.974), abs=5e-4
    )
