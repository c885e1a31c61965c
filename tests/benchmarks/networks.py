"""The model and the Networks tab. The real networks are those of HYPERSCOPE_CORPUS."""

import cmath
import math
import os
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import expect, sync_playwright

from benchmarks.embedding import command
from benchmarks.explorer import PROBES
from benchmarks.figure import Figure, peak, seconds
from hyperscope.core import Dhrg, grid, read_network
from hyperscope.core.networks.hierarchy import find_hierarchy
from hyperscope.core.networks.tree_layout import TreeLayout
from support import browsers
from support.hierarchies import deep_tree, tree_text
from support.networks import REAL
from support.server import serving
from support.visitor import Researcher


def drags(visitor, views=("Polar", "Poincaré")):
    for view in views:
        visitor.press(view)
        visitor.page.wait_for_timeout(1500)
        visitor.page.mouse.move(*visitor.pixels(0j))
        visitor.page.mouse.down()
        times = visitor.disk.evaluate("(canvas) => dragFrames(canvas, 200)")
        visitor.page.mouse.up()
        yield view, statistics.mean(times)


def opening(browser, paths, name, nodes, limit, frame=None):
    with serving("--port", "0") as server:
        visitor = Researcher(browser, f"{server.url}?tab=networks", script=PROBES)
        expect(visitor["worst"]).to_be_visible()
        start = time.perf_counter()
        visitor.drop(*paths)
        visitor.shows(nodes, timeout=120_000)
        yield Figure(f"From the drop to the picture, {name}", time.perf_counter() - start, "s", limit)
        expect(visitor["worst"]).to_be_visible(timeout=120_000)
        yield Figure("  to the last measure", time.perf_counter() - start, "s")
        for view, spent in drags(visitor):
            yield Figure(f"  mean frame while dragging, {view}", spent, "ms", frame)
        start = time.perf_counter()
        visitor["worst"].get_by_role("button").first.click()
        expect(visitor["node-a"]).to_be_visible()
        yield Figure("  from a click to the node's card", time.perf_counter() - start, "s")
        yield Figure("  the server's peak memory", peak(server.process.pid), "MB", 2000)
        visitor.context.close()


def hierarchy(browser, path):
    """The deepest leaf is drawn rightly if its parent and grandparent are found where their links end."""
    parents = deep_tree(100_000, 100)
    path.write_text(tree_text(parents))
    network = read_network(path)
    layout = TreeLayout.of(find_hierarchy(100_000, network.edges, network.arcs))
    leaf, parent = network.names.index("n99999"), network.names.index("n99")
    step = -math.tanh(layout.lengths[leaf] / 2)
    onward = -cmath.rect(math.tanh(layout.lengths[parent] / 2), -layout.angles[leaf])
    with serving("--port", "0") as server:
        visitor = Researcher(browser, f"{server.url}?tab=networks", script=PROBES)
        expect(visitor["worst"]).to_be_visible()
        start = time.perf_counter()
        visitor.drop(path)
        visitor.shows(100_000, timeout=120_000)
        name = "From the drop to the picture, a tree of 100,000 nodes and depth 100"
        yield Figure(name, time.perf_counter() - start, "s", 10)
        for _, spent in drags(visitor, ["Tree"]):
            yield Figure("  mean frame while dragging", spent, "ms", 33)
        visitor.fill("Find a node by name", "n99999")
        visitor.arrive("n99999")
        for point, name in ((step, "n99"), ((onward + step) / (1 + step * onward), "n98")):
            visitor.page.mouse.move(*visitor.pixels(complex(point)))
            expect(visitor["tip"]).to_contain_text(f"{name} ·")
        for _, spent in drags(visitor, ["Tree"]):
            yield Figure("  the same round its deepest leaf, whose links were checked", spent, "ms", 33)
        visitor.context.close()


def single_file(browser, stem, nodes, limit, kilobytes=None):
    path = stem.with_suffix(".html")
    command("draw", stem.with_suffix(".csv"), stem.with_suffix(".edges"), "-o", path)
    yield Figure(f"One HTML file of {nodes:,} nodes", path.stat().st_size / 1000, "kB", kilobytes)
    start = time.perf_counter()
    reader = Researcher(browser, path.as_uri())
    yield Figure("  to its first picture", time.perf_counter() - start, "s", limit)
    reader.context.close()


def figures():
    model = Dhrg(grid("G710"), 1000, np.full(21, 1 / 21), 0.5 ** np.arange(41))
    yield Figure("Expected clustering at radius 20 on G710", seconds(model.expected_clustering), "s", 10)
    corpus = os.environ.get("HYPERSCOPE_CORPUS")
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder, browser = Path(name), browsers.launch_chromium(playwright)
        yield from hierarchy(browser, folder / "tree.txt")
        for count in ("3000", "100000"):
            command("generate", "-n", count, "--degree", "10", "--seed", "1", "-o", folder / count)
        yield from single_file(browser, folder / "3000", 3000, 2, 500)
        yield from single_file(browser, folder / "100000", 100_000, 6)
        large = [folder / "100000.csv", folder / "100000.edges"]
        size = f"100,000 nodes and {len(large[1].read_text().splitlines()):,} edges"
        yield from opening(browser, large, size, 100_000, 15)
        if not corpus:
            print("  The real networks were left out: HYPERSCOPE_CORPUS does not name their folder.")
            return
        yield from opening(
            browser, REAL["openflights"].paths(Path(corpus)), "openflights", 3304, 3, 1000 / 30
        )
