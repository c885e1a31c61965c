"""Writes the names of the most important nodes where they keep apart, as `assets/network/names.js` does."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.viz.figure.network import NetworkRenderer
from hyperscope.viz.figure.svg import SvgDocument, format_point, shortened, text_width
from hyperscope.viz.scene.style import STYLE

_STYLE = STYLE.network
_TRIED = 12  # nodes for each name that is wanted
_SIDES = -1j, 1j, 1 + 0j, -1 + 0j
_CORNERS = 1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j


class Label(NamedTuple):
    """A text, with the place and the radius of the dot that it names."""

    text: str
    at: complex
    radius: float


class _Box(NamedTuple):
    middle: complex
    half: complex
    """Half its width and height."""

    def meets(self, other: "_Box") -> bool:
        offset, reach = self.middle - other.middle, self.half + other.half
        return abs(offset.real) < reach.real and abs(offset.imag) < reach.imag


def draw_names(svg: SvgDocument, renderer: NetworkRenderer, labels: list[Label], most: int | None) -> None:
    """Write some other labels, and then the names of up to `most` nodes, or of as many as on the page."""
    if most is None:
        most = _STYLE.tree.names if renderer.is_tree else _STYLE.names.most
    wanted = labels + [label for label in _node_labels(renderer, _TRIED * most) if label.text]
    placed = list(itertools.islice(_placed(renderer, wanted), len(labels) + most))
    leaders = [f"M{format_point(label.at)}L{format_point(end)}" for label, _, end in placed if end]
    svg.stroke(leaders, renderer.colors["ink"], 0.7)
    if not renderer.is_tree:  # an outline tells a named node from those round it
        outlines = [(label.at, label.radius) for label, _, _ in placed]
        svg.dots(outlines, fill="none", stroke=renderer.colors["ink"], stroke_width=0.7)
    for label, at, _ in placed:
        svg.text(label.text, at, _STYLE.name_size, renderer.colors["ink"], halo=renderer.colors["card"])


def _node_labels(renderer: NetworkRenderer, most: int) -> Iterator[Label]:
    style = renderer.layers["node_style"]
    names = style["labels"] or renderer.layers["graph"]["names"]
    for node in _candidates(renderer, most):
        least = _STYLE.notable_ring.least if node in style["notable"] else _STYLE.names.least_radius
        radius = max(renderer.radii[node], least)
        if node in renderer.layers["highlights"]["selection"]:
            radius = _STYLE.pin_radius + 1
        yield Label(
            shortened(names[node], _STYLE.longest_name), complex(renderer.projected.pixels[node]), radius
        )


def _candidates(renderer: NetworkRenderer, most: int) -> list[int]:
    """Return the shown nodes to name, the most wanted first.

    These are the selection and what it marks, and then what is large in the tree view, or else the first
    hubs, the notable nodes, and other hubs with those in the middle first.
    """
    highlights, far = renderer.layers["highlights"], renderer.projected.far
    shown = renderer.projected.shown & ((far < _STYLE.tree.named_reach) | (not renderer.is_tree))
    marked = [
        *highlights["selection"],
        *highlights["route"],
        *highlights["nearest"],
        *highlights["neighbors"],
    ]
    hubs = renderer.order
    if highlights["group"] is not None:
        hubs = hubs[np.isin(hubs, highlights["group"])]
    others: list[Ints] = []
    if "labels" not in renderer.layers["view_options"]["layers"]:
        pass
    elif renderer.is_tree:
        sizes = np.frombuffer(cast("Any", renderer.layers["places"])["sizes"], "<u4")
        others = [hubs[np.argsort(far[hubs] - _STYLE.tree.size_weight * np.log(sizes[hubs]), kind="stable")]]
    elif highlights["subtree"]:
        others = [hubs[np.frombuffer(highlights["subtree"], np.bool_)[hubs]]]
    elif not highlights["selection"]:
        notable = np.array(renderer.layers["node_style"]["notable"], np.int64)
        central = hubs[:0] if renderer.projected.extent else hubs[far[hubs] < 4][: most // 2]
        others = [hubs[: _STYLE.names.hubs_first], notable[np.isin(notable, hubs)], central, hubs]
    nodes = dict.fromkeys([*marked, *(node for each in others for node in each[shown[each]][:most].tolist())])
    return [node for node in nodes if shown[node]][:most]


def _placed(
    renderer: NetworkRenderer, labels: list[Label]
) -> Iterator[tuple[Label, complex, complex | None]]:
    """Yield the labels that fit, each with the middle of its text and the end of any leader line.

    No name hides another, or a leading node, or one that is named.
    """
    leading = _STYLE.names.leading
    dots = [_Box(label.at, 0.7 * label.radius * (1 + 1j)) for label in labels]
    taken = dots[:leading] + [_Box(at, 14 + 6j) for _, at in renderer.ticks]
    texts: list[_Box] = []
    for rank, label in enumerate(labels):
        if rank >= leading and any(map(_Box(label.at, 0).meets, texts)):
            continue
        for box, end in _places(label, rank < leading and not renderer.is_tree, renderer.screen.size):
            if not any(map(box.meets, texts + taken)):
                texts.append(box)
                taken.append(dots[rank])
                yield label, box.middle, end
                break


def _places(label: Label, may_lead: bool, size: complex) -> Iterator[tuple[_Box, complex | None]]:
    """Yield the boxes in the frame that a label might take, the nearest first."""
    half = complex(text_width(label.text, _STYLE.name_size) / 2 + 2, 0.62 * _STYLE.name_size)
    inside = _Box(size / 2, size / 2 - half + 0.01 * (1 + 1j))
    for lead in [0, *_STYLE.names.leaders] if may_lead else [0]:
        for way in _SIDES + _CORNERS if lead else _SIDES:
            end = label.at + way * (label.radius + 1 + lead) / abs(way)
            middle = end + complex(way.real * half.real, way.imag * half.imag)
            if not way.real:
                middle = complex(min(max(middle.real, half.real), size.real - half.real), middle.imag)
            if inside.meets(_Box(middle, 0)):
                yield _Box(middle, half), end if lead else None
