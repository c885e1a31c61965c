"""The Goldberg-Coxeter construction, reduced to its darts (directed edges) up to symmetry."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Darts:
    """The darts of GC(a,b){3,q}, one for each class under the rotations of the grid.

    Dart 0 leaves a vertex of degree q; all others leave vertices of degree 6.
    """

    q: int
    turn: tuple[int, ...]
    """The next dart clockwise round the same vertex."""
    flip: tuple[int, ...]
    """The same edge, seen from its other end."""

    def around(self, dart: int) -> list[int]:
        """All darts at the vertex that `dart` leaves, clockwise from it."""
        darts = [dart]
        for _ in range((self.q if dart == 0 else 6) - 1):
            darts.append(self.turn[darts[-1]])
        return darts


def goldberg_coxeter(q: int, a: int, b: int) -> Darts:
    """The a² + ab + b² classes of darts of GC(a,b){3,q}.

    Each big triangle is a piece of the flat lattice of the numbers x + yω, with ω a sixth root of 1, so
    the classes are those of the flat lattice; only the degree of the corners differs. The corners are the
    multiples of g = a + bω̄ (a steps, a right turn, b steps). Rotate a dart to point along +1, and its
    class is its start z modulo g. We hold z·ḡ modulo |g|², which makes equal classes equal pairs.
    """
    norm = a * a + a * b + b * b
    points = [(0, 0)]
    number = {(0, 0): 0}

    def dart(x: int, y: int) -> int:
        point = (x % norm, y % norm)
        if point not in number:
            number[point] = len(points)
            points.append(point)
        return number[point]

    turn, flip = [], []
    for x, y in points:  # grows until it is closed
        turn.append(dart(-y, x + y))  # z → zω
        flip.append(dart(-x - a, -y - b))  # z → -(z + 1)
    return Darts(q, tuple(turn), tuple(flip))
