"""Seeded graphs, counts, distances and measures, which must be the same under Pyodide as here.

`write` saves this Python's answers, with some files for the other to read. Running the module compares.
"""

import io
import pickle
import random
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np

from hyperscope.core import (
    Dhrg,
    Template,
    TemplateCounter,
    graph_grid,
    grid,
    measure,
    pseudo_betweenness,
    read_network,
)
from hyperscope.core.files.text import Upload
from hyperscope.core.geometry.alignment import aligned
from hyperscope.core.networks.projection import linear_projection
from hyperscope.core.networks.search.initial_layout import initial_layout
from hyperscope.core.parallel import KERNEL_ROWS


def scattered(g, ring, count):
    """Random vertices of a ring, in a few crowds."""
    rng, size = random.Random(0), g.ring_size(ring)
    middles = [0, 2**31, rng.randrange(size)]
    return [(ring, (rng.choice(middles) + rng.randrange(-300, 300)) % size) for _ in range(count)]


def of_grids():
    for name, ring in (
        ("G711", 12),
        ("G711", 50),
        ("G710", 60),
        ("{4,5}", 30),
        ("{5,4}", 30),
        ("binary(2)", 40),
    ):
        g = grid(name)
        vs = scattered(g, ring, 250)
        yield f"distances on {name} in ring {ring}", g.distances(vs, vs[::-1])
        yield f"histogram on {name} in ring {ring}", g.pair_histogram(vs, [10**5] * len(vs))
        yield f"betweenness on {name} in ring {ring}", pseudo_betweenness(g, vs[:40])
        yield f"radii on {name} in ring {ring}", g.polar(vs)[0]
    g = graph_grid(nx.connected_watts_strogatz_graph(1_500, 4, 0.1, seed=0), 0)
    yield "a graph's name", g.name
    yield "a graph's histogram", g.pair_histogram(g.ball(8))


def of_counters():
    g, triangle = grid("G710"), Template(dict.fromkeys("xyz", "red"), ["xy", "yz", "xz"])
    for radius, fill in (30, None), (6, "red"):
        counter = TemplateCounter(g, triangle, radius, fill=fill)
        counter.add_many("red", scattered(g, radius, 40), [10**4] * 40)
        yield f"triangles within radius {radius}", sorted([*key, n] for key, n in counter.table().items())
        yield f"matches within radius {radius}", [list(each.values()) for each in counter.sample(n=3, seed=1)]


def of_networks():
    for name, count, temperature in ("G710", KERNEL_ROWS, 0), ("{4,5}", 2_000, 0.9), ("G711", 1_000, 0.4):
        model = Dhrg.tuned(grid(name), count, 6, temperature=temperature)
        network = model.sample(1)
        yield f"expected clustering on {name}", model.expected_clustering()
        yield f"random vertices on {name}", network.vertices
        yield f"random edges on {name}", network.edges
    yield "measures", [value for value in measure(network).values() if isinstance(value, float)]
    sketch = initial_layout(replace(network, r=None, theta=None), np.random.default_rng(0))
    yield "a sketch", sketch.theta
    yield "an alignment", aligned(sketch.coordinates, network.coordinates).r
    points = read_network(np.random.default_rng(0).uniform(-0.3, 0.3, (300, 8))).coordinates
    yield "a linear projection", linear_projection(points).theta


def of_files(files):
    for name, data in files.items():
        network = read_network(Upload(name, data))
        yield f"the names in {name}", network.names
        yield f"the edges in {name}", network.edges


def some_files():
    """A tree in the formats for which the site has a library. Only this Python can write them all."""
    import pandas as pd

    tree = nx.relabel_nodes(nx.balanced_tree(3, 3), "n{}".format)
    writers = {
        "GraphML": nx.write_graphml,
        "GEXF": nx.write_gexf,
        "GML": nx.write_gml,
        "Pajek": nx.write_pajek,
    }
    writers["Excel"] = lambda graph, file: pd.DataFrame(graph.edges).to_excel(file, header=["from", "to"])
    files = {
        "Newick": b"((a,b)c,(d,e)f)g;",
        "OBO": b"format-version: 1.2\nontology: p\n\n[Term]\nid: P:0\n\n[Term]\nid: P:1\nis_a: P:0\n",
    }
    for name, write_graph in writers.items():
        write_graph(tree, file := io.BytesIO())
        files[name] = file.getvalue()
    return files


def answers(files):
    found = (*of_grids(), *of_counters(), *of_networks(), *of_files(files))
    return {name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in found}


def agree(first, second):
    """Whether two answers are equal, and real numbers so up to rounding."""
    if isinstance(first, list):
        return len(first) == len(second) and all(map(agree, first, second))
    return abs(first - second) <= 1e-7 * max(abs(first), 1) if isinstance(first, float) else first == second


def write(path):
    files = some_files()
    path.write_bytes(pickle.dumps((files, answers(files))))


def compare(path):
    files, theirs = pickle.loads(path.read_bytes())
    own = answers(files)
    different = [name for name in theirs if not agree(theirs[name], own[name])]
    print(f"{len(theirs) - len(different)} of {len(theirs)} answers are the same as the installed version's.")
    for name in different:
        print("Different:", name)
    return not different


if __name__ == "__main__":
    sys.exit(0 if compare(Path(sys.argv[1])) else 1)
