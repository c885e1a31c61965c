"""Tables in text files, however they were saved."""

import codecs
import collections
import csv
import itertools
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hyperscope.core.errors import InputError
from hyperscope.core.limits import MAX_FILE_BYTES

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_FORMULA = re.compile(r"'*[-=+@\t\r]")
_LINE_END = re.compile(r"\r\n?|\n")
_BLOCK = 1 << 16  # characters that are split into lines at a time
_SAMPLE_LINES = 50  # lines from which the separator is chosen


def read_bytes(path: Path) -> bytes:
    """Return the bytes of a file, up to one more than the limit on its size."""
    try:
        with path.open("rb") as file:
            # Asking for the limit at once would set that much memory aside. A pipe has no size.
            size = os.fstat(file.fileno()).st_size or MAX_FILE_BYTES
            return file.read(min(size, MAX_FILE_BYTES) + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its name.") from None


def decoded(data: bytes) -> str:
    """Return a file's text, decoded by its byte-order mark, or else as UTF-8, or else as Windows-1252."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is over the limit of {MAX_FILE_BYTES // 10**6} MB.")
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding).rstrip("\x1a\x00")
        except UnicodeError:
            continue
        if "\x00" not in text:
            return text
    raise InputError("This is not a text file. Save it as CSV or plain text, in UTF-8.")


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return [encoding]
    if 0 in data[:2]:  # UTF-16 without a mark
        return ["utf-16-le" if data[0] else "utf-16-be"]
    return ["utf-8-sig", "cp1252"]


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines of a text without their ends, however those are written, and never hold them all."""
    start = 0
    while start < len(text):
        end = _LINE_END.search(text, start + _BLOCK)
        stop = end.end() if end else len(text)
        block = text[start:stop].replace("\r\n", "\n").replace("\r", "\n")
        yield from block.removesuffix("\n").split("\n")
        start = stop


def rows(text: str, comment: str = "#") -> Iterator[tuple[int, list[str]]]:
    """Return the number and the trimmed cells of each line, without blank lines and comments."""
    separator = separator_of(text, comment)
    if '"' in text:
        try:
            collections.deque(_quoted_rows(text, separator, comment), maxlen=0)
            return _quoted_rows(text, separator, comment)
        except csv.Error:  # quotes that do not pair up are part of the text
            pass
    return _plain_rows(text, separator, comment)


def _plain_rows(text: str, separator: str, comment: str) -> Iterator[tuple[int, list[str]]]:
    may_be_skipped = f"{comment}`s \t"  # first characters; this spares most lines the whole test
    for number, line in enumerate(lines_of(text), 1):
        if line[:1] in may_be_skipped and _skipped(line, comment):
            continue
        if separator != " ":
            cells = list(map(str.strip, line.split(separator)))
        elif line.isascii():
            cells = line.split()
        else:  # a name may hold a no-break space
            cells = re.split("[ \t]+", line.strip())
        if any(cells):
            yield number, cells


def _quoted_rows(text: str, separator: str, comment: str) -> Iterator[tuple[int, list[str]]]:
    lines = ("" if _skipped(line, comment) else line for line in lines_of(text))
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    ended = (f"{line}\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
    for cells in reader:
        if any(cells := list(map(str.strip, cells))):
            yield reader.line_num, cells


def separator_of(text: str, comment: str) -> str:
    """Return the separator of a table's cells.

    It is the first of tab, semicolon, bar and comma that most lines have outside quotes, or else a space.
    """
    lines = (line for line in lines_of(text) if not _skipped(line, comment))
    sample = [re.sub(r'"[^"]*"', "_", line.strip(" \n")) for line in itertools.islice(lines, _SAMPLE_LINES)]
    words = [word for line in sample for word in line.split() if "," in word and " " in line]
    decimal_commas = 2 * len(words) >= len(sample) and all(map(_DECIMAL_COMMA.fullmatch, words))
    word_counts = {len(line.split()) for line in sample}
    tab_counts = {line.count("\t") for line in sample}
    if len(word_counts) == 1 and len(tab_counts) > 1:
        return " "  # tabs and spaces are mixed
    candidates = "\t;|" if decimal_commas else "\t;|,"
    for separator in candidates:
        if 2 * sum(separator in line for line in sample) >= len(sample):
            return separator
    return " "


def _skipped(line: str, comment: str) -> bool:
    line = line.strip()
    return line[:1] in comment or line.startswith("```") or (len(line) == 5 and line.startswith("sep="))


def escape_formula(text: str) -> str:
    """Return a cell's text, with an apostrophe before it if a spreadsheet would run it as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    """Return a cell's text without the apostrophe that `escape_formula` put before it."""
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


class Upload(NamedTuple):
    """A file that is in memory already."""

    name: str
    data: bytes
