"""A small random hyperbolic graph and the likelihood, both by brute force, and the real embeddings."""

import itertools
from typing import NamedTuple

import numpy as np

from support.oracles import plane_distance

COUNT, RADIUS = 60, 7.0
_source = np.random.default_rng(1)
R = np.arccosh(1 + _source.random(COUNT) * (np.cosh(0.6 * RADIUS) - 1)) / 0.6
THETA = _source.uniform(0, 2 * np.pi, COUNT)
DISTANCES = plane_distance(R[:, None], THETA[:, None], R, THETA)
EDGES = [
    [a, b]
    for a, b in itertools.combinations(range(COUNT), 2)
    if _source.random() < 1 / (1 + np.exp((DISTANCES[a, b] - RADIUS) / 0.8))
]
NAMES = [f"n{node}" for node in range(COUNT)]


def table(*columns, header="", separator=" "):
    lines = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header] * bool(header) + list(lines)) + "\n"


def edge_table(names=NAMES, **options):
    return table(*([names[pair[end]] for pair in EDGES] for end in (0, 1)), **options)


def brute_likelihood(network, radius=None, temperature=None):
    """Over all pairs in the plane, for a given link curve or else the best."""
    count = len(network.names)
    first, second = np.triu_indices(count, 1)
    distances = plane_distance(
        network.r[first], network.theta[first], network.r[second], network.theta[second]
    )
    signs = np.where(np.isin(first * count + second, network.edges @ [count, 1]), 1, -1)
    middle = distances[signs > 0].mean()

    def loss(line):
        margins = signs * (line[0] - line[1] * (distances - middle))
        slopes = -signs * np.exp(-np.logaddexp(0, margins))
        return np.logaddexp(0, -margins).sum(), [slopes.sum(), -slopes @ (distances - middle)]

    if radius is None:
        from scipy.optimize import minimize

        return -minimize(loss, [0, 1], jac=True, method="L-BFGS-B").fun
    return -loss([(radius - middle) / (2 * temperature), 0.5 / temperature])[0]


class Real(NamedTuple):
    """An embedding of the corpus, with its log-likelihood as published and after plain hill climbing."""

    files: str
    published: float
    climbed: float

    def paths(self, corpus):
        return [corpus / "networks" / name for name in self.files.split()]


REAL = {
    "karate": Real("karate/karate_d1.inf_coord karate/karate.gml.edges", -73.9, -64.1),
    "cat": Real("cat/Cat1.coord cat/Cat1.edge", -734.1, -656.3),
    "banks": Real("banks/EBA_Pi_orig-coordinates.txt banks/EBA_Pi_orig-links.txt", -9287, -7784),
    "celegans": Real("celegans/CElegans.coord celegans/CElegans.edge", -5805, -5498),
    "mammals": Real("mammals/mammals_vectors.csv mammals/wordnet_mammal_hypernyms.tsv", -26479, -8709),
    "openflights": Real(
        "openflights/openflights_d1.inf_coord openflights/openflights_d1.edge", -47179, -42064
    ),
}
