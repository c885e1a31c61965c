"""What stands above the data in a text file: titles, a header, or a model's parameters."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, field

from hyperscope.core.files.numbers import is_number
from hyperscope.core.networks.reading.headings import HEADINGS, is_known_header, key_of, means
from hyperscope.core.networks.reading.table import (
    are_numbers,
)

Row = tuple[int, list[str]]
"""The number of a line, and its cells."""
_HEADS = 10  # rows among which the header is looked for


@dataclass
class Top:
    """The first rows of a file, from which all that stands above the data is taken off."""

    title: str
    sample: list[Row]
    taken: int = 0
    header: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def rows(self) -> list[list[str]]:
        """The cells of the rows that have not been taken off."""
        return [cells for _, cells in self.sample[self.taken :]]

    def take(self, count: int, what: str) -> None:
        """Take off some rows, with a note on `what` they were read as."""
        if count:
            self.notes.append(f"{self.title}, line {self.sample[self.taken][0]:,} was read as {what}.")
            self.taken += count

    def take_header(self) -> None:
        """Take off the next row as the header."""
        self.header = self.rows[0]
        self.take(1, "the header")


def take_top(top: Top, comments: list[str], header: bool | None, quoted: bool) -> str | None:
    """Take off any title and header. Return the layout, if what stood there settles it."""
    for row, cells in enumerate(top.rows[:_HEADS] if header is not False else []):
        if list(map(key_of, cells))[:4] == ["n", "r", "alpha", "t"]:
            top.take(row + 2, "the model's parameters, with the next")
            return "r,theta"
        # Further down, such words are more likely the names of nodes, unless only titles stand above them.
        above_are_shorter = all(sum(map(bool, above)) < len(cells) for above in top.rows[:row])
        if is_known_header(cells) and (above_are_shorter or any(map(is_number, top.rows[-1]))):
            top.take(row, "a title")
            top.take_header()
            break
    else:
        wide = [any(cells[1:]) for cells in top.rows]
        if 2 * sum(wide) >= len(wide):
            top.take(wide.index(True) if True in wide[:_HEADS] else 0, "a title")
        if header or (header is None and _looks_like_header(top.rows[0], top.rows[1:], quoted)):
            top.take_header()
    width = usual_width(top.rows)
    if top.header and _has_row_labels(top.header, top.rows, quoted):
        top.header = ["", *top.header]
    for words in map(str.split, comments if header is None else []):
        if not top.header and len(words) == width and is_known_header(words):
            top.header = words
    return None


def _looks_like_header(first: list[str], rest: list[list[str]], quoted: bool) -> bool:
    """Return whether the first row differs from those below it as headings do."""
    if not rest:
        return False
    width = usual_width(rest)
    if width == 1:
        return (
            is_known_header(first)
            or any(means(first[0], each) for each in ("name", "class"))
            or (not is_number(first[0]) and are_numbers(row[0] for row in rest))
        )
    if first[0] == "" and all(first[1:]):  # pandas and R leave the heading of the index blank
        return True
    if len(first) == width - 1 and quoted and not any(map(is_number, first)):
        return all(len(row) == width for row in rest)
    below = list(zip(*(row for row in rest if len(row) == width), strict=True))
    numeric = [are_numbers(cells) for cells in below]
    if not any(map(is_number, first)):
        if len(first) > 1 and any(numeric[1:]) and not are_numbers(first[1:]):
            return True
        recurs = not set(first).isdisjoint(itertools.chain(*below))
        known = [any(key_of(cell) in HEADINGS[each] for each in ("name", "class")) for cell in first]
        return not recurs and (all(known) or (numeric[0] and len(rest) > 1))
    return _numbers_its_columns(first, below)


def _numbers_its_columns(first: list[str], below: list[tuple[str, ...]]) -> bool:
    """Return whether a row is pandas' default header 0, 1, …, over columns that hold something else."""
    places = [place for place, cell in enumerate(first[: len(below)]) if is_number(cell)]
    if len(places) < 2 or [first[place] for place in places] != list(map(str, range(len(places)))):
        return False
    cells = [cell for place in places for cell in below[place]]
    if len(places) < len(first) and any(means(cell, "name") or means(cell, "class") for cell in first):
        return True
    unlike = [not is_number(cell) or bool(re.search("[.,][0-9]{3}", cell)) for cell in cells]
    return 2 * sum(unlike) > len(cells)


def _has_row_labels(header: list[str], rest: list[list[str]], quoted: bool) -> bool:
    """Return whether a header is one cell short because the rows begin with labels, as R writes them."""
    if not rest or any(len(row) != len(header) + 1 or not row[-1] for row in rest):
        return False
    # Otherwise the extra cell is the second word of each name.
    return quoted or not means(header[0], "name") or all(row[0].isdigit() for row in rest)


def usual_width(sample: list[list[str]]) -> int:
    """Return the commonest number of cells in a row."""
    return Counter(map(len, sample)).most_common(1)[0][0] if sample else 0


def is_count(text: str) -> bool:
    """Return whether a cell could be a number of nodes or edges."""
    return text.isascii() and text.isdigit() and len(text) < 10
