"""Thirty visitors on one server. An answer is timed from the click to the message that holds the new pins."""

import asyncio
import random
import time

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient

from benchmarks.figure import Figure, peak
from hyperscope.core import grid
from support.caller import Caller
from support.server import serving

VISITORS, PAUSE, CLICKS = 30, 2, 20
HEAVY = [
    "tab=count&radius=14&fill=red&template=square",
    "tab=count&grid=G710&radius=10&template=triangle&paint=red@10:0-1500",
    "tab=networks&network=20000,10,2.5,0.5,1,G711",
]
LESSON = "tab=learn&lesson=distance"


async def clicks(caller, seed, until=None):
    """The times of `CLICKS` answers, or of all until a future is done."""
    source, times = random.Random(seed), []
    due = time.perf_counter() + source.uniform(0, PAUSE)
    for ring, index in source.sample(grid("G711").ball(7)[100:].tolist(), 100 if until else CLICKS):
        await asyncio.sleep(due - time.perf_counter())
        if until and until.done():
            break
        start = time.perf_counter()
        await caller.after(caller.pick, f"{ring}:{index}", hears='"attr":"pins"')
        times.append(1000 * (time.perf_counter() - start))
        due += PAUSE
    return times


async def lesson(server, name, link="grid=G711", heavy=()):
    start = time.perf_counter()
    callers = await asyncio.gather(*(Caller.arriving(server.url, link) for _ in range(VISITORS)))
    found = [Figure(f"{name}: all 30 arrive at once in", time.perf_counter() - start, "s")]
    await asyncio.sleep(3)
    others = await asyncio.gather(*(Caller.arriving(server.url, each) for each in heavy))
    for caller in others[-1:]:
        caller.tell("No network yet", {"act": "improve", "with": ""})
    times = np.concatenate(await asyncio.gather(*map(clicks, callers, range(VISITORS))))
    found.append(Figure("  answers: median", np.median(times), "ms"))
    found.append(Figure("  95th percentile", np.percentile(times, 95), "ms", 300))
    found.append(Figure("  slowest", times.max(), "ms"))
    found.append(Figure("  the server's peak memory", peak(server.process.pid), "MB", 2000))
    for caller in [*callers, *others]:
        await caller.leave()
    await asyncio.sleep(22)  # Bokeh waits this long for a visitor to come back
    size = psutil.Process(server.process.pid).memory_info().rss / 1e6
    return [*found, Figure("  its size after they have left", size, "MB")]


async def arrivals(server, name, links):
    """Thirty who are in click on while others arrive."""
    present = await asyncio.gather(*(Caller.arriving(server.url) for _ in range(VISITORS)))
    await asyncio.sleep(3)
    start = time.perf_counter()
    coming = asyncio.gather(*(Caller.arriving(server.url, link, with_scripts=True) for link in links))
    times = np.concatenate(
        await asyncio.gather(*(clicks(each, seed, coming) for seed, each in enumerate(present)))
    )
    found = [
        Figure(f"{name}: all are in after", time.perf_counter() - start, "s"),
        Figure("  answers to those already in: median", np.median(times), "ms"),
        Figure("  95th percentile", np.percentile(times, 95), "ms", 300),
        Figure("  slowest", times.max(), "ms"),
    ]
    for caller in [*present, *await coming]:
        await caller.leave()
    await asyncio.sleep(22)
    return found


def figures():
    AsyncHTTPClient.configure(None, max_clients=6 * VISITORS)
    with serving("--port", "0", "--origin", "class.example") as server:
        yield from asyncio.run(arrivals(server, "While 30 more arrive", [""] * VISITORS))
        yield from asyncio.run(arrivals(server, "While one opens {50,50}", ["grid={50,50}"]))
    with serving("--port", "0", "--origin", "class.example") as server:
        yield from asyncio.run(lesson(server, "Exploring"))
        yield from asyncio.run(lesson(server, "In a lesson", LESSON))
        yield from asyncio.run(lesson(server, "While three more do heavy work", heavy=HEAVY))
