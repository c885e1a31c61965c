"""Draws a network: the ground, as many edges as can be told apart, and the nodes."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.viz.figure.projected_points import ProjectedPoints
from hyperscope.viz.figure.screen import FITTED, Screen
from hyperscope.viz.figure.svg import SvgDocument
from hyperscope.viz.scene.layers import NetworkLayers
from hyperscope.viz.scene.style import STYLE
from hyperscope.viz.state.networks.view import NetworkCamera

_STYLE = STYLE.network

MOST_EDGES: int = _STYLE.most_edges
MOST_NODES = 50_000

_RAYS = np.radians(range(0, 360, 15))


class NetworkRenderer:
    """Draws the layers of a network into a figure, as a camera sees them."""

    def __init__(
        self, screen: Screen, camera: NetworkCamera, layers: NetworkLayers, colors: Mapping[str, str]
    ) -> None:
        self.screen, self.camera, self.layers, self.colors = screen, camera, layers, colors
        r = np.frombuffer(layers["places"]["r"], "<f8")
        theta = np.frombuffer(layers["places"]["theta"], "<f8")
        extent = None if layers["view_options"]["view"] == "polar" else 0
        self.projected = ProjectedPoints(self.screen, camera, r, theta - camera.theta, extent)
        self.hidden = np.frombuffer(layers["node_style"]["hidden"] or bytes(len(r)), np.bool_)
        self.projected.shown &= ~self.hidden
        order = _integers(layers["graph"]["order"])
        self.order: Ints = order[self.projected.shown[order]]
        """The nodes in view, hubs first."""
        sizes = _STYLE.node_radius
        base = min(max(sizes.share * FITTED / math.sqrt(len(r)), sizes.least) * camera.zoom**0.4, sizes.base)
        swell = 1 if self.projected.extent else 0.7 + 1.6 / (1 + self.projected.far**2 / 6)
        self.radii: Floats = np.minimum(base * swell, sizes.most) * np.frombuffer(
            layers["node_style"]["sizes"], "<f4"
        )
        self.fills = [colors["rule"], *layers["node_style"]["colors"]]
        self.codes = np.frombuffer(layers["node_style"]["codes"], "u1") + 1
        """Each node's place in `fills`. The first is for those outside the chosen group."""
        if (group := layers["highlights"]["group"]) is not None:
            self.codes[~np.isin(np.arange(len(r)), group)] = 0
        self.thinned: list[str] = []
        """What `draw` left out, in words."""

    def draw(self, svg: SvgDocument) -> None:
        """Draw the disk, the grid under the network, the edges, the nodes and the marks of distance."""
        extent = self.projected.extent
        disk = [self.screen.outline(1)]
        svg.fill(disk, self.colors["card"], id="plane")
        svg.stroke(disk, self.colors["rule" if extent else "rim"], 1, id="rim")
        svg.stroke([self.screen.outline(far / extent) for far, _ in self.ticks], self.colors["rule"], 1)
        for name, draw in (("grid", self._underlay), ("edges", self._edges), ("nodes", self._nodes)):
            with svg.group(id=name):
                draw(svg)
        with svg.group(id="distances"):
            for far, at in self.ticks if self.layers["places"]["exact"] else []:
                svg.text(
                    f"d={far:g}", at, _STYLE.circle_text_size, self.colors["muted"], halo=self.colors["card"]
                )

    @cached_property
    def ticks(self) -> list[tuple[float, complex]]:
        """The distances that the polar view marks. Their numbers stand on the ray where they hide least."""
        extent = self.projected.extent
        screen = self.screen
        nodes = self.order[:MOST_NODES]
        step = next(each for each in _STYLE.circle_steps if extent / each <= 6)
        distances = np.arange(step, 0.97 * extent, step)
        rays = screen.middle + screen.radius * np.outer(np.exp(-1j * _RAYS), distances / extent)
        hidden = [
            (
                (np.abs(ray[:, None] - self.projected.pixels[nodes]) < 10 + self.radii[nodes])
                @ self.radii[nodes] ** 4
            ).sum()
            for ray in rays
        ]
        best = np.lexsort([np.array(hidden), -screen.shows(rays).sum(axis=1)])[0]
        return list(zip(distances.tolist(), rays[best].tolist(), strict=True))

    def _underlay(self, svg: SvgDocument) -> None:
        if layer := self.layers["underlay"]:
            r, offsets = np.frombuffer(layer["r"], "<f8"), np.frombuffer(layer["offsets"], "<f8")
            angles = layer["theta"] - self.camera.theta + offsets
            projected = ProjectedPoints(self.screen, self.camera, r, angles, self.projected.extent)
            shapes = projected.geodesics(_visible(projected, layer["edges"]))
            svg.stroke(shapes, self.colors["tree"], 1, stroke_opacity=_STYLE.underlay_opacity)

    def _edges(self, svg: SvgDocument) -> None:
        if "edges" not in self.layers["view_options"]["layers"]:
            return
        edges = _visible(self.projected, self.layers["graph"]["edges"])
        edges = edges[~self.hidden[edges].any(axis=1)]
        if len(edges) > MOST_EDGES:
            self.thinned.append(f"A random {MOST_EDGES:,} of the {len(edges):,} edges in view are drawn.")
            edges = edges[:MOST_EDGES]
        start, end = self.projected.pixels[edges.T]
        # About how many pixels of line there are. The polar view bends edges further in than the disk does.
        chords = np.abs(end - start)
        if extent := self.projected.extent:
            lengths = self.projected.lengths(edges) * self.screen.radius / extent
            ink = float(np.minimum(lengths + chords / 2, self.screen.size.real).sum())
        else:
            ink = 1.3 * float(chords.sum())
        style = _STYLE.edge_opacity
        opacity = min(max(style.ink * FITTED**2 / (ink + 1), style.least), style.most)
        if self.layers["highlights"]["selection"]:
            opacity *= style.beside_selection
        svg.stroke(self.projected.geodesics(edges), self.colors["rim"], 1, stroke_opacity=opacity)

    def _nodes(self, svg: SvgDocument) -> None:
        nodes = self.order
        if len(nodes) > MOST_NODES:
            self.thinned.append(f"{MOST_NODES:,} of the {len(nodes):,} nodes in view are drawn.")
            ranks = np.linspace(_STYLE.kept_hubs, len(nodes) - 1, MOST_NODES - _STYLE.kept_hubs).astype(int)
            nodes = np.concatenate([nodes[: _STYLE.kept_hubs], nodes[ranks]])
        for code, color in enumerate(self.fills):
            for outlined in (False, True):
                own = nodes[
                    (self.codes[nodes] == code)
                    & ((self.radii[nodes] > _STYLE.least_outlined_node) == outlined)
                ]
                dots = zip(self.projected.pixels[own].tolist(), self.radii[own].tolist(), strict=True)
                svg.dots(
                    dots, fill=color, stroke=self.colors["card"] if outlined else "none", stroke_opacity=0.8
                )


def _integers(data: bytes) -> Ints:
    return np.frombuffer(data, "<u4").astype(np.int64)


def _visible(projected: ProjectedPoints, data: bytes) -> Ints:
    """Return the edges with an end in view that are long enough.

    In the polar view, close ends can be far apart.
    """
    edges = _integers(data).reshape(-1, 2)
    start, end = projected.pixels[edges.T]
    long = (np.abs(end - start) >= _STYLE.shortest_edge) | bool(projected.extent)
    visible: Ints = edges[projected.shown[edges].any(axis=1) & long]
    return visible
