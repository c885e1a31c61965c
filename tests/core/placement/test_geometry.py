import math
import random

import numpy as np
import pytest
from hypothesis import given

from hyperscope.core import Vertex, grid
from hyperscope.core.grids.subdivided import Triangulation
from hyperscope.core.placement.packing import pack
from support.oracles import ball, plane_distance, radius_holding
from support.strategies import NAMES, grid_with

EXTREMES = ["GC(15,15){3,7}", "GC(15,0){3,50}", "GC(1,1){3,50}", "GC(8,3){3,7}"]


def edge_lengths(g, vertices):
    pairs = [(v, w) for v in vertices for w in g.neighbors(v)]
    return plane_distance(*g.polar([v for v, _ in pairs]), *g.polar([w for _, w in pairs]))


@pytest.mark.parametrize("q", [7, 8, 20])
def test_edges_of_regular_tilings_have_the_textbook_length(q):
    g = grid(f"{{3,{q}}}")
    assert edge_lengths(g, ball(g, 2)) == pytest.approx(2 * math.acosh(0.5 / math.sin(math.pi / q)))


def test_g711_has_two_edge_lengths():
    g = grid("G711")
    spoke = math.acosh(1 / math.tan(math.pi / 7) / math.tan(math.pi / 3))
    across = 2 * math.acosh(math.cos(math.pi / 7) / math.sin(math.pi / 3))
    assert np.unique(edge_lengths(g, ball(g, 7)).round(8)) == pytest.approx([across, spoke])


@pytest.mark.parametrize("name", NAMES + EXTREMES)
def test_triangles_close_up_and_are_delaunay(name):
    g = grid(name)
    length, angle, darts = pack(g.darts).length, pack(g.darts).angle, g.darts
    turn, flip = np.array(darts.turn), np.array(darts.flip)
    assert all(angle[darts.around(dart)].sum() == pytest.approx(2 * math.pi) for dart in range(len(turn)))
    # In the triangle clockwise of a dart: the angles at its two ends, and the one opposite.
    at_start, at_end, opposite = angle, angle[np.argsort(turn)[flip]], angle[flip[turn]]
    excess = at_start + at_end - opposite
    assert (excess + excess[flip] > 0).all()
    assert np.sinh(length) / np.sin(opposite) == pytest.approx(np.sinh(length[turn]) / np.sin(at_end))


@pytest.mark.parametrize("name", NAMES)
def test_rings_run_clockwise(name):
    g = grid(name)
    _, theta = g.polar([(2, index) for index in range(g.ring_size(2))])
    steps = (theta - np.roll(theta, -1)) % (2 * math.pi)
    assert steps.sum() == pytest.approx(2 * math.pi)
    assert ((theta >= 0) & (theta < 2 * math.pi)).all()


@pytest.mark.parametrize("name", NAMES + EXTREMES)
def test_locate_finds_the_nearest_vertex(name):
    g = grid(name)
    radius = radius_holding(g, 6000)
    batch = g.ball(radius)
    r, theta = g.polar(batch)
    assert (g.locate(r[::17], theta[::17]) == batch[::17]).all()
    generator = np.random.default_rng(0)
    inner = r[batch[:, 0] == radius].min() / 2
    points = np.column_stack([generator.uniform(0, inner, 150), generator.uniform(-7, 7, 150)])
    nearest = [batch[plane_distance(*point, r, theta).argmin()] for point in points]
    assert (g.locate(*points.T) == nearest).all()


@given(grid_with(2, max_ring=6))
def test_frames_along_a_path_give_the_continuous_distance(case):
    g, v, w = case
    if g.polar([v, w])[0].max() < 18:
        expected = plane_distance(*g.polar([v]), *g.polar([w]))[0]
        assert g.layout.along(g.path(v, w)).distance == pytest.approx(expected, abs=1e-6)


def test_polar_and_locate_far_out():
    g = grid("G710")
    near, far = Vertex(25, g.ring_size(25) // 3), Vertex(2000, g.ring_size(2000) // 3)
    r, theta = g.polar([near, far])
    assert (r[0], theta[0]) == pytest.approx([column[0] for column in g.polar([near])])
    assert r[1] == pytest.approx(g.layout.along(g.path(far, g.root)).distance)
    assert theta[1] == pytest.approx(theta[0])
    found = g.locate([r[0], 1500], [theta[0], 1.0])
    assert tuple(found[0]) == near
    assert [column[1] for column in g.polar(found)] == [pytest.approx(1500, abs=0.7), pytest.approx(1.0)]


def anchors(g):
    generator = random.Random(g.name)
    rings = [0, 1, 3, 9, 40, 300]
    return [Vertex(40, 0), *(Vertex(ring, generator.randrange(g.ring_size(ring))) for ring in rings)]


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES + EXTREMES)
def test_a_patch_has_no_holes_and_puts_neighbours_an_edge_apart(name):
    g = grid(name)
    radius = g.layout.radius_holding(500 if g.q < 50 else 60)
    for anchor in anchors(g):
        patch = g.layout.patch(anchor, radius)
        a, b = patch.frames
        assert abs(b[patch.row(anchor)]) < 1e-6
        assert len({patch.vertex(row) for row in range(len(patch))}) == len(patch)
        for row in np.flatnonzero(2 * np.arcsinh(abs(b)) <= radius):
            v, state = patch.vertex(row), patch.states[row]
            assert g.rings.at(*v).state == state
            edges = zip(g.neighbors(v), g.layout.lengths[state], g.layout.directions[state], strict=True)
            for w, length, direction in edges:
                step = math.tanh(length / 2) * np.exp(1j * direction)
                point = (a[row] * step + b[row]) / (b[row].conjugate() * step + a[row].conjugate())
                if (other := patch.row(w)) < 0:
                    assert 2 * math.atanh(abs(point)) > radius
                else:
                    assert abs(b[other] / a[other].conjugate() - point) < 1e-7


@pytest.mark.parametrize("name", ["G710", "G711", "G743", "{3,50}"])
def test_distances_over_a_patch(name):
    g = grid(name)
    for anchor in anchors(g):
        patch = g.layout.patch(anchor, g.layout.radius_holding(300 if g.q < 50 else 30))
        shown = [patch.vertex(row) for row in range(len(patch))]
        for source in (anchor, shown[len(shown) // 3], shown[-1], Vertex(45, 3)):
            assert patch.distances_from(source).tolist() == g.tree.distances_from(source, shown)


def test_a_patch_stops_at_the_last_ring():
    g = Triangulation(7, 1, 0)
    assert g.layout.patch(Vertex(1999, 5), 4).rings.max() == 2000


@pytest.mark.parametrize("name", ["G711", "{3,50}"])
def test_rows_of_a_set_leave_out_what_is_outside(name):
    g = grid(name)
    for anchor in anchors(g):
        patch = g.layout.patch(anchor, g.layout.radius_holding(100))
        rings = range(max(anchor.ring - 3, 0), anchor.ring + 3)
        chosen = {k: {(anchor.index + 3 * step) % g.ring_size(k) for step in range(-50, 50)} for k in rings}
        shown = map(patch.vertex, range(len(patch)))
        expected = [(row, v) for row, v in enumerate(shown) if v.index in chosen.get(v.ring, ())]
        values = {k: {index: (k, index) for index in indices} for k, indices in chosen.items()}
        assert sorted(patch.found(values)) == expected != []
