"""The measures of the open network. They are worked out in a thread, and catch up with it."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import param

from hyperscope.core import grid, pseudo_betweenness
from hyperscope.core.arrays import Floats
from hyperscope.core.geometry.coordinates import distance
from hyperscope.core.grids.names import triangulation
from hyperscope.core.networks.likelihood import Map, shares, terms
from hyperscope.core.networks.measures import Assessment, assess
from hyperscope.core.networks.reading.table import is_number, number_of
from hyperscope.viz.jobs import StoppedError, Worker
from hyperscope.viz.observable import Watched
from hyperscope.viz.state.networks.loaded import Document
from hyperscope.viz.state.networks.view import COLUMN, Study

BETWEENNESS = "betweenness"

_MISSING = ("", "na", "n/a", "nan", "null", "none")
_KINDS = 12  # whole numbers that take no more values than this are labels, such as those of communities


class Measure(NamedTuple):
    """Something known of each node: numbers, with NaN for none, or else texts. `None` until it is known."""

    label: str
    values: Floats | list[str] | None
    meaning: str = ""


class Findings(Watched):
    """While a changed map is measured again, the findings on the one before stay on show."""

    assessment = param.ClassSelector(class_=Assessment, default=None)
    shares = param.Parameter(default=None, doc="Each node's share of the log-likelihood.")
    betweenness = param.Parameter(default=None)
    likelihood = param.Number(default=None, allow_None=True, doc="It follows a node that is dragged.")
    change = param.Number(default=None, allow_None=True, doc="What the last drag did to it.")
    fresh = param.Boolean(default=False, doc="Whether all but the betweenness are about the map as it is.")

    def __init__(self, study: Study, start: Callable[[Callable[[], Any]], object]) -> None:
        """`start` sets a coroutine function going."""
        super().__init__()
        self.study, self.worker, self.side_worker, self._start = study, Worker(), Worker(), start
        self._attributes: dict[str, Measure] = {}
        self._base: float | None = None
        self._before: float | None = None
        self._dropped: Document | None = None
        self._asked: object = None
        study.param.watch(lambda event: self._follow(event.old), "document")
        study.param.watch(
            lambda *_: start(self._find_betweenness), ["document", "color", "size", "gamma", "grid"]
        )

    def measures(self) -> dict[str, Measure]:
        if not (document := self.study.document):
            return {}
        found, degrees, grid_name = self.assessment, document.degrees.astype(np.float64), self.study.grid
        estimated = f" Estimated on {grid_name}." * document.embedded.sampled
        sampled = " Known for a sample of the nodes only." * document.embedded.sampled
        misfits = None if self.shares is None else -2 * self.shares / (degrees + 1)
        fitted = {
            "misfit": Measure(
                "Misfit", misfits, f"Log-likelihood lost in a node’s pairs ÷ (degree + 1).{estimated}"
            ),
            "share": Measure(
                "Likelihood share", self.shares, f"The shares sum to the log-likelihood.{estimated}"
            ),
            "precision": Measure(
                "Average precision", found and found.precisions, f"Their mean is the mAP.{sampled}"
            ),
            "rank": Measure(
                "Mean rank", found and found.ranks, f"Of a node’s neighbours; 1 at best.{sampled}"
            ),
        }
        return {
            **(fitted if document.measurable else {}),
            "degree": Measure("Degree", degrees),
            "r": Measure("Radius", document.embedded.r),
            "theta": Measure("Angle", document.embedded.theta),
            BETWEENNESS: Measure(
                "Pseudo-betweenness",
                self.betweenness,
                f"Pairs whose way on {grid_name} passes here, times γ for each step of detour.",
            ),
            **self._attributes,
        }

    @property
    def color(self) -> str:
        """The measure that was chosen, or the degree where the network does not have that."""
        return self.study.color if self.study.color in ("", *self.measures()) else "degree"

    def drag(self, node: int, r: float, theta: float, dropped: bool) -> None:
        """The likelihood follows the node, under the link curve as it was last fitted."""
        document, figures = self.study.current, self.assessment.figures if self.assessment else {}
        if self._base is not None and figures.get("radius") is not None:
            embedded, curve = document.embedded, (figures["radius"], figures["temperature"])
            rows = distance(np.array(r), np.array(theta), embedded.r, embedded.theta), embedded.row(node)
            new, old = (float(terms(embedded, node, row, *curve).sum()) for row in rows)
            self.param.update(likelihood=self._base + new - old, change=new - old)
        if dropped:
            self._before, self._base, self._dropped = (
                self._base,
                self.likelihood,
                document.moved(node, r, theta),
            )
            self.study.adopt(self._dropped)

    async def catch_up(self) -> None:
        embedded = self.study.current.embedded
        with suppress(StoppedError):
            if self.study.current.measurable:
                found = await self.worker.run("Measuring", partial(assess, embedded))
                self._base = found.figures["log_likelihood"]
                change = None if self._before is None or self._base is None else self._base - self._before
                self.param.update(assessment=found, likelihood=self._base, change=change)
                self.shares = await self.worker.run(
                    "Measuring", partial(_shares, embedded, found, self.study.grid)
                )
            self.fresh = True

    def _follow(self, old: Document | None) -> None:
        document = self.study.current
        self.worker.stop()
        changes: dict[str, object] = {"fresh": False}
        if document is not self._dropped:
            self._base = self._before = None
            changes |= {"change": None, "likelihood": None}
        if not document.same_graph(old):
            changes |= dict.fromkeys(["assessment", "shares", "betweenness"])
            columns = document.network.attributes.items()
            self._attributes = {COLUMN + key: Measure(key, _column(cells)) for key, cells in columns}
        self._dropped = None
        self.param.update(**changes)
        self._start(self.catch_up)

    async def _find_betweenness(self) -> None:
        study = self.study
        asked = study.document, study.gamma, study.grid
        if asked == self._asked or not study.document:
            return
        if BETWEENNESS not in (study.color, study.size):
            self.side_worker.stop()
            self._asked = self.betweenness = None
            return
        self._asked, on, (r, theta), gamma = asked, grid(study.grid), study.current.embedded[:2], study.gamma
        with suppress(StoppedError):
            self.betweenness = await self.side_worker.run(
                "Finding pseudo-betweenness", lambda: pseudo_betweenness(on, on.locate(r, theta), gamma)
            )


def _shares(embedded: Map, found: Assessment, grid_name: str) -> Floats | None:
    if found.figures["radius"] is None:
        return None
    if not embedded.sampled:
        return shares(embedded, found.figures["radius"], found.figures["temperature"])
    from hyperscope.core.networks.search.on_grid import OnGrid  # it loads Numba

    return OnGrid(triangulation(grid_name), embedded.graph, embedded.r, embedded.theta).shares()


def _column(cells: Sequence[object]) -> Floats | list[str]:
    texts = ["" if cell is None else str(cell) for cell in cells]
    given = {text for text in texts if text.casefold() not in _MISSING}
    labels = len(given) <= _KINDS < len(texts) and all(map(str.isdigit, given))
    if labels or not all(is_number(text) and abs(number_of(text)) < 1e300 for text in given):
        return texts
    return np.array([number_of(text) if text in given else math.nan for text in texts])
