"""Slow, plain answers that use neither types nor segments."""

import itertools
import math
from collections import Counter
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np

from hyperscope.core import Vertex, grid


def ball(g, radius):
    return [Vertex(*row) for row in g.ball(radius).tolist()]


def radius_holding(g, count):
    """The largest radius whose ball has at most `count` vertices."""
    radius = 1
    while sum(g.ring_size(k) for k in range(radius + 2)) <= count:
        radius += 1
    return radius


@cache
def ball_graph(name, radius):
    """The ball as an explicit graph. Shortest paths between its vertices never leave it."""
    g = grid(name)
    return nx.Graph((v, w) for v in ball(g, radius) for w in g.neighbors(v) if w.ring <= radius)


@cache
def ball_distances(name, radius):
    return dict(nx.all_pairs_shortest_path_length(ball_graph(name, radius)))


def search(g, source, depth):
    """Breadth-first search in the endless grid."""
    found, frontier = {source: 0}, [source]
    for distance in range(1, depth + 1):
        frontier = list({w for v in frontier for w in g.neighbors(v) if w not in found})
        found.update(dict.fromkeys(frontier, distance))
    return found


def search_up_to(g, source, count):
    depth = 1
    while len(found := search(g, source, depth)) * g.growth < count:
        depth += 1
    return found


def pairs_by_distance(distance, weighted):
    """The histogram of (vertex, weight) items in exact arithmetic, up to its last entry that is not 0."""
    counts = Counter()
    for v, x in weighted:
        for w, y in weighted:
            counts[distance(v, w)] += Fraction(x) * Fraction(y)
    return [counts[d] for d in range(max((d + 1 for d in counts if counts[d]), default=0))]


def plane_distance(r1, theta1, r2, theta2):
    half = np.sinh((r1 - r2) / 2) ** 2 + np.sinh(r1) * np.sinh(r2) * np.sin((theta1 - theta2) / 2) ** 2
    return 2 * np.arcsinh(np.sqrt(half))


def matches(distance, template, weights, depths=False, distinct=False):
    """The key, the vertices and the weight of every map. `weights[color][vertex]` is a weight."""
    names = list(template.colors)
    choices = [[item for item in weights[color].items() if item[1]] for color in template.colors.values()]
    for choice in itertools.product(*choices):
        at = dict(zip(names, (vertex for vertex, _ in choice), strict=True))
        if not distinct or len(set(at.values())) == len(at):
            key = [distance[at[a]][at[b]] for a, b in template.edges] + [v.ring for v in at.values()] * depths
            yield tuple(key), tuple(at.values()), math.prod(weight for _, weight in choice)


def template_table(*arguments, **options):
    counts = Counter()
    for key, _, weight in matches(*arguments, **options):
        counts[key] += weight
    return {key: count for key, count in counts.items() if count}


def rank_correlation(first, second):
    """Spearman's, from its definition: equal values share the mean of their places."""
    ranks = [
        [(each < x).sum() + (each == x).sum() / 2 for x in each] for each in map(np.array, (first, second))
    ]
    return np.corrcoef(ranks)[0, 1]
