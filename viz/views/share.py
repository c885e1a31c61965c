"""The Share button and its dialog: the link, the workspace as a file, and the picture as a figure."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import panel as pn

from hyperscope.core import InputError
from hyperscope.core.files.coloring import is_coloring
from hyperscope.core.files.text import Upload
from hyperscope.viz.figure.figure import WIDTH, capture
from hyperscope.viz.jobs import StoppedError
from hyperscope.viz.scene.style import palette
from hyperscope.viz.sharing import file
from hyperscope.viz.sharing.link import write_link
from hyperscope.viz.state.coloring_file import load_file
from hyperscope.viz.views.autosave import Autosave
from hyperscope.viz.views.shared.canvas import CanvasController
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import IN_BROWSER, render
from hyperscope.viz.views.shared.uploads import UploadReceiver
from hyperscope.viz.views.shared.widgets import View
from hyperscope.viz.views.single_file import single_file_writer
from hyperscope.viz.workspace import Workspace


class ShareDialog(View):
    """The Share button, and the dialog that gives the link, the workspace file and the figure."""

    def __init__(self, workspace: Workspace, autosave: Autosave, canvas_controller: CanvasController) -> None:
        super().__init__()
        self._workspace, self._autosave, self._canvas_controller = workspace, autosave, canvas_controller
        actions: dict[str, Callable[[str], object]] = {
            "share": lambda _: self._show(True),
            "close": lambda _: self._show(False),
            "save": lambda _: self._download("workspace.json", self._saving),
            "svg": lambda _: self._download("hyperscope.svg", partial(self._drawing, False)),
            "png": lambda _: self._download("hyperscope.png", partial(self._drawing, True)),
            "html": lambda _: self._download("hyperscope.html", self._packing),
            "recall": lambda key: self._tell(recall=key),
            "forget": lambda _: self._tell(forget=True),
            "stop": lambda _: autosave.jobs.stop(),
        }
        uploads = UploadReceiver(workspace.explorer, self._open, takes_workspaces=True)
        self._pane = HtmlPane(actions, uploads.take, sizing_mode=None, align="center")
        autosave.jobs.param.watch(lambda _: self._show(False), "share")
        workspace.explorer.param.watch(lambda event: self._show(False) if event.new else None, "notice")
        self._show(False)

    def __panel__(self) -> HtmlPane:
        return self._pane

    def receive(self, files: list[Upload]) -> None:
        """Open files that were dropped on any tab: as a workspace or a colouring, or else as a network."""
        workspace = self._workspace
        if any(map(file.is_workspace, files)):
            self._open(files)
            return
        if len(files) == 1 and is_coloring(files[0].data):
            tab = "count"
            work = partial(load_file, workspace.counting, self._autosave.jobs, files[0])
        else:
            tab = "networks"
            work = partial(workspace.loader.receive, files)
        workspace.launch(work)
        with pn.io.hold():
            workspace.explorer.tab = tab

    def _open(self, files: list[Upload]) -> None:
        async def open_one() -> None:
            if len(files) > 1:
                raise InputError("Nothing was opened. Give a workspace by itself, without another file.")
            await self._autosave.open(files[0])

        self._show(False)
        self._workspace.launch(open_one)

    def _tell(self, **message: object) -> None:
        self._show(False)
        self._autosave.store.tell(**message)

    def _saving(self) -> Callable[[], bytes]:
        write = file.writer(self._workspace)
        return lambda: write().encode()

    def _drawing(self, as_png: bool) -> Callable[[], bytes]:
        if self._canvas_controller.covered:
            raise InputError("Only hyperbolic tilings can be exported. Choose one first.")
        figure = capture(self._canvas_controller.scenes)
        if as_png and not IN_BROWSER:
            return figure.png
        return lambda: figure.svg(WIDTH if as_png else None).encode()

    def _packing(self) -> Callable[[], bytes]:
        write = single_file_writer(self._canvas_controller.scenes)
        return lambda: write().encode()

    def _download(self, name: str, prepare: Callable[[], Callable[[], bytes]]) -> None:
        """Make a file and send it to the browser.

        `prepare` takes a snapshot, and returns the work that can be done on it in a thread.
        """

        async def download() -> None:
            with suppress(StoppedError):
                content = await self._autosave.jobs.run("Writing the file", prepare())
                if IN_BROWSER and name.endswith(".png"):  # the browser makes it of the SVG
                    self._pane.tell(name=name, svg=content)
                else:
                    self._pane.download(name, content)

        self._show(False)
        self._workspace.launch(download)

    def _show(self, asked: bool) -> None:
        self._pane.html = render(
            "share",
            link=write_link(self._workspace) if asked else None,
            autosave=self._autosave,
            in_lesson=self._workspace.explorer.tab == "learn",
            of_network=self._canvas_controller.scenes.of_network,
            solved=len(self._workspace.solved),
            searching=self._workspace.loader.running is not None,
            dark=self._workspace.explorer.dark,
            colors=palette(self._workspace.explorer.dark).roles,
        )
