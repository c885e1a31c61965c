"""Whole sets against the peers. NetworKit, hypertiling and NetworkX are run; RogueViz is quoted."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.figure import Figure, seconds
from benchmarks.plot import growth_plot

YARDSTICK = 0.8  # seconds, on the machine of the quoted figures
PLOT = Path(__file__).parents[2] / "build" / "growth.svg"  # docs/pictures/ has a copy for the manual


class Timing(NamedTuple):
    first: float
    warm: float
    processor: float
    peak: float


def run(job, *arguments, **variables):
    command = [sys.executable, "-m", "benchmarks.jobs", job, json.dumps(arguments)]
    done = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=os.environ | variables)
    return Timing(**json.loads(done.stdout.splitlines()[-1]))


def raced(name, own, peer, theirs, factor, memory=None):
    yield Figure(name, own.warm, "s")
    yield Figure("  first call in a process", own.first, "s")
    yield Figure("  peak memory of the process", own.peak, "MB", memory)
    yield Figure(f"  times as fast as {peer}, {theirs:.3g} s", theirs / own.warm, "", factor, least=True)


def figures():
    yardstick = statistics.median(seconds(lambda: sum(i * i for i in range(10**7))) for _ in range(5))
    yield Figure(f"The yardstick, which took {YARDSTICK} s beside the quoted figures", yardstick, "s")
    quoted, scale, curves = "RogueViz (quoted and scaled)", yardstick / YARDSTICK, {}

    def sizes(label, job, *arguments, counts):
        found = {count: run(job, arguments[0], count, *arguments[1:]) for count in counts}
        curves[label] = {count: each.warm for count, each in found.items()}
        return found

    def growth(found, count):
        return Figure("  growth at ten times the size", found[10 * count].warm / found[count].warm, "times")

    with tempfile.TemporaryDirectory() as empty:
        jobs = [("distances", "G710", 10**5), ("histogram", "G710", 10**5), ("coordinates", "G710", 11)]
        jobs += [("sample", "G710", 10**5, temperature) for temperature in (0, 0.5)]
        compiling = max(run(*job, NUMBA_CACHE_DIR=f"{empty}/{at}").first for at, job in enumerate(jobs))
    yield Figure("The slowest first call below, with nothing compiled yet", compiling, "s", 15)
    for name, theirs in (("G710", 4.0), ("G711", 8.5)):
        found = sizes(f"distances, {name}", "distances", name, counts=[10**5, 10**6, 10**7])
        yield from raced(f"distances, 10^6 pairs on {name}", found[10**6], quoted, scale * theirs, 10)
        yield growth(found, 10**6)
    for name, rows in (("G710", {10**5: (2.0, 110), 10**6: (28, 790)}), ("G711", {10**5: (3.9, 150)})):
        found = sizes(f"pair_histogram, {name}", "histogram", name, counts=[10**5, 10**6, 10**7])
        for count, (theirs, memory) in rows.items():
            yield from raced(
                f"pair_histogram, {count:,} on {name}", found[count], quoted, scale * theirs, 10, memory
            )
            yield growth(found, count)
    yield Figure(
        "  peak memory with 20,000 points, mostly Numba's own", run("histogram", "G710", 20_000).peak, "MB"
    )
    found = sizes("pseudo_betweenness, G710", "betweenness", "G710", counts=[10**3, 10**4, 10**5])
    yield from raced("pseudo_betweenness, 1,000 on G710", found[1000], quoted, scale * 2.2, 10)
    yield growth(found, 1000)
    yield Figure("  100,000 points", found[10**5].warm, "s")
    yield from raced(
        "Moving each of 10^5 points on G710", run("moves", "G710", 10**5), quoted, scale * 1.6, 1
    )
    for count, temperature, factor, fastest in ((10**5, 0.5, 20, 0.19), (10**6, 0, 1, 0.7)):
        theirs = run("networkit", count, temperature).warm
        for name in ("G710", "G711"):
            found = sizes(
                f"sample, T = {temperature}, {name}", "sample", name, temperature, counts=[10**5, 10**6]
            )
            yield from raced(
                f"sample, {count:,} nodes, T = {temperature}, {name}",
                found[count],
                "NetworKit",
                theirs,
                factor,
            )
            yield growth(found, 10**5)
            yield Figure("  processor time", found[count].processor, "s")
            yield Figure(
                "  time over HyperGIRGs' (quoted and scaled)", found[count].warm / (scale * fastest), "×"
            )
    own, theirs = run("coordinates", "G710", 13), run("hypertiling", 13).warm
    yield from raced("1.4 million vertices of G710 with coordinates", own, "hypertiling", theirs, 10)
    yield Figure(
        "One distance by NetworkX's breadth-first search, ring 10 of G710",
        run("breadth_first", 10).warm,
        "ms",
    )
    yield Figure(
        "pair_histogram of 2,000 points by NumPy, pair by pair",
        run("brute_histogram", "G710", 2000).warm,
        "s",
    )
    yield Figure("  and by ours", run("histogram", "G710", 2000).warm * 1000, "ms")
    growth_plot({label: curve for label, curve in curves.items() if "G710" in label}, PLOT)
