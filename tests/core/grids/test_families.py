"""The one suite that every family of grids must pass."""

import copy
import itertools
import math
import pickle
import random
from functools import cache

import networkx as nx
import numpy as np
import pytest

from hyperscope.core import (
    Dhrg,
    InputError,
    PairCounter,
    Template,
    TemplateCounter,
    Vertex,
    graph_grid,
    grid,
    pseudo_betweenness,
)
from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.core.segments.tree import RegularTree
from support.oracles import ball, pairs_by_distance, radius_holding, template_table

NAMED = """
    G721 {4,5} {4,7} GC(1,1){4,5} GC(1,2){4,6} GC(3,0){4,5} GC(3,2){4,5}
    {5,4} {5,6} {6,4} {7,3} {8,3} {9,3} {7,4} {12,5}
    V8.8.5 V14.14.3 V18.18.3 V10.10.4 V6.6.7 V6.6.10 V8.8.7
    triangle(2,3,7) triangle(3,2,8) triangle(2,4,5) triangle(3,3,4) triangle(5,4,6)
    t{7,3} t{3,7} t{4,5} r{7,3} r{6,4} rr{7,3} rr{8,3} rr{5,4} tr{7,3} sr{7,3} sr{5,4}
    binary(2) binary(3) binary(4) binary-variant(2) binary-variant(3) binary-variant(4) {4,3,5}
""".split()  # noqa: SIM905
EXTREME = [
    "{50,3}",
    "{49,4}",
    "{5,50}",
    "V100.100.3",
    "V6.6.50",
    "triangle(2,3,50)",
    "triangle(29,30,2)",
    "GC(7,4){4,9}",
    "t{3,50}",
    "r{50,3}",
    "rr{50,3}",
    "sr{50,49}",
]
GRAPHS = {
    "tree": nx.random_labeled_tree(120, seed=1),
    "odd cycle": nx.cycle_graph(41),
    "even cycle": nx.cycle_graph(30),
    "flat grid": nx.grid_2d_graph(9, 11),
    "torus": nx.grid_2d_graph(6, 7, periodic=True),
    "random": nx.connected_watts_strogatz_graph(150, 4, 0.3, seed=2),
    "dense": nx.gnp_random_graph(40, 0.4, seed=3),
    "one node": nx.empty_graph(1),
}
everywhere = pytest.mark.parametrize("name", [*NAMED, *GRAPHS])


@cache
def make(name):
    return graph_grid(GRAPHS[name], next(iter(GRAPHS[name]))) if name in GRAPHS else grid(name)


@cache
def truth(name):
    """A radius, its ball, and the distances there by breadth-first search in a larger one.

    A shortest path can leave the ball only to go over the top of a face.
    """
    g = make(name)
    if name in GRAPHS:
        radius, graph = g.last_ring, nx.relabel_nodes(GRAPHS[name], g.vertex)
    else:
        radius = radius_holding(g, 260)
        outer = radius + max(max(getattr(getattr(g, "darts", None), "sides", [3])) // 4, 1)
        graph = nx.Graph((v, w) for v in ball(g, outer) for w in g.neighbors(v) if w.ring <= outer)
    vertices = ball(g, radius)
    return radius, vertices, {v: nx.single_source_shortest_path_length(graph, v) for v in vertices}


@everywhere
def test_rings_and_relatives_are_those_of_breadth_first_search(name):
    g, (_, vertices, distance) = make(name), truth(name)
    assert all(distance[g.root][v] == v.ring for v in vertices)
    for v in vertices:
        assert sorted(g.neighbors(v)) == sorted(w for w, steps in distance[v].items() if steps == 1)
        assert sorted(g.neighbors(v)) == sorted(g.parents(v) + g.siblings(v) + g.children(v))
        assert all(v in g.neighbors(w) for w in g.parents(v) + g.siblings(v))
        found = sorted(each for segment in g.ancestors(v) for each in segment)
        assert found == [w for w in vertices if distance[v][w] == v.ring - w.ring]


@pytest.mark.slow
@everywhere
def test_distances_and_paths(name):
    g, (_, vertices, distance) = make(name), truth(name)
    rng = random.Random(0)
    for v in rng.sample(vertices, min(len(vertices), 40)):
        expected = [distance[v][w] for w in vertices]
        assert (
            g.tree.distances_from(v, vertices)
            == g.distances([v] * len(vertices), vertices).tolist()
            == expected
        )
        for w in rng.choices(vertices, k=8):
            path = g.path(v, w)
            assert (path[0], path[-1], len(path) - 1, g.distance(v, w)) == (v, w, *[distance[v][w]] * 2)
            assert all(b in g.neighbors(a) for a, b in itertools.pairwise(path))
            moves = [b.ring - a.ring for a, b in itertools.pairwise(path)]
            assert g.tree_likeness is None or moves == sorted(moves)


@everywhere
def test_pair_counts_and_pseudo_betweenness(name):
    g, (radius, vertices, distance) = make(name), truth(name)
    rng = random.Random(1)
    chosen, weights = rng.choices(vertices, k=70), rng.choices([-1, 1, 2, 5], k=70)
    items = list(zip(chosen, weights, strict=True))
    counter = PairCounter(g, radius)
    for vertex, weight in [*items, (vertices[-1], 3), (vertices[-1], -3)]:
        counter.add(vertex, weight)
    expected = pairs_by_distance(lambda v, w: distance[v][w], items)
    assert g.pair_histogram(chosen, weights).tolist() == counter.histogram().tolist() == expected
    d = np.array([[distance[v][w] for w in chosen[:30]] for v in chosen[:30]])
    assert pseudo_betweenness(g, chosen[:30], 0.3) == pytest.approx(
        [(0.3 ** (row[:, None] + row - d)).sum() for row in d]
    )


@everywhere
def test_template_counts_and_matches(name):
    g, (radius, vertices, distance) = make(name), truth(name)
    rng = random.Random(2)
    template = Template({"x": "red", "y": "red", "z": "blue"}, ["xy", "yz", "xz"])
    counter = TemplateCounter(g, template, radius, depths=radius < 15)
    weights = {color: dict.fromkeys(rng.choices(vertices, k=9), 2) for color in ("red", "blue")}
    for color, chosen in weights.items():
        counter.add_many(color, list(chosen), list(chosen.values()))
    passing = rng.choice(vertices)
    counter.add("red", passing, 3)
    counter.add("red", passing, -3)
    assert counter.table() == template_table(distance, template, weights, depths=radius < 15)
    (match,) = counter.sample(seed=0)
    assert [match[role] in weights[color] for role, color in template.colors.items()] == [True] * 3


@pytest.mark.slow
@everywhere
def test_a_ball_is_filled_where_the_grid_is_regular_and_refused_elsewhere(name):
    g, (radius, vertices, distance) = make(name), truth(name)
    pair = Template(dict.fromkeys("xy", "red"), ["xy"])
    model = Dhrg(
        g, 2, np.bincount([v.ring for v in vertices]) / len(vertices), 0.8 ** np.arange(2 * radius + 1)
    )
    assert len(model.sample(0).vertices) == 2
    if not isinstance(g.tree, RegularTree):
        with pytest.raises(InputError, match="needs a regular grid"):
            TemplateCounter(g, pair, radius, fill="red")
        with pytest.raises(InputError, match="needs a regular grid"):
            model.expected_degree()
        return
    expected = np.bincount([distance[v][w] for v in vertices for w in vertices])
    assert list(TemplateCounter(g, pair, radius, fill="red").table().values()) == expected.tolist()
    if "(4)" not in name:
        assert model.expected_degree() == pytest.approx(
            expected @ 0.8 ** np.arange(len(expected)) / len(vertices) ** 2
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "radius"),
    [
        ("GC(3,2){4,5}", 24),
        ("GC(2,2){4,6}", 16),
        ("binary(2)", 13),
        ("binary(3)", 6),
        ("binary-variant(3)", 5),
    ],
)
def test_a_filled_ball_is_right_where_its_types_repeat(name, radius):
    g, pair = grid(name), Template(dict.fromkeys("xy", "red"), ["xy"])
    filled = TemplateCounter(g, pair, radius, fill="red").table()
    assert list(filled.values()) == g.pair_histogram(g.ball(radius)).tolist()


def wander(g, rng, ring):
    """A vertex of a ring or so, often on the edge of a large face."""
    v = Vertex(ring - 15, rng.randrange(g.ring_size(ring - 15)))
    sides = rng.choice([[0], [-1], [0, -1]])
    for _ in range(rng.randrange(15)):
        v = (g.children(v) or [v])[rng.choice(sides)]
    return v


@pytest.mark.parametrize("name", NAMED + EXTREME)
def test_far_out_no_neighbour_offers_a_shorter_way(name):
    """A length that a path attains, and that changes by at most 1 along every edge, is the distance."""
    g, rng = grid(name), random.Random(3)
    for ring in [20, 25, 40, 40, 60, 150]:
        v = wander(g, rng, ring)
        for _ in range(5):
            step = rng.choice([-1, 1]) * int(2 ** rng.uniform(0, 9))
            w = Vertex(v.ring, (v.index + step) % g.ring_size(v.ring))
            w = rng.choice([w, *g.parents(w), *g.children(w)[:1]])
            path, neighbors = g.path(v, w), g.neighbors(w)
            assert (path[0], path[-1], len(path) - 1) == (v, w, g.distance(v, w))
            assert all(a in g.neighbors(b) for a, b in itertools.pairwise(path))
            assert all(abs(g.distance(v, x) - len(path) + 1) <= 1 for x in neighbors[:5] + neighbors[-5:])


@pytest.mark.parametrize(
    "name", [name for name in NAMED + EXTREME if "binary" not in name and name != "{4,3,5}"]
)
def test_far_out_every_face_closes(name):
    g, rng = grid(name), random.Random(4)
    for v in (wander(g, rng, ring) for ring in [20, 30, 50, 80] * 4):
        neighbors, state = g.neighbors(v), g.rings.states[g.rings.at(*v).state]
        for rank in {0, 1, 2, len(neighbors) - 2, len(neighbors) - 1}:
            edge = start = v, neighbors[rank]
            for _ in range(g.darts.sides[state.darts[state.clockwise[rank]]]):
                beyond = g.neighbors(edge[1])
                edge = edge[1], beyond[beyond.index(edge[0]) - 1]
            assert edge == start


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["GC(1,1){4,5}", "{7,3}", "V8.8.5", "triangle(2,3,7)", "binary-variant(4)", "{4,3,5}"]
)
def test_the_last_ring_is_reached_and_the_next_refused(name):
    g = grid(name)
    v, w = (Vertex(g.last_ring, g.ring_size(g.last_ring) * part // 7) for part in (1, 4))
    assert len(g.path(v, w)) - 1 == g.distance(v, w) > 2 * g.last_ring - 30
    assert g.distance(v, g.parents(v)[0]) == 1
    assert g.growth == pytest.approx((g.ring_size(1999) / g.ring_size(1759)) ** (1 / 240), rel=1e-3)
    assert pickle.loads(pickle.dumps(g)).name == g.name == name
    with pytest.raises(InputError, match=f"{g.last_ring:,}"):
        g.neighbors((g.last_ring + 1, 0))


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMED + EXTREME + ["random", "tree", "one node"])
def test_a_patch_holds_every_vertex_near_its_anchor(name):
    g, rng = make(name), random.Random(5)
    layout, planar = g.layout, isinstance(make(name), PlanarGrid)
    radius = min(layout.radius_holding(120), 6) if planar else 3.5
    anchors = (
        ball(g, g.last_ring)[::50]
        if name in GRAPHS
        else [g.root, *(wander(g, rng, ring) for ring in (17, 60))]
    )
    for anchor in anchors:
        patch, larger = layout.patch(anchor, radius), layout.patch(anchor, radius + 0.7)
        inside = [
            larger.vertex(row)
            for row in np.flatnonzero(np.abs(larger.frames[1]) < math.sinh(radius / 2) - 1e-6)
        ]
        assert anchor in inside
        assert min(map(patch.row, inside)) >= 0
        for v in rng.choices(inside, k=25):
            far = layout.between(anchor, v).distance
            assert far == pytest.approx(2 * math.asinh(abs(patch.frames[1, patch.row(v)])), abs=1e-5)
            outside = [w for w in g.neighbors(v)[:8] if patch.row(w) < 0 and w.ring <= g.last_ring]
            assert all(layout.between(anchor, w).distance > radius for w in outside)
        for start in (rng.choice(inside), ball(g, 1)[-1], *g.children(anchor)[:1]):
            found = patch.distances_from(start)[list(map(patch.row, inside))]
            assert found.tolist() == g.tree.distances_from(start, inside)


@everywhere
def test_points_are_located_on_planar_grids_and_refused_on_others(name):
    g, rng = make(name), np.random.default_rng(6)
    if not isinstance(g, PlanarGrid):
        for ask in (lambda: g.polar([g.root]), lambda: g.locate(1, 1)):
            with pytest.raises(InputError, match="not a grid of the plane"):
                ask()
        return
    patch = g.layout.patch(g.root, 6.2)
    batch = np.array([patch.vertex(row) for row in range(len(patch))])
    (r, theta), (far, angle) = g.polar(batch), rng.uniform(0, [[3], [7]], (2, 60))
    squares = (
        np.sinh((r - far[:, None]) / 2) ** 2
        + np.outer(np.sinh(far), np.sinh(r)) * np.sin((theta - angle[:, None]) / 2) ** 2
    )
    assert g.locate(far, angle).tolist() == batch[squares.argmin(axis=1)].tolist()


@everywhere
@pytest.mark.parametrize(
    "duplicate", [copy.deepcopy, lambda g: pickle.loads(pickle.dumps(g))], ids=["deepcopy", "pickle"]
)
def test_a_grid_that_was_used_survives_copying(name, duplicate):
    g = make(name)
    vs = g.ball(2)[:30]
    distances = g.distances(vs, vs[::-1]).tolist()  # this fills its caches, which cannot be pickled
    twin = duplicate(g)
    assert (type(twin), twin.name) == (type(g), g.name)
    assert twin.distances(vs, vs[::-1]).tolist() == distances
    assert [twin.neighbors(v) for v in vs] == [g.neighbors(v) for v in vs]
    if name in GRAPHS:
        assert [twin.node(v) for v in vs] == [g.node(v) for v in vs]
