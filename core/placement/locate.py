"""From a point of the plane to the vertex nearest to it."""

import cmath
import math

import numpy as np
from numpy.typing import ArrayLike

from hyperscope.core.arrays import Floats, exact_array
from hyperscope.core.errors import InputError
from hyperscope.core.generation.rings import Place
from hyperscope.core.geometry.isometry import Isometry, rotation, translation
from hyperscope.core.libraries import is_installed
from hyperscope.core.limits import MAX_RING, check_listable
from hyperscope.core.placement.frames import LocalFrames
from hyperscope.core.progress import report
from hyperscope.core.vertex import Batch, Vertex

Edges = list[list[tuple[float, complex]]]
"""By state and slot: cosh and sinh of half the edge's length, the sinh turned back by its direction."""

_MANY = 1_500  # points that are worth loading a kernel for
_BLOCK = 5_000


def locate(frames: LocalFrames, r: ArrayLike, theta: ArrayLike) -> Batch:
    """Return the vertices nearest to the points (r, theta).

    From the root, keep stepping to the neighbour closest to the point. On a Delaunay graph this stops
    only at the nearest vertex; on the others, the neighbours' neighbours are tried too.

    Past r of about 30, where the last digit of theta is worth a whole tile, the answer is right for an
    angle within a few such digits of the one given.
    """
    radii, angles = _checked(r, theta)
    if radii.max(initial=0) > (MAX_RING + 1) * frames.longest:
        raise _too_far(float(radii.max()))
    edges = [
        [
            (math.cosh(length / 2), cmath.rect(math.sinh(length / 2), -angle))
            for length, angle in zip(*rows, strict=True)
        ]
        for rows in zip(frames.lengths, frames.directions, strict=True)
    ]
    found = _search(frames, radii, angles)
    left = np.flatnonzero(found[:, 0] < 0)
    points = zip(radii[left].tolist(), angles[left].tolist(), strict=True)
    walked = exact_array([_walk(frames, edges, *point) for point in points]).reshape(-1, 2)
    found = found.astype(walked.dtype)
    found[left] = walked
    return found


def _search(frames: LocalFrames, r: Floats, theta: Floats) -> Batch:
    """Return the nearest vertices of a large batch, by a kernel. Those left to `_walk` get ring -1."""
    found = np.full((len(r), 2), -1, np.int64)
    if len(r) < _MANY or not frames.grid.closed or not is_installed("numba"):
        return found
    from hyperscope.core.kernels.nearest import nearest

    table = frames.branches.table(frames.branches.largest_radius)
    cover = frames.longest + frames.shapes.face
    for start in range(0, len(r), _BLOCK):
        report()
        part = slice(start, start + _BLOCK)
        nearest(table, frames.branch_steps, frames.sectors, cover, r[part], theta[part], found[part])
    # Near the table's last ring, a vertex beyond it may be nearer.
    found[found[:, 0] > frames.branches.largest_radius - 3 - 8 * cover] = -1
    return found


def _walk(frames: LocalFrames, edges: Edges, r: float, theta: float) -> Vertex:
    """Return the vertex nearest to one point, by stepping towards it from the root."""
    report()
    place = frames.rings.root
    target = rotation(theta) @ translation(r)
    while place.ring <= MAX_RING + 1:
        point = target.point
        # cosh(d/2) from each neighbour to the point, as a multiple of that from here.
        ratios = [abs(cosh - sinh * point) for cosh, sinh in edges[place.state]]
        best = min(ratios)
        if best < 1 - 1e-12:
            place, target = _across(frames, place, target, ratios.index(best))
        elif not frames.grid.delaunay and (nearer := _two_steps(frames, edges, place, target)):
            place, target = nearer
        else:
            break
    if place.ring > MAX_RING:
        raise _too_far(r)
    return place.vertex


def _across(frames: LocalFrames, place: Place, target: Isometry, slot: int) -> tuple[Place, Isometry]:
    """Return the neighbour in a slot, and the target as that neighbour sees it."""
    neighbor = frames.rings.neighbor(place, slot)
    return neighbor, _repaired(frames.step(neighbor, place) @ target)


def _two_steps(
    frames: LocalFrames, edges: Edges, place: Place, target: Isometry
) -> tuple[Place, Isometry] | None:
    """Return a vertex two steps away that is nearer to the point, if there is one."""
    for slot in range(len(edges[place.state])):
        middle, from_middle = _across(frames, place, target, slot)
        ratios = [abs(cosh - sinh * from_middle.point) for cosh, sinh in edges[middle.state]]
        if min(ratios) < math.exp(target.scale - from_middle.scale) * (1 - 1e-9):
            return _across(frames, middle, from_middle, ratios.index(min(ratios)))
    return None


def _repaired(target: Isometry) -> Isometry:
    """Take the distance from the scale again: walking towards a point magnifies the error in |b|."""
    if target.scale < 1:
        return target
    return target._replace(b=target.b / abs(target.b) * math.sqrt(-math.expm1(-2 * target.scale)))


def _checked(r: ArrayLike, theta: ArrayLike) -> tuple[Floats, Floats]:
    try:
        radii, angles = np.broadcast_arrays(np.atleast_1d(r), np.atleast_1d(theta))
        if radii.ndim != 1 or not {radii.dtype.kind, angles.dtype.kind} <= set("iufO"):
            raise ValueError
        radii, angles = radii.astype(np.float64), angles.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("r and theta must be numbers, or flat lists of numbers of equal length.") from None
    check_listable(len(radii), "The batch", "Split it.")
    if len(bad := np.flatnonzero(~(np.isfinite(radii) & np.isfinite(angles) & (radii >= 0)))):
        raise InputError(
            f"Point {bad[0]} has r = {radii[bad[0]]} and theta = {angles[bad[0]]}. "
            "Both must be finite, and r must not be negative."
        )
    return radii, angles


def _too_far(r: float) -> InputError:
    return InputError(f"The point at r = {r:g} lies beyond the limit of ring {MAX_RING:,}. Use a smaller r.")
