import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import Dhrg, InputError, Template, TemplateCounter, grid, measure, pseudo_betweenness
from support.oracles import ball, ball_distances


def distance_matrix(g, vertices):
    first, second = np.indices((len(vertices),) * 2).reshape(2, -1)
    return g.distances(vertices[first], vertices[second]).reshape(len(vertices), -1)


@pytest.mark.parametrize(
    ("name", "radius"),
    [
        ("G710", 0),
        ("G710", 1),
        ("G710", 5),
        ("G711", 7),
        ("G810", 4),
        ("G720", 7),
        ("G811", 5),
        ("{3,12}", 2),
    ],
)
def test_expectations_match_sums_over_breadth_first_distances(name, radius):
    g, rng = grid(name), np.random.default_rng(radius)
    radial, link = rng.dirichlet(np.ones(radius + 1)), rng.random(2 * radius + 1)
    vertices, distance = ball(g, radius), ball_distances(name, max(radius, 1))
    rings = np.array([v.ring for v in vertices])
    landing = (radial / np.bincount(rings))[rings]
    chances = link[[[distance[v][w] for w in vertices] for v in vertices]]
    degrees, steps = chances @ landing, chances * landing
    triangle = np.trace(steps @ steps @ steps)

    model = Dhrg(g, 50, radial, link)
    assert model.expected_degree() == pytest.approx(49 * landing @ degrees, rel=1e-12)
    by_ring = 49 * np.bincount(rings, degrees) / np.bincount(rings)
    assert model.expected_degree_by_ring() == pytest.approx(by_ring, rel=1e-12)
    assert model.expected_triangles() == pytest.approx(math.comb(50, 3) * triangle, rel=1e-12)
    assert model.expected_clustering() == pytest.approx(triangle / (landing @ degrees**2), rel=1e-12)


@pytest.mark.slow
def test_expected_triangles_match_the_template_counter_in_a_ball_too_large_to_list():
    g, radius = grid("G710"), 11
    sizes = np.array([g.ring_size(ring) for ring in range(radius + 1)])
    link = np.random.default_rng(0).random(2 * radius + 1) ** 4
    triangle = Template(dict.fromkeys("xyz", "red"), [("x", "y"), ("y", "z"), ("x", "z")])
    table = TemplateCounter(g, triangle, radius, fill="red").table()
    chance = sum(count * link[list(key)].prod() for key, count in table.items()) / float(sizes.sum()) ** 3
    assert Dhrg(g, 3, sizes / sizes.sum(), link).expected_triangles() == pytest.approx(chance, rel=1e-11)


@pytest.mark.slow
def test_certain_and_impossible_links_give_the_closed_forms_at_a_large_radius():
    radial = np.full(61, 1 / 61)
    full = Dhrg(grid("G710"), 10, radial, np.ones(121))
    assert [full.expected_degree(), full.expected_triangles()] == pytest.approx([9, 120])
    assert full.expected_clustering() == pytest.approx(1)
    assert full.sample(1).edges.tolist() == list(map(list, itertools.combinations(range(10), 2)))
    empty = Dhrg(grid("G710"), 10, radial, np.zeros(121))
    assert (empty.expected_degree(), empty.sample(1).edges.shape) == (0, (0, 2))
    assert math.isnan(empty.expected_clustering())


@pytest.mark.slow
@given(
    st.sampled_from(["G710", "G711", "G810"]),
    st.integers(20, 10**5),
    st.floats(0.5, 18.5),
    st.floats(2, 5),
    st.sampled_from([0, 0.01, 0.5, 0.9, 1.5]),
)
def test_a_tuned_model_has_the_wanted_degree(name, n, degree, exponent, temperature):
    model = Dhrg.tuned(grid(name), n, degree, exponent, temperature)
    assert model.expected_degree() == pytest.approx(degree, rel=1e-8)
    assert temperature or set(model.link) <= {0, 1}


@pytest.mark.slow
@pytest.mark.parametrize(("name", "radius"), [("G710", 4), ("G711", 12), ("G721", 9), ("G710", 50)])
def test_links_of_chance_0_or_1_give_exactly_those_pairs(name, radius):
    g, rng = grid(name), np.random.default_rng(3)
    link = rng.integers(2, size=2 * radius + 1)
    network = Dhrg(g, 120, np.full(radius + 1, 1 / (radius + 1)), link).sample(5)
    wanted = np.argwhere(np.triu(link[distance_matrix(g, network.vertices)], 1))
    assert network.edges.tolist() == wanted.tolist()


def test_pairs_are_linked_at_the_rate_for_their_distance():
    g = grid("G711")
    radial, link = np.full(9, 1 / 9), np.array([0.5, 0.9, *0.7 ** np.arange(1, 16)])
    pairs, edges = np.zeros((2, len(link)))
    for seed in range(6):
        network = Dhrg(g, 500, radial, link).sample(seed)
        distances = distance_matrix(g, network.vertices)
        pairs += np.bincount(distances[np.triu_indices(500, 1)], minlength=len(link))
        edges += np.bincount(distances[tuple(network.edges.T)], minlength=len(link))
        assert len(np.unique(network.edges, axis=0)) == len(network.edges)
    assert pairs.min() > 1000
    assert np.abs((edges - pairs * link) / np.sqrt(pairs * link * (1 - link))).max() < 3.5


@pytest.mark.slow
def test_samples_average_to_the_expectations_and_fit_their_temperature():
    model = Dhrg.tuned(grid("G711"), 600, 8, exponent=4, temperature=0.4)
    samples = [model.sample(seed) for seed in range(30)]
    triangles = [sum(nx.triangles(each.to_networkx()).values()) / 3 for each in samples]
    for values, expected in (
        ([len(s.edges) / 300 for s in samples], 8),
        (triangles, model.expected_triangles()),
    ):
        assert abs(np.mean(values) - expected) < 3.5 * np.std(values) / math.sqrt(30)
    assert measure(samples[0])["temperature"] == pytest.approx(0.4, abs=0.06)


def test_a_seed_repeats_a_sample_with_its_coordinates():
    g = grid("G710")
    model = Dhrg.tuned(g, 200, 6)
    first, again, other = model.sample(seed=7), model.sample(seed=7), model.sample(seed=8)
    assert (first.edges.tolist(), first.vertices.tolist()) == (again.edges.tolist(), again.vertices.tolist())
    assert first.edges.tolist() != other.edges.tolist()
    assert g.locate(first.r, first.theta).tolist() == first.vertices.tolist()
    assert Dhrg(g, 1, [1], [1]).sample().edges.shape == (0, 2)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda g: Dhrg(g, 0, [1], [1]), "1 or more"),
        (lambda g: Dhrg(g, 5, [0.5, 0.4], [1, 1, 1]), "sum to 0.9"),
        (lambda g: Dhrg(g, 5, [0.5, 0.5], [1, 1]), "3 in all"),
        (lambda g: Dhrg(g, 5, [1], [math.nan]), r"link\[0\]"),
        (lambda g: Dhrg(g, 5, "1", [1]), "list of chances"),
        (lambda g: Dhrg(g, 5, [0] * 300 + [1], [1] * 601), "limit"),
        (lambda g: Dhrg("G710", 5, [1], [1]), "not a grid"),
        (lambda g: Dhrg(g, 5, [1], [1]).sample(1.5), "seed"),
        (lambda g: Dhrg.tuned(g, 10, 9), "below n - 1"),
        (lambda g: Dhrg.tuned(g, 10, 3, exponent=1), "exponent"),
        (lambda g: Dhrg.tuned(g, 10, 3, temperature=-1), "temperature"),
        (lambda g: Dhrg.tuned(g, 10**7, 1000), "edges"),
        (lambda g: pseudo_betweenness(g, [(0, 0)], 1.5), "from 0 to 1"),
        (lambda g: pseudo_betweenness(g, [(0, 0)], math.nan), "finite"),
        (lambda g: pseudo_betweenness(g, [(1, 7)]), "no vertex"),
    ],
)
def test_bad_input_is_named(make, words):
    with pytest.raises(InputError, match=words):
        make(grid("G710"))
