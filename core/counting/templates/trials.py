"""Random matches by trial and error. Where matches are common, that needs none of the sampler's tables."""

import random
from typing import Any

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.counting.templates.coloring import Coloring
from hyperscope.core.counting.templates.counts import Digits
from hyperscope.core.counting.templates.plan import Plan
from hyperscope.core.counting.templates.segment_index import SegmentIndex
from hyperscope.core.progress import report
from hyperscope.core.vertex import Vertex

_AT_ONCE = 1 << 15  # trials


def draw_by_trials(
    plan: Plan, coloring: Coloring, index: SegmentIndex[Any], digits: Digits, n: int, rng: random.Random
) -> list[dict[int, Vertex]]:
    """Return random matches that fit the digits, as the vertex of each role. There must be some.

    A trial puts each role on a vertex by the weights of its colour, and is kept if it fits.
    """
    generator = np.random.default_rng(rng.getrandbits(128))
    vertices = sorted(coloring.weights)
    segments = np.array([index.number(index.tree.segment(vertex)) for vertex in vertices], np.int64)
    chances = {}
    for color in set(plan.colors):
        weights = [coloring.at(vertex).get(color, 0) for vertex in vertices]
        total = sum(weights)
        chances[color] = np.array([weight / total for weight in weights], float)
    matches: list[list[int]] = []
    count = 16
    while len(matches) < n:
        report(len(matches) / n)
        count = min(4 * count, _AT_ONCE)
        trials = np.column_stack([generator.choice(len(vertices), count, p=chances[c]) for c in plan.colors])
        matches += trials[_fitting(plan, index, segments[trials], digits)].tolist()
    return [{role: vertices[at] for role, at in enumerate(match)} for match in matches[:n]]


def _fitting(plan: Plan, index: SegmentIndex[Any], trials: Ints, digits: Digits) -> Ints:
    """Return which trials fit the digits. Each is a row with the segment of each role."""
    rows = np.arange(len(trials))
    if plan.distinct:
        rows = rows[np.diff(np.sort(trials)).all(axis=1)]
    for role, ring in enumerate(digits[len(plan.edges) :]):
        if ring is not None:
            rows = rows[index.depths(trials[rows, role]) == ring]
    for (a, b), distance in zip(plan.edges, digits, strict=False):
        if distance is not None:
            rows = rows[index.distances(trials[rows, a], trials[rows, b]) == distance]
    return rows
