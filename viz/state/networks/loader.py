"""The work that brings a new network or new coordinates: opening files and samples, and the search."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import param

from hyperscope.core import InputError, grid, read_network
from hyperscope.core.files.text import Upload
from hyperscope.core.networks.reading.points import ReadingError
from hyperscope.core.networks.reading.reader import mismatched
from hyperscope.core.networks.search.local_search import Climb, improvable, sketch
from hyperscope.viz.jobs import OvertimeError, StoppedError, Worker
from hyperscope.viz.observable import Watched
from hyperscope.viz.state.networks.loaded import Document, Source
from hyperscope.viz.state.networks.samples import SAMPLES, made
from hyperscope.viz.state.networks.view import Study
from hyperscope.viz.state.records import restorable

SERVED = "served"
"""The recipe of the network that the server was given."""


def opened(source: Source) -> Document:
    return Document.of(source.title, read_network(*source.files, **source.options), source=source)


class Desk(Watched):
    """Bad input raises `InputError`, and leaves the network that was open."""

    refused = param.ClassSelector(class_=Source, default=None, doc="Files that another reading may yet open.")
    climb = param.ClassSelector(class_=Climb, default=None, doc="The search that is under way.")
    outcome = param.String(default="", doc="What the last search did to the network on show.")

    def __init__(self, study: Study, served: Document | None = None) -> None:
        super().__init__()
        self.study, self.worker, self._served = study, Worker(), served
        self._keep = False
        study.param.watch(lambda _: self._give_up(), "document")

    async def receive(self, files: list[Upload]) -> None:
        """One file joins one that came before it, if the two fit."""
        alone, partners = Source(tuple(files)), self._partners() if len(files) == 1 else []

        def read() -> Document:
            for partner, wanted in partners:
                with suppress(InputError):
                    found = opened(Source((*partner.files, *files), partner.options))
                    if wanted or not mismatched(found.network):
                        return found
            return opened(alone)

        try:
            await self.make("Reading", read)
        except InputError as error:
            self.refused = alone if isinstance(error, ReadingError) else None
            raise InputError(f"Nothing was opened. {error}") from None

    async def reread(self, **options: object) -> None:
        """Read the files that were refused, or else those that are open, in another way."""
        if source := self.refused or (self.study.document and self.study.document.source):
            given = {key: value for key, value in (source.options | options).items() if value is not None}
            source = Source(source.files, given)
            try:
                await self.make("Reading", partial(opened, source))
            except InputError as error:
                self.refused = self.refused and source
                raise InputError(f"That reading was not taken. {error}") from None

    async def open(self, recipe: str = "") -> bool:
        """Whether it is open in the end. With no recipe any network will do, or else the server's."""
        document, served = self.study.document, self._served
        if document and recipe in ("", document.recipe):
            return True
        if served and recipe in ("", SERVED):
            return await self.make("Opening", lambda: replace(served, recipe=SERVED))
        if recipe == SERVED:
            raise InputError("This server was given no network. Start it with the files, or drop them here.")
        return await self.make("Opening", partial(made, recipe or next(iter(SAMPLES))))

    async def make(self, what: str, job: Callable[[], Document]) -> bool:
        """Open what a job makes, unless it is stopped."""
        with suppress(StoppedError):
            self.study.adopt(await self.worker.run(what, lambda: restorable(job())))
            self.refused = None
            return True
        return False

    async def search(self, afresh: bool = False) -> None:
        """Improve the map, or with `afresh` embed its graph again."""
        document, on = self.study.document, grid(self.study.grid)
        if not document:
            return
        network = improvable(document.network)

        def run() -> None:
            climbs.append(Climb(sketch(network) if afresh else network, on, None))
            climbs[0].run()

        climbs: list[Climb] = []
        watcher = self.worker.param.watch(
            lambda _: self.param.update(climb=next(iter(climbs), None)), "share"
        )
        self._keep, self.outcome = False, ""
        try:
            await self.worker.run("Embedding" if afresh or document.sketched else "Improving", run)
        except (StoppedError, OvertimeError) as error:
            if not (climbs and (self._keep or isinstance(error, OvertimeError))):
                return
        finally:
            self.worker.param.unwatch(watcher)
            self.climb = None
        with suppress(StoppedError):
            await self._finish(document, climbs[0], "embedded" if afresh or document.sketched else "improved")

    def stop(self) -> None:
        """A search keeps its gains."""
        self._keep = True
        self.worker.stop()

    async def _finish(self, document: Document, climb: Climb, change: str) -> None:
        found = await self.worker.run("Checking the result", climb.result)
        if found is not document.network:
            self.study.adopt(replace(document.placed(found, change), sketched=False))
        if climb.before is None or climb.after is None or climb.after <= climb.before:
            self.outcome = "The search found nothing better."
        else:
            self.outcome = f"The search went from {climb.before:,.1f} to {climb.after:,.1f}.".replace(
                "-", "−"
            )

    def _partners(self) -> list[tuple[Source, bool]]:
        """The files that a new one may join, and whether each is waiting for its other half."""
        sources = [self.refused, self.study.document and self.study.document.source]
        return [
            (Source((file,), source.options if len(source.files) == 1 else {}), len(source.files) == 1)
            for source in sources
            if source
            for file in source.files
        ]

    def _give_up(self) -> None:
        """Work in hand would overwrite what the visitor has just done."""
        self._keep, self.outcome = False, ""
        self.worker.stop()
