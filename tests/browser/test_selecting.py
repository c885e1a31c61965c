import re

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import grid
from support.oracles import ball_graph, plane_distance
from support.visitor import area


def test_one_click_describes_a_vertex(visit):
    visitor, g, v = visit(), grid("G711"), (3, 4)
    visitor.page.mouse.move(*visitor.at_home(v))
    expect(visitor["tip"]).to_have_text(f"3:4 · type {g.type(v)}")
    visitor.click(v)
    expect(visitor["selected"]).to_contain_text("3:4")
    expect(visitor["type"]).to_have_text(str(g.type(v)))
    expect(visitor["degree"]).to_have_text(str(len(g.neighbors(v))))
    expect(visitor["parents"]).to_have_text(" ".join(map(str, g.parents(v))))
    expect(visitor["children"]).to_have_text(" ".join(map(str, g.children(v))))
    rows = [f"{s[0].ring} {s[0]}" + (f" to {s[-1]}" if s[1:] else "") for s in g.ancestors(v)]
    expect(visitor["segments"].locator("tr[data-hover]")).to_have_text(rows)


def test_hovering_a_row_lights_its_segment(visit):
    visitor = visit("select=3:4&at=0:0")
    before = visitor.picture()
    visitor["segments"].locator("tr[data-hover='0']").hover()
    visitor.until(lambda: (visitor.picture() != before).any())
    rows, columns = np.nonzero((visitor.picture() != before).any(axis=2))
    assert (rows.mean(), columns.mean()) == pytest.approx(np.array(before.shape[:2]) / 2, abs=5)
    visitor["grid"].hover()
    visitor.until(lambda: (visitor.picture() == before).all())


def test_two_clicks_give_the_distance_and_a_third_starts_again(visit):
    visitor, g, v, w = visit(), grid("G711"), (4, 3), (5, 19)
    assert area(visitor.picture(), "along") == 0
    visitor.click(v)
    visitor.click(w)
    distance = nx.shortest_path_length(ball_graph("G711", 5), v, w)
    expect(visitor["distance"]).to_have_text(str(distance))
    inward, along, outward, total = map(int, re.findall(r"\d+", visitor["sum"].inner_text()))
    assert (inward + along + outward, total, outward - inward) == (distance, distance, 1)
    expect(visitor["continuous"]).to_have_text(f"{plane_distance(*g.polar([v]), *g.polar([w]))[0]:.2f}")
    visitor.settle()
    picture = visitor.picture()
    assert min(area(picture, role) for role in ("a", "along", "b")) > 100
    visitor.until(lambda: visitor.query.get("select") == "4:3,5:19")
    visitor.click((1, 1))
    expect(visitor["distance"]).to_have_count(0)
    expect(visitor["selected"]).to_contain_text("1:1")


def test_the_stepper_replays_the_search(visit):
    visitor = visit("grid=G711&select=7:12,8:40")
    rows = visitor["search"].locator("tr[data-hover]")
    everything = rows.all_inner_texts()
    assert len(everything) > 2
    pictures = {visitor.picture().tobytes()}
    visitor.press("Replay ring by ring")
    for step in range(len(everything)):
        expect(rows).to_have_count(step + 1)
        expect(visitor["narration"]).to_contain_text(f"In ring {7 - step} ")
        visitor.until(lambda: visitor.picture().tobytes() not in pictures)
        pictures.add(visitor.picture().tobytes())
        visitor.page.keyboard.press("Enter")  # the focus stays on the button that goes on
    expect(visitor.button("Replay ring by ring")).to_be_visible()
    assert rows.all_inner_texts() == everything


def test_a_long_replay_follows_the_search_and_can_be_skipped(visit):
    visitor = visit(f"select=1000:0,1000:{10**200}")
    visitor.press("Replay ring by ring")
    visitor.arrive("1000:0")
    visitor.press("skip")
    expect(visitor["distance"]).to_have_text("1692")


def test_the_example_has_all_three_parts(visit):
    visitor = visit()
    visitor.press("Show an example")
    expect(visitor["sum"]).to_have_text("1 + 2 + 2 = 5")


def test_a_vertex_out_of_view_leaves_a_pointer_that_leads_to_it(visit):
    visitor, g = visit("select=60:123456789012&at=0:0"), grid("G711")
    direction = 1j * np.exp(1j * g.polar(["60:123456789012"])[1][0])
    visitor.page.mouse.move(*visitor.pixels(0.985 * direction))
    expect(visitor["tip"]).to_have_text("Fly to A")
    visitor.page.mouse.click(*visitor.pixels(0.985 * direction))
    visitor.arrive("60:123456789012")


def test_a_long_address_is_shortened_and_copied_whole(visit):
    address = f"1000:{grid('G711').ring_size(1000) // 7}"
    visitor = visit(f"select={address}", permissions=["clipboard-read", "clipboard-write"])
    assert len(visitor["selected"].inner_text()) < 30
    visitor.press("Copy the address of A")
    assert visitor.page.evaluate("navigator.clipboard.readText()") == address


def test_colouring_by_distance_measures_from_the_selection(visit):
    visitor, v, w = visit("select=2:3&at=0:0"), (2, 3), (4, 30)
    visitor.press("Distance")
    expect(visitor.page.get_by_text("Steps from A.")).to_be_visible()
    visitor.page.mouse.move(*visitor.at_home(w))
    distance = nx.shortest_path_length(ball_graph("G711", 4), v, w)
    expect(visitor["tip"]).to_have_text(f"4:30 · distance from A {distance}")
