"""Takes up a visitor's link or earlier work, and then keeps both up to date in their browser.

The server keeps nothing, so the work outlives it.
"""

import asyncio
import time
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from hyperscope.core import InputError
from hyperscope.core.files.text import Upload
from hyperscope.core.limits import resource_limits
from hyperscope.viz.jobs import JobRunner, StoppedError, start_thread
from hyperscope.viz.sharing import file
from hyperscope.viz.sharing.link import missing_part_notice, on_change, read_work, write_link
from hyperscope.viz.sharing.parameters import Problems, Query, describe_problems
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.state.explorer import TABS
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.views.shared.components import BrowserStorage
from hyperscope.viz.views.shared.uploads import UploadReceiver
from hyperscope.viz.workspace import Workspace

_PAUSE = 0.12  # seconds; browsers refuse a flood of new addresses
_REST = 5  # times as long as the keeping took
_LISTED = 30
_MOST_SOLVED = 2_000


class EarlierWork(NamedTuple):
    """Work that the browser has from another visit."""

    key: str
    when: str
    summary: str


class Autosave:
    """Restores a visitor's work when they arrive, and sends each change to their browser to be kept."""

    def __init__(self, workspace: Workspace, query: Query) -> None:
        """The link's view is taken up at once, so that the first picture is the right one."""
        self._workspace = workspace
        self._query = query
        explorer = workspace.explorer
        self._problems = read_view(explorer, query)
        explorer.expanded = explorer.tiles != "faces" or bool(explorer.selection)
        workspace.lesson = query.get("lesson", "")
        self._files: list[Upload] = []
        self._uploads = UploadReceiver(explorer, self._files.extend, takes_workspaces=True)
        self._kept: dict[str, object] = {}
        self._sizes: dict[str, int] = {}
        """The bytes in each part of the work that the browser has."""
        self._browser_has_progress = False
        self._changed = self._running = False
        self.store = BrowserStorage(self._receive)
        self.jobs = JobRunner()
        self._turn = asyncio.Lock()
        self.earlier: list[EarlierWork] = []
        self.failing = False
        """Whether the browser refuses to keep anything."""
        on_change(workspace, self._touch)
        explorer.param.watch(lambda _: self._touch(), "painted")
        workspace.param.watch(lambda _: self.jobs.stop(), "closed")
        workspace.param.watch(lambda event: self.store.tell(solved=event.new), "solved")

    async def open(self, upload: Upload, from_browser: bool = False) -> None:
        """Open a workspace. The work that it replaces stays in the browser, as earlier work."""
        with suppress(StoppedError):
            if problems := await self._restore(upload, from_browser):
                raise InputError(describe_problems(problems, "workspace"))

    async def _restore(self, upload: Upload, from_browser: bool) -> Problems:
        saved = await self.jobs.run("Opening", partial(file.read_workspace, upload))
        if from_browser and self._browser_has_progress:
            saved = saved._replace(solved=[])  # or ticks that were cleared would come back
        if self._workspace.ready:
            await self._keep()
            self.store.tell(new_entry=True)
        return await file.restore(self._workspace, saved)

    def _receive(self, message: object) -> None:
        match message:
            case {"start": True} if not self._workspace.ready:
                self._workspace.start(self._arrive)
            case {"recalled": True} if self._files:
                self._workspace.launch(partial(self.open, self._files.pop(), from_browser=True))
            case {"earlier": list(found)}:
                rows = [row for row in found[:_LISTED] if isinstance(row, list) and len(row) == 3]
                self.earlier = [EarlierWork(*(str(cell)[:200] for cell in row)) for row in rows]
            case {"place": [str(tab), str(lesson)]} if tab in TABS.values():
                self._workspace.lesson = lesson or self._workspace.lesson
                self._workspace.explorer.tab = tab
                self._touch()
            case {"solved": list(names)}:
                self._browser_has_progress = True
                self._workspace.solved = sorted({str(name)[:200] for name in names[:_MOST_SOLVED]})
            case {"failing": bool(failing)}:
                self.failing = failing
            case _:
                self._uploads.take(message)

    async def _arrive(self) -> None:
        workspace = self._workspace
        restored = False
        notices = [workspace.explorer.notice]
        try:
            if self._files:
                try:
                    problems = await self._restore(self._files.pop(), from_browser=True)
                    notices.append(describe_problems(problems, "workspace"))
                    restored = True
                except StoppedError:
                    notices.append("Your work was not brought back. Find it under Share, as earlier work.")
                except InputError as error:
                    notices.append(str(error))
            if not restored:
                notices.append(describe_problems(self._problems | await read_work(workspace, self._query)))
                notices.append(missing_part_notice(self._query))
        finally:
            workspace.explorer.notice = "\n".join(filter(None, notices))
            self.store.tell(ready=True, restored=restored)
            workspace.ready = True
            self._touch()

    def _touch(self) -> None:
        self._changed = True
        if self._workspace.ready and not self._running:
            self._running = True
            self._workspace.start(self._catch_up)

    async def _catch_up(self) -> None:
        try:
            await asyncio.sleep(_PAUSE)
            while self._changed:
                self._changed = False
                start = time.perf_counter()
                await self._keep()
                await asyncio.sleep(min(max(_PAUSE, _REST * (time.perf_counter() - start)), 2))
        finally:
            self._running = False

    async def _keep(self) -> None:
        async with self._turn:
            await self._send()

    async def _send(self) -> None:
        """Send the parts that have changed. A network that a recipe brings back is kept as that."""
        workspace = self._workspace
        explorer = self._workspace.explorer
        loaded = workspace.network_view.loaded
        own = None if loaded is None or loaded.recipe else loaded
        picture = workspace.network_view.picture if own else None
        state: dict[str, object] = {"grids": explorer.painted, "network": own, "picture": picture}
        stale = {name for name, value in state.items() if self._kept.get(name, self) != value}
        parts = {"scene": file.scene_part(workspace, with_recipe=True)}
        if "grids" in stale:
            parts["grids"] = file.grids_part(explorer.paintings())
        query = write_link(workspace).query
        summary = file.summary(workspace)
        if "network" in stale:
            parts["network"] = await asyncio.wrap_future(start_thread(partial(file.network_part, own)))
        if "picture" in stale:
            parts["picture"] = await asyncio.wrap_future(start_thread(partial(file.picture_part, picture)))
        former = self._kept.get("network")
        self._kept = state
        if isinstance(former, LoadedNetwork) and former.irreplaceable and not _continues(own, former):
            self.store.tell(new_entry=True)  # only Undo has it now, and a reload forgets that
        self.store.tell(query=query, parts=parts, summary=summary)
        self._warn_if_too_large({name: len(text.encode(errors="replace")) for name, text in parts.items()})

    def _warn_if_too_large(self, sizes: dict[str, int]) -> None:
        """Say so at the moment when the work grows past what a reload can bring back."""
        limit = resource_limits.get().workspace_bytes
        before = sum(self._sizes.values())
        self._sizes |= sizes
        if before <= limit < sum(self._sizes.values()):
            self._workspace.explorer.notice = (
                f"Your work now takes over {limit // 10**6} MB, which is more than a reload can bring back. "
                "Clear the paint on the grids that you no longer need."
            )


def _continues(new: LoadedNetwork | None, former: LoadedNetwork) -> bool:
    """Return whether `new` is the same map, perhaps changed further, and not another or its original."""
    return new is not None and former.same_graph(new) and bool(new.changes or not former.changes)
