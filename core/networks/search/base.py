"""What both searches share: they can be watched, and stopped with their gains kept."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from hyperscope.core.errors import InputError
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.graphs import adjacency
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.names import DEFAULT_GRID, triangulation
from hyperscope.core.networks.likelihood import Embedding, log_likelihood
from hyperscope.core.networks.network import Network
from hyperscope.core.progress import part
from hyperscope.core.seeds import Seed, random_generator

_MAX_NODES = 500_000


class BestSoFar(NamedTuple):
    """The map that a search would give if it were stopped now."""

    log_likelihood: float
    points: PolarCoordinates
    on_grid: bool = False
    """Whether the likelihood is that of the grid's distances."""


class Search(ABC):
    """One search for the coordinates of a network, from those that it has.

    `run` may be cut short at any `progress.report`, or by Ctrl+C. `result` is good at any time.
    """

    def __init__(self, network: Network, grid: Grid | None, seed: Seed) -> None:
        check_searchable(network)
        self._network = network
        points = network.coordinates
        assert isinstance(points, PolarCoordinates)
        self._points = points
        self._start = Embedding(points, network.edges, adjacency(network.edges, len(points)), hierarchy=None)
        self._grid = triangulation(DEFAULT_GRID if grid is None else grid)
        self._rng = random_generator(seed)
        self.gain: BestSoFar | None = None
        self.before: float | None = None
        self.after: float | None = None
        """The log-likelihoods as `measure` gives them, once there is a `result`."""

    def run(self) -> None:
        """Search until the sweeps are used up, keeping `gain` up to date."""
        # With no edges or all of them, any map fits as well as any other.
        if len(self._start.edges) not in (0, math.comb(len(self._points), 2)):
            self._search()

    def finish(self) -> Network:
        """Run the whole search, and return its result."""
        self.run()
        return self.result()

    def result(self) -> Network:
        """Return the network with the best coordinates so far, if `measure` would find them likelier."""
        self.before = self.after = log_likelihood(self._start)
        if not self.gain or self.before is None:
            return self._network
        found = log_likelihood(self._start._replace(coordinates=self.gain.points))
        if found is None or found <= self.before:
            return self._network
        self.after = found
        return self._network.placed_at(self.gain.points)

    @abstractmethod
    def _search(self) -> None:
        """Do the work of `run`."""

    def _grid_sweeps(self, sweeps: int) -> Iterator[BestSoFar]:
        """Yield the map after each sweep on the grid, until no node moves."""
        from hyperscope.core.networks.search.on_grid import GridSearch  # it loads Numba

        search = GridSearch(self._grid, self._start.graph, self._points)
        for sweep in range(sweeps):
            with part(sweep / sweeps, (sweep + 1) / sweeps):
                moves = search.sweep(self._rng)
            yield BestSoFar(search.curve.log_likelihood, search.points(), on_grid=True)
            if not moves:
                return


def check_searchable(network: Network) -> None:
    """Raise `InputError` if a network has too many nodes for a search."""
    if (count := len(network.names)) > _MAX_NODES:
        raise InputError(f"{count:,} nodes are over the search's limit of {_MAX_NODES:,}. Take a part.")
