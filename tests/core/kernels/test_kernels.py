"""The compiled paths, which large batches take, against the plain ones and brute force."""

import itertools
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import Dhrg, InputError, grid, parallel
from hyperscope.core.generation import neighborhoods
from hyperscope.core.networks.model import sampling
from hyperscope.core.segments import ring_batches
from support.oracles import ball, ball_distances, pairs_by_distance

pytestmark = pytest.mark.installed

NAMES = ["G710", "G711", "G721", "{3,12}", "{4,5}", "GC(2,1){4,5}"]


@pytest.fixture(autouse=True, scope="module")
def every_batch_is_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parallel, "KERNEL_ROWS", 0)
        yield


def plainly(work):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parallel, "KERNEL_ROWS", 10**9)
        return work()


@pytest.mark.slow
@given(st.sampled_from(NAMES), st.data())
def test_empty_single_repeated_and_unsorted_batches_match_breadth_first_search(name, data):
    g, radius = grid(name), 2 if name == "{3,12}" else 4
    vs, distance = (
        data.draw(st.lists(st.sampled_from(ball(g, radius)), max_size=30)),
        ball_distances(name, radius),
    )
    weights = data.draw(st.lists(st.sampled_from([-2, 1, 3, 0.25]), min_size=len(vs), max_size=len(vs)))
    assert g.distances(vs, vs[::-1]).tolist() == [distance[v][w] for v, w in zip(vs, vs[::-1], strict=True)]
    expected = pairs_by_distance(lambda v, w: distance[v][w], list(zip(vs, weights, strict=True)))
    assert g.pair_histogram(vs, weights).tolist() == expected
    (r, theta), (plain_r, plain_theta) = g.polar(vs), plainly(lambda: g.polar(vs))
    assert r * np.exp(1j * theta) == pytest.approx(plain_r * np.exp(1j * plain_theta))
    assert ((theta >= 0) & (theta < 2 * np.pi)).all()


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("beyond", [-1, 0, 1, 3])
def test_both_sides_of_int64_in_an_index(name, beyond):
    g = grid(name)
    ring = g.branches.largest_radius + beyond
    size = g.ring_size(ring)
    vs = [(ring, (base + step**3) % size) for base in (size - 40, size // 3) for step in range(8)] + [(3, 1)]
    assert (g.tree.sweep(g.checked_batch(vs)) is None) == (beyond > 0)
    assert g.distances(vs, vs[1:] + vs[:1]).tolist() == list(map(g.distance, vs, vs[1:] + vs[:1]))
    assert g.pair_histogram(vs).tolist() == np.bincount([g.distance(v, w) for v in vs for w in vs]).tolist()
    assert g.polar(vs)[0] == pytest.approx([g.layout.between(g.root, v).distance for v in vs])


@pytest.mark.parametrize("name", [*NAMES, "G911", "GC(1,1){4,9}"])
def test_close_and_far_pairs_in_a_deep_ring_match_the_plain_way(name):
    g, rng = grid(name), np.random.default_rng(0)
    size = g.ring_size(16)
    first = rng.integers(size, size=20_000)
    second = (first + (size ** rng.random(20_000)).astype(np.int64)) % size
    vs, ws = (np.column_stack([np.full(20_000, 16), indices]) for indices in (first, second))
    assert g.distances(vs, ws).tolist() == plainly(lambda: g.distances(vs, ws)).tolist()


@pytest.mark.parametrize("weight", [2**28, 2**29, 2**31, 2**62, 10**30])
def test_both_sides_of_int64_in_a_count(weight):
    assert grid("G710").pair_histogram([(1, 0), (1, 0), (1, 1)], [weight] * 3).tolist() == [
        5 * weight**2,
        4 * weight**2,
    ]


@pytest.mark.parametrize("name", ["G711", "GC(2,1){4,5}", "{5,4}", "V14.14.3", "binary-variant(2)"])
def test_a_whole_ball_has_the_coordinates_of_the_plain_way(name):
    g = grid(name)
    (r, theta), (plain_r, plain_theta) = g.polar(g.ball(7)), plainly(lambda: g.polar(g.ball(7)))
    assert r * np.exp(1j * theta) == pytest.approx(plain_r * np.exp(1j * plain_theta))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [*NAMES, "{3,50}", "GC(4,3){3,7}", "{7,3}", "{50,3}", "V6.6.7", "triangle(2,3,7)", "binary(2)"],
)
def test_vertices_of_every_ring_have_the_coordinates_of_the_plain_way(name):
    g, rng = grid(name), np.random.default_rng(0)
    rings = range(min(g.branches.largest_radius, g.last_ring) + 1)
    sizes = enumerate(map(g.ring_size, rings))
    vs = [(ring, index) for ring, size in sizes for index in (size - 1, 0, *rng.integers(size, size=3))]
    (r, theta), (plain_r, plain_theta) = g.polar(vs), plainly(lambda: g.polar(vs))
    assert r == pytest.approx(plain_r, rel=1e-9)
    assert np.exp(1j * theta) == pytest.approx(np.exp(1j * plain_theta), abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_links_of_chance_0_or_1_give_exactly_those_pairs(name, monkeypatch):
    monkeypatch.setattr(ring_batches, "_ROOM", 0)
    g, link = grid(name), np.random.default_rng(1).integers(2, size=17)
    network = Dhrg(g, 200, np.full(9, 1 / 9), link).sample(0)
    pairs = np.column_stack(np.triu_indices(200, 1))
    linked = link[plainly(lambda: g.distances(*network.vertices[pairs.T]))]
    assert network.edges.tolist() == pairs[linked > 0].tolist()


def step_edges(g, vs, distance):
    batch = g.checked_batch(vs)
    link = (np.arange(2 * batch[:, 0].max(initial=0) + 1) <= distance).astype(float)
    return sampling.draw_edges(g, batch, link, np.random.default_rng(0)).tolist()


@pytest.mark.slow
@given(st.sampled_from(NAMES), st.integers(-1, 9), st.data())
def test_a_step_links_the_pairs_that_breadth_first_search_finds_within_it(name, step, data):
    g, radius = grid(name), 2 if name == "{3,12}" else 4
    vs = data.draw(st.lists(st.sampled_from(ball(g, radius)), max_size=30))
    distance, pairs = ball_distances(name, radius), itertools.combinations(range(len(vs)), 2)
    assert g.tree.close_pairs(g.checked_batch(vs), step, 1000)
    assert step_edges(g, vs, step) == [[a, b] for a, b in pairs if distance[vs[a]][vs[b]] <= step]


@pytest.mark.slow
@pytest.mark.parametrize("name", [*NAMES, "G720", "G911", "GC(2,0){4,5}", "{3,50}"])
@pytest.mark.parametrize("beyond", [-7, -1, 0, 1])
def test_every_step_links_the_pairs_within_it_on_both_sides_of_int64(name, beyond):
    """The vertices crowd round index 0, where windows wrap, and round one other angle."""
    g, rng = grid(name), np.random.default_rng(0)
    radius, vs = g.branches.largest_radius + beyond, [(0, 0), (1, 2), (2, 0)]
    for ring in [radius, *rng.integers(radius - 3, radius + 1, 50).tolist()]:
        size = g.ring_size(ring)
        aside = int(size ** (rng.random() ** 2)) * int(rng.choice([-1, 1]))
        vs.append((ring, (len(vs) % 2 * (size // 3) + aside) % size))
    pairs = np.column_stack(np.triu_indices(len(vs), 1))
    distances = plainly(lambda: g.distances(*g.checked_batch(vs)[pairs.T]))
    listed = g.tree.close_pairs(g.checked_batch(vs), 0, 0) is not None
    # A window spans a segment and the reach on both sides, and each of those places can be a whole ring.
    places = g.a + g.b + g.tree_likeness + max(g.tree_likeness, 1) + 2
    assert listed == (beyond <= 0 and places * g.ring_size(radius) < 2**63)
    assert listed or beyond > -7
    for step in range(2 * radius + 1) if listed else [3, radius]:
        assert step_edges(g, vs, step) == pairs[distances <= step].tolist()


@pytest.mark.parametrize("name", ["G710", "G711", "{4,5}"])
def test_a_sample_at_temperature_0_has_the_edges_of_the_plain_way(name):
    model = Dhrg.tuned(grid(name), 20_000, 8, temperature=0)
    assert np.array_equal(model.sample(2).edges, plainly(lambda: model.sample(2).edges))


def test_a_grid_of_too_many_neighborhoods_is_swept_instead(monkeypatch):
    monkeypatch.setattr(neighborhoods, "_MAX_LETTERS", 10)
    g = grid("GC(2,1){3,11}")
    monkeypatch.delitem(vars(g), "tree", raising=False)
    assert g.tree.close_pairs(g.ball(3), 2, 1000) is None
    assert step_edges(g, g.ball(3), 2) == plainly(lambda: step_edges(g, g.ball(3), 2))


@pytest.mark.parametrize("link", [[1, 0, 0], [1, 0, 1]])
def test_the_limit_on_edges_is_exact(link, monkeypatch):
    model = Dhrg(grid("G710"), 10, [1, 0], link)
    monkeypatch.setattr(sampling, "MAX_EDGES", 45)
    assert len(model.sample(0).edges) == 45
    monkeypatch.setattr(sampling, "MAX_EDGES", 44)
    with pytest.raises(InputError, match="edges"):
        model.sample(0)


def test_pairs_are_linked_at_the_rate_for_their_distance():
    g, link = grid("G711"), np.array([0.5, 0.9, *0.7 ** np.arange(1, 16)])
    network = Dhrg(g, 3000, np.full(9, 1 / 9), link).sample(0)
    pairs = (g.pair_histogram(network.vertices) - 3000 * (np.arange(17) == 0)) / 2
    edges = np.bincount(g.distances(*network.vertices[network.edges.T]))
    assert len(np.unique(network.edges, axis=0)) == len(network.edges)
    assert np.abs((edges - pairs * link) / np.sqrt(pairs * link * (1 - link))).max() < 3.5


@pytest.mark.slow
@pytest.mark.parametrize("chance", [1, 0.99])
def test_too_many_edges_are_refused_before_all_are_drawn(chance):
    with pytest.raises(InputError, match="edges"):
        Dhrg(grid("G710"), 10**6, [1], [chance]).sample(0)


@pytest.mark.slow
@pytest.mark.parametrize("temperature", [0, 0.5])
def test_results_depend_neither_on_the_threads_nor_on_other_callers(temperature, monkeypatch):
    g = grid("G711")
    model = Dhrg.tuned(g, 40_000, 5, temperature=temperature)

    def work(_):
        network = model.sample(4)
        vs = network.vertices
        return [
            each.tobytes()
            for each in (network.edges, network.theta, g.pair_histogram(vs), g.distances(vs, vs[::-1]))
        ]

    monkeypatch.setattr(parallel, "_THREADS", 1)
    alone = work(0)
    monkeypatch.setattr(parallel, "_THREADS", 5)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work, range(3))) == [alone] * 3


@pytest.mark.slow
def test_kernels_run_where_no_cache_can_be_written():
    """Numba is told to look only where a notebook would keep it, and so finds no place."""
    code = """
from hyperscope.core import grid
from hyperscope.core.kernels import batches
print(grid("G710").distances([(1, 0)] * 30_000, [(1, 3)] * 30_000).sum(), batches.distances.stats.cache_path)
"""
    variables = os.environ | {"NUMBA_CACHE_LOCATOR_CLASSES": "IPythonCacheLocator"}
    assert subprocess.check_output([sys.executable, "-c", code], env=variables, text=True).split() == [
        "60000",
        "None",
    ]


@pytest.mark.slow
def test_kernels_run_on_a_full_disk_and_from_a_damaged_cache(tmp_path):
    def run(prelude=""):
        code = f"""{prelude}
from hyperscope.core import grid
from hyperscope.core.kernels import batches
total = grid("G710").distances([(1, 0)] * 30_000, [(1, 3)] * 30_000).sum()
print(total, len(batches.distances.stats.cache_hits))
"""
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-B", "-c", code], env=variables, text=True).split()

    assert run("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))") == ["60000", "0"]
    assert run() == ["60000", "0"]
    for file in tmp_path.rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:40])
    assert [run(), run()] == [["60000", "0"], ["60000", "1"]]


@pytest.mark.slow
def test_the_first_picture_and_the_first_click_need_no_numba():
    code = """
import sys
from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.server.listen import listen
from hyperscope.viz.state.explorer import Explorer
scene = GridScene(Explorer())
scene.explorer.show([scene.explorer.grid.checked(each) for each in ("7:12", "8:40")])
print(len(scene.measurement.path) - 1, "numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["8", "False"]
