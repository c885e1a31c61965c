"""Draws what lies over a network: the selection with its edges or its route, and names that keep apart."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.geometry.isometry import Points
from hyperscope.viz.figure.marks import draw_pin
from hyperscope.viz.figure.network import MOST_NODES, NetworkRenderer
from hyperscope.viz.figure.svg import SvgDocument, format_point, shortened, text_width
from hyperscope.viz.scene.style import STYLE

_STYLE = STYLE.network
_TRIED = 12  # nodes for each name that is wanted


def draw_highlights(svg: SvgDocument, renderer: NetworkRenderer) -> None:
    """Draw the selected nodes, and the lines and rings that go with them."""
    projected = renderer.projected
    colors = renderer.colors
    highlights = renderer.layers["highlights"]
    selection = highlights["selection"]
    neighbors = highlights["neighbors"]
    route = highlights["route"]

    def lines(pairs: Iterable[tuple[int, int]]) -> list[str]:
        return projected.geodesics(np.array(list(pairs), np.int64).reshape(-1, 2))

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
        rings = [(projected.pixels[node], renderer.radii[node] + 2) for node in nodes]
        svg.dots(rings, fill="none", stroke=colors[role], stroke_width=_STYLE.ring_width)
    for node, label in zip(selection, "AB", strict=False):
        draw_pin(svg, label, projected.pixels[node], _STYLE.pin_radius, colors[label.lower()], colors["card"])


def draw_names(svg: SvgDocument, renderer: NetworkRenderer, most: int) -> None:
    """Write the names of up to `most` nodes.

    A named node is drawn again, on top and outlined, which tells it from those round it.
    """
    names = list(itertools.islice(_placed(renderer, _candidates(renderer, _TRIED * most)), most))
    colors = renderer.colors
    for node, _, _ in [] if renderer.layers["highlights"]["selection"] else names[::-1]:
        at = renderer.projected.pixels[node]
        fill = renderer.fills[renderer.codes[node]]
        svg.circle(at, max(renderer.radii[node], 2.2), fill=fill, stroke=colors["ink"], stroke_width=0.8)
    for _, text, at in names:
        svg.text(text, at, _STYLE.name_size, colors["ink"], halo=colors["card"])


def _placed(renderer: NetworkRenderer, nodes: list[int]) -> Iterator[tuple[int, str, complex]]:
    """Yield the nodes whose names fit, each with its text and the text's place.

    Each name takes the side of its node where it hides least. It hides no name and no named node.
    """
    pixels = renderer.projected.pixels
    size = renderer.screen.size
    selection = renderer.layers["highlights"]["selection"]
    dots = pixels[renderer.order[:MOST_NODES]]
    areas = renderer.radii[renderer.order[:MOST_NODES]] ** 2
    # A box is its middle, and half its width and height.
    texts: list[tuple[complex, complex]] = []
    named = [(pixels[node], _STYLE.pin_radius * (1 + 1j)) for node in selection] + [
        (at, 14 + 6j) for _, at in renderer.ticks
    ]
    labels = renderer.layers["node_style"]["labels"] or renderer.layers["graph"]["names"]
    for node in nodes:
        if not (text := shortened(labels[node], _STYLE.longest_name)):
            continue
        half = complex(text_width(text, _STYLE.name_size) / 2 + 2, 0.62 * _STYLE.name_size)
        gap = 1 + (_STYLE.pin_radius + 1 if node in selection else renderer.radii[node])
        up, right = 1j * (gap + half.imag), gap + half.real
        across = np.clip(pixels[node].real, half.real, size.real - half.real) + 1j * pixels[node].imag
        places = np.array([across - up, across + up, pixels[node] + right, pixels[node] - right])
        free = places[~_hit(texts + named, places, half) & _within(places - size / 2, size / 2 - half + 0.01)]
        if len(free) and (node in selection or not _hit(texts, pixels[[node]], 0)[0]):
            at = free[np.argmin(_within(free[:, None] - dots, half + 3 + 3j) @ areas)]
            texts.append((at, half))
            named.append((pixels[node], 0.7 * renderer.radii[node] * (1 + 1j)))
            yield node, text, at


def _candidates(renderer: NetworkRenderer, most: int) -> list[int]:
    """Return the nodes to name, the most wanted first.

    These are the selection and what it marks. Or else they are hubs, and in the Poincaré disk those near the
    centre come first.
    """
    highlights = renderer.layers["highlights"]
    projected = renderer.projected
    nodes = renderer.order
    if highlights["selection"] or "labels" not in renderer.layers["view_options"]["layers"]:
        marked = [
            *highlights["selection"],
            *highlights["route"],
            *highlights["nearest"],
            *highlights["neighbors"],
        ]
        return [node for node in dict.fromkeys(marked) if projected.shown[node]][:most]
    if highlights["group"] is not None:
        nodes = nodes[np.isin(nodes, highlights["group"])]
    if not projected.extent:
        nodes = nodes[np.argsort(projected.far[nodes] >= 4, kind="stable")]
    return list(nodes[:most].tolist())


def _hit(boxes: list[tuple[complex, complex]], places: Points, half: complex) -> NDArray[np.bool_]:
    """Return whether a box at each of the places would meet any of the others."""
    middles, halves = np.array(boxes, complex).reshape(-1, 2).T
    return np.asarray(_within(places[:, None] - middles, halves + half).any(axis=1))


def _within(offsets: Points, half: Points | complex) -> NDArray[np.bool_]:
    return (np.abs(offsets.real) < half.real) & (np.abs(offsets.imag) < half.imag)
