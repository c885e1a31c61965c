"""A snapshot of the state that the picture of a grid is computed from."""

from typing import NamedTuple

from hyperscope.core import Vertex
from hyperscope.core.geometry.construction import Construction
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.properties import Counterexample
from hyperscope.core.placement.faces import Face
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.explorer import Explorer, Match
from hyperscope.viz.state.motif import Motif

DRAWING_INPUTS = ("construction", "chosen", "motif", "repeat", "last_move", "last_stroke")


class SceneInputs(NamedTuple):
    """The parameters of the explorer and its drawing, and the ball's radius. A thread may read them."""

    grid: Grid
    anchor: Vertex
    camera: Camera
    flights: int
    tab: str
    selection: list[Vertex]
    step: int | None
    lit: int | None
    match: Match | None
    counterexample: Counterexample | None
    trace: str
    color: str
    dark: bool
    face: Face | None
    tiles_on_show: str
    construction: Construction
    chosen: tuple[str, ...]
    motif: Motif
    repeat: str
    last_move: float
    last_stroke: float
    radius: int

    @classmethod
    def of(cls, explorer: Explorer) -> "SceneInputs":
        """Return a snapshot of an explorer."""
        values = {
            name: getattr(explorer.drawing if name in DRAWING_INPUTS else explorer, name)
            for name in cls._fields
            if name != "radius"
        }
        return cls(**values, radius=explorer.painting.ball.radius)
