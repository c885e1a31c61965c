"""Local search on a grid: nodes stand on vertices, and the likelihood comes from the pair histogram.

This is the method of "Embedding HRGs" in the paper. The pair counter of Theorem 14 scores a move in O(R²)
steps and O(R) more for each of the node's edges, however many nodes there are.
"""

import math

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates, wrapped
from hyperscope.core.graphs import Adjacency
from hyperscope.core.grids.subdivided import Triangulation
from hyperscope.core.kernels import grid_moves, tally
from hyperscope.core.networks.link_curve import LinkCurve, fit_histograms, guide, link_logs
from hyperscope.core.progress import report

_BLOCK = 1_000  # nodes visited between two reports
_MIXING = 200  # places by which the order of a sweep strays from that round the circle
_JUMPS = 6  # distant vertices that are tried for a node in one sweep
_EXTRA_RINGS = 2  # rings that nodes may move beyond the furthest at the start


class GridSearch:
    """The nodes of a graph on their nearest vertices, from which `sweep` moves them to likelier ones.

    `curve` is the link curve that fits the present vertices best. Nodes whose index would outgrow int64
    are drawn in along their rays.
    """

    def __init__(self, grid: Triangulation, graph: Adjacency, points: PolarCoordinates) -> None:
        self._grid = grid
        # Inside, nodes are numbered round the circle, so that those which meet are close in memory too.
        order = np.argsort(points.theta, kind="stable")
        self._ranks = np.argsort(order)
        graph = graph.subgraph(order)
        r, theta = points.r[order], points.theta[order]
        last = grid.branches.largest_radius
        batch = _snapped(grid, r, theta, last)
        radius = min(int(batch[:, 0].max()) + _EXTRA_RINGS, last)
        self._table = grid.branches.table(radius, grid.tree.reach)
        self._tally = tally.Tally.empty(len(r), radius)
        for start in range(0, len(r), _BLOCK):
            report()
            self._tally = self._tally.with_room(_BLOCK)
            tally.add_all(self._table, self._tally, batch, start, min(start + _BLOCK, len(r)))
        histograms = np.zeros((2, 2 * radius + 1), np.int64)
        starts, neighbors = graph.starts.astype(np.int64), graph.heads.astype(np.int64)
        self._fit = grid_moves.GridLikelihood(
            starts, neighbors, np.zeros(histograms.shape), histograms, np.zeros(len(r))
        )
        self.shares()
        self.curve = self._refit()

    @property
    def histograms(self) -> Ints:
        """Two rows, by distance: the number of unordered pairs of nodes, and that of edges."""
        return self._fit.histograms.copy()

    @property
    def vertices(self) -> Ints:
        """The vertex of each node, as a batch."""
        rings = self._tally.rings[self._ranks]
        return np.column_stack([rings, self._tally.rights[self._ranks, rings]])

    def points(self) -> PolarCoordinates:
        """Return the coordinates of the nodes' vertices."""
        r, theta = self._grid.polar(self.vertices)
        return PolarCoordinates(r, wrapped(theta))

    def shares(self) -> Floats:
        """Return each node's share of the log-likelihood. The histograms are counted afresh on the way."""
        nodes = np.arange(len(self._tally.rings))
        self._fit.histograms[:] = 0
        self._visit(nodes, np.empty((len(nodes), 0, 3)), steps=False)
        self._fit.histograms[:] //= 2
        return self._fit.nodes[self._ranks] / 2

    def sweep(self, rng: np.random.Generator) -> int:
        """Give every node one move, fit the link curve again, and return how many nodes moved."""
        nodes = np.argsort(np.arange(len(self._ranks)) + _MIXING * rng.random(len(self._ranks)))
        moves = self._visit(nodes, rng.random((len(nodes), _JUMPS, 3)), steps=True)
        self.curve = self._refit()
        return moves

    def _visit(self, nodes: Ints, draws: Floats, steps: bool) -> int:
        moves = 0
        for start in range(0, len(nodes), _BLOCK):
            report(start / len(nodes) if steps else None)
            part = slice(start, start + _BLOCK)
            self._tally = self._tally.with_room(_BLOCK)
            moves += grid_moves.visit(self._table, self._tally, self._fit, nodes[part], draws[part], steps)
        return moves

    def _refit(self) -> LinkCurve:
        distances = np.arange(self._fit.histograms.shape[1], dtype=np.float64)
        curve = fit_histograms(distances, self._fit.histograms)
        self._fit.logs[:] = link_logs(distances, *guide(distances, self._fit.histograms, curve))
        return curve


def _snapped(grid: Triangulation, r: Floats, theta: Floats, last: int) -> Ints:
    """Return the vertices nearest to some points, after drawing in those that lie beyond the ring `last`."""
    r = np.minimum(r, 0.9 * last * math.log(grid.growth))
    batch = grid.locate(r, theta)
    while len(far := np.flatnonzero(batch[:, 0] > last)):
        r[far] *= 0.9
        batch[far] = grid.locate(r[far], theta[far])
    return batch.astype(np.int64)
