"""The columns of facts about the nodes, and the filters that hide nodes by them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats
from hyperscope.core.files.numbers import is_number, number_of

COLUMN = "column:"
"""Begins the key of a column that came with the network."""

Mask: TypeAlias = NDArray[np.bool_]

_MISSING = ("", "na", "n/a", "nan", "null", "none")
_KINDS = 12  # whole numbers that take no more values than this are labels, such as those of communities


@dataclass(frozen=True, eq=False)
class Column:
    """One fact about each node."""

    label: str
    values: Floats | list[str]
    """Amounts, with NaN for none, or else texts, which are empty for none."""
    numbers: Floats | None
    """The values as numbers, if all are. Numbered classes have both texts and numbers."""

    @classmethod
    def of(cls, label: str, cells: Sequence[object], classes: bool) -> "Column":
        """Return the column of some cells. Those of `classes` are texts even if they are numbers."""
        texts = [_text(cell) for cell in cells]
        given = {text for text in texts if text.casefold() not in _MISSING}
        if not all(is_number(text) and abs(number_of(text)) < 1e300 for text in given):
            return cls(label, texts, None)
        numbers = np.array([number_of(text) if text in given else math.nan for text in texts])
        labels = classes or (len(given) <= _KINDS < len(texts) and all(map(str.isdigit, given)))
        return cls(label, texts if labels else numbers, numbers)

    @cached_property
    def texts(self) -> list[str]:
        """The values as texts."""
        if isinstance(self.values, list):
            return self.values
        return ["" if math.isnan(value) else f"{value:.10g}" for value in self.values.tolist()]

    @cached_property
    def sizes(self) -> list[tuple[str, int]]:
        """Each text with its number of nodes, the commonest first and the empty one last."""
        return sorted(Counter(self.texts).most_common(), key=lambda entry: not entry[0])


class ValueFilter(NamedTuple):
    """A filter that hides the nodes with some texts or, with `only`, all the others."""

    texts: frozenset[str] = frozenset()
    only: bool = False

    def hides(self, text: str) -> bool:
        """Return whether the nodes with a text are hidden."""
        return (text in self.texts) != self.only

    def hidden(self, column: Column) -> Mask:
        """Return whether each node is hidden."""
        return np.array([self.hides(text) for text in column.texts], np.bool_)

    def toggled(self, text: str) -> "ValueFilter":
        """Return the filter that does the opposite for one text."""
        return self._replace(texts=self.texts ^ {text})


class RangeFilter(NamedTuple):
    """A filter that shows only the nodes whose number lies between two bounds, of which one may be open."""

    least: float | None = None
    most: float | None = None

    def hides(self, text: str) -> bool:
        """Return whether the nodes with a text are hidden."""
        least, most = self._bounds()
        return not (is_number(text) and least <= number_of(text) <= most)

    def hidden(self, column: Column) -> Mask:
        """Return whether each node is hidden."""
        assert column.numbers is not None
        least, most = self._bounds()
        return ~((column.numbers >= least) & (column.numbers <= most))

    def _bounds(self) -> tuple[float, float]:
        """Return the bounds, a little wider, since a number that shows as 3 may have been rounded."""
        least = -math.inf if self.least is None else self.least - 1e-5 * min(abs(self.least), 10)
        most = math.inf if self.most is None else self.most + 1e-5 * min(abs(self.most), 10)
        return least, most


Filter: TypeAlias = ValueFilter | RangeFilter


def _text(cell: object) -> str:
    if isinstance(cell, float) and (math.isnan(cell) or (cell.is_integer() and abs(cell) < 1e15)):
        return "" if math.isnan(cell) else str(int(cell))
    return "" if cell is None else str(cell)
