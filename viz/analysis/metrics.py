"""The measures of the open network. They are worked out in a thread, and catch up with it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
import param

from hyperscope.core import grid, pseudo_betweenness
from hyperscope.core.arrays import Floats
from hyperscope.core.files.numbers import is_number, number_of
from hyperscope.core.grids.names import triangulation
from hyperscope.core.networks.likelihood import shares, terms
from hyperscope.core.networks.measures import Evaluation, evaluate
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.observable import Observable, Starter
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.view import COLUMN, NetworkViewState

BETWEENNESS = "betweenness"

_MISSING = ("", "na", "n/a", "nan", "null", "none")
_KINDS = 12  # whole numbers that take no more values than this are labels, such as those of communities


class NodeMeasure(NamedTuple):
    """Something known of each node: numbers, with NaN for none, or else texts. `None` until it is known."""

    label: str
    values: Floats | list[str] | None
    meaning: str = ""


class NetworkMetrics(Observable):
    """Quality metrics of the open embedding, computed in the background.

    The old values show until the new ones are ready.
    """

    evaluation = param.ClassSelector(class_=Evaluation, default=None)
    shares = param.Parameter(default=None, doc="Each node's share of the log-likelihood.")
    betweenness = param.Parameter(default=None)
    likelihood = param.Number(default=None, allow_None=True, doc="It follows a node that is dragged.")
    change = param.Number(default=None, allow_None=True, doc="What the last drag did to it.")
    fresh = param.Boolean(default=False, doc="Whether all but the betweenness are about the map as it is.")

    def __init__(self, network_view: NetworkViewState, start: Starter) -> None:
        super().__init__()
        self.network_view = network_view
        self.jobs = JobRunner()
        self.betweenness_jobs = JobRunner()
        self._start = start
        self._attributes: dict[str, NodeMeasure] = {}
        self._base: float | None = None
        self._before: float | None = None
        self._dropped: LoadedNetwork | None = None
        self._asked: object = None
        network_view.param.watch(lambda event: self._follow(event.old), "loaded")
        network_view.param.watch(
            lambda *_: start(self._find_betweenness), ["loaded", "color", "size", "gamma", "grid"]
        )

    def measures(self) -> dict[str, NodeMeasure]:
        """R, by key, the measures by which nodes can be coloured, sized and sorted."""
        if not (loaded := self.network_view.loaded):
            return {}
        found = self.evaluation
        degrees = loaded.degrees.astype(np.float64)
        grid_name = self.network_view.grid
        estimated = f" Estimated on {grid_name}." if loaded.embedding.sampled else ""
        sampled = " Known for a sample of the nodes only." if loaded.embedding.sampled else ""
        misfits = None if self.shares is None else -2 * self.shares / (degrees + 1)
        fitted = {
            "misfit": NodeMeasure(
                "Misfit", misfits, f"Log-likelihood lost in a node’s pairs ÷ (degree + 1).{estimated}"
            ),
            "share": NodeMeasure(
                "Likelihood share", self.shares, f"The shares sum to the log-likelihood.{estimated}"
            ),
            "precision": NodeMeasure(
                "Average precision", found.precisions if found else None, f"Their mean is the mAP.{sampled}"
            ),
            "rank": NodeMeasure(
                "Mean rank", found.ranks if found else None, f"Of a node’s neighbours; 1 at best.{sampled}"
            ),
        }
        return {
            **(fitted if loaded.measurable else {}),
            "degree": NodeMeasure("Degree", degrees),
            "r": NodeMeasure("Radius", loaded.positions.r),
            "theta": NodeMeasure("Angle", loaded.positions.theta),
            BETWEENNESS: NodeMeasure(
                "Pseudo-betweenness",
                self.betweenness,
                f"Pairs whose way on {grid_name} passes here, times γ for each step of detour.",
            ),
            **self._attributes,
        }

    @property
    def color(self) -> str:
        """The measure that was chosen, or the degree where the network does not have that."""
        return self.network_view.color if self.network_view.color in ("", *self.measures()) else "degree"

    def drag(self, node: int, r: float, theta: float, dropped: bool) -> None:
        """Update the likelihood for a node that is dragged, and move the node once it is dropped.

        The link curve stays as it was last fitted.
        """
        loaded = self.network_view.current
        scores = self.evaluation.metrics if self.evaluation else {}
        if self._base is not None and scores.get("radius") is not None:
            embedding = loaded.embedding
            curve = (scores["radius"], scores["temperature"])
            rows = loaded.positions.moved(node, r, theta).distances_from(node), embedding.row(node)
            new, old = (float(terms(embedding, node, row, *curve).sum()) for row in rows)
            self.param.update(likelihood=self._base + new - old, change=new - old)
        if dropped:
            self._before = self._base
            self._base = self.likelihood
            self._dropped = loaded.moved(node, r, theta)
            self.network_view.adopt(self._dropped)

    async def catch_up(self) -> None:
        """Measure the map as it is now, in a thread."""
        loaded = self.network_view.current
        with suppress(StoppedError):
            if self.network_view.current.measurable:
                found = await self.jobs.run("Measuring", partial(evaluate, loaded.embedding))
                self._base = found.metrics["log_likelihood"]
                change = None if self._before is None or self._base is None else self._base - self._before
                self.param.update(evaluation=found, likelihood=self._base, change=change)
                self.shares = await self.jobs.run(
                    "Measuring", partial(_shares, loaded, found, self.network_view.grid)
                )
            self.fresh = True

    def _follow(self, old: LoadedNetwork | None) -> None:
        loaded = self.network_view.current
        self.jobs.stop()
        changes: dict[str, object] = {"fresh": False}
        if loaded is not self._dropped:
            self._base = self._before = None
            changes |= {"change": None, "likelihood": None}
        if not loaded.same_graph(old):
            changes |= dict.fromkeys(["evaluation", "shares", "betweenness"])
            columns = loaded.network.attributes.items()
            self._attributes = {COLUMN + key: NodeMeasure(key, _column(cells)) for key, cells in columns}
        self._dropped = None
        self.param.update(**changes)
        self._start(self.catch_up)

    async def _find_betweenness(self) -> None:
        network_view = self.network_view
        asked = network_view.loaded, network_view.gamma, network_view.grid
        if asked == self._asked or not network_view.loaded:
            return
        if BETWEENNESS not in (network_view.color, network_view.size):
            self.betweenness_jobs.stop()
            self._asked = self.betweenness = None
            return
        self._asked = asked
        on = grid(network_view.grid)
        positions = network_view.current.positions
        gamma = network_view.gamma
        with suppress(StoppedError):
            self.betweenness = await self.betweenness_jobs.run(
                "Finding pseudo-betweenness",
                lambda: pseudo_betweenness(on, on.locate(positions.r, positions.theta), gamma),
            )


def _shares(loaded: LoadedNetwork, found: Evaluation, grid_name: str) -> Floats | None:
    embedding = loaded.embedding
    if found.metrics["radius"] is None:
        return None
    if not embedding.sampled:
        return shares(embedding, found.metrics["radius"], found.metrics["temperature"])
    from hyperscope.core.networks.search.on_grid import GridSearch  # it loads Numba

    return GridSearch(triangulation(grid_name), embedding.graph, loaded.positions).shares()


def _column(cells: Sequence[object]) -> Floats | list[str]:
    texts = ["" if cell is None else str(cell) for cell in cells]
    given = {text for text in texts if text.casefold() not in _MISSING}
    labels = len(given) <= _KINDS < len(texts) and all(map(str.isdigit, given))
    if labels or not all(is_number(text) and abs(number_of(text)) < 1e300 for text in given):
        return texts
    return np.array([number_of(text) if text in given else math.nan for text in texts])
