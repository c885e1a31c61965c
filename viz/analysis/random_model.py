"""The sliders of the random model, what to expect of it, and what a sample of it has."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import param

from hyperscope.core.arrays import Floats
from hyperscope.viz.jobs import StoppedError, Worker
from hyperscope.viz.observable import Watched
from hyperscope.viz.state.networks.loaded import Document
from hyperscope.viz.state.networks.loader import Desk
from hyperscope.viz.state.networks.samples import Settings

SIZES = [100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000, 50_000, 100_000]


class Profile(NamedTuple):
    degree: float
    triangles: float
    clustering: float
    by_ring: Floats
    """The mean degree in each ring; NaN where there is no node."""


class Modelling(Watched):
    count: param.Selector[int] = param.Selector(
        default=1_000, objects={f"{n:,}": n for n in SIZES}, label="Nodes"
    )
    degree = param.Integer(default=8, bounds=(2, 30), label="Mean degree")
    exponent = param.Number(default=2.5, bounds=(2.1, 4), step=0.1)
    temperature = param.Number(default=0.4, bounds=(0, 1), step=0.05)

    expected = param.ClassSelector(class_=Profile, default=None)
    observed = param.ClassSelector(class_=Profile, default=None, doc="Of the last sample of this very model.")

    def __init__(self, desk: Desk, start: Callable[[Callable[[], Any]], object]) -> None:
        super().__init__()
        self._desk, self._worker = desk, Worker()
        self.param.watch(lambda *_: start(self.expect), ["count", "degree", "exponent", "temperature"])
        desk.study.param.watch(lambda _: self.expected and start(self.expect), "grid")

    async def expect(self) -> None:
        self.observed = None
        with suppress(StoppedError):
            self.expected = await self._worker.run("Tuning", partial(_expected, self._settings()))

    async def draw(self) -> None:
        settings, profiles = self._settings(), []

        def job() -> Document:
            document = settings.drawn(int(np.random.default_rng().integers(10**6)))
            profiles.append(_observed(document))
            return document

        if await self._desk.make("Generating", job) and settings == self._settings():
            self.observed = profiles[0]

    def _settings(self) -> Settings:
        shape = round(self.exponent, 3), round(self.temperature, 3)
        return Settings(self.count, self.degree, *shape, self._desk.study.grid)


def _expected(settings: Settings) -> Profile:
    model = settings.model()
    figures = model.expected_degree(), model.expected_triangles(), model.expected_clustering()
    return Profile(*figures, model.expected_degree_by_ring())


def _observed(document: Document) -> Profile:
    from scipy.sparse import tril  # it takes a while to load

    assert document.network.vertices is not None
    degrees, rings = document.degrees, document.network.vertices[:, 0].astype(np.int64)
    # With each edge pointing to its end of higher degree, there are few paths of two edges.
    order = np.argsort(-degrees)
    upward = tril(document.embedded.graph[order][:, order], format="csr")
    triangles, paths = float(((upward @ upward) * upward).sum()), float((degrees * (degrees - 1)).sum()) / 2
    with np.errstate(invalid="ignore"):
        by_ring = np.bincount(rings, degrees) / np.bincount(rings)
    return Profile(float(degrees.mean()), triangles, 3 * triangles / paths if paths else math.nan, by_ring)
