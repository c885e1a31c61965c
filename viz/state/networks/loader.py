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
from hyperscope.core.networks.search.local_search import LocalSearch, improvable, initial_layout
from hyperscope.viz.jobs import JobRunner, OvertimeError, StoppedError
from hyperscope.viz.observable import Observable
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork, NetworkFiles
from hyperscope.viz.state.networks.samples import SAMPLES, network_from_recipe
from hyperscope.viz.state.networks.view import NetworkViewState

SERVED = "served"
"""The recipe of the network that the server was given."""


def read_files(source: NetworkFiles) -> LoadedNetwork:
    return LoadedNetwork.of(source.title, read_network(*source.files, **source.options), source=source)


class NetworkLoader(Observable):
    """Bad input raises `InputError`, and leaves the network that was open."""

    refused = param.ClassSelector(
        class_=NetworkFiles, default=None, doc="Files that another reading may yet open."
    )
    local_search = param.ClassSelector(class_=LocalSearch, default=None, doc="The search that is under way.")
    outcome = param.String(default="", doc="What the last search did to the network on show.")

    def __init__(
        self,
        network_view: NetworkViewState,
        served: LoadedNetwork | None,
        check: Callable[[LoadedNetwork], LoadedNetwork],
    ) -> None:
        """`check` is given each new network in the job's thread, and returns it or raises `InputError`."""
        super().__init__()
        self._check = check
        self.network_view, self.jobs, self._served = network_view, JobRunner(), served
        self._keep = False
        network_view.param.watch(lambda _: self._give_up(), "loaded")

    async def receive(self, files: list[Upload]) -> None:
        """One file joins one that came before it, if the two fit."""
        alone, partners = NetworkFiles(tuple(files)), self._partners() if len(files) == 1 else []

        def read() -> LoadedNetwork:
            for partner, wanted in partners:
                with suppress(InputError):
                    found = read_files(NetworkFiles((*partner.files, *files), partner.options))
                    if wanted or not mismatched(found.network):
                        return found
            return read_files(alone)

        try:
            await self.make("Reading", read)
        except InputError as error:
            self.refused = alone if isinstance(error, ReadingError) else None
            raise InputError(f"Nothing was opened. {error}") from None

    async def reread(self, **options: object) -> None:
        """Read the files that were refused, or else those that are open, in another way."""
        if source := self.refused or (self.network_view.loaded and self.network_view.loaded.source):
            given = {key: value for key, value in (source.options | options).items() if value is not None}
            source = NetworkFiles(source.files, given)
            try:
                await self.make("Reading", partial(read_files, source))
            except InputError as error:
                self.refused = self.refused and source
                raise InputError(f"That reading was not taken. {error}") from None

    async def open(self, recipe: str = "") -> bool:
        """Whether it is open in the end. With no recipe any network will do, or else the server's."""
        loaded, served = self.network_view.loaded, self._served
        if loaded and recipe in ("", loaded.recipe):
            return True
        if served and recipe in ("", SERVED):
            return await self.make("Opening", lambda: replace(served, recipe=SERVED))
        if recipe == SERVED:
            raise InputError("This server was given no network. Start it with the files, or drop them here.")
        return await self.make("Opening", partial(network_from_recipe, recipe or next(iter(SAMPLES))))

    async def make(self, what: str, job: Callable[[], LoadedNetwork]) -> bool:
        """Open what a job makes, unless it is stopped."""
        with suppress(StoppedError):
            self.network_view.adopt(await self.jobs.run(what, lambda: self._check(job())))
            self.refused = None
            return True
        return False

    async def search(self, afresh: bool = False) -> None:
        """Improve the map, or with `afresh` embed its graph again."""
        loaded, on = self.network_view.loaded, grid(self.network_view.grid)
        if not loaded:
            return
        network = improvable(loaded.network)

        def run() -> None:
            searches.append(LocalSearch(initial_layout(network) if afresh else network, on, None))
            searches[0].run()

        searches: list[LocalSearch] = []
        watcher = self.jobs.param.watch(
            lambda _: self.param.update(local_search=next(iter(searches), None)), "share"
        )
        self._keep, self.outcome = False, ""
        try:
            await self.jobs.run("Embedding" if afresh or loaded.sketched else "Improving", run)
        except (StoppedError, OvertimeError) as error:
            if not (searches and (self._keep or isinstance(error, OvertimeError))):
                return
        finally:
            self.jobs.param.unwatch(watcher)
            self.local_search = None
        with suppress(StoppedError):
            await self._finish(loaded, searches[0], "embedded" if afresh or loaded.sketched else "improved")

    def stop(self) -> None:
        """A search keeps its gains."""
        self._keep = True
        self.jobs.stop()

    async def _finish(self, loaded: LoadedNetwork, local_search: LocalSearch, change: str) -> None:
        found = await self.jobs.run("Checking the result", local_search.result)
        if found is not loaded.network:
            self.network_view.adopt(replace(loaded.placed(found, change), sketched=False))
        if (
            local_search.before is None
            or local_search.after is None
            or local_search.after <= local_search.before
        ):
            self.outcome = "The search found nothing better."
        else:
            self.outcome = (
                f"The search went from {local_search.before:,.1f} to {local_search.after:,.1f}.".replace(
                    "-", "−"
                )
            )

    def _partners(self) -> list[tuple[NetworkFiles, bool]]:
        """The files that a new one may join, and whether each is waiting for its other half."""
        sources = [self.refused, self.network_view.loaded and self.network_view.loaded.source]
        return [
            (NetworkFiles((file,), source.options if len(source.files) == 1 else {}), len(source.files) == 1)
            for source in sources
            if source
            for file in source.files
        ]

    def _give_up(self) -> None:
        """Work in hand would overwrite what the visitor has just done."""
        self._keep, self.outcome = False, ""
        self.jobs.stop()
