"""The few shapes that the controls come in."""

from typing import Any

import panel as pn
import param
from panel.viewable import Viewer

from hyperscope.viz.views.components import Readout
from hyperscope.viz.views.markup import render

WIDE: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": 0}
FIELD: dict[str, Any] = {**WIDE, "size": "small"}
BUTTON: dict[str, Any] = {**FIELD, "variant": "outlined"}
CARD = {
    "gap": "10px",
    "padding": "14px 16px",
    "background": "var(--card)",
    "border": "1px solid var(--rule)",
    "border-radius": "10px",
    "flex": "none",
}


class View(Viewer):
    """A part of the page."""

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)  # type: ignore[no-untyped-call]


def row(*parts: object) -> pn.Row:
    return pn.Row(*parts, **WIDE, styles={"gap": "8px", "align-items": "center"})


def section(title: str, *parts: object) -> pn.Column:
    heading = Readout(html=render("text", text=title, heading=True))
    return pn.Column(heading, *parts, **WIDE, styles={"gap": "9px"})


def quiet(text: str) -> Readout:
    return Readout(html=render("text", text=text, heading=False))


def toggles(kind: Any, parameter: param.Parameter[Any]) -> Any:
    """A group of buttons for the choices of a parameter."""
    return kind.from_param(parameter, label="", **FIELD, sx={"& button": {"flex": 1, "px": 0.5, "py": 0.6}})


def card(*parts: object) -> pn.Column:
    return pn.Column(*parts, **WIDE, styles=CARD)
