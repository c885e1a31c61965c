"""The parameters of a link that say how the open network is shown."""

from hyperscope.core import InputError
from hyperscope.viz.sharing.parameters import NONE, Readers, chooser, items, listed, numbers, rounded, whole
from hyperscope.viz.state.networks.view import Outlook, Study

WATCHED = ("document", "selection", "view", "layers", "color", "size", "gamma", "grid", "outlook")

_CHOICES = {"map": "view", "show": "layers", "on": "grid"}
_PLAIN = {"shade": "color", "size": "size", "gamma": "gamma", "on": "grid"}


def write_study(study: Study) -> dict[str, str]:
    r, theta, *rest = study.outlook
    return {
        "network": study.current.recipe,
        "nodes": listed(study.selection),
        "map": study.view,
        "show": listed(study.layers or ()),
        **{name: _text(getattr(study, own)) for name, own in _PLAIN.items()},
        "look": f"{r + 0.0!r},{theta + 0.0!r},{rounded(rest)}",  # far out, the angle needs all its digits
    }


def implied_study(study: Study) -> dict[str, str]:
    return {
        "nodes": NONE,
        "map": study.current.clearer_view,
        "show": listed(Study.param["layers"].default),
        **{name: _text(Study.param[own].default) for name, own in _PLAIN.items()},
        "look": f"0.0,0.0,{rounded(Outlook()[2:])}",
    }


def _text(value: str | float) -> str:
    return (value or NONE) if isinstance(value, str) else rounded([value])


def _read_nodes(study: Study, text: str) -> None:
    nodes, count = list(map(whole, items(text))), len(study.current.degrees)
    if len(nodes) > 2 or max(nodes, default=0) >= count:
        raise InputError(f"Give one or two numbers of nodes, from 0 to {count - 1:,}.")
    study.select(nodes)


def _read_gamma(study: Study, text: str) -> None:
    if not 0 <= (gamma := numbers(text, 1, "a number")[0]) <= 1:
        raise InputError(f"γ must be from 0 to 1, not {gamma:g}.")
    study.gamma = gamma


def _read_outlook(study: Study, text: str) -> None:
    study.look(Outlook(*numbers(text, 6, "six numbers: r, theta, turn, zoom, x and y")).checked())


STUDY_READERS: Readers[Study] = {
    "nodes": _read_nodes,
    **{name: chooser(own) for name, own in _CHOICES.items()},
    "shade": lambda study, text: study.param.update(color="" if text == NONE else text),
    "size": lambda study, text: study.param.update(size="" if text == NONE else text),
    "gamma": _read_gamma,
    "look": _read_outlook,
}
