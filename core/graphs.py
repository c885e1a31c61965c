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


def non_edges(pairs: Ints, edges: Ints, count: int) -> Ints:
    """Return those pairs that are neither loops nor edges. Each pair must have its smaller number first."""
    kept: Ints = pairs[(pairs[:, 0] != pairs[:, 1]) & ~np.isin(pairs @ [count, 1], edges @ [count, 1])]
    return kept


def simple_edges(pairs: Ints, count: int) -> tuple[Ints, int, int]:
    """Return the distinct undirected pairs among `count` nodes, and the loops and repeats left out."""
    first, second = pairs.T
    edges = _distinct_pairs(np.minimum(first, second), np.maximum(first, second), count, np.int64)
    loops = int((first == second).sum())
    return edges, loops, len(pairs) - loops - len(edges)


def distinct_arcs(pairs: Ints, count: int) -> Ints:
    """Return the distinct ordered pairs among `count` nodes, without loops, as int32."""
    return _distinct_pairs(pairs[:, 0], pairs[:, 1], count, np.int32)


def _distinct_pairs(first: Ints, second: Ints, count: int, dtype: type) -> Ints:
    """Return the pairs in order, without loops and repeats. It works in place, since they can be many."""
    keys = first.astype(np.int64)
    keys *= count
    keys += second
    keys[first == second] = -1
    del first, second
    keys.sort()
    is_new = keys >= 0
    is_new[1:] &= keys[1:] != keys[:-1]
    keys = keys[is_new]
    pairs: Ints = np.empty((len(keys), 2), dtype)
    np.divmod(keys, max(count, 1), out=(pairs[:, 0], pairs[:, 1]), casting="unsafe")
    return pairs
