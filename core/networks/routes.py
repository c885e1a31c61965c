"""Greedy routes: each node hands on to its neighbour nearest the target. A route fails in a circle."""

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.networks.likelihood import Embedding
from hyperscope.core.progress import report


def greedy_route(embedding: Embedding, source: int, target: int) -> list[int]:
    """Return the nodes of a route up to the target, or else up to the last node before one would repeat."""
    onward, route = _onward(embedding, target), {source: None}
    while (source := int(onward[source])) not in route:
        route[source] = None
    return list(route)


def greedy_metrics(embedding: Embedding, targets: Ints) -> dict[str, float]:
    """Return the success and the stretch of the routes to `targets`, or nothing if no route arrives."""
    tried, arrived, stretch = 0, 0, 0.0
    for number, target in enumerate(targets.tolist()):
        report(number / len(targets))
        onward, hops = _onward(embedding, target), np.ones(len(embedding.coordinates), np.int64)
        hops[target] = 0
        for _ in range(len(hops).bit_length()):  # each round doubles how far `onward` leads
            hops, onward = hops + hops[onward], onward[onward]
        shortest = embedding.graph.hops_from(target)
        good = (onward == target) & (shortest > 0)
        tried += int(np.isfinite(shortest).sum()) - 1
        arrived += int(good.sum())
        stretch += float((hops[good] / shortest[good]).sum())
    return {"greedy_success": arrived / tried, "greedy_stretch": stretch / arrived} if arrived else {}


def _onward(embedding: Embedding, target: int) -> Ints:
    """Return the node to which each node hands on. The target and nodes without edges keep the message."""
    graph, left = embedding.graph, embedding.row(target)
    left[target] = -1  # another node may have the very same place
    degrees, offers, onward = graph.degrees, left[graph.heads], np.arange(len(left))
    linked, starts = degrees.nonzero()[0], graph.starts[:-1][degrees > 0]
    best = (offers == np.minimum.reduceat(offers, starts).repeat(degrees[linked])).nonzero()[0]
    onward[linked] = graph.heads[best[best.searchsorted(starts)]]
    onward[target] = target
    return onward
