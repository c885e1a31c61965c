from urllib.parse import quote, urlencode

import networkx as nx
import numpy as np
from playwright.sync_api import expect

from support.oracles import ball_graph


def test_a_link_opens_its_selection(visit):
    visitor = visit("grid=G711&select=7:12,8:40")
    distance = nx.shortest_path_length(ball_graph("G711", 8), (7, 12), (8, 40))
    expect(visitor["distance"]).to_have_text(str(distance))
    expect(visitor["notice"]).to_have_count(0)


def test_the_address_bar_brings_back_the_same_picture(visit):
    visitor = visit()
    visitor.fill("q", 8)
    expect(visitor["grid"]).to_have_text("G811")
    visitor.settle()
    visitor.click((1, 1), "G811")
    visitor.click((2, 9), "G811")
    visitor.drag(0.5 + 0.3j, -0.2j)
    visitor.press("Zoom in")
    visitor.press("Ring")
    visitor.press("Tree")
    visitor.until(lambda: visitor.query.get("layers") == "tree")
    other = visit(urlencode(visitor.query))
    assert (other.center, other["distance"].inner_text()) == (
        visitor.center,
        visitor["distance"].inner_text(),
    )
    assert (np.abs(other.picture() - visitor.picture()).max(axis=2) > 60).mean() < 0.003


def test_a_broken_link_is_named_and_stays_text(visit):
    visitor = visit(f"grid=G710&color=ring&select={quote('<img src=x onerror=alert(1)>')}")
    expect(visitor["notice"]).to_contain_text("'<img src=x onerror=alert(1)>' is not an address")
    expect(visitor["notice"].locator("img")).to_have_count(0)
    expect(visitor["grid"]).to_have_text("G710")
    visitor.press("Dismiss")
    expect(visitor["notice"]).to_have_count(0)


def test_bad_input_keeps_the_selection_and_the_paint(visit):
    visitor = visit("grid=G711&select=7:12,8:40")
    visitor.press("Scatter")
    expect(visitor["painted"]).to_have_text("100")
    for label, text, message in [
        ("q", 6, "{3,6} is flat"),
        ("q", 5, "{3,5} is spherical"),
        ("q", 51, "at most 50"),
        ("Address", "2:14", "run from 0 to 13"),
        ("Address", "2001:0", "limit of 2,000"),
    ]:
        visitor.fill(label, text)
        expect(visitor["notice"]).to_contain_text(message)
    visitor.fill("How many", 1_000_000)
    visitor.press("Scatter")
    expect(visitor["notice"]).to_contain_text("at most 20,000")
    expect(visitor["distance"]).to_have_text("8")
    expect(visitor["painted"]).to_have_text("100")
    expect(visitor["grid"]).to_have_text("G711")


def test_the_gallery_changes_the_grid_and_paint_waits_on_its_own(visit):
    visitor = visit()
    visitor.press("Scatter")
    expect(visitor["painted"]).to_have_text("100")
    for name, growth, classify_table, types in [("G710", "2.61803", "2", 3), ("G711", "1.72208", "3", 7)]:
        visitor.press("Gallery")
        visitor.press(name)
        expect(visitor["growth"]).to_have_text(growth)
        expect(visitor["tree-likeness"]).to_have_text(classify_table)
        expect(visitor["rule"].locator("tr")).to_have_count(1 + types)
        expect(visitor.page.get_by_label("b", exact=True)).to_have_value(name[-1])
        expect(visitor["painted"]).to_have_count(int(name == "G711"))
