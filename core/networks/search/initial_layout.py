"""First coordinates for a plain graph: radii from the degrees, and angles from the graph's spectrum."""

import math
from typing import Any

import numpy as np

from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.progress import report

_MAX_DENSE_NODES = 200  # nodes up to which a matrix is solved whole
_SMOOTHINGS = 20


def initial_coordinates(graph: Any) -> PolarCoordinates:
    """Return first coordinates for the nodes of a graph, given as a sparse adjacency matrix.

    Hubs lie near the centre, as in the random model. Each component gets a sector to suit its size.
    """
    from scipy.sparse.csgraph import connected_components  # it takes a while to load

    count = graph.shape[0]
    degrees = np.diff(graph.indptr)
    _, labels = connected_components(graph, directed=False)
    nodes = np.argsort(labels, kind="stable")
    for part in np.split(nodes, np.flatnonzero(np.diff(labels[nodes])) + 1):
        if len(part) > 3:
            part[:] = part[_circular_order(graph[part][:, part])]
    theta = np.empty(count)
    theta[nodes] = np.linspace(0, 2 * math.pi, count, endpoint=False)
    return PolarCoordinates(2 * np.log(2 * count / (degrees + 1)), theta)


def _circular_order(graph: Any) -> Any:
    """Return the nodes of a connected graph in an order round a circle that keeps neighbours close."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import ArpackNoConvergence, eigsh

    report()
    count = graph.shape[0]
    degrees = np.diff(graph.indptr)
    # With the mean degree added, the leading eigenvectors do not get lost in long thin branches.
    scale = diags_array(1 / np.sqrt(degrees + degrees.mean()))
    matrix = scale @ graph @ scale
    rng = np.random.default_rng(0)
    try:
        if count <= _MAX_DENSE_NODES:
            vectors = np.linalg.eigh(matrix.toarray())[1][:, -3:]
        else:
            vectors = eigsh(matrix, 3, which="LA", v0=rng.random(count), tol=1e-3, maxiter=200)[1]
    except ArpackNoConvergence:  # as on a long path; the smoothing below does what it can
        vectors = rng.normal(size=(count, 3))
    places = vectors[:, 1] + 1j * vectors[:, 0]
    circle = np.exp(2j * math.pi * np.arange(count) / count)
    for _ in range(_SMOOTHINGS):
        order = np.argsort(np.angle(places), kind="stable")
        places[order] = circle
        places = graph @ (places / np.sqrt(degrees)) + places / np.sqrt(degrees)
    return order
