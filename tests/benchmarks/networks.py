"""The model, the search and the Networks tab. The real networks are those of HYPERSCOPE_CORPUS."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import expect, sync_playwright

from benchmarks.explorer import PROBES
from benchmarks.figure import Figure, peak, seconds
from hyperscope.core import Dhrg, grid, read_network
from support import browsers
from support.networks import REAL, brute_likelihood
from support.server import COMMAND, serving
from support.visitor import Researcher


def command(*arguments, **variables):
    return seconds(
        subprocess.run, [COMMAND, *arguments], check=True, capture_output=True, env=os.environ | variables
    )


def searches(corpus, folder):
    for name, real in REAL.items():
        (coordinates, edges), output = real.paths(corpus), folder / "found.csv"
        limit = {"openflights": 60, "mammals": None}.get(name, 15)
        yield Figure(f"improve, {name}", command("improve", coordinates, edges, "-o", output), "s", limit)
        found = brute_likelihood(read_network(output, edges))
        gain = 100 * (found - real.published) / (real.climbed - real.published)
        yield Figure(f"  to {found:,.1f}: its gain over that of plain climbing", gain, "%", 90, least=True)
        yield Figure(f"embed, {name}", command("embed", edges, "-o", output), "s", limit)
        found = brute_likelihood(read_network(output, edges))
        yield Figure(
            f"  to {found:,.1f}: its lead over the published", found - real.published, "", 0, least=True
        )


def drags(visitor):
    for view in ("Polar", "Poincaré"):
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


def figures():
    model = Dhrg(grid("G710"), 1000, np.full(21, 1 / 21), 0.5 ** np.arange(41))
    yield Figure("Expected clustering at radius 20 on G710", seconds(model.expected_clustering), "s", 10)
    corpus = os.environ.get("HYPERSCOPE_CORPUS")
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder, browser = Path(name), browsers.launch_chromium(playwright)
        for count in (1_000, 100_000):
            command("generate", "-n", str(count), "--degree", "10", "--seed", "1", "-o", folder / str(count))
        arguments = "embed", folder / "1000.edges", "-o", folder / "found.csv"
        cold = command(*arguments, NUMBA_CACHE_DIR=str(folder / "cache"))
        yield Figure("embed, 1,000 generated nodes, with nothing compiled yet", cold, "s", 15)
        command(*arguments)
        yield Figure("  from then on", command(*arguments), "s", 15)
        large = [folder / "100000.csv", folder / "100000.edges"]
        size = f"100,000 nodes and {len(large[1].read_text().splitlines()):,} edges"
        yield from opening(browser, large, size, 100_000, 15)
        if not corpus:
            print("  The real networks were left out: HYPERSCOPE_CORPUS does not name their folder.")
            return
        yield from opening(
            browser, REAL["openflights"].paths(Path(corpus)), "openflights", 3304, 3, 1000 / 30
        )
        yield from searches(Path(corpus), folder)
