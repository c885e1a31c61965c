"""The table of a template's counts: reading it, and refusing one that would be too large."""

import bisect
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from hyperscope.core.arrays import Flags, Ints
from hyperscope.core.counting.templates.plan import KeyLayout
from hyperscope.core.counting.templates.polynomials import SparsePolynomial
from hyperscope.core.counting.templates.template import Template
from hyperscope.core.errors import InputError
from hyperscope.core.limits import MAX_CELLS, MAX_FILLED_CELLS, MAX_RING
from hyperscope.core.segments.weights import to_number

Digits = Sequence[int | None]
"""The distances, then perhaps the rings. `None` stands for any, and so does a missing one at the end."""


@dataclass(frozen=True)
class Counts:
    """The counts at one moment. Later changes to the counter do not touch them."""

    layout: KeyLayout
    units: SparsePolynomial
    real: bool
    positive: int
    """How many of the first digits must not be 0.

    The tables cancel the maps that are not distinct, except those which an edge shows by its distance 0.
    """

    def count(self, digits: Digits) -> int | float:
        """Return the sum of the entries that fit the digits."""
        return self._number(self._units(digits))

    def change(self, before: "Counts", digits: Digits) -> int | float:
        """Return how much a count has grown since `before`, subtracted before any rounding."""
        bits = max(self.units.bits, before.units.bits)
        new, old = (each._units(digits) << bits - each.units.bits for each in (self, before))
        return to_number(new - old, bits, self.real or before.real)

    def count_where(self, condition: Callable[..., object]) -> int | float:
        """Return the sum of the entries for whose key `condition(*key)` holds."""
        return self._number(sum(units for key, units in self._entries(()) if condition(*key)))

    def where(self, condition: Callable[[Ints], Flags]) -> "Counts":
        """Return the entries that a condition picks, when it is given a row of digits for each."""
        keys, values = self.units.keys, self.units.values
        kept = condition(self.layout.unpack(keys))
        return replace(self, units=SparsePolynomial(keys[kept], values[kept], self.units.bits))

    def table(self) -> dict[tuple[int, ...], int | float]:
        """Return every count that is not zero, by its digits."""
        return {key: self._number(units) for key, units in self._entries(())}

    def by(self, places: Sequence[int], digits: Digits) -> dict[tuple[int, ...], int | float]:
        """Return the counts by the digits in some places, among the entries that fit the others."""
        sums = Counter[tuple[int, ...]]()
        for key, units in self._entries([None if at in places else d for at, d in enumerate(digits)], places):
            sums[key] += units
        return {key: self._number(units) for key, units in sums.items() if units}

    def chosen(self, digits: Digits) -> SparsePolynomial:
        """Return the entries that fit, as whole numbers of units."""
        rows = self.layout.unpack(self.units.keys)
        kept = rows[:, : self.positive].all(axis=1)
        for column, digit in zip(rows.T, digits, strict=False):
            if digit is not None:
                kept &= column == digit
        return SparsePolynomial(self.units.keys[kept], self.units.values[kept])

    def _units(self, digits: Digits) -> int:
        sizes = zip(digits, self.layout.sizes, strict=False)
        exact = [digit for digit, size in sizes if digit is not None and digit < size]
        if len(exact) < len(self.layout.sizes):
            return int(self.chosen(digits).values.sum())
        if 0 in exact[: self.positive]:
            return 0
        return self.units.at(self.layout.pack(exact))

    def _entries(
        self, digits: Digits, places: Sequence[int] | None = None
    ) -> Iterable[tuple[tuple[int, ...], int]]:
        chosen = self.chosen(digits)
        rows = self.layout.unpack(chosen.keys)
        if places is not None:
            rows = rows[:, list(places)]
        return zip(map(tuple, rows.tolist()), chosen.values.tolist(), strict=True)

    def _number(self, units: int) -> int | float:
        return to_number(units, self.units.bits, self.real)


def largest_radius(template: Template, depths: bool, filled: bool) -> int:
    """Return the largest radius at which a template's tables keep within the limits."""

    def too_large(radius: int) -> bool:
        if KeyLayout(template, radius, depths).cells > MAX_CELLS:
            return True
        # A filled ball has full tables in every ring. Those know the depths anyway.
        return filled and radius * KeyLayout(template, radius, depths=False).cells > MAX_FILLED_CELLS

    return bisect.bisect(range(1, MAX_RING + 1), False, key=too_large)


def check_size(template: Template, radius: int, depths: bool, filled: bool) -> None:
    """Refuse a radius at which a template's tables would be too large, and name one that fits."""
    largest = largest_radius(template, depths, filled)
    if radius > largest:
        where = " in a filled ball" if filled else ""
        raise InputError(
            f"At radius {radius} the tables of the template{where} are too large for "
            f"memory. Radius {largest} or less would fit."
        )
