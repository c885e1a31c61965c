"""The words of states that stand round the vertices of a ring, on a Goldberg-Coxeter grid."""

import itertools
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.rings import Rings

_MAX_LETTERS = 500_000  # in all words together


class Neighborhoods(NamedTuple):
    """Every vertex has an own child, so its word fixes those of its children, and the list closes."""

    words: Ints
    """The root's comes first. It is its own neighbour, so a small ring just repeats in a word."""
    child: Ints
    """By word and digit: the word of that own child."""
    middle: int
    """The place in a word of the vertex itself."""
    shared: Ints
    """By state: that of the shared child."""


def neighborhoods(rings: Rings, left: int, right: int) -> Neighborhoods | None:
    """With so many states on each side, and at least one to the right. `None` if they are too many."""
    own, right = [state.own for state in rings.states], max(right, 1)
    words = [(0,) * (left + 1 + right)]
    number, children, shared = {words[0]: 0}, [], np.zeros(len(own), np.int64)
    for word in words:  # grows until it is closed
        if len(words) * len(word) > _MAX_LETTERS:
            return None
        below = tuple(itertools.chain.from_iterable(own[state] for state in word))
        first_child, row = sum(len(own[state]) for state in word[:left]), [0] * max(map(len, own))
        for digit in range(len(own[word[left]])):
            child = below[first_child + digit - left : first_child + digit + 1 + right]
            row[digit] = number.setdefault(child, len(words))
            if row[digit] == len(words):
                words.append(child)
        children.append(row)
        shared[word[left]] = own[word[left + 1]][0]
    return Neighborhoods(np.array(words), np.array(children), left, shared)
