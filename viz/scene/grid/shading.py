"""The number that colours each vertex, and the legend that explains it."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.geometry.layout import Patch
from hyperscope.viz.scene.grid.inputs import SceneInputs
from hyperscope.viz.scene.layers import ShadingLayer
from hyperscope.viz.scene.style import palette


class Legend(NamedTuple):
    """A sentence on the colours of the vertices or the faces, and some values with their colours."""

    caption: str
    swatches: list[tuple[int, str]]
    name: str = ""
    """What the values are, if they belong to faces."""


def shading_layer(serial: int, inputs: SceneInputs, patch: Patch) -> tuple[ShadingLayer, Legend]:
    """Return the number that colours each row, and the legend for it."""
    theme = palette(inputs.dark)

    def layer(name: str, values: Ints, colors: list[str]) -> ShadingLayer:
        return {"serial": serial, "name": name, "values": values.astype("<u2").tobytes(), "colors": colors}

    if inputs.tab == "count":  # plain rings, which leave the colour to the paint
        rings = layer("ring", patch.rings, [theme.roles["even"], theme.roles["odd"]])
        rings["last"] = inputs.radius
        return rings, Legend("", [])
    if inputs.color == "none" or inputs.tiles_on_show == "faces":
        return layer("", np.zeros(len(patch), np.int64), [theme.types[2]]), Legend("", [])
    if inputs.color in ("type", "shape", "checker"):
        types = patch.types()
        legend = _type_legend(inputs, types, theme.types)
        if inputs.color != "type":
            legend = legend._replace(caption=f"That colouring needs filled faces. {legend.caption}")
        return layer("type", types, theme.types), legend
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
    swatches = cycle_swatches(int(values[patch.row(patch.anchor)]), theme.steps)
    return layer(name, values, theme.steps), Legend(caption, swatches)


def cycle_swatches(middle: int, colors: list[str]) -> list[tuple[int, str]]:
    """Return one round of a cycle of colours, with the values near `middle` that have them."""
    first = max(0, middle - len(colors) // 2)
    return [(value, colors[value % len(colors)]) for value in range(first, first + len(colors))]


def _type_legend(inputs: SceneInputs, types: Ints, colors: list[str]) -> Legend:
    caption = "The numbers on the disk are types, not distances."
    if rules := inputs.grid.type_rules:
        count = len(rules)
        caption += " Vertices of one type have the same pattern of children."
    else:
        count = int(types.max()) + 1
        caption += " Here a vertex’s type is its number of parents."
    if count > len(colors):
        caption += f" There are {count:,} types; colours repeat every {len(colors)}."
    return Legend(caption, list(enumerate(colors[:count])))
