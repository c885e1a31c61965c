"""Merging the states of a finite rule that nothing tells apart."""

from collections.abc import Hashable, Iterable, Sequence


def coarsest(labels: Sequence[Hashable], successors: Sequence[Sequence[int]]) -> list[int]:
    """Split the states by label, then by their successors' classes, until nothing splits.

    Classes are numbered in the order of their first states.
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
