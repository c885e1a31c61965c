"""Tables in text files, however they were saved."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterator
from pathlib import Path

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.limits import MAX_FILE_BYTES

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = "\t;|, "
_SAMPLE = 50  # lines from which the separator is chosen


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
    marked = [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)]
    if not marked and 0 in data[:2]:
        marked = ["utf-16-le" if data[0] else "utf-16-be"]
    for encoding in marked[:1] or ["utf-8-sig", "cp1252"]:
        try:
            text = data.decode(encoding).rstrip("\x1a\x00")
        except UnicodeError:
            continue
        if "\x00" not in text:
            return text
    raise InputError("This is not a text file. Save it as CSV, in UTF-8.")


def rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the trimmed cells of each line, without blank lines and those that begin with #."""
    lines = [re.sub(r"^\s*(#|sep=.$).*", "", line) for line in io.StringIO(text, newline=None)]
    sample = [line.strip() for line in lines if line.strip()][:_SAMPLE]
    marks = [
        separator for separator in _SEPARATORS if 2 * sum(separator in line for line in sample) >= len(sample)
    ]
    separator = marks[0] if marks else ","
    for number, line in enumerate(lines, 1):
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(f"Line {number} cannot be read: {error}.") from None
        if any(cells := [cell.strip() for cell in cells]):
            yield number, cells


def read_number(text: str) -> int | float:
    """A whole number exactly, or else a float with a decimal point or comma."""
    plain = text.replace("−", "-")
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", plain):
        raise InputError(f"{quoted(text)} can be read in two ways. Write it with a decimal point or no mark.")
    if re.fullmatch(r"[-+]?[0-9]{1,4000}", plain):
        return int(plain)
    if re.fullmatch(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?", plain[:4000]):
        number = float(plain[:4000].replace(",", "."))
        if math.isfinite(number):
            return number
    raise InputError(f"{quoted(text)} is not a finite number. Write one such as 2 or 0.5.")
