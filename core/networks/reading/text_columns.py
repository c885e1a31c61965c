"""The rows of a text file as typed columns."""

import itertools
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from hyperscope.core.errors import InputError
from hyperscope.core.files.numbers import is_number
from hyperscope.core.files.text import unescape_formula
from hyperscope.core.limits import check_attribute_count
from hyperscope.core.networks.reading.table import (
    Categories,
    Column,
    Table,
    are_numbers,
    columns_of,
    parse_numbers,
)
from hyperscope.core.networks.reading.text_headers import Row, Top, is_count, usual_width
from hyperscope.core.progress import report

PREVIEW_ROWS = 3
_CHUNK = 20_000  # cells that are held as Python strings at one time


def table_of_rows(
    top: Top, body: Callable[[], Iterator[Row]], spaced: bool, text_first: bool = False
) -> Table:
    """Return the table of the rows that `body` yields. Only a few of them are held as strings at a time."""
    width = _width(top, spaced)
    last_two = [[row[place] for row in top.rows if len(row) > 1] for place in (-2, -1)]
    last_two_are_real = all(are_numbers(cells) and not all(map(is_count, cells)) for cells in last_two)

    def fitted(each: Iterable[Row]) -> Iterator[Row]:
        for line, cells in each:
            if len(cells) != width:
                cells = _fitted(cells, width, spaced, last_two_are_real, f"{top.title}, line {line:,}")
            yield line, cells

    def written(place: int) -> Categories:
        return Categories.of(unescape_formula(cells[place]) for _, cells in fitted(body()))

    sample = [cells for _, cells in fitted(top.sample[top.taken :])]
    numeric = [are_numbers(cells[:100]) for cells in zip(*sample, strict=True)]
    numeric[0] = numeric[0] and not text_first
    builders = [_NumberBuilder() if each else _TextBuilder() for each in numeric]
    lines, remaining = array("i"), fitted(body())
    while chunk := list(itertools.islice(remaining, max(_CHUNK // width, 100))):
        report()
        lines.extend(line for line, _ in chunk)
        check_attribute_count(len(lines), width, top.title)
        for builder, cells in zip(builders, zip(*(cells for _, cells in chunk), strict=True), strict=True):
            builder.add(cells)
    headings = [*map(unescape_formula, top.header), *[""] * width]
    columns = [
        column
        for place, builder in enumerate(builders)
        for column in builder.columns(headings[place], partial(written, place))
    ]
    preview = sample[:PREVIEW_ROWS] if len(columns) == width else None
    without_gaps = range(lines[0], lines[-1] + 1)
    numbers = without_gaps if len(without_gaps) == len(lines) else lines
    return Table(top.title, columns, numbers, "line", notes=top.notes, preview=preview)


def _width(top: Top, spaced: bool) -> int:
    """Return the number of columns. Where spaces separate the cells, names of several words add none."""
    usual = usual_width(top.rows)
    # Spreadsheets end their rows with empty cells.
    usual = min(usual, 1 + max(place for row in top.rows for place, cell in enumerate(row) if cell))
    if top.header:
        headed = 1 + max(place for place, cell in enumerate(top.header) if cell)
        return min(usual, len(top.header)) if spaced else max(usual, headed)
    if spaced and usual > 3:
        words = [len(list(itertools.takewhile(lambda cell: not is_number(cell), row))) for row in top.rows]
        numbers = {len(row) - count for row, count in zip(top.rows, words, strict=True)}
        if len(numbers) == 1 and min(words) == 1 and min(numbers) > 1:
            return 1 + min(numbers)
    return usual


def _fitted(cells: list[str], width: int, spaced: bool, are_points: bool, where: str) -> list[str]:
    """Return the cells of a row that has too many or too few."""
    extra = len(cells) - width
    if extra < 0 or not any(cells[width:]):
        return [*cells, *[""] * -extra][:width]
    if width == 1:
        return [" ".join(cells)]
    if spaced and not is_number(cells[1]) and all(map(is_number, cells[-2:])):
        return [" ".join(cells[: extra + 1]), *cells[extra + 1 :]]
    if are_points:
        raise InputError(
            f"{where} has {len(cells)} cells, and the others {width}. Put quotes round a name that holds the "
            "separator."
        )
    return cells[:width]  # an edge with more data than the others


class _NumberBuilder:
    """Collects a column of numbers."""

    def __init__(self) -> None:
        self._values, self._plain = array("d"), True

    def add(self, cells: Sequence[str]) -> None:
        values, plain = parse_numbers(cells)
        self._values.frombytes(values.tobytes())
        self._plain = self._plain and plain

    def columns(self, heading: str, written: Callable[[], Categories]) -> list[Column]:
        values = np.frombuffer(self._values)
        if not self._plain:
            return [Column(heading, values, written)]
        return [Column(heading, values.astype(np.int32) if np.abs(values).max() < 2**31 else values)]


class _TextBuilder:
    """Collects a column of text."""

    def __init__(self) -> None:
        self._codes, self._places = array("i"), dict[str, int]()

    def add(self, cells: Sequence[str]) -> None:
        places = self._places
        self._codes.extend([places.setdefault(cell, len(places)) for cell in cells])

    def columns(self, heading: str, written: Callable[[], Categories]) -> list[Column]:
        merged = Categories.of(map(unescape_formula, self._places))
        categories = Categories(merged.codes[np.frombuffer(self._codes, np.int32)], merged.texts)
        column = Column(heading, None, lambda: categories)
        if merged.texts[0].startswith(("[", "(")) and len(vectors := columns_of(heading, column.texts())) > 1:
            return vectors
        return [column]
