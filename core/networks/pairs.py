"""Edges against the pairs that are not edges: the AUC, and the link curve that fits them best."""

import math
from typing import NamedTuple

import numpy as np

from hyperscope.core.geometry.polar import distance
from hyperscope.core.vertex import Floats, Ints

_QUICK = 20_000  # pairs of each kind behind a quick AUC
_COLDEST = 1e-4  # the temperature at which a fit stops, when every edge is shorter than every other pair


class Curve(NamedTuple):
    """p(d) = 1 / (1 + exp((d - radius) / (2 temperature))). Both are `None` unless p falls with d."""

    log_likelihood: float
    radius: float | None
    temperature: float | None


def lengths(r: Floats, theta: Floats, pairs: Ints) -> Floats:
    first, second = pairs.T
    return distance(r[first], theta[first], r[second], theta[second])


def wins(edges: Floats, others: Floats) -> float:
    """How many of the combinations have the edge shorter, with ties as halves. `others` is sorted."""
    below = others.searchsorted(edges, "left") + others.searchsorted(edges, "right")
    return len(edges) * len(others) - float(below.sum()) / 2


def quick_auc(r: Floats, theta: Floats, edges: Ints) -> float:
    """From a fixed sample, which is enough to tell readings apart."""
    source, count = np.random.default_rng(0), len(r)
    pairs = np.sort(source.integers(count, size=(_QUICK, 2)), axis=1)
    pairs = pairs[(pairs[:, 0] != pairs[:, 1]) & ~np.isin(pairs @ [count, 1], edges @ [count, 1])]
    near, far = lengths(r, theta, source.choice(edges, _QUICK)), np.sort(lengths(r, theta, pairs))
    return wins(near, far) / (len(near) * len(far)) if len(far) else math.nan


def fit(edges: Floats, others: Floats, counts: Floats) -> Curve:
    """The likeliest curve, given the lengths of the edges, and how many other pairs have each distance."""
    from scipy.optimize import minimize  # it takes a while to load
    from scipy.special import expit

    middle = float(edges.mean())
    offsets = np.concatenate([edges, others]) - middle
    signs = np.concatenate([np.ones(len(edges)), -np.ones(len(others))])
    weights = np.concatenate([np.ones(len(edges)), counts]) / len(edges)

    def loss(line: Floats) -> tuple[float, Floats]:
        margins = signs * (line[0] - line[1] * offsets)
        slopes = -weights * signs * expit(-margins)
        return float(weights @ np.logaddexp(0, -margins)), np.array([slopes.sum(), -slopes @ offsets])

    bounds, options = [(None, None), (None, 0.5 / _COLDEST)], {"ftol": 1e-14, "gtol": 1e-9}
    best = minimize(loss, np.array([0.0, 1.0]), jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    (height, slope), value = best.x.tolist(), -float(best.fun) * len(edges)
    return Curve(value, middle + height / slope, 0.5 / slope) if slope > 1e-9 else Curve(value, None, None)
