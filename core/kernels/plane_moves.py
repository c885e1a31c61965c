"""Moving the nodes of a network, one at a time, to likelier points of the plane, against all other nodes.

Distances are never taken. The leading bits of sinh²(d/2) number a *bin* of distances, at most 0.004 wide,
and whatever depends on the distance is looked up by bin.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.kernels import kernel, step

_SHIFT = 44
_LEAST = 2.0**-16
_FIRST = int(np.float64(_LEAST).view(np.int64)) >> _SHIFT

R, THETA, GROWN, SHRUNK, SINH, SIN, COS = range(7)
"""The rows of `points`: r, theta, exp(r/2), its inverse, sinh r, and the sine and cosine of theta/2."""


class PlaneLikelihood(NamedTuple):
    """A graph and its link curve, as the arrays that `visit` reads.

    The neighbours of node v are `neighbors[starts[v] : starts[v + 1]]`.
    """

    starts: Ints
    neighbors: Ints
    logs: NDArray[np.float32]
    """By bin: what each pair adds to the log-likelihood, and what each edge adds besides."""
    radius: float
    """That of the link curve."""
    largest: float
    """The largest r allowed."""
    alpha: float
    """The prior on the radii has the density exp(alpha r). With 0, only the likelihood counts."""
    keep_radii: bool
    """Whether only the angles may change."""


def bin_distances(largest: float) -> Floats:
    """Return the middle of each bin, among points with r up to `largest`."""
    last = int(np.float64(math.sinh(largest) ** 2 + 1).view(np.int64)) >> _SHIFT
    middles = ((np.arange(_FIRST, last + 2) << _SHIFT) + (1 << _SHIFT - 1)).view(np.float64)
    return 2 * np.arcsinh(np.sqrt(middles - _LEAST))


def points_of(r: Floats, theta: Floats) -> Floats:
    """Return the array of points that the kernels take, with the rows from `R` to `COS`."""
    return np.array(
        [r, theta, np.exp(r / 2), np.exp(-r / 2), np.sinh(r), np.sin(theta / 2), np.cos(theta / 2)]
    )


@step
def _place(points: Floats, node: int, r: float, theta: float) -> None:
    grown = math.exp(r / 2)
    points[R, node], points[THETA, node], points[GROWN, node], points[SHRUNK, node] = (
        r,
        theta,
        grown,
        1 / grown,
    )
    points[SINH, node], points[SIN, node], points[COS, node] = (
        math.sinh(r),
        math.sin(theta / 2),
        math.cos(theta / 2),
    )


@step
def _squares(points: Floats, node: int, squares: Floats) -> None:
    """Fill `squares` with sinh²(d/2) from a node to as many of the first nodes as it holds."""
    grown, shrunk, sinh = points[GROWN, node] / 2, points[SHRUNK, node] / 2, points[SINH, node]
    sin, cos = points[SIN, node], points[COS, node]
    for other in range(len(squares)):
        radial = grown * points[SHRUNK, other] - shrunk * points[GROWN, other]
        angular = sin * points[COS, other] - cos * points[SIN, other]
        squares[other] = radial * radial + sinh * points[SINH, other] * angular * angular + _LEAST


@kernel
def tally(points: Floats, starts: Ints, neighbors: Ints, start: int, stop: int, histograms: Ints) -> None:
    """Count, by bin, the pairs and the edges from the nodes `start` to `stop` to earlier nodes."""
    squares = np.empty(stop)
    bits = squares.view(np.int64)
    for node in range(start, stop):
        _squares(points, node, squares[:node])
        for other in range(node):
            histograms[0, np.uint64((bits[other] >> _SHIFT) - _FIRST)] += 1
        for other in neighbors[starts[node] : starts[node + 1]]:
            if other < node:
                histograms[1, (bits[other] >> _SHIFT) - _FIRST] += 1


@kernel
def visit(points: Floats, fit: PlaneLikelihood, nodes: Ints, draws: Floats, heat: float) -> None:
    """Try some moves for each node, and keep those that gain, or by chance lose about `heat` at most.

    `draws` has six uniform numbers for each try of each node.
    """
    squares = np.empty(points.shape[1])
    bits, misses, hits = squares.view(np.int64), fit.logs[0], fit.logs[1]
    for turn in range(len(nodes)):
        node = nodes[turn]
        others = fit.neighbors[fit.starts[node] : fit.starts[node + 1]]
        r, theta, best = points[R, node], points[THETA, node], -math.inf
        for attempt in range(draws.shape[1]):
            kind, pick, size, radial, angular, luck = draws[turn, attempt]
            new_r, new_theta = r, theta
            if attempt:
                other = others[int(pick * len(others))] if len(others) else node
                # Within this angle of that neighbour, the node would be near enough for a link.
                window = min(2 * math.exp((fit.radius - r - points[R, other]) / 2), math.pi)
                scale = math.exp(0.5 - 4.5 * size)
                if kind < 0.3:
                    new_theta = points[THETA, other] if len(others) else 2 * math.pi * pick
                    scale = math.sqrt(scale)
                if kind < 0.75 or fit.keep_radii:
                    new_theta += (2 * angular - 1) * window * scale
                if (kind > 0.55 or kind < 0.2) and not fit.keep_radii:
                    new_r = abs(r + (4 * radial - 2) * math.sqrt(scale))
                    new_r = min(new_r, max(2 * fit.largest - new_r, 0))  # reflected at both ends
            _place(points, node, new_r, new_theta)
            _squares(points, node, squares)
            value = _sum(misses, bits) - misses[0] + fit.alpha * new_r
            for other in others:
                value += hits[(bits[other] >> _SHIFT) - _FIRST]
            if value > best + heat * math.log(1 - luck):
                r, theta, best = new_r, new_theta % (2 * math.pi), value
        _place(points, node, r, theta)


@step
def _sum(table: NDArray[np.float32], bits: Ints) -> float:
    """Return the sum of the entries of `table` for some bins.

    It is summed in two halves, so that no addition waits for the one before.
    """
    half = len(bits) // 2
    one, two = 0.0, table[(bits[-1] >> _SHIFT) - _FIRST] * (len(bits) % 2 * 1.0)
    for at in range(half):
        one += table[np.uint64((bits[np.uint64(at)] >> _SHIFT) - _FIRST)]
        two += table[np.uint64((bits[np.uint64(at + half)] >> _SHIFT) - _FIRST)]
    return float(one + two)
