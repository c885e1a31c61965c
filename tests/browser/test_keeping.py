"""Links, workspace files, reloads and a server that stops."""

import copy
import json
import time
from pathlib import Path
from urllib.parse import quote, urlencode, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core.files.text import Upload
from hyperscope.viz.sharing.file import read_workspace
from support.networks import COUNT, NAMES, THETA, R, edge_table, table
from support.server import serving
from support.visitor import Researcher

FIRST_FORMAT = Path(__file__).parents[1] / "viz" / "sharing" / "workspace-1.json"
MARKUP = "<img src=x onerror=alert(1)>"


def alike(first, second):
    return (np.abs(first - second).max(axis=2) > 60).mean() < 0.003


def paint(visitor, count):
    visitor.fill("How many", count)
    visitor.press("Scatter")
    expect(visitor["painted"]).to_have_text(f"{count:,}", timeout=60_000)


def kept(visitor, summary):
    """Wait until the browser's database has the work."""
    notes = "async () => (await (await importShim('#page/storage.js')).list()).map(({ summary }) => summary)"
    visitor.until(lambda: summary in visitor.page.evaluate(notes))


def reload(visitor):
    visitor.page.reload()
    expect(visitor.disk).to_be_visible(timeout=60_000)


def test_a_link_holds_the_template_and_the_paint(visit):
    visitor = visit("tab=count&grid=G710&model=klein", permissions=["clipboard-read", "clipboard-write"])
    visitor.press("Two-colour pair")
    visitor.press("scatter an example")
    expect(visitor["count"]).to_have_text("625")
    visitor.page.get_by_label("Distance x–y").select_option("0=5")
    expect(visitor["count"]).not_to_have_text("625")
    visitor.press("Share")
    expect(visitor["left-out"]).to_have_count(0)
    visitor.press("Copy")
    link = visitor.page.evaluate("navigator.clipboard.readText()")
    visitor.page.keyboard.press("Escape")
    expect(visitor.button("Share")).to_be_focused()
    other = visit(urlsplit(link).query)
    expect(other["count"]).to_have_text(visitor["count"].inner_text())
    other.settle()
    assert alike(other.picture(), visitor.picture())


def test_a_link_holds_a_sample_and_the_view_of_it(visit):
    visitor = visit("tab=networks&network=karate&nodes=0,33&map=disk", Researcher)
    visitor.shows(34)
    visitor.choose("Colour by", "degree")
    visitor.drag(0.3 + 0.9j, 0.2j)
    visitor.press("Zoom in")
    visitor.until(lambda: "1.25" in visitor.query.get("look", ""))
    other = visit(urlencode(visitor.query), Researcher)
    other.shows(34)
    expect(other["hops"]).to_have_text("2")
    other.settle()
    assert alike(other.picture(), visitor.picture())


def test_what_is_too_big_for_a_link_goes_by_file(visit, tmp_path):
    visitor = visit("grid=G710&select=2:1,3:9", Researcher)
    paint(visitor, 3_000)
    mean = visitor["mean"].inner_text()
    (tmp_path / "g.edges").write_text(f"a,b\nb,c\nc,a\nc,{MARKUP}\n")
    visitor.drop(tmp_path / "g.edges")
    visitor.shows(4)
    for tab, words in (("Networks", "cannot hold this network"), ("Explore", "too much for a link")):
        visitor.page.get_by_role("tab", name=tab).click()
        visitor.press("Share")
        expect(visitor["left-out"]).to_contain_text(words)
        file = visitor.download("Save the workspace", tmp_path / "work.json")
    visitor.until(lambda: visitor.query.get("without") == "paint")
    other = visit(urlencode(visitor.query), Researcher)
    expect(other["notice"]).to_contain_text("could not hold the paint")
    other.press("Share")
    other.upload(file)
    expect(other["mean"]).to_have_text(mean)
    other.settle()
    assert alike(other.picture(), visitor.picture())
    other.page.get_by_role("tab", name="Networks").click()
    expect(other["roster"]).to_contain_text(MARKUP)
    expect(other["roster"].locator("img")).to_have_count(0)


def test_a_bad_file_is_refused_by_name_and_changes_nothing(visit, tmp_path):
    visitor = visit("grid=G720", Researcher)
    paint(visitor, 50)
    text = FIRST_FORMAT.read_text()
    for name, content, cause in [
        ("cut.json", text[:-40], "damaged or cut short"),
        ("<b>new.json", json.dumps(json.loads(text) | {"version": 99}), "from a newer Hyperscope"),
    ]:
        (tmp_path / name).write_text(content)
        visitor.drop(tmp_path / name)
        expect(visitor["notice"]).to_contain_text(f"'{name}' was not opened")
        expect(visitor["notice"]).to_contain_text(cause)
        expect(visitor["painted"]).to_have_text("50")
        expect(visitor["grid"]).to_have_text("G720")


def test_work_that_a_file_replaces_can_be_had_back(visit):
    visitor = visit("grid=G720", Researcher)
    paint(visitor, 50)
    visitor.drop(FIRST_FORMAT)
    expect(visitor.disk).to_have_attribute("data-grid", "G710")
    visitor.page.wait_for_timeout(500)
    visitor.press("Share")
    visitor.press("50 painted on G720")
    expect(visitor["grid"]).to_have_text("G720")
    expect(visitor["painted"]).to_have_text("50")
    visitor.press("Share")
    with visitor.page.expect_event("dialog") as question:
        visitor.page.once("dialog", lambda dialog: dialog.accept())
        visitor.press("Forget all of it")
    assert "cannot be undone" in question.value.message
    visitor.page.wait_for_timeout(500)
    visitor.press("Share")
    expect(visitor.button("Save workspace")).to_be_visible()
    expect(visitor["earlier"]).to_have_count(0)


def test_a_reload_keeps_the_paint_of_every_grid_and_the_network(visit, tmp_path):
    visitor = visit("grid=G711", Researcher)
    paint(visitor, 2_000)
    visitor.fill("Grid", "{5,4}")
    expect(visitor["grid"]).to_have_text("{5,4}")
    paint(visitor, 7)
    (tmp_path / "g.edges").write_text("a b\nb c\n")
    visitor.drop(tmp_path / "g.edges")
    kept(visitor, "7 painted on {5,4}, 2,000 painted on G711, g.edges")
    for _ in range(2):
        reload(visitor)
        expect(visitor["title"]).to_have_text("g.edges")
        visitor.shows(3)
    visitor.page.get_by_role("tab", name="Explore").click()
    expect(visitor["painted"]).to_have_text("7")
    visitor.fill("Grid", "G711")
    expect(visitor["painted"]).to_have_text("2,000")


def test_a_reload_that_overtakes_a_stroke_loses_nothing(visit):
    visitor = visit("grid=G720")
    paint(visitor, 50)
    visitor.fill("Grid", "G711")
    visitor.until(lambda: visitor.query.get("grid") == "G711")
    visitor.tool("Paint")
    page = visitor.page.url
    # The new page comes late, so that the old one changes its address after the reload has begun.
    held = []
    visitor.page.route(page, lambda route: held.append(route), times=1)
    visitor.page.evaluate("addEventListener('pointerup', () => setTimeout(() => location.reload()))")
    visitor.click((2, 3))
    time.sleep(2)
    visitor.until(lambda: held)
    with visitor.page.expect_event("load"):
        held[0].continue_()
    expect(visitor["painted"]).to_have_text("1", timeout=60_000)
    visitor.fill("Grid", "G720")
    expect(visitor["painted"]).to_have_text("50")


def test_an_improved_network_outlives_a_sample_and_a_reload(visit, tmp_path):
    visitor = visit("tab=networks", Researcher)
    (tmp_path / "g.edges").write_text("a b\nb c\nc a\nc d\nd e\n")
    visitor.drop(tmp_path / "g.edges")
    visitor.shows(5)
    visitor.press("Embed")
    expect(visitor["outcome"]).to_be_visible(timeout=90_000)
    likelihood = visitor.figure("likelihood")
    visitor.page.wait_for_timeout(2_500)
    visitor.press("Random")
    visitor.shows(500)
    visitor.page.wait_for_timeout(2_500)
    reload(visitor)
    visitor.shows(500)
    visitor.page.wait_for_timeout(500)
    visitor.press("Share")
    visitor.press("g.edges (embedded from its edges)")
    visitor.shows(5)
    assert visitor.figure("likelihood") == likelihood


def test_a_changed_map_says_so_and_its_original_outlives_a_reload(visit, tmp_path):
    (tmp_path / "map").write_text(table(NAMES, R, THETA))
    (tmp_path / "edges").write_text(edge_table())
    visitor = visit("tab=networks", Researcher)
    visitor.drop(tmp_path / "map", tmp_path / "edges")
    visitor.shows(COUNT)
    original = visitor.figure("likelihood")
    expect(visitor["changed"]).to_have_count(0)
    visitor.press("Improve")
    expect(visitor["changed"]).to_contain_text("This map was changed: improved", timeout=120_000)
    improved = visitor.figure("likelihood")
    assert improved > original
    kept(visitor, "map + edges (improved)")
    reload(visitor)
    expect(visitor["changed"]).to_contain_text("improved")
    assert visitor.figure("likelihood") == improved
    with visitor.page.expect_download() as download:
        visitor.press("Coordinates")
    assert download.value.suggested_filename == "coordinates-improved.csv"
    visitor.press("Back to the original")
    expect(visitor["changed"]).to_have_count(0)
    assert visitor.figure("likelihood") == original
    kept(visitor, "map + edges")
    kept(visitor, "map + edges (improved)")


def test_a_shared_server_brings_back_a_file_that_grows_in_the_workspace(browser, tmp_path):
    """Windows-1252 takes one byte for each of these letters, and UTF-8 takes two."""
    names = [f"{'é' * 2_000}{number}" for number in range(4_000)]
    text = table(names, np.linspace(1, 9, 4_000), np.linspace(0, 6, 4_000), header="name r theta")
    (tmp_path / "map").write_text(text, encoding="cp1252")
    with serving("--port", "0", "--origin", "class.example") as server:
        visitor = Researcher(browser, server.url)
        visitor.drop(tmp_path / "map")
        kept(visitor, "map")
        reload(visitor)
        visitor.shows(4_000, timeout=60_000)
        expect(visitor["title"]).to_have_text("map")
        visitor.context.close()


def test_another_link_starts_afresh_and_back_returns_to_the_work(visit, server):
    visitor = visit("grid=G710")
    paint(visitor, 2_500)
    kept(visitor, "2,500 painted on G710")
    visitor.page.goto(f"{server.url}?grid=G710&paint=red@1:0-2")
    expect(visitor["painted"]).to_have_text("3", timeout=60_000)
    kept(visitor, "3 painted on G710")
    visitor.page.go_back()
    expect(visitor["painted"]).to_have_text("2,500", timeout=60_000)
    visitor.page.go_forward()
    expect(visitor["painted"]).to_have_text("3", timeout=60_000)


def test_two_tabs_keep_their_own_work_and_a_closed_one_can_be_had_back(visit):
    first = visit("grid=G710")
    paint(first, 2_500)
    kept(first, "2,500 painted on G710")
    second = copy.copy(first)
    with first.page.expect_popup() as popup:
        first.page.evaluate("void open(location.href)")  # like a duplicate, it copies the tab's storage
    second.page = popup.value
    second.arrive_on_page()
    expect(second["painted"]).to_have_text("2,500", timeout=60_000)
    second.fill("How many", 7)
    second.press("Scatter")
    kept(second, "2,507 painted on G710")
    second.page.close()
    reload(first)
    expect(first["painted"]).to_have_text("2,500", timeout=60_000)
    first.page.wait_for_timeout(500)
    first.press("Share")
    first.press("2,507 painted on G710")
    expect(first["painted"]).to_have_text("2,507")


def test_an_own_graph_waits_in_the_gallery_through_a_reload(visit, tmp_path):
    visitor = visit()
    (tmp_path / "mine").write_text("a b\nb c\n")
    visitor.press("Gallery")
    visitor.page.get_by_label("Use your own graph").set_input_files(tmp_path / "mine")
    expect(visitor["grid"]).to_contain_text("mine-")
    name = visitor["grid"].inner_text()
    visitor.fill("Grid", "G710")
    visitor.until(lambda: visitor.query.get("grid") == "G710")
    kept(visitor, name)
    reload(visitor)
    expect(visitor.page.get_by_text("Bringing your work back")).to_have_count(0)
    visitor.press("Gallery")
    visitor.press(name)
    expect(visitor["grid"]).to_have_text(name)


def test_a_dropped_colouring_is_painted_and_leaves_the_network(visit, tmp_path):
    visitor = visit("tab=networks", Researcher)
    visitor.shows(500)
    (tmp_path / "c.csv").write_text("vertex,color\n1:0,red\n1:1,red\n2:5,red\n")
    visitor.drop(tmp_path / "c.csv")
    expect(visitor["count"]).to_have_text("6")
    visitor.page.get_by_role("tab", name="Networks").click()
    expect(visitor["title"]).to_have_text("Random sample")
    (tmp_path / "n.csv").write_text("vertex,r,theta,color\na,1,2,red\nb,2,3,blue\n")
    visitor.drop(tmp_path / "n.csv")
    expect(visitor["title"]).to_have_text("n.csv")


def test_the_paint_survives_a_restart_of_the_server(browser, tmp_path):
    with serving("--port", "0") as server:
        visitor = Researcher(browser, f"{server.url}?grid=G711")
        paint(visitor, 2_500)
        mean = visitor["mean"].inner_text()
        kept(visitor, "2,500 painted on G711")
        assert "paint" not in visitor.query
    lost = visitor.page.get_by_text("The connection to Hyperscope was lost")
    expect(lost).to_be_visible()
    saved = visitor.download("Save it as a file", tmp_path / "work.json")
    assert read_workspace(Upload(saved.name, saved.read_bytes())).paintings[0].size == 2_500
    with serving("--port", str(urlsplit(server.url).port)):
        expect(lost).to_have_count(0, timeout=60_000)
        expect(visitor["painted"]).to_have_text("2,500", timeout=60_000)
        expect(visitor["mean"]).to_have_text(mean)
        visitor.press("Scatter")
        expect(visitor["painted"]).to_have_text("2,600")
        visitor.context.close()


def test_a_browser_that_keeps_nothing_says_so(visit):
    visitor = visit(script="indexedDB.open = () => { throw new Error('off'); }")
    paint(visitor, 5)
    visitor.until(lambda: "paint" in visitor.query)
    visitor.press("Share")
    expect(visitor.page.get_by_text("refuses to keep your work")).to_be_visible()


@pytest.mark.parametrize("name", ["paint", "template", "network", "lesson"])
def test_markup_in_a_link_stays_text(visit, name):
    visitor = visit(f"tab={'learn' if name == 'lesson' else 'count'}&{name}={quote(MARKUP)}")
    expect(visitor["notice"]).to_contain_text(MARKUP)
    expect(visitor.page.locator("img[src=x]")).to_have_count(0)
