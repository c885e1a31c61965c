"""Tables of typed columns: the one form into which every format is read."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.files.numbers import is_number, number_of
from hyperscope.core.files.text import unescape_formula

Kind = Literal["text", "whole", "real"]

_NOT_FINITE = re.compile("[-+]?(nan|inf|infinity)", re.IGNORECASE)
_MISSING = {"", "NA", "N/A", "None", "null"}
_PLAIN_WHOLE = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,14})\n)*+")
_PARTS_OF_NUMBERS = b"-+.0123456789eE\n"
_WHOLE_AS_FLOAT = re.compile(r"-?[0-9]+\.0+|-?[0-9]\.[0-9]+e\+[0-9]+")
_LARGEST_WHOLE = 2**53


class Categories(NamedTuple):
    """The texts of a column's cells, with each distinct text held once."""

    codes: NDArray[np.int32]
    """For each cell, the place of its text in `texts`."""
    texts: list[str]

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Categories":
        """Return the categories of some texts, in the order in which they first appear."""
        places: dict[str, int] = {}
        codes = np.fromiter((places.setdefault(cell, len(places)) for cell in cells), np.int32)
        return cls(codes, list(places))


@dataclass(eq=False)
class Column:
    """A column of text or of numbers. A few stray cells do not change its kind."""

    heading: str
    numbers: NDArray[Any] | None
    """Its values, with NaN where a cell is no number. It is `None` for a column of text."""
    written: Callable[[], Categories] | None = None
    """Returns the cells as they were written, where the numbers do not tell that."""
    objects: Sequence[Any] | None = None
    """The cells, if they came as Python objects."""

    def __len__(self) -> int:
        return len(self.categories.codes if self.numbers is None else self.numbers)

    @cached_property
    def kind(self) -> Kind:
        """What it holds. Numbers such as 3.0 count as whole."""
        if self.numbers is None:
            return "text"
        finite = self.numbers[np.isfinite(self.numbers)]
        return "whole" if len(finite) and (finite == np.round(finite)).all() else "real"

    @cached_property
    def categories(self) -> Categories:
        """Its cells as texts. A whole number that was written as a float loses its decimals."""
        if self.written is None:
            assert self.numbers is not None
            values = np.unique(self.numbers)
            texts = list(map(text_of, values.tolist()))
            return Categories(values.searchsorted(self.numbers).astype(np.int32), texts)
        codes, texts = self.written()
        if self.kind != "whole":
            return Categories(codes, texts)
        merged = Categories.of(
            text_of(float(text)) if _WHOLE_AS_FLOAT.fullmatch(text) else text for text in texts
        )
        return Categories(merged.codes[codes], merged.texts)

    @property
    def variety(self) -> float:
        """The number of different cells over the number of cells. It is 1 if none repeats."""
        return len(self.categories.texts) / max(len(self), 1)

    def texts(self) -> list[str]:
        """Return the text of each cell."""
        codes, texts = self.categories
        return [texts[code] for code in codes.tolist()]

    def text(self, row: int) -> str:
        """Return the text of one cell."""
        return self.categories.texts[int(self.categories.codes[row])]

    def values(self) -> list[Any]:
        """Return the cells as facts: numbers if all are and none would lose a leading zero, or else texts."""
        if self.objects is not None:
            return list(self.objects)
        if self.numbers is None:
            return self.texts()
        if self.written is None or (self.kind == "real" and np.isfinite(self.numbers).all()):
            whole = self.kind == "whole" and np.abs(self.numbers).max() < _LARGEST_WHOLE
            return list((self.numbers.astype(np.int64) if whole else self.numbers).tolist())
        given = [text for text in self.categories.texts if text not in _MISSING]
        if not all(is_number(text) and not re.match("0[0-9]", text) for text in given):
            return self.texts()
        return [
            int(text) if text.isdigit() and len(text) < 100 else number
            for text, number in zip(self.texts(), self.numbers.tolist(), strict=True)
        ]


@dataclass(eq=False)
class Table:
    """Columns of equal length, and whatever their format says about them."""

    title: str
    """What messages and the option `roles` call it."""
    columns: list[Column]
    lines: Sequence[int] | None = None
    """The number by which messages call each row. By default it is the row's place, from 0."""
    unit: str = "row"
    """What messages call a row."""
    comments: str = ""
    notes: list[str] = field(default_factory=list)

    holds: Literal["points", "edges", "nodes"] | None = None
    """What the format says that it is: vectors, edges in its first two columns, or the nodes of a graph."""
    layout: str | None = None
    """The layout of its coordinates, where the format settles that."""
    curvature: float | None = None
    """A number that its file calls the curvature."""
    node_table: "Table | None" = None
    """For the edges of a graph: the table of its nodes, whose first column has their names."""
    identifiers: Column | None = None
    """For the nodes of a graph: what the file calls them, where that is not their names."""
    directed: bool = True
    """Whether the order of an edge's ends may mean something."""
    optional: bool = False
    """Whether it is one of an archive's several parts, which may have nothing to do with the network."""
    is_network: bool = False
    """Whether it comes from a `Network`, whose own notes say how that was read."""
    with_header: Callable[[bool], "Table"] | None = None
    """Reads a text file again, with or without taking its first row as the header."""
    preview: list[list[str]] | None = None
    """Its first rows as they were written."""

    def __len__(self) -> int:
        return len(self.columns[0])

    @property
    def has_header(self) -> bool:
        """Whether any column has a heading."""
        return any(column.heading for column in self.columns)

    def where(self, row: int) -> str:
        """Return the words that lead a reader to a row."""
        return f"{self.title}, {self.unit} {row if self.lines is None else self.lines[row]:,}"


def text_of(value: object) -> str:
    """Return a value as a cell's text. A missing one is empty, and a whole float has no decimals."""
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        return str(int(value)) if value.is_integer() and abs(value) < _LARGEST_WHOLE else repr(value)
    return "" if value is None else str(value)


def are_numbers(cells: Iterable[str]) -> bool:
    """Return whether most of the cells that are filled in are numbers."""
    given = [cell for cell in cells if cell not in _MISSING]
    return 2 * sum(is_number(cell) or bool(_NOT_FINITE.fullmatch(cell)) for cell in given) > len(given)


def parse_numbers(cells: Sequence[str]) -> tuple[NDArray[np.float64], bool]:
    """Return the values of cells, with NaN for any that is no number, and whether all are plain integers."""
    joined = "\n".join(cells) + "\n"
    if joined.isascii() and not joined.encode().translate(None, _PARTS_OF_NUMBERS):
        try:
            return np.array(cells, np.float64), bool(_PLAIN_WHOLE.fullmatch(joined))
        except ValueError:  # a cell is empty, or is something like a date
            pass
    return np.array([number_of(cell) if is_number(cell) else math.nan for cell in cells]), False


def text_column(heading: str, cells: Iterable[str]) -> Column:
    """Return a column that is text whatever it looks like, such as the names that a graph gives its nodes."""
    categories = Categories.of(cells)
    return Column(heading, None, lambda: categories)


def column_of(heading: str, cells: Sequence[Any]) -> Column:
    """Return the column of some Python objects. Texts that are numbers make a column of numbers."""
    texts = [unescape_formula(cell) if isinstance(cell, str) else text_of(cell) for cell in cells]
    numbers = parse_numbers(texts)[0] if are_numbers(texts) else None
    return Column(heading, numbers, lambda: Categories.of(texts), cells)


def columns_of(heading: str, cells: Any) -> list[Column]:
    """Return the column of an array or a list, or several numbered columns if its cells are vectors."""
    if isinstance(cells, np.ndarray):
        if cells.ndim == 1 and cells.dtype.kind in "iuf":
            return [Column(heading, cells)]
        cells = (np.char.decode(cells, errors="replace") if cells.dtype.kind == "S" else cells).tolist()
    if (vectors := _vectors_in(cells)) is not None:
        return [Column(f"{heading} {place}", entries) for place, entries in enumerate(vectors.T)]
    return [column_of(heading, cells)]


def _vectors_in(cells: Sequence[Any]) -> NDArray[np.float64] | None:
    """Return the matrix of cells that are all vectors of one length, or texts such as [0.1, 0.2]."""
    if not len(cells):
        return None
    try:
        if isinstance(cells[0], str) and cells[0].startswith(("[", "(")):
            cells = [np.array(cell.strip("[]()").replace(",", " ").split(), np.float64) for cell in cells]
        if not isinstance(cells[0], list | tuple | np.ndarray):
            return None
        vectors = np.array(cells, np.float64)
    except (ValueError, TypeError, AttributeError):
        return None
    is_real = vectors.ndim == 2 and vectors.shape[1] > 1 and (vectors != np.round(vectors)).any()
    return vectors if is_real else None


def graph_tables(
    title: str, names: list[str], ends: Any, facts: Sequence[Column] = (), directed: bool = False
) -> list[Table]:
    """Return the tables of a graph's nodes and of its edges, whose `ends` are pairs of places in `names`."""
    counted = range(1, max(len(names), len(ends)) + 1)
    nodes = Table(f"{title} (nodes)", [text_column("name", names), *facts], counted, "node", holds="nodes")
    first, second = (Categories(codes, names) for codes in np.asarray(ends, np.int32).reshape(-1, 2).T)
    columns = [Column("source", None, lambda: first), Column("target", None, lambda: second)]
    return [nodes, Table(title, columns, counted, "edge", holds="edges", node_table=nodes, directed=directed)]
