"""The coordinates in a sheet: which columns hold them, and how they are to be read."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.files.numbers import is_number, number_of
from hyperscope.core.files.text import unescape_formula
from hyperscope.core.geometry.coordinates import MAX_R, wrapped
from hyperscope.core.limits import check_attribute_count
from hyperscope.core.networks.reading.layouts import LAYOUTS, Reading, dimension, in_degrees, readings
from hyperscope.core.networks.reading.table import RawTable, key_of, too_many_dimensions

_CLEAR = 0.03  # the lead in AUC that decides between two readings
_USUAL_MU = 0.05  # serves to compare readings, on which μ has little effect


class ReadingError(InputError):
    """The coordinates may yet be read, with other options."""


class ReadingOptions(NamedTuple):
    layout: str | None
    degrees: bool | None
    curvature: float
    mu: float | None


def classify_table(sheet: RawTable) -> int:
    """2 if a sheet must hold coordinates, 1 if it could, and 0 if it cannot."""
    if sheet.nodes is not None or None not in (sheet.column("source"), sheet.column("target")):
        return 0
    if sheet.layout or _headed(sheet):
        return 2
    kinds = sheet.kinds
    if len(kinds) < 2 or kinds[1] == "text" or (kinds[0] == "text" and kinds[2:3] in ([], ["text"])):
        return 0
    once = len({row[0] for row in sheet.rows}) > 0.6 * len(sheet.rows)
    return 2 if "real" in kinds[:2] or (once and kinds[0] == "text") else int(once or len(kinds) == 2)


class CoordinateColumns:
    def __init__(self, sheet: RawTable, options: ReadingOptions) -> None:
        self._sheet, self._options = sheet, options
        self._layout = options.layout or sheet.layout
        headed = _headed(sheet)
        _mend_names_with_spaces(sheet)
        check_attribute_count(len(sheet.rows), sheet.width, sheet.title)
        if headed and options.layout in (None, headed[0]):
            self._layout, self._columns = headed
            spare = [column for column in range(sheet.width) if column not in self._columns]
            self._name = sheet.column("name")
            if self._name is None and spare[:1] == [0] and sheet.kinds[0] != "real":
                self._name = 0
        else:
            wanted = self._layout.count(",") + 1 if self._layout else 2
            self._name = 0 if sheet.width > wanted and (sheet.kinds[0] != "real" or sheet.layout) else None
            start = int(self._name is not None)
            stop = start + [*sheet.kinds[start:], "text"].index("text")
            self._columns = list(range(start, start + wanted if self._layout else max(stop, start + 2)))
        self.named = self._name is not None
        self.names = _names(sheet, self._name)
        self._values = [sheet.numbers(column) for column in self._columns]

    def read(
        self, score: Callable[[Floats, Floats], float] | None
    ) -> tuple[Floats, Floats, dict[str, Any], str]:
        """r, theta, the other columns, and a note. `score` gives the AUC of a reading, if there are edges."""
        reading, why = self._choose(score)
        if self._options.degrees is not None:
            reading, why = reading._replace(degrees=self._options.degrees), f"{why} and the unit asked for"
        mu = self._options.mu or self._parameter("mu")
        if reading.layout == "kappa,theta" and not mu:
            raise ReadingError(
                f"{self._sheet.title} holds {reading}, and their radii depend on the model's μ. "
                "Give it as mu; or give the layout r,theta if these are radii."
            )
        r, theta = self._polar(reading, mu)
        self._check(reading, r)
        roles = reading.layout.split(",")
        used = {self._name, *(c for c, role in zip(self._columns, roles, strict=False) if role != "kappa")}
        headings = dict(zip(self._columns, roles, strict=False)) | dict(
            enumerate(map(unescape_formula, self._sheet.header))
        )
        others = {
            headings.get(column) or f"column {column + 1}": _attribute(self._sheet.texts(column))
            for column in range(self._sheet.width)
            if column not in used
        }
        scaled = f", at curvature -{self._options.curvature:g}" * (self._options.curvature != 1)
        note = f"{self._sheet.title} was read as {'a name, then ' * self.named}{reading}{scaled}, {why}."
        return r, wrapped(theta), {key: cells for key, cells in others.items() if set(cells) != {""}}, note

    def _choose(self, score: Callable[[Floats, Floats], float] | None) -> tuple[Reading, str]:
        sheet, curvature = self._sheet, self._options.curvature
        if self._layout:
            angles = dict(zip(self._layout.split(","), self._values, strict=True)).get("theta")
            marked = any(re.search(r"deg(rees)?\W*$|°", each, re.IGNORECASE) for each in self._headings())
            why = "as asked" if self._options.layout else "by its header"
            return Reading(self._layout, marked or (angles is not None and in_degrees(angles))), why
        if (count := dimension(self._values, curvature)) > 2:
            raise too_many_dimensions(sheet.title, count)
        left = readings(self._values, curvature)
        if len(left) == 1:
            return left[0], "by the ranges of its numbers"
        if left and score:
            scores = {
                each: score(*np.nan_to_num(self._polar(each, _USUAL_MU)).clip(-1e3, MAX_R)) for each in left
            }
            best, second, *_ = sorted(left, key=scores.__getitem__, reverse=True)
            if scores[best] > scores[second] + _CLEAR:
                return (
                    best,
                    f"because the edges give it an AUC of {scores[best]:.2f}, against {scores[second]:.2f}",
                )
        options = " or ".join(map(str, left)) or f"one of {'; '.join(LAYOUTS)}"
        raise ReadingError(f"{sheet.title} does not say what its columns are. Give the layout: {options}.")

    def _headings(self) -> list[str]:
        return [heading for column, heading in enumerate(self._sheet.header) if column in self._columns]

    def _polar(self, reading: Reading, mu: float | None) -> tuple[Floats, Floats]:
        return reading.polar(self._values, self._options.curvature, mu or 1, self._parameter("kappa_min"))

    def _parameter(self, name: str) -> float | None:
        found = re.search(rf"\b{name}\s*[:=]\s*(\S+)", self._sheet.comments)
        return number_of(found[1]) if found and is_number(found[1]) else None

    def _check(self, reading: Reading, r: Floats) -> None:
        if not len(bad := np.flatnonzero(~((r >= 0) & (r <= MAX_R)))):
            return
        row = int(bad[0])
        if reading.layout == "x,y":
            fault = "lies outside the disk, or on its rim. If the curvature is not -1, give it"
        elif "t" in reading.layout.split(","):
            fault = "does not lie on the hyperboloid. If the curvature is not -1, give it"
        else:
            fault = f"has a radius outside the range from 0 to {MAX_R:g}. Mend it, or give another layout"
        more = f" The same goes for {len(bad) - 1:,} more." * (len(bad) > 1)
        raise ReadingError(
            f"{self._sheet.where(row)}: read as {reading}, {quoted(self.names[row])} {fault}.{more}"
        )


def _headed(sheet: RawTable) -> tuple[str, list[int]] | None:
    """The layout that the header spells out, with its columns."""
    keys = list(map(key_of, sheet.header))
    if (count := sum(bool(re.fullmatch("infpos[0-9]+", key)) for key in keys)) > 2:
        raise too_many_dimensions(sheet.title, count)
    for layout in ("r,theta", "kappa,theta", "x,y"):
        columns = [column for column in map(sheet.column, layout.split(",")) if column is not None]
        if len(columns) == 2 and (layout != "x,y" or not {"z", "t"} & set(keys)):
            return layout, columns
    return None


def _mend_names_with_spaces(sheet: RawTable) -> None:
    """Where spaces separate the cells, a row with too many has a name of several words."""
    width = sheet.width = min(sheet.width, len(sheet.header) or sheet.width)
    for row, cells in enumerate(sheet.rows):
        if (extra := len(cells) - width) > 0 and any(cells[width:]):
            if not sheet.spaced or is_number(cells[1]) or not all(map(is_number, cells[-2:])):
                raise InputError(
                    f"{sheet.where(row)} has {len(cells)} cells, and the others {width}. Mend it."
                )
            sheet.rows[row] = [" ".join(cells[: extra + 1]), *cells[extra + 1 :]]


def _names(sheet: RawTable, column: int | None) -> list[str]:
    if column is None:
        return list(map(str, range(len(sheet.rows))))
    names, first = sheet.texts(column), dict[str, int]()
    for row, name in enumerate(names):
        if not name:
            raise InputError(f"{sheet.where(row)} has no name. Give it one.")
        if (earlier := first.setdefault(name, row)) != row:
            raise InputError(
                f"{sheet.where(row)}: the name {quoted(name)} is repeated from {sheet.unit} "
                f"{sheet.lines[earlier]:,}. Rename or remove one."
            )
    return names


def _attribute(texts: list[str]) -> list[Any]:
    """Numbers if all are, and none would lose a leading zero. A blank cell is then NaN."""
    given = [text for text in texts if text]
    if not given or not all(is_number(text) and not re.match("0[0-9]", text) for text in given):
        return list(texts)
    return [
        int(text) if text.isdigit() and len(text) < 100 else number_of(text) if text else math.nan
        for text in texts
    ]
