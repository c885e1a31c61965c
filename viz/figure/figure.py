"""A snapshot of what a workspace shows, which can be written as SVG or PNG."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from hyperscope.core import InputError
from hyperscope.core.errors import abbreviate
from hyperscope.core.geometry.isometry import Isometry, rotation
from hyperscope.core.geometry.plane_models import PLANE_MODELS, Poincare
from hyperscope.core.progress import report
from hyperscope.viz.figure.construction import draw_construction
from hyperscope.viz.figure.highlights import draw_ghosts, draw_highlights
from hyperscope.viz.figure.legend import LegendEntry, draw_legend
from hyperscope.viz.figure.legend_entries import grid_legend, network_legend
from hyperscope.viz.figure.marks import draw_guides, draw_lines, draw_pins
from hyperscope.viz.figure.names import draw_names
from hyperscope.viz.figure.network import NetworkRenderer
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import SvgDocument
from hyperscope.viz.figure.tiling import GridRenderer
from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.scene.layers import GridLayers, NetworkLayers
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import palette
from hyperscope.viz.state.networks.view import NetworkCamera

WIDTH = 2_400

_WIDTHS = 100, 8_000


@dataclass(frozen=True)
class Figure:
    """A snapshot of a picture with its legend.

    A scene replaces its layers and never changes them, so a figure can be written later, in any thread.
    """

    title: str
    dark: bool
    screen: Screen
    legend: list[list[LegendEntry]]
    draw: Callable[[SvgDocument], list[str]]
    """Draws the picture, and returns notes on what had to be left out."""

    def svg(self, width: int | None = None) -> str:
        """Return the figure as SVG. The width, in pixels, only says how large to show it."""
        if width is not None:
            check_width(width)
        svg = SvgDocument()
        size = self.screen.size
        colors = palette(self.dark).roles
        with svg.group("clipPath", id="frame"):
            svg.add("rect", width=size.real, height=size.imag)
        with svg.group(id="picture", clip_path="url(#frame)"):
            notes = [LegendEntry("words", note) for note in self.draw(svg)]
        with svg.group(id="legend"):
            height = draw_legend(svg, [*self.legend, notes], size, colors)
        return svg.document(
            self.title, complex(size.real, height), colors["page" if self.dark else "card"], width
        )

    def png(self, width: int = WIDTH) -> bytes:
        """Return the figure as a PNG that is `width` pixels wide."""
        from hyperscope.viz.figure.raster import rasterized  # the static site leaves this to the browser

        try:
            return rasterized(self.svg(width), report)
        except OSError as error:
            why = str(error).rstrip(".") or "the memory may have run out"
            raise InputError(f"The PNG could not be made: {why}. Try a smaller width, or SVG.") from None


def check_width(width: int) -> None:
    """Raise `InputError` if a figure cannot be that many pixels wide."""
    if not _WIDTHS[0] <= width <= _WIDTHS[1]:
        raise InputError(
            f"The width must be from {_WIDTHS[0]} to {_WIDTHS[1]:,} pixels, not {abbreviate(width)}."
        )


def capture(scenes: Scenes, labels: int | None = None) -> Figure:
    """Return a figure of what the open tab shows. `labels` limits the nodes that are named."""
    if not scenes.of_network:
        return _of_grid(scenes.grid)
    workspace, network = scenes.workspace, scenes.network
    if not (loaded := workspace.network_view.loaded):
        raise InputError("There is no network to draw. Open one first.")
    camera = workspace.network_view.camera
    dark = workspace.explorer.dark
    screen = Screen(Poincare(), camera.zoom, complex(camera.x, camera.y))
    colors = palette(dark).roles
    draw = partial(_draw_network, screen, camera, network.layers, colors, labels)
    return Figure(loaded.full_title, dark, screen, network_legend(network, workspace.metrics, colors), draw)


def _of_grid(scene: GridScene) -> Figure:
    """Return the figure of a grid. The camera has often left the anchor since the patch was made."""
    if scene.busy:
        raise InputError("The picture is still being drawn. Try again in a moment.")
    explorer = scene.explorer
    camera = scene.explorer.camera
    point = complex(camera.x, camera.y)
    screen = Screen(PLANE_MODELS[explorer.model], camera.zoom)
    shift = Isometry(1, point, -math.log1p(-(abs(point) ** 2)) / 2)
    view = shift @ rotation(camera.angle) @ explorer.grid.layout.between(explorer.anchor, camera.at).inverse()
    draw = partial(_draw_grid, screen, view, scene.layers)
    return Figure(explorer.grid.name, explorer.dark, screen, grid_legend(scene), draw)


def _draw_grid(screen: Screen, view: Isometry, layers: GridLayers, svg: SvgDocument) -> list[str]:
    if shadow := screen.plane_model.shadow:
        with svg.group(id="shadow"):
            svg.id_prefix = "shadow-"
            _draw_surface(svg, GridRenderer(screen._replace(plane_model=shadow), view, layers), small=True)
            svg.id_prefix = ""
    tiling = GridRenderer(screen, view, layers)
    if screen.plane_model.cut < 1:
        with svg.group("clipPath", id="border"):
            svg.add("path", d=screen.outline(1))
        with svg.group(id="surface", clip_path="url(#border)"):
            _draw_surface(svg, tiling)
    else:
        _draw_surface(svg, tiling)
    with svg.group(id="guides"):
        draw_guides(svg, screen, tiling.colors)
    with svg.group(id="pins"):
        draw_pins(svg, tiling, view)
    return []


def _draw_surface(svg: SvgDocument, tiling: GridRenderer, small: bool = False) -> None:
    """Draw the tiling with all that lies on it. On a `small` surface the words are left out."""
    view, layers = tiling.view, tiling.layers
    tiling.draw(svg)
    with svg.group(id="marks"):
        draw_lines(svg, tiling, view)
    if "labels" in layers["look"]["layers"] and not small:
        with svg.group(id="labels"):
            tiling.label(svg)
    with svg.group(id="construction"):
        draw_construction(svg, tiling.screen, view, layers["construction"], tiling.colors, small)


def _draw_network(
    screen: Screen,
    camera: NetworkCamera,
    layers: NetworkLayers,
    colors: Mapping[str, str],
    labels: int | None,
    svg: SvgDocument,
) -> list[str]:
    renderer = NetworkRenderer(screen, camera, layers, colors)
    renderer.draw(svg)
    with svg.group(id="marks"):
        ghosts = draw_ghosts(svg, renderer)
        draw_highlights(svg, renderer)
    with svg.group(id="labels"):
        draw_names(svg, renderer, ghosts, labels)
    return renderer.thinned
