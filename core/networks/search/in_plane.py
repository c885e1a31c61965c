"""Moving nodes in the continuous plane, scored against all pairs."""

import numpy as np

from hyperscope.core.geometry.coordinates import PolarCoordinates, wrapped
from hyperscope.core.graphs import Adjacency
from hyperscope.core.kernels import plane_moves
from hyperscope.core.networks.link_curve import LinkCurve, fit_histograms, guide, link_logs
from hyperscope.core.progress import report

TRIES = 12
"""The places at which a node is scored in one sweep."""

_PAIRS_PER_REPORT = 50_000_000
_LEAST_R_LIMIT = 30.0  # nodes may always move out to this r, where an angle still has digits to spare


class PlaneSearch:
    """The nodes of a graph at points of the plane, which `sweep` moves to likelier ones.

    `curve` is the link curve that fits the present points best.
    """

    def __init__(self, graph: Adjacency, start: PolarCoordinates, rim: float | None = None) -> None:
        """`rim` is the largest r that a node may take. No node may start beyond it."""
        self._starts = graph.starts.astype(np.int64)
        self._neighbors = graph.heads.astype(np.int64)
        self._points = plane_moves.points_of(start.r, start.theta)
        self._largest = rim or max(float(start.r.max()), _LEAST_R_LIMIT)
        self._distances = plane_moves.bin_distances(self._largest)
        self.curve = self._refit()

    def points(self) -> PolarCoordinates:
        """Return a copy of the nodes' present coordinates."""
        return PolarCoordinates(self._points[plane_moves.R].copy(), wrapped(self._points[plane_moves.THETA]))

    def sweep(
        self, rng: np.random.Generator, heat: float, alpha: float = 0.0, keep_radii: bool = False
    ) -> None:
        """Try `TRIES` places for every node, and fit the link curve again.

        `heat` is about the largest loss in log-likelihood at which a move is still kept; 1 gives a
        Metropolis chain. `alpha` is the exponent of the prior on the radii.
        """
        count = self._points.shape[1]
        radius, temperature = guide(self._distances, self._histograms, self.curve)
        logs = link_logs(self._distances, radius, temperature).astype(np.float32)
        fit = plane_moves.PlaneLikelihood(
            self._starts, self._neighbors, logs, radius, self._largest, alpha, keep_radii
        )
        for nodes in np.array_split(rng.permutation(count), count * count * TRIES // _PAIRS_PER_REPORT + 1):
            report()
            plane_moves.visit(self._points, fit, nodes, rng.random((len(nodes), TRIES, 6)), float(heat))
        self.curve = self._refit()

    def _refit(self) -> LinkCurve:
        """Count the pairs and the edges by distance again, and return the curve that fits them."""
        count = self._points.shape[1]
        block = _PAIRS_PER_REPORT // count + 1
        self._histograms = np.zeros((2, len(self._distances)), np.int64)
        for start in range(0, count, block):
            report()
            stop = min(start + block, count)
            plane_moves.tally(self._points, self._starts, self._neighbors, start, stop, self._histograms)
        return fit_histograms(self._distances, self._histograms)
