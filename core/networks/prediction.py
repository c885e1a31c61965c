"""Checking `embed` on edges that it has not seen."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Flags, Ints
from hyperscope.core.errors import InputError
from hyperscope.core.graphs import adjacency, non_edges
from hyperscope.core.grids.base import Grid
from hyperscope.core.libraries import require
from hyperscope.core.networks.link_curve import auc
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.search.inference import embed
from hyperscope.core.seeds import Seed, random_generator

_HELD_SHARE = 0.1
_MOST_PAIRS = 200_000  # past that, the pairs that are not edges are a sample


class Prediction(NamedTuple):
    """How well edges that were held out are told from pairs that are not edges, as two AUCs."""

    held_out: int
    held_out_auc: float
    """By their distance in a map of the other edges."""
    common_neighbors_auc: float
    """By their number of common neighbours along the other edges."""


def predict_held_out(network: Network, grid: Grid | None, seed: Seed) -> Prediction:
    """Embed a network without a tenth of its edges, and return how well those are predicted."""
    rng, count = random_generator(seed), len(network.names)
    is_held = held_out_edges(network.edges, count, rng)
    held, others = network.edges[is_held], _other_pairs(network.edges, count, rng)
    if not len(held):
        raise InputError("No edge can be held out without leaving a node with none. Give a denser graph.")
    if not len(others):
        raise InputError(
            "Nearly every pair is an edge, so there is nothing to predict. Give a sparser graph."
        )
    require("numba", "Predicting edges", "hyperscope embed FILE -o map.csv --hold-out")
    rest = embed(replace(network, edges=network.edges[~is_held], arcs=None), grid, rng)
    graph = adjacency(rest.edges, count)
    of_held, of_others = (graph.common_neighbors(each).astype(np.float64) for each in (held, others))
    return Prediction(
        len(held),
        auc(rest.distances(*held.T), rest.distances(*others.T)),
        auc(-of_held, -of_others),
    )


def held_out_edges(edges: Ints, count: int, rng: np.random.Generator) -> Flags:
    """Return which edges to hold out: a random tenth, or as many as leave every node with an edge."""
    degrees = np.bincount(edges.ravel(), minlength=count).tolist()
    wanted = max(round(_HELD_SHARE * len(edges)), 1)
    is_held = np.zeros(len(edges), np.bool_)
    for edge in rng.permutation(len(edges)):
        first, second = edges[edge].tolist()
        if degrees[first] > 1 and degrees[second] > 1:
            degrees[first] -= 1
            degrees[second] -= 1
            is_held[edge] = True
            wanted -= 1
            if not wanted:
                break
    return is_held


def _other_pairs(edges: Ints, count: int, rng: np.random.Generator) -> Ints:
    """Return the pairs that are not edges, or a sample of them."""
    if count * (count - 1) // 2 <= _MOST_PAIRS:
        pairs = np.column_stack(np.triu_indices(count, 1))
    else:
        pairs = np.sort(rng.integers(count, size=(_MOST_PAIRS, 2)), axis=1)
    return non_edges(pairs, edges, count)
