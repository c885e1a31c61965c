"""The parameters of a link that say which grid is on show, and how."""

from hyperscope.core import InputError, grid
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
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.explorer import Explorer

WATCHED = ("tab", "grid", "selection", "camera", "model", "tiles", "color", "layers", "dark")
PLACES = ("select", "at", "view")
"""They mean nothing on another grid."""

_PLAIN = ("tab", "tiles", "color")


def write_view(explorer: Explorer) -> dict[str, str]:
    """Return the parameters that describe the grid and its view."""
    return {
        "grid": explorer.grid.name,
        "select": join_items(explorer.selection),
        "at": str(explorer.camera.at),
        "view": join_rounded(explorer.camera[1:]),
        **{name: getattr(explorer, name) for name in (*_PLAIN, "model")},
        "layers": join_items(explorer.layers or ()),
        "theme": "dark" if explorer.dark else "default",
    }


def implied_view(explorer: Explorer) -> dict[str, str]:
    """Return the values that a link need not state."""
    upright = join_rounded(Camera.on(explorer.grid, explorer.camera.at)[1:])
    implied = {name: Explorer.param[name].default for name in _PLAIN}
    implied |= {"select": NONE, "view": upright, "layers": NONE, "theme": "default"}
    if not explorer.selection and join_rounded(explorer.camera[1:]) == upright:
        implied["at"] = str(explorer.grid.root)
    return implied | {"model": explorer.grid.layout.plane_model}


def read_view(explorer: Explorer, query: Query) -> Problems:
    """Apply the grid and the view of a query, and return the problems."""
    if problems := read_all({"grid": lambda each, text: each.open(grid(text))}, explorer, query):
        query = {name: text for name, text in query.items() if name not in PLACES}
    return problems | read_all(VIEW_READERS, explorer, query)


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
    "select": _read_selection,
    "at": Explorer.fly_to,
    "view": _read_camera,
    **{name: selector_reader(name) for name in ("model", "layers", *_PLAIN)},
    "theme": lambda explorer, text: explorer.param.update(
        dark=read_choice(text, ("default", "dark")) == "dark"
    ),
}
