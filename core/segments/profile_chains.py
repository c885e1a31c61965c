"""The chains of a batch of any planar tiling, as arrays, for trees whose segments are profiles.

Seen from the vertex's right ancestor in its ring, a profile is one of finitely many *shapes*. The shape one
ring further in follows from it and from the *context* there, which is the states of the vertices in a window
round the ancestor. Contexts in turn follow from the root outwards. Both rules are learnt from the tree as
they are needed, so a whole batch then takes two look-ups for each vertex and ring.
"""

import threading
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.descents import Branches
from hyperscope.core.generation.rings import Rings
from hyperscope.core.partition import Numbering
from hyperscope.core.segments.profile_tree import Arc, Profile, ProfileTree
from hyperscope.core.segments.ring_chains import PlanarChains
from hyperscope.core.segments.shape_gaps import Shape, ShapeGaps, hashes
from hyperscope.core.vertex import Batch, Vertex

_FEWEST = 200  # vertices that are worth arrays
_WIDEST = 1_000  # vertices on each side of a window
_BLOCK = 1 << 14  # vertices descended at once
_CACHE_BITS = 17


class PlanarProfileTree(ProfileTree):
    """The `ProfileTree` of a planar grid, whose states let it work on whole batches.

    An arc may not depend on vertices further along the ring than three edges can lead.
    """

    draws_by_chains = False

    def __init__(
        self,
        rings: Rings,
        branches: Branches,
        parents: Callable[[Vertex], list[Vertex]],
        arcs: Callable[[Vertex], Iterable[Arc]],
        slack: int,
    ) -> None:
        super().__init__(parents, arcs, slack)
        self._rings, self._branches = rings, branches
        offsets = (abs(step) for state in rings.states for step in (*state.back, *state.left, *state.right))
        self._margin = 3 * (max(offsets) + 2)
        self._width = self._margin + slack + 2
        self._rules: _Rules | None = None
        self._lock = threading.Lock()

    def chains(self, batch: Batch) -> "ProfileChains | None":
        starts = self._branches.starts(int(batch[:, 0].max())) if len(batch) >= _FEWEST else None
        with self._lock:
            while starts is not None and self._width <= _WIDEST:
                rules = self._rules = self._rules or _Rules(self, self._rings, self._width, self._margin)
                try:
                    return self._chains(rules, starts, batch)
                except _TooNarrowError:
                    self._rules, self._width = None, self._width * 4 // 3
        return None

    def _chains(self, rules: "_Rules", starts: Ints, batch: Batch) -> "ProfileChains":
        branches = self._branches
        rings, indices = batch.astype(np.int64).T
        right = np.zeros((int(rings.max()) + 1, len(batch)), np.int64)
        shapes = np.zeros(right.shape, np.int32)
        for start in range(0, len(batch), _BLOCK):
            part = slice(start, start + _BLOCK)
            taken = branches.descend(starts, rings[part], indices[part])
            right[: len(taken), part] = branches.right_ancestors(taken)
            rules.fill(shapes[: len(taken), part], branches.digit[taken], rings[part], right[:, part])
        sizes = list(map(self._rings.size, range(len(right))))
        return ProfileChains(sizes, self._slack, rings, right, shapes, rules.gaps())


class ProfileChains(PlanarChains):
    """The chains of a batch, as the right ancestor and the number of the shape in each ring."""

    def __init__(
        self, sizes: list[int], slack: int, rings: Ints, right: Ints, shapes: NDArray[Any], gaps: ShapeGaps
    ) -> None:
        super().__init__(sizes, slack, rings, right, shapes)
        self._gaps = gaps

    def _window(self, ring: int, rows: Ints) -> int:
        return self._gaps.span

    def _gap(self, ring: int, first: Ints, second: Ints) -> Ints:
        right, size = self._right[ring], self._sizes[ring]
        shapes = self._shapes[ring][first], self._shapes[ring][second]
        ahead = right[second] - right[first]
        gaps = self._gaps.between(*shapes, ahead)
        # Profiles can also meet across index 0.
        if len(rows := np.flatnonzero(np.abs(ahead) >= size - self._gaps.span)):
            behind = np.where(ahead[rows] < 0, ahead[rows] + size, ahead[rows] - size)
            gaps[rows] = np.minimum(gaps[rows], self._gaps.between(shapes[0][rows], shapes[1][rows], behind))
        return gaps


class _TooNarrowError(Exception):
    """The windows do not hold all that a rule depends on."""


class _Rules:
    """The rules for contexts and shapes, as far as they are known, with windows of `width` on each side."""

    def __init__(self, tree: ProfileTree, rings: Rings, width: int, margin: int) -> None:
        self._tree, self._rings, self._width, self._margin = tree, rings, width, margin
        # A context also names its ring, for as long as that is so small that a window might meet itself.
        self._contexts = Numbering[tuple[int | None, tuple[int, ...]]]()
        self._contexts.number((0, (0,) * (2 * width + 1)))
        self._shapes = Numbering[Shape]()
        self._shapes.number(((0, 0),))
        self._gaps = ShapeGaps(self._shapes.states)
        self._digits = max(len(state.own) for state in rings.states)
        self._outward, self._own, self._inward = _ArrayMemo(), _ArrayMemo(), _ArrayMemo()

    def fill(self, shapes: NDArray[Any], digits: Ints, rings: Ints, right: Ints) -> None:
        """Fill in the shape of each vertex (a column) in each ring, given its digits and its ancestors."""
        steps = np.zeros(digits.shape, np.int64)  # the context of the parent, with the digit
        contexts = np.zeros(len(rings), np.int64)
        least = int(rings.min())
        for ring in range(1, len(digits)):
            rows = np.flatnonzero(rings >= ring) if ring > least else slice(None)
            steps[ring, rows] = step = contexts[rows] * self._digits + digits[ring, rows]
            contexts[rows] = self._outward.get(step, step, self._child_context)
        for ring in range(len(digits) - 1, 0, -1):
            own = np.flatnonzero(rings == ring)
            shapes[ring, own] = self._own.get(contexts[own], right[ring, own], partial(self._own_shape, ring))
            if ring > 1:
                going = np.flatnonzero(rings >= ring) if ring > least else np.arange(len(rings))
                keys = steps[ring].take(going) << 32 | shapes[ring].take(going)
                learn = partial(self._parent_shape, ring, shapes, right)
                shapes[ring - 1, going] = self._inward.get(keys, going, learn)

    def gaps(self) -> ShapeGaps:
        """Return the gaps between all shapes that are known."""
        if self._gaps.count < len(self._shapes.states):
            self._gaps = ShapeGaps(self._shapes.states)
        return self._gaps

    def _child_context(self, step: int) -> int:
        context, digit = divmod(step, self._digits)
        ring, window = self._contexts.states[context]
        states, width = self._rings.states, self._width
        children = [child for state in window for child in states[state].own]
        middle = sum(len(states[state].own) for state in window[:width]) + digit
        if not width <= middle < len(children) - width:
            raise _TooNarrowError
        ring = ring + 1 if ring is not None and self._rings.size(ring + 1) <= 2 * width + 1 else None
        return self._contexts.number((ring, tuple(children[middle - width : middle + width + 1])))

    def _own_shape(self, ring: int, index: int) -> int:
        return self._shape(self._tree.segment(Vertex(ring, index)), index)

    def _parent_shape(self, ring: int, shapes: NDArray[Any], right: Ints, row: int) -> int:
        size, ancestor = self._rings.size(ring), int(right[ring, row])
        excesses = (
            ((ancestor + offset) % size, excess) for offset, excess in self._shapes.states[shapes[ring, row]]
        )
        return self._shape(
            self._tree.parent(Profile(ring, tuple(sorted(excesses)))), int(right[ring - 1, row])
        )

    def _shape(self, profile: Profile, ancestor: int) -> int:
        size = self._rings.size(profile.ring)
        shape = sorted(
            ((index - ancestor + size // 2) % size - size // 2, excess) for index, excess in profile.excesses
        )
        if max(-shape[0][0], shape[-1][0]) > self._width - self._margin:
            raise _TooNarrowError
        return self._shapes.number(tuple(shape))


class _ArrayMemo:
    """A function of whole numbers that is remembered, and looked up for many at once."""

    def __init__(self) -> None:
        self._known: dict[int, int] = {}
        self._cache = np.full((1 << _CACHE_BITS, 2), -1, np.int64)  # one key and its value for each hash

    def get(self, keys: Ints, examples: Ints, work_out: Callable[[int], int]) -> Ints:
        """Return the value for each key. That of a new key is worked out from the example beside it."""
        slots = hashes(keys, _CACHE_BITS)
        cached, values = self._cache.take(slots, axis=0).T
        missed = np.flatnonzero(cached != keys)
        if len(missed):
            new, firsts, positions = np.unique(keys[missed], return_index=True, return_inverse=True)
            for key, example in zip(new.tolist(), examples[missed[firsts]].tolist(), strict=True):
                if key not in self._known:
                    self._known[key] = work_out(example)
            found = np.array([self._known[key] for key in new.tolist()], np.int64)
            self._cache[slots[missed[firsts]]] = np.column_stack([new, found])
            values[missed] = found[positions]
        result: Ints = values
        return result
