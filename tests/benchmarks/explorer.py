"""The Explore tab, in Chromium without a graphics card."""

import os
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.figure import Figure
from support import browsers
from support.server import serving
from support.visitor import Visitor

PROBES = Path(__file__).with_name("probes.js").read_text()
PATH_DRAWN = "() => { pathDrawn = false; timeUntil(() => pathDrawn); }"
CHART_CHANGED = """() => {
  const source = Bokeh.documents[0].get_model_by_name("pairs"), before = source.data;
  timeUntil(() => source.data !== before);
}"""


def first_picture(browser, **variables):
    start = time.perf_counter()
    with serving("--port", "0", env=os.environ | variables) as server:
        visitor = Visitor(browser, server.url)
        spent = time.perf_counter() - start
        visitor.context.close()
    return spent


def frames(visitor, name, count=400, start=0j, target=17):
    visitor.page.mouse.move(*visitor.pixels(start))
    visitor.page.mouse.down()
    times = visitor.disk.evaluate("(canvas, count) => dragFrames(canvas, count)", count)
    visitor.page.mouse.up()
    visitor.settle()
    yield Figure(f"Frame while dragging, {name}: median", statistics.median(times), "ms", target)
    yield Figure("  mean", statistics.mean(times), "ms")


def click_times(visitor, probe, prepare):
    """Click 15 vertices, each after `prepare`, and time the probe."""
    times = []
    for index in range(15):
        prepare(index)
        visitor.page.mouse.move(*visitor.at_home((4, 3 * index)))
        visitor.page.wait_for_timeout(400)
        visitor.page.evaluate(probe)
        visitor.click((4, 3 * index))
        times.append(visitor.page.evaluate("answer"))
    return times


def clicks(visitor):
    times = click_times(visitor, PATH_DRAWN, lambda index: visitor.click((3, index)))
    yield Figure("Click to path, 10,000 painted: median", statistics.median(times), "ms", 100)
    yield Figure("  slowest of 15", max(times), "ms")

    def turn_over(index):
        """Leave the vertex bare, so that the timed click has something to paint."""
        visitor.tool("Erase")
        visitor.click((4, 3 * index))
        visitor.tool("Paint")

    times = click_times(visitor, CHART_CHANGED, turn_over)
    yield Figure("Stroke to histogram, 10,000 painted: median", statistics.median(times), "ms", 100)
    yield Figure("  slowest of 15", max(times), "ms")
    visitor.tool("Select")


def walk(visitor, process):
    sizes = []
    for _ in range(240):
        visitor.drag(0.7 + 0.1j, -0.7 - 0.1j, steps=2)
        sizes.append(process.memory_info().rss / 1e6)
    ring = visitor.center.split(":")[0]
    _, third, fourth = np.split(np.array(sizes), [120, 180])
    yield Figure(f"Server's largest size on a walk to ring {ring}", max(sizes), "MB", 400)
    yield Figure("  growth from the third quarter to the last", fourth.mean() - third.mean(), "MB", 5)


def figures():
    with sync_playwright() as playwright:
        browser = browsers.launch_chromium(playwright)
        yield Figure("Command to first picture", first_picture(browser), "s", 10)
        with tempfile.TemporaryDirectory() as empty:
            spent = first_picture(browser, PYTHONPYCACHEPREFIX=empty)
        yield Figure("  with no bytecode cached, even for the standard library", spent, "s", 10)
        with serving("--port", "0") as server:
            visitor = Visitor(browser, f"{server.url}?grid=G711", script=PROBES)
            yield from frames(visitor, "G711")
            visitor.press("Home")
            visitor.arrive("0:0")
            visitor.fill("How many", 10_000)
            visitor.press("Scatter")
            expect(visitor["painted"]).to_have_text("10,000")
            yield from clicks(visitor)
            yield from frames(visitor, "10,000 painted")
            yield from walk(visitor, psutil.Process(server.process.pid))
            yield from frames(visitor, "at the end of that walk")
