"""The parameters of a link that say which grid is on show, and how."""

from hyperscope.core import InputError, grid
from hyperscope.viz.sharing.drawing import read_construction, read_motif, write_construction, write_motif
from hyperscope.viz.sharing.parameters import (
    NONE,
    Problems,
    Query,
    Readers,
    join_items,
    join_rounded,
    read_all,
    read_choice,
    read_numbers,
    selector_reader,
    split_items,
)
from hyperscope.viz.state.camera import MIDDLES, Camera
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.motif import EXAMPLES

WATCHED = ("tab", "grid", "selection", "camera", "model", "tiles", "middle", "color", "layers", "dark")
DRAWING_WATCHED = ("construction", "motif", "repeat")
PLACES = ("select", "at", "view", "construction")
"""They mean nothing on another grid."""

FIRST_SCREEN = {"grid": "{3,8}", "tiles": "faces", "color": "checker", "middle": "vertex"}
"""What the page opens on when its address has no parameters."""

_FACE_COLORS = ("shape", "checker")
_PLAIN = ("tab", "tiles", "color")


def write_view(explorer: Explorer) -> dict[str, str]:
    """Return the parameters that describe the grid and its view. Those that are empty need no stating."""
    drawing = explorer.drawing
    motif = write_motif(drawing.motif)
    return {
        "grid": explorer.grid.name,
        "select": join_items(explorer.selection),
        "at": str(explorer.camera.at),
        "view": join_rounded(explorer.camera[1:]),
        **{name: getattr(explorer, name) for name in (*_PLAIN, "model")},
        "layers": join_items(explorer.layers or ()),
        "theme": "dark" if explorer.dark else "default",
        "middle": "" if explorer.middle == _usual_middle(explorer) else explorer.middle,
        "construction": write_construction(drawing.construction),
        "motif": motif,
        "repeat": "" if drawing.repeat == _usual_repeat(motif) else drawing.repeat,
    }


def implied_view(explorer: Explorer) -> dict[str, str]:
    """Return the values that a link need not state."""
    upright = join_rounded(Camera.on(explorer.grid, explorer.camera.at, middle=explorer.middle)[1:])
    implied = {name: Explorer.param[name].default for name in _PLAIN}
    if explorer.color in _FACE_COLORS:
        del implied["tiles"]
    implied |= {"select": NONE, "view": upright, "layers": NONE, "theme": "default"}
    if not explorer.selection and join_rounded(explorer.camera[1:]) == upright:
        implied["at"] = str(explorer.grid.root)
    return implied | {"model": explorer.grid.layout.plane_model}


def read_view(explorer: Explorer, query: Query) -> Problems:
    """Apply the grid and the view of a query, and return the problems."""
    if problems := read_all({"grid": lambda each, text: each.open(grid(text))}, explorer, query):
        query = {name: text for name, text in query.items() if name not in PLACES}
    return problems | read_all(VIEW_READERS, explorer, query)


def _usual_middle(explorer: Explorer) -> str:
    return "face" if explorer.tiles == "faces" else "vertex"


def _usual_repeat(motif: str) -> str:
    return EXAMPLES[motif][1] if motif in EXAMPLES else "reflections"


def _read_color(explorer: Explorer, text: str) -> None:
    selector_reader("color")(explorer, text)
    if text in _FACE_COLORS:
        _read_tiles(explorer, "faces")


def _read_tiles(explorer: Explorer, text: str) -> None:
    selector_reader("tiles")(explorer, text)
    _read_middle(explorer, _usual_middle(explorer))


def _read_middle(explorer: Explorer, text: str) -> None:
    """Set what is centred, and centre it unless the view has been moved."""
    camera, before = explorer.camera, explorer.middle
    explorer.middle = read_choice(text, MIDDLES.values())
    if text != before and camera == Camera.on(explorer.grid, camera.at, camera.zoom, before):
        explorer.look_at(camera.at)


def _read_motif(explorer: Explorer, text: str) -> None:
    if (motif := read_motif(text)) != explorer.drawing.motif:
        explorer.drawing.change(motif=motif)
    explorer.drawing.repeat = _usual_repeat(text)


def _read_selection(explorer: Explorer, text: str) -> None:
    if len(addresses := split_items(text)) > 2:
        raise InputError(f"It lists {len(addresses):,} vertices. Give one or two, such as 7:12,8:40.")
    if addresses:
        explorer.show([explorer.grid.checked(address) for address in addresses])
    else:
        explorer.select([])


def _read_camera(explorer: Explorer, text: str) -> None:
    explorer.fly(
        Camera(explorer.camera.at, *read_numbers(text, 4, "four numbers: x, y, angle and zoom")).checked()
    )


VIEW_READERS: Readers[Explorer] = {
    "color": _read_color,
    "tiles": _read_tiles,
    "middle": _read_middle,
    "select": _read_selection,
    "at": Explorer.look_at,
    "view": _read_camera,
    **{name: selector_reader(name) for name in ("model", "layers", "tab")},
    "construction": lambda explorer, text: explorer.drawing.change(
        construction=read_construction(explorer.grid, text), chosen=()
    ),
    "motif": _read_motif,
    "repeat": lambda explorer, text: selector_reader("repeat")(explorer.drawing, text),
    "theme": lambda explorer, text: explorer.param.update(
        dark=read_choice(text, ("default", "dark")) == "dark"
    ),
}
