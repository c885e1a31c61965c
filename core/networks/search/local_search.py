"""The whole search, from any start, in a form that can be stopped with its gains kept."""

import math
from typing import TYPE_CHECKING, NamedTuple

from hyperscope.core.errors import InputError
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.graphs import adjacency
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.names import DEFAULT_GRID, triangulation
from hyperscope.core.networks.likelihood import Embedding, distance_histogram
from hyperscope.core.networks.network import Network, checked_network
from hyperscope.core.networks.search.initial_layout import initial_coordinates
from hyperscope.core.progress import part, report
from hyperscope.core.seeds import Seed, random_generator

if TYPE_CHECKING:
    from hyperscope.core.networks.search.on_grid import GridSearch

_MAX_NODES = 500_000
_POLISH_BUDGET = 1_000_000_000  # pairs of nodes, times sweeps in the plane
_PLANE_SWEEPS = range(3, 101)  # in the plane; with room for fewer, there is no polish
_GRID_SWEEPS = {True: 5, False: 12}  # by whether a polish follows
_HEAT = 0.5  # the loss in log-likelihood that a move may get away with at first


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


def embed(network: Network, grid: Grid | None = None, seed: Seed = 0) -> Network:
    """Return the network with coordinates that are found from its edges alone.

    A first layout comes from the degrees and the graph's spectrum, and the search of `improve` follows.

    Args:
        network: A network. Any coordinates that it has are ignored.
        grid: The triangulation to search on. The default is G711.
        seed: A whole number, which repeats the result, a NumPy generator, or `None` for a fresh one.

    Raises:
        InputError: If the network has over 500,000 nodes, or the grid is not a triangulation.

    Example:
        >>> import networkx as nx
        >>> from hyperscope.core import read_network
        >>> embed(read_network(nx.karate_club_graph()))
        <Network of 34 nodes and 78 edges, with coordinates>
    """
    return LocalSearch(initial_layout(network), grid, seed).finish()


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


def initial_layout(network: Network) -> Network:
    """Return the network with the coordinates from which `embed` starts."""
    graph = adjacency(checked_network(network).edges, len(network.names))
    return network.placed_at(initial_coordinates(graph))


class BestSoFar(NamedTuple):
    """The best state that a search has reached.

    While the search is on the grid, the likelihood is the grid's and there are no points.
    """

    log_likelihood: float
    points: PolarCoordinates | None


class LocalSearch:
    """One search for likelier coordinates of a network: on a grid, and then in the plane.

    `run` may be cut short at any `progress.report`, or by Ctrl+C. `result` is good at any time.
    """

    def __init__(self, network: Network, grid: Grid | None, seed: Seed) -> None:
        self._network = network
        self._start = Embedding.of(network)
        count = len(network.names)
        assert isinstance(self._start.coordinates, PolarCoordinates)
        self._points = self._start.coordinates
        self._grid = triangulation(DEFAULT_GRID if grid is None else grid)
        if count > _MAX_NODES:
            raise InputError(f"{count:,} nodes are over the search's limit of {_MAX_NODES:,}. Take a part.")
        self._rng = random_generator(seed)
        self._on_grid: GridSearch | None = None
        self.gain: BestSoFar | None = None
        self.before: float | None = None
        self.after: float | None = None
        """The log-likelihoods as `measure` gives them, once there is a `result`."""

    def run(self) -> None:
        """Search until the sweeps are used up, keeping `gain` up to date."""
        count = len(self._start.coordinates)
        if len(self._start.edges) in (0, math.comb(count, 2)):  # any map fits these as well as any other
            return
        sweeps = min(_POLISH_BUDGET // count**2, _PLANE_SWEEPS[-1])
        polish = sweeps in _PLANE_SWEEPS
        with part(0, 0.2 if polish else 1):
            self._search_grid(_GRID_SWEEPS[polish])
        if polish:
            with part(0.2, 1):
                self._polish(sweeps)

    def finish(self) -> Network:
        """Run the whole search, and return its result."""
        self.run()
        return self.result()

    def result(self) -> Network:
        """Return the network with the best coordinates so far, if `measure` would find them likelier."""
        self.before = self.after = _likelihood(self._start)
        points = self._best_points()
        if not points or self.before is None:
            return self._network
        found = _likelihood(self._start._replace(coordinates=points))
        if found is None or found <= self.before:
            return self._network
        self.after = found
        return self._network.placed_at(points)

    def _best_points(self) -> PolarCoordinates | None:
        if self.gain and self.gain.points:
            return self.gain.points
        return self._on_grid.points() if self._on_grid else None

    def _search_grid(self, sweeps: int) -> None:
        from hyperscope.core.networks.search.on_grid import GridSearch  # it loads Numba

        self._on_grid = search = GridSearch(self._grid, self._start.graph, self._points)
        for sweep in range(sweeps):
            with part(sweep / sweeps, (sweep + 1) / sweeps):
                moves = search.sweep(self._rng)
            self.gain = BestSoFar(search.curve.log_likelihood, None)
            if not moves:
                break

    def _polish(self, sweeps: int) -> None:
        """Search in the plane, accepting smaller and smaller losses, and at last only gains.

        The grid is coarse, so if the network's own coordinates are likelier than the grid's, it starts from
        those.
        """
        from hyperscope.core.networks.search.in_plane import PlaneSearch

        assert self._on_grid
        starts = [PlaneSearch(self._start.graph, points) for points in (self._on_grid.points(), self._points)]
        search = max(starts, key=lambda each: each.curve.log_likelihood)
        self.gain = BestSoFar(search.curve.log_likelihood, search.points())
        for sweep in range(sweeps):
            report(sweep / sweeps)
            cooling = max(1 - 1.25 * sweep / sweeps, 0)  # the last fifth of the sweeps takes only gains
            search.sweep(self._rng, _HEAT * sweeps / _PLANE_SWEEPS[-1] * cooling)
            if search.curve.log_likelihood > self.gain.log_likelihood:
                self.gain = BestSoFar(search.curve.log_likelihood, search.points())


def _likelihood(embedding: Embedding) -> float | None:
    curve = distance_histogram(embedding).curve()
    return curve.log_likelihood if curve else None
