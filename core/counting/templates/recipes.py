"""Sums of products of tables, noted down one by one and worked out together."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Generic, TypeVar

import numpy as np

from hyperscope.core.counting.templates.products import sums_of_products
from hyperscope.core.counting.templates.tables import EMPTY, ONE, Shelf, Table

K = TypeVar("K", bound=Hashable)

_FEW = 300  # up to so many products, plain Python is faster than NumPy
_ROOM = 5 * 200_000


class Recipes(Generic[K]):
    """For each name, a sum of terms: times * first * second, with the keys shifted."""

    def __init__(self) -> None:
        self._room = _ROOM
        self.terms: list[Any] = []
        """Name, first, second, shift and times, term after term. A flat list spares the garbage collector."""

    def include(self, name: K, table: Table, times: int = 1) -> None:
        if table.size:
            self.terms += name, table, ONE, 0, times

    def make_room(self) -> None:
        """Once there are many terms, replace them by their sums."""
        if len(self.terms) > self._room:
            sums = self.onto({}, Shelf())
            self.terms.clear()
            for name, table in sums.items():
                self.include(name, table)
            self._room = max(_ROOM, 2 * len(self.terms))

    def onto(self, tables: Mapping[K, Table], shelf: Shelf) -> dict[K, Table]:
        """Some tables with these sums added to them, without those that come out empty."""
        result = dict(tables)
        for name in result.keys() & self.terms[::5]:
            self.include(name, result.pop(name))
        counts, rest = Counter(self.terms[::5]), list[Any]()
        for term in zip(*[iter(self.terms)] * 5, strict=True) if 1 in counts.values() else ():
            if counts[term[0]] == 1 and term[2:] == (ONE, 0, 1):
                result[term[0]] = term[1]
                del counts[term[0]]
            else:
                rest += term
        if counts:
            terms, numbers = rest or self.terms, dict(zip(counts, range(len(counts)), strict=True))
            made = _work(list(map(numbers.get, terms[::5])), *(terms[column::5] for column in range(1, 5)))
            shared = {table: shelf.shared(table) for table in made.values()}
            result.update((name, shared[made[number]]) for name, number in numbers.items() if number in made)
        return result


def total(tables: Iterable[Table]) -> Table:
    recipes = Recipes[None]()
    for table in tables:
        recipes.include(None, table)
    return recipes.onto({}, Shelf()).get(None, EMPTY)


def _work(
    sums: list[Any], firsts: list[Table], seconds: list[Table], shifts: list[int], times: list[int]
) -> dict[int, Table]:
    tables, bits = list(dict.fromkeys(firsts + seconds)), 0
    if any(table.bits for table in tables):
        own = [first.bits + second.bits for first, second in zip(firsts, seconds, strict=True)]
        bits = max(own)
        times = [each << bits - less for each, less in zip(times, own, strict=True)]
    if len(sums) > _FEW // 5 or sum(a.size * b.size + 4 for a, b in zip(firsts, seconds, strict=True)) > _FEW:
        number = dict(zip(tables, range(len(tables)), strict=True)).get
        numbers = itertools.chain(sums, map(number, firsts), map(number, seconds), shifts)
        rows = np.fromiter(numbers, np.int64, 4 * len(sums)).reshape(4, -1)
        return sums_of_products(tables, rows, times, bits)
    found: defaultdict[int, defaultdict[int, int]] = defaultdict(lambda: defaultdict(int))
    for name, first, second, shift, multiple in zip(sums, firsts, seconds, shifts, times, strict=True):
        counts, others = found[name], list(second.items())
        for key, value in first.items():
            for other_key, other_value in others:
                counts[key + other_key + shift] += multiple * value * other_value
    return {
        name: Table(np.array(keys), np.array([counts[key] for key in keys], object), bits)
        for name, counts in found.items()
        if (keys := sorted(key for key, value in counts.items() if value))
    }
