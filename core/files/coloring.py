"""The file of a colouring: a row for each vertex, colour and weight. See docs/commands.md."""

import csv
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.files.numbers import read_number
from hyperscope.core.files.text import decoded, rows
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.names import grid as grid_named
from hyperscope.core.limits import checked_ring
from hyperscope.core.vertex import Vertex

EVERY = "all"
"""In place of a vertex: every vertex of the ball."""
_COLUMNS = ("vertex", "color", "weight", "grid", "radius")
_SYNONYMS = {"colour": "color", "colours": "color", "colors": "color", "weights": "weight"}
_SYNONYMS |= {"address": "vertex", "vertices": "vertex"}
_TITLE_LINES = 10


class ColoringEntry(NamedTuple):
    """One row of a colouring: the weight of a vertex in a colour."""

    color: str
    vertex: Vertex
    weight: int | float


class ColoringFile(NamedTuple):
    """The contents of a colouring's file. `fill` is the colour that all of the ball starts with, if any."""

    grid: Grid
    radius: int | None
    fill: str | None
    entries: list[ColoringEntry]


def read_coloring(data: bytes, default: Grid) -> ColoringFile:
    """Return the colouring in a file.

    Its vertices are those of the grid that the file names, or else of `default`.
    """
    table = list(rows(decoded(data)))
    columns, table = _header(table)
    if not table:
        raise InputError("The file has no rows. Write a vertex and a colour on each line, such as 7:12,red.")
    if "weight" not in columns:
        _check_no_stray_numbers(columns, table[0][1])
    grid = default
    radius = fill = None
    entries = []
    first: dict[str, str] = {}  # the grid and the radius, as the first line that has them gives them
    decimal_marks: set[str] = set()
    for number, cells in table:
        try:
            if any(cells[len(columns) :]):
                raise InputError(f"It has more than {len(columns)} columns. Write a weight as 0.5, not 0,5.")
            row = {name: cell for name, cell in zip(columns, cells, strict=False) if cell}
            for name in row.keys() & {"grid", "radius"}:
                if first.setdefault(name, row[name]).casefold() != row[name].casefold():
                    raise InputError(
                        f"Its {name} differs from that of the lines before. A file has only one."
                    )
            if grid is default and row.get("grid", grid.name) != grid.name:
                grid = grid_named(row["grid"])
            if "radius" in row:
                radius = checked_ring(read_number(row["radius"]), "The radius")
            if "vertex" not in row or "color" not in row:
                raise InputError("It needs a vertex and a colour, such as 7:12,red.")
            decimal_marks |= set(row.get("weight", "")) & set(".,")
            if len(decimal_marks) > 1:
                raise InputError(
                    "The weights have both points and commas. Use one, as the decimal mark only."
                )
            vertex = None if row["vertex"].casefold() == EVERY else _vertex(grid, row["vertex"])
            color = row["color"].casefold()
            weight = read_number(row.get("weight", "1"))
            if vertex is not None:
                entries.append(ColoringEntry(color, vertex, weight))
            elif fill is None and weight == 1:
                fill = color
            else:
                raise InputError(f"Only one line can colour '{EVERY}' vertices, and its weight must be 1.")
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from None
    return ColoringFile(grid, radius, fill, entries)


def is_coloring(data: bytes) -> bool:
    """Return whether a file begins with the header of a colouring, and has no other columns."""
    try:
        _, cells = next(rows(decoded(data[:1_000])))
    except (InputError, StopIteration):
        return False
    return {"vertex", "color"} <= set(_names(cells)) <= set(_COLUMNS)


def write_coloring(grid: Grid, radius: int, fill: str | None, entries: Iterable[ColoringEntry]) -> str:
    """Return a colouring as the CSV text that `read_coloring` reads."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_COLUMNS)
    if fill:
        writer.writerow([EVERY, fill, 1, grid.name, radius])
    for color, vertex, weight in entries:
        writer.writerow([str(vertex), color, weight, grid.name, radius])
    return text.getvalue()


def _header(table: list[tuple[int, list[str]]]) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """Return the names of the columns and the rows below them. Whatever stands above a header is a title."""
    for position, (_, cells) in enumerate(table[:_TITLE_LINES]):
        names = _names(cells)
        if {"vertex", "color"} <= set(names):
            return names, [row for row in table[position + 1 :] if row[1] != cells]
        if re.fullmatch(r"[0-9]+:[0-9]+", cells[0]):
            break
    return list(_COLUMNS[:3]), table


def _check_no_stray_numbers(columns: list[str], cells: list[str]) -> None:
    """Refuse a column of numbers with an unknown name, which was probably meant as the weights."""
    for name, cell in zip(columns, cells, strict=False):
        if name and name not in _COLUMNS and re.fullmatch(r"[-+0-9.,eE]*[0-9]", cell):
            raise InputError(
                f"The column {quoted(name)} holds numbers, and none is 'weight'. Rename or remove it."
            )


def _names(cells: list[str]) -> list[str]:
    return [_SYNONYMS.get(cell.casefold(), cell.casefold()) for cell in cells]


def _vertex(grid: Grid, text: str) -> Vertex:
    """Return the vertex with an address.

    A spreadsheet takes 7:12 for a time of day, and writes it back with seconds.
    """
    return grid.checked(re.sub(r"^([0-9]+:[0-9]{2}):00$", r"\1", text))
