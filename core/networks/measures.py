"""How well the coordinates of a network fit its edges and classes. docs/networks.md defines each figure."""

from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints, mean_ranks
from hyperscope.core.graphs import neighbors
from hyperscope.core.networks.classes import ClassAgreement, class_agreement, class_columns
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
HIERARCHY_METRICS = ("ancestor_map", "ancestor_mean_rank", "depth_correlation")

_MAX_STEPS = 30_000_000  # edges looked at for greedy routes; past that, to a sample of the targets
_LEAST_TARGETS = 30
_SAME_RADIUS = 1e-6  # points that were clipped to one radius differ by rounding, which must not rank them


class Evaluation(NamedTuple):
    """The figures of an embedding, with the details from which they come."""

    metrics: dict[str, Any]
    distance_histogram: DistanceHistogram
    precisions: Floats
    ranks: Floats
    """By node; NaN where it has no edge or was not sampled."""


def measure(network: Network) -> dict[str, Any]:
    """Return how well a network's coordinates fit its edges and its classes, in their own dimension.

    The keys are `nodes`, `edges` and `dimension`; for the edges, `auc`, `log_likelihood`, `radius`,
    `temperature`, `map`, `mean_rank`, `greedy_success` and `greedy_stretch`; for a hierarchy,
    `ancestor_map`, `ancestor_mean_rank` and `depth_correlation`; and for the classes,
    `class_agreement`, `class_chance` and `class_column`. A figure that does not apply is `None`. The key
    `sampled` lists those that were estimated from a sample, because the network is large.

    Args:
        network: Any network. Its classes are in the attribute that looks most like them.

    Raises:
        InputError: If the argument is not a network.

    Example:
        >>> from hyperscope.core import read_network
        >>> points = np.array([[0.0, 0.0], [0.1, 0.0], [-0.8, 0.0]])
        >>> figures = measure(read_network(points, [(0, 1)]))
        >>> figures["dimension"], figures["auc"], figures["class_agreement"]
        (2, 1.0, None)
    """
    return measure_with_classes(network)[0]


def measure_with_classes(network: Network) -> tuple[dict[str, Any], ClassAgreement | None]:
    """Return the result of `measure`, and the agreement of each node with its class if there are classes."""
    coordinates = checked_network(network).coordinates
    columns = [] if coordinates is None else class_columns(network)
    share = 0.5 if columns else 1
    with part(0, share):
        embedding = embedding_of(network)
        metrics = evaluate(embedding).metrics if embedding else _bare(len(network.names), len(network.edges))
    metrics["dimension"] = network.dimension
    if coordinates is None or not columns:
        return metrics, None
    with part(share, 1):
        agreement = class_agreement(coordinates, network.attributes[columns[0]])
    metrics["class_agreement"] = agreement.score
    metrics["class_chance"] = agreement.chance
    metrics["class_column"] = columns[0]
    if agreement.sampled:
        metrics["sampled"].append("class_agreement")
    return metrics, agreement


def embedding_of(network: Network) -> Embedding | None:
    """Return a network as the measures take it, or `None` if it lacks coordinates or edges."""
    if network.coordinates is None or not len(network.edges):
        return None
    return Embedding.of(network)


def evaluate(embedding: Embedding) -> Evaluation:
    """Return how well coordinates fit edges. The figures about classes are left as `None`."""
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
    metrics["dimension"] = embedding.coordinates.dimension
    if embedding.hierarchy:
        metrics["depth_correlation"] = _rank_correlation(embedding.coordinates.r, embedding.hierarchy.depths)
    return Evaluation(metrics, pairs, precisions, ranks)


def _bare(nodes: int, edges: int) -> dict[str, Any]:
    """Return every key of `measure`, with only the sizes filled in."""
    unknown = dict.fromkeys(
        ["dimension", *METRICS, *HIERARCHY_METRICS, "class_agreement", "class_chance", "class_column"]
    )
    return {"nodes": nodes, "edges": edges, **unknown, "sampled": []}


def _ranking(embedding: Embedding, near: Floats) -> tuple[dict[str, Any], Floats, Floats]:
    """Return the AUC and the figures about ranks, and then each node's precision and rank.

    `near` holds the lengths of the edges, in order.
    """
    by_neighbors, by_ancestors = _Ranks(len(embedding.coordinates)), _Ranks(len(embedding.coordinates))
    won = tried = 0.0
    for node, weight, row in embedding.rows():
        others = by_neighbors.add(node, weight, row, neighbors(embedding.graph, node))
        won += weight * (len(near) * len(others) - wins(others, near))
        tried += weight * len(near) * len(others)
        if embedding.hierarchy:
            by_ancestors.add(node, weight, row, np.array(embedding.hierarchy.ancestors(node), np.int64))
    metrics: dict[str, Any] = {"auc": float(won / tried)} if tried else {}
    metrics |= by_neighbors.means("") | by_ancestors.means("ancestor_")
    return metrics, by_neighbors.precisions, by_neighbors.ranks


class _Ranks:
    """For each node, how the nodes that should be nearest to it rank among all others."""

    def __init__(self, count: int) -> None:
        self.precisions, self.ranks, self._weights, self._sizes = np.full((4, count), np.nan)

    def add(self, node: int, weight: float, row: Floats, wanted: Ints) -> Floats:
        """Rank the `wanted` nodes by their distances in `row`, and return those of the others in order."""
        own, others = np.sort(row[wanted]), np.sort(np.delete(row, np.append(wanted, node)))
        if len(own):
            closer, found = others.searchsorted(own), np.arange(1, len(own) + 1)
            self.precisions[node] = (found / (found + closer)).mean()
            self.ranks[node] = closer.mean() + 1
            self._weights[node], self._sizes[node] = weight, len(own)
        return others

    def means(self, prefix: str) -> dict[str, float]:
        """Return the mAP over the nodes and the mean rank over the pairs, if there are any."""
        if not (known := np.isfinite(self._weights)).any():
            return {}
        weights = self._weights[known]
        return {
            f"{prefix}map": float(np.average(self.precisions[known], weights=weights)),
            f"{prefix}mean_rank": float(np.average(self.ranks[known], weights=weights * self._sizes[known])),
        }


def _rank_correlation(first: Floats, second: Ints) -> float | None:
    """Return Spearman's correlation, or `None` if either side never varies."""
    ranks = [mean_ranks(first, _SAME_RADIUS), mean_ranks(second)]
    return float(np.asarray(np.corrcoef(np.array(ranks)))[0, 1]) if all(map(np.ptp, ranks)) else None
