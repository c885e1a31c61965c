"""The sliders of the random model, what to expect of it, and what a sample of it has."""

import math
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
import param

from hyperscope.core.arrays import Floats
from hyperscope.core.graphs import triangle_count
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.observable import Observable, Starter
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.loader import NetworkLoader
from hyperscope.viz.state.networks.samples import ModelSettings

SIZES = [100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000, 50_000, 100_000]


class GraphStatistics(NamedTuple):
    """The mean degree, triangles and clustering of a graph, or their expected values."""

    degree: float
    triangles: float
    clustering: float
    by_ring: Floats
    """The mean degree in each ring; NaN where there is no node."""


class RandomModelState(Observable):
    """The settings of the random model, with its expected statistics and those of its last sample."""

    count: param.Selector[int] = param.Selector(
        default=1_000, objects={f"{n:,}": n for n in SIZES}, label="Nodes"
    )
    degree = param.Integer(default=8, bounds=(2, 30), label="Mean degree")
    exponent = param.Number(default=2.5, bounds=(2.1, 4), step=0.1)
    temperature = param.Number(default=0.4, bounds=(0, 1), step=0.05)

    expected = param.ClassSelector(class_=GraphStatistics, default=None)
    observed = param.ClassSelector(
        class_=GraphStatistics, default=None, doc="Of the last sample of this very model."
    )

    def __init__(self, loader: NetworkLoader, start: Starter) -> None:
        super().__init__()
        self._loader = loader
        self._jobs = JobRunner()
        self.param.watch(lambda *_: start(self.expect), ["count", "degree", "exponent", "temperature"])
        loader.network_view.param.watch(lambda _: start(self.expect) if self.expected else None, "grid")

    async def expect(self) -> None:
        """Compute the expected statistics of the present settings, in a thread."""
        self.observed = None
        with suppress(StoppedError):
            self.expected = await self._jobs.run("Tuning", partial(_expected, self._settings()))

    async def draw(self) -> None:
        """Generate a random graph, and open it."""
        settings = self._settings()
        statistics = []

        def job() -> LoadedNetwork:
            loaded = settings.drawn(int(np.random.default_rng().integers(10**6)))
            statistics.append(_observed(loaded))
            return loaded

        if await self._loader.make("Generating", job) and settings == self._settings():
            self.observed = statistics[0]

    def _settings(self) -> ModelSettings:
        shape = round(self.exponent, 3), round(self.temperature, 3)
        return ModelSettings(self.count, self.degree, *shape, self._loader.network_view.grid)


def _expected(settings: ModelSettings) -> GraphStatistics:
    model = settings.model()
    scores = model.expected_degree(), model.expected_triangles(), model.expected_clustering()
    return GraphStatistics(*scores, model.expected_degree_by_ring())


def _observed(loaded: LoadedNetwork) -> GraphStatistics:
    assert loaded.network.vertices is not None
    degrees = loaded.degrees
    rings = loaded.network.vertices[:, 0].astype(np.intp)
    triangles = float(triangle_count(loaded.network.edges, len(degrees)))
    paths = float((degrees * (degrees - 1)).sum()) / 2
    with np.errstate(invalid="ignore"):
        by_ring = np.bincount(rings, degrees) / np.bincount(rings)
    return GraphStatistics(
        float(degrees.mean()), triangles, 3 * triangles / paths if paths else math.nan, by_ring
    )
