"""Which columns of a table are coordinates, and how sure that is."""

import itertools
import re
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from hyperscope.core.errors import InputError
from hyperscope.core.networks.reading import layouts
from hyperscope.core.networks.reading.edge_columns import (
    has_sure_edges,
)
from hyperscope.core.networks.reading.headings import find_heading, key_of
from hyperscope.core.networks.reading.name_columns import MOSTLY_DISTINCT, first_data_column
from hyperscope.core.networks.reading.table import Column, Table


class Evidence(IntEnum):
    """How sure it is that some columns are coordinates. Of several tables, the surest gives them."""

    WHOLE_NUMBERS = 1
    ODD_HEADINGS = 2
    GRAPH_ATTRIBUTES = 3
    ODD_HEADINGS_THAT_FIT = 4
    SURE = 5
    ASKED_FOR = 6


class PointColumns(NamedTuple):
    """The columns of a table that could be coordinates."""

    places: list[int]
    """In the order of the layout."""
    evidence: Evidence
    layout: str | None = None
    """The layout that their headings spell out."""
    are_vectors: bool = False
    """Whether they are known to be the entries of one vector, and so no radius and angle."""
    name: int | None = None


def fitted_to_layout(table: Table, columns: PointColumns, layout: str | None) -> PointColumns | None:
    """Return as many of the columns as a layout takes."""
    width = layouts.width_of(layout) if layout else None
    least = width or (3 if layout in (*layouts.HYPERBOLOIDS, "r,direction") else 2)
    count, whole = len(columns.places), columns.are_vectors or columns.evidence == Evidence.ASKED_FOR
    if count < least or (width and count > width and whole):
        if columns.evidence < Evidence.SURE:
            return None
        general = layouts.ANY_DIMENSION.get(layout or "")
        advice = f"Give the layout {general}" if general and count > least else "Give another layout"
        raise InputError(
            f"{table.title} has {count} columns of coordinates, and the layout {layout} takes {least}. "
            f"{advice}."
        )
    return columns._replace(places=columns.places[:width])


def headed_points(table: Table, layout: str | None) -> PointColumns | None:
    """Return the columns that the header calls coordinates. A `layout` chooses among several such sets."""
    headings = [column.heading for column in table.columns]

    def headed(*meanings: str) -> list[int]:
        places = [find_heading(headings, meaning) for meaning in meanings]
        return [place for place in places if place is not None] if None not in places else []

    vector = _numbered_columns(table) or _lettered_columns(table, headed("x", "y"))
    polar, found = headed("r", "theta"), dict[str | None, list[int]]()
    keys = list(map(key_of, headings))
    if polar and {"theta", "phi"} <= set(keys):
        found["r,polar,azimuth"] = [polar[0], keys.index("theta"), keys.index("phi")]
    if len(vector) > 2 and headed("r") and re.fullmatch("(infpos|u)[0-9]+", keys[vector[0]]):
        found["r,direction"] = headed("r") + vector
    if polar and not _is_disk_radius(table, polar[0], vector):
        found["r,theta"] = polar
    found["kappa,theta"] = headed("kappa", "theta")
    found["x,y" if len(vector) == 2 else None] = vector
    found = {name: places for name, places in found.items() if places}
    if not found:
        return None
    name, places = next(iter(found.items()))
    if layout and layout != name:
        if layout in ("r,theta", "rho,theta") and polar:
            places = polar
        elif layout == "kappa,theta,r":
            places = headed("kappa", "theta", "r")
        elif layout in found or (vector and not layouts.Reading(layout).has_angles):
            places = found.get(layout, vector)
        elif "polar" not in layout:  # the layout overrides the header
            places = sorted(places)
    is_angle_first = name == "x,y" and not headed("x", "y") and len(vector) == 2
    are_vectors = (
        places == vector and not is_angle_first and not (keys[vector[0]].isdigit() and len(vector) < 5)
    )
    layout_of_header = None if is_angle_first else name
    # Beside other coordinates, an x and y outside the disk are those of some flat picture.
    is_flat = (
        layout_of_header == "x,y" and places and not layouts.most(layouts.norms(_sample(table, places)) < 1)
    )
    evidence = Evidence.ODD_HEADINGS if is_flat and not layout else Evidence.SURE
    return PointColumns(places, evidence, layout_of_header, are_vectors) if places else None


def _numbered_columns(table: Table) -> list[int]:
    """Return the largest set of columns of fractions that are headed alike but for a number, as x0 and x1."""
    families: dict[str, list[int]] = {}
    for place, column in enumerate(table.columns):
        if column.kind != "text" and (numbered := re.fullmatch(r"(\D*)[0-9]+\W?", column.heading)):
            families.setdefault(numbered[1], []).append(place)
    best: list[int] = []
    for places in families.values():
        real = [place for place in places if _could_be_a_coordinate(table.columns[place])]
        # Default headings number the names and the classes too.
        places = [place for place in places if real and real[0] <= place <= real[-1]]
        if len(places) > max(len(best), 1) and any(table.columns[place].kind == "real" for place in places):
            best = places
    time = find_heading((column.heading for column in table.columns), "t")
    return _with_time(table, best, time) if best else []


def _lettered_columns(table: Table, plane: list[int]) -> list[int]:
    """Return the columns x and y, with any z and t."""
    if not plane:
        return []
    headings = [column.heading for column in table.columns]
    depth = find_heading(headings, "z")
    space = plane if depth is None or table.columns[depth].kind == "text" else [*plane, depth]
    return _with_time(table, space, find_heading(headings, "t"))


def _with_time(table: Table, space: list[int], time: int | None) -> list[int]:
    """Add a column headed t or time, if it is the hyperboloid's and not the clock's."""
    if time is None or table.columns[time].kind == "text":
        return space
    places = [time, *space] if time < space[0] else [*space, time]
    return places if layouts.find_hyperboloid(_sample(table, places)) else space


def _is_disk_radius(table: Table, radius: int, vector: list[int]) -> bool:
    """Return whether the column r only repeats the length of a point (x, y) of the disk."""
    if len(vector) != 2:
        return False
    values = _sample(table, [radius, *vector])
    lengths = layouts.norms(values[:, 1:])
    return bool(lengths.max() < 1 and np.allclose(values[:, 0], lengths, atol=2e-3))


def _sample(table: Table, places: list[int]) -> np.ndarray:
    count = min(len(table), 200)
    columns = [table.columns[place].numbers for place in places]
    rows = np.column_stack([np.zeros(count) if each is None else each[:count] for each in columns])
    return np.nan_to_num(rows.astype(np.float64), posinf=0, neginf=0)


def _could_be_a_coordinate(column: Column) -> bool:
    return column.kind == "real" or (column.numbers is not None and not column.numbers.any())


def bare_points(table: Table, layout: str | None, alone: bool) -> PointColumns | None:
    """Return the run of numeric columns that are coordinates by their cells."""
    columns, width = table.columns, (layouts.width_of(layout) if layout else None) or 2
    numeric = [column.kind != "text" for column in columns]
    real = [place for place, column in enumerate(columns) if column.kind == "real"]
    start = real[0] if real else len(columns)
    # Among three or more fractions, a column of zeros is one more dimension.
    is_coordinate = _could_be_a_coordinate if len(real) > 2 else lambda column: column.kind == "real"
    while 0 < start < len(columns) and is_coordinate(columns[start - 1]):
        start -= 1
    run = list(itertools.takewhile(numeric.__getitem__, range(start, len(columns))))
    while len(run) > width and not is_coordinate(columns[run[-1]]):
        run.pop()  # a class or an id after the coordinates
    named = columns[0].kind == "text" and columns[0].variety > MOSTLY_DISTINCT
    enough = sum(columns[place].kind == "real" for place in run) >= 2 or start <= first_data_column(table) + 1
    if len(run) >= width and enough:
        if start == 2 + first_data_column(table) and has_sure_edges(table):
            return None
        if not table.has_header:
            return PointColumns(run, Evidence.SURE, are_vectors=len(run) > 4 and table.lines is None)
        values = _sample(table, run)
        fits = layouts.find_hyperboloid(values) or layouts.most(layouts.norms(values) < 1)
        return PointColumns(run, Evidence.ODD_HEADINGS_THAT_FIT if fits else Evidence.ODD_HEADINGS)
    # Whole numbers are coordinates only after a name, or when a layout was given.
    first = int(len(columns) > width and (named or columns[0].kind == "whole"))
    run = list(range(first, first + width))
    if run[-1] >= len(columns) or not all(numeric[place] for place in run):
        return None
    has_fractions = len(columns) == 2 and bool(real) and columns[0].variety < 1
    if first and not alone and columns[0].variety == 1:
        readings, convincing = layouts.polar_readings(_sample(table, run[:2]))
        named = named or (convincing and all(reading.degrees for reading in readings))
    if layout or has_fractions or (named and (alone or real or not table.has_header)):
        return PointColumns(run, Evidence.WHOLE_NUMBERS)
    return None
