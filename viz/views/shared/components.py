"""The page's own components. Their scripts and styles are in `assets`."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import param
from panel.custom import JSComponent
from panel.viewable import Child

from hyperscope.assets import ASSETS
from hyperscope.core import InputError
from hyperscope.core.files.numbers import read_number
from hyperscope.viz.scene.layers import LAYER_NAMES
from hyperscope.viz.views.shared.sources import import_map, stylesheet


def _styles(*names: str) -> list[str]:
    return [stylesheet(*names)]


class _Component(JSComponent):
    """The base of the components, which exchange messages with their scripts."""

    def __init__(self, receive: Callable[[Any], object] | None = None, **values: Any) -> None:
        """`receive` gets the messages from the browser."""
        super().__init__(**{"margin": 0, **values})  # type: ignore[no-untyped-call]
        self._receive = receive

    def tell(self, **message: object) -> None:
        """Send a message to the component's script."""
        self._send_msg(message)

    def _handle_msg(self, data: object) -> None:
        if self._receive:
            self._receive(data)


_WithLayers: Any = param.parameterized_class(
    "_WithLayers",
    {name: param.Dict(default={}, allow_None=True) for name in LAYER_NAMES["grid"] + LAYER_NAMES["network"]},
    bases=_Component,
)


class Canvas(_WithLayers):  # type: ignore[misc]
    """The disk. It has a parameter for each layer, and sends messages about what the visitor does."""

    subject = param.String(default="grid", doc="Which layers are on show: `grid` or `network`.")
    synced = param.Number(default=0, doc="The number of the last `sync` message. See assets/canvas/gate.js.")
    confirmed = param.Number(default=0, doc="The number of the last stroke message that was dealt with.")

    _esm = ASSETS / "canvas" / "component.js"
    _importmap = import_map("canvas/*.js", "grid/*.js", "network/*.js", "page/*.js")
    _stylesheets: ClassVar[list[Any]] = _styles("disk")


class HtmlPane(_Component):
    """HTML from `markup.render`. `data-act` names an action, which gets `data-with` or a menu's value."""

    html = param.String(default="")

    _esm = ASSETS / "page" / "html_pane.js"
    _stylesheets: ClassVar[list[Any]] = _styles(
        "html_pane", "count", "grids", "networks", "share", "learn", "drawing"
    )

    def __init__(
        self,
        actions: Mapping[str, Callable[[str], object]] | None = None,
        files: Callable[[object], None] | None = None,
        **params: Any,
    ) -> None:
        """`files` gets the messages about those chosen in a file input."""
        super().__init__(files, **{"sizing_mode": "stretch_width", **params})
        self._actions = actions or {}

    def download(self, name: str, content: bytes) -> None:
        """Hand the visitor a file."""
        self.tell(name=name, content=content)

    def _handle_msg(self, data: object) -> None:
        match data:
            case {"act": str(name), "with": str(argument)} if name in self._actions:
                self._actions[name](argument)
            case _:
                super()._handle_msg(data)


class NumberField(_Component):
    """A box for a whole number. If it holds none, `value` is its text, for a refusal to quote."""

    label = param.String(default="")
    text = param.String(default="")
    refused = param.Boolean(default=False)
    entries = param.Number(default=0, doc="Counts them, so that the box is put right even if `text` stays.")

    _esm = ASSETS / "page" / "number.js"
    _stylesheets: ClassVar[list[Any]] = _styles("number")

    def __init__(
        self, label: str, value: int = 0, step: int = 1, entered: Callable[[], object] = lambda: None
    ) -> None:
        """`entered` is called when the visitor has given a value."""
        super().__init__(label=label, text=str(value), sizing_mode="stretch_width")
        self._step, self._entered = step, entered

    @property
    def value(self) -> int | str:
        """The whole number in the box, or else its text."""
        try:
            number = read_number(self.text.strip(), grouped=True)
        except InputError:
            return self.text
        return number if isinstance(number, int) else self.text

    def put(self, value: int) -> None:
        """Show a number in the box, and take off any mark of refusal."""
        self.param.update(text=str(value), refused=False)

    def _handle_msg(self, data: object) -> None:
        match data:
            case {"steps": -1 | 0 | 1 as steps, **rest}:
                self.param.update(text=str(rest.get("typed", self.text))[:40], entries=self.entries + 1)
                if isinstance(value := self.value, int):
                    self.put(value + int(steps) * self._step)
                self._entered()


class FileDrop(_Component):
    """Takes files that are dropped anywhere on the page."""

    _esm = ASSETS / "page" / "drop.js"
    _stylesheets: ClassVar[list[Any]] = _styles("overlay")


class PageLayout(_Component):
    """A picture at full height between controls and cards. On a narrow screen they stack.

    It sends the query of any link inside it that is clicked and stays within the page.
    """

    picture = Child()
    hint = Child()
    notice = Child()
    tools = Child()
    controls = Child()
    cards = Child()
    notes = Child()
    detail = Child()
    plate = Child()
    tab = param.String(default="")
    colors = param.Dict(default={})

    _esm = ASSETS / "page" / "stage.js"
    _stylesheets: ClassVar[list[Any]] = _styles("stage")


class BrowserStorage(_Component):
    """The browser's side of the `Autosave`: the address bar, the work that is kept, and the way back in."""

    _esm = ASSETS / "page" / "autosave.js"
    _stylesheets: ClassVar[list[Any]] = _styles("overlay")
