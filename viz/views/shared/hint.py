"""The line above the picture that says what to do next, and the notice that says what went wrong."""

import panel as pn

from hyperscope.viz.state.drawing import Drawing
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.instruments import INSTRUMENTS
from hyperscope.viz.state.networks.view import NetworkViewState
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render

_IN_SIGHT = 5  # rings before the last from which its edge can be seen


def tiling_hint(explorer: Explorer) -> HtmlPane:
    """Return the pane that says what to do next on a grid."""

    def hint(*_: object) -> str:
        return render(
            "shared/hint",
            tab=explorer.tab,
            tool=explorer.tool,
            chosen=len(explorer.selection),
            last_ring=explorer.grid.last_ring if explorer.near_limit(_IN_SIGHT) else 0,
            counterexample=explorer.counterexample,
            endless=explorer.grid.is_planar,
            filled=explorer.tiles_on_show == "faces",
            instruction=drawing_instruction(explorer.drawing),
        )

    inputs = ("tab", "tool", "selection", "camera", "counterexample", "grid", "tiles")
    drawing = explorer.drawing.param
    return HtmlPane(
        html=pn.bind(hint, *(explorer.param[name] for name in inputs), drawing.instrument, drawing.chosen)
    )


def drawing_instruction(drawing: Drawing) -> str:
    """Return what to do next with the instrument in hand, or nothing if there is none."""
    if instrument := INSTRUMENTS.get(drawing.instrument):
        return f"Click {instrument.step(len(drawing.chosen))[1]}."
    return {"pen": "Drag to draw in any tile.", "shape": "Drag round a shape to fill it.", "": ""}[
        drawing.instrument
    ]


def network_hint(network_view: NetworkViewState) -> HtmlPane:
    """Return the pane that says what to do next on a network."""
    inputs = (
        network_view.param[name]
        for name in ("tool", "selection", "view", "layers", "picture", "center", "shows_compared")
    )
    html = pn.bind(lambda *_: render("networks/hint", network_view=network_view), *inputs)
    return HtmlPane(
        {"whole": lambda _: network_view.see_from(None) if network_view.loaded else None}, html=html
    )


def notice(explorer: Explorer) -> HtmlPane:
    """Return the pane that shows why the last input was refused."""
    html = pn.bind(lambda text: render("shared/notice", text=text), explorer.param.notice)
    return HtmlPane({"dismiss": lambda _: explorer.param.update(notice="")}, html=html)
