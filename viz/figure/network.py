"""Draws a network: the ground, as many edges as can be told apart, and the nodes."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.networks.tree_layout import TreeLayout
from hyperscope.viz.figure.edges import faded_edges, visible_edges
from hyperscope.viz.figure.projected_points import ProjectedPoints
from hyperscope.viz.figure.screen import FITTED, Screen
from hyperscope.viz.figure.svg import SvgDocument
from hyperscope.viz.scene.layers import NetworkLayers
from hyperscope.viz.scene.style import STYLE
from hyperscope.viz.state.networks.view import NetworkCamera

_STYLE = STYLE.network

MOST_EDGES: int = _STYLE.most_edges
MOST_NODES = 50_000

_EDGE_WIDTH = 0.8
_RAYS = np.radians(range(0, 360, 15))


class NetworkRenderer:
    """Draws the layers of a network into a figure, as a camera sees them."""

    def __init__(
        self, screen: Screen, camera: NetworkCamera, layers: NetworkLayers, colors: Mapping[str, str]
    ) -> None:
        self.screen, self.camera, self.layers, self.colors = screen, camera, layers, colors
        self.places = _places(layers, camera)
        self.is_tree = "parents" in layers["places"]
        r, theta = self.places.r, self.places.theta
        self.placed = np.isfinite(theta)
        """Whether each node has a place. In the tree view, only those round the centre do."""
        extent = None if layers["view_options"]["view"] == "polar" else 0
        self.projected = ProjectedPoints(self.screen, camera, r, np.nan_to_num(theta) - camera.theta, extent)
        self.hidden = np.frombuffer(layers["node_style"]["hidden"] or bytes(len(r)), np.bool_) | ~self.placed
        self.projected.shown &= ~self.hidden
        order = _integers(layers["graph"]["order"])
        self.order: Ints = order[self.projected.shown[order]]
        """The nodes in view, hubs first."""
        self.radii = self._node_radii(np.frombuffer(layers["node_style"]["sizes"], "<f4").astype(np.float64))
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
            for far, at in self.ticks if self.layers["places"].get("exact") else []:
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

    def _node_radii(self, factors: Floats) -> Floats:
        far = self.projected.far
        if self.is_tree:
            radii = _STYLE.tree.node_radius * np.sqrt(factors) / np.cosh(far / 2) ** 1.2
            return np.asarray(np.maximum(radii, _STYLE.tree.least_node_radius))
        sizes = _STYLE.node_radius
        fitted = max(sizes.share * FITTED / math.sqrt(len(far)), sizes.least)
        base = min(fitted * self.camera.zoom**0.4, sizes.base)
        swell = 1 if self.projected.extent else 0.7 + 1.6 / (1 + far**2 / 6)
        return np.asarray(np.minimum(base * swell, sizes.most) * factors)

    def _underlay(self, svg: SvgDocument) -> None:
        if layer := self.layers["underlay"]:
            r, offsets = np.frombuffer(layer["r"], "<f8"), np.frombuffer(layer["offsets"], "<f8")
            angles = layer["theta"] - self.camera.theta + offsets
            projected = ProjectedPoints(self.screen, self.camera, r, angles, self.projected.extent)
            shapes = projected.geodesics(visible_edges(projected, _integers(layer["edges"]).reshape(-1, 2)))
            svg.stroke(shapes, self.colors["tree"], 1, stroke_opacity=_STYLE.underlay_opacity)

    def _edges(self, svg: SvgDocument) -> None:
        if "edges" not in self.layers["view_options"]["layers"]:
            return
        edges = visible_edges(self.projected, _integers(self.layers["graph"]["edges"]).reshape(-1, 2))
        edges = edges[~self.hidden[edges].any(axis=1)]
        if len(edges) > MOST_EDGES:
            self.thinned.append(f"A random {MOST_EDGES:,} of the {len(edges):,} edges in view are drawn.")
            edges = edges[:MOST_EDGES]
        highlights = self.layers["highlights"]
        subtree = np.frombuffer(highlights["subtree"] or bytes(len(self.hidden)), np.bool_)
        strength = _STYLE.edge_opacity.beside_selection if highlights["selection"] and not self.is_tree else 1
        color = self.colors["edge" if self.is_tree else "link"]
        for opacity, group in faded_edges(self.projected, edges):
            marked = subtree[group].all(axis=1)
            svg.lines(self.projected.geodesics(group[~marked]), color, _EDGE_WIDTH, opacity * strength)
            svg.lines(
                self.projected.geodesics(group[marked]), self.colors["a"], _EDGE_WIDTH, math.sqrt(opacity)
            )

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
        ring = _STYLE.notable_ring
        for node in filter(self.projected.shown.__getitem__, self.layers["node_style"]["notable"]):
            at, radius = self.projected.pixels[node], max(self.radii[node], ring.least - ring.gap)
            svg.circle(
                at,
                radius + ring.gap,
                fill=self.colors["card"],
                stroke=self.colors["ink"],
                stroke_width=ring.width,
            )
            svg.circle(at, radius, fill=self.fills[self.layers["node_style"]["codes"][node] + 1])


def _integers(data: bytes) -> Ints:
    return np.frombuffer(data, "<u4").astype(np.int64)


def _places(layers: NetworkLayers, camera: NetworkCamera) -> PolarCoordinates:
    """Return where the nodes are. A node of a tree that is out of sight has no angle."""
    layer: Mapping[str, Any] = layers["places"]
    if "parents" not in layer:
        return PolarCoordinates(np.frombuffer(layer["r"], "<f8"), np.frombuffer(layer["theta"], "<f8"))
    parents = _integers(layer["parents"])
    lengths, angles = (np.frombuffer(layer[key], "<f8") for key in ("lengths", "angles"))
    layout = TreeLayout(parents, lengths, angles, layer["wide"])
    anchor = camera.anchor if camera.anchor >= 0 else len(parents)
    nodes, places = layout.near(anchor, camera.r, camera.theta, _STYLE.tree.reach)
    r, theta = np.zeros(len(parents)), np.full(len(parents), np.nan)
    r[nodes], theta[nodes] = places.r, places.theta
    return PolarCoordinates(r, theta)
