"""A snapshot of what a workspace shows, which can be written as SVG or PNG."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from hyperscope.core import InputError
from hyperscope.core.errors import brief
from hyperscope.core.geometry.isometry import Isometry, rotation
from hyperscope.core.progress import report
from hyperscope.viz.figure.highlights import draw_accents, draw_names
from hyperscope.viz.figure.legend import Entry, draw_legend
from hyperscope.viz.figure.legend_entries import grid_keys, network_keys
from hyperscope.viz.figure.marks import draw_lines, draw_pins
from hyperscope.viz.figure.network import Atlas
from hyperscope.viz.figure.raster import rasterized
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import Sheet
from hyperscope.viz.figure.tiling import Layers, Tiling
from hyperscope.viz.scene.grid.scene import LAYERS, Scene
from hyperscope.viz.scene.networks.scene import LAYERS as NETWORK_LAYERS
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import palette
from hyperscope.viz.state.networks.view import Outlook

WIDTH = 2_400
LABELS = 34

_WIDTHS = 100, 8_000


@dataclass(frozen=True)
class Figure:
    """A scene replaces its layers and never changes them, so a figure can be written later, in any thread."""

    title: str
    dark: bool
    screen: Screen
    legend: list[list[Entry]]
    draw: Callable[[Sheet], list[str]]
    """Draws the picture, and returns notes on what had to be left out."""

    def svg(self, width: int | None = None) -> str:
        """The width, in pixels, only says how large to show it."""
        if width is not None:
            check_width(width)
        sheet, size, colors = Sheet(), self.screen.size, palette(self.dark).roles
        with sheet.group("clipPath", id="frame"):
            sheet.add("rect", width=size.real, height=size.imag)
        with sheet.group(id="picture", clip_path="url(#frame)"):
            notes = [Entry("words", note) for note in self.draw(sheet)]
        with sheet.group(id="legend"):
            height = draw_legend(sheet, [*self.legend, notes], size, colors)
        return sheet.document(
            self.title, complex(size.real, height), colors["page" if self.dark else "card"], width
        )

    def png(self, width: int = WIDTH) -> bytes:
        try:
            return rasterized(self.svg(width), report)
        except OSError as error:
            why = str(error).rstrip(".") or "the memory may have run out"
            raise InputError(f"The PNG could not be made: {why}. Try a smaller width, or SVG.") from None


def check_width(width: int) -> None:
    if not _WIDTHS[0] <= width <= _WIDTHS[1]:
        raise InputError(f"The width must be from {_WIDTHS[0]} to {_WIDTHS[1]:,} pixels, not {brief(width)}.")


def capture(scenes: Scenes, labels: int = LABELS) -> Figure:
    """What the open tab shows. Up to `labels` nodes are named."""
    if not scenes.of_network:
        return _of_grid(scenes.tiling)
    workspace, network = scenes.workspace, scenes.network
    if not (document := workspace.study.document):
        raise InputError("There is no network to draw. Open one first.")
    outlook, dark = workspace.study.outlook, workspace.explorer.dark
    screen, colors = Screen("poincare", outlook.zoom, complex(outlook.x, outlook.y)), palette(dark).roles
    layers = {name: getattr(network, name) for name in NETWORK_LAYERS}
    draw = partial(_draw_network, screen, outlook, layers, colors, labels)
    return Figure(document.full_title, dark, screen, network_keys(network, workspace.findings, colors), draw)


def _of_grid(scene: Scene) -> Figure:
    """The camera has often left the anchor since the patch was made."""
    if scene.busy:
        raise InputError("The picture is still being drawn. Try again in a moment.")
    explorer, camera = scene.explorer, scene.explorer.camera
    point, screen = complex(camera.x, camera.y), Screen(scene.look["model"], camera.zoom)
    shift = Isometry(1, point, -math.log1p(-(abs(point) ** 2)) / 2)
    view = shift @ rotation(camera.angle) @ explorer.grid.layout.between(explorer.anchor, camera.at).inverse()
    draw = partial(_draw_grid, screen, view, {name: getattr(scene, name) for name in LAYERS})
    return Figure(explorer.grid.name, explorer.dark, screen, grid_keys(scene), draw)


def _draw_grid(screen: Screen, view: Isometry, layers: Layers, sheet: Sheet) -> list[str]:
    tiling = Tiling(screen, view, layers)
    tiling.draw(sheet)
    with sheet.group(id="marks"):
        draw_lines(sheet, tiling, view)
    if "labels" in layers["look"]["layers"]:
        with sheet.group(id="labels"):
            tiling.label(sheet)
    with sheet.group(id="pins"):
        draw_pins(sheet, tiling, view)
    return []


def _draw_network(
    screen: Screen, outlook: Outlook, layers: Layers, colors: Mapping[str, str], labels: int, sheet: Sheet
) -> list[str]:
    atlas = Atlas(screen, outlook, layers, colors)
    atlas.draw(sheet)
    with sheet.group(id="marks"):
        draw_accents(sheet, atlas)
    with sheet.group(id="labels"):
        draw_names(sheet, atlas, labels)
    return atlas.thinned
