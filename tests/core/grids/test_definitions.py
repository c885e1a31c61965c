"""Each family is the graph that its name promises, as built here in another way."""

import itertools
import math
import pickle
from functools import partial

import networkx as nx
import numpy as np
import pytest

from hyperscope.core import InputError, Vertex, graph_grid, grid
from hyperscope.core.generation.frontier import grow_states
from hyperscope.core.generation.rings import Rings
from hyperscope.core.grids import hyperbolicity
from hyperscope.core.grids.properties import PROPERTIES, properties
from hyperscope.core.segments.profile_tree import ProfileTree, arcs_by_search
from support.oracles import ball, plane_distance


def explored(root, neighbors, radius):
    graph, level = nx.Graph(), [root]
    graph.add_node(root, ring=0)
    for ring in range(1, radius + 2):
        edges = [(v, w) for v in level for w in neighbors(v)]
        level = list({w for _, w in edges if w not in graph}) * (ring <= radius)
        graph.add_nodes_from(level, ring=ring)
        graph.add_edges_from((v, w) for v, w in edges if w in graph)
    return graph


def fingerprint(graph):
    return nx.weisfeiler_lehman_graph_hash(graph, node_attr="ring", iterations=12), len(graph.edges)


def coxeter(orders):
    """The identity and the neighbours in a Coxeter group. An element is known by the image of a point."""
    form = -np.cos(np.pi / np.array(orders, float))
    exact = {}

    def key(point):
        exact.setdefault(name := tuple((np.round(point, 5) + 0.0).tolist()), point)
        return name

    return key(np.ones(len(form))), lambda name: [
        key(exact[name] - 2 * x * row) for x, row in zip(exact[name], form, strict=True)
    ]


@pytest.mark.parametrize(
    ("p", "q", "r", "radius"), [(2, 3, 7, 24), (7, 2, 3, 18), (2, 4, 5, 14), (3, 3, 4, 11), (4, 5, 6, 8)]
)
def test_a_triangle_group_is_that_of_its_reflections(p, q, r, radius):
    g, (root, neighbors) = grid(f"triangle({p},{q},{r})"), coxeter([[1, p, r], [p, 1, q], [r, q, 1]])
    assert fingerprint(explored(g.root, g.neighbors, radius)) == fingerprint(
        explored(root, neighbors, radius)
    )


def test_the_honeycomb_is_that_of_a_right_angled_dodecahedron():
    touching = nx.to_numpy_array(nx.icosahedral_graph())
    g, (root, neighbors) = grid("{4,3,5}"), coxeter(np.where(touching, 2, np.where(np.eye(12), 1, np.inf)))
    assert fingerprint(explored(g.root, g.neighbors, 3)) == fingerprint(explored(root, neighbors, 3))


@pytest.mark.parametrize(("dimension", "radius"), [(2, 7), (3, 3), (4, 2)])
@pytest.mark.parametrize("offsets", [(0, 1), (-1, 0, 1)])
def test_a_binary_grid_is_the_papers(dimension, radius, offsets):
    g, graph, level = (
        grid(f"binary{'-variant' * (-1 in offsets)}({dimension})"),
        nx.Graph(),
        [(0,) * (dimension - 1)],
    )
    for ring in range(radius):
        below = {x: list(itertools.product(*([2 * each + c for c in offsets] for each in x))) for x in level}
        upper, level = level, sorted({y for ys in below.values() for y in ys})
        index = {y: Vertex(ring + 1, number) for number, y in enumerate(level)}
        graph.add_edges_from(
            (Vertex(ring, number), index[y]) for number, x in enumerate(upper) for y in below[x]
        )
        graph.add_edges_from(
            (index[x], index[y]) for x, y in itertools.combinations(level, 2) if math.dist(x, y) == 1
        )
    assert nx.utils.edges_equal(graph.edges, explored(g.root, g.neighbors, radius).edges)


@pytest.mark.parametrize("name", ["G710", "G721", "GC(2,1){4,5}"])
def test_growing_the_frontier_numbers_vertices_as_the_direct_rule_does(name):
    g = grid(name)
    rings = Rings(grow_states(g.darts))
    for v in ball(g, 6):
        assert [
            rings.neighbor(rings.at(*v), slot).vertex for slot in range(len(g.neighbors(v)))
        ] == g.neighbors(v)


@pytest.mark.parametrize(("name", "slack"), [("triangle(2,3,7)", 10), ("{7,3}", 6), ("G711", 3)])
def test_a_root_and_its_neighbours_are_all_that_a_profile_tree_needs(name, slack):
    g, rng = grid(name), np.random.default_rng(0)
    tree = ProfileTree(g.parents, partial(arcs_by_search, g.neighbors, slack), slack)
    for index, step in rng.integers(40, size=(60, 2)).tolist():
        v, w = Vertex(20, index), Vertex(20, index + step)
        assert tree.distance(v, w) == g.distance(v, w)


@pytest.mark.parametrize(("p", "q"), [(5, 4), (4, 5), (7, 3), (50, 50)])
def test_the_edges_of_a_regular_tiling_have_their_closed_form(p, q):
    g = grid(f"{{{p},{q}}}")
    pairs = [(v, w) for v in ball(g, 1) for w in g.neighbors(v)]
    lengths = plane_distance(*g.polar([v for v, _ in pairs]), *g.polar([w for _, w in pairs]))
    assert lengths == pytest.approx(2 * math.acosh(math.cos(math.pi / p) / math.sin(math.pi / q)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "failing"),
    [
        ("G711", ""),
        ("V6.6.7", ""),
        ("{4,5}", "rings"),
        ("binary(2)", "rings"),
        ("{5,4}", "rings, canonical paths, tree-likeness"),
        ("{6,4}", "rings, canonical paths, tree-likeness"),
        ("{49,4}", "rings, canonical paths, tree-likeness"),
        ("{50,50}", "rings, canonical paths, tree-likeness"),
        ("V8.8.5", "two parents, canonical paths, tree-likeness"),
        ("V14.14.3", "rings, regular generation"),
        ("{4,3,5}", "rings, two parents"),
    ],
)
def test_the_properties_that_fail_have_true_counterexamples(name, failing):
    g = grid(name)
    failures = properties(g).failures
    assert ", ".join(each for each in PROPERTIES if each in failures) == failing
    if "two parents" in failures:
        assert len(g.parents(*failures["two parents"].vertices)) > 2
    for key in failures.keys() & {"canonical paths", "tree-likeness"}:
        v, w = failures[key].vertices
        for path in nx.all_shortest_paths(explored(v, g.neighbors, g.distance(v, w)), v, w):
            moves = [b.ring - a.ring for a, b in itertools.pairwise(path)]
            turns = [a for a, b in itertools.pairwise(path) if v.ring < a.ring >= b.ring]
            assert moves != sorted(moves) if key == "canonical paths" else turns


@pytest.mark.parametrize(
    "graph",
    [
        nx.cycle_graph(12),
        nx.grid_2d_graph(4, 5),
        nx.petersen_graph(),
        nx.barbell_graph(4, 3),
        nx.karate_club_graph(),
    ],
)
def test_hyperbolicity_is_that_of_all_quadruples(graph):
    d = nx.floyd_warshall_numpy(graph, weight=None)
    sums = np.sort(
        [
            d[a, b] + d[c, e]
            for a, b, c, e in [
                np.indices(d.shape * 2)[list(order)] for order in ((0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2))
            ]
        ],
        axis=0,
    )
    assert graph_grid(graph, next(iter(graph))).hyperbolicity == ((sums[2] - sums[1]).max() / 2, True)


def test_a_tree_costs_least_and_a_sample_says_so(monkeypatch):
    tree = graph_grid(nx.random_labeled_tree(300, seed=0), 0)
    assert (tree.hyperbolicity, tree.near_size) == ((0, True), (1, True))
    exact = graph_grid(nx.grid_2d_graph(9, 9), (0, 0))
    assert (exact.hyperbolicity, exact.near_size.exact) == ((8, True), True)
    monkeypatch.setattr(hyperbolicity, "_NODES", 20)
    sampled = pickle.loads(pickle.dumps(exact))
    for found, whole in ((sampled.hyperbolicity, exact.hyperbolicity), (sampled.near_size, exact.near_size)):
        assert 1 < found.value <= whole.value
        assert str(found).startswith("at least")


def test_a_graph_keeps_its_nodes_and_loses_its_directions():
    g = graph_grid(nx.MultiDiGraph([("a", "b"), ("c", "b"), ("c", "b"), ("c", "c")]), "c")
    assert [g.vertex(node) for node in "abc"] == [(2, 0), (1, 0), (0, 0)]
    assert (g.node((2, 0)), g.ring_size(3), len(g.ball(9)), g.growth, g.tree_likeness) == (
        "a",
        0,
        3,
        None,
        None,
    )


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: grid("{4,4}"), "flat"),
        (lambda: grid("{5,3}"), "spherical"),
        (lambda: grid("GC(1,1){5,4}"), "triangles and squares"),
        (lambda: grid("V12.12.3"), "flat"),
        (lambda: grid("V8.8.3"), "spherical"),
        (lambda: grid("V7.7.5"), "two equal even"),
        (lambda: grid("triangle(2,3,6)"), "flat"),
        (lambda: grid("triangle(2,2,50)"), "spherical"),
        (lambda: grid("triangle(2,3,51)"), "limit"),
        (lambda: grid("binary(5)"), "2 to 4"),
        (lambda: grid("{4,3,4}"), "flat"),
        (lambda: grid("{5,3,5}"), "not built"),
        (lambda: graph_grid(nx.empty_graph(2), 0), "not connected"),
        (lambda: graph_grid(nx.path_graph(2), 5), "not a node"),
        (lambda: graph_grid(nx.path_graph(2), []), "not a node"),
        (lambda: graph_grid([(0, 1)], 0), "not a NetworkX graph"),
        (lambda: graph_grid(nx.path_graph(2002), 0), "ring 2,001"),
        (lambda: graph_grid(nx.path_graph(2), 0).vertex([]), "no node"),
        (lambda: graph_grid(nx.path_graph(2), 0).neighbors((2, 0)), "ring 1"),
    ],
)
def test_what_is_no_hyperbolic_grid_is_refused_with_the_reason(make, words):
    with pytest.raises(InputError, match=words):
        make()
