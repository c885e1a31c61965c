"""Numbers as people and spreadsheets write them: with a decimal point or comma, and either minus sign."""

import math
import re

from hyperscope.core.errors import InputError, quoted

_NUMBER = re.compile(r"[-+−]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_WHOLE = re.compile(r"[-+−]?[0-9]+")
_AMBIGUOUS = re.compile(r"[-+−]?[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = re.compile(r"[-+−]?[1-9][0-9]{0,2}([,\s][0-9]{3})+(\.[0-9]*)?")
_LONGEST = 4_000  # characters; Python refuses to read much longer integers


def is_number(text: str) -> bool:
    """Return whether a cell of a table is a number."""
    return bool(_NUMBER.fullmatch(text))


def number_of(text: str) -> float:
    """Return the value of a text for which `is_number` holds."""
    return float(text.replace(",", ".").replace("−", "-"))


def read_number(text: str, grouped: bool = False) -> int | float:
    """Return a finite number: a whole one exactly, and any other as a float.

    With `grouped`, commas and spaces may set off thousands, as the page itself writes them. Otherwise a text
    such as 1,250 is refused, since its comma could be either kind of mark.
    """
    if grouped and _GROUPED.fullmatch(text):
        text = re.sub(r"[,\s]", "", text)
    if _AMBIGUOUS.fullmatch(text):
        raise InputError(f"{quoted(text)} can be read in two ways. Write it with a decimal point or no mark.")
    if len(text) <= _LONGEST:
        if _WHOLE.fullmatch(text):
            return int(text.replace("−", "-"))
        if is_number(text) and math.isfinite(number := number_of(text)):
            return number
    raise InputError(f"{quoted(text)} is not a finite number. Write one such as 2 or 0.5.")
