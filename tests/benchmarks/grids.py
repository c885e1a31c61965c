"""Every grid of the gallery and every model, in Chromium without a graphics card."""

import time

from playwright.sync_api import expect, sync_playwright

from benchmarks.explorer import PROBES, frames
from benchmarks.figure import Figure
from hyperscope.viz.state.gallery import GALLERY
from support import browsers
from support.server import serving
from support.visitor import Visitor


def figures():
    with sync_playwright() as playwright, serving("--port", "0") as server:
        visitor = Visitor(browsers.launch_chromium(playwright), f"{server.url}?grid=G810", script=PROBES)
        for name in GALLERY:  # by name, so that the gallery has not built it beforehand
            start = time.perf_counter()
            visitor.fill("Grid", name)
            expect(visitor.disk).to_have_attribute("data-grid", name)
            visitor.settle()
            yield Figure(f"From the name to the picture, {name}", time.perf_counter() - start, "s", 2)
            expect(visitor["properties"]).to_be_visible()
            yield from frames(visitor, name, 150)
        visitor.fill("Grid", "G711")
        visitor.press("Both")
        for model in ("Half-plane", "Klein"):
            visitor.press(model)
            visitor.page.wait_for_timeout(1500)
            yield from frames(visitor, f"G711, {model}", 150)
