"""What is particular to the uniform tilings. They pass the suite of every family too."""

import math

import pytest

from hyperscope.core import InputError, grid
from hyperscope.core.placement.packing import pack
from support.oracles import ball, search

FIGURES = {
    "t{3,7}": [6, 6, 7],
    "t{7,3}": [3, 14, 14],
    "r{5,4}": [4, 5, 4, 5],
    "rr{7,3}": [3, 4, 7, 4],
    "tr{7,3}": [4, 6, 14],
    "sr{5,4}": [3, 3, 4, 3, 5],
    "sr{7,3}": [3, 3, 3, 3, 7],
    "triangle(3,4,5)": [6, 8, 10],
    "{7,3}": [7, 7, 7],
}


def readings(sides):
    return [way[start:] + way[:start] for way in (sides, sides[::-1]) for start in range(len(sides))]


def face_size(g, v, w):
    """Found by walking round the face."""
    edge, size = (v, w), 0
    while not size or edge != (v, w):
        beyond = g.neighbors(edge[1])
        edge, size = (edge[1], beyond[beyond.index(edge[0]) - 1]), size + 1
    return size


@pytest.mark.parametrize(("name", "sides"), FIGURES.items())
def test_the_faces_round_each_vertex_name_the_tiling_in_any_order(name, sides):
    assert {grid(".".join(map(str, reading))).name for reading in readings(sides)} == {name}
    g = grid(name)
    for v in ball(g, 3):
        assert [face_size(g, v, w) for w in g.neighbors(v)] in readings(sides)


@pytest.mark.parametrize("name", FIGURES)
def test_the_faces_are_regular(name):
    darts = grid(name).darts
    packing = pack(darts)
    half = packing.length[0] / 2
    assert packing.length == pytest.approx(2 * half)
    assert packing.angle == pytest.approx(
        [2 * math.asin(math.cos(math.pi / sides) / math.cosh(half)) for sides in darts.sides]
    )


@pytest.mark.parametrize(
    ("given", "standard"),
    [
        ("7,3", "{7,3}"),
        ("(2, 3, 7)", "triangle(2,3,7)"),
        ("(2 3 7)", "triangle(2,3,7)"),
        ("RR{3,7}", "rr{7,3}"),
        ("(3.7)^2", "r{7,3}"),
        ("3⁴.7", "sr{7,3}"),
        ("(4.6.14)", "tr{7,3}"),
        ("3^7", "G710"),
        ("4.4.4.5", "rr{5,4}"),
    ],
)
def test_the_names_that_books_use(given, standard):
    assert grid(given).name == standard


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("{3,∞}", "ideal tiling"),
        ("t{inf,3}", "ideal tiling"),
        ("∞.∞.3", "ideal tiling"),
        ("5,3", "spherical.*is the dodecahedron"),
        ("t{3,5}", "spherical.*truncated form of the icosahedron"),
        ("sr{4,4}", "flat"),
        ("4.8.8", "flat.*360°"),
        ("5.6.6", "spherical.*348°"),
        ("(2,3,6)", "flat.*180°"),
        ("5.7.9", "No tiling here"),
        ("2.8.8", "at least 3 sides"),
        ("3.200.200", "at most 50"),
    ],
)
def test_what_is_not_built_is_explained(name, cause):
    with pytest.raises(InputError, match=cause):
        grid(name)


@pytest.mark.parametrize(
    "name",
    ["t{9,3}", "r{8,3}", "rr{7,3}", "rr{10,3}", "sr{8,3}", pytest.param("t{50,3}", marks=pytest.mark.slow)],
)
def test_distances_along_a_far_ring_are_those_of_breadth_first_search(name):
    g = grid(name)
    for index in range(30):
        v = g.checked((14, index))
        expected = {w: steps for w, steps in search(g, v, 7).items() if w.ring == v.ring}
        assert {w: g.distance(v, w) for w in expected} == expected
