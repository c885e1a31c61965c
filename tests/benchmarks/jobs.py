"""The work that is raced against the peers. Each job prepares its input and gives a call and a check.

`python -m benchmarks.jobs NAME ARGUMENTS…` times one in a process of its own.
"""

import json
import math
import os
import statistics
import sys
import time

import numpy as np

from benchmarks.figure import peak
from hyperscope.core import Dhrg, grid, pseudo_betweenness

RINGS = {"G710": 20, "G711": 30}
MEANS = {"G710": 38.695, "G711": 57.57}  # RogueViz's, good to about 0.01


def points(name, count, seed=0):
    indices = np.random.default_rng(seed).integers(grid(name).ring_size(RINGS[name]), size=count)
    return np.column_stack([np.full(count, RINGS[name]), indices])


def distances(name, count):
    g, vs, ws = grid(name), points(name, count), points(name, count, 1)

    def check(found):
        assert found[:300].tolist() == list(map(g.distance, vs[:300], ws[:300]))
        assert abs(found.mean() - MEANS[name]) < 0.03

    return lambda: g.distances(vs, ws), check


def histogram(name, count):
    def check(found):
        assert found.sum() == count**2
        assert abs(found / found.sum() @ np.arange(len(found)) - MEANS[name]) < 0.03 + 60 / count

    vs = points(name, count)
    return lambda: grid(name).pair_histogram(vs), check


def brute_histogram(name, count):
    g, vs = grid(name), points(name, count)
    first, second = np.indices((count, count)).reshape(2, -1)

    def check(found):
        assert found.tolist() == g.pair_histogram(vs).tolist()

    return lambda: np.bincount(g.tree.chains(vs).distances(first, second)), check


def betweenness(name, count):
    g, vs = grid(name), points(name, count)

    def check(found):
        """At gamma 0.5 a node's own pairs give 2n - 1, and for 1,000 nodes all pairs can be summed."""
        assert found.min() >= 2 * count - 1
        if count <= 1000:
            d = np.array([g.distances(np.tile(v, (count, 1)), vs) for v in vs])
            assert math.isclose(found[0], (0.5 ** (d[0][:, None] + d[0] - d)).sum())

    return lambda: pseudo_betweenness(g, vs), check


def moves(name, count):
    """Each node is taken out, its pairs are counted by distance, and it is put back."""
    from hyperscope.core.graphs import adjacency
    from hyperscope.core.networks.search.on_grid import GridSearch

    g, vs, path = (
        grid(name),
        points(name, count),
        np.column_stack([np.arange(count - 1), np.arange(1, count)]),
    )
    search = GridSearch(g, adjacency(path, count), *g.polar(vs))

    def check(_):
        assert np.trim_zeros(2 * search.histograms[0], "b")[1:].tolist() == g.pair_histogram(vs)[1:].tolist()

    return search.shares, check


def sample(name, count, temperature):
    def check(found):
        assert 8 < 2 * len(found.edges) / count < 12
        assert len(found.r) == count

    return lambda: Dhrg.tuned(grid(name), count, 10, temperature=temperature).sample(1), check


def coordinates(name, radius):
    g = grid(name)

    def check(found):
        assert math.isclose(found[0][-1], g.layout.between(g.root, g.ball(radius)[-1]).distance)

    return lambda: g.polar(g.ball(radius)), check


def networkit(count, temperature):
    import networkit

    def check(found):
        assert 8 < 2 * found.numberOfEdges() / count < 12

    networkit.setSeed(1, False)
    return lambda: networkit.generators.HyperbolicGenerator(count, 10, 2.5, temperature).generate(), check


def hypertiling(radius):
    import hypertiling

    def check(found):
        assert len(found) == len(grid("G710").ball(radius))

    return lambda: hypertiling.HyperbolicTiling(7, 3, radius + 1, kernel="GRC", sector=False), check


def breadth_first(radius):
    """1,000 distances in the explicit ball of G710, the building of which is not timed."""
    import networkx as nx

    g = grid("G710")
    vertices = list(map(tuple, g.ball(radius).tolist()))
    graph = nx.Graph((v, w) for v in vertices for w in g.parents(v) + g.siblings(v))
    pairs = [
        [vertices[-at] for at in ends]
        for ends in np.random.default_rng(0).integers(1, g.ring_size(radius), (1000, 2))
    ]

    def check(found):
        assert found == [g.distance(v, w) for v, w in pairs]

    return lambda: [nx.shortest_path_length(graph, v, w) for v, w in pairs], check


if __name__ == "__main__":
    call, check = globals()[sys.argv[1]](*json.loads(sys.argv[2]))
    times, spent = [], []
    while len(times) < 4 and sum(times) < 20:
        result = None
        start, before = time.perf_counter(), time.process_time()
        result = call()
        times.append(time.perf_counter() - start)
        spent.append(time.process_time() - before)
    most = peak(os.getpid())
    check(result)
    warm, processor = (statistics.median(each[1:] or each) for each in (times, spent))
    print(json.dumps({"first": times[0], "warm": warm, "processor": processor, "peak": most}))
