"""The template counter on G710, against its targets and against brute force."""

import multiprocessing
import resource
import statistics
import sys

import numpy as np

from benchmarks.figure import Figure, seconds
from hyperscope.core import TemplateCounter, grid
from hyperscope.viz.template_text import read_template

G, RADIUS, TRIES = grid("G710"), 10, 30
PAIR, TRIANGLE = read_template("pair", ["red"]), read_template("triangle", ["red"])
SIZES = (300, 3000, 6000, 12_000)


class BruteForce:
    """It keeps every distance, so a new vertex costs one pass over the pairs, with no Python loop inside."""

    def __init__(self, vertices):
        self.vertices = vertices
        self.between = np.array([self.distances(vertex) for vertex in vertices], np.int16)

    def distances(self, vertex):
        return G.distances(np.broadcast_to(vertex, self.vertices.shape), self.vertices).astype(np.int16)

    def triangles_at(self, vertex):
        """The table of the triples whose x is this vertex. Those for y and z are its transposes."""
        side, away = 2 * RADIUS + 1, self.distances(vertex)
        table = np.zeros(side**3, np.int64)
        for start in range(0, len(away), 128):
            rows = slice(start, start + 128)
            keys = (away[rows, None] * side + self.between[rows]) * side + away
            table += np.bincount(keys.ravel(), minlength=side**3)
        return table.reshape(side, side, side)


def recolouring(size):
    """The seconds to load, the milliseconds of a recolour each way, and the peak megabytes of the counter."""
    chosen = np.random.default_rng(0).permutation(G.ball(RADIUS))
    colored, fresh = chosen[:size], chosen[-TRIES:]
    counter = TemplateCounter(G, TRIANGLE, RADIUS)
    loading = seconds(counter.add_many, "red", colored)
    key = (17, 18, 19)
    before, times = counter.count(key), []
    for vertex in fresh:
        times.append(seconds(counter.add, "red", vertex))
        gained = counter.count(key) - before
        times.append(seconds(counter.add, "red", vertex, -1))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    brute = BruteForce(colored)
    table = brute.triangles_at(fresh[-1])
    assert gained == table[17, 18, 19] + table[17, 19, 18] + table[18, 17, 19]
    plain = statistics.median(seconds(brute.triangles_at, vertex) for vertex in fresh)
    return loading, 1000 * statistics.median(times), 1000 * plain, peak


def slowdown():
    """The two counters take turns, so that a change in the machine's speed touches both."""
    chosen = np.random.default_rng(0).permutation(G.ball(RADIUS))
    counters = [TemplateCounter(G, TRIANGLE, RADIUS) for _ in range(2)]
    for counter, size in zip(counters, (300, 3000), strict=True):
        counter.add_many("red", chosen[:size])
    times = [
        [seconds(each.add, "red", v, sign) for each in counters] for v in chosen[-TRIES:] for sign in (1, -1)
    ]
    few, many = np.median(times, axis=0)
    return many / few


def figures():
    ours, plain = {}, {}
    for size in SIZES:
        with multiprocessing.get_context("spawn").Pool(1) as fresh_process:
            loading, ours[size], plain[size], peak = fresh_process.apply(recolouring, [size])
        judged = size <= 3000
        yield Figure(
            f"Triangle recolour at radius 10, {size:,} coloured", ours[size], "ms", 100 if judged else None
        )
        yield Figure("  by NumPy brute force", plain[size], "ms")
        yield Figure("  loading them at once", loading, "s")
        yield Figure("  peak memory", peak, "MB", 1000 if judged else None)
    yield Figure("Recolour with 3,000 coloured, over that with 300", slowdown(), "×", 2)
    lead = [np.log(plain[size] / ours[size]) for size in SIZES]
    even = np.exp(np.interp(0, lead, np.log(SIZES), left=np.nan, right=np.nan))
    yield Figure("Coloured vertices at which it overtakes brute force, interpolated", even, "")
    yield Figure("Filled ball of radius 40, pair", seconds(TemplateCounter, G, PAIR, 40, fill="red"), "s", 1)
    yield Figure(
        "Filled ball of radius 15, triangle", seconds(TemplateCounter, G, TRIANGLE, 15, fill="red"), "s", 10
    )
    colored = np.random.default_rng(0).permutation(G.ball(6))
    for shape in ("pair", "path", "triangle", "star", "square"):
        counter = TemplateCounter(G, read_template(shape, ["red"]), 6)
        counter.add_many("red", colored[:100])
        spent = statistics.median(seconds(counter.add, "red", vertex) for vertex in colored[100:109])
        yield Figure(f"Recolour at radius 6 with 100 coloured: {shape}", 1000 * spent, "ms")
