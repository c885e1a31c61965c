"""Draws what lies over a network: the selection with its edges or its route, and other places for nodes."""

import itertools
from collections.abc import Iterable

import numpy as np

from hyperscope.viz.figure.marks import draw_pin
from hyperscope.viz.figure.names import Label
from hyperscope.viz.figure.network import NetworkRenderer
from hyperscope.viz.figure.projected_points import ProjectedPoints
from hyperscope.viz.figure.svg import SvgDocument, format_point
from hyperscope.viz.scene.style import STYLE

_STYLE = STYLE.network


def draw_highlights(svg: SvgDocument, renderer: NetworkRenderer) -> None:
    """Draw the selected nodes, and the lines and rings that go with them."""
    projected = renderer.projected
    colors = renderer.colors
    highlights = renderer.layers["highlights"]
    selection = highlights["selection"]
    neighbors = highlights["neighbors"]
    route = highlights["route"]

    def lines(pairs: Iterable[tuple[int, int]]) -> list[str]:
        edges = np.array(list(pairs), np.int64).reshape(-1, 2)
        return projected.geodesics(edges[renderer.placed[edges].all(axis=1)])

    many = len(neighbors) > _STYLE.many_spokes
    width = _STYLE.spoke_width.many if many else _STYLE.spoke_width.few
    strength = _STYLE.spoke_opacity.many if many else _STYLE.spoke_opacity.few
    spokes = lines(itertools.product(selection, neighbors[: _STYLE.most_spokes]))
    svg.stroke(spokes, colors["a"], width, stroke_opacity=strength)
    spokes = lines(itertools.product(selection, highlights["nearest"]))
    svg.stroke(
        spokes, colors["b"], _STYLE.dashed_width, stroke_dasharray=format_point(complex(*_STYLE.dashes))
    )
    svg.stroke(lines(itertools.pairwise(route)), colors["along"], _STYLE.route_width, stroke_linecap="round")
    for nodes, role in (
        (neighbors[: _STYLE.most_rings], "a"),
        (highlights["nearest"], "b"),
        (route, "along"),
    ):
        rings = [
            (projected.pixels[node], renderer.radii[node] + 2) for node in nodes if projected.shown[node]
        ]
        svg.dots(rings, fill="none", stroke=colors[role], stroke_width=_STYLE.ring_width)
    for node, label in zip(selection, "AB", strict=False):
        if projected.shown[node]:
            draw_pin(
                svg, label, projected.pixels[node], _STYLE.pin_radius, colors[label.lower()], colors["card"]
            )


def draw_ghosts(svg: SvgDocument, renderer: NetworkRenderer) -> list[Label]:
    """Draw other places for some nodes, each as a hollow dot with a line to its node. Return their labels."""
    ghosts, camera = renderer.layers["highlights"]["ghosts"], renderer.camera
    r, theta = np.array([(ghost["r"], ghost["theta"]) for ghost in ghosts]).reshape(-1, 2).T
    places = ProjectedPoints(renderer.screen, camera, r, theta - camera.theta, renderer.projected.extent)
    labels = []
    dotted = {
        "stroke": renderer.colors["ink"],
        "stroke_width": _STYLE.dashed_width,
        "stroke_dasharray": "2 2",
    }
    for ghost, at in zip(ghosts, places.pixels.tolist(), strict=True):
        radius = _STYLE.ghost_radius * (1 if ghost["label"] else 0.6)
        svg.circle(at, radius, fill=renderer.colors["card"], fill_opacity=0.7, **dotted)
        svg.add(
            "path",
            d=f"M{format_point(renderer.projected.pixels[ghost['node']])}L{format_point(at)}",
            **dotted,
        )
        if ghost["label"]:
            labels.append(Label(ghost["label"], at, radius))
    return labels
