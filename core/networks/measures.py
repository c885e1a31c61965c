"""How well the coordinates of a network fit its edges. docs/networks.md defines each figure."""

from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.graphs import neighbors
from hyperscope.core.networks.likelihood import Map, Spectrum, spectrum
from hyperscope.core.networks.link_curve import wins
from hyperscope.core.networks.network import Network, checked_network
from hyperscope.core.networks.routes import greedy_figures
from hyperscope.core.progress import part

FIGURES = (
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


class Assessment(NamedTuple):
    figures: dict[str, Any]
    spectrum: Spectrum
    precisions: Floats
    ranks: Floats
    """By node; NaN where it has no edge or was not sampled."""


def measure(network: Network) -> dict[str, Any]:
    """The `nodes` and `edges`, each of `FIGURES` or `None`, and the names of those that were `sampled`."""
    if embedded := map_of(checked_network(network)):
        return assess(embedded).figures
    return _bare(len(network.names), len(network.edges))


def map_of(network: Network) -> Map | None:
    if network.r is None or network.theta is None or not len(network.edges):
        return None
    return Map.of(network)


def assess(embedded: Map) -> Assessment:
    count = len(embedded.r)
    with part(0, 0.25):
        pairs = spectrum(embedded)
    with part(0.25, 0.7):
        found, precisions, ranks = _ranking(embedded, np.sort(pairs.edges))
    if curve := pairs.curve():
        found |= curve._asdict()
    affordable = max(_MAX_STEPS // (len(embedded.edges) + count) // 4, _LEAST_TARGETS)
    with part(0.7, 1):
        routes = greedy_figures(embedded, np.random.default_rng(0).permutation(count)[:affordable])
    sampled = list(found) * embedded.sampled + list(routes) * (affordable < count)
    figures = _bare(count, len(embedded.edges)) | found | routes | {"sampled": sampled}
    return Assessment(figures, pairs, precisions, ranks)


def _bare(nodes: int, edges: int) -> dict[str, Any]:
    return {"nodes": nodes, "edges": edges, **dict.fromkeys(FIGURES), "sampled": []}


def _ranking(embedded: Map, near: Floats) -> tuple[dict[str, Any], Floats, Floats]:
    precisions, ranks, weights = np.full((3, len(embedded.r)), np.nan)
    won = tried = 0.0
    for node, weight, row in embedded.rows():
        linked = neighbors(embedded.graph, node)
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
    figures: dict[str, Any] = {"auc": float(won / tried)} if tried else {}
    if (known := np.isfinite(weights)).any():
        ends = weights * np.diff(embedded.graph.indptr)
        figures["map"] = float(np.average(precisions[known], weights=weights[known]))
        figures["mean_rank"] = float(np.average(ranks[known], weights=ends[known]))
    return figures, precisions, ranks
