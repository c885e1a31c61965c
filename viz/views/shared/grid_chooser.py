"""The controls that choose a grid, and how it is shown."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import panel as pn

from hyperscope.core.files.text import Upload
from hyperscope.core.geometry.plane_models import PLANE_MODELS
from hyperscope.core.grids.base import Grid
from hyperscope.viz.jobs import JobRunner, StoppedError, start_thread
from hyperscope.viz.prepared import prepared
from hyperscope.viz.scene.grid.thumbnail import thumbnail
from hyperscope.viz.state.explorer import MODELS, TILES, Explorer
from hyperscope.viz.state.gallery import GALLERY, grid_from_files, prepared_grid, subdivided_grid
from hyperscope.viz.views.shared.components import HtmlPane, NumberField
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.uploads import UploadReceiver
from hyperscope.viz.views.shared.widgets import View, choices, row, stack

_PATIENCE = 0.25  # seconds of building before progress shows


class GridChooser(View):
    """The controls that choose a grid by name, from the gallery or from a file, and its tiles and model."""

    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._jobs = JobRunner()
        self._wanted: object = None
        self._browsing = False
        actions: dict[str, Callable[[str], object]] = {
            "name": self._choose_by_name,
            "gallery": lambda _: pn.state.execute(self._browse),
            "close": lambda _: self._close(),
        }
        self._name = HtmlPane(actions)
        self._gallery = HtmlPane(actions, UploadReceiver(explorer, self._upload).take)
        self._numbers = [NumberField(label, entered=self._choose_by_numbers) for label in "qab"]
        self._subdivision = stack(row(*self._numbers), HtmlPane(html=render("shared/subdivision")))
        working = render("shared/working", what="Building the grid", share=None)
        self._progress = HtmlPane({"stop": lambda _: self._show()}, html=working)
        self._tiles = choices(explorer, "What is drawn", self._tile_choices, self._choose_tiles)
        self._show()
        explorer.param.watch(lambda _: self._show(), "grid")

    def __panel__(self) -> pn.Column:
        return stack(self.name_box(), self.options())

    def name_box(self) -> pn.Column:
        """Return the box for a name, with the gallery."""
        return stack(stack(self._name, self._gallery, gap=0), self._progress)

    def options(self) -> pn.Column:
        """Return the numbers of a subdivision, and the choices of what is drawn and in which model."""
        explorer = self._explorer
        models = choices(
            explorer,
            "Model",
            lambda: (MODELS, explorer.model),
            lambda name: explorer.param.update(model=name),
        )
        return stack(self._subdivision, self._tiles, models)

    def _tile_choices(self) -> tuple[dict[str, str], str]:
        explorer = self._explorer
        fillable = explorer.grid.faces and explorer.tab != "count"
        return {
            label: name for label, name in TILES.items() if fillable or name != "faces"
        }, explorer.tiles_on_show

    def _choose_tiles(self, name: str) -> None:
        explorer = self._explorer
        explorer.param.update(tiles=name, middle=explorer.middle if name == "faces" else "vertex")
        if name != "faces" and explorer.color in ("shape", "checker"):
            explorer.color = "type"

    def _show(self) -> None:
        """Put the controls to the grid on show, and give up any other that is being built."""
        shown = self._explorer.grid
        self._wanted = None
        self._progress.visible = False
        plain = shown.subdivision if shown.subdivision and shown.subdivision[2:] == (1, 0) else None
        self._name.html = render("shared/grid_name", name=f"{{{plain.p},{plain.q}}}" if plain else shown.name)
        self._tiles.visible = shown.is_planar
        self._subdivision.visible = shown.subdivision is not None
        if shown.subdivision:
            for widget, value in zip(self._numbers, shown.subdivision[1:], strict=True):
                widget.put(value)

    async def _browse(self) -> None:
        self._browsing = True
        chosen = self._explorer.grid.name
        own = self._explorer.own_graphs()
        show = partial(render, "shared/gallery", grids=GALLERY, own=own, chosen=chosen)
        work = asyncio.wrap_future(start_thread(_thumbnails))
        if not (await asyncio.wait([work], timeout=_PATIENCE))[0]:
            self._gallery.html = show(pictures={})
        pictures = await work
        if self._browsing:
            self._gallery.html = show(pictures=pictures)

    def _close(self) -> None:
        self._browsing = False
        self._gallery.html = ""

    def _upload(self, files: list[Upload]) -> None:
        self._choose(partial(grid_from_files, files), self._explorer.show_tiling)

    def _choose_by_name(self, name: str) -> None:
        own = self._explorer.own_graphs().get(name)
        self._choose(lambda: own or prepared_grid(name), self._explorer.show_tiling)

    def _choose_by_numbers(self) -> None:
        (q, a, b) = (number.value for number in self._numbers)
        shown = self._explorer.grid
        if shown.subdivision:
            self._choose(partial(subdivided_grid, shown.subdivision.p, q, a, b), self._explorer.open)

    def _choose(self, make: Callable[[], Grid], show: Callable[[Grid], None]) -> None:
        async def build() -> None:
            with self._explorer.reporting(), suppress(StoppedError):
                work = asyncio.ensure_future(self._jobs.run("Building", make))
                await asyncio.wait([work], timeout=_PATIENCE)
                self._progress.visible = self._wanted is make and not work.done()
                try:
                    found = await work
                finally:
                    self._progress.visible &= self._wanted is not make
                if self._wanted is make:
                    with pn.io.hold():
                        show(found)
                        self._show()
            for number, letter in zip(self._numbers, "qab", strict=True):
                number.refused = self._wanted is make and number.value != getattr(
                    self._explorer.grid.subdivision, letter, 0
                )

        self._close()
        self._wanted = make
        self._progress.visible = False
        pn.state.execute(build)


def _draw_thumbnails() -> dict[str, tuple[str, bool]]:
    """Return the path of each grid of the gallery, and whether its model fills a wide frame."""
    grids = {name: prepared_grid(name) for name in GALLERY}
    return {
        name: (thumbnail(each), PLANE_MODELS[each.layout.plane_model].aspect > 1)
        for name, each in grids.items()
    }


_thumbnails = prepared("thumbnails", _draw_thumbnails)
