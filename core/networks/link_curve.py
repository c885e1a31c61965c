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
    return len(edges) * len(others) - float(below.sum()) / 2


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
    from scipy.optimize import minimize  # it takes a while to load
    from scipy.special import expit

    edge_counts = np.ones(len(edges)) if edge_counts is None else edge_counts
    total = float(edge_counts.sum())
    middle = float(edges @ edge_counts) / total
    offsets = np.concatenate([edges, others]) - middle
    signs = np.concatenate([np.ones(len(edges)), -np.ones(len(others))])
    weights = np.concatenate([edge_counts, counts]) / total

    def loss(line: Floats) -> tuple[float, Floats]:
        """Return the negative log-likelihood per edge for a line of log-odds, and its gradient."""
        margins = signs * (line[0] - line[1] * offsets)
        slopes = -weights * signs * expit(-margins)
        value = (weights * np.logaddexp(0, -margins)).sum()
        return float(value), np.array([slopes.sum(), -(slopes * offsets).sum()])

    bounds, options = [(None, None), (None, 0.5 / _COLDEST)], {"ftol": 1e-14, "gtol": 1e-9}
    best = minimize(loss, np.array([0.0, 1.0]), jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    height, slope = best.x.tolist()
    log_likelihood = -float(best.fun) * total
    if slope > 1e-9:
        return LinkCurve(log_likelihood, middle + height / slope, 0.5 / slope)
    return LinkCurve(log_likelihood, None, None)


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
