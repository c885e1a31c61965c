import importlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperscope.core import InputError, embed, improve, project, read_network
from hyperscope.core.geometry.coordinates import PolarCoordinates, along_vectors
from hyperscope.core.geometry.frechet import seen_from_mean
from hyperscope.core.geometry.pair_forces import points_of
from hyperscope.core.networks import projection
from hyperscope.core.networks import projection_quality as quality_module
from hyperscope.core.networks.projection import linear_projection, projection_from, refined_projection
from hyperscope.core.networks.projection_quality import projection_quality
from hyperscope.core.progress import listening
from support.hierarchies import brute_distances, hierarchy, near_the_rim, network_at, scattered
from support.oracles import rank_correlation

SEEDS = st.integers(0, 1000)
PERFECT = {"neighbor_recall": 1, "trustworthiness": 1, "distortion": 0, "hierarchy": 1}


def carried(points, dimension, seed):
    """The same points after a random isometry into a space of at least their dimension."""
    rng = np.random.default_rng(seed)
    axes = np.linalg.qr(rng.normal(size=(dimension, dimension)))[0]
    return along_vectors(points.r, points.directions @ axes[: points.dimension]).seen_from(2, axes[-1])


@settings(max_examples=20)
@given(SEEDS)
def test_a_plane_in_space_is_drawn_without_loss(seed):
    flat = scattered(25, 2, seed)
    points = carried(flat, 6, seed)
    for picture in linear_projection(points), projection_from(points, 3):
        assert np.allclose(brute_distances(picture), brute_distances(flat), atol=1e-5)
        assert projection_quality(points, picture).metrics == pytest.approx(PERFECT, abs=1e-5)


@settings(max_examples=20)
@given(SEEDS)
def test_the_linear_picture_does_not_depend_on_an_isometry(seed):
    points = scattered(25, 5, seed)
    first, second = linear_projection(points), linear_projection(carried(points, 7, seed))
    assert np.allclose(brute_distances(first), brute_distances(second), atol=1e-3)


def test_the_view_from_a_point_near_the_rim_has_its_distances():
    points = near_the_rim(60, 6)
    picture = projection_from(points, 4)
    assert picture.r[4] == 0
    assert picture.distances_from(4) == pytest.approx(points.distances_from(4))
    assert np.ptp(picture.theta[1::3]) > 1


def test_the_view_from_an_outer_point_uses_the_whole_circle():
    points = scattered(200, 6, radius=8)
    picture = projection_from(points, int(points.r.argmax()))
    assert np.histogram(picture.theta, 8, (0, 2 * np.pi))[0].min() >= 20


def test_quality_matches_the_textbook():
    count, k = 60, 10
    points = scattered(count, 6)
    picture = linear_projection(points)
    true, drawn = brute_distances(points), brute_distances(picture)
    ranks = np.take_along_axis(true.argsort().argsort(), drawn.argsort()[:, 1 : k + 1], axis=1)
    penalties = 2 * np.maximum(ranks - k, 0).sum(axis=1) / (k * (2 * count - 3 * k - 1))
    (scale,), (residual,), *_ = np.linalg.lstsq(drawn.reshape(-1, 1), true.ravel())

    found = projection_quality(points, picture)
    assert found.recalls == pytest.approx((ranks <= k).mean(axis=1))
    assert found.trustworthinesses == pytest.approx(1 - penalties)
    errors = np.linalg.norm(scale * drawn - true, axis=1) / np.linalg.norm(true, axis=1)
    assert found.distortions == pytest.approx(errors)
    assert found.metrics == pytest.approx(
        {
            "neighbor_recall": (ranks <= k).mean(),
            "trustworthiness": 1 - penalties.mean(),
            "distortion": np.sqrt(residual) / np.linalg.norm(true),
            "hierarchy": rank_correlation(seen_from_mean(points).r, seen_from_mean(picture).r),
        }
    )
    assert found.sampled == []


def test_a_sampled_quality_is_named_and_close(monkeypatch):
    points, _ = hierarchy(300, 8)
    exact = projection_quality(points, linear_projection(points))
    monkeypatch.setattr(quality_module, "_MAX_PAIRS", 300 * 120)
    found = projection_quality(points, linear_projection(points))
    assert found.sampled == ["trustworthiness", "distortion"]
    assert np.isfinite(found.trustworthinesses).sum() == np.isfinite(found.distortions).sum() == 120
    assert np.array_equal(found.recalls, exact.recalls)
    assert found.metrics == pytest.approx(exact.metrics, abs=0.02)


@pytest.mark.parametrize("numbers", [[0], [0, 1], [0, 1, 2], [0] * 20])
def test_the_smallest_sets_are_drawn_exactly(numbers):
    points = scattered(3, 5).subset(np.array(numbers))
    for picture in refined_projection(points), projection_from(points, 0):
        assert np.allclose(brute_distances(picture), brute_distances(points), atol=1e-5)
        assert projection_quality(points, picture).metrics == pytest.approx(PERFECT, abs=1e-5)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "points",
    [
        scattered(4, 3),
        scattered(13, 5),
        scattered(5, 5).subset(np.arange(200) % 5),
        scattered(2, 5).subset(np.array([0] * 50 + [1])),
        scattered(50, 4, radius=1e-3),
        scattered(50, 4, radius=300),
        near_the_rim(60, 6),
    ],
)
def test_awkward_sets_get_a_picture(points):
    picture = refined_projection(points)
    assert np.isfinite([picture.r, picture.theta]).all()
    assert np.isfinite(list(projection_quality(points, picture).metrics.values())).all()


@pytest.mark.parametrize("count", [20, 21, 300])
@pytest.mark.parametrize(
    "module", ["geometry.pair_forces", pytest.param("kernels.neighbor_forces", marks=pytest.mark.slow)]
)
def test_the_forces_are_the_slope_of_the_divergence(module, count):
    module = importlib.import_module(f"hyperscope.core.{module}")
    start, rng = scattered(count, 2), np.random.default_rng(0)
    neighbors = (np.arange(count)[:, None] + [1, 3, 7]) % count
    affinities = rng.dirichlet(np.ones(3), count)

    def divergence(move):
        distances = brute_distances(
            PolarCoordinates(start.r + move[0], start.theta + move[1] / np.sinh(start.r))
        )
        pull = 2 * (affinities * np.take_along_axis(distances, neighbors, axis=1)).sum()
        return pull + np.log((np.exp(-2 * distances) - np.eye(count)).sum(axis=1)).sum()

    points, offsets = points_of(start.r, start.theta), np.arange(1, count // 2 + 1)
    forces = module.attraction(points, neighbors, affinities)
    forces += module.repulsion(points, offsets, np.where(2 * offsets == count, 0.5, 1))
    move = rng.normal(size=(2, count)) * 1e-7
    assert divergence(move) - divergence(-move) == pytest.approx(-4 * (forces * move).sum(), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("level", [0.2, 1.2])
def test_refining_gains_neighbors_and_keeps_the_hierarchy(level):
    points, _ = hierarchy(341, 32, level=level)
    linear = projection_quality(points, linear_projection(points)).metrics
    refined = projection_quality(points, refined_projection(points)).metrics
    assert refined["neighbor_recall"] > linear["neighbor_recall"] + 0.15
    assert refined["trustworthiness"] > 0.95
    assert refined["hierarchy"] > 0.85


def test_refining_gains_neighbors_without_numba_too(few_libraries):
    points, _ = hierarchy(85, 32, level=1.2)
    linear = projection_quality(points, linear_projection(points)).metrics
    refined = projection_quality(points, refined_projection(points)).metrics
    assert refined["neighbor_recall"] > linear["neighbor_recall"] + 0.05


@pytest.mark.slow
def test_a_refinement_is_shown_and_can_be_stopped(monkeypatch):
    monkeypatch.setattr(projection, "_SHOW_SECONDS", 0)
    shown, shares = [], []

    def stop_half_way(share):
        shares.append(share or 0)
        if shares[-1] > 0.5:
            raise TimeoutError

    with listening(stop_half_way), pytest.raises(TimeoutError):
        refined_projection(scattered(40, 5), show=shown.append)
    assert shares == sorted(shares)
    assert not np.array_equal(shown[0].r, shown[-1].r)


@pytest.mark.slow
def test_project_keeps_the_graph_and_repeats_for_a_seed():
    points, branches = hierarchy(85, 8)
    network = network_at(points, [(0, 1), (1, 5)], branch=branches.tolist())
    flat = project(network, seed=3)
    assert (flat.dimension, flat.names, flat.attributes) == (2, network.names, network.attributes)
    assert np.array_equal(flat.edges, network.edges)
    assert "from 8 dimensions" in flat.notes[-1]
    assert network.notes == []
    assert np.array_equal(flat.theta, project(network, seed=-3).theta)
    assert not np.array_equal(flat.theta, project(network, seed=4).theta)
    assert project(flat) is flat


def test_what_needs_other_coordinates_is_refused():
    with pytest.raises(InputError, match="no coordinates"):
        project(read_network([("a", "b")]))
    with pytest.raises(InputError, match="not a network"):
        project(np.zeros((3, 3)))
    with pytest.raises(InputError, match=r"for the plane.*5 dimensions.*project"):
        improve(network_at(scattered(4, 5), [(0, 1)]))


@pytest.mark.slow
def test_embed_returns_to_the_plane():
    assert embed(network_at(scattered(6, 5), [(0, 1), (1, 2), (2, 3), (1, 4), (4, 5)])).dimension == 2


@pytest.mark.slow
def test_a_real_hierarchy_keeps_both_neighbors_and_depths(corpus):
    network = read_network(corpus / "networks" / "higher" / "mammals10.txt")
    metrics = projection_quality(network.coordinates, project(network).coordinates).metrics
    assert metrics["neighbor_recall"] >= 0.48
    assert metrics["trustworthiness"] >= 0.97
    assert metrics["hierarchy"] >= 0.9
