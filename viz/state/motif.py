"""A motif: what is drawn in one tile, to be repeated over the whole plane."""

import json
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hyperscope.assets import ASSETS
from hyperscope.core import InputError
from hyperscope.core.geometry.isometry import Points
from hyperscope.core.geometry.polylines import detail_sizes
from hyperscope.core.geometry.triangle_group import TriangleGroup

PENS = {"red": "red", "blue": "blue", "green": "green", "yellow": "yellow", "ink": "ink", "paper": "card"}
"""The colours of the pen, each with its role in the palette."""
REPEATS = {"Reflections": "reflections", "Rotations": "rotations"}
MAX_POINTS = 3_000
MAX_STROKES = 100

_STEPS = 1_000  # to a unit of the tile coordinates
_FURTHEST = 12  # from the middle of the tile, in the plane
_FINEST = 0.002  # the smallest detail of a stroke that is kept


class Stroke(NamedTuple):
    """A line or a filled shape. It is held in tile coordinates, so it fits every tiling."""

    color: str
    filled: bool
    points: tuple[int, ...]
    """The two coordinates of each point in turn, in thousandths. See `TriangleGroup.from_tile`."""

    @classmethod
    def through(cls, points: Points, group: TriangleGroup, color: str, filled: bool) -> "Stroke":
        """Return the stroke through points of the triangle's disk, less those that add no detail."""
        coordinates = group.to_tile(points)[detail_sizes(points) > _FINEST]
        return cls(color, filled, tuple(np.rint(_STEPS * coordinates).astype(int).ravel().tolist()))

    def placed(self, group: TriangleGroup) -> Points:
        """Return its points in the disk of a triangle."""
        points = group.from_tile(np.reshape(self.points, (-1, 2)) / _STEPS)
        return np.asarray(points / np.maximum(np.abs(points) / np.tanh(_FURTHEST / 2), 1), complex)


Motif = tuple[Stroke, ...]


def checked_motif(strokes: Iterable[Stroke]) -> Motif:
    """Return strokes as a motif, or raise `InputError` if they are too many."""
    motif = tuple(strokes)
    if len(motif) > MAX_STROKES or sum(len(stroke.points) for stroke in motif) > 2 * MAX_POINTS:
        raise InputError(
            f"A motif has at most {MAX_STROKES} strokes and {MAX_POINTS:,} points. Undo some, or clear it."
        )
    return motif


EXAMPLES: dict[str, tuple[Motif, str]] = {
    name: (
        tuple(Stroke(**each | {"points": tuple(each["points"])}) for each in entry["strokes"]),
        entry["repeat"],
    )
    for name, entry in json.loads((ASSETS / "motifs.json").read_text(encoding="utf-8")).items()
}
"""The motifs that come with Hyperscope, each with the way in which it is meant to repeat."""
