"""How well the coordinates of a network fit its edges. docs/networks.md defines each figure."""

from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.graphs import neighbors
from hyperscope.core.networks.likelihood import DistanceHistogram, Embedding, distance_histogram
from hyperscope.core.networks.link_curve import wins
from hyperscope.core.networks.network import Network, checked_network
from hyperscope.core.networks.routes import greedy_metrics
from hyperscope.core.progress import part

METRICS = (
    "auc",
    "log_likelihood",
    "radius",
    "temperature",
    "map",
    "mean_rank",
    "greedy_success",
    "greedy_stretch",
)

_MAX_STEPS = 30_000_000  # edges looked at for greedy routes; past that, to a sample of the targets
_LEAST_TARGETS = 30


class Evaluation(NamedTuple):
    metrics: dict[str, Any]
    distance_histogram: DistanceHistogram
    precisions: Floats
    ranks: Floats
    """By node; NaN where it has no edge or was not sampled."""


def measure(network: Network) -> dict[str, Any]:
    """The `nodes` and `edges`, each of `METRICS` or `None`, and the names of those that were `sampled`."""
    if embedding := embedding_of(checked_network(network)):
        return evaluate(embedding).metrics
    return _bare(len(network.names), len(network.edges))


def embedding_of(network: Network) -> Embedding | None:
    if network.coordinates is None or not len(network.edges):
        return None
    return Embedding.of(network)


def evaluate(embedding: Embedding) -> Evaluation:
    count = len(embedding.coordinates)
    with part(0, 0.25):
        pairs = distance_histogram(embedding)
    with part(0.25, 0.7):
        found, precisions, ranks = _ranking(embedding, np.sort(pairs.edges))
    if curve := pairs.curve():
        found |= curve._asdict()
    affordable = max(_MAX_STEPS // (len(embedding.edges) + count) // 4, _LEAST_TARGETS)
    with part(0.7, 1):
        routes = greedy_metrics(embedding, np.random.default_rng(0).permutation(count)[:affordable])
    sampled = list(found) * embedding.sampled + list(routes) * (affordable < count)
    metrics = _bare(count, len(embedding.edges)) | found | routes | {"sampled": sampled}
    return Evaluation(metrics, pairs, precisions, ranks)


def _bare(nodes: int, edges: int) -> dict[str, Any]:
    return {"nodes": nodes, "edges": edges, **dict.fromkeys(METRICS), "sampled": []}


def _ranking(embedding: Embedding, near: Floats) -> tuple[dict[str, Any], Floats, Floats]:
    precisions, ranks, weights = np.full((3, len(embedding.coordinates)), np.nan)
    won = tried = 0.0
    for node, weight, row in embedding.rows():
        linked = neighbors(embedding.graph, node)
        own, others = np.sort(row[linked]), np.sort(np.delete(row, np.append(linked, node)))
        won += weight * (len(near) * len(others) - wins(others, near))
        tried += weight * len(near) * len(others)
        if len(own):
            closer, found = others.searchsorted(own), np.arange(1, len(own) + 1)
            precisions[node], ranks[node], weights[node] = (
                (found / (found + closer)).mean(),
                closer.mean() + 1,
                weight,
            )
    metrics: dict[str, Any] = {"auc": float(won / tried)} if tried else {}
    if (known := np.isfinite(weights)).any():
        ends = weights * np.diff(embedding.graph.indptr)
        metrics["map"] = float(np.average(precisions[known], weights=weights[known]))
        metrics["mean_rank"] = float(np.average(ranks[known], weights=ends[known]))
    return metrics, precisions, ranks
