"""What the visitor does on the picture of a network."""

import math
from contextlib import suppress

import panel as pn

from hyperscope.core import InputError
from hyperscope.core.geometry.polar import MAX_R
from hyperscope.viz.state.networks.findings import Findings
from hyperscope.viz.state.networks.outlook import Outlook


class Picture:
    def __init__(self, findings: Findings, serial: int) -> None:
        self._findings, self._study, self._serial = findings, findings.study, serial

    def receive(self, message: object) -> None:
        """A message about a graph that has since been closed is passed over."""
        if isinstance(message, dict) and message.get("graph") == self._serial and self._study.document:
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
