"""Batches on the tilings without canonical paths, a large PNG, and the Networks tab with nothing compiled."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.figure import Figure, seconds
from hyperscope.core import grid
from support import browsers
from support.server import COMMAND, serving
from support.visitor import Researcher

TILINGS = ["{5,4}", "{7,3}", "t{3,7}", "sr{7,3}", "V8.8.5", "triangle(2,4,5)"]
RING, POINTS = 30, 10**5


def batches(name):
    """The seconds of the first `distances`, and of `distances` and `pair_histogram` after that."""
    g = grid(name)
    indices = np.random.default_rng(0).integers(g.ring_size(RING), size=POINTS)
    vs = np.column_stack([np.full(POINTS, RING), indices])
    first = seconds(g.distances, vs, vs[::-1])
    assert g.distances(vs, vs[::-1])[:100].tolist() == list(map(g.distance, vs[:100], vs[:-101:-1]))
    assert g.pair_histogram(vs).sum() == POINTS**2
    return first, min(seconds(g.distances, vs, vs[::-1]) for _ in range(3)), seconds(g.pair_histogram, vs)


def command(folder, *arguments):
    return seconds(subprocess.run, [COMMAND, *arguments], cwd=folder, check=True, capture_output=True)


def first_network(folder):
    env = os.environ | {"NUMBA_CACHE_DIR": folder}
    with sync_playwright() as playwright, serving("--port", "0", env=env) as server:
        visitor = Researcher(browsers.launch_chromium(playwright), f"{server.url}?")
        return seconds(lambda: [visitor.page.get_by_role("tab", name="Networks").click(), visitor.shows(500)])


def figures():
    _, *usual = batches("G711")
    for name in TILINGS:
        first, *times = batches(name)
        for what, spent, base in zip(("distances", "pair_histogram"), times, usual, strict=True):
            yield Figure(f"{what} of 10^5 in ring {RING} of {name}", spent, "s")
            yield Figure(f"  over that on G711, {base:.2g} s", spent / base, "×", 10)
        yield Figure("  the first call on that grid", first, "s")
    with tempfile.TemporaryDirectory() as folder:
        command(folder, "generate", "-n", "100000", "--degree", "8", "--seed", "1", "-o", "large")
        sources = {"G711": ["G711"], "100,000 nodes": ["large.csv", "large.edges", "--shade", "degree"]}
        if corpus := os.environ.get("HYPERSCOPE_CORPUS"):
            sources["OpenFlights"] = sorted(Path(corpus, "networks", "openflights").iterdir())
        for name, arguments in sources.items():
            yield Figure(f"draw {name} as SVG", command(folder, "draw", *arguments, "-o", "out.svg"), "s")
            yield Figure("  as PNG", command(folder, "draw", *arguments, "-o", "out.png"), "s", 5)
        yield Figure(
            "From the Networks tab to its sample, with nothing compiled", first_network(folder), "s", 2
        )
