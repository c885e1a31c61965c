"""The picture of a network above the plane: refining it, seeing it from one node, and judging it."""

from contextlib import suppress
from functools import partial
from weakref import WeakKeyDictionary

import param

from hyperscope.core.geometry.coordinates import Coordinates, PolarCoordinates
from hyperscope.core.networks.projection import projection_from, refined_projection, spread_from
from hyperscope.core.networks.projection_quality import ProjectionQuality, projection_quality
from hyperscope.viz.jobs import JobRunner, OvertimeError, StoppedError
from hyperscope.viz.observable import Observable, Starter
from hyperscope.viz.state.networks.loaded_network import Picture
from hyperscope.viz.state.networks.view import NetworkViewState

_refined: WeakKeyDictionary[Coordinates, PolarCoordinates] = WeakKeyDictionary()
"""Finished pictures, so that the visitors to a served network need not each wait for it."""


class Projector(Observable):
    """Keeps the picture of the open network, and its quality, up to date in the background."""

    preview = param.ClassSelector(class_=Picture, default=None, doc="The picture so far, while refining.")
    exact = param.ClassSelector(class_=PolarCoordinates, default=None, doc="The view from the centre node.")
    quality = param.ClassSelector(class_=ProjectionQuality, default=None, doc="Of the picture on show.")

    def __init__(self, network_view: NetworkViewState, start: Starter) -> None:
        super().__init__()
        self.network_view = network_view
        self.jobs = JobRunner()
        self.quality_jobs = JobRunner()
        self._start = start
        self._latest: list[PolarCoordinates] = []
        network_view.param.watch(lambda _: self._follow_center(), "center", precedence=1)
        self.jobs.param.watch(lambda _: self._show_latest(), "share")

    @property
    def positions(self) -> PolarCoordinates:
        """Where the nodes are drawn now."""
        if self.exact is not None:
            return self.exact
        return self.preview.positions if self.preview else self.network_view.pictured.positions

    def start_afresh(self) -> None:
        """Let go of the last network, and set to work on the one that is open."""
        self.jobs.stop()
        self.quality_jobs.stop()
        self.param.update(preview=None, exact=None, quality=None)
        if picture := self.network_view.picture:
            self._start(self.judge if picture.done else self.refine)

    async def refine(self) -> None:
        """Refine the picture in view, unless that is done or under way, and then judge it."""
        view = self.network_view
        if not view.picture or view.picture.done == 1 or self.jobs.what:
            return
        coordinates = view.current.embedding.coordinates
        latest = self._latest = []

        def show(positions: PolarCoordinates) -> None:
            latest[:] = [positions]

        if view.center is None:
            self._forget_quality()
        try:
            if (found := _refined.get(coordinates)) is None:
                job = partial(refined_projection, coordinates, 0, show)
                found = _refined[coordinates] = await self.jobs.run("Refining the picture", job)
        except StoppedError:
            return
        except OvertimeError:
            self.stop()
            return
        self._keep(Picture(found, 1))
        await self.judge()

    def stop(self) -> None:
        """Stop refining, and keep the picture so far."""
        self.jobs.stop()
        if self.preview:
            self._keep(self.preview)
        self._start(self.judge)

    async def judge(self) -> None:
        """Find the view from the centre node, if there is one, and the quality of the picture on show."""
        view = self.network_view
        if not view.picture or self.quality or self.quality_jobs.what:
            return
        coordinates = view.current.embedding.coordinates
        run = self.quality_jobs.run
        with suppress(StoppedError, OvertimeError):
            if view.center is not None:
                self.exact = await run("Centring", partial(projection_from, coordinates, view.center))
            elif self.jobs.what:
                return
            self.quality = await run(
                "Judging the picture", partial(projection_quality, coordinates, self.positions)
            )

    def _keep(self, picture: Picture) -> None:
        self.network_view.keep_picture(picture)
        self.preview = None
        if self.network_view.center is None:
            self._forget_quality()

    def _forget_quality(self) -> None:
        self.quality_jobs.stop()
        self.quality = None

    def _show_latest(self) -> None:
        """Show the newest picture. Resumed work retraces its steps, and is not shown until past them."""
        picture = self.network_view.picture
        if picture and self._latest and (self.jobs.share or 0) > picture.done:
            self.preview = Picture(self._latest.pop(), min(self.jobs.share or 0, 0.99))

    def _follow_center(self) -> None:
        self.quality_jobs.stop()
        view = self.network_view
        exact = (
            None if view.center is None or view.picture else spread_from(view.current.positions, view.center)
        )
        self.param.update(exact=exact, quality=None)
        self._start(self.judge)
