"""Why one node fits its place badly, and where it would fit best while all others stay."""

import math
from typing import Literal, NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates, polar_distance
from hyperscope.core.graphs import neighbors
from hyperscope.core.networks.likelihood import Embedding, terms
from hyperscope.core.networks.link_curve import link_chances
from hyperscope.core.progress import report

_RADII = 10  # tried on each ray
_RAYS = 10  # those of so many neighbours are tried, beside the node's own
_STARTS = 3  # the best places on the rays, from which a finer search follows
_HALVINGS = 7
_LEAST_GAIN = 1.0  # a move is worth making if it gains this much
_LEAST_SHARE = 0.1  # and this share of the node's loss
_RADIAL_SHARE = 0.7  # if a move along its own ray gains this share of the best move, the radius is to blame
_BLAMED = 3

Cause = Literal["none", "too central", "too remote", "far from neighbors", "among strangers"]


class Diagnosis(NamedTuple):
    """What is wrong with a node's place."""

    node: int
    cause: Cause
    """It is `none` if no other place is much better."""
    blamed: list[int]
    """The neighbours that are too far from it, or the strangers that are too near, the worst first."""
    expected_degree: float
    """The degree that the link curve expects of a node at its place."""
    best: tuple[float, float] | None = None
    """The r and theta of a clearly better place, if there is one."""
    gain: float = 0
    """What the log-likelihood gains by that move, under the same link curve."""


def diagnose(embedding: Embedding, node: int, radius: float, temperature: float) -> Diagnosis:
    """Return what is wrong with a node's place under a link curve.

    The cause is whatever a move to the best place mends most. Above the plane no place is sought, and the
    cause is whatever loses most.
    """
    row = embedding.row(node)
    losses = -terms(embedding, node, row, radius, temperature)
    is_linked = np.zeros(len(row), np.bool_)
    is_linked[neighbors(embedding.graph, node)] = True
    expected = float(np.delete(link_chances(row, radius, temperature), node).sum())
    mended, best = losses, None
    if isinstance(points := embedding.coordinates, PolarCoordinates):
        search = _PlaceSearch(embedding, points, node, (radius, temperature))
        on_ray, best = search.best_places()
        mended = losses + search.terms_at(*best)
        radial_gain = float(losses.sum() + search.terms_at(*on_ray).sum())
        if mended.sum() < max(_LEAST_GAIN, _LEAST_SHARE * losses.sum()):
            return Diagnosis(node, "none", [], expected)
        if radial_gain > mended.sum() - _LEAST_GAIN / 2:  # then it need not leave its ray
            best, mended = on_ray, losses + search.terms_at(*on_ray)
        outwards = on_ray[0] > points.r[node]
        if radial_gain >= _RADIAL_SHARE * mended.sum() and outwards == (expected > is_linked.sum()):
            cause: Cause = "too central" if outwards else "too remote"
            return Diagnosis(node, cause, [], expected, best, float(mended.sum()))
    gain = float(mended.sum()) if best else 0
    if mended[is_linked].sum() > mended[~is_linked].sum():
        return Diagnosis(node, "far from neighbors", _largest(mended * is_linked), expected, best, gain)
    return Diagnosis(node, "among strangers", _largest(mended * ~is_linked), expected, best, gain)


def _largest(losses: Floats) -> list[int]:
    """Return the few nodes with the largest losses."""
    worst = np.argsort(-losses, kind="stable")[:_BLAMED].tolist()
    return [node for node in worst if losses[node] > 0.2 * losses[worst[0]]]


class _PlaceSearch:
    """The search for one node's likeliest place, no further out than the map's furthest node."""

    def __init__(
        self, embedding: Embedding, points: PolarCoordinates, node: int, curve: tuple[float, float]
    ) -> None:
        self._embedding, self._points, self._node, self._curve = embedding, points, node, curve
        self._rim = float(points.r.max())

    def terms_at(self, r: float, theta: float) -> Floats:
        """Return the node's `terms` if it were at another place."""
        report()
        row = polar_distance(np.array(r), np.array(theta), self._points.r, self._points.theta)
        return terms(self._embedding, self._node, row, *self._curve)

    def best_places(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Return the best place on the node's own ray, and the best of all."""
        own = float(self._points.r[self._node]), float(self._points.theta[self._node])
        on_ray = self._refined(max(own, self._best_on_ray(own[1]), key=self._score), turn=0)
        linked: Ints = neighbors(self._embedding.graph, self._node)
        rays = np.sort(self._points.theta[linked])[:: math.ceil(len(linked) / _RAYS) or 1]
        starts = sorted(map(self._best_on_ray, rays.tolist()), key=self._score, reverse=True)[:_STARTS]
        found = [self._refined(start, self._first_turn(start[0], linked)) for start in (own, on_ray, *starts)]
        r, theta = max(on_ray, *found, key=self._score)
        return on_ray, (r, theta % math.tau)

    def _score(self, place: tuple[float, float]) -> float:
        return float(self.terms_at(*place).sum())

    def _best_on_ray(self, theta: float) -> tuple[float, float]:
        return max(((r, theta) for r in np.linspace(0, self._rim, _RADII).tolist()), key=self._score)

    def _first_turn(self, r: float, linked: Ints) -> float:
        """Return the angle within which a node at r is near enough to a middling neighbour for a link."""
        typical = float(np.median(self._points.r[linked])) if len(linked) else r
        return 2 * math.exp(min((self._curve[0] - r - typical) / 2, -1))

    def _refined(self, place: tuple[float, float], turn: float) -> tuple[float, float]:
        """Return the place that a compass search finds, whose first steps sideways are `turn`."""
        score, step = self._score(place), self._rim / _RADII
        for _ in range(_HALVINGS):
            for outwards, sideways in ((step, 0), (-step, 0), (0, turn), (0, -turn)):
                while outwards or sideways:
                    tried = min(max(place[0] + outwards, 0), self._rim), place[1] + sideways
                    if (found := self._score(tried)) <= score + 1e-3:
                        break
                    place, score = tried, found
            step, turn = step / 2, turn / 2
        return place
