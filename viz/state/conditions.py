"""Conditions on the distances and the rings of a match, such as `d(x,y) < d(y,z), ring(x) = 3`."""

import itertools
import operator
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hyperscope.core import InputError, Template
from hyperscope.core.arrays import Flags, Ints
from hyperscope.core.errors import quoted

_LONGEST = 200  # characters
_RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "≤": operator.le,
    "=": operator.eq,
    "≠": operator.ne,
    "≥": operator.ge,
    ">": operator.gt,
}
_TYPED = {"<=": "≤", ">=": "≥", "!=": "≠", "==": "=", "−": "-", "*": "", "×": ""}
_TERM = re.compile(r"([+-]?)([0-9]{0,4})(d\(\w+,\w+\)|ring\(\w+\))?")


def quantities(template: Template) -> list[str]:
    """Return the names of what a match is counted by: its distances, and then its rings."""
    return [*(f"d({a},{b})" for a, b in template.edges), *(f"ring({name})" for name in template.colors)]


class Comparison(NamedTuple):
    """A relation that must hold between 0 and a sum: `constant` plus a multiple of each quantity."""

    factors: tuple[int, ...]
    constant: int
    relation: str


class Conditions(NamedTuple):
    """Comparisons that must all hold, and the text that they were read from."""

    text: str = ""
    comparisons: tuple[Comparison, ...] = ()

    @classmethod
    def read(cls, text: str, template: Template) -> "Conditions":
        """Return the conditions in a text, or raise `InputError`. Commas or `and` part them."""
        text = " ".join(text.split())
        if len(text) > _LONGEST:
            raise InputError(f"The conditions may have {_LONGEST} characters at most. Leave some out.")
        parts = filter(str.strip, re.split(r",(?![^()]*\))|\band\b", text.lower()))
        comparisons = tuple(each for part in parts for each in _comparisons(part.strip(), template))
        return cls(text, comparisons) if comparisons else cls()

    def mention(self, start: int) -> bool:
        """Return whether any quantity from this position on matters."""
        return any(any(each.factors[start:]) for each in self.comparisons)

    def hold(self, rows: Ints) -> Flags:
        """Return for which rows of quantities all conditions hold. Unused rings may be missing."""
        kept = np.ones(len(rows), bool)
        for factors, constant, relation in self.comparisons:
            kept &= _RELATIONS[relation](rows @ np.array(factors[: rows.shape[1]], np.int64) + constant, 0)
        return kept


def examples(template: Template) -> list[str]:
    """Return a few conditions that suit a template."""
    names = quantities(template)
    x, y = names[len(template.edges) :][:2]
    return [f"{names[0]} < {names[1]}" if len(template.edges) > 1 else f"{names[0]} ≤ 3", f"{x} = {y}"]


def _comparisons(text: str, template: Template) -> list[Comparison]:
    """Return the comparisons of one condition, which can be a chain such as `2 < d(x,y) < 5`."""
    plain = text.replace(" ", "")
    for typed, sign in _TYPED.items():
        plain = plain.replace(typed, sign)
    pieces = re.split(f"([{''.join(_RELATIONS)}])", plain)
    sums = [_sum(piece, template) for piece in pieces[::2]]
    sides = [each for each in sums if each is not None]
    if len(sums) < 2 or len(sides) < len(sums):
        raise InputError(
            f"{quoted(text)} is not a condition. Compare sums of distances, rings and whole numbers with "
            f"<, <=, =, != or >, as in {' or '.join(examples(template))}."
        )
    differences = ((left - right).tolist() for left, right in itertools.pairwise(sides))
    return [
        Comparison(tuple(factors), constant, relation)
        for (*factors, constant), relation in zip(differences, pieces[1::2], strict=True)
    ]


def _sum(text: str, template: Template) -> Ints | None:
    """Return the factor of each quantity in a sum, and last its constant. `None` if it is no sum."""
    names = quantities(template)
    positions = {name: at for at, name in enumerate(names)}
    positions |= {f"d({b},{a})": at for at, (a, b) in enumerate(template.edges)}
    factors = np.zeros(len(names) + 1, np.int64)
    for term in re.split(r"(?<=.)(?=[+-])", text):
        if not (found := _TERM.fullmatch(term)) or not (found[2] or found[3]):
            return None
        sign, number, name = found.groups()
        if name and name not in positions:
            raise InputError(
                f"The template has no {quoted(name)}. Use {', '.join(names)}, or press Edit to add to it."
            )
        factors[positions.get(name, -1)] += int(sign + (number or "1"))
    return factors
