"""The static site in Chromium, from a plain file server on this machine."""

import statistics
import tempfile
import time
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import expect, sync_playwright

from benchmarks.explorer import PATH_DRAWN, PROBES, click_times
from benchmarks.figure import Figure, seconds
from hyperscope.core import Dhrg, grid
from hyperscope.core.networks.writer import coordinates_csv, edges_text
from support import browsers
from support.classified import classified, write_files
from support.site import build, hosting
from support.visitor import Researcher


def arrival(page, url):
    """The seconds until there is a disk to drag, and until a click has been answered."""
    start = time.perf_counter()
    page.goto(url)
    page.wait_for_selector("[data-testid=first-disk][aria-busy=false]")
    first = time.perf_counter() - start
    page.wait_for_selector("#cover", state="hidden", timeout=60_000)
    page.mouse.click(700, 400)
    page.get_by_text("angles add up").wait_for()
    return first, time.perf_counter() - start


def visits(playwright, root):
    firsts, answers, returns = [], [], []
    for _ in range(3):
        with hosting(root) as host:
            browser = browsers.launch_chromium(playwright)
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            first, answer = arrival(page, host.url)
            page.evaluate("navigator.serviceWorker.ready.then(() => {})")
        paths = [
            Path(root, unquote(urlsplit(path).path)[1:]) for path, status in host.answers if status == 200
        ]
        size = sum((path if path.is_file() else path / "index.html").stat().st_size for path in paths)
        firsts.append(first)
        answers.append(answer)
        page.goto("about:blank")
        returns.append(arrival(page, host.url)[1])
        browser.close()
    yield Figure("From the address to a disk to drag", statistics.median(firsts), "s", 2)
    yield Figure("  to the answer to a click", statistics.median(answers), "s", 10)
    yield Figure("  the same on a second visit, offline", statistics.median(returns), "s")
    yield Figure("Downloaded on a first visit, with all that is kept for offline", size / 1e6, "MB", 16)


def work(playwright, root):
    with hosting(root) as host:
        visitor = Researcher(browsers.launch_chromium(playwright), f"{host.url}?grid=G711", script=PROBES)
        times = click_times(visitor, PATH_DRAWN, lambda index: visitor.click((3, index)))
        yield Figure("Click to path: median", statistics.median(times), "ms", 150)
        yield Figure("  slowest", max(times), "ms")

        network = Dhrg.tuned(grid("G711"), 3000, 8, 2.5, 0.3).sample(1)
        plane = [Path(root, "map.csv"), Path(root, "map.edges")]
        for path, write in zip(plane, (coordinates_csv, edges_text), strict=True):
            path.write_text(write(network))
        higher = write_files(classified(2000, 10), Path(root))
        for files, count, score in (plane, 3000, "auc"), (higher, 2000, "trustworthiness"):
            start = time.perf_counter()
            visitor.drop(*files)
            visitor.shows(count, 120_000)
            yield Figure(
                f"From the drop of {count:,} nodes to their picture", time.perf_counter() - start, "s"
            )
            expect(visitor[score]).to_be_visible(timeout=300_000)
            visitor.figure(score)
            yield Figure(f"  to their {score}", time.perf_counter() - start, "s")


def figures():
    with tempfile.TemporaryDirectory() as root, sync_playwright() as playwright:
        yield Figure("Building the site", seconds(build, root), "s")
        yield from visits(playwright, root)
        yield from work(playwright, root)
