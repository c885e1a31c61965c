"""The instruments of ruler and compass, and what a click with each does to a construction."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hyperscope.core import InputError
from hyperscope.core.geometry.construction import (
    LINE,
    POINT,
    Construction,
    Derived,
    FreePoint,
    Values,
    evaluated,
    is_a,
)
from hyperscope.core.geometry.curves import Arc, Curve, along_arc, distance, seen_from
from hyperscope.core.geometry.isometry import Points, apply_isometry

FIGURE = "figure"


class Instrument(NamedTuple):
    """An instrument, with the role of what each of its clicks chooses and the words that ask for it."""

    label: str
    steps: list[tuple[str, str]]

    def step(self, done: int) -> tuple[str, str]:
        """Return the step that follows so many clicks. The last can repeat."""
        return self.steps[min(done, len(self.steps) - 1)]


_CORNERS = [(POINT, "the first corner"), (POINT, "the second corner"), (POINT, "the third corner")]
_LINE = (LINE, "a line, a segment or a side")

INSTRUMENTS = {
    "point": Instrument("Point", [(POINT, "anywhere to put a point there")]),
    "segment": Instrument("Segment", [(POINT, "where the segment starts"), (POINT, "where it ends")]),
    "line": Instrument("Line", [(POINT, "a point of the line"), (POINT, "a second point of it")]),
    "triangle": Instrument("Triangle", _CORNERS),
    "polygon": Instrument("Polygon", [*_CORNERS, (POINT, "another corner, or the first one to finish")]),
    "circle": Instrument("Circle", [(POINT, "the centre"), (POINT, "a point on the circle")]),
    "horocycle": Instrument(
        "Horocycle", [(POINT, "a point on the horocycle"), (POINT, "towards its centre on the rim")]
    ),
    "equidistant": Instrument("Equidistant", [_LINE, (POINT, "a point on the curve")]),
    "perpendicular": Instrument("Perpendicular", [_LINE, (POINT, "a point on the perpendicular")]),
    "parallels": Instrument("Parallels", [_LINE, (POINT, "the point that the parallels pass through")]),
    "reflected": Instrument(
        "Reflect", [(FIGURE, "the figure to reflect"), (LINE, "the line that is the mirror")]
    ),
    "rotated": Instrument("Rotate", [(FIGURE, "the figure to rotate"), (POINT, "the centre of the turn")]),
    "translated": Instrument(
        "Translate",
        [(FIGURE, "the figure to translate"), (POINT, "where the shift starts"), (POINT, "where it ends")],
    ),
    "delete": Instrument("Delete", [(FIGURE, "what you want to delete")]),
}


class Click(NamedTuple):
    """A click at `spot`, which takes whatever lies within `reach` of it, and else makes the point `new`."""

    spot: FreePoint
    reach: float
    new: FreePoint


def clicked(
    construction: Construction, instrument: str, chosen: tuple[str, ...], click: Click, degrees: float
) -> tuple[Construction, tuple[str, ...]]:
    """Return the construction after a click, and the items that are then chosen for an unfinished figure."""
    steps = INSTRUMENTS[instrument].steps
    construction, name = _taken(construction, INSTRUMENTS[instrument].step(len(chosen))[0], click)
    if instrument == "polygon":
        if name not in chosen:
            if len(chosen) >= 3:  # refuse now a corner that the finished polygon could not have
                construction.added(Derived("polygon", (*chosen, name)))
            return construction, (*chosen, name)
        if len(chosen) < 3:
            return construction, chosen
    elif name in chosen[steps[0][0] == FIGURE :] or len(chosen := (*chosen, name)) < len(steps):
        return construction, chosen
    return _finished(construction, instrument, chosen, degrees), ()


def _finished(
    construction: Construction, instrument: str, chosen: tuple[str, ...], degrees: float
) -> Construction:
    if instrument == "point":
        return construction
    if instrument == "delete":
        return construction.without(chosen[0])
    if INSTRUMENTS[instrument].steps[0][0] == FIGURE:
        motion = Derived(instrument, chosen[1:], degrees if instrument == "rotated" else 0)
        return construction.with_image(chosen[0], motion)
    return construction.added(Derived("polygon" if instrument == "triangle" else instrument, chosen))[0]


def _taken(construction: Construction, role: str, click: Click) -> tuple[Construction, str]:
    """Return the item that a click takes in a role, with the construction that has it."""
    here = click.spot.offset
    values = evaluated(construction.items, construction.free_points_from(click.spot.vertex))
    points = [(distance(here, value), name) for name, value in values.items() if isinstance(value, complex)]
    if role != LINE and points and min(points)[0] <= click.reach:
        return construction, min(points)[1]
    if role == POINT:
        return construction.added(click.new)
    for away, name, side in sorted(_arcs_from(here, values)):
        item = construction.items[name]
        if away > click.reach:
            break
        if role == FIGURE or is_a(item, LINE):
            return construction, name
        if item.kind == "polygon":
            return construction.added(
                Derived("segment", (item.parts[side], item.parts[(side + 1) % len(item.parts)]))
            )
    if role == LINE:
        raise InputError("There is no line there. Choose a line, a segment or a side, or draw one first.")
    for name, value in reversed(values.items()):
        if (
            isinstance(value, Curve)
            and construction.items[name].kind == "polygon"
            and _encloses(value.arcs, here)
        ):
            return construction, name
    raise InputError("There is no figure there. Choose a point or a curve that you have drawn.")


def _arcs_from(here: complex, values: Values) -> Iterator[tuple[float, str, int]]:
    """Yield about how far each arc is from a point, with the name of its curve and its place in that."""
    for name, value in values.items():
        for number, arc in enumerate(value.arcs if isinstance(value, Curve) else ()):
            start, middle, end = apply_isometry(1, -here, np.array(arc)).tolist()
            yield 2 * _from_center(along_arc((start, middle, end))), name, number


def _from_center(points: Points) -> float:
    """Return the Euclidean distance from the centre to the nearest of the steps between some points."""
    steps = np.diff(points)
    shares = np.clip(-(points[:-1] * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-30), 0, 1)
    return float(np.abs(points[:-1] + shares * steps).min())


def _encloses(sides: list[Arc], here: complex) -> bool:
    turns = (seen_from(here, end) * seen_from(here, start).conjugate() for start, _, end in sides)
    return abs(sum(map(cmath.phase, turns))) > math.pi
