"""Moving the nodes of a network, one at a time, to likelier vertices of a triangulation."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.kernels import kernel, step
from hyperscope.core.kernels.chains import RIGHT, ROWS, SPAN, descend
from hyperscope.core.kernels.tally import Tally, add, count, count_among, remove


class GridLikelihood(NamedTuple):
    """A graph and its likelihood on a grid, as the arrays that `visit` reads and updates."""

    starts: Ints
    neighbors: Ints
    """Those of node v are `neighbors[starts[v] : starts[v + 1]]`."""
    logs: Floats
    """By distance: what each pair adds to the log-likelihood, and what each edge adds besides."""
    histograms: Ints
    """By distance: the pairs, and the edges. Moves keep them up to date."""
    nodes: Floats
    """For each node, the log-likelihood of its pairs when it was last visited."""


@kernel
def visit(
    table: DescentTable, tally: Tally, fit: GridLikelihood, nodes: Ints, draws: Floats, steps: bool
) -> int:
    """Move each node to the likeliest of some vertices, and return how many nodes moved.

    The candidates are the node's own vertex, that vertex's neighbours if `steps` is set, and some random
    jumps. `draws` has three uniform numbers for each jump of each node. With no jumps and no `steps` no node
    moves, and the pairs and edges of each node are added to the histograms.
    """
    sizes, radius = table.ring_sizes, tally.rights.shape[1] - 1
    chain, queue = (
        np.empty((ROWS, radius + 2), np.int64),
        np.empty((4 * (table.reach + 2) ** 2 * radius, 2), np.int64),
    )
    rows = np.empty((6, 2 * radius + 1), np.int64)
    counts, old, new = rows[:2], rows[2:4], rows[4:]
    places, moves = np.empty((table.degree + draws.shape[1] + 2, 2), np.int64), 0
    for turn in range(len(nodes)):
        node = nodes[turn]
        others, ring = fit.neighbors[fit.starts[node] : fit.starts[node + 1]], tally.rings[node]
        index = tally.rights[node, ring]
        remove(tally, node)
        places[0, 0], places[0, 1], total = ring, index, 1
        if steps:
            state = descend(table, ring, index, chain)
            total = _neighbors(table, ring, state, chain, places)
        for jump in range(draws.shape[1] if len(others) else 0):
            # Land below an ancestor of a neighbour. Along the rings, like shares lie in like directions.
            other = others[int(draws[turn, jump, 0] * len(others))]
            depth = int(draws[turn, jump, 1] * (tally.rings[other] + 1))
            share = (tally.rights[other, depth] + 2 * draws[turn, jump, 2] - 0.5) / sizes[depth] % 1
            places[total, 0], places[total, 1] = ring, min(int(share * sizes[ring]), sizes[ring] - 1)
            total += 1
        best = 0
        for at in range(total):
            descend(table, places[at, 0], places[at, 1], chain)
            count(table, tally, places[at, 0], chain, queue, counts[0])
            count_among(table, tally, places[at, 0], chain, others, counts[1])
            value = 0.0
            for distance in range(counts.shape[1]):
                value += (
                    counts[0, distance] * fit.logs[0, distance] + counts[1, distance] * fit.logs[1, distance]
                )
            if at == 0 or value > fit.nodes[node] + 1e-9:
                best, fit.nodes[node] = at, value
                if at == 0:
                    old, counts = counts, old
                else:
                    new, counts = counts, new
        if best < total - 1:
            descend(table, places[best, 0], places[best, 1], chain)
        add(tally, node, places[best, 0], chain)
        moves += best > 0
        for kind in range(2):
            for distance in range(counts.shape[1]):
                if best:
                    fit.histograms[kind, distance] += new[kind, distance] - old[kind, distance]
                elif not steps:
                    fit.histograms[kind, distance] += old[kind, distance]
    return moves


@step
def _neighbors(table: DescentTable, ring: int, state: int, chain: Ints, places: Ints) -> int:
    """List a vertex's neighbours within the table's radius, from row 1 on. Return the rows filled."""
    total = 1
    for side in range(max(ring - 1, 0), min(ring + 2, len(table.ring_sizes) - 1)):
        low, high, stride = -chain[SPAN, side], 1, 1
        if side == ring:
            low, high, stride = -1, 2 if ring else -1, 2
        elif side > ring:
            high = table.first[state + 1] - table.first[state] + (ring > 0)
        for offset in range(low, high, stride):
            places[total, 0], places[total, 1] = side, (chain[RIGHT, side] + offset) % table.ring_sizes[side]
            total += 1
    return total
