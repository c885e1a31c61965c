import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import measure, read_network
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.networks.hierarchy import CLOSURE, DAG, TREE, find_hierarchy
from hyperscope.core.networks.tree_layout import TreeLayout
from support.hierarchies import deep_tree, network_at, scattered
from support.oracles import plane_distance, rank_correlation


def upwards(parents):
    return nx.DiGraph([(child, parent) for child, parent in enumerate(parents) if parent >= 0])


def random_dag(seed):
    """A tree of 60 nodes, of which a few have a second parent."""
    rng, graph = np.random.default_rng(seed), upwards(deep_tree(60, 6, seed))
    graph.add_edges_from((child, int(rng.integers(child))) for child in rng.integers(2, 60, 8).tolist())
    return graph


def found_in(graph):
    arcs = np.array(graph.edges).reshape(-1, 2)
    return find_hierarchy(len(graph), np.sort(arcs, axis=1), arcs if graph.is_directed() else None)


@given(st.integers(0, 999), st.booleans(), st.booleans())
def test_a_dag_or_its_closure_is_reduced_as_networkx_does(seed, closed, reverse):
    graph = nx.transitive_closure_dag(random_dag(seed)) if closed else random_dag(seed)
    found = found_in(graph.reverse() if reverse else graph)
    assert found.kind == (CLOSURE if closed else DAG)
    assert found.roots.tolist() == [0]
    assert set(map(tuple, found.links.tolist())) == set(nx.transitive_reduction(graph).edges)
    for node in range(0, 60, 7):
        above = nx.descendants(graph, node)
        assert found.ancestors(node) == sorted(above)
        assert set(np.flatnonzero(found.subtree(node))) == nx.ancestors(graph, node) | {node}
        assert found.depths[node] == nx.dag_longest_path_length(graph.subgraph(above | {node}))
        assert nx.is_path(graph, found.path_to_root(node))
        assert len(found.path_to_root(node)) == found.depths[node] + 1


@given(st.integers(0, 999))
def test_a_tree_is_rooted_by_its_arrows_or_else_at_its_centre(seed):
    parents = deep_tree(40, 9, seed)
    tree = upwards(parents)
    assert found_in(tree).parents.tolist() == found_in(tree.reverse()).parents.tolist() == parents
    assert found_in(tree).sizes.tolist() == [len(nx.ancestors(tree, node)) + 1 for node in range(40)]
    plain = found_in(tree.to_undirected())
    assert plain.kind == TREE
    assert plain.roots.item() in nx.center(tree.to_undirected())


def test_an_undirected_closure_and_a_forest_are_recognised():
    tree = upwards([-1, *((node - 1) // 3 for node in range(1, 40))])
    found = found_in(nx.transitive_closure_dag(tree).to_undirected())
    assert (found.kind, set(map(tuple, found.links.tolist()))) == (CLOSURE, set(tree.edges))
    assert found.branches.tolist()[:7] == [-1, 1, 2, 3, 1, 1, 1]
    forest = nx.union(tree, nx.relabel_nodes(tree, lambda node: node + 40))
    assert found_in(forest).roots.tolist() == [0, 40]
    assert found_in(upwards([-1, 0, 0, 1, 1, -1, 5, 5, 6, 6])).roots.tolist() == [0, 5]


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.les_miserables_graph(),
        nx.grid_2d_graph(8, 8),
        nx.complete_graph(9),
        nx.cycle_graph(9),
        nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3)]),
        nx.Graph([(0, 1), (1, 2), (0, 3), (0, 4), (3, 4), (2, 4)]),
        nx.barabasi_albert_graph(300, 2, seed=1),
        nx.powerlaw_cluster_graph(300, 3, 0.9, seed=1),
        nx.gnm_random_graph(300, 330, seed=1),
    ],
)
def test_edges_that_merely_put_the_smaller_number_first_are_no_hierarchy(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    edges = np.sort(np.array(graph.edges), axis=1)
    assert find_hierarchy(len(graph), edges, edges) is None


@pytest.mark.parametrize(
    ("name", "kind", "root"),
    [
        ("mammals/mammal_closure.csv", CLOSURE, "mammal.n.01"),
        ("mammals/wordnet_mammal_hypernyms.tsv", CLOSURE, "mammal.n.01"),
        ("higher/phylo-tree.edges", TREE, "0"),
    ],
)
def test_real_hierarchies_are_recognised(corpus, name, kind, root):
    network = read_network(corpus / "networks" / name)
    found = find_hierarchy(len(network.names), network.edges, network.arcs)
    assert (found.kind, network.names[found.roots.item()]) == (kind, root)


@pytest.mark.parametrize("dimension", [2, 5])
def test_the_measures_of_ancestors_are_those_of_brute_force(dimension):
    graph = random_dag(3)
    points = scattered(60, dimension)
    network = read_network(network_at(points), [(f"n{child}", f"n{parent}") for child, parent in graph.edges])
    ranks, precisions = [], []
    for node in range(1, 60):
        row, above = points.distances_from(node), nx.descendants(graph, node)
        order = [other for other in np.argsort(row) if other != node]
        places = [place for place, other in enumerate(order, 1) if other in above]
        ranks += [place - hits for hits, place in enumerate(places)]
        precisions.append(np.mean([hits / place for hits, place in enumerate(places, 1)]))
    depths = [nx.dag_longest_path_length(graph.subgraph({v, *nx.descendants(graph, v)})) for v in range(60)]
    figures = measure(network)
    assert figures["ancestor_mean_rank"] == pytest.approx(np.mean(ranks))
    assert figures["ancestor_map"] == pytest.approx(np.mean(precisions))
    assert figures["depth_correlation"] == pytest.approx(rank_correlation(points.r, depths))


def test_radii_that_differ_by_rounding_are_tied():
    depths = np.array([0, 1, 1, 2, 2, 3, 3, 4])
    edges = [(f"n{child}", f"n{parent}") for child, parent in enumerate([0, 0, 1, 2, 3, 4, 5], 1)]
    r = np.array([0.5, 1, 2, 9, 9, 9, 9, 9])
    network = read_network(network_at(PolarCoordinates(r - 1e-11 * depths, np.arange(8.0) / 2)), edges)
    assert measure(network)["depth_correlation"] == pytest.approx(rank_correlation(r, depths))


def test_the_layout_is_exact_round_a_leaf_at_depth_3000():
    parents = deep_tree(6000, 3000)
    layout = TreeLayout.of(found_in(upwards(parents)))
    nodes, places = layout.near(5999, 0, 0, 6)
    rows = {node: row for row, node in enumerate(nodes.tolist())}
    assert (places.r[rows[5999]], abs(places.theta[rows[2999]])) == pytest.approx((0, math.pi))
    children = [node for node in rows if parents[node] in rows]
    assert 5 < len(children) < 500
    lengths = places.distances(*np.array([(rows[node], rows[parents[node]]) for node in children]).T)
    assert lengths == pytest.approx(layout.lengths[children], abs=1e-6)


@given(st.integers(0, 999), st.booleans())
def test_no_links_cross_and_no_node_in_reach_is_left_out(seed, two_roots):
    parents = deep_tree(45, 5, seed)
    parents[1] = -1 if two_roots else 0
    graph = upwards(parents)
    graph.add_node(0)
    layout = TreeLayout.of(found_in(graph))
    nodes, places = layout.near(45, 0, 0, 50)
    r, theta = places.r[np.argsort(nodes)], places.theta[np.argsort(nodes)]
    klein = np.tanh(r) * np.exp(1j * theta)  # where links are straight

    def parts(link, other):
        sides = ((klein[list(other)] - klein[link[0]]) / (klein[link[1]] - klein[link[0]])).imag
        return sides.prod() < -1e-18

    for link, other in itertools.combinations(graph.edges, 2):
        assert set(link) & set(other) or not (parts(link, other) and parts(other, link))
    within = np.flatnonzero(plane_distance(r[44], theta[44], r, theta) < 3)
    assert set(within) <= set(layout.near(44, 0, 0, 3)[0])
