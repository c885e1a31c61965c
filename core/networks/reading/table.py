"""Whatever a network comes in, as rows of text that may hold coordinates or edges."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.files.numbers import is_number, number_of
from hyperscope.core.files.text import rows, separator_of, unescape_formula
from hyperscope.core.limits import check_claimed_nodes

ROLES = {
    "name": "name id node vertex label word nodeid",
    "r": "r radius rho radial rad infhyprad hyprad",
    "theta": "theta angle phi θ φ angular inftheta",
    "kappa": "kappa κ infkappa",
    "x": "x",
    "y": "y",
    "source": "source from src id1 node1 u fromnodeid nodea start head",
    "target": "target to dst id2 node2 v tonodeid nodeb end tail",
}
"""The headings by which columns are known, in lower case and with letters and digits only."""

_HEADS = 10  # rows among which the header is looked for
_SAMPLE = 500  # rows from which a column's kind is judged


@dataclass
class RawTable:
    title: str
    """What messages call it."""
    rows: list[list[str]]
    lines: list[int]
    header: list[str] = field(default_factory=list)
    comments: str = ""
    notes: list[str] = field(default_factory=list)
    layout: str | None = None
    """The layout of its coordinates, where the format settles that."""
    nodes: list[str] | None = None
    """Where the format says that these are edges: the nodes that it lists."""
    attributes: dict[str, dict[str, object]] = field(default_factory=dict)
    """By heading and node."""
    unit: str = "line"
    spaced: bool = False
    """Whether spaces separate its cells."""

    def where(self, row: int) -> str:
        return f"{self.title}, {self.unit} {self.lines[row]:,}"

    @cached_property
    def width(self) -> int:
        """The number of cells in most rows."""
        return Counter(map(len, self.rows[:_SAMPLE])).most_common(1)[0][0] if self.rows else 0

    @cached_property
    def kinds(self) -> list[str]:
        """For each column: "text", "whole" or "real". A few bad cells do not change it."""
        sample = [row for row in self.rows[:_SAMPLE] if len(row) == self.width]
        kinds = []
        for cells in zip(*sample, strict=True):
            numbers = list(filter(is_number, cells))
            whole = all(number.lstrip("+-−").isdigit() for number in numbers)
            kinds.append("text" if len(numbers) <= len(cells) / 2 else "whole" if whole else "real")
        return kinds

    def column(self, role: str) -> int | None:
        """The column that the header gives to a role."""
        keys = list(map(key_of, self.header))
        return next((keys.index(name) for name in ROLES[role].split() if name in keys), None)

    def texts(self, column: int) -> list[str]:
        return [unescape_formula(row[column]) if column < len(row) else "" for row in self.rows]

    def numbers(self, column: int) -> Floats:
        texts = self.texts(column)
        for row, text in enumerate(texts):
            if not is_number(text) or not np.isfinite(number_of(text)):
                found = f"{quoted(text)} is not a finite number" if text else "a coordinate is missing"
                raise InputError(f"{self.where(row)}: {found}. Mend that {self.unit}, or remove it.")
        return np.array(list(map(number_of, texts)))

    def drop(self, count: int, what: str) -> None:
        """Pass over the first rows."""
        if count:
            self.notes.append(f"{self.where(0)} was read as {what}.")
            self.rows, self.lines = self.rows[count:], self.lines[count:]
            self.__dict__.pop("kinds", None)
            self.__dict__.pop("width", None)


def key_of(heading: str) -> str:
    """A heading's letters and digits, without a unit."""
    return re.sub(r"[\W_]", "", re.sub(r"[ _(\[](deg|degrees|rad|radians)[)\]]?$", "", heading.casefold()))


def parse_table(title: str, text: str) -> RawTable:
    """A table, with its header and whatever stands above the data taken off."""
    table = list(rows(text, comment="#%"))
    comments = re.findall(r"^\s*[#%](.*)", text.replace("\r", "\n"), re.MULTILINE)
    sheet = RawTable(
        title, [cells for _, cells in table], [line for line, _ in table], comments="\n".join(comments)
    )
    sheet.spaced = separator_of(text, "#%") == " "
    if comments:
        sheet.notes.append(f"{title}: lines that begin with # or % were read as comments: {len(comments):,}.")
    if not table:
        raise InputError(f"{title} has no rows. It should hold coordinates or edges, one to a line.")
    _take_header(sheet, comments)
    if not sheet.rows:
        raise InputError(f"{title} has a header and no rows.")
    return sheet


def _take_header(sheet: RawTable, comments: list[str]) -> None:
    for row, cells in enumerate(sheet.rows[:_HEADS]):
        if list(map(key_of, cells))[:4] == ["n", "r", "alpha", "t"]:
            sheet.drop(row + 2, "the model's parameters, with the next")
            sheet.layout = "r,theta"
            return
        if _is_header(cells):
            sheet.drop(row, "a title")
            sheet.drop(1, "the header")
            sheet.header = cells
            return
    short = [len(cells) == 1 or not any(cells[1:]) for cells in sheet.rows[:_HEADS]]
    sheet.drop(short.index(False) if False in short else 0, "a title")
    first, rest = sheet.rows[0], sheet.rows[1:]
    if len(first) == 2 and all(map(_is_count, first)) and rest:
        _take_counts(sheet, *map(int, first))
    elif rest and set(sheet.kinds[1:]) != {"text"} and not any(map(is_number, first)) and len(first) > 1:
        sheet.drop(1, "the header")
        sheet.header = first
    for words in map(str.split, comments):
        if not sheet.header and len(words) == sheet.width and _is_header(words):
            sheet.header = words


def _take_counts(sheet: RawTable, first: int, second: int) -> None:
    """word2vec begins with its count and dimension, and some lists of edges with their nodes and edges."""
    rest = sheet.rows[1:]
    ends = (cell for row in rest for cell in row[:2])
    if len(rest[0]) > second >= 2 and all(map(is_number, rest[0][-second:])):
        if second != 2:
            raise too_many_dimensions(sheet.where(0), second)
        if first != len(rest):
            raise InputError(
                f"{sheet.where(0)} promises {first:,} points, but {len(rest):,} follow. Mend it."
            )
        sheet.drop(1, "word2vec's count and dimension")
        sheet.layout = "x,y"
    elif second == len(rest) and all(_is_count(end) and int(end) < first for end in ends):
        sheet.drop(1, "the numbers of nodes and edges")
        check_claimed_nodes(first, len(rest), sheet.title)
        sheet.nodes = list(map(str, range(first)))


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10


def _is_header(cells: list[str]) -> bool:
    keys = set(map(key_of, cells))
    roles = {role for role, names in ROLES.items() if keys & set(names.split())}
    pairs = [{"r", "theta"}, {"kappa", "theta"}, {"kappa", "r"}, {"source", "target"}]
    # Two nodes may well be called x and y, or u and v.
    return keys != {"u", "v"} and (any(pair <= roles for pair in pairs) or {"name", "x", "y"} <= roles)


def too_many_dimensions(where: str, count: int) -> InputError:
    word = dict(enumerate(["three", "four", "five", "six", "seven", "eight", "nine"], 3)).get(count, count)
    return InputError(
        f"{where}: this embedding is {word}-dimensional, and only the plane can be read. "
        f"Embed the network in 2 dimensions, not {count}."
    )
