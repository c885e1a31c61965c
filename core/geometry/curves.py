"""The points and curves that ruler and compass make, in the Poincaré disk, and their measures.

Every such curve is an arc of a Euclidean circle there, so three points describe it. The canvas follows a
dragged point with the same formulas, in assets/grid/curves.js.
"""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from hyperscope.core.geometry.isometry import Isometry, Points, placing, rotation

Arc: TypeAlias = tuple[complex, complex, complex]
"""Its start, any point on the way, and its end."""

_SAMPLES = 0.5 - 0.5 * np.cos(
    np.linspace(0, np.pi, 129)
)  # closer together at the ends, which may be on the rim


class Curve(NamedTuple):
    """A figure as it is drawn, with its measures by name. Angles are in radians."""

    arcs: list[Arc]
    measures: dict[str, float]
    axis: Isometry | None = None
    """If it is straight, the isometry that lays the real axis along it."""
    angles: Sequence[float] = ()
    """Those inside a polygon that does not cross itself."""
    anticlockwise: bool = True


def seen_from(p: complex, q: complex) -> complex:
    """Return where `q` lies once `p` is carried straight to the centre."""
    return (q - p) / (1 - p.conjugate() * q)


def distance(p: complex, q: complex) -> float:
    """Return the distance between two points."""
    return 2 * math.atanh(min(abs(seen_from(p, q)), 1 - 1e-16))


def heading(p: complex, q: complex) -> Isometry:
    """Return the frame that stands at `p` and faces `q`."""
    return placing(p, cmath.phase(seen_from(p, q)))


def along_arc(arc: Arc) -> Points:
    """Return enough points of an arc to draw it by straight steps."""
    start, middle, end = arc
    bend = cmath.phase((end - middle) * (middle - start).conjugate())
    shares = np.sin(bend * _SAMPLES) / math.sin(bend) if abs(bend) > 1e-9 else _SAMPLES
    return np.asarray(start + (end - start) * np.exp(1j * bend * (_SAMPLES - 1)) * shares, complex)


def reflected(point: complex, mirror: Isometry) -> complex:
    """Return the mirror image of a point in a line."""
    return mirror.apply(mirror.inverse().apply(point).conjugate())


def rotated(point: complex, center: complex, degrees: float) -> complex:
    """Return a point turned anticlockwise about another."""
    return placing(center).apply(rotation(math.radians(degrees)).apply(seen_from(center, point)))


def translated(point: complex, start: complex, end: complex) -> complex:
    """Return the image of a point under the translation along the line from `start` to `end`."""
    return placing(start).apply(placing(seen_from(start, end)).apply(seen_from(start, point)))


def segment(p: complex, q: complex) -> Curve:
    """Return the straight stretch between two points."""
    axis, length = heading(p, q), distance(p, q)
    return Curve([(p, axis.apply(math.tanh(length / 4)), q)], {"length": length}, axis)


def line(p: complex, q: complex) -> Curve:
    """Return the whole line through two points. The second may be on the rim."""
    axis = heading(p, q)
    return Curve([(axis.apply(-1), p, axis.apply(1))], {}, axis)


def polygon(*corners: complex) -> Curve:
    """Return a polygon. Its area is summed from triangles, without the use of its angles."""
    following, preceding = [*corners[1:], corners[0]], [corners[-1], *corners[:-1]]
    sides = list(map(segment, corners, following))
    area = 2 * sum(
        cmath.phase(1 - seen_from(corners[0], p) * seen_from(corners[0], q).conjugate())
        for p, q in zip(corners, following, strict=True)
    )
    angles = []
    for before, corner, after in zip(preceding, corners, following, strict=True):
        turn = cmath.phase(seen_from(corner, before) * seen_from(corner, after).conjugate())
        angles.append(abs(turn) if len(corners) == 3 else (turn if area > 0 else -turn) % math.tau)
    arcs = [side.arcs[0] for side in sides]
    measures = {"perimeter": sum(side.measures["length"] for side in sides)}
    if abs((len(corners) - 2) * math.pi - sum(angles) - abs(area)) > 0.01:  # it crosses itself
        return Curve(arcs, measures)
    return Curve(arcs, {"angle_sum": sum(angles), "area": abs(area), **measures}, None, angles, area > 0)


def circle(center: complex, point: complex) -> Curve:
    """Return the circle round one point and through another."""
    frame, radius = heading(center, point), distance(center, point)
    size = math.tanh(radius / 2)
    return Curve(
        [(point, frame.apply(side * size), frame.apply(-size)) for side in (1j, -1j)],
        {
            "radius": radius,
            "circumference": math.tau * math.sinh(radius),
            "area": math.tau * (math.cosh(radius) - 1),
        },
    )


def horocycle(point: complex, towards: complex) -> Curve:
    """Return the limit of the circles through `point` whose centres run off to the rim past `towards`."""
    frame = heading(point, towards)
    return Curve([(point, frame.apply(0.5 + side), frame.apply(1)) for side in (0.5j, -0.5j)], {})


def equidistant(axis: Isometry, point: complex) -> Curve:
    """Return the curve through a point that keeps its distance from a line."""
    return Curve([(axis.apply(-1), point, axis.apply(1))], {"distance": _distance_to(axis, point)})


def perpendicular(axis: Isometry, point: complex) -> Curve:
    """Return the line through a point that meets another at right angles."""
    seen = axis.inverse().apply(point)
    foot = (abs(1 + seen) - abs(1 - seen)) / (abs(1 + seen) + abs(1 - seen))
    found = line(axis.apply(foot), axis.apply(placing(foot).apply(1j)))
    return found._replace(measures={"distance": _distance_to(axis, point)})


def parallels(axis: Isometry, point: complex) -> Curve:
    """Return the two lines through a point that meet a line only at the rim.

    Each makes the angle of parallelism with the perpendicular from the point.
    """
    away = _distance_to(axis, point)
    arcs = [line(point, axis.apply(end)).arcs[0] for end in (-1, 1)]
    return Curve(arcs, {"distance": away, "angle_of_parallelism": 2 * math.atan(math.exp(-away))})


def _distance_to(axis: Isometry, point: complex) -> float:
    seen = axis.inverse().apply(point)
    return math.asinh(2 * abs(seen.imag) / max(1 - abs(seen) ** 2, 1e-16))
