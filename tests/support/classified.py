"""A small network in five dimensions whose classes lie apart, and its files."""

import numpy as np

from hyperscope.core.geometry.coordinates import along_vectors
from hyperscope.core.networks.network import Network

CLASSES = ["<b>cats</b>", "dogs, big", "eels"]


def classified(count=90, dimension=5, classes=CLASSES):
    """Node i is in class i modulo their number, and has an edge to the next of its class. n1 lies on n0."""
    rng = np.random.default_rng(0)
    kinds = np.arange(count) % len(classes)
    vectors = rng.normal(size=(len(classes), dimension))[kinds] + 0.15 * rng.normal(size=(count, dimension))
    r = rng.uniform(1, 2.5, count)
    vectors[1], r[1] = vectors[0], r[0]
    edges = np.column_stack([np.arange(count - len(classes)), np.arange(len(classes), count)])
    attributes = {"class": [classes[kind] for kind in kinds], "mass": (np.arange(count) + 0.5).tolist()}
    graph = Network([f"n{node}" for node in range(count)], None, None, edges, attributes, arcs=edges[:, ::-1])
    return graph.placed_at(along_vectors(r, vectors))


def write_files(network, folder):
    """Return the paths of a network's vectors in the Poincaré ball, its edges and its classes."""
    names = network.names
    points = np.tanh(network.r / 2)[:, None] * network.coordinates.directions
    facts = zip(names, *network.attributes.values(), strict=True)
    lines = {
        "vectors.txt": [
            f"{len(names)} {network.dimension}",
            *(" ".join([name, *map(repr, row)]) for name, row in zip(names, points.tolist(), strict=True)),
        ],
        "edges.csv": ["source,target", *(f"{names[a]},{names[b]}" for a, b in network.edges)],
        "classes.csv": ["name,class,mass", *(f'{name},"{kind}",{mass}' for name, kind, mass in facts)],
    }
    for name, rows in lines.items():
        (folder / name).write_text("\n".join(rows) + "\n")
    return [folder / name for name in lines]
