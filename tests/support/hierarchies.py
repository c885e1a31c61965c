"""Generated points of higher dimensions."""

import numpy as np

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
