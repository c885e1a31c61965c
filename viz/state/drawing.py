"""What a visitor has drawn on the plane: constructions and a motif, with the way back and forth."""

from typing import NamedTuple

import param

from hyperscope.core import InputError, Vertex
from hyperscope.core.geometry.construction import Construction, FreePoint
from hyperscope.core.geometry.isometry import Points
from hyperscope.core.grids.base import Grid
from hyperscope.viz.observable import Observable, required, serial
from hyperscope.viz.state.history import History
from hyperscope.viz.state.instruments import INSTRUMENTS, Click, clicked
from hyperscope.viz.state.motif import EXAMPLES, PENS, REPEATS, Motif, Stroke, checked_motif
from hyperscope.viz.state.painting import MAX_UNDO

NIBS = {"Pen": "pen", "Filled shape": "shape"}
"""The instruments that draw a motif."""

_DIGITS = 6  # of a free point's offset, so that a link holds it exactly


class _Snapshot(NamedTuple):
    """What Undo brings back."""

    construction: Construction
    motif: Motif
    repeat: str


def free_point(vertex: Vertex, offset: complex) -> FreePoint:
    """Return the free point at a place in the disk of a vertex. A place outside that is refused."""
    if not abs(offset) < 0.9999:
        raise InputError("A point must lie inside the disk of its vertex, such as at 0.2,-0.1.")
    return FreePoint(vertex, complex(round(offset.real, _DIGITS), round(offset.imag, _DIGITS)))


class Drawing(Observable):
    """The construction on the grid on show, the motif, and the instrument in hand.

    Each grid keeps its own construction. The motif goes along to any grid.
    """

    construction = required(Construction)
    motif = param.ClassSelector(class_=tuple, default=(), doc="Its strokes.")
    repeat: param.Selector[str] = param.Selector(default="reflections", objects=REPEATS)
    instrument: param.Selector[str] = param.Selector(default="", objects=["", *INSTRUMENTS, *NIBS.values()])
    chosen = param.ClassSelector(
        class_=tuple, default=(), doc="The items that were clicked for the next figure."
    )
    snap = param.Boolean(default=True, doc="Whether a point that comes near a vertex goes onto it.")
    degrees = param.Number(default=90, doc="By which a figure is rotated.")
    pen: param.Selector[str] = param.Selector(default="blue", objects=list(PENS))
    last_move = param.Number(default=0, doc="The number of the last message that moved a point.")
    last_stroke = param.Number(default=0, doc="The number of the last message that drew a stroke.")

    def __init__(self, grid: Grid) -> None:
        super().__init__(construction=Construction(grid.layout))
        self.grid = grid
        self._waiting: dict[str, Construction] = {}
        self.history = History[_Snapshot](MAX_UNDO, len)
        self._gesture: object = None

    def open(self, grid: Grid) -> None:
        """Change to another grid and its construction. The steps of Undo are forgotten."""
        self.take(grid, self.constructions())

    def constructions(self) -> dict[str, Construction]:
        """Return the constructions that are not empty, by the names of their grids."""
        every = {self.grid.name: self.construction, **self._waiting}
        return {name: each for name, each in every.items() if each.items}

    def take(self, grid: Grid, constructions: dict[str, Construction]) -> None:
        """Replace the constructions of all grids, and show that of one."""
        self.grid = grid
        self._waiting = dict(constructions)
        self.forget_history()
        usable = grid.symmetry if self.instrument in NIBS.values() else grid.is_planar
        self.param.update(
            construction=self._waiting.pop(grid.name, None) or Construction(grid.layout),
            chosen=(),
            instrument=self.instrument if usable else "",
        )

    def forget_history(self) -> None:
        """Forget the steps of Undo and Redo."""
        self.history = History(MAX_UNDO, len)
        self._gesture = None

    @param.depends("instrument", watch=True)
    def _forget_chosen(self) -> None:
        self.chosen = ()

    def click(self, spot: FreePoint, reach: float) -> None:
        """Use the instrument at a spot, on what lies within `reach`. A whole figure is undone as one."""
        if self.instrument not in INSTRUMENTS or not self.grid.is_planar:
            return
        snaps = self.snap and 2 * abs(spot.offset) <= reach
        click = Click(spot, reach, FreePoint(spot.vertex) if snaps else spot)
        construction, chosen = clicked(self.construction, self.instrument, self.chosen, click, self.degrees)
        if not self.chosen:
            self._gesture = None
        with param.parameterized.batch_call_watchers(self):
            if construction is not self.construction:
                self.change(self._gesture or ("figure", serial()), construction=construction)
            self.chosen = chosen

    def abandon(self) -> None:
        """Give up an unfinished figure, with the items that its clicks have made."""
        if self.chosen and isinstance(self._gesture, tuple):
            self.undo()
            self.history.future.pop()
        self.chosen = ()

    def move(self, name: str, point: FreePoint, gesture: int) -> None:
        """Move a free point. Moves with the same `gesture` number are undone as one."""
        if isinstance(old := self.construction.items.get(name), FreePoint) and old != point:
            self.change(gesture, construction=self.construction.moved(name, point))

    def draw(self, pieces: list[Points]) -> None:
        """Add to the motif a stroke of the nib in hand. Its pieces are given in the disk of the triangle."""
        if self.instrument in NIBS.values() and (symmetry := self.grid.symmetry):
            filled = self.instrument == "shape"
            strokes = [Stroke.through(piece, symmetry.group, self.pen, filled) for piece in pieces]
            if filled and any(len(stroke.points) < 6 for stroke in strokes):
                raise InputError(
                    "A filled shape needs an outline. Drag round the area that you want to fill."
                )
            self.change(motif=checked_motif([*self.motif, *strokes]))

    def use_example(self, name: str) -> None:
        """Put one of the `EXAMPLES` in place of the motif."""
        motif, repeat = EXAMPLES[name]
        self.change(motif=motif, repeat=repeat)

    def clear_construction(self) -> None:
        """Take off the whole construction, as one step."""
        self.change(construction=Construction(self.grid.layout), chosen=())

    def change(self, gesture: object = None, **values: object) -> None:
        """Set parameters as a step of Undo, or as a part of the last step if that was the same `gesture`."""
        if gesture is None or gesture != self._gesture:
            self.history.record(self._snapshot())
        self._gesture = gesture
        self.param.update(**values)

    def undo(self) -> None:
        """Take back the last step."""
        if self.history.can_undo:
            self._restore(self.history.undo(self._snapshot()))

    def redo(self) -> None:
        """Make the last undone step again."""
        if self.history.can_redo:
            self._restore(self.history.redo(self._snapshot()))

    def _snapshot(self) -> _Snapshot:
        return _Snapshot(self.construction, self.motif, self.repeat)

    def _restore(self, snapshot: _Snapshot) -> None:
        self._gesture = None
        self.param.update(**snapshot._asdict(), chosen=())
