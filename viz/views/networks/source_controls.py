"""Where a network comes from: files, a sample, or the random model."""

from functools import partial

import panel as pn
import panel_material_ui as pmui

from hyperscope.viz.analysis.random_model import RandomModelState
from hyperscope.viz.state.networks.samples import SAMPLES
from hyperscope.viz.views.networks.charts import RingChart
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.uploads import UploadReceiver
from hyperscope.viz.views.shared.widgets import FIELD, SLIDER, TOGGLES, View, action, stack
from hyperscope.viz.workspace import Workspace


class NetworkSourceControls(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._explorer, self._loader = explorer, loader = workspace.explorer, workspace.loader
        launch = workspace.launch
        samples = HtmlPane(
            {"sample": lambda recipe: launch(partial(loader.open, recipe))},
            UploadReceiver(explorer, lambda files: launch(partial(loader.receive, files))).take,
            html=render("networks/samples", samples=SAMPLES),
        )
        self._parts, self._model = stack(samples), stack()
        self._model.visible = False
        self._choice = pmui.RadioButtonGroup(options=["Open", "Generate"], value="Open", sx=TOGGLES, **FIELD)
        self._choice.param.watch(lambda event: self._turn(event.new == "Generate"), "value")

    def __panel__(self) -> pn.Column:
        return stack(self._choice, self._parts, self._model)

    def _turn(self, generating: bool) -> None:
        with pn.io.hold():
            if generating and not self._model.objects:
                self._model.objects = self._generator()
            self._parts.visible, self._model.visible = not generating, generating

    def _generator(self) -> list[object]:
        explorer, model = self._explorer, RandomModelState(self._loader, pn.state.execute)
        inputs, chart = model.param, RingChart()
        profiles = pn.bind(lambda *_: render("networks/model", model=model), inputs.expected, inputs.observed)
        pn.bind(chart.plot, inputs.expected, inputs.observed, explorer.param.dark, watch=True)
        pn.state.execute(model.expect)
        sliders = [
            pmui.DiscreteSlider.from_param(inputs["count"], **SLIDER),
            pmui.IntSlider.from_param(inputs.degree, **SLIDER),
            pmui.FloatSlider.from_param(inputs.exponent, **SLIDER),
            pmui.FloatSlider.from_param(inputs.temperature, **SLIDER),
        ]
        return [
            stack(*sliders, gap=0),
            action("Draw a sample", explorer, model.draw),
            HtmlPane(html=profiles),
            chart,
        ]
