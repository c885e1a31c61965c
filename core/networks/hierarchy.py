"""Hierarchies: recognising a tree, a DAG or a transitive closure, with its roots and its direct links.

Any list of edges that puts the smaller number first has no cycles, so that alone proves little. A hierarchy
must also have few roots and many leaves, and either few parents to a node or nearly all implied links.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyperscope.core.arrays import Flags, Ints, starts_of
from hyperscope.core.graphs import adjacency
from hyperscope.core.progress import report

TREE, DAG, CLOSURE = "tree", "DAG", "transitive closure"

_LEAST_LEAVES = 0.2
_MOST_PARENTS = 1.9  # on average
_LEAST_CLOSED = 0.8  # the share of all pairs of a node and an ancestor that a closure must list
_FEW_NODES = 30  # a smaller graph with triangles easily looks like a hierarchy by chance
_MOST_STEPS = 3_000_000  # spent on finding the implied links of a DAG; past that, links count as direct


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """Who is above whom among the nodes of a network."""

    kind: str
    """`TREE`, `DAG` or `CLOSURE`."""
    links: Ints
    """The direct links, which no others imply, as rows of a child and a parent."""
    parents: Ints
    """Each node's deepest parent, or -1 for a root. These form the *spanning tree*."""
    depths: Ints
    """The length of each node's longest path to a root."""

    @property
    def roots(self) -> Ints:
        """The nodes that have no parent, the one with the largest subtree first."""
        roots = np.flatnonzero(self.parents < 0)
        return roots[np.argsort(-self.sizes[roots], kind="stable")]

    @cached_property
    def sizes(self) -> Ints:
        """The number of nodes in each node's subtree of the spanning tree, itself included."""
        sizes, parents = [1] * (len(self.parents) + 1), self.parents.tolist()
        for node in self._downwards[::-1]:
            sizes[parents[node]] += sizes[node]
        return np.array(sizes[:-1], np.int64)

    @cached_property
    def ranks(self) -> Ints:
        """Each node's place in a depth-first walk of the spanning tree, which visits parents first."""
        parents, sizes = self.parents.tolist(), self.sizes.tolist()
        ranks, unused = [0] * len(parents), [0] * (len(parents) + 1)
        for node in self._downwards:
            ranks[node] = unused[parents[node]]
            unused[parents[node]] += sizes[node]
            unused[node] = ranks[node] + 1
        return np.array(ranks, np.int64)

    @cached_property
    def branches(self) -> Ints:
        """The top branch of each node, as the node at its head, or -1 for the nodes above all branches.

        The branches part at the first fork where none of them has over three quarters of the nodes.
        """
        in_trunk = np.append(self.sizes > 0.75 * len(self.sizes), True).tolist()
        parents, branches = self.parents.tolist(), [-1] * len(self.parents)
        for node in self._downwards:
            if not in_trunk[node]:
                branches[node] = node if in_trunk[parents[node]] else branches[parents[node]]
        return np.array(branches, np.int64)

    def path_to_root(self, node: int) -> list[int]:
        """Return the nodes from one up to its root, along the spanning tree."""
        path = [node]
        while (node := int(self.parents[node])) >= 0:
            path.append(node)
        return path

    def children(self, node: int) -> Ints:
        """Return the nodes directly under one, those with the largest subtrees first."""
        children: Ints = self.links[self.links[:, 1] == node, 0]
        return children[np.argsort(-self.sizes[children], kind="stable")]

    def ancestors(self, node: int) -> list[int]:
        """Return all nodes above one, by any links."""
        found: set[int] = set()
        _climb(self.direct_parents, node, found)
        return sorted(found)

    def subtree(self, node: int) -> Flags:
        """Return whether each node is this one or lies under it, by any links."""
        inside = np.zeros(len(self.ranks), np.bool_)  # by rank, where a subtree is one stretch
        others = self.links[self.parents[self.links[:, 0]] != self.links[:, 1]]
        heads = np.array([node])
        while len(heads):
            for start, size in zip(self.ranks[heads].tolist(), self.sizes[heads].tolist(), strict=True):
                inside[start : start + size] = True
            child_inside, parent_inside = inside[self.ranks[others]].T
            heads = others[parent_inside & ~child_inside, 0]
        return inside[self.ranks]

    @cached_property
    def _downwards(self) -> list[int]:
        return list(np.argsort(self.depths, kind="stable").tolist())

    @cached_property
    def direct_parents(self) -> list[list[int]]:
        """The nodes directly above each node."""
        return _lists(self.links, len(self.parents))


def find_hierarchy(count: int, edges: Ints, arcs: Ints | None) -> Hierarchy | None:
    """Return the hierarchy that the edges among `count` nodes form, if they do.

    `arcs` are the same edges with their directions, if they have any. They may point up or down.
    """
    if len(edges) < max(2, count - _most_roots(count)):
        return None
    if arcs is not None and len(arcs) == len(edges):
        upwards = max(arcs, arcs[:, ::-1], key=lambda each: np.count_nonzero(np.bincount(each[:, 0])))
        if found := _from_arcs(count, upwards.astype(np.int64)):
            return found
    if len(edges) < count:
        guessed = _towards_centers(count, edges)
        return None if guessed is None else _from_arcs(count, guessed)
    if count < _FEW_NODES or (guessed := _towards_hubs(count, edges)) is None:
        return None
    return _from_arcs(count, guessed, is_whole=True)


def _most_roots(count: int) -> int:
    """Return how many roots there may be: one node in twenty, or up to five if they are one in five."""
    return max(1, min(5, count // 5), count // 20)


def _from_arcs(count: int, arcs: Ints, is_whole: bool = False) -> Hierarchy | None:
    """Return the hierarchy whose arcs lead from nodes to their parents, and perhaps to further ancestors.

    With `is_whole`, or with few nodes, either all implied links must be among the arcs, or none.
    """
    ups, downs = (np.bincount(ends, minlength=count) for ends in arcs.T)
    is_tree = ups.max() == 1
    if (ups == 0).sum() > _most_roots(count):
        return None
    if not is_tree and (downs == 0).sum() < max(2, _LEAST_LEAVES * count):
        return None
    if (depths := _depths(arcs, ups)) is None:
        return None
    # Each node's arcs are now together, with that to its deepest parent first.
    arcs = arcs[np.lexsort([-depths[arcs[:, 1]], arcs[:, 0]])]
    parents = np.full(count, -1)
    parents[ups > 0] = arcs[starts_of(ups)[ups > 0], 1]
    if is_tree:
        return Hierarchy(TREE, arcs, parents, depths)
    is_sparse = len(arcs) < _MOST_PARENTS * count
    most_pairs = len(arcs) / _LEAST_CLOSED
    links, pairs = _direct_links(arcs, depths, max(most_pairs, _MOST_STEPS) if is_sparse else most_pairs)
    if (is_whole or count < _FEW_NODES) and len(arcs) not in (len(links), pairs):
        return None
    if len(links) < min(len(arcs), _MOST_PARENTS * count) and pairs <= most_pairs:
        return Hierarchy(CLOSURE, links, parents, depths)
    return Hierarchy(DAG, links, parents, depths) if is_sparse else None


def _depths(arcs: Ints, ups: Ints) -> Ints | None:
    """Return each node's longest way to a root, or `None` if the arcs go round in a cycle."""
    children, waiting = _lists(arcs[:, ::-1], len(ups)), ups.tolist()
    depths = np.full(len(ups), -1)
    level, depth = np.flatnonzero(ups == 0).tolist(), 0
    while level:
        report()
        depths[level] = depth
        below = []
        for node in level:
            for child in children[node]:
                waiting[child] -= 1
                if not waiting[child]:
                    below.append(child)
        level, depth = below, depth + 1
    return depths if depths.min() >= 0 else None


def _direct_links(arcs: Ints, depths: Ints, most_pairs: float) -> tuple[Ints, int]:
    """Return the arcs that no others imply, and the number of pairs of a node and an ancestor.

    A node's arcs must come deepest parent first. Once `most_pairs` have been visited, the search ends, and
    the arcs that are left count as direct.
    """
    parents = _lists(arcs, len(depths))
    ancestor_counts = [0] * len(depths)
    visited = 0
    for node in np.argsort(depths, kind="stable").tolist():
        if len(parents[node]) == 1:
            ancestor_counts[node] = ancestor_counts[parents[node][0]] + 1
            continue
        report()
        above: set[int] = set()
        direct = []
        for parent in parents[node]:
            if parent not in above:
                direct.append(parent)
                above.add(parent)
                _climb(parents, parent, above)
        parents[node], ancestor_counts[node] = direct, len(above)
        visited += len(above)
        if visited > most_pairs:
            break
    links = [(node, parent) for node, own in enumerate(parents) for parent in own]
    return np.array(links, np.int64), sum(ancestor_counts)


def _climb(parents: list[list[int]], node: int, found: set[int]) -> None:
    """Add a node's ancestors to `found`, which must hold those of its own members already."""
    waiting = [node]
    while waiting:
        for parent in parents[waiting.pop()]:
            if parent not in found:
                found.add(parent)
                waiting.append(parent)


def _towards_centers(count: int, edges: Ints) -> Ints | None:
    """Return the edges of a forest, pointing to the centres of its trees, or `None` if there is a cycle."""
    graph = adjacency(edges, count)
    degrees = graph.degrees.tolist()
    # The sum of a node's remaining neighbours names the last of them.
    sums = np.diff(np.append(0, graph.heads.cumsum(dtype=np.int64))[graph.starts]).tolist()
    leaves, arcs = [node for node in range(count) if degrees[node] == 1], []
    while leaves:
        inner = []
        for leaf in leaves:
            if degrees[leaf] == 1:
                parent = sums[leaf]
                arcs.append((leaf, parent))
                sums[parent] -= leaf
                degrees[parent] -= 1
                if degrees[parent] == 1:
                    inner.append(parent)
        leaves = inner
    return np.array(arcs, np.int64) if len(arcs) == len(edges) else None


def _towards_hubs(count: int, edges: Ints) -> Ints | None:
    """Return the edges pointing to their ends of higher degree, if that could be the closure of a forest."""
    ranks = np.argsort(np.argsort(-np.bincount(edges.ravel(), minlength=count), kind="stable"))
    arcs = np.where((ranks[edges[:, 0]] > ranks[edges[:, 1]])[:, None], edges, edges[:, ::-1])
    ups = np.bincount(arcs[:, 0], minlength=count)
    # In such a closure, a node has one ancestor more than its parent.
    expected = np.zeros(count, np.int64)
    np.maximum.at(expected, arcs[:, 0], ups[arcs[:, 1]] + 1)
    return arcs if (expected == ups).all() else None


def _lists(pairs: Ints, count: int) -> list[list[int]]:
    """Return for each node the second ends of the pairs that begin with it, in their order."""
    ends = pairs[np.argsort(pairs[:, 0], kind="stable"), 1].tolist()
    stops = np.bincount(pairs[:, 0], minlength=count).cumsum().tolist()
    return [ends[start:stop] for start, stop in zip([0, *stops], stops, strict=False)]
