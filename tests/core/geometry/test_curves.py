"""Laws of ruler and compass, against the textbook's trigonometry."""

import cmath
import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from hyperscope.core.geometry import curves

POINTS = st.complex_numbers(max_magnitude=0.9)


def apart(p, q):
    return 2 * math.asinh(abs(p - q) / math.sqrt((1 - abs(p) ** 2) * (1 - abs(q) ** 2)))


def distinct(count):
    spread = lambda points: min(itertools.starmap(apart, itertools.combinations(points, 2))) > 0.05  # noqa: E731
    return st.lists(POINTS, min_size=count, max_size=count, unique=True).filter(spread)


def inside(curve):
    return [z for arc in curve.arcs for z in curves.along_arc(arc)[8:-8:8].tolist() if abs(z) < 0.999]


@given(distinct(3))
def test_the_area_of_a_triangle_is_its_angle_defect(corners):
    triangle = curves.polygon(*corners)
    sides = [apart(corners[at - 1], corners[at - 2]) for at in range(3)]
    for at, angle in enumerate(triangle.angles):
        a, b, c = sides[at], sides[at - 1], sides[at - 2]
        cosine = (math.cosh(b) * math.cosh(c) - math.cosh(a)) / (math.sinh(b) * math.sinh(c))
        assert math.cos(angle) == pytest.approx(cosine, abs=1e-7)
    assert triangle.measures["area"] == pytest.approx(math.pi - triangle.measures["angle_sum"], abs=1e-7)
    assert triangle.measures["perimeter"] == pytest.approx(sum(sides))


@given(st.lists(st.floats(0.1, 0.95), min_size=4, max_size=9), st.booleans())
def test_the_area_of_a_polygon_with_dents_is_that_of_its_triangles(radii, backwards):
    corners = [cmath.rect(radius, math.tau * at / len(radii)) for at, radius in enumerate(radii)]
    pieces = sum(
        curves.polygon(0j, corners[at - 1], corner).measures["area"] for at, corner in enumerate(corners)
    )
    found = curves.polygon(*corners[:: -1 if backwards else 1]).measures
    assert found["area"] == pytest.approx(pieces)
    assert found["area"] == pytest.approx((len(corners) - 2) * math.pi - found["angle_sum"])


def test_a_polygon_that_crosses_itself_has_no_area():
    assert curves.polygon(0.5, -0.5, 0.5j, -0.4j).measures.keys() == {"perimeter"}


@given(distinct(3), distinct(2), st.floats(-360, 360))
def test_motions_keep_lengths_and_angles(corners, ends, degrees):
    p, q = ends
    before = curves.polygon(*corners)
    for motion in (
        lambda z: curves.reflected(z, curves.heading(p, q)),
        lambda z: curves.rotated(z, p, degrees),
        lambda z: curves.translated(z, p, q),
    ):
        images = list(map(motion, corners))
        assert curves.polygon(*images).angles == pytest.approx(before.angles, abs=1e-6)
        assert apart(*images[:2]) == pytest.approx(apart(*corners[:2]), rel=1e-6)
    assert curves.translated(p, p, q) == pytest.approx(q)
    assert curves.reflected(q, curves.heading(p, q)) == pytest.approx(q)
    chord = 2 * math.asinh(math.sinh(apart(p, q)) * abs(math.sin(math.radians(degrees) / 2)))
    assert apart(q, curves.rotated(q, p, degrees)) == pytest.approx(chord, abs=1e-6)


@given(distinct(2))
def test_a_circle_keeps_its_distance_and_a_horocycle_touches_the_rim(ends):
    p, q = ends
    circle = curves.circle(p, q)
    assert [apart(p, z) for z in inside(circle)] == pytest.approx([apart(p, q)] * len(inside(circle)))
    end = curves.line(p, q).arcs[0][2]
    kernels = [(1 - abs(z) ** 2) / abs(end - z) ** 2 for z in [p, *inside(curves.horocycle(p, q))]]
    assert kernels == pytest.approx([kernels[0]] * len(kernels), rel=1e-5)


def test_the_measures_of_a_circle_are_those_of_a_fine_polygon():
    circle = curves.circle(0.2, 0.7j)
    fine = curves.polygon(
        *(curves.rotated(0.7j, 0.2, degrees) for degrees in np.arange(0, 360, 0.25))
    ).measures
    expected = circle.measures["area"], circle.measures["circumference"]
    assert (fine["area"], fine["perimeter"]) == pytest.approx(expected, rel=1e-3)


@given(distinct(3))
def test_perpendicular_equidistant_and_parallels_agree_on_the_line(points):
    p, q, point = points
    line = curves.line(p, q)
    upright = curves.perpendicular(line.axis, point)
    foot, away = upright.arcs[0][1], upright.measures["distance"]
    assume(away > 0.05)
    assert apart(point, foot) == pytest.approx(away)
    for z in (p, q):  # the theorem of Pythagoras
        assert math.cosh(apart(point, z)) == pytest.approx(math.cosh(away) * math.cosh(apart(foot, z)))
    for z in inside(curves.equidistant(line.axis, point)):
        assert apart(z, curves.reflected(z, line.axis)) == pytest.approx(2 * away, rel=1e-4)
    parallels = curves.parallels(line.axis, point)
    assert [arc[2] for arc in parallels.arcs] == pytest.approx(line.arcs[0][::2])
    angle = cmath.phase(curves.seen_from(point, line.arcs[0][0]) / curves.seen_from(point, foot))
    assert abs(angle) == pytest.approx(parallels.measures["angle_of_parallelism"])
