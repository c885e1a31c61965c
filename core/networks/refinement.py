"""Moving the points of a picture until their true neighbours are near, while they keep their depths.

This is stochastic neighbour embedding in the hyperbolic plane. Each point shares one unit of *affinity* among
its true neighbours, and one unit among all points of the picture in proportion to exp(-2d). Riemannian Adam
lowers the divergence between the two, and a spring holds each radius to the point's *depth*, which is its
true distance from the mean.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry import pair_forces
from hyperscope.core.geometry.coordinates import PolarCoordinates, wrapped
from hyperscope.core.libraries import is_installed

Forces: TypeAlias = NDArray[np.complex128]
"""A vector at each point. Its real part leads outwards, and its imaginary part anticlockwise."""

NEIGHBORS = 30
"""How many true neighbours pull at each point."""

STEPS = 750
"""How many steps a refinement takes."""

_PERPLEXITY = 12  # in effect, how many neighbours share a point's affinity
_DEEPEST = 24.0  # much further out, an angle has too few digits for a small step
_SHRUNK = 0.1  # the size of the first picture
_RATE = 0.4  # the length of a step, before it falls at the end
_SPRING = 1.0  # the last stiffness of the springs
_LEAST_SPREAD = 0.5  # depths that vary by less than 1 get stiffer springs, down to this spread
_MOMENTUM, _MEMORY = 0.9, 0.99  # Adam's two rates of decay
_STRATA = 64  # how many later points each point meets in a step


class Refinement:
    """One run of the descent, from a picture whose radii are the depths."""

    def __init__(
        self, start: PolarCoordinates, neighbors: Ints, distances: Floats, rng: np.random.Generator
    ) -> None:
        count = len(start)
        self._neighbors = np.array(neighbors, np.intp)
        self._affinities = affinities(distances)
        self._rng = rng
        self._depths = _scaled(start.r)
        self._spring = _SPRING / np.clip(self._depths.std(), _LEAST_SPREAD, 1) ** 2
        self._r = self._depths * _SHRUNK
        self._theta = wrapped(start.theta + rng.normal(0, 1e-3, count))  # parts points that the start merged
        self._momenta: Forces = np.zeros(count, np.complex128)
        self._squares = np.zeros(count)
        self._strata = _strata(count)
        self._steps = 0
        self._attraction, self._repulsion = pair_forces.attraction, pair_forces.repulsion
        if is_installed("numba"):
            from hyperscope.core.kernels import neighbor_forces

            self._attraction, self._repulsion = neighbor_forces.attraction, neighbor_forces.repulsion

    def picture(self) -> PolarCoordinates:
        """Return the points as they lie now."""
        return PolarCoordinates(self._r, self._theta)

    def step(self) -> None:
        """Move every point once."""
        self._steps += 1
        done = self._steps / STEPS
        forces = self._neighbor_forces() + self._spring * done**2 * (self._depths - self._r)
        self._momenta += (1 - _MOMENTUM) * (forces - self._momenta)
        self._squares += (1 - _MEMORY) * (np.abs(forces) ** 2 - self._squares)
        usual = np.sqrt(self._squares / (1 - _MEMORY**self._steps)) + 1e-9
        rate = _RATE * min(4 * (1 - done) + 0.02, 1)
        self._move(rate * self._momenta / (1 - _MOMENTUM**self._steps) / usual)

    def _neighbor_forces(self) -> Forces:
        """Return the pull of the true neighbours, plus an estimate of the push of all points.

        Most of the push comes from points at nearly the same angle. So in the order of angles, each point
        meets all that follow it closely, and one from each of ever longer stretches beyond.
        """
        points = pair_forces.points_of(self._r, self._theta)
        forces = self._attraction(points, self._neighbors, self._affinities)
        order = np.argsort(self._theta)
        offsets = self._rng.integers(self._strata[:-1], self._strata[1:])
        weights = np.diff(self._strata) / np.where(2 * offsets == len(order), 2, 1)  # opposites meet twice
        forces[:, order] += self._repulsion(points.take(order, axis=1), offsets, weights)
        result: Forces = forces[0] + 1j * forces[1]
        return result

    def _move(self, moves: Forces) -> None:
        """Move each point along a geodesic, and carry its momentum with it."""
        lengths = np.abs(moves)
        headings = np.exp(1j * np.angle(moves))
        sinh, cosh = np.sinh(self._r), np.cosh(self._r)
        outwards = sinh * np.cosh(lengths) + cosh * np.sinh(lengths) * headings.real
        sideways = np.sinh(lengths) * headings.imag
        arrivals = cosh * np.sinh(lengths) + sinh * (np.cosh(lengths) * headings.real + 1j * headings.imag)
        self._momenta *= np.exp(1j * np.angle(arrivals)) / headings
        self._r = np.minimum(np.arcsinh(np.hypot(outwards, sideways)), _DEEPEST + 2)
        self._theta = wrapped(self._theta + np.arctan2(sideways, outwards))


def affinities(distances: Floats) -> Floats:
    """Return rows that sum to 1 and fall as Gaussians of `distances`, each as wide as the perplexity asks."""
    excess = distances**2 - distances[:, :1] ** 2
    excess /= np.where(excess[:, -1:] > 0, excess[:, -1:], 1)
    entropy = math.log(min(_PERPLEXITY, 0.75 * distances.shape[1]))
    log_sharpness = np.zeros((len(distances), 1))
    for halving in range(16):
        exponents = np.exp(log_sharpness) * excess
        weights = np.exp(-exponents)
        totals = weights.sum(axis=1, keepdims=True)
        entropies = np.log(totals) + (weights * exponents).sum(axis=1, keepdims=True) / totals
        log_sharpness += np.where(entropies > entropy, 8, -8) / 2**halving
    result: Floats = weights / totals
    return result


def _scaled(depths: Floats) -> Floats:
    """Return the depths, all times one factor that gives the points room in the plane.

    A circle of radius r is about π exp(r) long, so n points need a mean radius of about ln n.
    """
    roomy = max(math.log(len(depths)) / depths.mean(), 1)
    result: Floats = depths * min(roomy, _DEEPEST / depths.max())
    return result


def _strata(count: int) -> Ints:
    """Return the ends of stretches that cover the offsets up to half of `count`, single ones first."""
    end = count // 2 + 1
    ends = [1]
    while ends[-1] < end:
        growth = (end / ends[-1]) ** (1 / (_STRATA + 1 - len(ends)))
        ends.append(max(round(ends[-1] * growth), ends[-1] + 1))
    return np.array(ends)
