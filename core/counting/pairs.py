"""The dynamic pair counter, Theorem 14 of the paper. `segments.pair_counts` has the algorithm."""

from typing import Any

from numpy.typing import ArrayLike, NDArray

from hyperscope.core.errors import InputError, abbreviate, whole_number
from hyperscope.core.grids.base import Grid, checked_grid
from hyperscope.core.limits import check_inside, checked_ring
from hyperscope.core.segments.pair_counts import PairTally
from hyperscope.core.segments.weights import exact_weights, to_histogram, to_number
from hyperscope.core.vertex import BatchLike, Vertex, VertexLike, vertices_of

_SEGMENT_BYTES = 750


class PairCounter:
    """Counts of the ordered pairs of weighted vertices by distance, kept up to date as weights change.

    This is Theorem 14 of the paper. A change takes O(radius²) steps however many vertices have weight, and a
    count is a look-up. Counts are exact: integers while all weights have been integers, and otherwise floats
    rounded once.

    Args:
        grid: The grid whose vertices get weights. All start at 0.
        radius: The last ring in which a vertex can have weight.

    Raises:
        InputError: If the radius is not a whole number from 0 to 2,000.

    Example:
        >>> from hyperscope.core import grid
        >>> pairs = PairCounter(grid("G710"), radius=5)
        >>> pairs.add((1, 0))
        >>> pairs.add((1, 3), 2)
        >>> pairs.histogram().tolist()
        [5, 0, 4]
    """

    def __init__(self, grid: Grid, radius: int) -> None:
        self._grid = checked_grid(grid)
        self._radius = checked_ring(radius, "The radius")
        self._tally = PairTally(grid.tree, self._radius)
        self._bits = 0
        self._real = False

    def __getstate__(self) -> dict[str, Any]:
        """Return the weights in place of the tally, which is made again from them."""
        return vars(self) | {"_tally": self._tally.weights()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._tally = PairTally(self._grid.tree, self._radius)
        self._tally.add(state["_tally"])

    def add(self, vertex: VertexLike, weight: float = 1) -> None:
        """Add to the weight of a vertex.

        Args:
            vertex: A vertex within the counter's radius.
            weight: Any finite number. The opposite weight takes it back.

        Raises:
            InputError: If the vertex is outside the ball, or the weight is not a finite number.

        Example:
            >>> from hyperscope.core import grid
            >>> pairs = PairCounter(grid("G710"), radius=5)
            >>> pairs.add((1, 0), 3)
            >>> pairs.count(0)
            9
        """
        self._add([self._grid.checked(vertex)], [weight])

    def add_many(self, vertices: BatchLike, weights: ArrayLike | None = None) -> None:
        """Add to the weights of a batch, which is faster than adding its vertices one by one.

        Args:
            vertices: A batch of vertices within the counter's radius.
            weights: A number for each vertex. The default is 1 for all.

        Raises:
            InputError: If a vertex is outside the ball, or the weights do not fit. Then none is added.

        Example:
            >>> from hyperscope.core import grid
            >>> pairs = PairCounter(grid("G710"), radius=5)
            >>> pairs.add_many([(1, 0), (1, 1)], [2, 3])
            >>> pairs.count(1)
            12
        """
        self._add(vertices_of(self._grid.checked_batch(vertices)), weights)

    def count(self, distance: int) -> int | float:
        """Return the sum of the weight products of the ordered pairs at one distance.

        Args:
            distance: A whole number. At 0, each vertex pairs with itself.

        Raises:
            InputError: If the distance is negative or not whole.

        Example:
            >>> from hyperscope.core import grid
            >>> pairs = PairCounter(grid("G710"), radius=5)
            >>> pairs.add_many([(1, 0), (1, 3)])
            >>> pairs.count(2)
            2
        """
        distance = whole_number(distance, "A distance")
        if distance < 0:
            raise InputError(f"A distance must be 0 or more, not {abbreviate(distance)}.")
        counts = self._tally.counts
        return to_number(counts[distance] if distance < len(counts) else 0, 2 * self._bits, self._real)

    def histogram(self) -> NDArray[Any]:
        """Return an array of `count(d)` for every d, up to the last that is not zero.

        Example:
            >>> from hyperscope.core import grid
            >>> pairs = PairCounter(grid("G710"), radius=5)
            >>> pairs.add_many([(1, 0), (1, 3)])
            >>> pairs.histogram().tolist()
            [2, 0, 2]
        """
        return to_histogram(self._tally.counts, 2 * self._bits, self._real)

    @property
    def bytes(self) -> int:
        """An estimate of the memory in use. Not public."""
        return _SEGMENT_BYTES * self._tally.segments

    def _add(self, vertices: list[Vertex], weights: object) -> None:
        units, bits, real = exact_weights(weights, len(vertices))
        check_inside(vertices, self._radius)
        if bits > self._bits:
            # Scale in large strides, so that it happens at most 17 times in a counter's life.
            stride = 64 * ((bits - self._bits) // 64 + 1)
            self._tally.scale(stride)
            self._bits += stride
        self._real |= real
        self._tally.add(zip(vertices, (unit << self._bits - bits for unit in units), strict=True))
