"""Generated hierarchies, and points of higher dimensions."""

import numpy as np

from hyperscope.core import Network
from hyperscope.core.geometry.coordinates import along_vectors


def hierarchy(count, dimension, seed=0, level=1.2):
    """Return the points of a tree with four children to a node, and each one's branch under the root.

    A child lies about `level` further out than its parent, and turns less from it the deeper it is.
    """
    rng = np.random.default_rng(seed)
    r, depths, branches = np.zeros(count), np.zeros(count, int), np.zeros(count, int)
    vectors = rng.normal(size=(count, dimension)) / np.sqrt(dimension)
    for node in range(1, count):
        parent = (node - 1) // 4
        depths[node], branches[node] = depths[parent] + 1, branches[parent] or node
        r[node] = r[parent] + level * rng.uniform(0.7, 1.3)
        if parent:
            vectors[node] = vectors[parent] + 0.6 ** depths[parent] * vectors[node]
    return along_vectors(r, vectors), branches


def scattered(count, dimension, seed=0, radius=4.0):
    """Return points in random directions, at random distances up to `radius` from the origin."""
    rng = np.random.default_rng(seed)
    return along_vectors(rng.uniform(0, radius, count), rng.normal(size=(count, dimension)))


def near_the_rim(count, dimension, seed=0):
    """Return points near r = 35 in three tight clusters, round the first three axes in turn."""
    rng = np.random.default_rng(seed)
    vectors = rng.normal(size=(count, dimension)) * 1e-15
    vectors[np.arange(count), np.arange(count) % 3] = 1
    return along_vectors(rng.uniform(34, 35, count), vectors)


def brute_distances(points):
    """Return all distances by the formula of the Poincaré ball, which is good only near the origin."""
    ball = np.tanh(points.r / 2)[:, None] * points.directions
    room = 1 - (ball**2).sum(axis=1)
    squares = ((ball[:, None] - ball) ** 2).sum(axis=2)
    return 2 * np.arcsinh(np.sqrt(squares / np.outer(room, room)))


def network_at(points, edges=(), **attributes):
    """Return a network whose nodes are called n0, n1 and so on."""
    names = [f"n{node}" for node in range(len(points))]
    return Network(names, None, None, np.array(edges, np.int64).reshape(-1, 2), attributes).placed_at(points)


def deep_tree(count, depth, seed=0):
    """Return the parent of each node of a random tree, whose last node is a leaf at the greatest depth."""
    rng = np.random.default_rng(seed)
    parents, depths = [-1, *range(depth - 1)], list(range(depth))
    while len(parents) < count - 1:
        if depths[parent := int(rng.integers(len(parents)))] < depth - 1:
            parents.append(parent)
            depths.append(depths[parent] + 1)
    return [*parents, depth - 1]


def tree_text(parents):
    """Return the lines of a child and its parent, with nodes called n0, n1 and so on."""
    return "".join(f"n{child} n{parent}\n" for child, parent in enumerate(parents) if parent >= 0)
