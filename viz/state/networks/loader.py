"""The work that brings a new network or new coordinates: opening files and samples, and the search."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import param

from hyperscope.core import InputError, grid
from hyperscope.core.files.text import Upload
from hyperscope.core.libraries import is_installed
from hyperscope.core.networks.likelihood import log_likelihood
from hyperscope.core.networks.prediction import predict_held_out
from hyperscope.core.networks.reading.reader import ReadResult
from hyperscope.core.networks.search.base import Search
from hyperscope.core.networks.search.inference import Inference
from hyperscope.core.networks.search.local_search import LocalSearch, improvable
from hyperscope.viz.jobs import JobRunner, OvertimeError, StoppedError
from hyperscope.viz.observable import Observable
from hyperscope.viz.state.networks.files import NetworkFiles, UndecidedError, read_dropped, roles_in
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.samples import SAMPLES, network_from_recipe
from hyperscope.viz.state.networks.view import NetworkViewState
from hyperscope.viz.wording import prediction_in_words

SERVED = "served"
"""The recipe of the network that the server was given."""

_NOT_COMPARED = (
    "This map was not compared with {}, which has other edges or the same places. Undo brings that back."
)


def read_files(source: NetworkFiles) -> LoadedNetwork:
    """Return the network in some files."""
    result, source = source.read()
    return LoadedNetwork.of(source.title, result.network, source=source)


def _with_dropped(
    files: tuple[Upload, ...], waiting: NetworkFiles | None, loaded: LoadedNetwork | None
) -> LoadedNetwork:
    """Return the network that is open after some files have been dropped on `loaded`."""
    if loaded is None:
        return _loaded(*read_dropped(files, waiting, None, set()), None)
    first = loaded.original or loaded
    network = replace(first.network, r=None, theta=None) if first.sketched else first.network
    opened = loaded.source if loaded.source.files else NetworkFiles(base=network)
    if waiting and loaded.source.files and not waiting.brings(waiting.files):
        # Facts that wait may be for the open network and the new files together.
        with suppress(InputError):
            return _loaded(*read_dropped((*waiting.files, *files), None, opened, roles_in(network)), loaded)
    return _loaded(
        *read_dropped(
            files, waiting, opened, roles_in(network), bool(first.recipe) and not first.source.files
        ),
        loaded,
    )


def _loaded(result: ReadResult, source: NetworkFiles, before: LoadedNetwork | None) -> LoadedNetwork:
    """Return what was read. If only facts are new, the map and its changes stay as they were `before`."""
    title = source.title
    if before is None:
        return LoadedNetwork.of(title, result.network, source=source)
    if source.base:
        title = f"{before.title.removesuffix(f' + {before.source.title}')} + {title}"
    new = tuple(file for file in source.files if not any(file is old for old in before.source.files))
    kept_all = bool(source.base) or 0 < len(before.source.files) == len(source.files) - len(new)
    if new and kept_all and not source.brings(new) and result.network.names == before.network.names:
        return before.with_facts(result.network, source, title)
    return LoadedNetwork.of(title, result.network, source=source)


class NetworkLoader(Observable):
    """Opens networks and runs the search. Bad input raises `InputError`, and leaves the open network."""

    refused = param.ClassSelector(
        class_=NetworkFiles, default=None, doc="Files that another reading may yet open."
    )
    running = param.ClassSelector(class_=Search, default=None, doc="The search that is under way.")
    outcome = param.String(default="", doc="What the last search or check found on the network on show.")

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
        """Add dropped files to the open network if they fit it, and else open them by themselves.

        A second map of the same graph is compared with the first, whether it comes with it or after it.
        """
        loaded = self.network_view.pictured if self.network_view.loaded else None
        read = partial(_with_dropped, tuple(files), self.refused, loaded)
        waiting = self.refused
        try:
            opened = await self.make("Reading", read)
        except InputError as error:
            self.refused = error.files if isinstance(error, UndecidedError) else None
            if not self.refused or len(maps := self.refused.maps_among(files)) != 2:
                raise InputError(f"Nothing was opened. {error}") from None
            self.refused = waiting
            await self.receive([file for file in files if file is not maps[1]])
            await self.receive(maps[1:])
            if not self.network_view.compared:
                self.outcome = _NOT_COMPARED.format(maps[0].name)
            return
        if opened and loaded:
            self._compare_with(loaded, files)
        # Facts that could not be matched yet, as to edges that have no order, wait for the next drop.
        if opened and waiting and not waiting.brings(waiting.files):
            unused = [file for file in waiting.files if file not in self.network_view.current.source.files]
            self.refused = waiting if unused else None

    def _compare_with(self, before: LoadedNetwork, dropped: list[Upload]) -> None:
        """If dropped coordinates have taken the place of others, compare the two maps, or say why not."""
        view = self.network_view
        source = view.current.source
        if before.changes or not before.measurable or not source.maps_among(dropped):
            return
        if before in view.other_maps():
            view.compare(before)
        elif len(source.files) > len(dropped) and len(before.network.edges) != len(
            view.current.network.edges
        ):
            self.outcome = _NOT_COMPARED.format(before.title)

    async def reread(self, change: Callable[[NetworkFiles], NetworkFiles | None]) -> None:
        """Read the files that were refused, or else those that are open, as `change` says."""
        loaded = self.network_view.loaded
        source = self.refused or (loaded and loaded.source)
        if not source or not source.files or not (changed := change(source)):
            return
        try:
            await self.make("Reading", lambda: _loaded(*changed.read(), loaded if changed.base else None))
        except InputError as error:
            # A role that does not work yet may be the first of two changes, so it waits for the next.
            if isinstance(error, UndecidedError) and (self.refused or changed.options.get("roles")):
                self.refused = error.files
            raise InputError(f"That reading was not taken. {error}") from None

    async def open(self, recipe: str = "") -> bool:
        """Open a recipe's network, and return whether it is open. With none, any network will do."""
        loaded, served = self.network_view.loaded, self._served
        if loaded and recipe in ("", loaded.recipe):
            return True
        if served and recipe in ("", SERVED):
            return await self.make("Opening", lambda: replace(served, recipe=SERVED))
        if recipe == SERVED:
            raise InputError("No network comes with this page. Choose its files, or drop them here.")
        return await self.make("Opening", partial(network_from_recipe, recipe or next(iter(SAMPLES))))

    async def make(self, what: str, job: Callable[[], LoadedNetwork]) -> bool:
        """Open what a job makes, unless it is stopped."""
        with suppress(StoppedError):
            self.network_view.adopt(await self.jobs.run(what, lambda: self._check(job())))
            self.refused = None
            return True
        return False

    async def search(self, afresh: bool = False) -> None:
        """Improve the map, or embed its graph if it has no map or `afresh` asks for another."""
        view = self.network_view
        loaded, on = view.loaded, grid(view.grid)
        if not loaded:
            return
        network = improvable(loaded.network)
        embeds = afresh or loaded.sketched
        searches: list[Search] = []

        def run() -> None:
            searches.append((Inference if embeds else LocalSearch)(network, on, None))
            searches[0].run()

        def show(_: object) -> None:
            self.running = next(iter(searches), None)
            if self.running and self.running.gain and view.loaded is loaded:
                view.preview = self.running.gain.points

        if view.browsing and is_installed("numba"):  # otherwise the search is refused, and the view stays
            view.set_view("polar")
        watcher = self.jobs.param.watch(show, "share")
        self._keep, self.outcome = False, ""
        try:
            try:
                await self.jobs.run("Embedding" if embeds else "Improving", run)
            except (StoppedError, OvertimeError) as error:
                if not (searches and (self._keep or isinstance(error, OvertimeError))):
                    return
            finally:
                self.jobs.param.unwatch(watcher)
                self.running = None
            with suppress(StoppedError):
                await self._finish(loaded, searches[0], "embedded" if embeds else "improved")
        finally:
            view.preview = None

    async def predict(self) -> None:
        """Check how well Embed predicts edges of the open graph that it has not seen. The map stays."""
        if loaded := self.network_view.loaded:
            self.outcome = ""
            job = partial(predict_held_out, loaded.network, grid(self.network_view.grid), None)
            with suppress(StoppedError):
                self.outcome = prediction_in_words(await self.jobs.run("Predicting", job))

    def stop(self) -> None:
        """Stop the work in hand. A search keeps its gains."""
        self._keep = True
        self.jobs.stop()

    async def _finish(self, loaded: LoadedNetwork, search: Search, change: str) -> None:
        found = await self.jobs.run("Checking the result", search.result)
        before, after = search.before, search.after
        if change == "embedded" and not loaded.sketched:  # that search did not start from the visitor's map
            before = await self.jobs.run("Checking the result", partial(log_likelihood, loaded.embedding))
        if found is not loaded.network:
            self.network_view.adopt(replace(loaded.placed(found, change), sketched=False))
        if found is loaded.network or before is None or after is None:
            self.outcome = "The search found nothing better."
            return
        self.outcome = f"The search went from {before:z,.1f} to {after:z,.1f}.".replace("-", "−") + (
            " That fits the known edges less closely. Undo brings the earlier map back."
            if after < before
            else ""
        )

    def _give_up(self) -> None:
        """Stop the work in hand, which would overwrite what the visitor has just done."""
        self._keep, self.outcome = False, ""
        self.jobs.stop()
