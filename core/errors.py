"""The one error that bad input raises, and helpers to word it."""

import math
import operator
import reprlib
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from typing import SupportsIndex


class InputError(ValueError):
    """The error for all bad input. Nothing was changed, and the message says why and what to do.

    It is a `ValueError`.

    Example:
        >>> from hyperscope.core import grid
        >>> try:
        ...     grid("{3,99}")
        ... except InputError as error:
        ...     print(error)
        {3,99} is over the limit: q can be at most 50.
    """


class NotInstalledError(InputError):
    """The error for work that needs a library which is missing, as several are on the static site."""


@contextmanager
def needs_installed(what: str, command: str) -> Iterator[None]:
    """Return a context in which a missing library raises `NotInstalledError`.

    `what` names the work, as in "Embedding a graph", and `command` does it in the installed version.
    """
    try:
        yield
    except ModuleNotFoundError as error:
        raise NotInstalledError(
            f"{what} needs the installed version of Hyperscope. Install it, and run: {command}"
        ) from error


def abbreviate(number: int) -> str:
    """Return an integer as text that is short enough to read. A long one keeps its outer digits."""
    size = abs(number)
    if size < 10**12:
        return str(number)
    # str() refuses very long integers, so cut the number down by arithmetic first.
    head = size // 10 ** (int(math.log10(size)) - 6)
    sign = "-" if number < 0 else ""
    return f"{sign}{str(head)[:4]}…{size % 10**4:04}"


def quoted(value: object) -> str:
    """Return any value that a user gave as text that is short enough to stand in a message."""
    if isinstance(value, str):
        return repr(value if len(value) <= 40 else f"{value[:39]}…")
    try:
        return reprlib.repr(value)
    except ValueError:  # it holds an integer too long for str()
        return f"this {type(value).__name__}"


def whole_number(value: object, what: str) -> int:
    """Return `value` as an exact `int`. Floats and booleans are refused, in the name of `what`."""
    if isinstance(value, SupportsIndex) and not isinstance(value, bool):
        try:
            return operator.index(value)
        except TypeError:  # arrays claim __index__ whatever they hold
            pass
    raise InputError(f"{what} must be a whole number, not {quoted(value)}.")


def real_number(value: object, what: str) -> float:
    """Return `value` as a finite `float`. Anything else is refused, in the name of `what`."""
    if isinstance(value, Real) and not isinstance(value, bool) and abs(value) < 1e300:  # type: ignore[operator]
        return float(value)
    raise InputError(f"{what} must be a finite number, not {quoted(value)}.")
