"""{4,3,5}: the vertices and edges of hyperbolic space filled with cubes, five round each edge.

It is the Cayley graph of the reflections in a right-angled dodecahedron, in which those in touching faces
commute. A vertex is the first in alphabetical order of the shortest words for its element, so elements are
compared exactly. Its index is the rank of that word among those of its length.
"""

import bisect
from functools import cached_property, lru_cache

from hyperscope.core.generation.rule import TypeRule
from hyperscope.core.geometry.radial import Radial
from hyperscope.core.grids.base import Grid
from hyperscope.core.limits import checked_ring
from hyperscope.core.partition import Numbering
from hyperscope.core.segments.profile_tree import ProfileTree
from hyperscope.core.vertex import Vertex, VertexLike

Word = tuple[int, ...]

_LETTERS = range(12)


def _touching_faces() -> list[frozenset[int]]:
    """Return the faces that touch each face of a dodecahedron: the top, two belts of five, and the bottom."""
    top, bottom = 0, 11
    pairs = []
    for at in range(5):
        upper, lower = 1 + at, 6 + at
        next_upper, next_lower = 1 + (at + 1) % 5, 6 + (at + 1) % 5
        pairs += [(top, upper), (upper, next_upper), (upper, lower)]
        pairs += [(upper, next_lower), (lower, next_lower), (lower, bottom)]
    return [frozenset(b if a == face else a for a, b in pairs if face in (a, b)) for face in _LETTERS]


_TOUCHING = _touching_faces()


class Honeycomb(Grid):
    """The grid {4,3,5}. Its segment tree graph is that of Theorem 12 of the paper."""

    name = "{4,3,5}"
    summary = "The corners and edges of cubes that fill hyperbolic space, five round each edge."
    last_ring = 200  # every step works out a whole word, so work grows with the square of the ring

    def __init__(self) -> None:
        # A state is the set of letters that may not come next: they would cancel, or belong further left.
        states = Numbering[frozenset[int]]()
        states.number(frozenset())
        self._next: list[dict[int, int]] = []
        for barred in states.until_closed():
            following = {}
            for letter in _LETTERS:
                if letter not in barred:
                    still_barred = (each for each in _TOUCHING[letter] if each < letter or each in barred)
                    following[letter] = states.number(frozenset({letter, *still_barred}))
            self._next.append(following)
        self._rule = TypeRule([0] * len(self._next), [list(row.values()) for row in self._next])
        self._starts = lru_cache(None)(self._starts_at)
        self._word = lru_cache(30_000)(self._word_of)

    @cached_property
    def tree(self) -> ProfileTree:
        """The tree of profiles. A shortest path goes in to a common ancestor, so none has an excess."""
        return ProfileTree(self.parents, lambda _: (), slack=0)

    @cached_property
    def layout(self) -> Radial:
        return Radial(self, lambda vertex: self._vertex(self._word(vertex)[:-1]), self._branches)

    @property
    def growth(self) -> float:
        return self._rule.growth

    @property
    def tree_likeness(self) -> int:
        return 0

    def ring_size(self, k: int) -> int:
        return self._rule.sizes(checked_ring(k))[0]

    def neighbors(self, v: VertexLike) -> list[Vertex]:
        word = self._word(self.checked(v))
        return sorted(self._vertex(_times(word, letter)) for letter in _LETTERS)

    def parents(self, v: VertexLike) -> list[Vertex]:
        word = self._word(self.checked(v))
        products = (_times(word, letter) for letter in _LETTERS)
        return sorted(self._vertex(each) for each in products if len(each) < len(word))

    def _starts_at(self, state: int, depth: int) -> tuple[list[int], list[int]]:
        """Return the letters that may follow, and how many words of `depth` more letters come before each."""
        sizes, starts = self._rule.sizes(depth), [0]
        for following in self._next[state].values():
            starts.append(starts[-1] + sizes[self._rule.type_of[following]])
        return list(self._next[state]), starts

    def _word_of(self, vertex: Vertex) -> Word:
        """Return the word of a vertex. `_vertex` is the inverse."""
        state, index, word = 0, vertex.index, []
        for depth in range(vertex.ring - 1, -1, -1):
            letters, starts = self._starts(state, depth)
            rank = bisect.bisect(starts, index) - 1
            word.append(letters[rank])
            state, index = self._next[state][letters[rank]], index - starts[rank]
        return tuple(word)

    def _vertex(self, word: Word) -> Vertex:
        state = index = 0
        for depth, letter in zip(range(len(word) - 1, -1, -1), word, strict=True):
            letters, starts = self._starts(state, depth)
            state, index = self._next[state][letter], index + starts[letters.index(letter)]
        return Vertex(len(word), index)

    def _branches(self, vertex: Vertex) -> list[tuple[Vertex, int]]:
        """Return the words with one more letter, each with how many words of the last ring begin so."""
        state, word = 0, self._word(vertex)
        for letter in word:
            state = self._next[state][letter]
        letters, starts = self._starts(state, self.last_ring - vertex.ring - 1)
        ring, first = self._vertex((*word, letters[0]))
        return [(Vertex(ring, first + rank), starts[rank + 1] - starts[rank]) for rank in range(len(letters))]


def _times(word: Word, letter: int) -> Word:
    """Return the word for the product of a word and a letter.

    The letter moves left past those that it commutes with, and cancels or takes its place in order.
    """
    start = len(word)
    while start and word[start - 1] in _TOUCHING[letter]:
        start -= 1
    if start and word[start - 1] == letter:
        return word[: start - 1] + word[start:]
    place = next((at for at in range(start, len(word)) if word[at] > letter), len(word))
    return (*word[:place], letter, *word[place:])
