import itertools
import statistics
from collections import Counter

import networkx as nx
import pytest
from playwright.sync_api import expect

from hyperscope.viz.scene.style import LIGHT
from support.oracles import ball_graph


def expect_counts(visitor, vertices):
    graph = ball_graph("G711", 6)
    distances = [nx.shortest_path_length(graph, v, w) for v, w in itertools.combinations(vertices, 2)]
    expect(visitor["painted"]).to_have_text(str(len(vertices)))
    expect(visitor["mean"]).to_have_text(f"{statistics.mean(distances):.2f}")
    visitor.until(lambda: visitor.histogram() == Counter(distances))


def is_painted(visitor, vertex):
    (x, y), box = visitor.at_home(vertex), visitor.disk.bounding_box()
    pixel = visitor.picture()[round(y - box["y"]) + 8, round(x - box["x"]) + 10]
    return bytes(pixel.tolist()).hex() == LIGHT.roles["red"][1:]


def test_clicks_paint_erase_and_undo(visit):
    visitor, vertices = visit(), [(0, 0), (2, 3), (3, 20), (4, 7), (5, 50)]
    visitor.tool("Paint")
    for vertex in vertices:
        visitor.click(vertex)
    expect_counts(visitor, vertices)
    assert is_painted(visitor, (0, 0))
    visitor.tool("Erase")
    visitor.click((0, 0))
    expect_counts(visitor, vertices[1:])
    visitor.page.mouse.move(0, 0)
    assert not is_painted(visitor, (0, 0))
    visitor.press("Undo")
    expect_counts(visitor, vertices)
    visitor.press("Clear")
    expect(visitor["painted"]).to_have_count(0)
    visitor.press("Undo")
    expect_counts(visitor, vertices)
    assert is_painted(visitor, (0, 0))


def test_a_stroke_paints_every_cell_on_its_way_and_is_undone_whole(visit):
    visitor = visit()
    visitor.tool("Paint")
    visitor.click((3, 10))
    visitor.drag(0j, 0.52j, steps=2)  # straight up, through 1:0 and along the border of 2:0 and 2:1
    expect(visitor["painted"]).to_have_text("4")
    assert visitor.center == "0:0"
    assert is_painted(visitor, (1, 0))
    visitor.disk.press("Control+z")
    expect(visitor["painted"]).to_have_text("1")


def test_a_wide_brush_takes_the_neighbours(visit):
    visitor = visit()
    visitor.tool("Paint")
    visitor.fill("Brush radius", 1)
    expect(visitor.disk).to_have_attribute("data-brush", "1")
    visitor.click((0, 0))
    expect_counts(visitor, [(0, 0), *((1, index) for index in range(7))])


def test_scatter_far_from_the_root(visit):
    visitor = visit("at=500:77")
    visitor.fill("How many", 300)
    visitor.press("Scatter")
    expect(visitor["painted"]).to_have_text("300")
    visitor.until(lambda: sum(visitor.histogram().values()) == 300 * 299 // 2)
    assert max(visitor.histogram()) < 25


def test_visitors_do_not_share_anything(visit):
    first, second = visit(), visit()
    first.press("Scatter")
    first.click((2, 2))
    expect(first["painted"]).to_have_text("100")
    second.click((1, 0))
    expect(second["selected"]).to_contain_text("1:0")
    expect(second["distance"]).to_have_count(0)
    expect(second["painted"]).to_have_count(0)
    expect(first["selected"]).to_contain_text("2:2")


SLOW_LINE = """{
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) { setTimeout(() => send.call(this, data), 700); };
}"""


@pytest.mark.parametrize(
    ("role", "name"), [("button", "Paint"), ("button", "Paint some vertices"), ("tab", "Count")]
)
def test_a_drag_straight_after_taking_the_brush_paints(visit, role, name):
    visitor = visit(script=SLOW_LINE)
    start, end = visitor.pixels(0.3 + 0j), visitor.pixels(-0.5 + 0j)
    visitor.page.get_by_role(role, name=name, exact=True).click()
    visitor.page.mouse.move(*start)
    visitor.page.mouse.down()
    visitor.page.mouse.move(*end, steps=3)
    visitor.page.mouse.up()
    visitor.until(lambda: "paint" in visitor.query)
    if name == "Count":  # whose example has 8 vertices
        visitor.until(lambda: int(visitor["members"].inner_text()) > 8)
    assert (visitor.center, "view" in visitor.query) == ("0:0", False)
