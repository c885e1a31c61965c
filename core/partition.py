"""The states of a finite rule: numbering them as they are found, and merging those that are alike."""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")


class Numbering(Generic[T]):
    """A numbering of states from 0 as they are found, which hands out each once to be explored.

    >>> doubles = Numbering[int]()
    >>> doubles.number(1)
    0
    >>> [(x, doubles.number(2 * x % 7)) for x in doubles.until_closed()]
    [(1, 1), (2, 2), (4, 0)]
    """

    def __init__(self) -> None:
        self.states: list[T] = []
        """The states that were found so far, by number."""
        self._numbers: dict[Hashable, int] = {}
        self._pending: deque[T] = deque()

    def number(self, state: T, key: Hashable = None) -> int:
        """Return a state's number, which is the next one if it is new. States of equal `key` count as one."""
        number = self._numbers.setdefault(state if key is None else key, len(self.states))
        if number == len(self.states):
            self.states.append(state)
            self._pending.append(state)
        return number

    def until_closed(self) -> Iterator[T]:
        """Yield the states in the order of their numbers, including those that are found meanwhile."""
        while self._pending:
            yield self._pending.popleft()


def coarsest(labels: Sequence[Hashable], successors: Sequence[Sequence[int]]) -> list[int]:
    """Return the class of each state, in the coarsest partition that respects labels and successors.

    The states are split by label, then by their successors' classes, until nothing splits. Classes are
    numbered in the order of their first states.
    """
    classes = _numbered(labels)
    while True:
        finer = _numbered(
            (kind, *(classes[each] for each in row)) for kind, row in zip(classes, successors, strict=True)
        )
        if finer == classes:
            return classes
        classes = finer


def _numbered(keys: Iterable[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]
