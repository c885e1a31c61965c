"""The points that a table's coordinates stand for: in which model they are, and at which curvature."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.files.numbers import is_number, number_of
from hyperscope.core.geometry.coordinates import MAX_R, Coordinates
from hyperscope.core.networks.reading import layouts
from hyperscope.core.networks.reading.layouts import BALLS, HYPERBOLOIDS, LAYOUTS, UNBOUNDED, Reading
from hyperscope.core.networks.reading.point_columns import PointColumns
from hyperscope.core.networks.reading.table import Table

_CLEAR = 0.03  # the lead in AUC that decides between two readings
_GOOD = 0.7  # the least AUC that speaks for a reading
_USUAL_MU = 0.05  # serves to compare readings, on which μ has little effect
_NEAR_THE_RIM = 0.99
_MODEL_WORDS = {"klein": ("klein",), "tangent|logmap": ("tangent", "tangent-ball")}
"""Words in a title or a heading that cast doubt on the Poincaré ball, with the layouts that they suggest."""


class PointOptions(NamedTuple):
    """The arguments of `read_network` that are about coordinates."""

    layout: str | None = None
    degrees: bool | None = None
    curvature: float | None = None
    mu: float | None = None


class Points(NamedTuple):
    """Coordinates, and how they were read."""

    coordinates: Coordinates
    reading: Reading
    curvature: float
    notes: list[str]


class PointReader:
    """Reads the coordinates of one table."""

    def __init__(self, table: Table, columns: PointColumns, names: list[str], options: PointOptions) -> None:
        self._table, self._columns, self._names, self._options = table, columns, names, options
        self._values = _numbers(table, columns.places)
        self._headings = [table.columns[place].heading for place in columns.places]

    def read(self, score: Callable[[Coordinates], float] | None) -> Points:
        """Return the points. `score` gives the AUC of a reading, if there are edges to judge it by."""
        options, title = self._options, self._table.title
        reading, why = self._choose(score)
        if options.degrees is not None and reading.has_angles:
            reading, why = reading._replace(degrees=options.degrees), f"{why} and the unit asked for"
        mu = options.mu or self._parameter("mu")
        if reading.layout == "kappa,theta" and not mu:
            raise InputError(
                f"{title} holds {reading}, and their radii depend on the model's μ. "
                "Give it as mu; or give the layout r,theta if these are radii."
            )
        curvature, source = self._curvature(reading)
        r = self._radii(reading, curvature, mu)
        self._check(reading, r, curvature)
        coordinates = reading.points(self._values, r)
        name = "a name, then " if self._columns.name is not None else ""
        space = f" in {coordinates.dimension} dimensions" if coordinates.dimension > 2 else ""
        scaled = f", at curvature -{curvature:g}{source}" if curvature != 1 or source else ""
        notes = [f"{title} was read as {name}{reading}{space}{scaled}, {why}."]
        notes = [] if self._table.is_network else notes
        return Points(coordinates, reading, curvature, notes + self._cautions(reading, curvature))

    def _choose(self, score: Callable[[Coordinates], float] | None) -> tuple[Reading, str]:
        """Return the reading and the reason for it, or ask."""
        if layout := self._options.layout or self._table.layout:
            return self._with_unit(layout), "as asked" if self._options.layout else "by its header"
        left = self._candidates()
        if self._options.mu:
            left = [each for each in left if each.layout == "kappa,theta"] or left
        if len(left) == 1:
            by_header = left[0].layout == self._columns.layout
            return left[0], "by its header" if by_header else "by the ranges of its numbers"
        if score and (chosen := self._best_for_the_edges(left, score)):
            return chosen
        choices = " or ".join(map(str, left)) or f"one of {'; '.join(LAYOUTS)}"
        raise InputError(
            f"{self._table.title} does not say what its columns are. Give the layout: {choices}. "
            "If they are no coordinates, give their roles."
        )

    def _candidates(self) -> list[Reading]:
        """Return the readings that the header and the ranges of the numbers leave open."""
        headed = self._columns.layout
        if headed == "r,polar,azimuth":
            return self._spherical_readings()
        if headed and headed != "x,y":
            return self._with_disk_radius([self._with_unit(headed)])
        values = self._values
        if hyperboloid := layouts.find_hyperboloid(values):
            return [self._in_its_dimension(hyperboloid.layout)]
        ball = self._in_its_dimension("poincare")
        curvature = self._options.curvature or layouts.curvature_of_rim(values) or 1
        if layouts.most(math.sqrt(curvature) * layouts.norms(values) <= 1 + layouts.precision_of(values)):
            words = " ".join([self._table.title, *self._headings]).lower()
            doubts = [
                each for word, named in _MODEL_WORDS.items() if re.search(word, words) for each in named
            ]
            return [ball, *map(Reading, doubts)]
        polar, convincing = layouts.polar_readings(values)
        if self._columns.are_vectors or not polar:
            return [ball]  # reading it so will fail, with a message that names the other models
        return self._with_disk_radius(polar) + ([] if convincing else list(map(Reading, UNBOUNDED)))

    def _in_its_dimension(self, model: str) -> Reading:
        for layout, general in layouts.ANY_DIMENSION.items():
            if general == model and layouts.width_of(layout) == self._values.shape[1]:
                return Reading(layout)
        return Reading(model)

    def _with_unit(self, layout: str) -> Reading:
        roles = zip(layout.split(","), self._values.T, strict=False)
        angles = [column for role, column in roles if role in ("theta", "polar", "azimuth")]
        marked = any(re.search(r"deg(rees)?\W*$|°", each, re.IGNORECASE) for each in self._headings)
        return Reading(layout, bool(angles) and (marked or any(map(layouts.in_degrees, angles))))

    def _with_disk_radius(self, readings: list[Reading]) -> list[Reading]:
        """Add the reading with a radius in the disk, if every one of several radii would fit there."""
        scale = math.sqrt(self._options.curvature or 1)
        if len(self._values) < 4 or scale * self._values[:, 0].max() >= 1:
            return readings
        return readings + [each._replace(layout="rho,theta") for each in readings if each.layout == "r,theta"]

    def _spherical_readings(self) -> list[Reading]:
        """Return the readings in which the angle from the pole stays within half a turn."""
        readings = [self._with_unit("r,polar,azimuth"), self._with_unit("r,azimuth,polar")]
        half_turn = 180 if readings[0].degrees else math.pi + 1e-3
        return [
            reading
            for reading, polar in zip(readings, self._values.T[1:], strict=True)
            if polar.min() >= 0 and polar.max() <= half_turn
        ]

    def _best_for_the_edges(
        self, readings: list[Reading], score: Callable[[Coordinates], float]
    ) -> tuple[Reading, str] | None:
        """Return the reading that fits the edges clearly best, unless a rival differs only in its radii."""
        scores = {}
        for reading in readings:
            r = self._radii(reading, self._options.curvature or 1, _USUAL_MU)
            scores[reading] = score(reading.points(self._values, np.nan_to_num(r).clip(-MAX_R, MAX_R)))
        if len(readings) < 2:
            return None
        best, second, *_ = sorted(readings, key=scores.__getitem__, reverse=True)
        disk_radius = any(each.layout == "rho,theta" for each in readings) and best.layout != "theta,r"
        if not best.has_angles or disk_radius or not scores[best] > max(scores[second] + _CLEAR, _GOOD):
            return None
        return best, f"because the edges give it an AUC of {scores[best]:.2f}, against {scores[second]:.2f}"

    def _curvature(self, reading: Reading) -> tuple[float, str]:
        """Return the curvature, and some words on where it comes from if the rows gave it."""
        given, title, stated = self._options.curvature, self._table.title, self._table.curvature
        if reading.model in HYPERBOLOIDS:
            found = layouts.find_hyperboloid(self._values, (reading.model,))
            if found and found.curvature is None and given is None:
                raise InputError(
                    f"{title} lies on a hyperboloid, but too far out for its digits to tell which. Give the "
                    "curvature, which is usually 1."
                )
            if found and found.curvature and not math.isclose(found.curvature, given or 1, rel_tol=2e-3):
                if given is not None:
                    raise InputError(
                        f"{title} does not lie on the hyperboloid of curvature -{given:g}, but on that of "
                        f"-{found.curvature:g}. Leave the curvature out, or give the layout no-time."
                    )
                return found.curvature, " as its rows show"
        elif (
            given is None and reading.model == "poincare" and (rim := layouts.curvature_of_rim(self._values))
        ):
            return rim, " as the points at its rim show" if rim != 1 else ""
        elif given is None and stated is not None and abs(stated) != 1:
            raise InputError(
                f"{title} comes with the number {stated:g}, which may be its curvature or only a "
                "parameter of that. Give the curvature."
            )
        return given or 1, ""

    def _radii(self, reading: Reading, curvature: float, mu: float | None) -> Floats:
        kappa_min = self._parameter("kappa_min") or float(self._values[:, 0].min()) or math.nan
        kappa_scale = len(self._values) / (math.pi * (mu or 1) * kappa_min)
        return reading.radii(self._values, curvature, 1 - layouts.precision_of(self._values), kappa_scale)

    def _parameter(self, name: str) -> float | None:
        found = re.search(rf"\b{name}\s*[:=]\s*(\S+)", self._table.comments)
        return number_of(found[1]) if found and is_number(found[1]) else None

    def _check(self, reading: Reading, r: Floats, curvature: float) -> None:
        """Refuse the reading if some row is no point in it."""
        if not len(bad := np.flatnonzero(~((r >= 0) & (r <= MAX_R)))):
            return
        row = int(bad[0])
        more = f" The same goes for {len(bad) - 1:,} more." if len(bad) > 1 else ""
        if reading.model in BALLS:
            shape = "ball" if self._values.shape[1] > 2 and not reading.has_angles else "disk"
            fault = f"lies outside the {shape}, or on its rim"
            advice = (
                f"If the curvature is not -{curvature:g}, give it. If these are points of the hyperboloid "
                "without their time, or tangent vectors, give the layout no-time, tangent or tangent-ball."
            )
            if self._values.shape[1] > len(r):
                advice += " If each column is a point, save the table transposed."
        elif reading.model in HYPERBOLOIDS:
            fault, advice = "does not lie on the hyperboloid", "Give another layout or curvature."
        else:
            fault = f"has a radius outside the range from 0 to {MAX_R:g}"
            advice = "Correct it, or give another layout."
        raise InputError(
            f"{self._table.where(row)}: read as {reading}, the point {quoted(self._names[row])} "
            f"{fault}.{more} {advice}"
        )

    def _cautions(self, reading: Reading, curvature: float) -> list[str]:
        """Return notes on options that have no effect, and on points at the rim."""
        options, notes = self._options, []
        applies = {
            "degrees": reading.has_angles,
            "mu": reading.layout == "kappa,theta",
            "curvature": reading.layout != "kappa,theta" or options.curvature == 1,
        }
        for name, has_effect in applies.items():
            if getattr(options, name) is not None and not has_effect:
                notes.append(f"Warning: the option {name} has no effect on the layout {reading.layout}.")
        if reading.model in ("poincare", "klein"):
            lengths = math.sqrt(curvature) * layouts.norms(self._values)
            if rounded := int((lengths >= 1).sum()):
                notes.append(
                    f"Warning: points that rounding has put on the rim were moved just inside it: "
                    f"{rounded:,}. Their distances are only lower bounds."
                )
            elif (
                lengths.max() > _NEAR_THE_RIM
                and (clipped := layouts.clipped_rows(self._values, lengths)).any()
            ):
                notes.append(
                    f"Warning: {int(clipped.sum()):,} points lie at the same greatest length, "
                    f"{lengths.max():.7g}, first {quoted(self._names[int(clipped.argmax())])}. A trainer has "
                    "probably clipped them to the rim, so their radii say little."
                )
        return notes


def _numbers(table: Table, places: list[int]) -> Floats:
    """Return some columns as a matrix, or refuse the first cell that is not a finite number."""
    values = np.empty((len(table), len(places)))
    for target, place in zip(values.T, places, strict=True):
        column = table.columns[place]
        if column.numbers is None:
            target[:] = [number_of(text) if is_number(text) else math.nan for text in column.texts()]
        else:
            target[:] = column.numbers
    finite = np.isfinite(values)
    if finite.all():
        return values
    row, place = np.argwhere(~finite[: int(finite.all(axis=1).argmin()) + 1])[0].tolist()
    column = table.columns[places[place]]
    text = column.text(row) if column.written else str(values[row, place])
    if not finite.any() and column.numbers is not None:
        raise InputError(f"{table.title} has {text} for every coordinate. Compute the embedding again.")
    found = f"{quoted(text)} is not a finite number" if text else "a coordinate is missing"
    raise InputError(f"{table.where(row)}: {found}. Correct that {table.unit}, or remove it.")
