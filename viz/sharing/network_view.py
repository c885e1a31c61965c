"""The parameters of a link that say how the open network is shown."""

from hyperscope.core import InputError
from hyperscope.viz.sharing.filters import read_filters, write_filters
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
    read_whole_number,
    selector_reader,
    split_items,
)
from hyperscope.viz.state.networks.view import COMPARISON_KEYS, VIEWS, NetworkCamera, NetworkViewState

WATCHED = (
    *("loaded", "picture", "selection", "filters", "center", "camera"),
    *("view", "layers", "color", "size", "label", "gamma", "grid"),
)

_PLAIN = {"shade": "color", "size": "size", "gamma": "gamma", "on": "grid"}


def write_network_view(network_view: NetworkViewState) -> dict[str, str]:
    """Return the parameters that describe the open network and its view."""
    r, theta, *rest, anchor = network_view.camera
    center = anchor if network_view.browsing and anchor >= 0 else network_view.center
    return {
        "network": network_view.current.recipe,
        "nodes": join_items(network_view.selection),
        "center": "" if center is None else network_view.current.network.names[center],
        "label": network_view.label or (NONE if network_view.current.first_label else ""),
        "filter": write_filters(network_view.filters),
        "map": network_view.view,
        "show": join_items(network_view.layers or ()),
        **{name: _text(getattr(network_view, own)) for name, own in _PLAIN.items()},
        # A comparison is not kept, so neither is its colouring.
        **({"shade": network_view.current.first_color} if network_view.color in COMPARISON_KEYS else {}),
        # Far out, the angle needs all its digits. Adding 0.0 turns -0.0 into 0.0.
        "look": f"{r + 0.0!r},{theta + 0.0!r},{join_rounded(rest)}",
    }


def implied_network_view(network_view: NetworkViewState) -> dict[str, str]:
    """Return the values that a link need not state."""
    return {
        "nodes": NONE,
        "map": "polar"
        if network_view.picture and network_view.center is not None
        else network_view.current.clearer_view,
        "show": join_items(NetworkViewState.param["layers"].default),
        **{name: _text(NetworkViewState.param[own].default) for name, own in _PLAIN.items()},
        "shade": network_view.current.first_color,
        "label": network_view.current.first_label,
        "look": f"0.0,0.0,{join_rounded(NetworkCamera()[2:-1])}",
    }


def _text(value: str | float) -> str:
    return (value or NONE) if isinstance(value, str) else join_rounded([value])


def _read_nodes(network_view: NetworkViewState, text: str) -> None:
    nodes = list(map(read_whole_number, split_items(text)))
    count = len(network_view.current.degrees)
    if len(nodes) > 2 or max(nodes, default=0) >= count:
        raise InputError(f"Give one or two numbers of nodes, from 0 to {count - 1:,}.")
    network_view.select(nodes)


def _read_label(network_view: NetworkViewState, text: str) -> None:
    network_view.label = "" if text == NONE else read_choice(text, network_view.current.columns)


def _read_gamma(network_view: NetworkViewState, text: str) -> None:
    if not 0 <= (gamma := read_numbers(text, 1, "a number")[0]) <= 1:
        raise InputError(f"γ must be from 0 to 1, not {gamma:g}.")
    network_view.gamma = gamma


def _read_camera(network_view: NetworkViewState, text: str) -> None:
    r, theta, turn, zoom, x, y = read_numbers(text, 6, "six numbers: r, theta, turn, zoom, x and y")
    network_view.look(NetworkCamera(r, theta, turn, zoom, x, y, network_view.camera.anchor).checked())


def _read_view(network_view: NetworkViewState, text: str) -> None:
    network_view.set_view(read_choice(text, VIEWS.values()))


def read_network_view(network_view: NetworkViewState, query: Query) -> Problems:
    """Apply the parameters about the view of the open network, and return the problems."""
    # What the centre means rests on the view, and above the plane it changes the view. So that comes twice.
    read_all({"map": _read_view}, network_view, query)
    return read_all(NETWORK_VIEW_READERS, network_view, query)


NETWORK_VIEW_READERS: Readers[NetworkViewState] = {
    "nodes": _read_nodes,
    "center": lambda network_view, name: network_view.see_from(*network_view.nodes_named([name])),
    "filter": read_filters,
    "label": _read_label,
    "map": _read_view,
    "show": selector_reader("layers"),
    "on": selector_reader("grid"),
    "shade": lambda network_view, text: network_view.param.update(color="" if text == NONE else text),
    "size": lambda network_view, text: network_view.param.update(size="" if text == NONE else text),
    "gamma": _read_gamma,
    "look": _read_camera,
}
