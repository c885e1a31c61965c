"""Types and their rule c(t), which are Property 4 of the paper, and the sizes that follow from it."""

import threading
from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property

import numpy as np

from hyperscope.core.partition import coarsest


class TypeRule:
    """The coarsest classes of states in which equal type means equal degree and equal rule.

    Types are numbered as a breadth-first walk from the root meets them, which on {3,q} gives the number
    of parents. `words[t]` is c(t), the types of the own children.
    """

    def __init__(self, labels: Sequence[Hashable], own: Sequence[Sequence[int]]) -> None:
        """Take, for each state, a label that its type must respect and the states of its own children."""
        self.type_of = coarsest(labels, own)
        examples = {kind: state for state, kind in enumerate(self.type_of)}
        self.examples = [examples[kind] for kind in range(len(examples))]
        self.words = [tuple(self.type_of[child] for child in own[state]) for state in self.examples]
        self._tallies = [tuple(Counter(word).items()) for word in self.words]
        self._sizes = [[1] * len(self.words)]
        self._lock = threading.Lock()

    def sizes(self, depth: int) -> list[int]:
        """Return, for each type, the number of descendants `depth` rings out, through own children."""
        if depth >= len(self._sizes):
            with self._lock:
                while depth >= len(self._sizes):
                    last = self._sizes[-1]
                    # A type with one child shares that child's integer, which saves half the memory.
                    self._sizes.append(
                        [
                            last[word[0]] if len(word) == 1 else sum(last[t] * n for t, n in tally)
                            for word, tally in zip(self.words, self._tallies, strict=True)
                        ]
                    )
        return self._sizes[depth]

    def expand(self, counts: Sequence[int]) -> list[int]:
        """Return how many own children there are of each type, given how many vertices there are."""
        result = [0] * len(counts)
        for count, tally in zip(counts, self._tallies, strict=True):
            if count:
                for kind, times in tally:
                    result[kind] += count * times
        return result

    @cached_property
    def growth(self) -> float:
        """γ(G) of Property 5: the largest eigenvalue of the matrix that counts children by type.

        Found by power iteration. On most subdivided grids the ratio of one ring to the next oscillates
        for ever, so each round keeps the old sizes too, which adds 1 to the eigenvalue and damps the rest.
        """
        children = np.array([child for word in self.words for child in word])
        parents = np.repeat(np.arange(len(self.words)), [len(word) for word in self.words])
        sizes = np.ones(len(self.words))
        for _ in range(1_000_000):
            grown = np.bincount(parents, sizes[children], len(sizes))
            factor = grown[0] / sizes[0]
            if np.abs(grown - factor * sizes).max() < 1e-14 * factor:
                return float(factor)
            sizes += grown
            sizes /= sizes.max()
        raise ArithmeticError("The growth did not converge.")
