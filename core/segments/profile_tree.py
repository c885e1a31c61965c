"""The segment tree graph of a Gromov-hyperbolic graph, from its root and its neighbours.

A shortest path has a lowest ring. The segment of a vertex v at depth k is a *profile*: the vertices of ring k
that v reaches without going lower, each with its *excess*, the steps beyond those of a way straight in. Two
profiles that share a vertex give a way between their owners, and the least over all depths is the distance.
Thin triangles keep a shortest path near the ways to the root, so excesses above some `slack` never matter.
That leaves each profile a few vertices, and each with a bounded number near it.

This is Theorem 12 of the paper. Its proof shows only that such a tree exists, and the construction is ours.
"""

import heapq
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from hyperscope.core.segments.tree import SegmentTree
from hyperscope.core.vertex import Vertex

Arc: TypeAlias = list[Vertex]
"""A path between two vertices of a ring, all of whose other vertices lie further out."""

_MEMORY = 30_000  # entries in each cache


class Profile(NamedTuple):
    """A segment: the vertices of one ring that its owner reaches, with their excesses."""

    ring: int
    excesses: tuple[tuple[int, int], ...]
    """Indices with their excesses, sorted."""


class ProfileTree(SegmentTree[Profile]):
    """The segment tree graph of any Gromov-hyperbolic grid.

    Args:
        parents: Gives the parents of a vertex.
        arcs: Gives the arcs from a vertex. They must include, in both directions, each arc that a shortest
            path cannot do without. `arcs_by_search` finds them on any graph.
        slack: The largest excess that a shortest path can need.
    """

    def __init__(
        self, parents: Callable[[Vertex], list[Vertex]], arcs: Callable[[Vertex], Iterable[Arc]], slack: int
    ) -> None:
        self._slack = slack
        self._parents = lru_cache(_MEMORY)(parents)
        self._arcs = lru_cache(_MEMORY)(lambda vertex: list(arcs(vertex)))
        self._spread = lru_cache(_MEMORY)(self._closure)
        self._parent = lru_cache(_MEMORY)(self._inward)

    def segment(self, vertex: Vertex) -> Profile:
        return self._spread(vertex.ring, ((vertex.index, 0),))

    def vertex(self, segment: Profile) -> Vertex | None:
        vertex = Vertex(segment.ring, min(segment.excesses, key=lambda entry: entry[1])[0])
        return vertex if self.segment(vertex) == segment else None

    def parent(self, segment: Profile) -> Profile:
        return self._parent(segment)

    def gap(self, first: Profile, second: Profile) -> int | None:
        if first.excesses[-1][0] < second.excesses[0][0] or second.excesses[-1][0] < first.excesses[0][0]:
            return None
        gap = self._meeting(first, second)[0]
        return gap if gap <= self._slack else None

    def path(self, v: Vertex, w: Vertex, length: int) -> list[Vertex]:
        chains = [self.segment(v)], [self.segment(w)]
        for ring in range(min(v.ring, w.ring), -1, -1):
            for chain in chains:
                while chain[-1].ring > ring:
                    chain.append(self.parent(chain[-1]))
            gap, index = self._meeting(chains[0][-1], chains[1][-1])
            if gap <= self._slack and v.ring + w.ring - 2 * ring + gap == length:
                inward, outward = (self._back(chain, Vertex(ring, index)) for chain in chains)
                return inward[::-1] + outward[1:]
        raise AssertionError("The length is not the distance.")

    def _meeting(self, first: Profile, second: Profile) -> tuple[int, int]:
        """Return the least sum of excesses, and where."""
        others = dict(second.excesses)
        sums = ((excess + others[index], index) for index, excess in first.excesses if index in others)
        return min(sums, default=(self._slack + 1, -1))

    def _inward(self, segment: Profile) -> Profile:
        """Return the parent of a profile."""
        seeds: dict[int, int] = {}
        for index, excess in segment.excesses:
            for parent in self._parents(Vertex(segment.ring, index)):
                seeds[parent.index] = min(excess, seeds.get(parent.index, excess))
        return self._spread(segment.ring - 1, tuple(seeds.items()))

    def _closure(self, ring: int, seeds: tuple[tuple[int, int], ...]) -> Profile:
        """Return the profile of all that arcs reach from some indices and their excesses."""
        queue = sorted((excess, index) for index, excess in seeds)
        found: dict[int, int] = {}
        while queue:
            excess, index = heapq.heappop(queue)
            if index in found:
                continue
            found[index] = excess
            if excess >= self._slack:
                continue
            for arc in self._arcs(Vertex(ring, index)):
                if excess + len(arc) - 1 <= self._slack:
                    heapq.heappush(queue, (excess + len(arc) - 1, arc[-1].index))
        return Profile(ring, tuple(sorted(found.items())))

    def _back(self, chain: list[Profile], vertex: Vertex) -> list[Vertex]:
        """Return the way from a vertex of the last profile to the owner of the first."""
        path = [vertex]
        for depth in range(len(chain) - 1, -1, -1):
            excesses = dict(chain[depth].excesses)
            while arcs := [
                arc
                for arc in self._arcs(path[-1])
                if excesses.get(arc[-1].index) == excesses[path[-1].index] - len(arc) + 1
            ]:
                path += arcs[0][1:]
            if depth:
                ring, entries = chain[depth - 1]
                level = (
                    Vertex(ring, index) for index, excess in entries if excess == excesses[path[-1].index]
                )
                path.append(next(child for child in level if path[-1] in self._parents(child)))
        return path


def arcs_by_search(neighbors: Callable[[Vertex], list[Vertex]], longest: int, start: Vertex) -> Iterator[Arc]:
    """Yield a shortest arc from `start` to each vertex that has one of at most `longest` steps."""
    paths = deque([[start]])
    visited = {start}
    while paths:
        path = paths.popleft()
        if len(path) > longest:
            continue
        for other in neighbors(path[-1]):
            if other not in visited and 0 <= other.ring - start.ring <= longest - len(path):
                visited.add(other)
                if other.ring == start.ring:
                    yield [*path, other]
                else:
                    paths.append([*path, other])
