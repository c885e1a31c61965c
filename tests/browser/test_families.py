import cmath
import math

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import grid
from hyperscope.viz.state.gallery import GALLERY
from support.visitor import area

MODELS = {
    "Poincaré": lambda z: z,
    "Klein": lambda z: 2 * z / (1 + abs(z) ** 2),
    "Half-plane": lambda z: 0.45 * (z + 1j) / (1 + 1j * z) - 0.9j,
    "Band": lambda z: 1.2 / math.pi * cmath.log((1 + z) / (1 - z)),
    "Hyperboloid": lambda z: 0.44 * complex(z.real, 0.4695 * z.imag + 0.8829) / (1 - abs(z) ** 2) - 0.77j,
}


def at_home(g, vertex):
    """In the Poincaré disk."""
    z = g.layout.between(g.root, vertex).point * cmath.exp(1j * g.layout.upright(g.root))
    lift = 0.55j * g.name.endswith("(2)")
    return (z + lift) / (1 - lift * z)


def show(visitor, model):
    visitor.press(model)
    expect(visitor.disk).to_have_attribute("data-model", model.lower().replace("-", "").replace("é", "e"))
    visitor.settle()


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("GC(2,1){4,5}", "Klein"),
        ("{7,3}", "Half-plane"),
        ("V8.8.5", "Poincaré"),
        ("sr{5,4}", "Band"),
        ("V14.14.3", "Klein"),
        ("triangle(2,3,7)", "Poincaré"),
        ("binary(2)", "Half-plane"),
        ("binary-variant(3)", "Poincaré"),
        ("{4,3,5}", "Poincaré"),
    ],
)
def test_each_family_is_clicked_and_painted_in_some_model(visit, name, model):
    visitor, g = visit(f"grid={name}"), grid(name)
    expect(visitor.disk).to_have_attribute("data-model", "halfplane" if name == "binary(2)" else "poincare")
    show(visitor, model)
    v, w = g.checked((1, 1)), g.checked((2, g.ring_size(2) * 3 // 4))
    spots = [visitor.pixels(MODELS[model](at_home(g, vertex))) for vertex in (v, w)]
    for spot in spots:
        visitor.page.mouse.click(*spot)
    expect(visitor["selected"]).to_contain_text(str(w))
    expect(visitor["selected"]).to_contain_text(str(v))
    expect(visitor["distance"]).to_have_text(str(g.distance(v, w)))
    visitor.settle()
    assert min(area(visitor.picture(), role) for role in "ab") > 100
    visitor.press("Distance")
    visitor.tool("Paint")
    for spot in spots:
        visitor.page.mouse.click(*spot)
    visitor.until(lambda: visitor.histogram().get(g.distance(v, w)) == 1)


@pytest.mark.parametrize("model", MODELS)
def test_a_drag_keeps_its_vertex_under_the_pointer_in_each_model(visit, model):
    visitor, g = visit(), grid("G711")
    show(visitor, model)
    address = "3:2" if model == "Hyperboloid" else "3:9"  # the bowl's near wall is left out
    visitor.drag(MODELS[model](at_home(g, g.checked(address))), MODELS[model](0j))
    visitor.arrive(address)
    visitor.until(lambda: visitor.query.get("at") == address)
    assert visitor.query.get("model", "poincaré") == model.lower().replace("-", "")


def test_the_hyperboloid_and_its_shadow_both_take_clicks(visit):
    visitor, g = visit("model=hyperboloid"), grid("G711")
    visitor.page.mouse.click(*visitor.pixels(MODELS["Hyperboloid"](at_home(g, g.checked("3:2")))))
    z = at_home(g, g.checked("2:7"))
    visitor.page.mouse.click(*visitor.pixels(0.22 * complex(z.real, 0.4695 * z.imag + 0.8829 - 3.5)))
    visitor.until(lambda: visitor.query.get("select") == "3:2,2:7")


def test_the_change_of_model_is_animated(visit):
    visitor = visit()
    visitor.disk.evaluate(
        """(canvas) => {
          const arc = Path2D.prototype.arc;
          window.rims = new Set();
          Path2D.prototype.arc = function (x, y, radius, from, to) {
            if (radius > 400 && to - from > 6) rims.add(Math.round(radius));
            arc.apply(this, arguments);
          };
        }"""
    )
    show(visitor, "Half-plane")
    assert len([radius for radius in visitor.page.evaluate("[...rims]") if radius < 3000]) > 5


@pytest.mark.parametrize("name", ["{5,4}", "{7,4}"])
def test_a_drag_of_a_hundred_tiles_comes_back(visit, name):
    visitor, drags = visit(f"grid={name}"), 0
    before = visitor.picture()
    while int(visitor.center.split(":")[0]) < 100:
        visitor.drag(0.75 + 0.1j, -0.75 - 0.1j, steps=2)
        drags += 1
    assert np.mean(np.abs(visitor.picture() - before)) > 2
    for _ in range(drags):
        visitor.drag(-0.75 - 0.1j, 0.75 + 0.1j, steps=2)
    visitor.arrive("0:0")
    visitor.page.mouse.move(0, 0)
    visitor.settle()
    assert np.mean(np.abs(visitor.picture() - before)) < 0.5


def test_the_dual_of_pentagons_is_the_tiling_by_squares(visit):
    """The white gaps between the cells of {5,4} lie on the edges of {4,5}, and nowhere else."""
    visitor, squares = visit("grid={5,4}&tiles=dual&color=ring"), grid("{4,5}")
    picture, box = visitor.picture(), visitor.disk.bounding_box()
    corner = math.tanh(math.acosh(1 / math.tan(math.pi / 5)) / 2)
    r, theta = squares.polar(vertices := squares.ball(4))

    def placed(z):
        """The first square of {4,5} goes to the centre."""
        z *= -cmath.exp(1j * math.pi / 5)
        return (z + corner) / (1 + corner * z) * cmath.exp(0.25j * math.pi)

    def white(z):
        left, top = visitor.pixels(z)
        return picture[int(top - box["y"]), int(left - box["x"])].min() > 250

    points = dict(
        zip(map(tuple, vertices.tolist()), map(placed, np.tanh(r / 2) * np.exp(1j * theta)), strict=True)
    )
    near = {v: z for v, z in points.items() if abs(z) < 0.85}
    edges = [(near[v], near[w]) for v in near for w in squares.neighbors(v) if w in near]
    assert len(edges) >= 24
    for p, q in edges:
        far = (q - p) / (1 - p.conjugate() * q)
        half = far / (1 + math.sqrt(1 - abs(far) ** 2))
        on, off = ((z + p) / (1 + p.conjugate() * z) for z in (half, half * cmath.exp(0.3j)))
        assert (white(on), white(off)) == (True, False)


def test_the_gallery_draws_every_grid_and_a_bad_name_changes_nothing(visit):
    visitor = visit()
    visitor.press("Gallery")
    pictures = visitor.page.locator("dialog path")
    expect(pictures).to_have_count(len(GALLERY))
    visitor.until(lambda: len({each.get_attribute("d") for each in pictures.all()}) == len(GALLERY))
    visitor.page.keyboard.press("Escape")
    expect(pictures).to_have_count(0)
    visitor.fill("Grid", "triangle(3,3,3)")
    expect(visitor["notice"]).to_contain_text("flat")
    visitor.fill("Grid", "v 6.6.8")
    expect(visitor["grid"]).to_have_text("V6.6.8")
    assert visitor["ring-sizes"].inner_text().split()[1:8:2] == [
        str(grid("V6.6.8").ring_size(k)) for k in range(4)
    ]


@pytest.mark.parametrize(
    ("name", "failing", "words", "role"),
    [
        ("V8.8.5", "two parents", "has 3 parents", "red"),
        ("V14.14.3", "rings", "It has 4", "red"),
        ("{5,4}", "canonical paths", "No shortest path", "along"),
    ],
)
def test_a_property_that_fails_shows_its_counterexample(visit, name, failing, words, role):
    visitor = visit(f"grid={name}")
    visitor.press(f"Show where {failing} fails")
    expect(visitor["counterexample"]).to_contain_text(words)
    visitor.settle()
    assert area(visitor.picture(), role) > 100


def test_an_uploaded_graph_is_a_grid_like_any_other(visit, tmp_path):
    graph = nx.relabel_nodes(nx.karate_club_graph(), {33: "<i>coach</i>"})
    nx.write_edgelist(graph, tmp_path / "club", data=False)
    (tmp_path / "apart").write_text("a b\nc d\n")
    visitor = visit()
    for name, expected in [("apart", ("notice", "not connected")), ("club", ("hyperbolicity", "1 (exact)"))]:
        visitor.press("Gallery")
        expect(visitor.page.locator("dialog path").first).not_to_have_attribute("d", "")
        visitor.page.locator("dialog input").set_input_files(tmp_path / name)
        expect(visitor[expected[0]]).to_contain_text(expected[1])
    visitor.settle()
    visitor.page.mouse.click(*visitor.pixels(0j))
    expect(visitor["node"]).to_have_text("<i>coach</i>")
    visitor.fill("Address", "8")
    visitor.until(lambda: visitor.center != "0:0")
    visitor.settle()
    visitor.page.mouse.click(*visitor.pixels(0j))
    expect(visitor["distance"]).to_have_text("1")
    visitor.press("deselect")
    visitor.disk.press("Enter")  # a second click so soon would be a double click
    visitor.press("Make it the root")
    expect(visitor["ring-sizes"].locator("span").nth(1)).to_have_text(f"1{graph.degree[8]}")
    visitor.page.get_by_role("tab", name="Count").click()
    visitor.fill("Radius", 4)
    visitor.press("Fill ball")
    expect(visitor["count"]).to_have_text(f"{34 * 33 * 32:,}")
