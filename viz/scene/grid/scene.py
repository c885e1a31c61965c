"""The layers of the picture, kept in step with the explorer."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial
from typing import Any

import param

from hyperscope.core.geometry.layout import Patch
from hyperscope.viz.analysis.measurement import Measurement
from hyperscope.viz.jobs import start_thread
from hyperscope.viz.observable import Observable, required, serial
from hyperscope.viz.scene.grid.inputs import SceneInputs
from hyperscope.viz.scene.grid.marks import Mark, counterexample_lines, marks, match_lines, match_pins, pins
from hyperscope.viz.scene.grid.paint import paint
from hyperscope.viz.scene.grid.shading import Legend, shading
from hyperscope.viz.scene.grid.tiling import patch_around, tiling
from hyperscope.viz.scene.grid.traces import trace
from hyperscope.viz.scene.style import palette
from hyperscope.viz.state.explorer import Explorer

_ON_PATCH = ("tiling", "shading", "marks", "pins", "paint")
LAYERS = ("prototiles", *_ON_PATCH, "look")

_PATCH = {"grid", "anchor", "flights"}
_LOOK = {"model", "tiles", "layers", "tool", "brush", "dark"}
_PAINT = {"painted", "paint", "weight"}
_INPUTS = _PATCH | _LOOK | _PAINT | {"tab", "selection", "step", "lit", "match", "counterexample", "color"}
_QUICK = (_LOOK | _PAINT) - {"dark"}
"""The inputs whose layers are quick on every grid."""
_PATIENCE = 0.04  # seconds for which the event loop waits for the layers

_Computed = tuple[Patch, int, dict[str, Any]]


class GridScene(Observable):
    """Each layer is recomputed only when an input of its own changes.

    Layers that refer to a patch carry its `serial`, so the browser never draws one over another patch.
    """

    prototiles = param.Dict(default={})
    tiling = param.Dict(default={})
    shading = param.Dict(default={})
    marks = param.Dict(default={})
    pins = param.Dict(default={})
    paint = param.Dict(default={})
    look = param.Dict(default={})

    legend = required(Legend)
    measurement = required(Measurement)
    explorer = required(Explorer)

    def __init__(
        self, explorer: Explorer, start: Callable[[Callable[[], Any]], object] | None = None
    ) -> None:
        """Given `start`, which sets a coroutine function going, slow changes do not hold up the event loop.

        The layers then follow a moment later, and the scene is `busy` meanwhile.
        """
        super().__init__(explorer=explorer, legend=Legend("", []), measurement=Measurement(explorer.grid, []))
        self.busy = False
        self._serial = self._radius = 0
        self._stale: set[str] = set()
        self._start = None  # the first layers are computed at once
        self._refresh(_INPUTS)
        self._start = start
        explorer.param.watch(lambda *events: self._refresh({event.name for event in events}), list(_INPUTS))

    def _refresh(self, changed: set[str]) -> None:
        self._stale |= changed
        if not self.busy:
            self._catch_up()
        if self.busy and changed & _LOOK:
            self.look = self._look()

    def _catch_up(self) -> None:
        inputs = SceneInputs.of(self.explorer)
        changed, self._stale = self._stale, set()
        if changed & (_PATCH | {"tab"}):
            changed |= {"color", "selection", "painted"}
        if inputs.tab == "count" and inputs.radius != self._radius:
            changed.add("color")
        compute = partial(self._computed, inputs, changed)
        if self._start is None or changed <= _QUICK:
            self._show(inputs, changed, *compute())
        elif wait([work := start_thread(compute)], timeout=_PATIENCE).done:
            self._show(inputs, changed, *work.result())
        else:
            self.busy = True
            self._start(partial(self._show_when_done, inputs, changed, work))

    async def _show_when_done(self, inputs: SceneInputs, changed: set[str], work: Future[_Computed]) -> None:
        try:
            computed = await asyncio.wrap_future(work)
        finally:
            self.busy = False
        if inputs.grid is self.explorer.grid:
            self._show(inputs, changed, *computed)
        else:
            self._stale |= changed
        if self._stale and not self.busy:
            self._catch_up()

    def _computed(self, inputs: SceneInputs, changed: set[str]) -> _Computed:
        """Return the patch, its serial, and the layers that can be slow. It changes nothing."""
        grid, measurement = inputs.grid, self.measurement
        new: dict[str, Any] = {}
        if changed & {"grid", "selection"}:
            new["measurement"] = measurement = Measurement(grid, inputs.selection)
        if changed & _PATCH:
            patch, number = patch_around(grid, inputs.anchor), serial()
            if "grid" in changed or not patch.shares_prototiles:
                new["prototiles"] = {"states": patch.prototiles(), "edge": grid.layout.edge, "serial": number}
            new["tiling"] = tiling(grid, patch, inputs.camera) | {
                "flights": inputs.flights,
                "prototiles": new.get("prototiles", self.prototiles)["serial"],
            }
        else:
            patch, number = self._patch, self._serial
        if changed & {"color", "dark"} or ("selection" in changed and inputs.color == "distance"):
            new["shading"], new["legend"] = shading(inputs, patch)
        if changed & {"selection", "match"}:
            new["pins"] = {"points": _pins(inputs, measurement, patch)}
        if changed & {"selection", "step", "lit", "match", "counterexample"}:
            new["marks"] = {"lines": _lines(inputs, measurement, patch)}
        return patch, number, new

    def _show(
        self, inputs: SceneInputs, changed: set[str], patch: Patch, number: int, new: dict[str, Any]
    ) -> None:
        self._patch: Patch = patch
        self._serial = number
        if "shading" in new:
            self._radius = inputs.radius
        if changed & _PAINT:
            new["paint"] = paint(self.explorer, patch)
        for name in new.keys() & _ON_PATCH:
            new[name]["serial"] = number
        if changed & _LOOK:
            new["look"] = self._look()
        self.param.update(**new)

    def _look(self) -> dict[str, Any]:
        choices = {name: getattr(self.explorer, name) for name in _LOOK}
        return choices | {"colors": palette(self.explorer.dark).roles}


def _pins(inputs: SceneInputs, measurement: Measurement, patch: Patch) -> list[Mark]:
    selected = pins(measurement, patch)
    if inputs.tab == "explore":
        return selected
    return selected[:1] + (match_pins(inputs.match, patch) if inputs.match else [])


def _lines(inputs: SceneInputs, measurement: Measurement, patch: Patch) -> list[Mark]:
    if inputs.trace != "path":
        return trace(inputs.trace, inputs.grid, inputs.selection, patch)
    if inputs.tab == "explore":
        return marks(measurement, patch, inputs.step, inputs.lit) + counterexample_lines(
            inputs.counterexample, patch
        )
    return match_lines(inputs.match, patch) if inputs.match else []
