"""The number that colours each vertex, and the legend that explains it."""

from typing import Any, NamedTuple

from hyperscope.core.geometry.layout import Patch
from hyperscope.viz.scene.grid.inputs import SceneInputs
from hyperscope.viz.scene.style import palette


class Legend(NamedTuple):
    caption: str
    swatches: list[tuple[int, str]]


def shading(inputs: SceneInputs, patch: Patch) -> tuple[dict[str, Any], Legend]:
    """A value for each row. Its colour is `colors[value % len(colors)]`. One with no name is not written."""
    grid, colors = inputs.grid, palette(inputs.dark).steps
    if inputs.tab == "count":
        return _ball(inputs, patch), Legend("", [])
    if inputs.color == "none":
        plain = {"name": "", "values": bytes(2 * len(patch)), "colors": [palette(inputs.dark).types[2]]}
        return plain, Legend("", [])
    repeat = f"Colours repeat every {len(colors)}."
    if inputs.color == "type":
        colors, values, name = palette(inputs.dark).types, patch.types(), "type"
        if grid.type_rules:
            count, meaning = (
                len(grid.type_rules),
                "Vertices of one type have the same pattern of children.",
            )
        else:
            count, meaning = int(values.max()) + 1, "Here a vertex’s type is its number of parents."
        caption = f"The numbers on the disk are types. {meaning}"
        if count > len(colors):
            caption += f" There are {count:,} types; colours repeat every {len(colors)}."
        shown = range(min(count, len(colors)))
    else:
        if inputs.color == "distance" and inputs.selection:
            values = patch.distances_from(inputs.selection[0])
            name, caption = "distance from A", f"Steps from A. {repeat}"
        else:
            values, name, caption = patch.rings, "ring", f"Steps from the root, 0:0. {repeat}"
            if inputs.color == "distance":
                caption = "Click a vertex to measure from it. Until then, these are steps from the root."
        first = max(0, int(values[patch.row(patch.anchor)]) - len(colors) // 2)
        shown = range(first, first + len(colors))
    layer = {"name": name, "values": values.astype("<u2").tobytes(), "colors": colors}
    return layer, Legend(caption, [(value, colors[value % len(colors)]) for value in shown])


def _ball(inputs: SceneInputs, patch: Patch) -> dict[str, Any]:
    """Plain rings that leave the colour to the paint. Past the `last`, tiles are `beyond`, with no number."""
    roles = palette(inputs.dark).roles
    return {
        "name": "ring",
        "values": patch.rings.astype("<u2").tobytes(),
        "colors": [roles["even"], roles["odd"]],
        "last": inputs.radius,
    }
