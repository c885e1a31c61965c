"""Draws what lies over a network: the selection with its edges or its route, and names that keep apart."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from hyperscope.viz.figure.marks import draw_pin
from hyperscope.viz.figure.network import MOST_NODES, NetworkRenderer
from hyperscope.viz.figure.screen import Points
from hyperscope.viz.figure.svg import SvgDocument, shortened, text_width

_SIZE = 12  # pixels, of a name
_LONGEST = 32  # characters
_PIN = 9  # pixels
_TRIED = 12  # nodes for each name that is wanted
_SPOKES, _RINGS = 1_500, 300


def draw_highlights(svg: SvgDocument, renderer: NetworkRenderer) -> None:
    projected, colors, highlights = renderer.projected, renderer.colors, renderer.layers["highlights"]
    selection, neighbors, route = highlights["selection"], highlights["neighbors"], highlights["route"]

    def lines(pairs: Iterable[tuple[int, int]]) -> list[str]:
        return projected.geodesics(np.array(list(pairs), np.int64).reshape(-1, 2))

    width, strength = (1, 0.5) if len(neighbors) > 60 else (1.8, 0.9)
    spokes = lines(itertools.product(selection, neighbors[:_SPOKES]))
    svg.stroke(spokes, colors["a"], width, stroke_opacity=strength)
    spokes = lines(itertools.product(selection, highlights["nearest_non_neighbors"]))
    svg.stroke(spokes, colors["b"], 1.4, stroke_dasharray="5 4")
    svg.stroke(lines(itertools.pairwise(route)), colors["along"], 3, stroke_linecap="round")
    for nodes, role in (
        (neighbors[:_RINGS], "a"),
        (highlights["nearest_non_neighbors"], "b"),
        (route, "along"),
    ):
        rings = [(projected.pixels[node], renderer.radii[node] + 2) for node in nodes]
        svg.dots(rings, fill="none", stroke=colors[role], stroke_width=1.6)
    for node, label in zip(selection, "AB", strict=False):
        draw_pin(svg, label, projected.pixels[node], _PIN, colors[label.lower()], colors["card"])


def draw_names(svg: SvgDocument, renderer: NetworkRenderer, most: int) -> None:
    """A named node is drawn again, on top and outlined, which tells it from those round it."""
    names = list(itertools.islice(_placed(renderer, _candidates(renderer, _TRIED * most)), most))
    colors = renderer.colors
    for node, _, _ in [] if renderer.layers["highlights"]["selection"] else names[::-1]:
        at, fill = renderer.projected.pixels[node], renderer.fills[renderer.codes[node]]
        svg.circle(at, max(renderer.radii[node], 2.2), fill=fill, stroke=colors["ink"], stroke_width=0.8)
    for _, text, at in names:
        svg.text(text, at, _SIZE, colors["ink"], halo=colors["card"])


def _placed(renderer: NetworkRenderer, nodes: list[int]) -> Iterator[tuple[int, str, complex]]:
    """Each name takes the side of its node where it hides least. It hides no name and no named node."""
    pixels, size, selection = (
        renderer.projected.pixels,
        renderer.screen.size,
        renderer.layers["highlights"]["selection"],
    )
    dots, areas = pixels[renderer.order[:MOST_NODES]], renderer.radii[renderer.order[:MOST_NODES]] ** 2
    # A box is its middle, and half its width and height.
    texts: list[tuple[complex, complex]] = []
    named = [(pixels[node], _PIN * (1 + 1j)) for node in selection] + [
        (at, 14 + 6j) for _, at in renderer.ticks
    ]
    for node in nodes:
        text = shortened(renderer.layers["graph"]["names"][node], _LONGEST)
        half = complex(text_width(text, _SIZE) / 2 + 2, 0.62 * _SIZE)
        gap = 1 + (_PIN + 1 if node in selection else renderer.radii[node])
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
    """The selection and what it marks. Or else hubs, and in the Poincaré disk those near the centre first."""
    highlights, projected, nodes = renderer.layers["highlights"], renderer.projected, renderer.order
    if highlights["selection"] or "labels" not in renderer.layers["view_options"]["layers"]:
        marked = (
            node
            for name in ("selection", "route", "nearest_non_neighbors", "neighbors")
            for node in highlights[name]
        )
        return [node for node in dict.fromkeys(marked) if projected.shown[node]][:most]
    if highlights["group"] is not None:
        nodes = nodes[np.isin(nodes, highlights["group"])]
    if not projected.extent:
        nodes = nodes[np.argsort(projected.far[nodes] >= 4, kind="stable")]
    return list(nodes[:most].tolist())


def _hit(boxes: list[tuple[complex, complex]], places: Points, half: complex) -> NDArray[np.bool_]:
    """Whether a box at each of the places would meet any of the others."""
    middles, halves = np.array(boxes, complex).reshape(-1, 2).T
    return np.asarray(_within(places[:, None] - middles, halves + half).any(axis=1))


def _within(offsets: Points, half: Points | complex) -> NDArray[np.bool_]:
    return (np.abs(offsets.real) < half.real) & (np.abs(offsets.imag) < half.imag)
