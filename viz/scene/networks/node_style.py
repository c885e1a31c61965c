"""The colours and sizes of the nodes, and their legend."""

from typing import NamedTuple

import numpy as np
from bokeh.palettes import Viridis256

from hyperscope.core.arrays import Floats, Ints
from hyperscope.viz.analysis.metrics import NetworkMetrics, NodeMeasure, largest_positive
from hyperscope.viz.scene.layers import NodeColors, NodeStyleLayer
from hyperscope.viz.scene.style import STYLE, palette
from hyperscope.viz.state.networks.columns import Column, Filter, Mask, ValueFilter

WORST = 6
"""How many of the worst-placed nodes are pointed out."""

_NOTABLE_WORDS = {"misfit": "worst placed", "gain": "gained or lost most", "moved": "moved furthest"}
_STEPS = 12
_LARGEST = 2.8  # radius of a node, as a multiple of the smallest


class NodeLegend(NamedTuple):
    """The legend: a ramp of colours with its least, middle and greatest values, or named colours."""

    ramp: list[str]
    values: list[float]
    kinds: list[tuple[str, str]]
    """The texts on show that have a hue, each with it, and then "other" if any have none."""
    meaning: str
    notable: str = ""
    """What the ringed nodes are, if there are any."""


def hues_of(column: Column, chosen: Filter | None) -> dict[str, str]:
    """Return the hues of a column's commonest texts. A column of amounts has none.

    Hiding a text changes no hue. But where only a few are shown, rare ones take the hues that are left over.
    """
    texts = [text for text, _ in column.sizes if text] if isinstance(column.values, list) else []
    hues = dict(zip(texts, STYLE.categories, strict=False))
    if isinstance(chosen, ValueFilter) and chosen.only:
        spare = [hue for text, hue in hues.items() if chosen.hides(text)]
        rare = (text for text in texts[len(hues) :] if not chosen.hides(text))
        hues = {text: hue for text, hue in hues.items() if hue not in spare} | dict(
            zip(rare, spare, strict=False)
        )
    return hues


def node_style(serial: int, metrics: NetworkMetrics, dark: bool) -> tuple[NodeStyleLayer, NodeLegend]:
    """Return how each node is coloured, sized, labelled or hidden, and the legend of the colours."""
    view = metrics.network_view
    key, measures, columns = metrics.color, metrics.measures(), view.current.columns
    size, hidden = measures.get(view.size), view.hidden()
    hues = hues_of(columns[key], view.filters.get(key)) if key in columns else {}
    colors, legend = node_colors(key, measures.get(key), hues, hidden, dark)
    layer: NodeStyleLayer = {
        **colors,
        "serial": serial,
        "sizes": _sizes(size.values if size else None, len(hidden)).astype("<f4").tobytes(),
        "labels": [text[:60] for text in columns[view.label].texts] if view.label else None,
        "hidden": hidden.astype("u1").tobytes() if hidden.any() else None,
    }
    return layer, legend


def node_colors(
    key: str, measure: NodeMeasure | None, hues: dict[str, str], hidden: Mask, dark: bool
) -> tuple[NodeColors, NodeLegend]:
    """Return the nodes' colours by one measure, and their legend. `hues` are for a measure that has texts."""
    plain = palette(dark).roles["rim"]
    values = measure.values if measure else None
    legend = NodeLegend([], [], [], measure.meaning if measure else "")
    codes = np.zeros(len(hidden), np.int64)
    texts = numbers = None
    notable = []
    if isinstance(values, list):
        code_of = {text: 1 + STYLE.categories.index(hue) for text, hue in hues.items()}
        codes = np.array([code_of.get(text, 0) for text in values])
        texts = [text[:60] for text in values]
        on_show = np.unique(codes[~hidden])
        kinds = [(text, hue) for text, hue in hues.items() if code_of[text] in on_show]
        if 0 in on_show:
            kinds.append(("other", plain))
        legend = legend._replace(kinds=kinds)
    elif values is not None and np.isfinite(values).any():
        numbers = values.astype("<f8").tobytes()
        if key == "gain":
            codes, marks = _signed_levels(values)
            ramp = list(STYLE.diverging)
        else:
            codes, marks = _levels(values)
            shades = np.linspace(*((60, 255) if dark else (225, 0)), _STEPS).astype(int)
            ramp = [Viridis256[shade] for shade in shades]
        notable = [node for node in _notable(key, values) if not hidden[node]]
        legend = legend._replace(ramp=ramp, values=marks, notable=_NOTABLE_WORDS[key] if notable else "")
    colors: NodeColors = {
        "codes": codes.astype("u1").tobytes(),
        "colors": [plain, *(legend.ramp or STYLE.categories)],
        "label": measure.label if measure else "",
        "texts": texts,
        "numbers": numbers,
        "notable": notable,
    }
    return colors, legend


def _notable(key: str, values: Floats) -> list[int]:
    """Return the nodes that the colours are meant to point out. A dark speck alone is easily missed."""
    count = min(WORST, len(values) // 10)
    if key == "gain":
        return largest_positive(values, count // 2) + largest_positive(-values, count // 2)
    return largest_positive(values, count) if key in _NOTABLE_WORDS else []


def _signed_levels(values: Floats) -> tuple[Ints, list[float]]:
    """Return each value's step on the diverging ramp, and the values at its ends and middle.

    Gains and losses have the same uneven scale, which is that of `_levels`.
    """
    half = len(STYLE.diverging) // 2
    levels, marks = _levels(np.abs(values))
    steps = np.sign(values) * np.round(half * levels / _STEPS)
    return np.nan_to_num(1 + half + steps).astype(np.int64), [-marks[-1], 0, marks[-1]]


def _levels(values: Floats) -> tuple[Ints, list[float]]:
    """Return each value's step on the ramp, and the values at the ramp's ends and middle.

    The scale is halfway between an even one and one by rank, so that outliers neither hide nor drown the
    rest.
    """
    known = np.sort(values[np.isfinite(values)])
    distinct = np.unique(known)
    if len(distinct) == 1:
        return np.isfinite(values) * (_STEPS // 2), distinct.tolist()
    ranks = known.searchsorted(distinct)
    scale = (ranks / ranks[-1] + (distinct - known[0]) / np.ptp(known)) / 2
    codes = 1 + np.minimum(np.interp(np.nan_to_num(values), distinct, scale) * _STEPS, _STEPS - 1)
    return np.where(np.isfinite(values), codes, 0).astype(np.int64), np.interp(
        [0, 0.5, 1], scale, distinct
    ).tolist()


def _sizes(values: Floats | list[str] | None, count: int) -> Floats:
    if (
        not isinstance(values, np.ndarray)
        or not len(known := values[np.isfinite(values)])
        or not np.ptp(known)
    ):
        return np.full(count, 1.3)
    result: Floats = 1 + (_LARGEST - 1) * np.sqrt(np.nan_to_num((values - known.min()) / np.ptp(known)))
    return result
