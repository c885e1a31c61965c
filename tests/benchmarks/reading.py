"""The time and the memory that reading takes, and a large embedding on its way to the screen."""

import multiprocessing
import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.figure import Figure, peak, seconds
from hyperscope.core import read_network
from support import browsers
from support.hierarchies import hierarchy
from support.server import serving
from support.visitor import Researcher

COUNT, DIMENSION = 50_000, 128


def write_files(folder):
    """Write one large file of each kind, and return what each holds by its name."""
    rng = np.random.default_rng(0)
    points, _ = hierarchy(COUNT, DIMENSION)
    ball = np.tanh(points.r / 2)[:, None] * points.unit_vectors
    np.save(folder / "vectors.npy", ball.astype(np.float32))
    rows = np.column_stack([np.arange(COUNT), ball])
    np.savetxt(folder / "vectors.txt", rows, ["n%d"] + ["%.8f"] * DIMENSION, header="50000 128", comments="")
    polar = np.column_stack([np.arange(500_000), rng.uniform(0, 20, 500_000), rng.uniform(0, 6.28, 500_000)])
    np.savetxt(folder / "polar.csv", polar, "n%d,%.17g,%.17g", header="name,r,theta", comments="")
    np.savetxt(folder / "edges.txt", rng.integers(100_000, size=(2_000_000, 2)), "%d")
    nx.write_graphml(nx.gnm_random_graph(20_000, 200_000, seed=0), folder / "graph.graphml")
    return {
        "vectors.npy": "50,000 × 128 as float32",
        "vectors.txt": "50,000 × 128 as word2vec text",
        "polar.csv": "500,000 named points of the plane",
        "edges.txt": "2,000,000 edges",
        "graph.graphml": "200,000 edges as GraphML",
    }


def reading(path):
    """Return the seconds, and the rise of the peak memory over the file's size. It needs a fresh process."""
    before = peak(os.getpid())
    spent = seconds(read_network, path)
    return spent, (peak(os.getpid()) - before) * 1e6 / path.stat().st_size


def on_screen(browser, path, what):
    with serving("--port", "0") as server:
        visitor = Researcher(browser, f"{server.url}?tab=networks")
        visitor.shows(500)
        start = time.perf_counter()
        visitor.drop(path)
        visitor.shows(COUNT, timeout=120_000)
        yield Figure(f"From the drop to the picture, {what}", time.perf_counter() - start, "s", 10)
        yield Figure("  the server's peak memory by then", peak(server.process.pid), "MB", 2000)
        visitor.context.close()


def in_a_fresh_process(work, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def figures():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = in_a_fresh_process(write_files, folder)
        for file, what in files.items():
            spent, ratio = in_a_fresh_process(reading, folder / file)
            yield Figure(f"Reading {what}, {(folder / file).stat().st_size / 1e6:.0f} MB", spent, "s")
            yield Figure("  memory beyond the imports, over the file's size", ratio, "×", 8)
        with sync_playwright() as playwright:
            browser = browsers.launch_chromium(playwright)
            for file in ("vectors.npy", "vectors.txt"):
                yield from on_screen(browser, folder / file, files[file])
