"""The Explore tab."""

import panel as pn

from hyperscope.viz.scene.palette import palette
from hyperscope.viz.scene.scene import Scene
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.components import Readout, Stage
from hyperscope.viz.views.controls import Controls
from hyperscope.viz.views.disk import Disk
from hyperscope.viz.views.grid_card import GridCard
from hyperscope.viz.views.markup import render
from hyperscope.viz.views.paint_card import PaintCard
from hyperscope.viz.views.selection_card import SelectionCard
from hyperscope.viz.views.widgets import View, card


class Explore(View):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__()
        scene, inputs = Scene(explorer), explorer.param
        hint = pn.bind(
            lambda tool, chosen: render("hint", tool=tool, chosen=len(chosen)), inputs.tool, inputs.selection
        )
        notice = pn.bind(lambda text: render("notice", text=text), inputs.notice)
        self._stage = Stage(
            picture=Disk(scene).canvas,
            hint=Readout(html=hint),
            notice=Readout({"dismiss": lambda _: inputs.update(notice="")}, html=notice),
            controls=[pn.panel(Controls(scene))],
            cards=[card(SelectionCard(scene)), pn.panel(PaintCard(explorer)), card(GridCard(explorer))],
            colors=pn.bind(lambda dark: palette(dark).roles, inputs.dark),
            sizing_mode="stretch_both",
        )

    def __panel__(self) -> Stage:
        return self._stage
