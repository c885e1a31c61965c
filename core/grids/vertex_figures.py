"""Tilings that are named by the faces round a vertex, such as 6.6.7."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from hyperscope.core.limits import MAX_DEGREE

_NUMBER = "[0-9]{1,9}"
_POWER = re.compile(rf"(?:\(({_NUMBER}(?:\.{_NUMBER})*)\)|({_NUMBER}))\^([0-9]{{1,2}})(?![0-9])")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def read_vertex_figure(text: str) -> list[int] | None:
    """Return the numbers of sides in a text such as 6.6.7, (3.7)^2 or 3⁴.7, or `None` if it is not one."""
    if len(text) > 4 * MAX_DEGREE:
        return None
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{power[0].translate(_SUPERSCRIPTS)}", text)
    text = _POWER.sub(lambda power: ".".join([power[1] or power[2]] * int(power[3])), text)
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    return list(map(int, text.split("."))) if re.fullmatch(rf"{_NUMBER}(\.{_NUMBER}){{2,}}", text) else None


def flat_turns(sides: Sequence[int]) -> Fraction:
    """Return how many full turns the corners of these regular polygons make when they are flat."""
    return sum((Fraction(count - 2, 2 * count) for count in sides), Fraction())


def symbol_of(sides: Sequence[int]) -> str | None:
    """Return the name of the tiling with these faces round each vertex, if it is of a family that is built.

    Some have two names, such as r{5,4} and rr{5,5}. The simpler one is returned.
    """
    if len(set(sides)) == 1:
        return f"{{{sides[0]},{len(sides)}}}"
    readings = [[*way[start:], *way[:start]] for way in (sides, sides[::-1]) for start in range(len(sides))]
    return min((symbol for reading in readings for symbol in _symbols(reading)), default=(0, None))[1]


def _symbols(sides: list[int]) -> Iterator[tuple[int, str]]:
    """Yield the names that fit faces in just this order, each after its rank."""
    match sides:
        case [q, first, second] if first == second and first % 2 == 0:
            yield 0, f"t{{{first // 2},{q}}}"
        case [a, b, c] if a < b < c and a % 2 == b % 2 == c % 2 == 0:
            yield 0, f"tr{{{c // 2},{b // 2}}}" if a == 4 else f"triangle({a // 2},{b // 2},{c // 2})"
        case [p, q, third, fourth] if (p, q) == (third, fourth):
            yield 0, f"r{{{p},{q}}}"
        case [p, 4, q, 4]:
            yield 1, f"rr{{{p},{q}}}"
        case [3, 3, p, 3, q]:
            yield 0, f"sr{{{p},{q}}}"
