"""The template counter on G710, against its targets and against a compiled brute force."""

import itertools
import multiprocessing
import os
import statistics
import time
from pathlib import Path

import numba
import numpy as np

from benchmarks.figure import Figure, peak
from benchmarks.plot import plot
from hyperscope.core import TemplateCounter, grid
from hyperscope.core.counting.templates.compiled import kernels
from hyperscope.core.counting.templates.distance_matrix import DistanceMatrix
from hyperscope.core.counting.templates.segment_index import SegmentIndex
from hyperscope.core.vertex import vertices_of
from hyperscope.viz.template_text import read_template

G, RADIUS, TRIES = grid("G710"), 10, 20
SIDE = 2 * RADIUS + 1
PAIR, TRIANGLE, SQUARE = (read_template(shape, ["red"]) for shape in ("pair", "triangle", "square"))
SIZES = (300, 1000, 1400, 2000, 3000, 5000, 7000, 12_000, 25_000)
LOADING = {3000: 1, 12_000: 4}
CHOSEN = np.random.default_rng(0).permutation(G.ball(RADIUS))


def seconds(work, *arguments, **options):
    """Processor time, since all of this runs on one thread."""
    start = time.process_time()
    work(*arguments, **options)
    return time.process_time() - start


@numba.njit
def triangles_at(between, away):
    """The triples whose x is a new vertex, with z before y. The other orders are transposes of this table."""
    table = np.zeros((SIDE, SIDE, SIDE), np.int64)
    for y in range(len(away)):
        row, cells = between[y], table[away[y]]
        for z in range(y):
            cells[row[z], away[z]] += 1
    return table


@numba.njit
def squares_at(between, away):
    """The squares whose x is a new vertex: for each opposite z, the outer product of one histogram."""
    table = np.zeros((SIDE**2, SIDE**2), np.int64)
    for z in range(len(away)):
        paths = np.zeros(SIDE**2, np.int64)
        for y in range(len(away)):
            paths[away[y] * SIDE + between[z, y]] += 1
        for one in np.flatnonzero(paths):
            for other in range(SIDE**2):
                table[one, other] += paths[one] * paths[other]
    return table


def distance_matrix(size):
    """The brute force gets all distances for nothing, those of the new vertex too."""
    matrix = DistanceMatrix(SegmentIndex(G.tree, filled=False), RADIUS)
    matrix.reserve(size)
    rows = [matrix.enter(vertex) for vertex in vertices_of(CHOSEN[:size])]
    between = np.empty((size, size), np.uint8)
    for row in rows:
        between[row] = matrix.from_row(row)[:size]
    assert (between[-1] == away_from(CHOSEN[size - 1], size)).all()
    return between


def away_from(vertex, size):
    return G.distances(np.broadcast_to(vertex, (size, 2)), CHOSEN[:size]).astype(np.uint8)


def recolouring(template, size):
    """The seconds to load and to draw a match, the milliseconds of a change each way, and the megabytes."""
    kernels.load()
    counter = TemplateCounter(G, template, RADIUS)
    loading = seconds(counter.add_many, "red", CHOSEN[:size])
    key = (17, 18, 19, 16)[: len(template.edges)]
    before, times = counter.count(key), []
    for vertex in CHOSEN[-TRIES:]:
        times.append(seconds(counter.add, "red", vertex))
        gained = counter.count(key) - before
        times.append(seconds(counter.add, "red", vertex, -1))
    drawing, memory = seconds(counter.sample, key), peak(os.getpid())
    between = distance_matrix(size)
    brute_force = triangles_at if template.edges == TRIANGLE.edges else squares_at
    table = brute_force(between, away_from(CHOSEN[-1], size))
    if brute_force is triangles_at:
        assert gained == sum(table[order] for order in itertools.permutations(key))
    plain = statistics.median(seconds(brute_force, between, away_from(v, size)) for v in CHOSEN[-9:])
    return loading, drawing, 1000 * statistics.median(times), 1000 * plain, memory


def filling(template, radius):
    kernels.load()
    return seconds(TemplateCounter, G, template, radius, fill="red"), peak(os.getpid())


def in_fresh_process(work, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as process:
        return process.apply(work, arguments)


def figures():
    ours, plain = {}, {}
    for size in SIZES:
        loading, drawing, ours[size], plain[size], memory = in_fresh_process(recolouring, TRIANGLE, size)
        largest = size == SIZES[-1]
        ratio = 0.1 if largest else max(2, 1 / plain[size])  # under 1 ms, any ratio will do
        yield Figure(
            f"Triangle recolour at radius 10, {size:,} coloured", ours[size], "ms", 25 if largest else None
        )
        yield Figure("  by a compiled brute force", plain[size], "ms")
        yield Figure("  ours over that", ours[size] / plain[size], "×", round(ratio, 1))
        yield from against("  loading them at once", loading, "s", LOADING.get(size))
        yield from against("  the first sample after a change", drawing, "s", 0.5 if size == 3000 else None)
        yield Figure("  peak memory", memory, "MB")
    curves = {"TemplateCounter": ours, "compiled brute force": plain}
    plot(curves, Path("build/counting.svg"), "coloured vertices", "milliseconds for one recolour")
    _, _, square, plain_square, _ = in_fresh_process(recolouring, SQUARE, 300)
    yield Figure("Square recolour at radius 10, 300 coloured", square, "ms", 20)
    yield Figure("  by a compiled brute force", plain_square, "ms")
    yield Figure("  ours over that", square / plain_square, "×")
    spent, memory = in_fresh_process(filling, TRIANGLE, 40)
    yield from against("Filled ball of radius 40, triangle", spent, "s", 10)
    yield from against("  peak memory", memory, "MB", 500)
    yield Figure("Filled ball of radius 40, pair", filling(PAIR, 40)[0], "s", 1)
    colored = np.random.default_rng(0).permutation(G.ball(6))
    for shape in ("pair", "path", "triangle", "star", "square"):
        counter = TemplateCounter(G, read_template(shape, ["red"]), 6)
        counter.add_many("red", colored[:100])
        spent = statistics.median(seconds(counter.add, "red", vertex) for vertex in colored[100:109])
        yield Figure(f"Recolour at radius 6 with 100 coloured: {shape}", 1000 * spent, "ms")


def against(name, value, unit, target):
    """A figure, and its ratio to its target if it has one."""
    yield Figure(name, value, unit, target)
    if target:
        yield Figure("    over its target", value / target, "×")
