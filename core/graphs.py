"""Finite graphs as lists of edges and as sparse matrices."""

from typing import Any

import numpy as np

from hyperscope.core.arrays import Ints


def adjacency(edges: Ints, count: int) -> Any:
    """Return the symmetric sparse adjacency matrix of a graph of `count` nodes."""
    from scipy.sparse import csr_array  # it takes a while to load

    # The graph algorithms of SciPy before 1.15 take 32-bit indices only. The limits keep within those.
    ends = np.concatenate([edges, edges[:, ::-1]]).T.astype(np.int32)
    return csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(count, count))


def neighbors(graph: Any, node: int) -> Ints:
    """Return the neighbours of a node, given the matrix from `adjacency`."""
    result: Ints = graph.indices[graph.indptr[node] : graph.indptr[node + 1]]
    return result


def simple_edges(pairs: Ints, count: int) -> tuple[Ints, int, int]:
    """Return the distinct undirected pairs among `count` nodes, and the loops and repeats left out."""
    proper = np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1)
    edges = np.column_stack(np.divmod(np.unique(proper[:, 0] * count + proper[:, 1]), max(count, 1)))
    return edges, len(pairs) - len(proper), len(proper) - len(edges)
