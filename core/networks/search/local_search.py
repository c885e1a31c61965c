"""Improving a map: the pure climb of the likelihood, on a grid and then in the plane."""

from hyperscope.core.errors import InputError
from hyperscope.core.grids.base import Grid
from hyperscope.core.libraries import require
from hyperscope.core.networks.network import Network, checked_network
from hyperscope.core.networks.search.base import BestSoFar, Search
from hyperscope.core.progress import part, report
from hyperscope.core.seeds import Seed

_POLISH_BUDGET = 1_000_000_000  # pairs of nodes, times sweeps in the plane
_CHEAP_BUDGET = 80_000_000  # the same, within which a small network gets more than the usual sweeps
_LEAST_SWEEPS, _USUAL_SWEEPS = 3, 100  # in the plane; with room for fewer, there is no polish
_GRID_SWEEPS = {True: 5, False: 12}  # by whether a polish follows
_COOLING_SWEEPS = 200  # a polish of this many starts at heat 1, and a shorter one cooler


def improve(network: Network, grid: Grid | None = None, seed: Seed = 0) -> Network:
    """Return the network with likelier coordinates, or with its own if the search finds none.

    Nodes move between the vertices of a grid, as the paper proposes under "Embedding HRGs". If the network is
    small enough, their places are then polished in the plane.

    Args:
        network: A network with both coordinates in the plane and edges.
        grid: The triangulation to search on. The default is G711.
        seed: A whole number, which repeats the result, a NumPy generator, or `None` for a fresh one.

    Raises:
        InputError: If the network lacks coordinates or edges, has more than two dimensions or over
            500,000 nodes, or if the grid is not a triangulation.

    Example:
        >>> from hyperscope.core import Dhrg, grid, measure
        >>> network = Dhrg.tuned(grid("G710"), n=30, degree=4).sample(seed=1)
        >>> measure(improve(network))["log_likelihood"] >= measure(network)["log_likelihood"]
        True
    """
    return LocalSearch(improvable(network), grid, seed).finish()


def improvable(network: Network) -> Network:
    """Return the network if it has both coordinates in the plane and edges, and refuse it otherwise."""
    if checked_network(network).r is None:
        raise InputError("These are edges without coordinates. Give the coordinates too, or use embed.")
    if network.dimension != 2:
        raise InputError(
            f"Improving is for the plane, and these points have {network.dimension} dimensions. "
            "Use project first."
        )
    if not len(network.edges):
        raise InputError("There are no edges to fit the coordinates to. Give the file of edges too.")
    return network


class LocalSearch(Search):
    """The search of `improve`."""

    def __init__(self, network: Network, grid: Grid | None, seed: Seed) -> None:
        require("numba", "Improving a map", "hyperscope improve FILE… -o map.csv")
        super().__init__(network, grid, seed)

    def _search(self) -> None:
        count = len(self._points)
        wanted = max(_USUAL_SWEEPS, min(2 * count, _CHEAP_BUDGET // count**2))
        sweeps = min(wanted, _POLISH_BUDGET // count**2)
        polish = sweeps >= _LEAST_SWEEPS
        with part(0, 0.2 if polish else 1):
            for found in self._grid_sweeps(_GRID_SWEEPS[polish]):
                self.gain = found
        if polish:
            with part(0.2, 1):
                self._polish(sweeps)

    def _polish(self, sweeps: int) -> None:
        """Search in the plane, accepting smaller and smaller losses, and at last only gains.

        The grid is coarse, so if the network's own coordinates are likelier than the grid's, it starts from
        those.
        """
        from hyperscope.core.networks.search.in_plane import PlaneSearch

        assert self.gain
        starts = [PlaneSearch(self._start.graph, points) for points in (self.gain.points, self._points)]
        search = max(starts, key=lambda each: each.curve.log_likelihood)
        self.gain = BestSoFar(search.curve.log_likelihood, search.points())
        for sweep in range(sweeps):
            report(sweep / sweeps)
            cooling = max(1 - 1.25 * sweep / sweeps, 0)  # the last fifth of the sweeps takes only gains
            search.sweep(self._rng, min(sweeps / _COOLING_SWEEPS, 1) * cooling)
            if search.curve.log_likelihood > self.gain.log_likelihood:
                self.gain = BestSoFar(search.curve.log_likelihood, search.points())
