"""The words of states that stand round the vertices of a ring, on a Goldberg-Coxeter grid."""

import itertools
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.rings import Rings
from hyperscope.core.partition import Numbering

_MAX_LETTERS = 500_000  # in all words together


class Neighborhoods(NamedTuple):
    """All words that occur. A vertex's word lists the states round it in its ring, and its own.

    Every vertex has an own child, so its word fixes those of its children, and the list closes.
    """

    words: Ints
    """The root's comes first. It is its own neighbour, so a small ring just repeats in a word."""
    child: Ints
    """By word and digit: the word of that own child."""
    middle: int
    """The place in a word of the vertex itself."""
    shared: Ints
    """By state: that of the shared child."""


def neighborhoods(rings: Rings, left: int, right: int) -> Neighborhoods | None:
    """Return the words with so many states on each side, or `None` if there are too many words.

    At least one state to the right is always included.
    """
    own = [state.own for state in rings.states]
    right = max(right, 1)
    words = Numbering[tuple[int, ...]]()
    words.number((0,) * (left + 1 + right))
    children = []
    shared = np.zeros(len(own), np.int64)
    for word in words.until_closed():
        if len(words.states) * len(word) > _MAX_LETTERS:
            return None
        below = tuple(itertools.chain.from_iterable(own[state] for state in word))
        first_child = sum(len(own[state]) for state in word[:left])
        row = [0] * max(map(len, own))
        for digit in range(len(own[word[left]])):
            middle = first_child + digit
            row[digit] = words.number(below[middle - left : middle + 1 + right])
        children.append(row)
        shared[word[left]] = own[word[left + 1]][0]
    return Neighborhoods(np.array(words.states), np.array(children), left, shared)
