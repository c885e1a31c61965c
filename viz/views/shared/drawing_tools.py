"""The controls for drawing, which Explore and the lessons share, and the card with the measures."""

from collections.abc import Callable, Sequence

import panel as pn

from hyperscope.core import InputError
from hyperscope.core.files.numbers import read_number
from hyperscope.core.geometry.construction import Derived
from hyperscope.viz.analysis.figures import describe_figures
from hyperscope.viz.state.drawing import NIBS
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.instruments import INSTRUMENTS
from hyperscope.viz.state.motif import EXAMPLES, PENS, REPEATS
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import View, card

_WATCHED = ["construction", "motif", "repeat", "instrument", "snap", "degrees", "pen"]


def drawing_actions(current: Callable[[], Explorer]) -> dict[str, Callable[[str], object]]:
    """Return the actions of the drawing's controls, which work on the explorer that `current` gives."""

    def act(name: str) -> Callable[[str], None]:
        def run(value: str) -> None:
            with pn.io.hold(), (explorer := current()).reporting():
                _act(explorer, name, value)

        return run

    names = (
        "toolbox",
        "instrument",
        "snap",
        "degrees",
        "pen",
        "repeat",
        "example",
        "mirrors",
        "history",
        "wipe",
    )
    return {name: act(name) for name in names}


def _act(explorer: Explorer, name: str, value: str) -> None:
    drawing = explorer.drawing
    match name, value:
        case "toolbox", "construction" | "pattern":
            explorer.open_toolbox("" if explorer.toolbox == value else value)
        case "instrument", _ if value in (*INSTRUMENTS, *NIBS.values()):
            drawing.instrument = "" if drawing.instrument == value else value
        case "snap", _:
            drawing.snap = not drawing.snap
        case "degrees", _:
            if not abs(degrees := read_number(value.strip().removesuffix("°"))) <= 360:
                raise InputError("The angle of a rotation must be from −360 to 360 degrees.")
            drawing.degrees = degrees
        case "pen", _ if value in PENS:
            drawing.param.update(pen=value, instrument="shape" if drawing.instrument == "shape" else "pen")
        case "repeat", _ if value in REPEATS.values() and value != drawing.repeat:
            drawing.change(repeat=value)
        case "example", _ if value in EXAMPLES:
            drawing.use_example(value)
        case "mirrors", _:
            layers = explorer.layers or []
            explorer.layers = [each for each in layers if each != name] if name in layers else [*layers, name]
        case "history", "undo":
            drawing.undo()
        case "history", "redo":
            drawing.redo()
        case "wipe", "construction":
            drawing.clear_construction()
        case "wipe", "motif":
            drawing.change(motif=())


def render_tools(template: str, explorer: Explorer, offered: Sequence[str] = ()) -> str:
    """Return the HTML of a template of tools. A lesson has only the instruments that are `offered`."""
    return render(
        template,
        explorer=explorer,
        drawing=explorer.drawing,
        instruments={
            each.label: name for name, each in INSTRUMENTS.items() if name in offered or not offered
        },
        nibs={label: name for label, name in NIBS.items() if name in offered or not offered},
        pens=PENS,
        repeats=REPEATS,
        examples=list(EXAMPLES),
    )


class Toolbox(View):
    """The two folds of Explore that hold the ruler and compass, and the tools for a pattern."""

    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._explorer = explorer
        self._pane = HtmlPane(drawing_actions(lambda: explorer))
        explorer.param.watch(lambda *_: self._show(), ["toolbox", "grid", "layers"])
        explorer.drawing.param.watch(lambda *_: self._show(), _WATCHED)
        self._show()

    def __panel__(self) -> HtmlPane:
        return self._pane

    def _show(self) -> None:
        self._pane.html = render_tools("explore/toolbox", self._explorer)


class MeasuresCard(View):
    """The card with the lengths, angles and areas of a construction. It is hidden while there are none."""

    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        self._drawing = explorer.drawing
        self._explorer = explorer
        self._pane = HtmlPane({"fly": self._fly})
        self._card = card(self._pane)
        self._drawing.param.watch(lambda _: self._show(), "construction")
        self._show()

    def __panel__(self) -> pn.Column:
        return self._card

    def _fly(self, name: str) -> None:
        """Bring the first point from which a figure was made to the centre."""
        item = self._drawing.construction.items.get(name)
        while isinstance(item, Derived):
            item = self._drawing.construction.items[item.parts[0]]
        if item:
            with pn.io.hold():
                self._explorer.fly_to(item.vertex)

    def _show(self) -> None:
        figures = describe_figures(self._drawing.construction)
        self._card.visible = bool(figures)
        self._pane.html = render("explore/measures", figures=figures[::-1])
