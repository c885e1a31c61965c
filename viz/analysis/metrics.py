"""The measures of the open network. They are worked out in a thread, and catch up with it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import param
from param.parameterized import batch_call_watchers

from hyperscope.core import grid, pseudo_betweenness
from hyperscope.core.arrays import Floats
from hyperscope.core.grids.names import triangulation
from hyperscope.core.libraries import is_installed
from hyperscope.core.networks.classes import ClassAgreement, class_agreement
from hyperscope.core.networks.likelihood import distance_histogram, shares, terms
from hyperscope.core.networks.measures import Evaluation, evaluate
from hyperscope.viz.analysis.comparison import Comparison
from hyperscope.viz.analysis.diagnoser import Diagnoser
from hyperscope.viz.analysis.projector import Projector
from hyperscope.viz.jobs import JobRunner, OvertimeError, StoppedError
from hyperscope.viz.observable import Observable, Starter
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.view import NetworkViewState

BETWEENNESS = "betweenness"
FROM_SHARES = frozenset(["misfit", "share", "gain"])
"""The measures that need the nodes' shares of the log-likelihood."""
FROM_EVALUATION = frozenset(["precision", "rank"])
"""Those that need the whole evaluation."""
PICTURE_MEASURES = {
    "recall": ("Neighbour recall", "The share of a node’s ten true nearest that are drawn nearest too."),
    "trustworthiness": ("Trustworthiness", "1 if the nodes drawn nearest really are near, 0 if furthest."),
    "distortion": ("Distortion", "The relative error of a node’s distances as drawn; 0 at best."),
}
"""The label and meaning of each measure of how truly a node is drawn."""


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
    agreement = param.ClassSelector(class_=ClassAgreement, default=None, doc="The verdict on the classes.")
    likelihood = param.Number(default=None, allow_None=True, doc="It follows a node that is dragged.")
    change = param.Number(default=None, allow_None=True, doc="What the last move of a node did to it.")
    fresh = param.Boolean(default=False, doc="Whether all but the betweenness are about the map as it is.")

    def __init__(self, network_view: NetworkViewState, start: Starter) -> None:
        super().__init__()
        self.network_view = network_view
        self.jobs = JobRunner()
        self.betweenness_jobs = JobRunner()
        self.class_jobs = JobRunner()
        self.projector = Projector(network_view, start)
        self.diagnoser = Diagnoser(network_view, start)
        self.comparison = Comparison(network_view, start, _shares)
        self._start = start
        self.class_key = ""
        """The column that `agreement` is about: the last classes by which the nodes were coloured."""
        self._classified: tuple[LoadedNetwork, str] | None = None
        self._base: float | None = None
        self._before: float | None = None
        self._dropped: LoadedNetwork | None = None
        self._asked: object = None
        network_view.param.watch(lambda event: self._follow(event.old), "loaded")
        network_view.param.watch(
            lambda *_: start(self._find_betweenness), ["loaded", "color", "size", "tabled", "gamma", "grid"]
        )
        network_view.param.watch(lambda _: self._judge_classes_soon(), "color")
        network_view.param.watch(lambda *_: self.diagnoser.follow(self.curve), ["loaded", "selection"])
        network_view.param.watch(lambda _: self.comparison.follow(), "compared")
        self.param.watch(lambda _: self.diagnoser.follow(self.curve), "evaluation")
        # Above the plane, the projector finds the nearest neighbours first, and they are then reused.
        self.projector.param.watch(lambda *_: self._judge_classes_soon(), ["preview", "quality"])

    def measures(self) -> dict[str, NodeMeasure]:
        """Return, by key, the measures by which nodes can be coloured, sized and sorted."""
        if not (loaded := self.network_view.loaded):
            return {}
        found = self.evaluation
        degrees = loaded.degrees.astype(np.float64)
        grid_name = self.network_view.grid
        estimated = f" Estimated on {grid_name}." if loaded.embedding.sampled else ""
        sampled = " Known for a sample of the nodes only." if loaded.embedding.sampled else ""
        misfits = None if self.shares is None else (-2 * self.shares / (degrees + 1)).round(4)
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
        if not _has_shares(loaded):
            del fitted["misfit"], fitted["share"]
        measures = (fitted if loaded.measurable else {}) | self._compared_measures(loaded)
        measures["degree"] = NodeMeasure("Degree", degrees)
        measures["r"] = NodeMeasure("Radius", loaded.embedding.coordinates.r)
        measures |= self._picture_measures() if loaded.picture else self._plane_measures(loaded)
        if loaded.classes and not loaded.sketched:
            measures["agreement"] = NodeMeasure(
                "Class agreement",
                self.agreement.by_node if self.agreement else None,
                "The share of a node’s nearest neighbours that have its class.",
            )
        columns = loaded.hierarchy_columns | loaded.attributes
        return measures | {key: NodeMeasure(each.label, each.values) for key, each in columns.items()}

    @property
    def curve(self) -> tuple[float, float] | None:
        """The radius and temperature of the map's link curve, once known. A moved node keeps the last."""
        scores = self.evaluation.metrics if self.evaluation and self._base is not None else {}
        return None if scores.get("radius") is None else (scores["radius"], scores["temperature"])

    def extremes(self, key: str, count: int, largest: bool = True) -> list[int]:
        """Return the few nodes with the largest positive values of a measure, or the most negative."""
        values = measure.values if (measure := self.measures().get(key)) else None
        return (
            largest_positive(values if largest else -values, count) if isinstance(values, np.ndarray) else []
        )

    def _compared_measures(self, loaded: LoadedNetwork) -> dict[str, NodeMeasure]:
        if not (other := self.network_view.compared):
            return {}
        before, moved = self.comparison.shares, self.comparison.movement
        gains = None if before is None or self.shares is None else self.shares - before
        measures = {
            "gain": NodeMeasure("Gain", gains, "A node’s likelihood share, less that in the other map.")
        }
        if not (_has_shares(loaded) and _has_shares(other)):
            del measures["gain"]
        if not (loaded.picture or other.picture):
            meaning = "The distance from a node’s place in the other map, once the two are aligned."
            measures["moved"] = NodeMeasure("Distance moved", moved.distances if moved else None, meaning)
        return measures

    def _picture_measures(self) -> dict[str, NodeMeasure]:
        found = self.projector.quality
        arrays = (found.recalls, found.trustworthinesses, found.distortions) if found else (None,) * 3
        return {
            key: NodeMeasure(label, values, meaning)
            for (key, (label, meaning)), values in zip(PICTURE_MEASURES.items(), arrays, strict=True)
        }

    def _plane_measures(self, loaded: LoadedNetwork) -> dict[str, NodeMeasure]:
        grid_name = self.network_view.grid
        return {
            "theta": NodeMeasure("Angle", loaded.positions.theta),
            BETWEENNESS: NodeMeasure(
                "Pseudo-betweenness",
                self.betweenness,
                f"Pairs whose way on {grid_name} passes here, times γ for each step of detour.",
            ),
        }

    @property
    def runners(self) -> tuple[JobRunner, ...]:
        """All that work on the measures and the picture."""
        own = self.jobs, self.betweenness_jobs, self.class_jobs
        return (
            *own,
            self.projector.jobs,
            self.projector.quality_jobs,
            self.diagnoser.jobs,
            self.comparison.jobs,
        )

    def on_measures(self, tell: Callable[[], object]) -> None:
        """Have `tell` called whenever some of the `measures` have been worked out."""
        self.param.watch(lambda *_: tell(), ["evaluation", "shares", "betweenness", "agreement"])
        self.projector.param.watch(lambda _: tell(), "quality")
        self.comparison.param.watch(lambda *_: tell(), ["evaluation", "movement"])

    @property
    def color(self) -> str:
        """The measure that was chosen, or the degree where the network does not have that."""
        return self.network_view.color if self.network_view.color in ("", *self.measures()) else self.fallback

    @property
    def wants_betweenness(self) -> bool:
        """Whether the pseudo-betweenness is on show. It takes a while, so it is worked out only then."""
        view = self.network_view
        return BETWEENNESS in (view.color, view.size, view.tabled) and not view.picture

    @property
    def fallback(self) -> str:
        """The measure that every network has and that says most: the degree, or the radius without edges."""
        loaded = self.network_view.loaded
        return "r" if loaded and not len(loaded.network.edges) else "degree"

    def drag(self, node: int, r: float, theta: float, dropped: bool) -> None:
        """Update the likelihood for a node that is dragged, and move the node once it is dropped.

        The link curve stays as it was last fitted.
        """
        loaded = self.network_view.current
        if not self.network_view.movable:
            return
        if self._base is not None and (curve := self.curve):
            embedding = loaded.embedding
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

    async def find_shares(self) -> None:
        """Work out the `shares` alone, which takes about half as long as to `catch_up`."""
        loaded = self.network_view.current

        def find() -> Floats | None:
            curve = distance_histogram(loaded.embedding).curve() if loaded.measurable else None
            return _shares_under(loaded, curve._asdict(), self.network_view.grid) if curve else None

        with suppress(StoppedError):
            self.shares = await self.jobs.run("Measuring", find)

    def _follow(self, old: LoadedNetwork | None) -> None:
        loaded = self.network_view.current
        self.jobs.stop()
        self.class_jobs.stop()
        self._classified = None
        changes: dict[str, object] = {"fresh": False}
        if loaded is not self._dropped:
            self._base = self._before = None
            changes |= {"change": None, "likelihood": None}
        if not loaded.same_graph(old):
            changes |= dict.fromkeys(["evaluation", "shares", "betweenness", "agreement"])
        self._dropped = None
        # No one is told until all have let go of the last network.
        with batch_call_watchers(self), batch_call_watchers(self.comparison):
            self.param.update(**changes)
            self.comparison.follow()
            self.projector.start_afresh()
        self._start(self.catch_up)
        self._judge_classes_soon()

    def _judge_classes_soon(self) -> None:
        if not (loaded := self.network_view.loaded):
            return
        ready = not loaded.picture or self.projector.preview or self.projector.quality
        earlier = (
            self.class_key if self._classified and self._classified[0].same_graph(loaded) else loaded.classes
        )
        key = self.network_view.color if self.network_view.color in loaded.class_keys else earlier
        if ready and key and not loaded.sketched and (loaded, key) != self._classified:
            self._classified = loaded, key
            if key != self.class_key:
                self.class_key, self.agreement = key, None
            self._start(self._judge_classes)

    async def _judge_classes(self) -> None:
        loaded = self.network_view.current
        if (loaded, self.class_key) == self._classified:
            job = partial(class_agreement, loaded.embedding.coordinates, loaded.columns[self.class_key].texts)
            with suppress(StoppedError, OvertimeError):
                self.agreement = await self.class_jobs.run("Comparing the classes", job)

    async def _find_betweenness(self) -> None:
        network_view = self.network_view
        asked = network_view.loaded, network_view.gamma, network_view.grid
        if asked == self._asked or not network_view.loaded:
            return
        if not self.wants_betweenness:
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


def largest_positive(values: Floats, count: int) -> list[int]:
    """Return the few nodes with the largest values, as far as those are positive."""
    return [node for node in np.argsort(-values, kind="stable")[:count].tolist() if values[node] > 1e-6]


def _has_shares(loaded: LoadedNetwork) -> bool:
    """Return whether a map's shares can be had. Those of a large one take the plane and Numba."""
    return not loaded.embedding.sampled or (not loaded.picture and is_installed("numba"))


def _shares(loaded: LoadedNetwork, found: Evaluation, grid_name: str) -> Floats | None:
    return _shares_under(loaded, found.metrics, grid_name)


def _shares_under(loaded: LoadedNetwork, curve: Mapping[str, Any], grid_name: str) -> Floats | None:
    embedding = loaded.embedding
    if curve["radius"] is None:
        return None
    if not embedding.sampled:
        return shares(embedding, curve["radius"], curve["temperature"])
    if not _has_shares(loaded):
        return None
    from hyperscope.core.networks.search.on_grid import GridSearch  # it loads Numba

    return GridSearch(triangulation(grid_name), embedding.graph, loaded.positions).shares()
