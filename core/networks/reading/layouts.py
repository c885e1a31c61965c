"""The ways in which columns of numbers can stand for points, and which of them some numbers allow."""

import math
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Flags, Floats
from hyperscope.core.geometry.coordinates import Coordinates, PolarCoordinates, along_vectors, wrapped

LAYOUTS = {
    "r,theta": "radius and angle",
    "theta,r": "angle and radius",
    "rho,theta": "radius in the Poincaré disk, and angle",
    "kappa,theta": "hidden degree and angle",
    "kappa,theta,r": "hidden degree, angle and radius",
    "x,y": "a point of the Poincaré disk",
    "t,x,y": "a point of the hyperboloid, time first",
    "x,y,t": "a point of the hyperboloid, time last",
    "poincare": "a point of the Poincaré ball",
    "klein": "a point of the Klein ball",
    "time-first": "a point of the hyperboloid, time first",
    "time-last": "a point of the hyperboloid, time last",
    "no-time": "a point of the hyperboloid without its time",
    "tangent": "a tangent vector as long as its distance from the origin",
    "tangent-ball": "a tangent vector half as long as that distance, as the ball's logmap0 gives",
    "r,direction": "radius, then a vector in the point's direction",
    "r,polar,azimuth": "radius, angle from the pole, and angle round it",
    "r,azimuth,polar": "radius, angle round the pole, and angle from it",
}
"""What the columns are in each layout."""

ANY_DIMENSION = {"x,y": "poincare", "t,x,y": "time-first", "x,y,t": "time-last"}
"""The layouts of the plane that are another layout with a fixed number of columns."""
BALLS = ("poincare", "klein", "rho,theta")
HYPERBOLOIDS = ("time-first", "time-last")
UNBOUNDED = ("no-time", "tangent", "tangent-ball")
"""The layouts in which any vector is a point."""

_SLACK = 1.02  # angles are often rounded to just over a full turn
_LARGE = 100  # few radii or hidden degrees are larger
_FEW = 10  # points, below which their spread says nothing
_TRAINER_MARGINS = (1e-5, 1e-3, 4e-3)  # how far from the rim gensim, HGCN and Geoopt stop a point
_SAMPLE = 10_000  # numbers from which their precision is judged


class Reading(NamedTuple):
    """One way to read the columns of coordinates."""

    layout: str
    degrees: bool = False

    def __str__(self) -> str:
        unit = f", in {'degrees' if self.degrees else 'radians'}" if self.has_angles else ""
        return f"{self.layout} ({LAYOUTS[self.layout]}{unit})"

    @property
    def model(self) -> str:
        """The layout, by the name that it has in any dimension."""
        return ANY_DIMENSION.get(self.layout, self.layout)

    @property
    def has_angles(self) -> bool:
        """Whether any column is an angle."""
        return "theta" in self.layout or "polar" in self.layout

    def radii(self, values: Floats, curvature: float, rim: float = 1, kappa_scale: float = 1) -> Floats:
        """Return the distances from the origin at curvature -1. They are NaN where a row is no such point.

        A point of a ball may lie beyond `rim` by as much as `rim` lies within 1, and is then put at `rim`.
        """
        model, scale = self.model, math.sqrt(curvature)
        with np.errstate(all="ignore"):
            if model in BALLS:
                length = scale * (values[:, 0] if model == "rho,theta" else norms(values))
                length = np.where((length >= 1) & (length <= 2 - rim), rim, length)
                return np.asarray(np.arctanh(length) * (1 if model == "klein" else 2))
            if model in HYPERBOLOIDS:
                time, length = (scale * part for part in time_and_length(values, model))
                return np.where(np.abs(time - np.hypot(1, length)) < 1e-3 * time, np.arcsinh(length), np.nan)
            if model in UNBOUNDED:
                length = scale * norms(values)
                return np.arcsinh(length) if model == "no-time" else length * (1 if model == "tangent" else 2)
            if model == "kappa,theta":
                return np.asarray(2 * np.log(kappa_scale / values[:, 0]))
            return scale * values[:, model.split(",").index("r")]

    def points(self, values: Floats, r: Floats) -> Coordinates:
        """Return the points that have the radii `r`, and the directions that the rows give."""
        roles = self.model.split(",")
        if not self.has_angles:
            space = {"time-first": values[:, 1:], "time-last": values[:, :-1], "r,direction": values[:, 1:]}
            return along_vectors(r, space.get(self.model, values))
        angles = dict(zip(roles, (np.radians(values) if self.degrees else values).T, strict=False))
        if "theta" in roles:
            return PolarCoordinates(r, wrapped(angles["theta"]))
        across, azimuth = np.sin(angles["polar"]), angles["azimuth"]
        vectors = [across * np.cos(azimuth), across * np.sin(azimuth), np.cos(angles["polar"])]
        return along_vectors(r, np.column_stack(vectors))


def width_of(layout: str) -> int | None:
    """Return the number of columns of a layout, or `None` if it takes any dimension."""
    return layout.count(",") + 1 if "," in layout and layout != "r,direction" else None


def norms(vectors: Floats) -> Floats:
    """Return the Euclidean length of each row."""
    if vectors.shape[1] == 2:
        return np.asarray(np.hypot(vectors[:, 0], vectors[:, 1]))
    return np.asarray(np.sqrt(np.einsum("ik,ik->i", vectors, vectors)))


def time_and_length(values: Floats, layout: str) -> tuple[Floats, Floats]:
    """Return the time of each point of a hyperboloid, and the length of its other coordinates."""
    if layout == "time-first":
        return values[:, 0], norms(values[:, 1:])
    return values[:, -1], norms(values[:, :-1])


def precision_of(values: Floats) -> float:
    """Return about how far rounding has moved a point of length 1, judged by the digits of the numbers.

    It is 0 for numbers of up to three decimals, which someone typed.
    """
    sample = values[: max(_SAMPLE // values.shape[1], 1)]
    with np.errstate(over="ignore"):
        for decimals in range(3, 10):
            if np.array_equal(sample.round(decimals), sample):
                return 0 if decimals == 3 else max(10.0**-decimals * math.sqrt(values.shape[1]), 2e-7)
        for kind in (np.float16, np.float32):
            if np.array_equal(sample.astype(kind), sample):
                is_bfloat16 = not (sample.astype(np.float32).view(np.uint32) & 0xFFFF).any()
                return 2**-7 if is_bfloat16 else 2 * float(np.finfo(kind).eps)
    # Text that was written from float32, or with a fixed number of significant digits.
    digits = [len(f"{value:.11e}"[:13].rstrip("0")) - 1 for value in np.abs(sample[:20]).ravel().tolist()]
    return max(10.0 ** (1 - max(digits)), 2e-7) if max(digits) <= 9 else 4e-16


class Hyperboloid(NamedTuple):
    """A hyperboloid on which some rows lie."""

    layout: str
    curvature: float | None
    """It is `None` if the points are too far out for their digits to tell it."""


def find_hyperboloid(values: Floats, layouts: tuple[str, ...] = HYPERBOLOIDS) -> Hyperboloid | None:
    """Return the hyperboloid t² − |x|² = 1 / c on which nearly all rows lie, if there is one."""
    for layout in layouts if values.shape[1] > 2 else ():
        time, length = time_and_length(values, layout)
        if not most(time > 0):
            continue
        # Rounding disturbs the difference of squares least for the points nearest to the origin.
        nearest = np.argsort(np.where(time > 0, time, np.inf))[: min(len(time), 5)]
        square = float(np.median(((time - length) * (time + length))[nearest]))
        size = float(np.median(time[nearest]))
        error = 4 * (precision_of(values) or 1e-3) * size * max(size, 1)
        if not most(np.abs(time - np.sqrt(max(square, 0) + length**2)) < 1e-3 * time):
            continue
        if abs(square - 1) <= max(error, 1e-4):
            return Hyperboloid(layout, 1 if error < 0.2 else None)
        if len(time) > 1 and np.ptp(time) > 0.01 * size:  # a single point lies on some hyperboloid anyway
            return Hyperboloid(layout, _rounded(1 / square, error / square) if square > 5 * error else None)
    return None


def _rounded(value: float, share: float) -> float:
    """Return the number with the fewest digits that differs from `value` by at most that share of it."""
    candidates = (float(f"{value:.{digits}g}") for digits in range(1, 18))
    return next(each for each in candidates if abs(each - value) <= min(share, 1e-3) * value)


def clipped_rows(values: Floats, lengths: Floats) -> Flags:
    """Return which points lie at the largest of `lengths`, if three or more different ones do."""
    outermost = lengths >= lengths.max() * (1 - max(min(precision_of(values), 1e-5), 1e-12))
    different = len(np.unique(values[np.flatnonzero(outermost)[:100]], axis=0))
    return outermost if different >= 3 else np.zeros(len(lengths), bool)


def curvature_of_rim(values: Floats) -> float | None:
    """Return the curvature of a ball, if a trainer has stopped points at its usual margin from the rim."""
    lengths = norms(values)
    if clipped_rows(values, lengths).any():
        for margin in _TRAINER_MARGINS:
            curvature = ((1 - margin) / float(lengths.max())) ** 2
            if math.isclose(round_value := float(f"{curvature:.2g}"), curvature, rel_tol=6e-6):
                return round_value
    return None


def in_degrees(angles: Floats) -> bool:
    """Return whether angles are in degrees. A stray large one does not make them so."""
    return bool((np.abs(angles) > 2 * math.pi * _SLACK).mean() > 0.25)


def polar_readings(values: Floats) -> tuple[list[Reading], bool]:
    """Return the readings with an angle that the ranges allow, and whether that angle goes round as one does.

    Columns after the second may be facts.
    """
    first, second = values[:, 0], values[:, 1]
    if values.shape[1] > 2 and first.min() > 0:
        third = values[:, 2]
        if np.ptp(2 * np.log(first) + third) < 0.1 * np.ptp(third):
            return [Reading("kappa,theta,r", in_degrees(second))], True
    goes_round, convincing = {}, False
    for layout, size, angles in (("r,theta", first, second), ("theta,r", second, first)):
        degrees = in_degrees(angles)
        if degrees and not (np.ptp(angles) > 90 and np.abs(angles).max() <= 360 * _SLACK):
            continue
        if most((size >= 0) & (size < _LARGE)):
            radians = np.radians(angles) if degrees else angles
            goes_round[Reading(layout, degrees)] = len(np.unique(radians // (math.pi / 4) % 8)) >= 7
            convincing = convincing or _spans_one_turn(radians)
    # Angles go all the way round, and radii need not.
    left = [reading for reading, all_round in goes_round.items() if all_round] or list(goes_round)
    # Most radii lie near the largest, and most hidden degrees near the smallest.
    if len(first) >= 20 and first.min() > 0 and first.max() > 4 * np.median(first):
        left += [each._replace(layout="kappa,theta") for each in left if each.layout == "r,theta"]
    return left, convincing and values.shape[1] <= 4


def _spans_one_turn(angles: Floats) -> bool:
    turn = 2 * math.pi * _SLACK
    within = most((angles >= 0) & (angles <= turn)) or most(np.abs(angles) <= turn / 2)
    return within and bool(len(angles) < _FEW or np.ptp(angles) > 0.6 * turn)


def most(flags: Flags) -> bool:
    """Return whether nearly all flags are set. A few bad points should be named, and not change a reading."""
    return bool(flags.mean() >= 0.9)
