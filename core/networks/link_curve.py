"""Edges against the pairs that are not edges: the AUC, and the link curve that fits them best."""

import math
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import Coordinates
from hyperscope.core.graphs import non_edges

_QUICK = 20_000  # pairs of each kind behind a quick AUC
_COLDEST = 1e-4  # the temperature at which a fit stops, when every edge is shorter than every other pair
_HOTTEST = 5.0
_NEWTON_STEPS = 200  # at most; about ten are usual
_LEVEL = 1e-10  # a fit ends when no part of the gradient is larger


class LinkCurve(NamedTuple):
    """The chance of an edge at each distance: p(d) = 1 / (1 + exp((d - radius) / (2 temperature))).

    Both parameters are `None` unless p falls with d.
    """

    log_likelihood: float
    radius: float | None
    temperature: float | None


def link_chances(distances: Floats, radius: float, temperature: float) -> Floats:
    """Return the link curve at some distances. At temperature 0 it is a step."""
    if temperature == 0:
        return (distances <= radius).astype(np.float64)
    with np.errstate(over="ignore"):
        result: Floats = np.exp(-np.logaddexp(0, (distances - radius) / (2 * temperature)))
    return result


def wins(edges: Floats, others: Floats) -> float:
    """Return how many combinations have the edge shorter, with ties as halves. `others` is sorted."""
    below = others.searchsorted(edges, "left") + others.searchsorted(edges, "right")
    return len(edges) * len(others) - float(below.sum(dtype=np.int64)) / 2


def auc(edges: Floats, others: Floats) -> float:
    """Return the chance that one of the edges is shorter than one of the other pairs, with ties as halves."""
    return wins(edges, np.sort(others)) / (len(edges) * len(others))


def quick_auc(coordinates: Coordinates, edges: Ints) -> float:
    """Return the AUC of a fixed sample, which is enough to tell readings apart."""
    rng, count = np.random.default_rng(0), len(coordinates)
    pairs = non_edges(np.sort(rng.integers(count, size=(_QUICK, 2)), axis=1), edges, count)
    near = coordinates.distances(*rng.choice(edges, _QUICK).T)
    return auc(near, coordinates.distances(*pairs.T)) if len(pairs) else math.nan


def fit(edges: Floats, others: Floats, counts: Floats, edge_counts: Floats | None = None) -> LinkCurve:
    """Return the likeliest curve for the lengths of the edges, and the `counts` of other pairs by length."""
    edge_counts = np.ones(len(edges)) if edge_counts is None else edge_counts
    total = float(edge_counts.sum())
    middle = float(edges @ edge_counts) / total
    offsets = np.concatenate([edges, others]) - middle
    signs = np.concatenate([np.ones(len(edges)), -np.ones(len(others))])
    weights = np.concatenate([edge_counts, counts]) / total

    (height, slope), loss = _likeliest_line(offsets, signs, weights)
    log_likelihood = -loss * total
    if slope > 1e-9:
        return LinkCurve(log_likelihood, middle + height / slope, 0.5 / slope)
    return LinkCurve(log_likelihood, None, None)


def _likeliest_line(offsets: Floats, signs: Floats, weights: Floats) -> tuple[list[float], float]:
    """Return the height and slope of the log-odds in a logistic regression, and the loss that is left.

    The loss is convex, so Newton's method finds its minimum, if steps that overshoot are halved.
    """
    rates = np.array([signs, -signs * offsets])  # at which the margins grow with the height and the slope

    def loss_at(line: Floats) -> tuple[float, Floats, Floats]:
        """Return the loss, with its gradient and its Hessian."""
        margins = line[0] * rates[0] + line[1] * rates[1]
        odds = np.exp(-np.abs(margins))  # of the less likely outcome
        loss = (weights * (np.log1p(odds) - np.minimum(margins, 0))).sum()
        pulls = weights / (1 + odds)
        gradient = -(rates * (pulls * np.where(margins > 0, odds, 1))).sum(axis=1)
        return float(loss), gradient, np.einsum("in,jn->ij", rates * (pulls * odds / (1 + odds)), rates)

    line, steepest = np.array([0.0, 1.0]), 0.5 / _COLDEST
    loss, gradient, hessian = loss_at(line)
    for _ in range(_NEWTON_STEPS):
        # The added term keeps the step finite where the loss is nearly straight.
        damped = hessian + (1e-4 * np.abs(gradient).max() + 1e-14 * hessian.trace() + 1e-300) * np.eye(2)
        step = np.linalg.solve(damped, -gradient)
        if line[1] >= steepest and step[1] > 0:
            step, gradient = np.array([-gradient[0] / damped[0, 0], 0]), gradient * [1, 0]
        if np.abs(gradient).max() <= _LEVEL:
            break
        if line[1] + step[1] > steepest:
            step *= (steepest - line[1]) / step[1]
        while (tried := loss_at(line + step))[0] > loss * (1 + 1e-13):  # a rise within rounding is none
            step /= 2
        line, (loss, gradient, hessian) = line + step, tried
    return line.tolist(), loss


def fit_histograms(distances: Floats, histograms: Ints) -> LinkCurve:
    """Return the likeliest curve for two rows: all pairs at each distance, and the edges among them."""
    edges, others = histograms[1].astype(np.float64), (histograms[0] - histograms[1]).astype(np.float64)
    return fit(distances[edges > 0], distances[others > 0], others[others > 0], edges[edges > 0])


def link_logs(distances: Floats, radius: float, temperature: float) -> Floats:
    """Return two rows: what a pair at each distance adds to the log-likelihood, and an edge besides."""
    odds = (radius - distances) / (2 * temperature)
    return np.array([-np.logaddexp(0, odds), odds])


def guide(distances: Floats, histograms: Ints, curve: LinkCurve) -> tuple[float, float]:
    """Return the radius and temperature to search by: the curve's, unless it is too flat to lead anywhere."""
    if curve.radius is not None and curve.temperature is not None and curve.temperature < _HOTTEST:
        return curve.radius, curve.temperature
    return float(distances[histograms[0].cumsum().searchsorted(histograms[1].sum())]), 0.5
