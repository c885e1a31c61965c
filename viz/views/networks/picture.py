"""Joins the canvas to a study: layers go out, and what the visitor does comes back."""

import math
from contextlib import suppress

import panel as pn

from hyperscope.core import InputError
from hyperscope.core.geometry.polar import MAX_R
from hyperscope.viz.scene.networks.scene import LAYERS, NetworkScene
from hyperscope.viz.state.networks.findings import Findings
from hyperscope.viz.state.networks.outlook import Outlook
from hyperscope.viz.views.components import Canvas


class Picture:
    def __init__(self, canvas: Canvas, scene: NetworkScene, findings: Findings) -> None:
        self._scene, self._findings, self._study = scene, findings, findings.study
        scene.param.watch(lambda *events: canvas.param.update({e.name: e.new for e in events}), list(LAYERS))
        canvas.on_msg(self._receive)

    def _receive(self, event: object) -> None:
        """A message about a graph that has since been closed is passed over."""
        message = getattr(event, "data", None)
        if isinstance(message, dict) and message.get("graph") == self._scene.serial and self._study.document:
            with pn.io.hold():
                self._act(message, range(len(self._study.document.degrees)))

    def _act(self, message: dict[object, object], nodes: range) -> None:
        study = self._study
        match message:
            case {"kind": "pick", "node": int(node)} if node in nodes:
                study.pick(node)
            case {"kind": "lasso", "nodes": list(found)}:
                study.lassoed = [node for node in found if isinstance(node, int) and node in nodes]
            case {"kind": "rest", "outlook": list(numbers), "flights": count} if count == study.flight[0]:
                with suppress(InputError, TypeError, ValueError):
                    study.outlook = Outlook(*map(float, numbers)).checked()
            case {"kind": "drag" | "drop" as kind, "node": int(node), "r": r, "theta": theta} if (
                node in nodes
            ):
                if isinstance(r, int | float) and isinstance(theta, int | float) and _fits(r, theta):
                    self._findings.drag(node, float(r), float(theta), dropped=kind == "drop")
            case {"kind": "unpick" | "deselect" | "undo" | "redo" as kind}:
                getattr(study, kind)()


def _fits(r: float, theta: float) -> bool:
    return 0 <= r <= MAX_R and math.isfinite(theta)
