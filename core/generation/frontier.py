"""The states of a tiling of the plane, found by growing short stretches of its rings.

A ball's frontier is a row of darts that point outwards. Between two of them lies a face, with some of its
vertices still *missing* from the ball. If one is missing, both darts lead to it; if none, they are one edge.
That is all it takes to grow the next ring. What grows below a vertex depends only on a few vertices to each
side, so those stand for its state. The ball must never close round a vertex outside it.
"""

import itertools
from typing import NamedTuple

from hyperscope.core.generation.darts import Darts
from hyperscope.core.generation.states import State
from hyperscope.core.partition import Numbering, coarsest

_CONTEXT = 3  # vertices to each side that can have a say
_MARGIN = 4  # vertices at each end of a stretch that may have come out wrong
_UNKNOWN = 10**6


class _PartialVertex(NamedTuple):
    """A vertex, as far as the ball shows it. `missing` is for the face after its last child."""

    dart: int
    back: tuple[int, ...]
    left: tuple[int, ...]
    right: tuple[int, ...]
    missing: int

    def outward(self, darts: Darts) -> list[int]:
        """Return its darts that lead to children."""
        return darts.around(self.dart)[
            len(self.back) + len(self.left) : darts.degree[self.dart] - len(self.right)
        ]


class _Example:
    """One vertex of the tiling, which grows as much of the next ring round its children as is asked for."""

    def __init__(self, darts: Darts, parent: "_Example | None", digit: int) -> None:
        self._darts, self._parent, self._digit = darts, parent, digit
        self._below: list[_PartialVertex] = []
        self._width = -1
        self._needed = 4  # vertices to each side, in its own ring, from which those were grown

    def stretch(self, width: int) -> list[_PartialVertex]:
        """Return itself with `width` vertices to each side. Near the root, that repeats the ring."""
        if self._parent is None:
            last = self._darts.around(0)[-1]
            return [_PartialVertex(0, (), (), (), self._darts.sides[last] - 1)] * (2 * width + 1)
        return self._parent.below(width)[self._digit : self._digit + 2 * width + 1]

    def below(self, width: int) -> list[_PartialVertex]:
        """Return its own children, with `width` vertices to each side."""
        while self._width < width:
            if found := _grow(self._darts, self.stretch(self._needed), width):
                self._below, self._width = found, width
            else:
                # Doubling would compound from ring to ring where the rings grow slowly.
                self._needed += 2 + self._needed // 16
        return self._below[self._width - width : len(self._below) - self._width + width]


def grow_states(darts: Darts) -> list[State]:
    """Return every state that occurs in a tiling, the root's first."""
    examples = Numbering[tuple[_Example, _PartialVertex]]()

    def number(example: _Example, stretch: list[_PartialVertex]) -> int:
        return examples.number((example, stretch[_CONTEXT]), key=tuple(stretch))

    root = _Example(darts, None, 0)
    number(root, root.stretch(_CONTEXT))
    words = []
    for example, _ in examples.until_closed():
        row = example.below(_CONTEXT)
        word = []
        for digit in range(len(row) - 2 * _CONTEXT):
            word.append(number(_Example(darts, example, digit), row[digit : digit + 2 * _CONTEXT + 1]))
        words.append(word)
    vertices = [vertex for _, vertex in examples.states]
    classes = coarsest(vertices, words)
    states = {}
    for kind, vertex, word in zip(classes, vertices, words, strict=True):
        outward = vertex.outward(darts)
        top_is_shorter = outward and 2 * vertex.missing + 2 < darts.sides[outward[-1]]
        states[kind] = State(
            darts=tuple(darts.around(vertex.dart)),
            own=tuple(classes[child] for child in word),
            shared=len(outward) - len(word),
            back=vertex.back,
            left=vertex.left,
            right=vertex.right,
            over=vertex.missing + 1 if top_is_shorter else 0,
        )
    return list(states.values())


def _grow(darts: Darts, stretch: list[_PartialVertex], width: int) -> list[_PartialVertex] | None:
    """Return the middle vertex's own children with `width` to each side, if the stretch suffices."""
    # For each child: its parents, the dart to the last of them, and what is missing from the next face.
    found: list[tuple[list[int], int, int]] = []
    parents: list[int] = []
    for place, vertex in enumerate(stretch):
        outward = vertex.outward(darts)
        for rank, dart in enumerate(outward, 1):
            parents.append(place)
            missing = vertex.missing if rank == len(outward) else darts.sides[dart] - 1
            if missing > 1:
                found.append((parents, darts.flip[dart], missing - 2))
                parents = []
    middle, more = len(stretch) // 2, width + _MARGIN
    start, stop = (sum(owners[-1] < bound for owners, _, _ in found) for bound in (middle, middle + 1))
    if start - more < 1 or stop + more > len(found):
        return None
    return _joined(darts, found[start - more : stop + more])[_MARGIN:-_MARGIN]


def _joined(darts: Darts, found: list[tuple[list[int], int, int]]) -> list[_PartialVertex]:
    """Pair up the darts of new vertices that are edges of their ring, as one does brackets."""
    left: list[list[int]] = [[] for _ in found]
    right: list[list[int]] = [[] for _ in found]
    open_: list[tuple[int, int]] = []  # the vertex of each dart, and what is missing from the face before it
    missing = _UNKNOWN
    for place, (parents, first, last) in enumerate(found):
        free = darts.around(first)[len(parents) :]
        for rank, dart in enumerate(free, 1):
            after = last if rank == len(free) else darts.sides[dart] - 1
            if missing:
                open_.append((place, missing))
                missing = after
            else:
                other, before = open_.pop()
                left[place].append(other - place)
                right[other].insert(0, place - other)
                missing = before + after - darts.sides[dart]
    afters = {place: after for (place, _), (_, after) in itertools.pairwise(open_)}
    return [
        _PartialVertex(
            dart,
            tuple(each - parents[-1] for each in parents[::-1]),
            tuple(left[at]),
            tuple(right[at]),
            afters.get(at, 0),
        )
        for at, (parents, dart, _) in enumerate(found)
    ]
