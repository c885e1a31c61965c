"""Tables in text files, however they were saved."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hyperscope.core.errors import InputError
from hyperscope.core.limits import (
    MAX_FILE_BYTES,
)

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_FORMULA = re.compile(r"'*[-=+@\t\r]")
_SAMPLE_LINES = 50  # lines from which the separator is chosen


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its name.") from None


def decoded(data: bytes) -> str:
    """By the byte-order mark, or else as UTF-8, or else as Windows-1252."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is over the limit of {MAX_FILE_BYTES // 10**6} MB.")
    marked = [encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if data.startswith(mark)]
    if not marked and 0 in data[:2]:
        marked = ["utf-16-le" if data[0] else "utf-16-be"]
    for encoding in marked[:1] or ["utf-8-sig", "cp1252"]:
        try:
            text = data.decode(encoding).rstrip("\x1a\x00")
        except UnicodeError:
            continue
        if "\x00" not in text:
            return text
    raise InputError("This is not a text file. Save it as CSV or plain text, in UTF-8.")


def rows(text: str, comment: str = "#") -> Iterator[tuple[int, list[str]]]:
    """The number and the trimmed cells of each line, without blank lines and comments."""
    lines = ["" if _skipped(line, comment) else line for line in io.StringIO(text, newline=None)]
    separator = separator_of(text, comment)
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        table = [(reader.line_num, cells) for cells in reader]
    except csv.Error:  # quotes that do not pair up are part of the text
        table = [(number, line.split(separator.strip(" ") or None)) for number, line in enumerate(lines, 1)]
    for number, cells in table:
        if any(cells := [cell.strip() for cell in cells]):
            yield number, cells


def separator_of(text: str, comment: str) -> str:
    """The first of tab, semicolon, bar and comma that most lines have outside quotes; or else a space."""
    lines = (line for line in io.StringIO(text[:1_000_000], newline=None) if not _skipped(line, comment))
    sample = [re.sub(r'"[^"]*"', "_", line.strip(" \n")) for line in itertools.islice(lines, _SAMPLE_LINES)]
    words = [word for line in sample for word in line.split() if "," in word and " " in line]
    decimal_commas = 2 * len(words) >= len(sample) and all(map(_DECIMAL_COMMA.fullmatch, words))
    if len({len(line.split()) for line in sample}) == 1 < len({line.count("\t") for line in sample}):
        return " "  # tabs and spaces are mixed
    for separator in "\t;|" if decimal_commas else "\t;|,":
        if 2 * sum(separator in line for line in sample) >= len(sample):
            return separator
    return " "


def _skipped(line: str, comment: str) -> bool:
    line = line.strip()
    return line[:1] in comment or (len(line) == 5 and line.startswith("sep="))


def escape_formula(text: str) -> str:
    """With an apostrophe before whatever a spreadsheet would run as a formula. `unguarded` undoes it."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


class Upload(NamedTuple):
    """A file that is in memory already."""

    name: str
    data: bytes
