"""The weights of a ball's vertices, which are val in Theorem 10 of the paper."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from hyperscope.core.vertex import Vertex

Weight: TypeAlias = int | Fraction
VertexWeights: TypeAlias = Mapping[Hashable, Weight]
"""One vertex's weight in each colour, without the zeros."""
NewWeights: TypeAlias = Mapping[Vertex, VertexWeights]
"""The weights that some vertices are to have."""


class Coloring:
    """The weights of all vertices in all colours: `blank`, except for the vertices in `weights`."""

    def __init__(self, blank: VertexWeights) -> None:
        self.blank = blank
        self.weights: dict[Vertex, VertexWeights] = {}

    def at(self, vertex: Vertex) -> VertexWeights:
        """Return the weights of a vertex by colour."""
        return self.weights.get(vertex, self.blank)

    def plus(self, changes: Iterable[tuple[Hashable, Vertex, Weight]]) -> NewWeights:
        """Return the weights that the changed vertices would have. Nothing is changed yet."""
        new: dict[Vertex, VertexWeights] = {}
        for color, vertex, weight in changes:
            by_color = dict(new[vertex] if vertex in new else self.at(vertex))
            if total := by_color.pop(color, 0) + weight:
                by_color[color] = total
            new[vertex] = by_color
        return new

    def adopt(self, new: NewWeights) -> None:
        """Take over new weights. Doing so twice is harmless."""
        for vertex, by_color in new.items():
            self.weights[vertex] = by_color
            if by_color == self.blank:
                del self.weights[vertex]


class LaggingColoring(Coloring):
    """A colouring as a method of counting last saw it. It starts blank, and catches up when it is used."""

    def __init__(self, current: Coloring) -> None:
        super().__init__(current.blank)
        self._current = current
        self.stale = set(current.weights)
        """The vertices at which it may differ from the current colouring."""

    def missing(self, new: NewWeights) -> NewWeights:
        """Return what it must adopt to equal the current colouring with `new` on top."""
        wanted = {vertex: self._current.at(vertex) for vertex in self.stale} | dict(new)
        return {vertex: by_color for vertex, by_color in wanted.items() if by_color != self.at(vertex)}


def units(by_color: VertexWeights, colors: Sequence[Hashable], bits: int) -> list[int]:
    """Return a vertex's weight in each of some colours, in units of 2**-bits."""
    return [int(by_color.get(color, 0) * (1 << bits)) for color in colors]


def block_weights(of_roles: Iterable[int]) -> list[int]:
    """Return the product of the roles' weights for each set of roles, by its bit mask."""
    products = [1]
    for weight in of_roles:
        products += [product * weight for product in products]
    return products
