"""All that depends on the template alone: its blocks, and the joins that make larger blocks of them.

The template's vertices are called roles here, and numbered. A block is a set of roles, as a bit mask.

In each ring the edges take their *turns*, in the template's order. `KeyLayout` packs the distances of a match
into one integer, and `Plan` lists the blocks, with the `Join`s that make each and the `Slot`s that they read.
The blocks stand for the subgraphs D in the proof of Theorem 10 of the paper.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.counting.templates.template import Template
from hyperscope.core.partition import Numbering


class KeyLayout:
    """How the distances and the depths of a match are packed into one integer, its key.

    There is one digit for each edge, from 0 to twice the radius, and then one for each vertex if depths are
    kept. `units` has the value of a 1 in each digit.
    """

    def __init__(self, template: Template, radius: int, depths: bool) -> None:
        self.radius = radius
        self.sizes = [2 * radius + 1] * len(template.edges)
        if depths:
            self.sizes += [radius + 1] * len(template.colors)
        self.units = [math.prod(self.sizes[place + 1 :]) for place in range(len(self.sizes))]
        self.cells = math.prod(self.sizes)

    def pack(self, digits: Sequence[int]) -> int:
        """Return the key that has these digits."""
        return sum(digit * unit for digit, unit in zip(digits, self.units, strict=True))

    def unpack(self, keys: Ints) -> Ints:
        """Return a row of digits for each key."""
        units, sizes = np.array([self.units, self.sizes], np.int64)[:, :, None]
        digits: Ints = keys // units  # NumPy divides far faster than it takes remainders
        digits[1:] -= digits[:-1] * sizes[1:]
        return digits.T


class Slot(NamedTuple):
    """The tables of a block after `stage` of its own edges have had their turn, found by one role."""

    block: int
    stage: int
    role: int


class Join(NamedTuple):
    """One direction of a join along an edge. Positions count through the own place, then the other."""

    own: Slot
    other: Slot
    at: int
    """The position of the edge's end in the own place."""
    unit: int
    across: tuple[tuple[int, int, int, bool], ...]
    """The further edges between the blocks: two positions, the unit, and whether its turn is over."""
    kept: list[int]
    """The positions that make up the joined block's place."""


class Plan:
    """The blocks of a template, and the joins that a sweep makes in each ring.

    A block's *place* holds the segments of those roles that still have an edge to the outside, and `places`
    lists those roles. The role `shown`, if any, stays in every place, so that counts can be told apart by its
    segment.
    """

    def __init__(
        self, template: Template, layout: KeyLayout, distinct: bool, shown: int | None = None
    ) -> None:
        names = list(template.colors)
        self.colors = list(template.colors.values())
        self.edges = [(names.index(a), names.index(b)) for a, b in template.edges]
        self.whole = (1 << len(names)) - 1
        self.layout, self.radius, self.distinct = layout, layout.radius, distinct
        self._units = layout.units
        self.seeds = {
            block: self._seed(block) for block in range(1, self.whole + 1) if self._has_no_edge(block)
        }
        """The blocks that start at a single vertex: the key for each of its rings, and the sign."""
        if not distinct:
            self.seeds = {block: seed for block, seed in self.seeds.items() if block.bit_count() == 1}
        self.places = {
            block: self._place(block, shown) for block in sorted(self._blocks(), key=int.bit_count)
        }
        """The smaller blocks come first."""
        self.joins = {block: self._joins(block) for block in self.places}
        """For each block, and each of its own edges in turn: the joins that make it, in both directions."""
        pairs = [pair for turns in self.joins.values() for pairs in turns for pair in pairs]
        self.join_count = len(pairs)
        self.join_widths = [len(self.places[a.own.block] + self.places[b.own.block]) - 1 for a, b in pairs]
        """For each join, how many segments can vary once one is given."""
        slots = [join.own for pair in pairs for join in pair]
        if shown is not None:  # the sampler can start a sweep from any of these
            slots += [Slot(block, 0, role) for block, place in self.places.items() for role in place]
        self.kept_slots: dict[tuple[int, int], list[Slot]] = {}
        """The slots that are read, and so must be stored, by block and stage."""
        for slot in dict.fromkeys(slots):
            self.kept_slots.setdefault((slot.block, slot.stage), []).append(slot)

    def position(self, slot: Slot) -> int:
        """Return where in its block's place the role of a slot stands."""
        return self.places[slot.block].index(slot.role)

    def roles(self, block: int) -> list[int]:
        """Return the roles in a block."""
        return [role for role in range(len(self.colors)) if block >> role & 1]

    def stage(self, block: int, turn: int) -> int:
        """Return how many of a block's own edges come before a turn."""
        return sum(block >> a & block >> b & 1 for a, b in self.edges[:turn])

    @property
    def hops(self) -> int:
        """The most edges on a path of the template, which bounds how far apart a block's segments lie."""
        roles = self.roles(self.whole)
        edges = {frozenset(edge) for edge in self.edges}
        return max(
            length - 1
            for length in range(1, len(roles) + 1)
            for path in itertools.permutations(roles, length)
            if edges.issuperset(map(frozenset, itertools.pairwise(path)))
        )

    def _has_no_edge(self, block: int) -> bool:
        return self.stage(block, len(self.edges)) == 0

    def _seed(self, block: int) -> tuple[int, int]:
        """Return the key for each ring, and the sign, of a block whose roles all lie on one vertex.

        The sign is the Möbius function of partitions, which cancels the maps that put several roles on one
        vertex.
        """
        roles = self.roles(block)
        owners = [*self.edges, *((role,) for role in range(len(self.colors)))]
        step = sum(unit for unit, ends in zip(self._units, owners, strict=False) for r in roles if r in ends)
        return step, (-1) ** (len(roles) - 1) * math.factorial(len(roles) - 1)

    def _blocks(self) -> list[int]:
        """Return the seeds, and all unions of two disjoint blocks with an edge between them."""
        blocks = Numbering[int]()
        for seed in self.seeds:
            blocks.number(seed)
        for first in blocks.until_closed():
            for second in blocks.states.copy():
                if not first & second and self._touch(first, second):
                    blocks.number(first | second)
        return blocks.states

    def _touch(self, first: int, second: int) -> bool:
        return any(first >> a & second >> b & 1 or first >> b & second >> a & 1 for a, b in self.edges)

    def _place(self, block: int, shown: int | None) -> tuple[int, ...]:
        open_ends = {end for a, b in self.edges if (block >> a ^ block >> b) & 1 for end in (a, b)}
        return tuple(role for role in self.roles(block) if role in open_ends or role == shown)

    def _joins(self, block: int) -> list[list[tuple[Join, Join]]]:
        own = [turn for turn, (a, b) in enumerate(self.edges) if block >> a & block >> b & 1]
        return [list(self._joins_along(turn, block)) for turn in own]

    def _joins_along(self, turn: int, block: int) -> Iterator[tuple[Join, Join]]:
        """Yield both directions of each join that makes a block along the edge whose turn it is."""
        a, b = self.edges[turn]
        for first in self.places:
            second = block ^ first
            if first & block == first and second in self.places and first >> a & second >> b & 1:
                left = Slot(first, self.stage(first, turn), a)
                right = Slot(second, self.stage(second, turn), b)
                yield self._join(turn, left, right), self._join(turn, right, left)

    def _join(self, turn: int, own: Slot, other: Slot) -> Join:
        position = (self.places[own.block] + self.places[other.block]).index
        across = tuple(
            (position(a), position(b), self._units[number], number < turn)
            for number, edge in enumerate(self.edges)
            for a, b in (edge, edge[::-1])
            if number != turn and own.block >> a & other.block >> b & 1
        )
        kept = [position(role) for role in self.places[own.block | other.block]]
        return Join(own, other, position(own.role), self._units[turn], across, kept)
