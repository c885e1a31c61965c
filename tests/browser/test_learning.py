"""Each lesson's task is answered wrongly, and then rightly."""

import copy
import re

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import Dhrg, grid
from support.oracles import ball_graph
from support.pupil import Pupil
from support.server import serving


@pytest.fixture
def learn(visit):
    def learn(name, **options):
        pupil = visit(f"tab=learn&lesson={name}", Pupil, **options)
        expect(pupil["task"]).to_be_visible()
        pupil.page.wait_for_timeout(300)
        pupil.settle()
        return pupil

    return learn


def test_the_disk(learn):
    pupil = learn("disk")
    (r,), (theta,) = grid("G710").polar([(3, 10)])
    pupil.reads(f"drawn at {100 / np.cosh(r / 2) ** 2:.1f} %")
    pupil.check("Press on A itself")
    pupil.drag(1j * np.tanh(r / 2) * np.exp(1j * theta), 0j)
    pupil.reads("A is drawn at 100 %")
    pupil.check("Right.")
    expect(pupil["lessons"].get_by_role("img", name="done")).to_have_count(1)
    pupil.follow("Next lesson")
    pupil.reads("2. Parallels")
    expect(pupil["verdict"]).to_have_count(0)


def test_parallels_circles_and_motions(learn):
    pupil = learn("parallels")
    pupil.check("Pull R further")
    pupil.drag(0.15j, 0.8j)
    pupil.check("Right.")
    pupil.turn_to("Circles and horocycles")
    pupil.check("Drag the centre P")
    pupil.drag(-0.05j, 0.85j)
    pupil.check("Right.")
    pupil.turn_to("Motions")
    pupil.check("P' is still")
    pupil.drag(0.6 + 0.45j, 0.2 + 0.25j)
    pupil.check("leave P and X where they were")
    pupil.press("Start again")
    pupil.check("P' is still")
    # The mirror is the circle at right angles to the rim in which P and X are inverse.
    p, x = -0.2 + 0.25j, 0.6 + 0.45j
    center = (x * (1 - abs(p) ** 2) - p * (1 - abs(x) ** 2)) / (abs(x) ** 2 - abs(p) ** 2)
    pupil.page.get_by_label("Snap to vertices").uncheck()
    for start, turn in ((0.6j, -0.3), (-0.6j, 0.3)):
        pupil.drag(start, center * (1 - np.sqrt(1 - abs(center) ** -2) * np.exp(1j * turn)))
    pupil.check("Right.")


def test_patterns_models_and_the_record(learn, tmp_path):
    pupil = learn("patterns")
    pupil.check("Nothing is drawn yet", 6)
    pupil.drag(0.1 + 0.1j, 0.25 + 0.2j)
    pupil.check("Choose Rotations", 6)
    pupil.press("Rotations")
    pupil.check("the shaded ones get no copy", 12)
    pupil.check("Right.", 6)
    pupil.turn_to("One plane, many maps")
    pupil.check("has to bend lines")
    pupil.slide("Map", 3)
    expect(pupil.disk).to_have_attribute("data-model", "klein")
    pupil.check("Right.")
    pupil.turn_to("Mirrors and patterns")
    pupil.check("Right.", 6)  # the drawing has waited
    pupil.press("My record")
    pupil.page.get_by_label("Your name").fill("<b>Åsa")
    record = pupil.download("Download", tmp_path / "record.html").read_text("utf-8")
    assert "&lt;b&gt;Åsa" in record
    assert re.findall(r"\. ([^<]+)</td><td>✓", record) == ["Mirrors and patterns", "One plane, many maps"]
    pupil.press("Print")
    expect(pupil.page.frame_locator("iframe.printed").locator("body")).to_contain_text("Solved 2 of 16")


def test_angles_by_touch_with_the_disk_and_the_task_in_sight(learn):
    pupil = learn("angles", viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    expect(pupil.page.get_by_text("Tap the first corner")).to_be_visible()
    for size, verdict in ((0.3, "still add up to"), (0.85, "Right.")):
        before = pupil["lesson"].inner_text()
        for corner in range(3):
            pupil.page.touchscreen.tap(*pupil.pixels(size * np.exp(2j * np.pi * corner / 3)))
        expect(pupil["lesson"]).not_to_have_text(before, use_inner_text=True)
        pupil.button("Check").tap()
        expect(pupil["verdict"]).to_contain_text(verdict)
        for part in (pupil.disk, pupil["task"], pupil["verdict"]):
            expect(part).to_be_in_viewport(ratio=0.99)
    pupil.page.get_by_role("tab", name="Count").tap()
    for part in (pupil.disk, pupil["count"]):
        expect(part).to_be_in_viewport(ratio=0.99)


def test_tilings(learn):
    pupil = learn("tilings")
    pupil.check("A triangle has p = 3")
    pupil.slide("Sides of a tile", 3)
    pupil.reads("this tiling is spherical")
    expect(pupil["plate"].locator("polyline").first).to_be_visible()
    pupil.press("{3,6} is flat")
    expect(pupil.page.get_by_role("slider", name="Tiles at a corner")).to_have_value("6")
    pupil.check("6 flat triangles make 360°")
    pupil.slide("Tiles at a corner", 7)
    expect(pupil.disk).to_have_attribute("data-grid", "G710")
    expect(pupil["plate"]).to_have_count(0)
    pupil.check("Right.")


def test_subdivision(learn):
    pupil = learn("subdivision")
    pupil.check("raise b")
    start, end = (
        pupil.page.locator(f"[data-spot='{spot}']").bounding_box() for spot in ("a=2&b=0", "a=1&b=2")
    )
    pupil.page.mouse.move(start["x"] + start["width"] / 2, start["y"] + start["height"] / 2)
    pupil.page.mouse.down()
    pupil.page.mouse.move(end["x"], end["y"], steps=12)
    pupil.page.mouse.up()
    expect(pupil.disk).to_have_attribute("data-grid", "G712")
    pupil.reads("b² = 7 small")
    pupil.check("Right.")
    pupil.press("Open in the explorer")
    expect(pupil["grid"]).to_have_text("G712")


def test_rings(learn):
    pupil = learn("rings")
    sizes = np.bincount([ring for ring, _ in ball_graph("G710", 7)])
    pupil.slide("Rings", 6)
    pupil.reads(f"ring 6 has {sizes[6]:,}")
    pupil.check("Type a number", "many")
    pupil.check("the flat plane's ring 7", 42)
    pupil.check("Right.", f"{sizes[7]:,}")


def test_types(learn):
    pupil = learn("types")
    pupil.check("A is in ring 1")
    pupil.click((3, 1), "G710")
    pupil.reads("A's is 3:1")
    pupil.check("type 1 has 3")
    pupil.click((3, 2), "G710")
    pupil.reads("A's is 3:2")
    pupil.check("Right.")


def test_distance(learn):
    pupil = learn("distance")
    pupil.reads("1 + 2 + 2 = 5 steps")
    pupil.check("Follow the link", 5)
    pupil.follow("a new pair")
    pupil.reads("Start with ring 4")
    expect(pupil["search"]).to_have_count(0)
    steps = nx.shortest_path_length(ball_graph("G711", 5), (4, 3), (5, 19))
    pupil.check("There is a shorter way", steps + 1)
    pupil.check("Right.", steps)
    pupil.press("Open in the explorer")
    expect(pupil["distance"]).to_have_text(str(steps))


def test_triangles(learn):
    pupil = learn("triangles")
    pupil.check("Follow the link")
    pupil.follow("a huge one")
    pupil.reads("sides of 40, 40")
    pupil.follow("the pentagons")
    expect(pupil.disk).to_have_attribute("data-grid", "{5,4}")
    pupil.settle()
    pupil.check("Find a pentagon")
    pupil.click((2, 3), "{5,4}")
    pupil.reads("has no canonical")
    pupil.check("Right.")


def test_floats(learn):
    pupil = learn("floats")
    pupil.reads("comes out as 1.090550. From the addresses it is 1.090550")
    pupil.check("In ring 3 they still differ")
    pupil.follow("ring 36")
    pupil.reads("A is 36:")
    expect(pupil["lesson"]).not_to_contain_text("comes out as 1.090550")
    pupil.slide("Ring", 55)
    pupil.reads("A is 55:")
    pupil.reads("From the addresses it is 1.090550")
    pupil.check("Right.")


def test_counting(learn):
    pupil = learn("counting")
    pupil.reads("holds 85 vertices. They make 3,570 pairs")
    pupil.check("Slide to 20 first", 5)
    pupil.slide("Radius of the ball", 20)
    pupil.reads("radius 20 holds")
    pupil.check("not the longest bar", 40)
    pupil.check("Right.", 39)
    pupil.press("Start again")
    pupil.reads("holds 85 vertices")
    pupil.press("Open in the explorer")
    expect(pupil["count"]).to_have_text(f"{85 * 84:,}")


def test_networks(learn):
    pupil = learn("networks")
    pupil.shows(300)
    pupil.reads("that is the AUC")
    pupil.check("No node is selected")
    network = Dhrg.tuned(grid("G711"), 300, 6, 2.5, 0.2).sample(1)
    degrees = np.bincount(network.edges.ravel())
    for node, verdict in ((network.r.argmax(), "others have more"), (degrees.argmax(), "Right.")):
        pupil.page.mouse.click(*pupil.pixels(pupil.point(network.r[node], network.theta[node])))
        pupil.reads(f"Your node is {round(network.r[node], 1):g} from")
        pupil.check(verdict)
    pupil.press("Open in the explorer")
    expect(pupil["edges"]).to_have_text(f"{len(network.edges):,}")
    expect(pupil["node-a"]).to_have_text(network.names[degrees.argmax()])


def test_a_term_leads_to_its_lesson_and_the_visitors_own_scene_waits(visit):
    pupil = visit("grid=G720&select=2:1,3:9&paint=blue@1:0-3", Pupil)
    expect(pupil["painted"]).to_have_text("4")
    pupil.drag(0.4j, 0j)
    pupil.page.mouse.move(0, 0)
    pupil.settle()
    before = pupil.picture()
    pupil.follow("Growth")
    pupil.reads("10. Rings and growth")
    expect(pupil.disk).to_have_attribute("data-grid", "G710")
    pupil.until(lambda: pupil.query == {"tab": "learn", "lesson": "rings"})
    pupil.page.go_back()
    expect(pupil.disk).to_have_attribute("data-grid", "G720")
    pupil.settle()
    assert (np.abs(pupil.picture() - before).max(axis=2) > 60).mean() < 0.003


def test_a_teachers_lesson_follows_the_others_and_its_markup_stays_text(browser, tmp_path):
    (tmp_path / "1-mine.md").write_text(
        '+++\ntitle = "<i>Mine</i>"\nscene = "grid={4,5}"\n[task]\nask = "Ring 2?"\nnumber = true\n'
        'goal = "answer == grid.ring_size(2)"\n+++\n<img src=x> ![far](http://example.org/x.png) **bold**'
    )
    with serving("--port", "0", "--lessons", tmp_path) as server:
        pupil = Pupil(browser, f"{server.url}?tab=learn&lesson=mine")
        pupil.reads("17. <i>Mine</i>")
        pupil.reads("<img src=x>")
        expect(pupil["lesson"].locator("img")).to_have_count(0)
        expect(pupil["lesson"].locator("strong")).to_have_text("bold")
        pupil.check("Not yet.", 14)
        pupil.check("Right.", 15)
        pupil.context.close()


def solve_the_first_lesson(pupil):
    (r,), (theta,) = grid("G710").polar([(3, 10)])
    pupil.drag(1j * np.tanh(r / 2) * np.exp(1j * theta), 0j)
    pupil.reads("A is drawn at 100 %")
    pupil.check("Right.")


def ticks(pupil):
    return pupil["lessons"].get_by_role("img", name="done")


def test_ticks_belong_to_the_browser_until_they_are_forgotten(learn, server):
    pupil = learn("disk")
    other = copy.copy(pupil)
    other.page = pupil.context.new_page()
    other.page.goto(f"{server.url}?tab=learn&lesson=counting")
    other.arrive_on_page()
    solve_the_first_lesson(pupil)
    expect(ticks(other)).to_have_count(1)
    other.slide("Radius of the ball", 20)
    other.reads("radius 20 holds")
    other.check("Right.", 39)
    expect(ticks(pupil)).to_have_count(2)
    other.page.wait_for_timeout(500)
    for link in ("?tab=learn&lesson=rings", ""):
        pupil.page.goto(server.url + link)
        pupil.arrive_on_page()
        pupil.page.get_by_role("tab", name="Learn").click()
        expect(ticks(pupil)).to_have_count(2)
    pupil.press("Share")
    expect(pupil["solved"]).to_have_text("2 lessons done")
    expect(pupil["earlier"]).to_have_count(0)
    pupil.page.once("dialog", lambda dialog: dialog.accept())
    pupil.press("Forget all of it")
    expect(ticks(other)).to_have_count(0)
    other.page.reload()
    other.reads("radius")
    expect(ticks(other)).to_have_count(0)


def test_ticks_that_were_kept_with_the_work_of_a_tab_are_taken_over(learn, server):
    """That is where a browser has them from the first format."""
    pupil = learn("rings")
    pupil.page.evaluate(
        """async () => {
          const parts = { scene: '"version":1,"scene":{},"solved":["disk","types"]', grids: "", network: "" };
          await (await importShim("#page/storage.js")).put("old", "2 lessons done", parts, parts);
          localStorage.clear();
        }"""
    )
    pupil.page.goto(f"{server.url}?tab=learn&lesson=floats")
    expect(ticks(pupil)).to_have_count(2, timeout=60_000)
