"""The other map with which the open one is compared: its scores, and how the nodes moved."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import param

from hyperscope.core.arrays import Floats
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.networks.comparison import Movement, matching_nodes, movement
from hyperscope.core.networks.measures import Evaluation, evaluate
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.observable import Observable, Starter
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.view import NetworkViewState


class Comparison(Observable):
    """What is known of the compared map, worked out in the background. Nodes have the open map's numbers."""

    evaluation = param.ClassSelector(class_=Evaluation, default=None)
    shares = param.Parameter(default=None, doc="Each node's share of that map's log-likelihood.")
    movement = param.ClassSelector(class_=Movement, default=None, doc="Only if both maps are in the plane.")

    def __init__(
        self,
        network_view: NetworkViewState,
        start: Starter,
        shares_of: Callable[[LoadedNetwork, Evaluation, str], Floats | None],
    ) -> None:
        """`shares_of` gives the nodes' shares for a map, its evaluation and the name of a grid."""
        super().__init__()
        self.network_view = network_view
        self.jobs = JobRunner()
        self._start, self._shares_of = start, shares_of
        self._maps: tuple[LoadedNetwork | None, LoadedNetwork | None] = None, None

    async def catch_up(self) -> None:
        """Lay the compared map over the open one, and measure it unless that is done."""
        loaded, other = self.network_view.current, self.network_view.compared
        if not other or (numbers := matching_nodes(loaded.network, other.network)) is None:
            return
        before, after = other.embedding.coordinates, loaded.embedding.coordinates
        with suppress(StoppedError):
            if isinstance(before, PolarCoordinates) and isinstance(after, PolarCoordinates):
                self.movement = await self.jobs.run("Comparing", partial(movement, before, after, numbers))
            if not self.evaluation:
                found = await self.jobs.run("Comparing", partial(evaluate, other.embedding))
                shares = await self.jobs.run(
                    "Comparing", partial(self._shares_of, other, found, self.network_view.grid)
                )
                matched = None if shares is None else np.append(shares, np.nan)[numbers]
                self.param.update(evaluation=found, shares=matched)

    def follow(self) -> None:
        """Take up the open map and the compared one, if either has changed."""
        before, self._maps = self._maps, (self.network_view.loaded, self.network_view.compared)
        if before == self._maps:
            return
        self.jobs.stop()
        if before[1] is not self.network_view.compared:
            self.param.update(evaluation=None, shares=None, movement=None)
        if self.network_view.compared:
            self._start(self.catch_up)
