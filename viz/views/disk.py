"""What the visitor does on the picture of a tiling."""

from collections.abc import Callable

import panel as pn

from hyperscope.core import InputError
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.explorer import Explorer


class Disk:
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
                    pn.state.execute(explorer.painting.undo)
                case {"kind": "redo"}:
                    pn.state.execute(explorer.painting.redo)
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
