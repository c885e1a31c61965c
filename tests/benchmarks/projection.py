"""Pictures of higher dimensions. The real embedding is that of HYPERSCOPE_CORPUS."""

import multiprocessing
import os
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.figure import Figure, peak, seconds
from hyperscope.core import measure, read_network
from hyperscope.core.networks.projection import linear_projection, refined_projection
from hyperscope.core.networks.projection_quality import projection_quality
from hyperscope.core.progress import listening
from support.hierarchies import hierarchy, network_at, scattered

COUNT, DIMENSION = 50_000, 128


def qualities(coordinates, picture, **least):
    for key, value in projection_quality(coordinates, picture).metrics.items():
        yield Figure(f"  its {key}", 100 * value, "%", least.get(key), least=True)


def real(corpus):
    coordinates = read_network(corpus / "networks" / "higher" / "mammals10.txt").coordinates
    start = time.perf_counter()
    picture = refined_projection(coordinates)
    yield Figure("The refined picture of mammals10, warm", time.perf_counter() - start, "s", 10)
    yield from qualities(coordinates, picture, neighbor_recall=48, trustworthiness=97, hierarchy=90)


def large():
    """Return the figures of a generated hierarchy. It runs in a process of its own, for the peak memory."""
    coordinates, _ = hierarchy(COUNT, DIMENSION)
    name = f"{COUNT:,} points of {DIMENSION} dimensions"
    found = [Figure(f"The linear picture of {name}", seconds(linear_projection, coordinates), "s", 10)]

    reports = [time.perf_counter()]
    with listening(lambda _: reports.append(time.perf_counter())):
        picture = refined_projection(coordinates)
    found.append(Figure("The refined picture", time.perf_counter() - reports[0], "s", 180))
    found.append(Figure("  the longest wait for a chance to stop", np.diff(reports).max(), "s", 1))
    start = time.perf_counter()
    found += qualities(coordinates, picture)
    found.append(Figure("  finding those four", time.perf_counter() - start, "s"))

    tree = network_at(coordinates, [((child - 1) // 4, child) for child in range(1, COUNT)])
    found.append(Figure("measure, with the tree's edges", seconds(measure, tree), "s"))
    return [*found, Figure("The peak memory of all that", peak(os.getpid()), "MB", 2000)]


def figures():
    refined_projection(scattered(20, 3))  # compiles the kernels
    if corpus := os.environ.get("HYPERSCOPE_CORPUS"):
        yield from real(Path(corpus))
    else:
        print("  The real embedding was left out: HYPERSCOPE_CORPUS does not name its folder.")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield from pool.submit(large).result()
