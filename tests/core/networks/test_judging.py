"""The diagnosis of one node, the comparison of two maps, and the check on held-out edges."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperscope.core import Dhrg, InputError, grid, measure, read_network
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.networks import prediction
from hyperscope.core.networks.comparison import matching_nodes, movement
from hyperscope.core.networks.diagnosis import diagnose
from hyperscope.core.networks.likelihood import Embedding
from support.networks import REAL, brute_likelihood


@pytest.fixture(scope="module")
def sample():
    return Dhrg.tuned(grid("G711"), 200, 8, temperature=0.2).sample(1)


def diagnosed(network, node):
    figures = measure(network)
    curve = figures["radius"], figures["temperature"]
    return diagnose(Embedding.of(network), node, *curve), curve


def moved(network, node, r, theta):
    return network.placed_at(network.coordinates.moved(node, r, theta))


@pytest.mark.parametrize("fault", ["too central", "too remote", "far from neighbors"])
def test_a_node_that_was_displaced_is_told_why_and_where_to_go(sample, fault):
    degrees = np.bincount(sample.edges.ravel(), minlength=200)
    node = int(degrees.argmax() if fault == "too remote" else np.flatnonzero(degrees == 5)[0])
    r = {"too central": 0.5, "too remote": sample.r.max()}.get(fault, sample.r[node])
    broken = moved(sample, node, r, sample.theta[node] + 3 * (fault == "far from neighbors"))
    found, curve = diagnosed(broken, node)
    assert found.cause == fault
    assert all(sorted([node, other]) in sample.edges.tolist() for other in found.blamed)
    mended = brute_likelihood(moved(broken, node, *found.best), *curve)
    assert mended - brute_likelihood(broken, *curve) == pytest.approx(found.gain)
    assert mended > brute_likelihood(sample, *curve) - 0.03 * found.gain
    assert diagnose(Embedding.of(moved(broken, node, *found.best)), node, *curve).cause == "none"


def test_a_node_among_strangers_is_told_their_names():
    """Two cliques, and a leaf of the hub that lies on the first although the other side is free."""
    edges = [(0, node) for node in range(1, 12)]
    edges += [(a, b) for first in (1, 6) for a in range(first, first + 5) for b in range(first, a)]
    r, theta = np.array([0.0] + [5] * 11), np.array([0] + [0.0] * 5 + [2] * 5 + [0])
    network = replace(read_network(nx.Graph(edges)), r=r, theta=theta)
    found = diagnose(Embedding.of(network), 11, 6.0, 0.3)
    assert (found.cause, found.blamed) == ("among strangers", [1, 2, 3])


def test_the_tusker_is_sent_outwards(corpus):
    network = read_network(*REAL["mammals"].paths(corpus))
    found, _ = diagnosed(network, network.names.index("tusker.n.01"))
    assert (found.cause, found.best[0] > 8) == ("too central", True)


@settings(max_examples=10)
@given(st.floats(0, 6), st.floats(0, 6), st.floats(0, 6), st.booleans())
def test_an_isometry_is_no_movement(sample, shift, direction, turn, reflected):
    seen = sample.coordinates.seen_from(shift, np.array([math.cos(direction), math.sin(direction)]))
    other = PolarCoordinates(seen.r, turn + (-seen.theta if reflected else seen.theta))
    assert movement(other, sample.coordinates, np.arange(200)).distances.max() < 0.02
    distances = movement(
        other, sample.coordinates.moved(7, sample.r[7] + 3, sample.theta[7]), np.arange(200)
    ).distances
    assert (distances.argmax(), distances.max()) == (7, pytest.approx(3, abs=0.05))


def test_maps_match_by_names_and_edges_in_any_order():
    path = read_network([("a", "b"), ("b", "c")])
    assert matching_nodes(path, read_network([("c", "b"), ("b", "a")])).tolist() == [2, 1, 0]
    assert matching_nodes(path, read_network([("a", "b"), ("a", "c")])) is None
    assert matching_nodes(path, read_network([("a", "b"), ("b", "d")])) is None
    assert matching_nodes(replace(path, names=[*path.names, "lone"]), path).tolist() == [0, 1, 2, -1]


@pytest.mark.slow
def test_held_out_edges_are_scored_as_brute_force_does(sample, monkeypatch):
    maps, embed = [], prediction.embed
    monkeypatch.setattr(prediction, "embed", lambda *given: maps.append(embed(*given)) or maps[0])
    found = prediction.predict_held_out(sample, None, 0)
    whole, rest = (nx.Graph(each.edges.tolist()) for each in (sample, maps[0]))
    assert set(whole) == set(rest)
    held = [edge for edge in whole.edges if not rest.has_edge(*edge)]
    assert len(held) == found.held_out == round(len(sample.edges) / 10)
    for graph in (whole, rest):
        graph.add_nodes_from(range(200))

    def auc(score):
        edges, others = score(held)[:, None], score(list(nx.non_edges(whole)))
        return (edges > others).mean() + (edges == others).mean() / 2

    assert found.held_out_auc == pytest.approx(auc(lambda pairs: -maps[0].distances(*np.array(pairs).T)))
    assert found.common_neighbors_auc == pytest.approx(
        auc(lambda pairs: np.array([len(set(rest[a]) & set(rest[b])) for a, b in pairs]))
    )
    assert found.held_out_auc > 0.95


@pytest.mark.parametrize(
    ("graph", "words"), [(nx.star_graph(5), "denser"), (nx.complete_graph(5), "sparser")]
)
def test_a_graph_with_nothing_to_predict_is_refused(graph, words):
    with pytest.raises(InputError, match=words):
        prediction.predict_held_out(read_network(graph), None, 0)
