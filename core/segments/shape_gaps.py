"""The gaps between profiles, from their shapes and from how far apart they lie, for many pairs at once."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints

Shape: TypeAlias = tuple[tuple[int, int], ...]
"""The excesses of a profile, with offsets from the right ancestor in place of indices."""

_FAR = 127  # stands for no excess. Twice that still fits a byte
_CACHE_BITS = 18


class ShapeGaps:
    """The gaps between some shapes, which are known by their numbers.

    A large batch asks for the same few gaps again and again, so they are cached. An entry of the cache is
    one integer, the question with its answer in the last byte, so threads may share it.
    """

    def __init__(self, shapes: Sequence[Shape]) -> None:
        entries = [(number, *entry) for number, shape in enumerate(shapes) for entry in shape]
        numbers, offsets, excesses = np.array(entries).T
        self.count = len(shapes)
        self.span = span = int(np.ptp(offsets))
        """How far apart the ancestors of two profiles that meet can be."""
        self._excesses = np.full((self.count, span + 1), _FAR, np.uint8)
        self._excesses[numbers, offsets - offsets.min()] = excesses
        padded = np.pad(self._excesses, ((0, 0), (span + 1, span + 1)), constant_values=_FAR)
        self._moved = sliding_window_view(padded, span + 1, axis=1)  # by shape, and span + 1 less the move
        self._cache = np.full(1 << _CACHE_BITS, -1, np.int64)

    def between(self, first: NDArray[Any], second: NDArray[Any], ahead: Ints) -> Ints:
        """Return the gap of each pair of shapes, with the second so far ahead.

        Shapes that do not meet get 127 or more.
        """
        beyond = self.span + 1
        moves = beyond - ahead.clip(-beyond, beyond)
        keys = (first.astype(np.int64) * self.count + second) * (2 * beyond + 1) + moves
        slots = hashes(keys, _CACHE_BITS)
        entries = self._cache[slots]
        if len(missed := np.flatnonzero(entries >> 8 != keys)):
            sums = self._moved[second[missed], moves[missed]] + self._excesses.take(first[missed], axis=0)
            gaps = np.ascontiguousarray(sums.T).min(axis=0)
            self._cache[slots[missed]] = entries[missed] = keys[missed] << 8 | gaps
        return entries & 255


def hashes(keys: Ints, bits: int) -> Ints:
    """Return a number of so many bits for each key, by Fibonacci hashing."""
    return (keys * -0x61C8864680B583EB >> 64 - bits) & (1 << bits) - 1
