"""One visit to each tab, judged by its pixels. They are made with the oldest libraries too."""

import numpy as np
import pytest
from playwright.sync_api import expect

from support import browsers, firefox
from support.networks import COUNT, NAMES, THETA, R, edge_table, table
from support.visitor import Researcher, area

pytestmark = pytest.mark.smoke

DISK = "[data-testid=disk]"
LINKS = {
    "explore": "select=4:3,5:19",
    "count": "tab=count&paint=red@2:0-9",
    "networks": "tab=networks",
    "learn": "tab=learn&lesson=distance",
}


def detail(picture):
    """The share of pixels that differ from the next one, in a square well inside the disk. Blank gives 0."""
    height, width, _ = picture.shape
    half = min(height, width) // 3
    square = picture[height // 2 - half : height // 2 + half, width // 2 - half : width // 2 + half]
    return (np.abs(np.diff(square, axis=1)).max(axis=2) > 12).mean()


def shows_its_picture(tab, picture):
    marks = {"explore": "ab", "count": ["red"], "networks": [], "learn": "ab"}[tab]
    return detail(picture) > 0.03 and all(area(picture, role) > 100 for role in marks)


@pytest.mark.parametrize("tab", LINKS)
def test_a_link_to_a_tab_shows_its_picture(visit, tab):
    visitor = visit(LINKS[tab])
    visitor.until(lambda: shows_its_picture(tab, visitor.picture()))


def test_dropped_files_are_drawn_and_measured(visit, tmp_path):
    (tmp_path / "map").write_text(table(NAMES, R, THETA))
    (tmp_path / "edges").write_text(edge_table())
    visitor = visit("", Researcher)
    visitor.drop(tmp_path / "map", tmp_path / "edges")
    visitor.shows(COUNT)
    expect(visitor["greedy_success"]).to_be_visible()
    picture, box = visitor.picture(), visitor.disk.bounding_box()

    def is_colored(r, theta):
        x, y = visitor.pixels(visitor.point(r, theta))
        return np.ptp(picture[round(y - box["y"]), round(x - box["x"])]) > 40

    # A name or the outline of another node can cover a node's middle.
    assert np.mean(list(map(is_colored, R, THETA))) > 0.8
    assert np.mean(list(map(is_colored, R / 2, THETA))) < 0.2


def test_firefox_shows_every_tab_and_takes_clicks(server, playwright):
    with firefox.running(browsers.required("firefox", playwright)) as fox:
        fox.goto(f"{server.url}?{LINKS['explore']}&paint=red@2:0-9")
        for tab, sign in [
            ("explore", "distance"),
            ("count", "template"),
            ("networks", "auc"),
            ("learn", "task"),
        ]:
            fox.wait_for(f"{DISK}[aria-busy=false]")
            fox.click(f"[role=tab][data-with={tab}]")
            fox.wait_for(f"[data-testid={sign}]")
            # The first lesson marks one vertex only, so it is judged as a network is.
            fox.until(lambda tab=tab: shows_its_picture(tab.replace("learn", "networks"), fox.picture(DISK)))
        assert fox.errors == []
