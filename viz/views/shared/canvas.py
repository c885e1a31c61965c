"""The page's one canvas: which scene it shows, and what the visitor's gestures on it do."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import panel as pn
import param

from hyperscope.core import InputError
from hyperscope.core.geometry.construction import FreePoint
from hyperscope.core.geometry.coordinates import MAX_R
from hyperscope.core.geometry.isometry import Points
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.scene.layers import Scene
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.drawing import free_point
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.motif import MAX_POINTS, MAX_STROKES
from hyperscope.viz.state.networks.view import NetworkCamera
from hyperscope.viz.views.shared.components import Canvas


class GridGestures:
    """Turns the canvas's messages about a grid into changes of the explorer."""

    def __init__(self, explorer: Explorer, confirm: Callable[[int], object]) -> None:
        """`confirm` is told the number of each stroke that has been dealt with."""
        self._explorer, self._confirm = explorer, confirm

    def receive(self, message: object) -> None:
        """Act on a message from the browser. One sent before a change of grid or a flight is out of date."""
        explorer = self._explorer
        if not isinstance(message, dict) or message.get("grid") != explorer.grid.name:
            return
        with pn.io.hold():
            match message:
                case {"kind": "view", "flights": explorer.flights, "at": at, "fetch": bool(fetch)}:
                    self._follow(at, [message.get(key) for key in Camera._fields[1:]], fetch)
                case {"kind": "last-ring"}:
                    last = explorer.grid.last_ring
                    explorer.notice = (
                        f"Ring {last:,} is the limit. The tiling goes on, but the walk ends here."
                        if explorer.near_limit(30)
                        else "The grid ends here."
                    )
                case {"kind": "undo"}:
                    pn.state.execute(explorer.undo)
                case {"kind": "redo"}:
                    pn.state.execute(explorer.redo)
                case {"kind": str(kind)} if kind != "view":
                    with explorer.reporting():
                        self._act(message)

    def _follow(self, at: object, numbers: list[object], fetch: bool) -> None:
        explorer = self._explorer
        try:
            camera = Camera(explorer.grid.checked(at), *map(float, numbers)).checked()  # type: ignore[arg-type]
        except (InputError, TypeError, ValueError):
            return
        explorer.param.update(camera=camera, anchor=camera.at if fetch else explorer.anchor)

    def _act(self, message: dict[object, object]) -> None:
        explorer = self._explorer
        match message:
            case {"kind": "pick", "at": at}:
                explorer.pick(explorer.grid.checked(at))
            case {"kind": "unpick"}:
                explorer.unpick()
            case {"kind": "deselect"}:
                explorer.select([])
                explorer.drawing.abandon()
            case {"kind": "face"} if explorer.grid.faces:
                spot = self._spot(message)
                explorer.pick_face(explorer.grid.faces.towards(spot.vertex, spot.offset))
            case {"kind": "construct", "reach": int() | float() as reach} if 0 <= reach < math.inf:
                explorer.drawing.click(self._spot(message), reach)
            case {"kind": "move" | "draw" as kind, "number": int(number)} if 0 <= number < 2**53:
                with param.parameterized.batch_call_watchers(explorer.drawing):
                    # The browser waits for its number, even if the change is refused.
                    explorer.drawing.param.update({"last_move" if kind == "move" else "last_stroke": number})
                    self._draw(message)
            case {"kind": "fly", "at": at}:
                explorer.fly_to(at)
            case {"kind": "home"}:
                explorer.home()
            case {"kind": "stroke", "number": int(number), "stroke": int(stroke), "vertices": list(vertices)}:
                try:
                    checked = list(map(explorer.grid.checked, vertices))
                    explorer.stroke(checked, bool(message.get("painted")), stroke)
                finally:
                    self._confirm(number)

    def _draw(self, message: dict[object, object]) -> None:
        match message:
            case {"kind": "move", "name": str(name), "gesture": int(gesture)}:
                self._explorer.drawing.move(name, self._spot(message), gesture)
            case {"kind": "draw", "pieces": list(pieces)} if pieces:
                if (
                    len(pieces) > MAX_STROKES
                    or sum(len(each) for each in pieces if isinstance(each, list)) > 4 * MAX_POINTS
                ):
                    raise InputError("That stroke is too long for a motif. Draw a shorter one.")
                self._explorer.drawing.draw(list(map(_points, pieces)))

    def _spot(self, message: dict[object, object]) -> FreePoint:
        """Return the point that a message gives by a vertex `at`, and `x` and `y` in the disk of that."""
        (offset,) = _points([message.get("x"), message.get("y")]).tolist()
        return free_point(self._explorer.grid.checked(message.get("at")), offset)


def _points(numbers: object) -> Points:
    """Return a flat list of x and y as points of the disk, or raise `InputError`."""
    if (
        isinstance(numbers, list)
        and numbers
        and len(numbers) % 2 == 0
        and all(isinstance(number, int | float) and abs(number) < 1 for number in numbers)
        and np.abs(points := np.array(numbers, float).view(complex)).max() < 1 - 1e-9
    ):
        return points
    raise InputError("That is too near the rim to draw on. Drag the plane to bring it closer.")


class NetworkGestures:
    """Turns the canvas's messages about a network into changes of its view and its map."""

    def __init__(self, metrics: NetworkMetrics, serial: int) -> None:
        self._metrics = metrics
        self._network_view = metrics.network_view
        self._serial = serial

    def receive(self, message: object) -> None:
        """Act on a message from the browser. One about a graph that has since been closed is passed over."""
        if isinstance(message, dict) and message.get("graph") == self._serial and self._network_view.loaded:
            with pn.io.hold():
                self._act(message, range(len(self._network_view.loaded.degrees)))

    def _act(self, message: dict[object, object], nodes: range) -> None:
        network_view = self._network_view
        match message:
            case {"kind": "pick", "node": int(node)} if node in nodes:
                network_view.pick(node)
            case {"kind": "lasso", "nodes": list(found)}:
                network_view.lassoed = [node for node in found if isinstance(node, int) and node in nodes]
            case {"kind": "rest", "camera": [*numbers, int(anchor)], "flights": count} if (
                count == network_view.flight[0]
            ):
                anchor = anchor if network_view.browsing and anchor in nodes else -1
                with suppress(InputError, TypeError, ValueError):
                    r, theta, turn, zoom, x, y = map(float, numbers)  # type: ignore[arg-type]
                    network_view.camera = NetworkCamera(r, theta, turn, zoom, x, y, anchor).checked()
            case {"kind": "drag" | "drop" as kind, "node": int(node), "r": r, "theta": theta} if (
                node in nodes
            ):
                if isinstance(r, int | float) and isinstance(theta, int | float) and _fits(r, theta):
                    self._metrics.drag(node, float(r), float(theta), dropped=kind == "drop")
            case {"kind": "unpick" | "deselect" | "undo" | "redo" as kind}:
                getattr(network_view, kind)()


def _fits(r: float, theta: float) -> bool:
    return 0 <= r <= MAX_R and math.isfinite(theta)


class CanvasController:
    """Connects the canvas to a workspace: it sends the scenes' layers, and passes the gestures back."""

    def __init__(self, scenes: Scenes) -> None:
        self.canvas = Canvas(sizing_mode="stretch_both")
        self.scenes = scenes
        self.covered = False
        """Whether a lesson has put something else in front of the canvas."""
        self._watchers: dict[param.Parameterized, param.parameterized.Watcher] = {}
        self.canvas.on_msg(lambda event: self._receive(event.data))
        self.show(scenes)

    def show(self, scenes: Scenes) -> None:
        """Put the picture of the scenes' open tab on the canvas. Call it again when their tab changes."""
        explorer, network_view = scenes.workspace.explorer, scenes.workspace.network_view
        with pn.io.hold():
            if scenes is not self.scenes:
                while self._watchers:
                    scene, watcher = self._watchers.popitem()
                    scene.param.unwatch(watcher)
                explorer.fly(explorer.camera)  # the browser has forgotten where it was
                network_view.look(network_view.camera)
            self.scenes = scenes
            self.covered = False
            self._follow(scenes.grid)
            if scenes.of_network:
                self._follow(scenes.network)
            self.canvas.subject = "network" if scenes.of_network else "grid"

    def _follow(self, scene: Scene[Any]) -> None:
        if scene not in self._watchers:
            update = self.canvas.param.update
            update(scene.layers)
            self._watchers[scene] = scene.param.watch(
                lambda event: update(event.new), "updated", onlychanged=False
            )

    def _receive(self, message: object) -> None:
        workspace = self.scenes.workspace
        if isinstance(message, dict) and isinstance(message.get("sync"), int):
            self.canvas.synced = message["sync"]
        elif self.scenes.of_network and not (isinstance(message, dict) and "number" in message):
            # A numbered message is about the grid, and is waited for even after a change of tab.
            NetworkGestures(workspace.metrics, self.scenes.network.serial).receive(message)
        else:
            GridGestures(
                workspace.explorer, lambda number: self.canvas.param.update(confirmed=number)
            ).receive(message)
