"""The public class of the discrete hyperbolic random graph, the paper's DHRG."""

import math
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from hyperscope.core.arrays import Floats
from hyperscope.core.errors import InputError, abbreviate, quoted, real_number, whole_number
from hyperscope.core.grids.base import Grid, checked_grid
from hyperscope.core.limits import MAX_EDGES, check_listable
from hyperscope.core.networks.model.expectations import expectations
from hyperscope.core.networks.model.sampling import coordinates_of, draw_edges, draw_vertices, too_many_edges
from hyperscope.core.networks.model.tuning import largest_radius, tune
from hyperscope.core.networks.network import Network
from hyperscope.core.seeds import Seed, random_generator

_MAX_EXPONENT = 100


class Dhrg:
    """The discrete hyperbolic random graph: nodes on random vertices, linked at random by distance.

    This is the model of the paper's section "Applications". Its expectations are exact, and computed by types
    as in Theorem 11. They need a regular grid with not too many types, and raise `InputError` on others.
    `Dhrg.tuned` chooses `radial` and `link` for a wanted degree.

    Args:
        grid: The grid on which the nodes land.
        n: The number of nodes.
        radial: For each ring k from 0 to R, the chance that a node lands in it, on any vertex alike.
        link: For each distance from 0 to 2R, the chance that two nodes so far apart are linked.

    Raises:
        InputError: If a chance is not from 0 to 1, `radial` does not sum to 1, the lengths of the lists do
            not fit each other, or `n` or R is over its limit.

    Example:
        >>> from hyperscope.core import grid
        >>> model = Dhrg(grid("G710"), n=8, radial=[0, 1], link=[1, 1, 0])
        >>> round(model.expected_degree(), 9)
        3.0
    """

    def __init__(self, grid: Grid, n: int, radial: ArrayLike, link: ArrayLike) -> None:
        self._grid = checked_grid(grid)
        self._count = _checked_count(n)
        weights = _chances(radial, "radial")
        self._link = _chances(link, "link")
        if abs((total := weights.sum()) - 1) > 1e-6:
            raise InputError(f"The chances in radial sum to {total:.8g}, not 1. Divide them by their sum.")
        self._radial: Floats = weights / total
        radius = len(weights) - 1
        largest = largest_radius(grid)
        if radius > largest:
            raise InputError(f"radial goes out to ring {radius}, over the limit of {largest} on {grid.name}.")
        if len(self._link) != 2 * radius + 1:
            raise InputError(
                f"radial ends at ring {radius}, so link needs a chance for each distance from 0 to "
                f"{2 * radius}: {2 * radius + 1} in all, not {len(self._link)}."
            )

    @classmethod
    def tuned(
        cls, grid: Grid, n: int, degree: float, exponent: float = 2.5, temperature: float = 0.5
    ) -> Self:
        """Return the model with a given expected mean degree, whose degrees follow a power law.

        The chance of a link is 1 / (1 + exp((d - R) / 2T)), the usual form of the paper's misprinted formula.

        Args:
            grid: A regular grid.
            n: The number of nodes.
            degree: The expected mean degree, above 0 and below n - 1.
            exponent: That of the power law, from 2 to 100.
            temperature: T, which is 0 or more. At 0 the link is a step, and clustering is highest.

        Raises:
            InputError: If a number is out of range, the grid is not regular, or no ball gives that degree.

        Example:
            >>> from hyperscope.core import grid
            >>> round(Dhrg.tuned(grid("G710"), n=1000, degree=10).expected_degree(), 6)
            10.0
        """
        n = _checked_count(n)
        degree = real_number(degree, "The degree")
        exponent = real_number(exponent, "The exponent")
        temperature = real_number(temperature, "The temperature")
        if not 0 < degree < n - 1:
            raise InputError(f"The degree must be above 0 and below n - 1 = {n - 1:,}, not {degree:g}.")
        if not 2 <= exponent <= _MAX_EXPONENT:
            raise InputError(f"The exponent must be from 2 to {_MAX_EXPONENT}, not {exponent:g}.")
        if temperature < 0:
            raise InputError(f"The temperature must be 0 or more, not {temperature:g}.")
        if n * degree / 2 > MAX_EDGES:
            raise too_many_edges()
        return cls(grid, n, *tune(checked_grid(grid), degree / (n - 1), exponent, temperature))

    def __repr__(self) -> str:
        return f"<Dhrg of {self._count:,} nodes within radius {len(self._radial) - 1} of {self._grid.name}>"

    @property
    def radial(self) -> Floats:
        """The chance that a node lands in each ring, as a new array."""
        return self._radial.copy()

    @property
    def link(self) -> Floats:
        """The chance of a link at each distance, as a new array."""
        return self._link.copy()

    def expected_degree(self) -> float:
        """Return the expected degree of any one node, which is the expected mean degree too.

        Raises:
            InputError: If the grid is not regular, or has too many types.

        Example:
            >>> from hyperscope.core import grid
            >>> model = Dhrg(grid("G710"), n=5, radial=[0, 1], link=[0.5, 0.5, 0.5])
            >>> round(model.expected_degree(), 9)
            2.0
        """
        return float(self._radial @ self.expected_degree_by_ring())

    def expected_degree_by_ring(self) -> Floats:
        """Return an array whose entry k is the expected degree of a node that landed in ring k."""
        return (self._count - 1) * (expectations(self._grid).edge(self._link) @ self._radial)

    def expected_triangles(self) -> float:
        """Return the expected number of triangles in the graph.

        Raises:
            InputError: If the grid is not regular, or has too many types.

        Example:
            >>> from hyperscope.core import grid
            >>> model = Dhrg(grid("G710"), n=5, radial=[0, 1], link=[0.5, 0.5, 0.5])
            >>> round(model.expected_triangles(), 9)
            1.25
        """
        return math.comb(self._count, 3) * self._path_and_triangle[1]

    def expected_clustering(self) -> float:
        """Return the chance that two nodes are linked, given that a third is linked to both.

        It is NaN if no node can be linked to two others.

        Raises:
            InputError: If the grid is not regular, or has too many types.

        Example:
            >>> from hyperscope.core import grid
            >>> model = Dhrg(grid("G710"), n=5, radial=[0, 1], link=[0.5, 0.5, 0.5])
            >>> round(model.expected_clustering(), 9)
            0.5
        """
        path, triangle = self._path_and_triangle
        return triangle / path if path else math.nan

    def sample(self, seed: Seed = None) -> Network:
        """Return a random graph of the model, with the `vertices` of its nodes.

        On a planar grid it has their coordinates too.

        Args:
            seed: A whole number, which repeats the result, a NumPy generator, or `None` for a fresh one.

        Raises:
            InputError: If the graph would have over 50 million edges.

        Example:
            >>> from hyperscope.core import grid
            >>> Dhrg(grid("G710"), n=5, radial=[0, 1], link=[1, 1, 1]).sample(seed=1)
            <Network of 5 nodes and 10 edges, with coordinates>
        """
        rng = random_generator(seed)
        grid = self._grid
        vertices = draw_vertices(grid, self._count, self._radial, rng)
        edges = draw_edges(grid, vertices, self._link, rng)
        r, theta = coordinates_of(grid, vertices) if grid.is_planar else (None, None)
        return Network([f"{node}" for node in range(self._count)], r, theta, edges, vertices=vertices)

    @cached_property
    def _path_and_triangle(self) -> tuple[float, float]:
        return expectations(self._grid).path_and_triangle(self._radial, self._link)


def _checked_count(n: object) -> int:
    if (count := whole_number(n, "The number of nodes")) < 1:
        raise InputError(f"The number of nodes must be 1 or more, not {abbreviate(count)}.")
    check_listable(count, "The graph", "Ask for fewer nodes.")
    return count


def _chances(values: ArrayLike, name: str) -> Floats:
    try:
        chances = np.asarray(values)
        if chances.ndim != 1 or not len(chances) or chances.dtype.kind not in "biufO":
            raise ValueError
        chances = chances.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of chances, not {quoted(values)}.") from None
    if len(bad := np.flatnonzero(~((chances >= 0) & (chances <= 1)))):
        raise InputError(f"{name}[{bad[0]}] is {chances[bad[0]]:g}. A chance must be from 0 to 1.")
    return chances
