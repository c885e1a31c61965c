"""Networks above the plane, their classes, and the filters, in a real browser."""

import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import measure, read_network
from hyperscope.viz.scene.style import STYLE
from support.classified import CLASSES, classified, write_files
from support.server import serving
from support.visitor import Researcher, area

NETWORK = classified()
COUNT = len(NETWORK.names)


@pytest.fixture
def files(tmp_path):
    return write_files(NETWORK, tmp_path)


def opened(visit, files, count=COUNT):
    visitor = visit("tab=networks", Researcher)
    visitor.drop(*files)
    visitor.shows(count)
    expect(visitor["trustworthiness"]).to_be_visible(timeout=90_000)
    visitor.settle()
    return visitor


@pytest.fixture
def visitor(visit, files):
    return opened(visit, files)


def hues(visitor):
    """Whether each of the first three classes' colours is in the picture."""
    picture = visitor.picture()
    colors = (list(bytes.fromhex(color[1:])) for color in STYLE.categories[:3])
    return [bool((np.abs(picture - color).max(axis=2) < 6).sum() > 100) for color in colors]


def drawn(visitor, folder):
    return read_network(visitor.download("As drawn", folder / "drawn.csv"))


def click(visitor, picture, node):
    visitor.page.mouse.click(*visitor.pixels(visitor.point(picture.r[node], picture.theta[node])))


def lasso_all(visitor):
    visitor.tool("Lasso")
    corners = [visitor.pixels(1.01 * np.exp(1j * angle)) for angle in np.linspace(0, 2 * np.pi, 30)]
    visitor.page.mouse.move(*corners[0])
    visitor.page.mouse.down()
    for corner in corners[1:]:
        visitor.page.mouse.move(*corner)
    visitor.page.mouse.up()


def test_vectors_edges_and_classes_dropped_together_give_a_coloured_labelled_picture(visitor, tmp_path):
    assert hues(visitor) == [True] * 3
    assert visitor.figure("auc") == pytest.approx(measure(NETWORK)["auc"], abs=5e-4)
    expect(visitor["legend"]).to_contain_text(CLASSES[0])
    labelled = area(visitor.picture(), "ink")
    visitor.press("Labels")
    visitor.until(lambda: area(visitor.picture(), "ink") < labelled - 30)
    assert read_network(visitor.download("Coordinates", tmp_path / "true.csv")).dimension == 5
    visitor.press("Move")
    expect(visitor.page.get_by_text("Moving is for the plane")).to_be_visible()
    expect(visitor.button("Improve")).to_have_count(0)


def test_the_legend_hides_classes_from_the_picture_and_the_lasso_and_a_reload_keeps_that(visitor, tmp_path):
    visitor["legend"].get_by_role("button", name=CLASSES[1], exact=True).click()
    visitor.until(lambda: hues(visitor) == [True, False, True])
    visitor.press("Show only eels")
    visitor.until(lambda: hues(visitor) == [False, False, True])
    lasso_all(visitor)
    expect(visitor["narrowed"]).to_contain_text("30 nodes in the lasso")
    chosen = read_network(visitor.download("Download these", tmp_path / "chosen.csv"))
    assert (chosen.names, chosen.dimension) == (NETWORK.names[2::3], 5)
    visitor.page.reload()
    visitor.shows(COUNT)
    visitor.until(lambda: hues(visitor) == [False, False, True])
    visitor.press("Show all")
    visitor.until(lambda: hues(visitor) == [True] * 3)


def test_a_click_gives_the_true_nearest_the_coinciding_and_the_exact_view(visitor, tmp_path):
    before = drawn(visitor, tmp_path)
    click(visitor, before, 0)
    expect(visitor["coinciding"]).to_be_visible()
    first = visitor["node-a"].inner_text()
    visitor["coinciding"].get_by_role("button").click()
    expect(visitor["node-a"]).to_have_text(({"n0", "n1"} - {first}).pop())
    row = NETWORK.coordinates.distances_from(0)
    expect(visitor["nearest"].get_by_role("button").nth(1)).to_have_text(NETWORK.names[np.argsort(row)[2]])
    visitor.press("See exact distances from here")
    expect(visitor["exact"]).to_be_visible()
    visitor.until(lambda: drawn(visitor, tmp_path).r == pytest.approx(row, abs=1e-6))
    visitor.press("Back to the whole picture")
    visitor.until(lambda: drawn(visitor, tmp_path).r == pytest.approx(before.r))


def test_classes_without_edges_give_a_verdict_and_columns_filter_and_label(visit, files):
    visitor = opened(visit, [files[0], files[2]])
    expect(visitor["verdict"]).to_contain_text("By chance, 32.6%")
    expect(visitor["strays"]).to_contain_text("n1")
    for measure_key in ("agreement", "recall"):
        visitor.choose("Colour by", measure_key)
        expect(visitor["legend"].locator(".ramp")).to_be_visible()
    visitor.choose("Filter by", "column:mass")
    visitor.fill("At least", "80")
    expect(visitor["hidden"]).to_contain_text("80 nodes hidden by mass")
    visitor.settle()
    before = visitor.picture()
    visitor.choose("Label by", "column:class")
    visitor.until(lambda: (visitor.picture() != before).any())


def test_a_rare_one_of_many_classes_can_be_shown_alone(visit, tmp_path):
    network = classified(classes=[f"kind {kind}" for kind in range(30)])
    visitor = opened(visit, write_files(network, tmp_path))
    visitor.press("Show only kind 29")
    expect(visitor["hidden"]).to_contain_text("87 nodes hidden")
    expect(visitor["legend"]).to_contain_text("Show all")  # the list has been drawn anew
    assert visitor["legend"].locator("ul").evaluate("list => list.scrollTop") > 0


def test_a_served_network_is_refined_in_view_and_can_be_stopped_and_resumed(browser, tmp_path):
    with serving("--port", "0", *write_files(classified(6_000), tmp_path)) as server:
        visitor = Researcher(browser, server.url)
        visitor.press("Stop refining")
        expect(visitor["neighbor_recall"]).to_be_visible(timeout=60_000)
        stopped = visitor.figure("neighbor_recall")
        visitor.press("Go on refining")
        expect(visitor["refining"]).to_be_visible()
        expect(visitor["refining"]).to_be_hidden(timeout=120_000)
        assert visitor.figure("neighbor_recall") > stopped
        expect(visitor.button("Undo")).to_be_disabled()
        visitor.context.close()
