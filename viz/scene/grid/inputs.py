"""A snapshot of the state that the picture of a grid is computed from."""

from typing import NamedTuple

from hyperscope.core import Vertex
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.properties import Counterexample
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.explorer import Explorer, Match


class SceneInputs(NamedTuple):
    """The explorer's parameters of the same names, and its ball's radius. A thread may read them."""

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
    radius: int

    @classmethod
    def of(cls, explorer: Explorer) -> "SceneInputs":
        """Return a snapshot of an explorer."""
        values = {name: getattr(explorer, name) for name in cls._fields if name != "radius"}
        return cls(**values, radius=explorer.painting.ball.radius)
