"""Tilings of the plane, reduced to their darts (directed edges) up to symmetry."""

from dataclasses import dataclass

from hyperscope.core.partition import Numbering


@dataclass(frozen=True)
class Darts:
    """One dart for each class under the rotations of the tiling. Dart 0 leaves the root."""

    turn: tuple[int, ...]
    """The next dart clockwise round the same vertex."""
    flip: tuple[int, ...]
    """The same edge, seen from its other end."""
    degree: tuple[int, ...]
    """That of the vertex which it leaves."""
    sides: tuple[int, ...]
    """Those of the face on its right."""

    def around(self, dart: int) -> list[int]:
        """Return all darts at the vertex that `dart` leaves, clockwise from it."""
        darts = [dart]
        for _ in range(self.degree[dart] - 1):
            darts.append(self.turn[darts[-1]])
        return darts

    def face(self, dart: int) -> list[int]:
        """Return all darts that have the same face on their right."""
        darts = [dart]
        for _ in range(self.sides[dart] - 1):
            darts.append(self.flip[self.turn[darts[-1]]])
        return darts


def goldberg_coxeter(p: int, q: int, a: int, b: int) -> Darts:
    """Return the darts of GC(a,b){p,q}, for triangles and squares.

    Each big face is a piece of the flat lattice of the numbers x + yω, with ω a sixth or a fourth root of 1,
    so the classes are those of the flat lattice; only the degree of the corners differs. The corners are the
    multiples of g = a + bω̄ (a steps, a right turn, b steps). Rotate a dart to point along +1, and its
    class is its start z modulo g. We hold z·ḡ modulo |g|², which makes equal classes equal pairs.
    """
    skew = int(p == 3)
    norm = a * a + skew * a * b + b * b
    points = Numbering[tuple[int, int]]()
    points.number((0, 0))

    def dart(x: int, y: int) -> int:
        return points.number((x % norm, y % norm))

    turn, flip = [], []
    for x, y in points.until_closed():
        turn.append(dart(-y, x + skew * y))  # z → zω
        flip.append(dart(-x - a, -y - b))  # z → -(z + 1)
    return Darts(tuple(turn), tuple(flip), (q, *[4 + 2 * skew] * (norm - 1)), (p,) * norm)


def regular(p: int, q: int) -> Darts:
    """Return the darts of {p,q}, which are all alike."""
    return Darts((0,), (0,), (q,), (p,))


def catalan(p: int, q: int) -> Darts:
    """Return the darts of {p,q} with a vertex in every face: an old edge, and a new one both ways."""
    return Darts((1, 0, 2), (0, 2, 1), (2 * q, 2 * q, p), (3, 3, 3))


def triangle_group(p: int, q: int, r: int) -> Darts:
    """Return the darts of a triangle group's Cayley graph.

    They are the reflections a, b and c from an even element, and then from an odd one, which is its mirror
    image.

    The faces are the relations (ab)^p = (bc)^q = (ca)^r = 1.
    """
    return Darts((1, 2, 0, 5, 3, 4), (3, 4, 5, 0, 1, 2), (3,) * 6, (2 * p, 2 * q, 2 * r, 2 * r, 2 * p, 2 * q))


def uniform(operation: str, p: int, q: int) -> Darts:
    """Return the darts of a uniform tiling that is made from {p,q}.

    The operation is t (truncated), r (rectified), rr (cantellated), tr (omnitruncated) or sr (snub).
    """
    return {
        "t": Darts((1, 2, 0), (0, 2, 1), (3,) * 3, (2 * p, q, 2 * p)),
        "r": Darts((1, 0), (1, 0), (4,) * 2, (p, q)),
        "rr": Darts((1, 2, 3, 0), (1, 0, 3, 2), (4,) * 4, (p, 4, q, 4)),
        "tr": triangle_group(p, q, 2),
        "sr": Darts((1, 2, 3, 4, 0), (1, 0, 3, 2, 4), (5,) * 5, (p, 3, q, 3, 3)),
    }[operation]
