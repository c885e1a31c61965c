"""The static site, from a plain file server and a subfolder. Each visit starts Python, so each does much."""

import io
import itertools
import json
import shutil
import subprocess
from urllib.parse import urlsplit

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from hyperscope.core import Dhrg, grid, measure, read_network
from hyperscope.viz.lessons.lesson import built_in
from hyperscope.viz.site.parts import LIBRARIES
from support import browsers, firefox
from support.classified import classified, write_files
from support.networks import COUNT, NAMES, THETA, R, edge_table, table
from support.oracles import ball_graph
from support.pupil import Pupil
from support.server import COMMAND
from support.site import SUBFOLDER, build, hosting
from support.visitor import area

DISK = "[data-testid=disk]"
GRAPH = ball_graph("G711", 6)
KEPT = "navigator.serviceWorker.ready.then(() => Boolean(navigator.serviceWorker.controller))"
LESSON = """+++
title = "Our own <b>lesson</b>"
scene = "grid=G711"
[task]
ask = "How many neighbours has the root?"
number = true
goal = "answer == grid.ring_size(1)"
+++
Count them.
"""


class EarlyPupil(Pupil):
    """One who does not wait for Python."""

    def arrive_on_page(self):
        self.disk = self["first-disk"]
        expect(self.disk).to_have_attribute("aria-busy", "false")

    def wait_for_python(self):
        super().arrive_on_page()


@pytest.fixture
def come(browser):
    """Opens an address as a new visitor. Any error, or a request to another host, fails the test."""
    visitors = []

    def come(url, kind=Pupil):
        visitors.append(visitor := kind(browser, url))
        visitor.context.on("request", lambda request: visitor.requests.append(request.url))
        return visitor

    yield come
    for visitor in visitors:
        visitor.context.close()
        assert visitor.errors == []
        assert {urlsplit(url).hostname for url in visitor.requests} <= {"127.0.0.1", None}


@pytest.fixture
def host(site_root):
    with hosting(site_root) as started:
        yield started
    assert [path for path, status in started.answers if status >= 400 and path != "/favicon.ico"] == []


@pytest.fixture
def files(tmp_path):
    (tmp_path / "map.txt").write_text(table(NAMES, R, THETA))
    (tmp_path / "edges.txt").write_text(edge_table())
    return tmp_path / "map.txt", tmp_path / "edges.txt"


def reload(visitor):
    visitor.page.reload()
    visitor.arrive_on_page()


def test_a_link_a_click_a_stroke_a_reload_and_a_visit_without_the_server(come, site_root, tmp_path):
    with hosting(site_root) as host:
        visitor = come(f"{host.url}?select=4:3,5:19&at=0:0")
        expect(visitor["distance"]).to_have_text(str(nx.shortest_path_length(GRAPH, (4, 3), (5, 19))))
        for vertex in (2, 3), (3, 20):
            visitor.click(vertex)
        visitor.until(lambda: visitor.query["select"] == "2:3,3:20")
        expect(visitor["distance"]).to_have_text(str(nx.shortest_path_length(GRAPH, (2, 3), (3, 20))))
        visitor.tool("Paint")
        visitor.drag(-0.5 + 0.2j, 0.5 + 0.2j, steps=8)
        visitor.until(lambda: "paint" in visitor.query and visitor["painted"].inner_text() not in "012")
        visitor.page.wait_for_timeout(1000)
        painted, mean = (visitor[name].inner_text() for name in ("painted", "mean"))
        reload(visitor)
        expect(visitor["painted"]).to_have_text(painted)
        visitor.until(lambda: visitor.page.evaluate(KEPT))
        assert {status for _, status in host.answers} <= {200, 304}
    reload(visitor)
    expect(visitor["mean"]).to_have_text(mean)
    visitor.page.get_by_role("tab", name="Networks").click()
    visitor.shows(500)
    visitor.press("Karate club")
    visitor.shows(34)
    assert visitor.figure("auc") > 0.9
    visitor.press("Toggle theme")
    visitor.page.get_by_role("tab", name="Count").click()
    expect(visitor["members"]).to_have_text(painted)


def test_the_first_disk_is_walked_far_while_python_loads_and_the_page_takes_over(come, host, files):
    visitor = come(host.url, EarlyPupil)
    first = visitor.picture()
    for _ in range(3):
        visitor.drag(0.8 + 0.1j, -0.8 + 0.2j)
    expect(visitor.page.get_by_role("progressbar", name="Loading")).to_be_visible()
    visitor.page.mouse.move(0, 0)
    walked = visitor.picture()
    assert np.abs(walked - first).mean() > 10
    assert area(walked, "ground") < 2 * area(first, "ground") + 3000  # it has not come to an edge
    visitor.wait_for_python()
    visitor.settle()
    assert np.abs(visitor.picture() - walked).mean() < 4
    expect(visitor["welcome"]).to_contain_text("never leave it")

    visitor.press("Gallery")
    expect(visitor.page.locator("dialog svg path").first).to_be_visible()
    visitor.page.keyboard.press("Escape")
    for link, words in ("Manual", "Online for a class"), ("Licences", "Mozilla Public License"):
        with visitor.page.expect_popup() as opened:
            visitor["welcome"].get_by_role("link", name=link).click()
        expect(opened.value.locator("body")).to_contain_text(words)
    for part in LIBRARIES:
        expect(opened.value.locator("body")).to_contain_text(f" {part.version}")


def test_every_lesson_opens_and_random_graphs_and_figures_are_the_servers(come, host, tmp_path):
    pupil = come(f"{host.url}?tab=learn")
    for lesson in built_in().values():
        pupil.turn_to(lesson.title)
        pupil.check("Not yet.", -1 if lesson.task.number else None)
    network = Dhrg.tuned(grid("G711"), 300, 6, 2.5, 0.2).sample(1)
    pupil.press("Open in the explorer")
    expect(pupil["edges"]).to_have_text(f"{len(network.edges):,}")
    assert pupil.figure("auc") == pytest.approx(measure(network)["auc"], abs=6e-4)
    pupil.page.get_by_role("tab", name="Learn").click()
    pupil.turn_to("Counting without listing")
    pupil.slide("Radius of the ball", 20)
    pupil.check("Right.", 39)

    pupil.page.goto(f"{host.url}?grid={{5,4}}&select=2:1,3:9&layers=labels")
    pupil.arrive_on_page()
    pupil.press("Share")
    theirs = pupil.download("Download SVG", tmp_path / "site.svg").read_text()
    same = ["{5,4}", "--select", "2:1,3:9", "--layers", "labels"]
    subprocess.run([COMMAND, "draw", *same, "-o", tmp_path / "own.svg"], check=True, capture_output=True)
    ours = (tmp_path / "own.svg").read_text()
    assert [line for line in theirs.split("\n") if "<text" in line] == [
        line for line in ours.split("\n") if "<text" in line
    ]
    pupil.press("Share")
    png = Image.open(io.BytesIO(pupil.download("Download PNG", tmp_path / "site.png").read_bytes()))
    assert (png.format, png.width) == ("PNG", 2400)
    assert area(np.array(png.convert("RGB"), int), "a") > 500


def test_dropped_files_are_measured_and_projected_and_what_needs_more_says_so(come, host, files, tmp_path):
    visitor = come(host.url, EarlyPupil)
    visitor.drop(*files)
    visitor.wait_for_python()
    visitor.shows(COUNT)
    expected = measure(read_network(*files))
    assert visitor.figure("auc") == pytest.approx(expected["auc"], abs=6e-4)
    assert visitor.figure("likelihood") == pytest.approx(expected["log_likelihood"], abs=0.6)
    expect(visitor["needs-installed"]).to_contain_text("hyperscope improve")
    visitor.press("Share")
    assert "holds the data" in visitor.download("Download HTML", tmp_path / "map.html").read_text()

    visitor.drop(*write_files(classified(), tmp_path))
    visitor.shows(90)
    assert visitor.figure("trustworthiness") > 0.8

    # Each library that reads a format is used, in case the site has left out a part of one.
    writers = {
        "a.graphml": lambda path: nx.write_graphml(nx.petersen_graph(), path),
        "b.nwk": lambda path: path.write_text("((a,b)c,(d,e)f)g;"),
        "c.nex": lambda path: path.write_text("#NEXUS\nBEGIN TREES;\nTREE t = ((p,q),r);\nEND;\n"),
        "d.obo": lambda path: path.write_text(
            "ontology: x\n\n[Term]\nid: X:1\n\n[Term]\nid: X:2\nis_a: X:1\n"
        ),
        "e.xlsx": lambda path: pd.DataFrame({"source": [*"stu"], "target": [*"tuv"]}).to_excel(
            path, index=False
        ),
        "f.gexf": lambda path: nx.write_gexf(nx.relabel_nodes(nx.cycle_graph(9), "k{}".format), path),
    }
    for name, write in writers.items():
        write(tmp_path / name)
        visitor.drop(tmp_path / name)
        visitor.shows(len(read_network(tmp_path / name).names))
    expect(visitor["needs-installed"]).to_contain_text("hyperscope embed")
    (tmp_path / "g.mat").write_bytes(b"MATLAB 5.0")
    visitor.drop(tmp_path / "g.mat")
    expect(visitor["notice"]).to_contain_text("needs the installed version")


@pytest.mark.parametrize("switches_stacks", [True, False])
def test_counts_are_exact_and_long_work_shows_progress_and_stops(come, site_root, tmp_path, switches_stacks):
    shutil.copytree(site_root, tmp_path / "host")
    if not switches_stacks:
        (worker,) = tmp_path.glob("host/**/worker.js")
        worker.write_text(
            f"{worker.read_text()}\ndelete WebAssembly.Suspending; delete WebAssembly.promising;"
        )
    reds = [(0, 0), (2, 3), (3, 20), (4, 7), (2, 9)]
    count = sum(
        [nx.shortest_path_length(GRAPH, *pair) for pair in ((x, y), (y, z))] == [2, 2]
        for x, y, z in itertools.permutations(reds, 3)
    )
    with hosting(tmp_path / "host") as host:
        visitor = come(f"{host.url}?tab=count&distances=2,2,any")
        for vertex in reds:
            visitor.click(vertex)
        expect(visitor["members"]).to_have_text("5")
        expect(visitor["count"]).to_have_text(str(count))
        visitor.fill("Radius", 40)
        expect(visitor["ball"]).not_to_contain_text(" 330 ")
        visitor.press("Fill ball")
        expect(visitor.page.get_by_role("progressbar", name="Progress")).to_be_visible()
        if not switches_stacks:  # Chromium reports the signal as a request that failed
            visitor.page.on(
                "console", lambda line: "ERR_FILE_NOT_FOUND" in line.text and visitor.errors.pop()
            )
        visitor.press("Stop")
        expect(visitor.button("Go on")).to_be_visible(timeout=5000)
        visitor.press("Undo")
        expect(visitor["count"]).to_have_text(str(count))


def test_a_new_build_with_a_lesson_and_a_network_replaces_the_old_one(come, site_root, files, tmp_path):
    root = shutil.copytree(site_root, tmp_path / "host")
    folder = root / SUBFOLDER
    (folder / "CNAME").write_text("kept")
    (old,) = folder.glob("hyperscope-*")
    (tmp_path / "lessons").mkdir()
    (tmp_path / "lessons" / "ours.md").write_text(LESSON)
    with hosting(root) as host:
        pupil = come(f"{host.url}?tab=learn&lesson=tilings")
        pupil.slide("Sides of a tile", 3)
        pupil.slide("Tiles at a corner", 7)
        pupil.check("Right.")
        pupil.until(lambda: pupil.page.evaluate(KEPT))
        (before,) = pupil.page.evaluate("caches.keys()")
        said = build(root, *files, "--lessons", tmp_path / "lessons")
        assert "your lessons: ours." in said
        assert "every name" in said
        assert (old.exists(), (folder / "CNAME").read_text()) == (False, "kept")
        (last,) = folder.glob("hyperscope-*/program.bin")
        last.rename(tmp_path / "on its way")
        pupil.page.reload()
        assert old.name in pupil.page.locator("html").get_attribute("data-version")
        (tmp_path / "on its way").rename(last)
        pupil.arrive_on_page()
        host.answers.clear()
        reload(pupil)
        pupil.until(lambda: before not in pupil.page.evaluate("caches.keys()"))
        assert len(pupil.page.evaluate("caches.keys()")) == 1
        assert [path for path, _ in host.answers if "libraries-" in path] == []
    pupil.page.goto(host.url)
    pupil.arrive_on_page()
    pupil.shows(COUNT)
    pupil.page.get_by_role("tab", name="Learn").click()
    pupil.turn_to("Our own <b>lesson</b>")
    pupil.check("Right.", 7)
    expect(pupil["lessons"].get_by_role("img", name="done")).to_have_count(2)


def test_a_site_that_cannot_start_says_why(browser, site_root, tmp_path):
    root = shutil.copytree(site_root, tmp_path / "host")
    page = browser.new_page()
    page.goto((root / SUBFOLDER / "index.html").as_uri())
    expect(page.get_by_role("alert")).to_contain_text("need a web server")
    next(root.glob("**/libraries.bin")).unlink()
    with hosting(root) as host:
        page.goto(host.url)
        expect(page.get_by_role("alert")).to_contain_text("libraries.bin is missing")
    page.close()


def test_firefox(playwright, site_root, files, tmp_path):
    def arrive():
        fox.wait_for(f"{DISK}[aria-busy=false]")
        fox.wait_for("#cover[hidden]")

    def place(point):
        box, radius = fox.box(DISK), float(fox.read(DISK, "dataset.radius"))
        return box["x"] + box["width"] / 2 + radius * point.real, box["y"] + box[
            "height"
        ] / 2 - radius * point.imag

    with firefox.running(browsers.required("firefox", playwright)) as fox:
        with hosting(site_root) as host:
            fox.goto(f"{host.url}?select=4:3,5:19&at=0:0")
            arrive()
            fox.wait_for("[data-testid=distance]", str(nx.shortest_path_length(GRAPH, (4, 3), (5, 19))))
            fox.drag(place(0j))
            fox.until(lambda: "0:0" in fox.evaluate("new URLSearchParams(location.search).get('select')"))
            fox.click("[role=tab][data-with=count]")
            fox.wait_for(f"{DISK}[data-tool=paint]")
            fox.drag(*(place(x + 0.6j) for x in (-0.5, 0, 0.5)))
            fox.until(lambda: "paint=" in fox.evaluate("location.search"))
            fox.click("[role=tab][data-with=learn]")
            fox.click("form[data-act=check] button")
            fox.wait_for("[data-testid=verdict]", "Press on A itself")
            fox.evaluate(
                """((texts) => {
                  const dataTransfer = new DataTransfer();
                  for (const [name, text] of texts) dataTransfer.items.add(new File([text], name));
                  document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
                })"""
                f"({json.dumps([[path.name, path.read_text()] for path in files])})"
            )
            auc = f"{measure(read_network(*files))['auc']:.3f}"
            fox.wait_for("[data-testid=auc]", auc)
            fox.until(lambda: "without=network" in fox.evaluate("location.search"))
            fox.until(lambda: fox.evaluate(KEPT))
            fox.reload()
            arrive()
            fox.wait_for("[data-testid=auc]", auc)
        fox.reload()
        arrive()
        fox.wait_for("[data-testid=auc]", auc)
        fox.click("[role=tab][data-with=count]")
        fox.until(lambda: area(fox.picture(DISK), "red") > 1000)

        subprocess.run(
            [COMMAND, "draw", *files, "-o", tmp_path / "map.html"], check=True, capture_output=True
        )
        fox.goto((tmp_path / "map.html").as_uri())
        fox.wait_for(f"{DISK}[data-nodes='{COUNT}']")
        extent = float(fox.read(DISK, "dataset.extent"))
        fox.drag(place((R[0] / extent if extent else np.tanh(R[0] / 2)) * np.exp(1j * THETA[0])))
        fox.wait_for("#node", NAMES[0])
        assert fox.errors == []
