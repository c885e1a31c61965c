"""Chooses the edges to draw, and fades each by how crowded its way is, as `assets/network/edges.js` does."""

import math
from collections.abc import Iterator

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.viz.figure.projected_points import ProjectedPoints
from hyperscope.viz.scene.style import STYLE

_FADE = STYLE.network.edge_opacity
_SHARES = np.array([1, 3, 5, 7]) / 8  # where each half of an edge is sampled


def visible_edges(projected: ProjectedPoints, edges: Ints) -> Ints:
    """Return the edges with an end in view that are long enough.

    In the polar view, close ends can be far apart.
    """
    start, end = projected.pixels[edges.T]
    long = (np.abs(end - start) >= STYLE.network.shortest_edge) | bool(projected.extent)
    visible: Ints = edges[projected.shown[edges].any(axis=1) & long]
    return visible


def faded_edges(projected: ProjectedPoints, edges: Ints) -> Iterator[tuple[float, Ints]]:
    """Yield each opacity with its edges. An edge is the fainter, the more line is in the squares it crosses.

    For this, an edge is taken as two straight lines that meet at its apex.
    """
    size = projected.screen.size
    ends = projected.pixels[edges]
    halves = projected.apexes(edges)[:, None] - ends
    samples = ends[..., None] + halves[..., None] * _SHARES
    seen = projected.screen.shows(samples)
    columns = math.ceil(size.real / _FADE.cell) + 1
    cells = np.where(seen, samples.imag // _FADE.cell * columns + samples.real // _FADE.cell, 0).astype(
        np.int64
    )
    lengths = np.minimum(np.abs(halves), size.real)[..., None] / len(_SHARES) * seen
    inks = np.bincount(cells.ravel(), lengths.ravel(), 1)[cells] * seen
    covers = inks.sum(axis=(1, 2)) / np.maximum(seen.sum(axis=(1, 2)), 1) / _FADE.cell**2
    opacities = _FADE.ink / np.maximum(covers, 1e-9) ** _FADE.power
    step = math.log(_FADE.most / _FADE.least) / (_FADE.levels - 1)
    levels = np.clip(np.round(np.log(opacities / _FADE.least) / step), 0, _FADE.levels - 1)
    for level in np.unique(levels).tolist():
        yield _FADE.least * math.exp(level * step), edges[levels == level]
