"""All HTML is made here, from the templates in `assets`, which escape every value put into them."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

import jinja2

from hyperscope.assets import ASSETS
from hyperscope.core.vertex import short_address

T = TypeVar("T")

PAGE = 10
"""The rows of a long table that are shown at once."""


def _number(number: int) -> str:
    """Exact while that is short, and otherwise three digits and a power of ten."""
    if number < 10**9:
        return f"{number:,}"
    digits = str(number)
    power = str(len(digits) - 1).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{digits[0]}.{digits[1:3]}×10{power}"


_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(ASSETS / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.filters.update(short=short_address, number=_number)
for _name in _TEMPLATES.list_templates():
    _TEMPLATES.get_template(_name)  # compiled now, and not during the first click


def render(template: str, **values: object) -> str:
    return _TEMPLATES.get_template(f"{template}.html").render(values)


class Window(NamedTuple, Generic[T]):
    """One page of a long table."""

    rows: Sequence[T]
    page: int
    pages: int


def window(rows: Sequence[T], page: int) -> Window[T]:
    pages = max(1, -(-len(rows) // PAGE))
    page = min(max(page, 0), pages - 1)
    return Window(rows[page * PAGE : (page + 1) * PAGE], page, pages)


def number_in(text: str) -> int | None:
    """The number in a `data-with` attribute, if it holds one."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None
