"""All HTML is made here, from the templates in `assets`, which escape every value put into them."""

import math
import sys
from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

import jinja2

from hyperscope.assets import ASSETS
from hyperscope.core.networks.measures import HIERARCHY_METRICS
from hyperscope.core.vertex import short_address
from hyperscope.viz.wording import hierarchy_in_words, number

T = TypeVar("T")

IN_BROWSER = sys.platform == "emscripten"
"""Whether this is the static site, where Python runs in the visitor's browser."""

PAGE = 10
"""The rows of a long table that are shown at once."""


def cell(value: float | str) -> str:
    """Return a node's measure as text, to about three digits."""
    if isinstance(value, str):
        return value
    if math.isnan(value):
        return "–"
    return number(round(value) if 100 <= abs(value) < math.inf else float(f"{value:.3g}"))


def formatted(value: float, form: str) -> str:
    """Return a number in a format, with a true minus sign and no negative zero."""
    return format(value, f"z{form}" if isinstance(value, float) else form).replace("-", "−")


_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(ASSETS / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.filters.update(
    short=short_address, number=number, cell=cell, formatted=formatted, zip=zip, degrees=math.degrees
)
_TEMPLATES.filters.update(hierarchy_in_words=hierarchy_in_words)
_TEMPLATES.globals.update(hierarchy_keys=HIERARCHY_METRICS, in_browser=IN_BROWSER)


def compiled_templates() -> Iterator[jinja2.Template]:
    """Compile the templates one by one. Do that ahead, so that no click has to."""
    return map(_TEMPLATES.get_template, _TEMPLATES.list_templates())


def render(template: str, **values: object) -> str:
    """Return the HTML of a template, which is named by its path without `.html`."""
    return _TEMPLATES.get_template(f"{template}.html").render(values)


class TablePage(NamedTuple, Generic[T]):
    """One page of a long table."""

    rows: Sequence[T]
    page: int
    pages: int


def table_page(rows: Sequence[T], page: int) -> TablePage[T]:
    """Return one page of a table's rows, or the nearest page that there is."""
    pages = max(1, -(-len(rows) // PAGE))
    page = min(max(page, 0), pages - 1)
    return TablePage(rows[page * PAGE : (page + 1) * PAGE], page, pages)


def number_in(text: str) -> int | None:
    """Return the number in a `data-with` attribute, if it holds one."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None
