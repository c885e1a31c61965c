"""The nearest neighbours of points, found exactly in any dimension."""

from weakref import WeakKeyDictionary

import numpy as np

from hyperscope.core.arrays import Floats, Ints, starts_of
from hyperscope.core.geometry.coordinates import Coordinates
from hyperscope.core.progress import report

_LEAST_KEPT = 30  # neighbours searched for at least, so that one search serves every caller
_BLOCK = 1 << 20  # pairs compared at once; long vectors take up to 12 times as many, to multiply faster
_GROUP = 16  # the most columns that share a guess

_found: WeakKeyDictionary[Coordinates, tuple[Ints, Floats]] = WeakKeyDictionary()


def nearest_neighbors(coordinates: Coordinates, count: int) -> tuple[Ints, Floats]:
    """Return the numbers of each point's nearest others and the distances to them, nearest first.

    Both arrays have a row for each point, and `count` columns or as many as there are other points. They are
    read-only, and are remembered for as long as the object `coordinates` lives.
    """
    count = min(count, len(coordinates) - 1)
    found = _found.get(coordinates)
    if found is None or found[0].shape[1] < count:
        found = neighbors_of(coordinates, np.arange(len(coordinates)), max(count, _LEAST_KEPT))
        for array in found:
            array.flags.writeable = False
        _found[coordinates] = found
    return found[0][:, :count], found[1][:, :count]


def neighbors_of(coordinates: Coordinates, points: Ints, count: int) -> tuple[Ints, Floats]:
    """Return the rows of `nearest_neighbors` for only some points."""
    count = max(min(count, len(coordinates) - 1), 0)
    numbers, distances = np.empty((len(points), count), np.int64), np.empty((len(points), count))
    if not count:
        return numbers, distances
    search = _Search(coordinates, count)
    size = max(_BLOCK * min(1 + coordinates.dimension // 8, 12) // len(coordinates), 1)
    for start in range(0, len(points), size):
        report(start / len(points))
        block = slice(start, start + size)
        numbers[block], distances[block] = search.nearest(points[block])
    return numbers, distances


class _Search:
    """A search that rules out most pairs by a product of matrices, and measures the rest exactly.

    On the hyperboloid, cosh d is a Minkowski product. Far out it loses all its digits between close points,
    so it is lowered by the most that rounding can add, and used only as a lower bound.
    """

    def __init__(self, coordinates: Coordinates, count: int) -> None:
        self._coordinates = coordinates
        self._count = count
        r = coordinates.r
        rounding = 4 * (coordinates.dimension + 8) * np.finfo(np.float64).eps
        self._hyperboloid = np.column_stack([np.cosh(r), np.sinh(r)[:, None] * coordinates.directions])
        self._signs = np.append(1 - rounding, -np.ones(coordinates.dimension))

    def nearest(self, points: Ints) -> tuple[Ints, Floats]:
        """Return the numbers of the neighbours of a block of points, and the distances to them."""
        bounds = (self._hyperboloid[points] * self._signs) @ self._hyperboloid.T
        rows = np.arange(len(points))[:, None]
        bounds[rows, points[:, None]] = np.inf
        guesses = self._guesses(bounds)
        reach = self._coordinates.distances(points[:, None], guesses).max(axis=1)

        # Nothing is nearer than a coinciding point, so a row of those needs no other candidates.
        candidates = bounds <= np.where(reach > 0, np.cosh(reach), -np.inf)[:, None]
        candidates[rows, guesses] = True
        owners, others = np.divmod(np.flatnonzero(candidates), len(self._coordinates))
        distances = self._coordinates.distances(points[owners], others)
        within = distances <= reach[owners] * (1 + 1e-12)
        owners, others, distances = owners[within], others[within], distances[within]

        order = np.lexsort([distances, owners])
        best = order[starts_of(np.bincount(owners))[:, None] + np.arange(self._count)]
        return others[best], distances[best]

    def _guesses(self, bounds: Floats) -> Ints:
        """Return for each row enough different columns with low bounds, though perhaps not the lowest.

        Each is the best of a group of columns. Choosing among the groups is much quicker than among all.
        """
        size = min(max(bounds.shape[1] // (8 * self._count), 1), _GROUP)
        groups = bounds.shape[1] // size
        grouped = bounds[:, : size * groups].reshape(len(bounds), size, groups)
        chosen = np.argpartition(grouped.min(axis=1), self._count - 1, axis=1)[:, : self._count]
        members = np.take_along_axis(grouped, chosen[:, None, :], axis=2).argmin(axis=1)
        return np.asarray(members * groups + chosen)
