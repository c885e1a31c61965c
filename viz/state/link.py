"""The explorer's state as the query of a link, and back. Whatever is at its default is left out."""

from collections.abc import Callable, Collection, Mapping
from urllib.parse import quote

from hyperscope.core import InputError, grid
from hyperscope.core.errors import quoted
from hyperscope.core.grids.graph import GraphGrid
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.explorer import COLORS, LAYERS, MODELS, TABS, TILES, Explorer, first_model

LINKED = ("tab", "grid", "selection", "camera", "model", "tiles", "color", "layers", "dark")
"""The parameters that a link holds."""


def write_link(explorer: Explorer) -> str:
    camera = explorer.camera
    query = {"grid": explorer.grid.name, "select": ",".join(map(str, explorer.selection))}
    view, upright = (
        ",".join(f"{round(number, 4) + 0.0:g}" for number in each[1:])
        for each in (camera, Camera.on(explorer.grid, camera.at))
    )
    if camera.at.ring or view != upright or explorer.selection:
        query["at"] = str(camera.at)
    if view != upright:
        query["view"] = view
    for name in ("tab", "tiles", "color"):
        if getattr(explorer, name) != Explorer.param[name].default:
            query[name] = getattr(explorer, name)
    if explorer.model != first_model(explorer.grid):
        query["model"] = explorer.model
    if isinstance(explorer.grid, GraphGrid):  # no name brings it back
        query = {name: value for name, value in query.items() if name not in ("grid", "select", "at", "view")}
    query["layers"] = ",".join(explorer.layers or ())
    query["theme"] = "dark" * explorer.dark
    return "&".join(f"{name}={quote(value, safe=':,')}" for name, value in query.items() if value)


def read_link(explorer: Explorer, query: Mapping[str, str]) -> None:
    """Apply every part that can be read, and name the others in the notice."""
    problems, skipped = [], set[str]()
    for name, read in _READERS.items():
        try:
            if query.get(name) and name not in skipped:
                read(explorer, query[name])
        except InputError as error:
            problems.append(f"The link’s “{name}” was left out. {error}")
            if name == "grid":  # the addresses mean nothing on another grid
                skipped = {"select", "at", "view"}
    explorer.notice = "\n".join(problems)


def _read_selection(explorer: Explorer, text: str) -> None:
    addresses = text.split(",")
    if len(addresses) > 2:
        raise InputError(f"It lists {len(addresses):,} vertices. Give one or two, such as 7:12,8:40.")
    explorer.show([explorer.grid.checked(address) for address in addresses])


def _read_view(explorer: Explorer, text: str) -> None:
    try:
        x, y, angle, zoom = map(float, text.split(","))
    except ValueError:
        raise InputError(f"{quoted(text)} is not four numbers: x, y, angle and zoom.") from None
    explorer.fly(Camera(explorer.camera.at, x, y, angle, zoom).checked())


def _choice(text: str, choices: Collection[str]) -> str:
    if text not in choices:
        raise InputError(f"{quoted(text)} is not one of {', '.join(choices)}.")
    return text


def _read_layers(explorer: Explorer, text: str) -> None:
    explorer.layers = [_choice(layer, LAYERS.values()) for layer in dict.fromkeys(text.split(","))]


_READERS: dict[str, Callable[[Explorer, str], object]] = {
    "grid": lambda explorer, text: explorer.open(grid(text)),
    "select": _read_selection,
    "at": Explorer.fly_to,
    "view": _read_view,
    "model": lambda explorer, text: explorer.param.update(model=_choice(text, MODELS.values())),
    "tiles": lambda explorer, text: explorer.param.update(tiles=_choice(text, TILES.values())),
    "color": lambda explorer, text: explorer.param.update(color=_choice(text, COLORS.values())),
    "layers": _read_layers,
    "tab": lambda explorer, text: explorer.param.update(tab=_choice(text, TABS.values())),
    "theme": lambda explorer, text: explorer.param.update(dark=_choice(text, ("default", "dark")) == "dark"),
}
