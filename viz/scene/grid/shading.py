"""The number that colours each vertex, and the legend that explains it."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.geometry.layout import Patch
from hyperscope.viz.scene.grid.inputs import SceneInputs
from hyperscope.viz.scene.layers import ShadingLayer
from hyperscope.viz.scene.style import palette


class Legend(NamedTuple):
    """A sentence on the colours of the vertices, and some values with their colours."""

    caption: str
    swatches: list[tuple[int, str]]


def shading_layer(serial: int, inputs: SceneInputs, patch: Patch) -> tuple[ShadingLayer, Legend]:
    """Return the number that colours each row, and the legend for it."""
    theme = palette(inputs.dark)

    def layer(name: str, values: Ints, colors: list[str]) -> ShadingLayer:
        return {"serial": serial, "name": name, "values": values.astype("<u2").tobytes(), "colors": colors}

    if inputs.tab == "count":  # plain rings, which leave the colour to the paint
        rings = layer("ring", patch.rings, [theme.roles["even"], theme.roles["odd"]])
        rings["last"] = inputs.radius
        return rings, Legend("", [])
    if inputs.color == "none":
        return layer("", np.zeros(len(patch), np.int64), [theme.types[2]]), Legend("", [])
    if inputs.color == "type":
        types = patch.types()
        return layer("type", types, theme.types), _type_legend(inputs, types, theme.types)
    repeat = f"Colours repeat every {len(theme.steps)}."
    if inputs.color == "distance" and inputs.selection:
        values = patch.distances_from(inputs.selection[0])
        name = "distance from A"
        caption = f"Steps from A. {repeat}"
    else:
        values = patch.rings
        name = "ring"
        caption = f"Steps from the root, 0:0. {repeat}"
        if inputs.color == "distance":
            caption = "Click a vertex to measure from it. Until then, these are steps from the root."
    cycle = len(theme.steps)
    first = max(0, int(values[patch.row(patch.anchor)]) - cycle // 2)
    swatches = [(value, theme.steps[value % cycle]) for value in range(first, first + cycle)]
    return layer(name, values, theme.steps), Legend(caption, swatches)


def _type_legend(inputs: SceneInputs, types: Ints, colors: list[str]) -> Legend:
    caption = "The numbers on the disk are types."
    if rules := inputs.grid.type_rules:
        count = len(rules)
        caption += " Vertices of one type have the same pattern of children."
    else:
        count = int(types.max()) + 1
        caption += " Here a vertex’s type is its number of parents."
    if count > len(colors):
        caption += f" There are {count:,} types; colours repeat every {len(colors)}."
    return Legend(caption, list(enumerate(colors[:count])))
