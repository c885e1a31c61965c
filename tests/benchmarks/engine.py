"""The engine, from Python."""

import itertools
import random

import numpy as np

from benchmarks.figure import Figure, seconds
from hyperscope.core import PairCounter, grid
from hyperscope.core.grids.subdivided import Triangulation
from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.state.explorer import Explorer


def in_ring(g, ring, count, seed=0):
    indices = np.random.default_rng(seed).integers(g.ring_size(ring), size=count)
    return np.column_stack([np.full(count, ring), indices])


def ready(q, a, b):
    """From nothing to every layer of the first picture."""
    scene = GridScene(Explorer())
    return seconds(lambda: scene.explorer.open(Triangulation(q, a, b)))


def figures():
    shapes = itertools.product((7, 8, 9, 12, 20, 50), range(1, 5), range(5))
    slowest, (q, a, b) = max((ready(*shape), shape) for shape in shapes)
    yield Figure(f"Slowest grid with a, b ≤ 4 to get ready: GC({a},{b}){{3,{q}}}", slowest, "s", 1)
    yield Figure("The finest grid to get ready: GC(15,14){3,7}", ready(7, 15, 14), "s")

    g = grid("G710")
    vs, ws = in_ring(g, 20, 10**4), in_ring(g, 20, 1000, seed=1)
    counter = PairCounter(g, 20)
    counter.add_many(vs)
    spent = seconds(lambda: [counter.add(w) for w in ws])
    yield Figure("PairCounter.add in ring 20 of G710, among 10^4 vertices", spent, "ms")
    v, w = ((2000, random.Random(seed).randrange(g.ring_size(2000))) for seed in (1, 2))
    yield Figure("One distance in ring 2,000", 1000 * seconds(g.distance, v, w), "ms")
