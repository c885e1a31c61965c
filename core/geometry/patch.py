"""The vertices around an anchor, with their frames as the anchor sees them."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.geometry.isometry import Isometry
from hyperscope.core.geometry.plane import Plane
from hyperscope.core.grids.rings import Place
from hyperscope.core.limits import MAX_RING
from hyperscope.core.segments.ring_tree import RingTree, Segment
from hyperscope.core.vertex import Ints, Vertex

T = TypeVar("T")
Frames = NDArray[np.complex128]
"""A (2, n) array: the entries a and b of n isometries."""

_CORRIDOR = 1.5  # how far the chains of the patch's vertices pass from the anchor's own, beyond one edge


@dataclass(frozen=True)
class Strip:
    """The part of a patch that lies in one ring: the indices `(base + offsets) % size`."""

    ring: int
    size: int
    base: int
    offsets: NDArray[Any]
    """Ascending."""
    parents: Ints
    """The position of each vertex's right parent in the strip before."""
    row: int
    """The row of the strip's first vertex in the patch."""

    def vertex(self, position: int) -> Vertex:
        return Vertex(self.ring, (self.base + int(self.offsets[position])) % self.size)

    def position(self, index: int) -> int:
        """Where an index stands in the strip, or -1."""
        offset = (index - self.base) % self.size
        if offset > int(self.offsets[-1]):
            return -1
        position = int(self.offsets.searchsorted(offset))
        return position if self.offsets[position] == offset else -1


class Patch:
    """Every vertex within `radius` of the anchor, and a few beyond. A vertex is named by its row.

    The patch is grown as arrays, ring by ring, from an ancestor of the anchor that lies outside it. Indices
    are offsets from one exact integer per ring, so the work is the same in any ring.
    """

    def __init__(self, plane: Plane, anchor: Vertex, radius: float) -> None:
        self.anchor = anchor
        self.radius = radius
        self._plane = plane
        self._corridor = _CORRIDOR + float(plane.packing.length.max())
        first, frames, states = self._window(*self._climb())
        levels = list(self._grow(first.ring, frames, states))
        self.frames: Frames = np.hstack([frames, *(level[0] for level in levels)])
        self.states: Ints = np.hstack([states, *(plane.branches.child[level[1]] for level in levels)])
        self.strips = {strip.ring: strip for strip in self._number(first, states, levels)}
        self.rings: Ints = np.repeat(list(self.strips), [len(s.offsets) for s in self.strips.values()])

    def __len__(self) -> int:
        return len(self.states)

    def row(self, vertex: Vertex) -> int:
        """The row of a vertex, or -1 if it lies outside."""
        strip = self.strips.get(vertex.ring)
        position = strip.position(vertex.index) if strip else -1
        return strip.row + position if strip and position >= 0 else -1

    def found(self, values: Mapping[int, Mapping[int, T]]) -> Iterator[tuple[int, T]]:
        """The rows and the values of those vertices that lie inside. Values are given by ring and index."""
        for ring, strip in self.strips.items():
            last = int(strip.offsets[-1])
            by_offset = {
                offset: value
                for index, value in values.get(ring, {}).items()
                if (offset := (index - strip.base) % strip.size) <= last
            }
            wanted = np.array(list(by_offset), dtype=strip.offsets.dtype)
            positions = strip.offsets.searchsorted(wanted)
            inside = (strip.offsets[positions] == wanted).tolist()
            rows = (strip.row + positions).tolist()
            yield from itertools.compress(zip(rows, by_offset.values(), strict=True), inside)

    def vertex(self, row: int) -> Vertex:
        strip = self.strips[int(self.rings[row])]
        return strip.vertex(row - strip.row)

    def distances_from(self, tree: RingTree, source: Vertex) -> Ints:
        """The distance from any vertex of the grid to each row.

        A canonical path reaches a vertex from one of its parents, or else along the ring from the
        source's segment. Vertices with a parent outside the patch are asked of the tree instead.
        """
        two_parents = np.array([state.parents == 2 for state in tree.rings.states])[self.states]
        right, left = self._parent_rows(two_parents)
        result = np.empty(len(self), dtype=np.int64)
        edge = np.flatnonzero(left < 0)
        result[edge] = tree.distances_from(source, [self.vertex(row) for row in edge.tolist()])
        chain = tree.chain(source)
        for ring, strip in self.strips.items():
            rows = strip.row + np.flatnonzero(left[strip.row : strip.row + len(strip.offsets)] >= 0)
            result[rows] = 1 + np.minimum(result[left[rows]], result[right[rows]])
            if ring <= source.ring:
                for row, gap in self._beside(tree, chain[ring]):
                    result[row] = min(result[row], source.ring - ring + gap)
        return result

    def edges(self) -> Ints:
        """The edges among the rows, each once, but for a few at the border."""
        two_parents = np.array([state.parents == 2 for state in self._plane.rings.states])[self.states]
        right, left = self._parent_rows(two_parents)
        rows, siblings = np.arange(len(self)), np.full(len(self), -1)
        for strip in self.strips.values():
            steps = np.diff(strip.offsets, prepend=int(strip.offsets[-1]) - strip.size) == 1
            part = slice(strip.row, strip.row + len(steps))
            siblings[part] = np.where(steps & (strip.size > 1), np.roll(rows[part], 1), -1)
        pairs = np.column_stack(
            [np.tile(rows, 3), np.hstack([right, np.where(two_parents, left, -1), siblings])]
        )
        result: Ints = pairs[pairs[:, 1] >= 0]
        return result

    def _parent_rows(self, two_parents: NDArray[np.bool_]) -> tuple[Ints, Ints]:
        right, follows = np.full(len(self), -1), np.zeros(len(self), dtype=bool)
        for ring, strip in self.strips.items():
            stop = strip.row + len(strip.offsets)
            follows[strip.row + 1 : stop] = np.diff(strip.offsets) == 1
            if ring - 1 in self.strips:
                right[strip.row : stop] = self.strips[ring - 1].row + strip.parents
        return right, np.where(two_parents, np.where(follows[right] & (right >= 0), right - 1, -1), right)

    def _beside(self, tree: RingTree, segment: Segment) -> Iterator[tuple[int, int]]:
        """The rows near a segment, with their gaps to it."""
        size = tree.rings.size(segment.ring)
        for step in range(-segment.span - tree.reach, tree.reach + 1):
            if (row := self.row(Vertex(segment.ring, (segment.right + step) % size))) >= 0:
                yield row, max(step, -segment.span - step, 0)

    def _climb(self) -> tuple[Place, Isometry]:
        """Follow right parents from the anchor until they are well outside the patch."""
        place, frame = self._plane.rings.at(*self.anchor), Isometry()
        while place.ring and frame.distance < self.radius + self._corridor:
            frame @= self._plane.step(place, place.parent)
            place = place.parent
        return place, frame

    def _window(self, top: Place, frame: Isometry) -> tuple[Place, Frames, Ints]:
        """The siblings within the corridor round `top`: the leftmost, and all their frames and states."""
        rings = self._plane.rings
        window = [(top, Isometry())]
        for side in (1, -1):
            while len(window) < rings.size(top.ring) and window[-1][1].distance <= self._corridor:
                place, offset = window[-1]
                sibling = rings.sibling(place, side)
                window.append((sibling, offset @ self._plane.step(place, sibling)))
            window.reverse()
        frames = np.array([(frame @ offset).entries() for _, offset in window], dtype=complex).T
        return window[0][0], frames, np.array([place.state for place, _ in window])

    def _grow(self, top: int, frames: Frames, states: Ints) -> Iterator[tuple[Frames, Ints, Ints]]:
        """For each further ring: the frames, branches and parents of the children worth keeping."""
        table = self._plane.branches
        for _ in range(top, MAX_RING):
            counts = table.count[states]
            parents = np.repeat(np.arange(len(states)), counts)
            branches = np.arange(len(parents)) + (table.first[states] - counts.cumsum() + counts)[parents]
            frames = self._plane.branch_off(frames[:, parents], branches)
            keep = self._leads_inside(frames, table.child[branches])
            if not keep.any():
                return
            frames, states = frames[:, keep], table.child[branches[keep]]
            yield frames, branches[keep], parents[keep]

    def _leads_inside(self, frames: Frames, states: Ints) -> NDArray[np.bool_]:
        """Whether the sector that holds each vertex's descendants comes within the radius of the anchor."""
        (a, b), (low, high) = frames, self._plane.sectors[:, states]
        aside = np.abs(np.angle(-b / a * np.exp(-0.5j * (low + high)))) - (high - low) / 2
        sinh_distance = 2 * np.abs(a * b) * np.sin(aside.clip(0, np.pi / 2))
        result: NDArray[np.bool_] = sinh_distance <= np.sinh(self.radius)
        return result

    def _number(self, first: Place, states: Ints, levels: list[tuple[Frames, Ints, Ints]]) -> Iterable[Strip]:
        rings, table = self._plane.rings, self._plane.branches
        depths = len(levels) + 1
        small = max(rings.rule.sizes(depths)) * (len(states) + len(table.child)) < 2**62
        dtype = np.int64 if small else object
        sizes, skipped = table.sizes(states, depths, dtype), table.skipped(depths, dtype)
        # Column m of `ahead` is the offset of each vertex's first descendant m rings further out.
        ahead = sizes.cumsum(axis=0) - sizes
        row, parents = 0, np.full(len(states), -1)
        for depth in range(depths):
            if depth:
                _, branches, parents = levels[depth - 1]
                ahead = ahead[parents, 1:] + skipped[branches, : depths - depth]
                first = rings.child(first, 0)
            yield Strip(first.ring, rings.size(first.ring), first.index, ahead[:, 0].copy(), parents, row)
            row += len(ahead)
