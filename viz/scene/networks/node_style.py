"""The colours and sizes of the nodes, and their legend."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from bokeh.palettes import Viridis256

from hyperscope.core.arrays import Floats, Ints
from hyperscope.viz.analysis.metrics import NodeMeasure
from hyperscope.viz.scene.layers import NodeStyleLayer
from hyperscope.viz.scene.style import STYLE, palette

_STEPS = 12
_LARGEST = 2.8  # radius of a node, as a multiple of the smallest


class NodeLegend(NamedTuple):
    """The legend: a ramp of colours with its least, middle and greatest values, or named colours."""

    ramp: list[str]
    values: list[float]
    kinds: list[tuple[str, str]]
    meaning: str


def node_style(
    serial: int, color: NodeMeasure | None, size: NodeMeasure | None, count: int, dark: bool
) -> tuple[NodeStyleLayer, NodeLegend]:
    """Return the colours and sizes of `count` nodes by two measures, and the legend of the colours."""
    plain = palette(dark).roles["rim"]
    values = color.values if color else None
    legend = NodeLegend([], [], [], color.meaning if color else "")
    codes = np.zeros(count, np.int64)
    texts = numbers = None
    if isinstance(values, list):
        common = [text for text, _ in Counter(filter(None, values)).most_common(len(STYLE.categories))]
        code_of = {text: code for code, text in enumerate(common, 1)}
        codes = np.array([code_of.get(text, 0) for text in values])
        texts = [text[:60] for text in values]
        kinds = list(zip(common, STYLE.categories, strict=False))
        if not codes.all():
            kinds.append(("other", plain))
        legend = legend._replace(kinds=kinds)
    elif values is not None and np.isfinite(values).any():
        codes, marks = _levels(values)
        numbers = values.astype("<f8").tobytes()
        shades = np.linspace(*((60, 255) if dark else (225, 0)), _STEPS).astype(int)
        legend = legend._replace(ramp=[Viridis256[shade] for shade in shades], values=marks)
    layer: NodeStyleLayer = {
        "serial": serial,
        "codes": codes.astype("u1").tobytes(),
        "colors": [plain, *(legend.ramp or STYLE.categories)],
        "sizes": _sizes(size.values if size else None, count).astype("<f4").tobytes(),
        "label": color.label if color else "",
        "texts": texts,
        "numbers": numbers,
    }
    return layer, legend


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
