"""The layers of the picture, kept in step with the explorer."""

from typing import Any

import param

from hyperscope.core.geometry.radial import RadialPatch
from hyperscope.viz.scene.marks import Mark, exhibit_lines, marks, pins
from hyperscope.viz.scene.match import match_lines, match_pins
from hyperscope.viz.scene.measurement import Measurement
from hyperscope.viz.scene.paint import paint
from hyperscope.viz.scene.palette import palette
from hyperscope.viz.scene.shading import Legend, shading
from hyperscope.viz.scene.stamps import stamps
from hyperscope.viz.scene.tiling import patch_around, tiling
from hyperscope.viz.scene.traces import trace
from hyperscope.viz.state.base import Watched, required, serial
from hyperscope.viz.state.explorer import Explorer

_ON_PATCH = ("tiling", "shading", "marks", "pins", "paint")
LAYERS = ("stamps", *_ON_PATCH, "look")

_PATCH = {"grid", "anchor", "flights"}
_LOOK = {"model", "tiles", "layers", "tool", "brush", "dark"}
_INPUTS = (
    _PATCH
    | _LOOK
    | {"tab", "selection", "step", "lit", "match", "exhibit", "color", "painted", "paint", "weight"}
)


class Scene(Watched):
    """Each layer is recomputed only when an input of its own changes.

    Layers that refer to a patch carry its `serial`, so the browser never draws one over another patch.
    """

    stamps = param.Dict(default={})
    tiling = param.Dict(default={})
    shading = param.Dict(default={})
    marks = param.Dict(default={})
    pins = param.Dict(default={})
    paint = param.Dict(default={})
    look = param.Dict(default={})

    legend = required(Legend)
    measurement = required(Measurement)
    explorer = required(Explorer)

    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer=explorer, legend=Legend("", []), measurement=Measurement(explorer.grid, []))
        self._serial = self._radius = 0
        self._refresh(_INPUTS)
        explorer.param.watch(lambda *events: self._refresh({event.name for event in events}), list(_INPUTS))

    def _refresh(self, changed: set[str]) -> None:
        explorer, measurement = self.explorer, self.measurement
        grid = explorer.grid
        new: dict[str, Any] = {}
        if changed & {"grid", "selection"}:
            new["measurement"] = measurement = Measurement(grid, explorer.selection)
        if moved := bool(changed & _PATCH):
            self._patch = patch_around(grid, explorer.anchor)
            self._serial = serial()
            if "grid" in changed or isinstance(self._patch, RadialPatch):
                new["stamps"] = stamps(grid, self._patch) | {"serial": self._serial}
            new["tiling"] = tiling(grid, self._patch, explorer.camera) | {
                "flights": explorer.flights,
                "stamps": new.get("stamps", self.stamps)["serial"],
            }
        if moved or "tab" in changed:
            changed = changed | {"color", "selection", "painted"}
        if explorer.tab == "count" and self._radius != explorer.painting.ball.radius:
            changed, self._radius = changed | {"color"}, explorer.painting.ball.radius
        if changed & {"color", "dark"} or ("selection" in changed and explorer.color == "distance"):
            new["shading"], new["legend"] = shading(explorer, self._patch)
        if changed & {"selection", "match"}:
            new["pins"] = {"points": self._pins(measurement)}
        if changed & {"selection", "step", "lit", "match", "exhibit"}:
            new["marks"] = {"lines": self._lines(measurement)}
        if changed & {"painted", "paint", "weight"}:
            new["paint"] = paint(explorer, self._patch)
        for name in new.keys() & _ON_PATCH:
            new[name]["serial"] = self._serial
        if changed & _LOOK:
            choices = {name: getattr(explorer, name) for name in _LOOK}
            new["look"] = choices | {"colors": palette(explorer.dark).roles}
        self.param.update(**new)

    def _pins(self, measurement: Measurement) -> list[Mark]:
        explorer, selected = self.explorer, pins(measurement, self._patch)
        if explorer.tab == "explore":
            return selected
        return selected[:1] + (
            match_pins(explorer.grid, explorer.match, self._patch) if explorer.match else []
        )

    def _lines(self, measurement: Measurement) -> list[Mark]:
        explorer = self.explorer
        if explorer.trace != "path":
            return trace(explorer.trace, explorer.grid, explorer.selection, self._patch)
        if explorer.tab == "explore":
            lines = marks(measurement, self._patch, explorer.step, explorer.lit)
            return lines + exhibit_lines(explorer.exhibit, self._patch)
        return match_lines(explorer.match, self._patch) if explorer.match else []
