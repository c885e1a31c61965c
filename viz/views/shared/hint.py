"""The line above the picture that says what to do next, and the notice that says what went wrong."""

import panel as pn

from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.view import Study
from hyperscope.viz.views.shared.components import Readout
from hyperscope.viz.views.shared.markup import render

_IN_SIGHT = 5  # rings before the last from which its edge can be seen


def tiling_hint(explorer: Explorer) -> Readout:
    def hint(*_: object) -> str:
        return render(
            "shared/hint",
            tab=explorer.tab,
            tool=explorer.tool,
            chosen=len(explorer.selection),
            last_ring=explorer.grid.last_ring * explorer.near_limit(_IN_SIGHT),
            exhibit=explorer.exhibit,
            endless=isinstance(explorer.grid, PlanarGrid),
        )

    inputs = ("tab", "tool", "selection", "camera", "exhibit", "grid")
    return Readout(html=pn.bind(hint, *(explorer.param[name] for name in inputs)))


def network_hint(study: Study) -> Readout:
    inputs = (study.param[name] for name in ("tool", "selection", "view"))
    return Readout(html=pn.bind(lambda *_: render("networks/hint", study=study), *inputs))


def notice(explorer: Explorer) -> Readout:
    html = pn.bind(lambda text: render("shared/notice", text=text), explorer.param.notice)
    return Readout({"dismiss": lambda _: explorer.param.update(notice="")}, html=html)
