"""Embedding a plain graph: the map that is most likely true, which is not the likeliest map.

The likeliest map overfits, since a node of low degree gains by drifting far out beside its neighbours. So the
radii get the prior of the random model, and are averaged over the maps that a Metropolis chain visits.
"""

import math

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates, wrapped
from hyperscope.core.grids.base import Grid
from hyperscope.core.libraries import require
from hyperscope.core.networks.network import Network, checked_network
from hyperscope.core.networks.search.base import BestSoFar, Search, check_searchable
from hyperscope.core.networks.search.initial_layout import initial_layout
from hyperscope.core.progress import part, report
from hyperscope.core.seeds import Seed, random_generator

_BUDGET = 1_200_000_000  # pairs of nodes, times sweeps in the plane
_PLANE_SWEEPS = range(5, 101)  # with room for fewer, the search is on the grid
_GRID_SWEEPS = 8
_DEGREE_SHARE = 0.7  # of each radius, after a search on the grid
_BURN_IN, _POLISH = 0.25, 0.15  # the shares of the sweeps before and after those that are averaged
_USUAL_ALPHA = 0.75  # gives degrees a power law of exponent 2.5
_ALPHAS = 0.25, 1.25  # the bounds of the prior's exponent


def embed(network: Network, grid: Grid | None = None, seed: Seed = 0) -> Network:
    """Return the network with the coordinates that are most likely true, judged by its edges alone.

    The angles start from nested communities, and the radii have a prior. Such a map predicts missing edges
    better than the likeliest map does. For a higher log-likelihood, follow it with `improve`.

    Args:
        network: A network. Any coordinates that it has are ignored.
        grid: The triangulation on which over 15,000 nodes are searched. The default is G711.
        seed: A whole number, which repeats the result, a NumPy generator, or `None` for a fresh one.

    Raises:
        InputError: If the network has over 500,000 nodes, or the grid is not a triangulation.

    Example:
        >>> import networkx as nx
        >>> from hyperscope.core import read_network
        >>> embed(read_network(nx.karate_club_graph()))
        <Network of 34 nodes and 78 edges, with coordinates>
    """
    return Inference(network, grid, seed).finish()


class Inference(Search):
    """The search of `embed`. It starts from the `initial_layout`, whatever coordinates the network has."""

    def __init__(self, network: Network, grid: Grid | None, seed: Seed) -> None:
        check_searchable(checked_network(network))
        require("numba", "Embedding a graph", "hyperscope embed FILE -o map.csv")
        rng = random_generator(seed)
        super().__init__(initial_layout(network, rng), grid, rng)

    def _search(self) -> None:
        sweeps = min(_BUDGET // len(self._points) ** 2, _PLANE_SWEEPS[-1])
        if sweeps not in _PLANE_SWEEPS:
            self._search_grid()
            return
        polishing = math.ceil(_POLISH * sweeps)
        with part(0, 1 - _POLISH):
            points = self._posterior_middle(sweeps - polishing)
        with part(1 - _POLISH, 1):
            self._polish_angles(points, polishing)

    def _search_grid(self) -> None:
        """Climb on the grid. In place of the prior, each radius goes back towards that of its degree."""
        expected = _expected_radii(self._start.graph.degrees)
        for found in self._grid_sweeps(_GRID_SWEEPS):
            r = _DEGREE_SHARE * expected + (1 - _DEGREE_SHARE) * found.points.r
            self.gain = found._replace(points=PolarCoordinates(r, found.points.theta))

    def _posterior_middle(self, sweeps: int) -> PolarCoordinates:
        """Return each node's mean radius and median angle over the maps that the chain visits.

        The prior has the density exp(alpha r) up to a rim, and alpha is fitted along the way.
        """
        from hyperscope.core.networks.search.in_plane import PlaneSearch  # it loads Numba

        rim = float(self._points.r.max())
        search = PlaneSearch(self._start.graph, self._points, rim)
        visited = [self._points]
        for sweep in range(sweeps):
            report(sweep / sweeps)
            mean_gap = np.clip(rim - visited[-1].r.mean(), 1 / _ALPHAS[1], 1 / _ALPHAS[0])
            search.sweep(self._rng, heat=1, alpha=float(1 / mean_gap))
            visited.append(search.points())
            self.gain = BestSoFar(search.curve.log_likelihood, visited[-1])
        kept = visited[1 + round(_BURN_IN * sweeps) :]
        # A node with neighbours in two places hops between them, and its mean angle would suit neither.
        angles = np.array([points.theta for points in kept])
        means = np.angle(np.exp(1j * angles).sum(axis=0))
        medians = means + np.median((angles - means + math.pi) % math.tau - math.pi, axis=0)
        return PolarCoordinates(np.mean([points.r for points in kept], axis=0), wrapped(medians))

    def _polish_angles(self, points: PolarCoordinates, sweeps: int) -> None:
        """Climb with the radii fixed, since angles that were averaged one by one do not fit each other."""
        from hyperscope.core.networks.search.in_plane import PlaneSearch

        search = PlaneSearch(self._start.graph, points)
        for sweep in range(sweeps):
            report(sweep / sweeps)
            search.sweep(self._rng, heat=0, keep_radii=True)
            self.gain = BestSoFar(search.curve.log_likelihood, search.points())


def _expected_radii(degrees: Ints) -> Floats:
    """Return the mean radius of a node of each degree in the random model, with the usual exponent.

    A node's degree is a Poisson variable whose mean grows by exp(1/2) with each unit inwards from the rim.
    """
    least = degrees.mean() * (1 - 0.5 / _USUAL_ALPHA)
    rim = 2 * math.log(2 * len(degrees) / least)
    gaps = np.linspace(0, rim, 500)
    means = least * np.exp(gaps / 2)
    distinct, numbers = np.unique(degrees, return_inverse=True)
    logs = np.outer(distinct, np.log(means)) - means - _USUAL_ALPHA * gaps
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    return np.asarray(rim - weights @ gaps / weights.sum(axis=1))[numbers]
