"""Lists of neighbours and the searches on them, against NetworkX."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import graphs
from hyperscope.core.graphs import adjacency, distances_onward, neighbors, triangle_count

SEEDS = st.integers(0, 10**6)
GRAPHS = st.builds(nx.gnm_random_graph, st.integers(1, 150), st.integers(0, 500), SEEDS)


def edges_of(graph):
    return np.array(graph.edges, np.int64).reshape(-1, 2)


def lengths_from(graph, source):
    found = nx.single_source_shortest_path_length(graph, source)
    return [found.get(node, np.inf) for node in range(len(graph))]


@given(GRAPHS)
def test_a_search_finds_the_nodes_in_the_order_of_a_queue(graph):
    own = adjacency(edges_of(graph), len(graph))
    order = [0, *(head for _, head in nx.bfs_edges(graph, 0, sort_neighbors=sorted))]
    assert np.concatenate(list(own.levels(0))).tolist() == order
    assert own.hops_from(0).tolist() == lengths_from(graph, 0)


@pytest.mark.parametrize("graph", [nx.path_graph(3_000), nx.gnm_random_graph(3_000, 4_000, 0)])
def test_a_large_graph_has_the_same_distances_with_scipy_and_without(graph, monkeypatch):
    assert 2 * graph.size() > graphs._COMPILED_ARCS
    assert adjacency(edges_of(graph), len(graph)).hops_from(7).tolist() == lengths_from(graph, 7)
    monkeypatch.setattr(graphs, "is_installed", lambda _: False)
    assert adjacency(edges_of(graph), len(graph)).hops_from(7).tolist() == lengths_from(graph, 7)


@given(GRAPHS, SEEDS)
def test_a_subgraph_keeps_the_order_of_the_neighbors(graph, seed):
    nodes = np.random.default_rng(seed).permutation(len(graph))[: len(graph) // 2 + 1]
    part = adjacency(edges_of(graph), len(graph)).subgraph(nodes)
    for place, node in enumerate(nodes.tolist()):
        assert nodes[neighbors(part, place)].tolist() == sorted(set(graph[node]) & set(nodes.tolist()))


@given(GRAPHS, SEEDS)
def test_common_neighbors_and_triangles_in_many_blocks(graph, seed):
    pairs = np.random.default_rng(seed).integers(len(graph), size=(200, 2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(graphs, "_MARKS", 1_000)
        patch.setattr(graphs, "_PAIRS", 7)
        shared = adjacency(edges_of(graph), len(graph)).common_neighbors(pairs)
        assert shared.tolist() == [len(set(graph[a]) & set(graph[b])) for a, b in pairs.tolist()]
        assert 3 * triangle_count(edges_of(graph), len(graph)) == sum(nx.triangles(graph).values())


@given(SEEDS)
def test_distances_onward_are_those_from_a_source_joined_to_the_entries(seed):
    rng, edges = (
        np.random.default_rng(seed),
        edges_of(nx.connected_watts_strogatz_graph(60, 4, 0.1, seed=seed)),
    )
    lengths, entries, known = rng.integers(1, 5, len(edges)), rng.permutation(60)[:5], rng.integers(9, size=5)
    graph = nx.Graph()
    graph.add_weighted_edges_from(np.column_stack([edges, lengths]).tolist())
    graph.add_weighted_edges_from(np.column_stack([np.full(5, -1), entries, known]).tolist())
    found = nx.single_source_dijkstra_path_length(graph, -1)
    assert distances_onward(edges, lengths, 60, entries, known).tolist() == [
        found[node] for node in range(60)
    ]
