"""The layers of the picture of a grid, kept in step with the explorer."""

import asyncio
from concurrent.futures import Future, wait
from functools import partial
from typing import NamedTuple

from hyperscope.core.geometry.layout import Patch
from hyperscope.core.geometry.plane_models import PLANE_MODELS
from hyperscope.viz.analysis.measurement import Measurement
from hyperscope.viz.jobs import start_thread
from hyperscope.viz.observable import Starter, required, serial
from hyperscope.viz.scene.grid import marks
from hyperscope.viz.scene.grid.drawing import construction_layer, pattern_layer
from hyperscope.viz.scene.grid.faces import face_lines, faces_layer, no_faces
from hyperscope.viz.scene.grid.inputs import DRAWING_INPUTS, SceneInputs
from hyperscope.viz.scene.grid.paint import paint_layer
from hyperscope.viz.scene.grid.shading import Legend, shading_layer
from hyperscope.viz.scene.grid.tiling import patch_around, tiling_layer
from hyperscope.viz.scene.grid.traces import trace_lines
from hyperscope.viz.scene.layers import GridLayers, Line, LookLayer, Pin, Scene
from hyperscope.viz.scene.style import palette
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.motif import PENS

# The parameters of the explorer and its drawing on which each part of the picture depends.
_PATCH = {"grid", "anchor", "flights"}
_LOOK = {"model", "tiles", "layers", "tool", "brush", "dark", "instrument", "pen", "snap"}
_PAINT = {"painted", "paint", "weight"}
_MARKS = {"selection", "step", "lit", "match", "counterexample", "face", "trace"}
_CONSTRUCTION = {"construction", "chosen", "last_move"}
_PATTERN = {"motif", "repeat", "last_stroke"}
_OF_DRAWING = {*DRAWING_INPUTS, "instrument", "pen", "snap"}
_INPUTS = _PATCH | _LOOK | _PAINT | _MARKS | _OF_DRAWING | {"tab", "color"}
_QUICK = (_LOOK | _PAINT) - {"dark"}
"""The inputs whose layers are quick on every grid."""

_PATIENCE = 0.04  # seconds for which the event loop waits for the layers


class _Computed(NamedTuple):
    """The layers that can be slow to compute, and what they were computed from."""

    patch: Patch
    serial: int
    measurement: Measurement
    legend: Legend
    layers: GridLayers


class GridScene(Scene[GridLayers]):
    """The picture of an explorer's grid. Each layer is recomputed only when an input of its own changes."""

    legend = required(Legend)
    measurement = required(Measurement)

    def __init__(self, explorer: Explorer, start: Starter | None = None) -> None:
        """Compute the first layers. Given `start`, slow changes do not hold up the event loop.

        Their layers then follow a moment later, and the scene is `busy` meanwhile.
        """
        super().__init__(legend=Legend("", []), measurement=Measurement(explorer.grid, []))
        self.explorer = explorer
        self.busy = False
        self._serial = self._radius = 0
        self._filled = False
        self._stale: set[str] = set()
        self._start = None  # the first layers are computed at once
        self._refresh(_INPUTS)
        self._start = start
        for owner, names in ((explorer, _INPUTS - _OF_DRAWING), (explorer.drawing, _OF_DRAWING)):
            owner.param.watch(lambda *events: self._refresh({event.name for event in events}), list(names))

    def _refresh(self, changed: set[str]) -> None:
        self._stale |= changed
        if not self.busy:
            self._catch_up()
        if self.busy and changed & _LOOK:
            self._publish({"look": self._look()})

    def _catch_up(self) -> None:
        inputs = SceneInputs.of(self.explorer)
        changed = self._stale
        self._stale = set()
        if (inputs.tiles_on_show == "faces") != self._filled:
            changed |= {"anchor", "tiles"}
        if changed & {"grid", "tab"}:
            changed.add("motif")
        if "tab" in changed:
            changed.add("layers")
        if changed & (_PATCH | {"tab"}):
            changed |= {"color", "selection", "painted", "construction"}
        if inputs.tab == "count" and inputs.radius != self._radius:
            changed.add("color")
        compute = partial(self._computed, inputs, changed)
        if self._start is None or changed <= _QUICK:
            self._show(inputs, changed, compute())
        elif wait([work := start_thread(compute)], timeout=_PATIENCE).done:
            self._show(inputs, changed, work.result())
        else:
            self.busy = True
            self._start(partial(self._show_when_done, inputs, changed, work))

    async def _show_when_done(self, inputs: SceneInputs, changed: set[str], work: Future[_Computed]) -> None:
        try:
            computed = await asyncio.wrap_future(work)
        finally:
            self.busy = False
        if inputs.grid is self.explorer.grid:
            self._show(inputs, changed, computed)
        else:
            self._stale |= changed
        if self._stale and not self.busy:
            self._catch_up()

    def _computed(self, inputs: SceneInputs, changed: set[str]) -> _Computed:
        """Return the layers that can be slow. It changes nothing, so it can run in a thread."""
        grid = inputs.grid
        measurement = self.measurement
        legend = self.legend
        new: GridLayers = {}
        filled = inputs.tiles_on_show == "faces"
        if changed & {"grid", "selection"}:
            measurement = Measurement(grid, inputs.selection)
        if changed & _PATCH:
            patch = patch_around(grid, inputs.anchor, filled)
            number = serial()
            if "grid" in changed or not patch.shares_prototiles:
                new["prototiles"] = {"serial": number, "states": patch.prototiles(), "edge": grid.layout.edge}
            prototiles = new.get("prototiles") or self.layers["prototiles"]
            new["tiling"] = tiling_layer(number, inputs, patch, prototiles["serial"])
        else:
            patch, number = self._patch, self._serial
        if changed & {"color", "dark"} or ("selection" in changed and inputs.color == "distance"):
            new["shading"], legend = shading_layer(number, inputs, patch)
            if filled:
                new["faces"], legend = faces_layer(number, inputs, patch)
            elif changed & _PATCH:
                new["faces"] = no_faces(number)
        if changed & _CONSTRUCTION:
            new["construction"] = construction_layer(number, inputs, patch)
        if changed & _PATTERN:
            new["pattern"] = pattern_layer(inputs)
        if changed & {"selection", "match"}:
            new["pins"] = {"serial": number, "points": _pins(inputs, measurement, patch)}
        if changed & _MARKS:
            new["marks"] = {"serial": number, "lines": _lines(inputs, measurement, patch)}
        return _Computed(patch, number, measurement, legend, new)

    def _show(self, inputs: SceneInputs, changed: set[str], computed: _Computed) -> None:
        self._patch: Patch = computed.patch
        self._serial = computed.serial
        self._filled = inputs.tiles_on_show == "faces"
        new = computed.layers
        if "shading" in new:
            self._radius = inputs.radius
        if changed & _PAINT:
            new["paint"] = paint_layer(self._serial, self.explorer, self._patch)
        if changed & _LOOK:
            new["look"] = self._look()
        about: dict[str, object] = {"legend": computed.legend}
        if computed.measurement is not self.measurement:
            about["measurement"] = computed.measurement
        self._publish(new, **about)

    def _look(self) -> LookLayer:
        explorer = self.explorer
        return {
            "model": explorer.model,
            "tiles": explorer.tiles_on_show,
            "layers": [
                each for each in explorer.layers or [] if (each, explorer.tab) != ("mirrors", "count")
            ],
            "tool": explorer.drawing.instrument or explorer.tool,
            "brush": explorer.brush,
            "colors": palette(explorer.dark).roles,
            "pen": PENS[explorer.drawing.pen],
            "snap": explorer.drawing.snap,
            "guides": PLANE_MODELS[explorer.model].guides(),
        }


def _pins(inputs: SceneInputs, measurement: Measurement, patch: Patch) -> list[Pin]:
    selected = marks.selection_pins(measurement, patch)
    if inputs.tab == "explore":
        return selected
    return selected[:1] + (marks.match_pins(inputs.match, patch) if inputs.match else [])


def _lines(inputs: SceneInputs, measurement: Measurement, patch: Patch) -> list[Line]:
    if inputs.face and inputs.tiles_on_show == "faces":
        return face_lines(inputs, patch)
    if inputs.trace == "ancestors":
        return marks.ancestor_lines(measurement, patch)
    if inputs.trace != "path":
        return trace_lines(inputs.trace, inputs.grid, inputs.selection, patch)
    if inputs.tab == "explore":
        selected = marks.selection_lines(measurement, patch, inputs.step, inputs.lit)
        return selected + marks.counterexample_lines(inputs.counterexample, patch)
    return marks.match_lines(inputs.match, patch) if inputs.match else []
