"""The layout of a planar grid, and the patch of it round a vertex."""

import cmath
import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.rings import Place
from hyperscope.core.geometry.isometry import Isometries, Isometry
from hyperscope.core.geometry.layout import Layout, Patch, Prototile, Strip, flat_points
from hyperscope.core.graphs import distances_onward
from hyperscope.core.limits import MAX_RING
from hyperscope.core.placement.frames import LocalFrames
from hyperscope.core.placement.packing import CellShape
from hyperscope.core.vertex import Vertex

_CORRIDOR = 1.5  # how far the chains of the patch's vertices pass from the anchor's own, beyond one face
_BESIDE = 4  # places in a ring by which a shortest path strays from its start's ancestors on the way in
_MARGIN = 1.0  # how far the view can move before the patch's border comes into sight
_GAP = 0.035  # half the gap between two cells, as a share of the smallest cell's inner radius


class PlanarLayout(LocalFrames, Layout):
    """The layout of a planar grid, in which every edge has its true length and direction."""

    def patch(self, anchor: Vertex, radius: float) -> "PlanarPatch":
        return PlanarPatch(self, anchor, radius)

    def visible_radius(self, finest: float, budget: float) -> float:
        visible = math.log(2 * math.sinh(self.edge) / finest)
        degree = float(np.mean([state.degree for state in self.rings.states]))
        return min(visible + _MARGIN, self.radius_holding(budget / max(degree, 6)))

    def prepare(self) -> None:
        _ = self.sectors

    def straight_distance(self, path: Sequence[Vertex]) -> float:
        return self.along(path).distance


class PlanarPatch(Patch):
    """The patch of a planar grid round a vertex.

    It is grown as arrays, ring by ring, from an ancestor of the anchor that lies outside it.

    Indices are offsets from one exact integer per ring, so the work is the same in any ring.
    """

    def __init__(self, layout: LocalFrames, anchor: Vertex, radius: float) -> None:
        self._layout, self.radius = layout, radius
        self._corridor = _CORRIDOR + layout.longest + layout.shapes.face
        first, frames, states = self._window(*self._climb(anchor))
        levels = list(self._grow(first.ring, frames, states))
        self._parents = [np.full(len(states), -1), *(level[2] for level in levels)]
        self._branches = [level[1] for level in levels]
        super().__init__(
            anchor,
            radius,
            np.hstack([frames, *(level[0] for level in levels)]),
            np.hstack([states, *(layout.branches.child[level[1]] for level in levels)]),
            list(self._number(first, states, levels)),
        )

    def types(self) -> Ints:
        result: Ints = np.array(self._layout.rings.rule.type_of)[self.states]
        return result

    def prototiles(self) -> list[Prototile]:
        shapes = self._layout.shapes.states
        gap = _GAP * min(0.5, *(distance for shape in shapes for distance, _ in shape.walls))
        result = []
        for state, shape in zip(self._layout.rings.states, shapes, strict=True):
            corners = _corners(shape, gap)
            ends = (
                cmath.rect(math.tanh(shape.lengths[slot] / 2), shape.directions[slot])
                for slot in range(state.first_child_slot)
            )
            result.append(
                Prototile(
                    parents=state.parents,
                    neighbors=flat_points(ends),
                    corners=flat_points(corners),
                    radius=min(shape.walls)[0],
                    reach=max(*shape.lengths, 2 * math.atanh(max(map(abs, _corners(shape, 0)))) + 1e-6),
                    face=self._layout.grid.is_triangulation and state.parents == 2,
                    name="",
                )
            )
        return result

    def summed_from_root(self, steps: Ints) -> Ints:
        """Return for each row the sum of `steps`, which has a number for each branch, along its descent."""
        table = self._layout.branches
        top = next(iter(self.strips.values()))
        first_branch, by_branch = table.first.tolist(), steps.tolist()
        sums = []
        for position in range(len(top.offsets)):
            place, total = self._layout.rings.at(*top.vertex(position)), 0
            while place.ring:
                total += by_branch[first_branch[place.parent.state] + place.digit]
                place = place.parent
            sums.append(total)
        levels = [np.array(sums, np.int64)]
        for parents, branches in zip(self._parents[1:], self._branches, strict=True):
            levels.append(levels[-1][parents] + steps[branches])
        return np.hstack(levels)

    def _frame_outside(self, vertex: Vertex) -> Isometry:
        return self._layout.between(self.anchor, vertex)

    def edges(self) -> Ints:
        """Return the edges among the rows, each once."""
        pairs = self._edges().T
        result: Ints = pairs[pairs[:, 1] >= 0]
        return result

    def distances_from(self, source: Vertex) -> Ints:
        """Return the distance from any vertex of the grid to each row.

        The rows at which a shortest path can enter the patch are asked of the tree, and the rest follow by a
        search within the patch.
        """
        grid = self._layout.grid
        edges = self._edges()
        over = np.array([state.over for state in grid.rings.states])[self.states]
        ahead = np.hstack([self._shifted(s, np.arange(len(s.offsets)), 1) for s in self.strips.values()])
        behind = np.hstack([self._shifted(s, np.arange(len(s.offsets)), -1) for s in self.strips.values()])
        entry_rows = {*edges[0, edges[1] < 0].tolist(), *np.flatnonzero((ahead < 0) | (behind < 0)).tolist()}
        for segment in grid.ancestors(source):
            if strip := self.strips.get(segment[0].ring):
                steps = range(-_BESIDE, len(segment) + _BESIDE)
                entry_rows.update(
                    self.row(Vertex(strip.ring, (segment[0].index + step) % strip.size)) for step in steps
                )
        rows = np.array(sorted(entry_rows - {-1}))
        known = np.array(grid.distances_from(source, map(self.vertex, rows.tolist())))
        first, second = edges[:, edges[1] >= 0]
        arcs = np.flatnonzero((over > 0) & (ahead >= 0))
        ends = np.column_stack([np.hstack([first, arcs]), np.hstack([second, ahead[arcs]])])
        lengths = np.hstack([np.ones(len(first), np.int64), over[arcs]])
        return distances_onward(ends, lengths, len(self), rows, known)

    def _edges(self) -> Ints:
        """Return the edges from each row to its parents and left siblings, with -1 for those outside."""
        states = self._layout.rings.states
        found = []
        slots = max(state.first_child_slot for state in states)
        steps = np.array(
            [(*state.back, *state.left, *[1] * (slots - state.first_child_slot)) for state in states]
        )
        inward = np.array([state.parents for state in states])[:, None] > np.arange(slots)
        for strip, parents in zip(self.strips.values(), self._parents, strict=True):
            kinds = self.states[strip.row : strip.row + len(parents)]
            places, slot = np.nonzero(steps[kinds] < 1)
            step, up = steps[kinds[places], slot], inward[kinds[places], slot]
            targets = np.where(up, -1, self._shifted(strip, places, step))
            if above := self.strips.get(strip.ring - 1):
                targets[up] = self._shifted(above, parents[places[up]], step[up])
            found.append([strip.row + places, targets])
        return np.hstack(found)

    def _shifted(self, strip: Strip, places: Ints, steps: Ints | int) -> Ints:
        """Return the rows so many indices on from some places in a strip, or -1."""
        wanted = strip.offsets[places] + steps
        if strip.size < 2**62:
            wanted %= strip.size
        found = strip.offsets.searchsorted(wanted).clip(max=len(strip.offsets) - 1)
        return np.where(strip.offsets[found] == wanted, strip.row + found, -1)

    def _climb(self, anchor: Vertex) -> tuple[Place, Isometry]:
        """Follow right parents from the anchor until they are well outside the patch."""
        place, frame = self._layout.rings.at(*anchor), Isometry()
        while place.ring and frame.distance < self.radius + self._corridor:
            frame @= self._layout.step(place, place.parent)
            place = place.parent
        return place, frame

    def _window(self, top: Place, frame: Isometry) -> tuple[Place, Isometries, Ints]:
        """Return the first vertex, the frames and the states of the stretch of ring round `top`."""
        layout, size = self._layout, self._layout.rings.size(top.ring)
        window = [(top, Isometry())]
        for side in (1, -1):
            while len(window) < size and window[-1][1].distance <= self._corridor:
                place, offset = window[-1]
                if not (layout.grid.closed or 0 <= place.index + side < size):
                    break
                other = layout.rings.beside(place, side)
                window.append((other, offset @ layout.between(place.vertex, other.vertex)))
            window.reverse()
        frames = np.array([(frame @ offset).entries() for _, offset in window], dtype=complex).T
        return window[0][0], frames, np.array([place.state for place, _ in window])

    def _grow(self, top: int, frames: Isometries, states: Ints) -> Iterator[tuple[Isometries, Ints, Ints]]:
        """Yield, for each further ring, the frames, branches and parents of the children worth keeping."""
        table = self._layout.branches
        for _ in range(top, MAX_RING):
            counts = table.count[states]
            parents = np.repeat(np.arange(len(states)), counts)
            branches = np.arange(len(parents)) + (table.first[states] - counts.cumsum() + counts)[parents]
            frames = self._layout.branch_off(frames[:, parents], branches)
            keep = self._leads_inside(frames, table.child[branches])
            if not keep.any():
                return
            frames, states = frames[:, keep], table.child[branches[keep]]
            yield frames, branches[keep], parents[keep]

    def _leads_inside(self, frames: Isometries, states: Ints) -> NDArray[np.bool_]:
        """Return whether the sector of each vertex's descendants comes within the patch's radius."""
        a, b = frames
        low, high = self._layout.sectors[:, states]
        aside = np.abs(np.angle(-b / a * np.exp(-0.5j * (low + high)))) - (high - low) / 2
        sinh_distance = 2 * np.abs(a * b) * np.sin(aside.clip(0, np.pi / 2))
        result: NDArray[np.bool_] = sinh_distance <= np.sinh(self.radius + 1e-9)  # ties count as inside
        return result

    def _number(
        self, first: Place, states: Ints, levels: list[tuple[Isometries, Ints, Ints]]
    ) -> Iterator[Strip]:
        """Yield the strip of each ring, which gives the rows their exact addresses."""
        rings, table = self._layout.rings, self._layout.branches
        depths = len(levels) + 1
        small = max(rings.rule.sizes(depths)) * (len(states) + len(table.child)) < 2**62
        dtype = np.int64 if small else object
        sizes, skipped = table.sizes(states, depths, dtype), table.skipped(depths, dtype)
        # Column m of `ahead` is the offset of each vertex's first descendant m rings further out.
        ahead = sizes.cumsum(axis=0) - sizes
        row = 0
        for depth in range(depths):
            if depth:
                _, branches, parents = levels[depth - 1]
                ahead = ahead[parents, 1:] + skipped[branches, : depths - depth]
                first = rings.next_child(first)
            yield Strip(first.ring, rings.size(first.ring), first.index, ahead[:, 0].copy(), row)
            row += len(ahead)


def _corners(shape: CellShape, gap: float) -> list[complex]:
    """Return the corners of a cell, shrunk by `gap`. Walls are straight in Klein's model, so work there."""
    lines = [(math.tanh(distance - gap), direction) for distance, direction in shape.walls]
    corners = []
    for (first, start), (second, stop) in zip(lines, lines[1:] + lines[:1], strict=True):
        point = complex(first, (second - first * math.cos(stop - start)) / math.sin(stop - start))
        corners.append(point * cmath.exp(1j * start) / (1 + math.sqrt(1 - abs(point) ** 2)))
    return corners
