"""A small random hyperbolic graph, made by brute force."""

import itertools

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
