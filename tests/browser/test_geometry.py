"""The first screen, filled faces, ruler and compass, and patterns."""

import math
from urllib.parse import urlencode
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import grid
from support.visitor import Researcher, area


def angle_sum(corners):
    """In degrees, by the law of cosines."""
    sides = [
        2 * math.asinh(abs(p - q) / math.sqrt((1 - abs(p) ** 2) * (1 - abs(q) ** 2)))
        for p, q in zip(corners, np.roll(corners, 1), strict=True)
    ]
    cosh, sinh = np.cosh(sides), np.sinh(sides)
    cosines = (np.roll(cosh, 1) * np.roll(cosh, 2) - cosh) / (np.roll(sinh, 1) * np.roll(sinh, 2))
    return np.degrees(np.arccos(cosines)).sum()


def reads_sum_of(visitor, corners):
    visitor.until(lambda: abs(float(visitor["angle-sum"].inner_text()[:-1]) - angle_sum(corners)) < 0.6)


def test_the_first_screen_is_bare_and_a_typed_tiling_shows_its_own_faces(visit):
    visitor = visit("")
    expect(visitor.page.get_by_role("link", name="Start the lessons")).to_be_visible()
    for folded in (visitor["properties"], visitor.button("Paint"), visitor.button("Klein")):
        expect(folded).to_be_hidden()
    visitor.fill("Grid", "6,4")
    expect(visitor.disk).to_have_attribute("data-grid", "{6,4}")
    visitor.settle()
    visitor.page.mouse.click(*visitor.pixels(0.05j))
    expect(visitor["face-angles"]).to_have_text("90.0°")
    expect(visitor["face-area"]).to_have_text(f"{math.pi:.3f}")
    visitor.press("More options")
    expect(visitor["properties"]).to_be_visible()
    visitor.fill("Grid", "7.6.6")
    expect(visitor["grid"]).to_have_text("t{3,7}")
    visitor.press("Chequerboard")
    expect(visitor.page.get_by_text("A chequerboard is impossible here")).to_be_visible()
    visitor.press("Vertex")
    visitor.until(lambda: visitor.query.get("middle") == "vertex")
    visitor.settle()
    visitor.page.mouse.click(*visitor.pixels(0j))
    expect(visitor["selected"]).to_contain_text("0:0")


@pytest.mark.parametrize("ring", [0, 1000])
def test_a_triangle_is_drawn_measured_dragged_and_undone(visit, ring):
    visitor = visit(f"grid={{5,4}}&tiles=faces&at={ring}:{grid('{5,4}').ring_size(ring) // 3}")
    visitor.press("Ruler and compass")
    visitor.page.get_by_label("Snap to vertices").uncheck()
    corners = [-0.5 - 0.2j, 0.5 - 0.4j, 0.1 + 0.3j]
    for corner in corners:
        visitor.page.mouse.click(*visitor.pixels(corner))
    reads_sum_of(visitor, corners)
    visitor.settle()
    visitor.drag(corners[2], 0.2 + 0.8j)
    reads_sum_of(visitor, [*corners[:2], 0.2 + 0.8j])
    visitor.press("Undo")
    reads_sum_of(visitor, corners)
    # Snapped to three corners of the pentagon in the middle, it has the pentagon's right angle.
    visitor.page.get_by_label("Snap to vertices").check()
    radius = math.tanh(math.acosh(1 / math.tan(math.pi / 5)) / 2)
    for at, corner in enumerate(corners):
        visitor.drag(corner, 1j * (radius + 0.01) * np.exp(0.4j * np.pi * at))
    expect(visitor["measures"]).to_contain_text("∠Q 90.0°")
    measures = visitor["measures"].inner_text()
    visitor.until(lambda: visitor.query.get("construction", "").count(",") == 3)
    expect(visit(urlencode(visitor.query))["measures"]).to_have_text(measures, use_inner_text=True)


def test_a_motif_repeats_as_it_is_drawn_and_is_exported_and_kept(visit, tmp_path):
    visitor = visit("grid={6,4}&tiles=faces", Researcher)
    visitor.press("Draw a pattern")
    visitor.press("red pen")
    start, end = 0.05 + 0.2j, 0.12 + 0.35j

    def is_red(point):
        (left, top), box = visitor.pixels(point), visitor.disk.bounding_box()
        row, column = round(top - box["y"]), round(left - box["x"])
        return area(visitor.picture()[row : row + 1, column : column + 1], "red") == 1

    turned, mirrored = (start + end) / 2 * np.exp(1j * np.pi / 3), -((start + end) / 2).conjugate()
    visitor.page.mouse.move(*visitor.pixels(start))
    visitor.page.mouse.down()
    visitor.page.mouse.move(*visitor.pixels(end), steps=5)
    visitor.until(lambda: is_red(turned) and is_red(mirrored))
    visitor.page.mouse.up()
    visitor.press("Rotations")
    visitor.until(lambda: not is_red(mirrored))
    assert is_red(turned)
    visitor.press("Share")
    figure = ElementTree.parse(visitor.download("Download SVG", tmp_path / "pattern.svg"))
    assert sum(path.get("d").count("Z") for path in figure.find(".//*[@id='motif']")) > 500
    visitor.until(lambda: visitor.query.get("repeat") == "rotations")
    visitor.page.reload()
    visitor.arrive_on_page()
    visitor.until(lambda: is_red(turned))
