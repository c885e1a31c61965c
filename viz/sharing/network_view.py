"""The parameters of a link that say how the open network is shown."""

from hyperscope.core import InputError
from hyperscope.viz.sharing.parameters import (
    NONE,
    Readers,
    join_items,
    join_rounded,
    read_numbers,
    read_whole_number,
    selector_reader,
    split_items,
)
from hyperscope.viz.state.networks.view import NetworkCamera, NetworkViewState

WATCHED = ("loaded", "selection", "view", "layers", "color", "size", "gamma", "grid", "camera")

_CHOICES = {"map": "view", "show": "layers", "on": "grid"}
_PLAIN = {"shade": "color", "size": "size", "gamma": "gamma", "on": "grid"}


def write_network_view(network_view: NetworkViewState) -> dict[str, str]:
    """Return the parameters that describe the open network and its view."""
    r, theta, *rest = network_view.camera
    return {
        "network": network_view.current.recipe,
        "nodes": join_items(network_view.selection),
        "map": network_view.view,
        "show": join_items(network_view.layers or ()),
        **{name: _text(getattr(network_view, own)) for name, own in _PLAIN.items()},
        # Far out, the angle needs all its digits. Adding 0.0 turns -0.0 into 0.0.
        "look": f"{r + 0.0!r},{theta + 0.0!r},{join_rounded(rest)}",
    }


def implied_network_view(network_view: NetworkViewState) -> dict[str, str]:
    """Return the values that a link need not state."""
    return {
        "nodes": NONE,
        "map": network_view.current.clearer_view,
        "show": join_items(NetworkViewState.param["layers"].default),
        **{name: _text(NetworkViewState.param[own].default) for name, own in _PLAIN.items()},
        "look": f"0.0,0.0,{join_rounded(NetworkCamera()[2:])}",
    }


def _text(value: str | float) -> str:
    return (value or NONE) if isinstance(value, str) else join_rounded([value])


def _read_nodes(network_view: NetworkViewState, text: str) -> None:
    nodes = list(map(read_whole_number, split_items(text)))
    count = len(network_view.current.degrees)
    if len(nodes) > 2 or max(nodes, default=0) >= count:
        raise InputError(f"Give one or two numbers of nodes, from 0 to {count - 1:,}.")
    network_view.select(nodes)


def _read_gamma(network_view: NetworkViewState, text: str) -> None:
    if not 0 <= (gamma := read_numbers(text, 1, "a number")[0]) <= 1:
        raise InputError(f"γ must be from 0 to 1, not {gamma:g}.")
    network_view.gamma = gamma


def _read_camera(network_view: NetworkViewState, text: str) -> None:
    network_view.look(
        NetworkCamera(*read_numbers(text, 6, "six numbers: r, theta, turn, zoom, x and y")).checked()
    )


NETWORK_VIEW_READERS: Readers[NetworkViewState] = {
    "nodes": _read_nodes,
    **{name: selector_reader(own) for name, own in _CHOICES.items()},
    "shade": lambda network_view, text: network_view.param.update(color="" if text == NONE else text),
    "size": lambda network_view, text: network_view.param.update(size="" if text == NONE else text),
    "gamma": _read_gamma,
    "look": _read_camera,
}
