"""The ways in which columns of numbers can stand for points, and which of them some numbers allow."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats

LAYOUTS = {
    "r,theta": "radius and angle",
    "theta,r": "angle and radius",
    "kappa,theta": "hidden degree and angle",
    "kappa,theta,r": "hidden degree, angle and radius",
    "x,y": "a point of the Poincaré disk",
    "t,x,y": "a point of the hyperboloid, time first",
    "x,y,t": "a point of the hyperboloid, time last",
}

_SLACK = 1.02  # angles are often rounded to just over a full turn
_LARGE = 100  # few radii or hidden degrees are larger


class Reading(NamedTuple):
    layout: str
    degrees: bool = False

    def __str__(self) -> str:
        unit = f", in {'degrees' if self.degrees else 'radians'}" * ("theta" in self.layout)
        return f"{self.layout} ({LAYOUTS[self.layout]}{unit})"

    def polar(
        self, columns: list[Floats], curvature: float, mu: float, kappa_min: float | None
    ) -> tuple[Floats, Floats]:
        """(r, theta) at curvature -1. Where a point cannot be read in this way, r is NaN or infinite."""
        values, scale = dict(zip(self.layout.split(","), columns, strict=False)), math.sqrt(curvature)
        with np.errstate(all="ignore"):
            if "x" in values:
                norm, theta = scale * np.hypot(values["x"], values["y"]), np.arctan2(values["y"], values["x"])
                if "t" not in values:
                    return 2 * np.arctanh(norm), theta
                return np.where(on_hyperboloid(scale * values["t"], norm), np.arcsinh(norm), np.nan), theta
            theta = np.radians(values["theta"]) if self.degrees else values["theta"]
            if "r" in values:
                return np.where(values["r"] < 0, np.nan, scale * values["r"]), theta
            kappa = values["kappa"]
            return 2 * np.log(len(kappa) / (math.pi * mu * (kappa_min or kappa.min()) * kappa)), theta


def on_hyperboloid(time: Floats, norm: Floats) -> NDArray[np.bool_]:
    return np.abs(time - np.hypot(1, norm)) < 1e-3 * np.abs(time)


def in_degrees(angles: Floats) -> bool:
    """A stray large angle does not make them so."""
    return bool((np.abs(angles) > 2 * math.pi * _SLACK).mean() > 0.25)


def dimension(columns: list[Floats], curvature: float) -> int:
    """That of the ball or the hyperboloid in which all these columns lie; 0 if they lie in neither."""
    table = math.sqrt(curvature) * np.array(columns)
    for time, space in ((table[0], table[1:]), (table[-1], table[:-1])):
        if len(space) > 1 and _most(on_hyperboloid(time, np.linalg.norm(space, axis=0))):
            return len(space)
    return len(table) * _most(np.linalg.norm(table, axis=0) < 1)


def readings(columns: list[Floats], curvature: float) -> list[Reading]:
    """Those that the ranges of the numbers leave open. Columns after the second may be attributes."""
    first, second, *rest = columns
    if dimension(columns, curvature) == 2:
        return [Reading("x,y" if not rest else "t,x,y" if _most(first >= np.abs(rest[0])) else "x,y,t")]
    if rest and first.min() > 0 and np.ptp(2 * np.log(first) + rest[0]) < 0.1 * np.ptp(rest[0]):
        return [Reading("kappa,theta,r", in_degrees(second))]
    found = {}
    for layout, size, angles in (("r,theta", first, second), ("theta,r", second, first)):
        degrees = in_degrees(angles)
        if _most((size >= 0) & (size < _LARGE)) and (
            not degrees or (np.ptp(angles) > 90 and np.abs(angles).max() <= 360 * _SLACK)
        ):
            eighths = np.unique((np.radians(angles) if degrees else angles) // (math.pi / 4) % 8)
            found[Reading(layout, degrees)] = len(eighths) >= 7
    # Angles go all the way round, and radii need not.
    left = [reading for reading, all_round in found.items() if all_round] or list(found)
    # Most radii lie near the largest, and most hidden degrees near the smallest.
    if len(first) >= 20 and first.min() > 0 and first.max() > 4 * np.median(first):
        left += [each._replace(layout="kappa,theta") for each in left if each.layout == "r,theta"]
    return left or [Reading("x,y")] * (not rest and bool(first.min() < 0 and second.min() < 0))


def _most(flags: NDArray[np.bool_]) -> bool:
    """A few bad points should be named, and not change the reading."""
    return bool(flags.mean() >= 0.9)
