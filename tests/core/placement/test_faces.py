"""The faces and the symmetries of tilings, against their graphs and against closed forms."""

import math
from collections import defaultdict

import numpy as np
import pytest

from hyperscope.core import Vertex, grid
from hyperscope.core.geometry.isometry import Isometry, apply_isometry
from hyperscope.core.placement.faces import Face

NAMES = [
    "{6,4}",
    "{7,3}",
    "G721",
    "GC(2,1){4,5}",
    "V8.8.6",
    "V14.14.3",
    "t{3,7}",
    "rr{5,4}",
    "sr{7,3}",
    "(3,4,5)",
]


def far(g, ring):
    return Vertex(ring, g.ring_size(ring) // 3)


def named(patch, faces):
    return [
        Face(patch.vertex(row), slot)
        for row, slot in zip(faces.rows.tolist(), faces.slots.tolist(), strict=True)
    ]


@pytest.mark.parametrize(("p", "q"), [(6, 4), (3, 7), (50, 3), (5, 50)])
def test_a_regular_face_has_the_textbook_measures(p, q):
    (shape,) = grid(f"{{{p},{q}}}").faces.shapes
    assert shape.angles == pytest.approx([2 * math.pi / q] * p)
    assert shape.lengths == pytest.approx([2 * math.acosh(math.cos(math.pi / p) / math.sin(math.pi / q))] * p)
    assert shape.area == pytest.approx(math.pi * (p - 2 - 2 * p / q))


@pytest.mark.parametrize("name", [*NAMES, "{30,3}"])
@pytest.mark.parametrize("ring", [0, 40])
def test_each_face_is_listed_once_with_its_corners_on_its_vertices(name, ring):
    g = grid(name)
    patch = g.layout.patch(anchor := far(g, ring), 2.6)
    faces = g.faces.in_patch(patch)
    corners = [list(g.faces.corners(face)) for face in named(patch, faces)]
    assert len(set(map(frozenset, corners))) == len(corners)
    assert sum(anchor in each for each in corners) == len(g.neighbors(anchor))
    assert g.faces.rings(patch, faces).tolist() == [min(each).ring for each in corners]
    for at in np.argsort(np.abs(faces.frames[1]))[:6]:
        drawn = apply_isometry(*faces.frames[:, at], np.array(g.faces.shapes[faces.darts[at]].corners))
        clockwise = np.roll(drawn[::-1], 1)
        assert clockwise == pytest.approx([patch.point(vertex) for vertex in corners[at]], abs=1e-7)


@pytest.mark.parametrize("name", ["{6,4}", "{5,4}", "{3,8}", "G811", "r{7,3}", "rr{5,4}", "V8.8.6"])
@pytest.mark.parametrize("ring", [1, 300])
def test_a_chequerboard_alternates_and_is_the_same_in_every_patch(name, ring):
    g, colors, beside = grid(name), {}, defaultdict(dict)
    for anchor in (far(g, ring), *g.neighbors(far(g, ring))[:3]):
        patch = g.layout.patch(anchor, 2.4)
        faces = g.faces.in_patch(patch)
        for face, color in zip(named(patch, faces), g.faces.chequerboard(patch, faces).tolist(), strict=True):
            corners = list(g.faces.corners(face))
            assert colors.setdefault(frozenset(corners), color) == color
            for edge in zip(corners, corners[1:] + corners[:1], strict=True):
                beside[frozenset(edge)][frozenset(corners)] = color
    assert {tuple(sorted(pair.values())) for pair in beside.values() if len(pair) > 1} == {(0, 1)}


@pytest.mark.parametrize(
    ("name", "orders", "mirrored"),
    [
        ("{6,4}", (6, 4, 2), True),
        ("{3,7}", (3, 7, 2), True),
        ("G711", (7, 3, 2), True),
        ("G743", (3, 7, 2), False),
        ("GC(2,1){4,5}", (4, 5, 2), False),
        ("GC(2,2){4,5}", (5, 4, 2), True),
        ("V8.8.5", (5, 4, 2), True),
        ("t{4,5}", (5, 4, 2), True),
        ("r{7,3}", (7, 3, 2), True),
        ("rr{5,5}", (5, 5, 2), True),
        ("tr{7,3}", (7, 3, 2), True),
        ("sr{7,3}", (7, 3, 2), False),
        ("(3,4,5)", (5, 4, 3), True),
    ],
)
def test_the_images_of_the_triangle_carry_the_tiling_to_itself(name, orders, mirrored):
    g = grid(name)
    assert g.symmetry.group.orders == orders
    patch = g.layout.patch(anchor := far(g, 60), 4)
    triangle = g.symmetry.triangle_near(anchor)
    vertices = patch.frames[1] / patch.frames[0].conj()
    local = np.array(
        [triangle.inverse().apply(z) for z in vertices[np.argsort(np.abs(vertices))[:3]].tolist()]
    )
    fits = defaultdict(set)
    frames, flags = g.symmetry.group.images(triangle, 1.2)
    for (a, b), flag in zip(frames.T, flags.tolist(), strict=True):
        for image in apply_isometry(a, b, local.conj() if flag else local):
            if abs(image) < math.tanh(2):
                fits[flag].add(bool(np.abs(vertices - image).min() < 1e-7))
    assert (fits[False], all(fits[True])) == ({True}, mirrored)


@pytest.mark.parametrize("name", ["{7,3}", "{4,6}", "(3,4,5)"])
def test_the_images_fill_a_disk_once_and_tile_coordinates_lead_back(name):
    group = grid(name).symmetry.group
    (a, b), mirrored = group.images(Isometry(), 5.5)
    middles = apply_isometry(a, b, np.where(mirrored, group.incenter.conjugate(), group.incenter))
    assert len(np.unique(middles.round(8))) == len(middles)
    assert len(middles) * group.area == pytest.approx(2 * math.pi * (math.cosh(5.5) - 1), rel=0.06)
    assert group.from_tile(np.array([[0, 0], [1, 0], [1, 1]])) == pytest.approx(group.corners)
    assert group.from_tile(group.to_tile(middles[:50])) == pytest.approx(middles[:50])
