"""A construction and a motif as short text, for links and workspaces. docs/drawing.md describes both."""

import math
import re

from hyperscope.core import InputError
from hyperscope.core.errors import quoted
from hyperscope.core.geometry.construction import KINDS, MAX_ITEMS, Construction, Derived, FreePoint, Item
from hyperscope.core.grids.base import Grid
from hyperscope.viz.sharing.parameters import NONE, read_choice, read_numbers
from hyperscope.viz.state.drawing import free_point
from hyperscope.viz.state.motif import EXAMPLES, PENS, Motif, Stroke, checked_motif

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]{0,7}'{0,3}")
_STROKE = re.compile(r"(\w+)(\*fill)?@((?:-?[0-9]{1,7},-?[0-9]{1,7}(?:,(?!$)|$))+)")


def write_construction(construction: Construction) -> str:
    """Return the parameter `construction`, which is empty if there is none."""
    return ";".join(f"{name}@{_item_text(item)}" for name, item in construction.items.items())


def read_construction(grid: Grid, text: str) -> Construction:
    """Return the construction that a text gives on a grid, or raise `InputError`."""
    items: dict[str, Item] = {}
    if text != NONE and not grid.is_planar:
        raise InputError(f"{grid.name} is not a tiling of the plane, so nothing can be constructed on it.")
    for part in [] if text == NONE else text.split(";")[: MAX_ITEMS + 1]:
        name, _, definition = part.partition("@")
        if not (definition and _NAME.fullmatch(name)) or name in items:
            raise InputError(
                f"{quoted(part)} is not an item with a name of its own. "
                "Write them as P@0:0;Q@1:2,0.1,-0.2;a@segment,P,Q."
            )
        items[name] = _read_item(grid, definition)
    return Construction(grid.layout, items)


def write_motif(motif: Motif) -> str:
    """Return the parameter `motif`, which is empty if there is none."""
    for name, (example, _) in EXAMPLES.items():
        if motif == example:
            return name
    return ";".join(
        f"{stroke.color}{'*fill' if stroke.filled else ''}@{','.join(map(str, stroke.points))}"
        for stroke in motif
    )


def read_motif(text: str) -> Motif:
    """Return the motif that a text names or gives, or raise `InputError`."""
    if text in EXAMPLES:
        return EXAMPLES[text][0]
    strokes = []
    for part in [] if text == NONE else text.split(";"):
        if not (match := _STROKE.fullmatch(part)):
            raise InputError(
                f"{quoted(part)} is no motif. Name one of {', '.join(EXAMPLES)}, or write strokes as "
                "red@200,0,800,500."
            )
        strokes.append(
            Stroke(read_choice(match[1], PENS), bool(match[2]), tuple(map(int, match[3].split(","))))
        )
    return checked_motif(strokes)


def _item_text(item: Item) -> str:
    if isinstance(item, FreePoint):
        offset = f",{item.offset.real:z.6g},{item.offset.imag:z.6g}" if item.offset else ""
        return f"{item.vertex}{offset}"
    angle = [f"{item.degrees:.12g}"] if item.kind == "rotated" else []
    return ",".join([item.kind, *item.parts, *angle])


def _read_item(grid: Grid, text: str) -> Item:
    first, _, rest = text.partition(",")
    if ":" in first:
        return free_point(
            grid.checked(first), complex(*read_numbers(rest or "0,0", 2, "two numbers: x and y"))
        )
    degrees = 0.0
    if read_choice(first, KINDS) == "rotated":
        rest, _, angle = rest.rpartition(",")
        (degrees,) = read_numbers(angle, 1, "an angle in degrees")
        if not math.isfinite(degrees):
            raise InputError(f"{quoted(angle)} is not an angle in degrees.")
    return Derived(first, tuple(rest.split(",")), degrees)
