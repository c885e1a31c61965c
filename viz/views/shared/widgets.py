"""The few shapes that the controls come in."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import Any, NamedTuple

import panel as pn
import panel_material_ui as pmui
import param
from panel.viewable import Viewer

from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render

WIDE: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": 0}
FIELD: dict[str, Any] = {**WIDE, "size": "small"}
BUTTON: dict[str, Any] = {**FIELD, "variant": "outlined"}
SLIDER: dict[str, Any] = {**FIELD, "margin": (0, 8)}
TOGGLES = {"& button": {"flex": 1, "px": 0.5, "py": 0.6}}
CARD = {
    "gap": "10px",
    "padding": "14px 16px",
    "background": "var(--card)",
    "border": "1px solid var(--rule)",
    "border-radius": "10px",
    "flex": "none",
}
FIRST_ON_A_PHONE = {"order": "var(--first, 0)"}
"""The styles of a part that must be on the screen together with the disk."""
_NO_BUTTON = ".scroll-button { display: none }"  # every column has one, which would take up a gap


class Tab(NamedTuple):
    """What a tab puts in each area round the disk."""

    hint: list[Any]
    tools: list[Any]
    controls: list[Any]
    cards: list[Any]
    notes: list[Any]
    detail: Sequence[Any] = ()
    """It stays in sight while the cards scroll."""
    plate: Sequence[Any] = ()
    """It covers the disk."""


class View(Viewer):
    """A part of the page."""

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)  # type: ignore[no-untyped-call]


def row(*parts: object) -> pn.Row:
    """Return parts side by side."""
    return pn.Row(*parts, **WIDE, styles={"gap": "8px", "align-items": "center"})


def stack(*parts: object, gap: int = 10) -> pn.Column:
    """Return parts one below another, `gap` pixels apart."""
    return pn.Column(*parts, **WIDE, styles={"gap": f"{gap}px"}, stylesheets=[_NO_BUTTON])


def action(label: str, explorer: Explorer, work: Callable[[], Awaitable[None]]) -> pmui.Button:
    """Return a button for work that may take a while, or be refused."""

    async def on_click(_: object) -> None:
        with explorer.reporting():
            await work()

    return pmui.Button(label=label, on_click=on_click, **BUTTON)


def section(title: str, *parts: object) -> pn.Column:
    """Return parts under a heading."""
    heading = HtmlPane(html=render("shared/heading", text=title))
    return stack(heading, *parts)


def toggles(kind: Any, parameter: param.Parameter[Any]) -> Any:
    """Return a group of buttons for the choices of a parameter."""
    return kind.from_param(parameter, label="", **FIELD, sx=TOGGLES)


def choices(
    explorer: Explorer,
    label: str,
    state: Callable[[], tuple[Mapping[str, str], str]],
    choose: Callable[[str], object],
) -> HtmlPane:
    """Return buttons for a choice about the picture. `state` gives the options, and the chosen one."""

    def html(*_: object) -> str:
        options, chosen = state()
        return render("shared/choices", options=options, chosen=chosen, label=label)

    def take(value: str) -> None:
        if value in state()[0].values():
            with pn.io.hold():
                choose(value)

    inputs = (explorer.param[name] for name in ("grid", "tab", "tiles", "middle", "color", "model"))
    return HtmlPane({"choose": take}, html=pn.bind(html, *inputs))


def card(*parts: object) -> pn.Column:
    """Return parts one below another in a frame."""
    column = stack(*parts)
    column.styles = CARD
    return column
