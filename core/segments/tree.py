"""The segment tree graph, Definition 8 of the paper: all that distances and counters know of a grid.

`SegmentTree` and `RegularTree` are what a family implements. The classes before them are optional fast ways
through a whole batch.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import InputError
from hyperscope.core.progress import report
from hyperscope.core.vertex import Batch, Vertex, vertices_of

S = TypeVar("S", bound=Hashable)

_CELLS = 1 << 19  # segments held at once by a batch of distances


class NearPairs(NamedTuple):
    """Pairs of near segments whose `gap` is shorter than the `detour` through their parents."""

    first: Ints
    second: Ints
    gap: Ints
    detour: Ints


class Ancestry(ABC):
    """The ancestor segments of every vertex of a batch. Vertices are named by their rows."""

    @abstractmethod
    def keys(self, depth: int, rows: Ints) -> list[Ints]:
        """Return columns that tell the rows' segments at `depth` apart, the most significant last."""

    @abstractmethod
    def gaps(self, depth: int, first: Ints, second: Ints) -> Ints:
        """Return the gaps between the rows' segments at `depth`, or -1 where they are not near."""


class Chains(Ancestry):
    """An ancestry that is held as arrays, so that whole batches are fast."""

    @abstractmethod
    def distances(self, first: Ints, second: Ints) -> Ints:
        """Return the distances between rows, element by element."""

    @abstractmethod
    def near_pairs(self, depth: int, rows: Ints) -> Iterator[NearPairs]:
        """Yield each unordered pair of positions in `rows` whose gap beats their detour, in parts.

        The rows are sorted by `keys`, and `depth` is at least 1.
        """


class PairSweep(ABC):
    """A family's own fast way through all pairs of a large batch."""

    @abstractmethod
    def histogram(self, weights: Ints) -> Ints:
        """Return the weight products of the ordered pairs by distance, which must fit int64."""

    @abstractmethod
    def edges(self, link: Floats, rng: np.random.Generator) -> Iterator[Ints]:
        """Yield random edges in parts. Each unordered pair of rows has the chance for its distance."""


class ClosePairs(ABC):
    """The unordered pairs of rows of a batch that lie within some distance, counted but not yet listed."""

    count: int

    @abstractmethod
    def keys(self) -> Ints:
        """Return the pairs in any order, each as the smaller row times 2^32 plus the larger."""


class SegmentTree(ABC, Generic[S]):
    """A tree of segments with a near relation, which together realise the distances of a graph.

    A family of grids supplies `segment`, `vertex`, `parent` and `gap`. The depth of a vertex's segment is
    its ring. The paper takes the gap as the near distance. We correct that to

        near(s, t) = min(gap(s, t), 2 + near(parent(s), parent(t)))

    because the first ring at which two chains come near need not be the best one to cross on.
    """

    draws_by_chains = True
    """Whether `forest` uses `chains`. It is fixed for each family: the graph of a seed depends on it."""

    @abstractmethod
    def segment(self, vertex: Vertex) -> S:
        """Return the segment that stands for a vertex."""

    @abstractmethod
    def vertex(self, segment: S) -> Vertex | None:
        """Return the vertex that a segment stands for, if any."""

    @abstractmethod
    def parent(self, segment: S) -> S:
        """Return the parent of a segment other than the root's."""

    @abstractmethod
    def gap(self, first: S, second: S) -> int | None:
        """Return the cost of crossing between two segments of one depth, or `None` unless they are near.

        It is symmetric, 0 from a segment to itself, and near segments have near parents.
        """

    def path(self, v: Vertex, w: Vertex, length: int) -> list[Vertex]:
        """Return any path of that length, which is the distance.

        Only grids without canonical paths need it.
        """
        raise NotImplementedError

    def chains(self, batch: Batch) -> Chains | None:
        """Return the array form of the batch's chains, where the family has one and the indices fit."""
        return None

    def sweep(self, batch: Batch) -> PairSweep | None:
        """Return the family's sweep of a batch, or `None` if it has none that suits the batch."""
        return None

    def close_pairs(self, batch: Batch, distance: int, most: int) -> ClosePairs | None:
        """Return the pairs of a batch at most `distance` apart, or `None` if there is no fast way.

        Counting stops at `most + 1`, and such a result cannot be listed.
        """
        return None

    def chain(self, vertex: Vertex) -> list[S]:
        """Return the ancestor segments of a vertex, indexed by depth."""
        chain = [self.segment(vertex)]
        for _ in range(vertex.ring):
            chain.append(self.parent(chain[-1]))
        return chain[::-1]

    def distance(self, v: Vertex, w: Vertex) -> int:
        """Return the distance between two vertices, in O(distance) steps.

        It is the least of steps in + gap + steps out, over all depths.
        """
        if v.ring < w.ring:
            v, w = w, v
        s, t = self.segment(v), self.segment(w)
        for _ in range(v.ring - w.ring):
            s = self.parent(s)
        best = v.ring + w.ring
        steps = v.ring - w.ring
        while steps < best:
            if (gap := self.gap(s, t)) is not None:
                best = min(best, steps + gap)
            s, t, steps = self.parent(s), self.parent(t), steps + 2
        return best

    def distances_from(self, source: Vertex, targets: Iterable[Vertex]) -> list[int]:
        """Return the distances from one vertex to many, whose chains are followed only until they merge."""
        chain = self.chain(source)
        known = {chain[0]: source.ring}
        distances = []
        for target in targets:
            trail = [self.segment(target)]
            while trail[-1] not in known:
                trail.append(self.parent(trail[-1]))
            best = known[trail.pop()]
            for depth, segment in enumerate(reversed(trail), start=target.ring - len(trail) + 1):
                best += 1
                if depth <= source.ring and (gap := self.gap(chain[depth], segment)) is not None:
                    best = min(best, source.ring - depth + gap)
                known[segment] = best
            distances.append(best)
        return distances

    def distances(self, vs: Batch, ws: Batch) -> Ints:
        """Return the distances between two batches of equal length, element by element."""
        result = np.empty(len(vs), dtype=np.int64)
        radius = int(max(vs[:, 0].max(initial=0), ws[:, 0].max(initial=0)))
        step = _CELLS // (radius + 1)
        for start in range(0, len(vs), step):
            report()
            part = slice(start, start + step)
            if chains := self.chains(np.concatenate([vs[part], ws[part]])):
                rows = np.arange(len(vs[part]))
                result[part] = chains.distances(rows, rows + len(rows))
            else:
                result[part] = list(map(self.distance, vertices_of(vs[part]), vertices_of(ws[part])))
        return result


class RegularTree(SegmentTree[S]):
    """A segment tree graph that repeats itself: a regular one, in the words of Definition 8.

    A whole ball of it can be counted by types, which is Theorem 11 of the paper.
    """

    @abstractmethod
    def children(self, segment: S) -> list[S]:
        """Return the segments that have this parent and some vertex below them."""

    @abstractmethod
    def type(self, segment: S, hops: int) -> Hashable:
        """Return a description of all that lies within `hops` near steps of a segment, and below those.

        It includes their near distances, takes finitely many values, and fixes the types of the children.
        """

    @abstractmethod
    def translate(self, segment: S, origin: S, target: S) -> S:
        """Return the segment that is to `target` as `segment` is to `origin`, of the same type and depth."""

    @abstractmethod
    def offset(self, segment: S, origin: S) -> Hashable:
        """Return where a segment lies from a near one, in terms that hold for all origins of that type."""


def check_regular(tree: SegmentTree[S], name: str, what: str) -> RegularTree[S]:
    """Return the tree of the grid `name` if it is regular, and otherwise refuse to do `what`."""
    if not isinstance(tree, RegularTree):
        raise InputError(
            f"{what} needs a regular grid, one whose segments have finitely many types, and {name} is not "
            "built as one. List the vertices instead, or use a grid of triangles or squares, or a binary one."
        )
    return tree
