import math

import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import grid
from hyperscope.viz.scene.style import LIGHT


def tile_share(visitor):
    """The least share of pixels with a type's colour, among 24 slices of a band near the rim."""
    picture = visitor.picture()
    rows, columns = np.indices(picture.shape[:2])
    points = (columns - picture.shape[1] / 2 + 1j * (rows - picture.shape[0] / 2)) / visitor.radius
    colors = np.array([list(bytes.fromhex(color[1:])) for color in LIGHT.types[1:7]])
    band = (abs(points) > 0.9) & (abs(points) < 0.96)
    tiled = np.abs(picture[band][:, None] - colors).max(axis=2).min(axis=1) < 12
    slices = (np.angle(points[band]) % (2 * math.pi) // (math.pi / 12)).astype(int)
    return min(tiled[slices == number].mean() for number in range(24))


def test_a_hundred_tiles_out_and_back(visit):
    visitor, g = visit("tiles=dual"), grid("G711")
    home, start, end = visitor.picture(), 0.6 + 0.11j, -0.55 - 0.2j
    drags = 0
    while g.distance(g.root, visitor.center) < 100:
        visitor.drag(start, end)
        drags += 1
        assert tile_share(visitor) > 0.6
    for _ in range(drags):
        visitor.drag(end, start)
        assert tile_share(visitor) > 0.6
    assert visitor.center == "0:0"
    visitor.page.mouse.move(0, 0)
    visitor.settle()
    assert (np.abs(visitor.picture() - home).max(axis=2) > 40).mean() < 0.001


def test_a_drag_keeps_its_vertex_under_the_pointer(visit):
    visitor = visit()
    visitor.page.mouse.move(*visitor.at_home((6, 40)))
    visitor.page.mouse.down()
    visitor.page.mouse.move(*visitor.pixels(0j), steps=25)
    visitor.page.mouse.up()
    visitor.arrive("6:40")
    expect(visitor["selected"]).to_have_count(0)


def test_ring_1000_looks_like_ring_5(visit):
    far = f"1000:{grid('G710').ring_size(1000) // 3}"
    near, deep = (visit(f"grid=G710&at={at}&tiles=dual") for at in ("5:100", far))
    assert deep.center == far
    # The colours differ with the types, but the white lines between the cells must be the same.
    lines = [(each.picture().min(axis=2) == 255)[200:-200, 200:-200] for each in (near, deep)]
    assert lines[0].sum() > 1000
    assert (lines[0] & lines[1]).sum() > 0.9 * (lines[0] | lines[1]).sum()
    deep.drag(0.4 + 0j, -0.4 + 0j)
    assert grid("G710").distance(far, deep.center) == 2


def test_fly_double_click_and_home(visit):
    visitor = visit("select=1:1&at=0:0")
    visitor.page.mouse.dblclick(*visitor.at_home((4, 9)))
    visitor.arrive("4:9")
    expect(visitor["distance"]).to_have_count(0)
    expect(visitor["selected"]).to_contain_text("1:1")
    visitor.fill("Address", "1500:98765432109876543210")
    visitor.arrive("1500:98765432109876543210")
    visitor.press("Home")
    visitor.arrive("0:0")


def test_the_keyboard_moves_zooms_and_selects(visit):
    visitor = visit()
    fitted = visitor.radius
    visitor.disk.press("ArrowUp")
    visitor.arrive("1:0")
    visitor.disk.press("Enter")
    expect(visitor["selected"]).to_contain_text("1:0")
    visitor.disk.press("+")
    visitor.until(lambda: visitor.radius == pytest.approx(1.25 * fitted))
    visitor.disk.press("Escape")
    expect(visitor["selected"]).to_have_count(0)
    visitor.disk.press("Home")
    visitor.arrive("0:0")
    assert visitor.radius == fitted
    visitor.disk.hover()
    visitor.page.mouse.wheel(0, -300)
    visitor.until(lambda: visitor.radius > 1.3 * fitted)


def test_touch_on_a_phone(visit):
    visitor = visit(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    assert visitor.disk.bounding_box()["width"] == 390
    session = visitor.context.new_cdp_session(visitor.page)

    def touch(*frames):
        for kind, places in zip(["touchStart"] + ["touchMove"] * len(frames), frames, strict=False):
            points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(places)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        visitor.settle()

    visitor.page.touchscreen.tap(*visitor.at_home((1, 2)))
    expect(visitor["selected"]).to_contain_text("1:2")
    touch([visitor.at_home((3, 5))], [visitor.pixels(0.2j)], [visitor.pixels(0j)])
    visitor.arrive("3:5")
    before = visitor.radius
    touch(*([visitor.pixels(-half + 0j), visitor.pixels(half + 0j)] for half in (0.2, 0.3, 0.4)))
    assert visitor.radius == pytest.approx(2 * before, rel=0.02)


def test_the_walk_ends_at_the_last_ring(visit):
    visitor = visit("grid=G710&at=1999:5")
    visitor.drag(0.85j, -0.85j)
    expect(visitor["notice"]).to_contain_text("Ring 2,000 is the limit")
    visitor.settle()
    assert visitor.center.startswith("2000:")
