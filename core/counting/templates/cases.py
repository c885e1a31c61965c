"""How a direct count takes a template apart. All of it depends on the template alone.

The matches that use one vertex fall into `Case`s, by the roles that are pinned to it. A symmetry of the
template carries one case to another, so only one of each kind is counted, and its digits are then permuted.
"""

import itertools
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.counting.templates.plan import Plan
from hyperscope.core.counting.templates.template import reached

_MOST_LISTED = 1 << 15  # the cells of the largest table in which the images of a key are looked up


class Branching(NamedTuple):
    """An order in which to place connected blocks: once `hub` is placed, the branches are independent."""

    hub: int
    branches: tuple["Branching", ...]
    height: int
    """How many loops over the vertices it nests."""


class Case(NamedTuple):
    """The matches that have the roles `pinned` at one vertex, and each of `blocks` at some other."""

    pinned: int
    blocks: tuple[int, ...]
    sign: int
    branches: tuple[Branching, ...]
    halved: bool
    """Whether there are just two blocks, which a symmetry swaps. Then only one of their orders is counted."""
    images: list[int]
    """The pinned roles of each case that a symmetry makes of this one, itself included."""
    units: Ints
    """What each digit (a column) is worth in each of those (a row)."""


class Cases:
    """The cases of a template, one of each kind."""

    def __init__(self, plan: Plan, symmetries: list[tuple[int, ...]]) -> None:
        self._plan = plan
        self.between = cache(self._between)
        """Gives what a distance of 1 between two blocks adds to the key."""
        self.ring_step = cache(self._ring_step)
        """Gives what each ring of a block's vertex adds to the key. That is 0 unless depths are kept."""
        self.all: list[Case] = []
        self._symmetries = symmetries
        self._listed: dict[int, Ints] = {}  # the images of all keys, by the number of the case
        seen: set[object] = set()
        for pinned in range(1, plan.whole + 1):
            if plan.distinct and pinned.bit_count() > 1:
                continue
            for blocks, sign, halved in self._groupings(pinned):
                images = {
                    (
                        _moved(pinned, symmetry),
                        (tuple if halved else frozenset)(_moved(b, symmetry) for b in blocks),
                    ): symmetry
                    for symmetry in self._symmetries
                }
                if seen.isdisjoint(images):
                    seen.update(images)
                    roles = [image for image, _ in images]
                    units = np.array([self._units(symmetry) for symmetry in images.values()], np.int64)
                    self.all.append(Case(pinned, blocks, sign, self._branches(blocks), halved, roles, units))

    def images(self, number: int, keys: Ints) -> Ints:
        """Return what some keys of a case become under its symmetries, with a row for each of those."""
        if self._plan.layout.cells > _MOST_LISTED:
            return self._permuted(number, keys)
        if number not in self._listed:
            self._listed[number] = self._permuted(number, np.arange(self._plan.layout.cells, dtype=np.int64))
        return self._listed[number].take(keys, axis=1)

    def _permuted(self, number: int, keys: Ints) -> Ints:
        images: Ints = np.einsum("id,kd->ik", self.all[number].units, self._plan.layout.unpack(keys))
        return images

    def _ring_step(self, block: int) -> int:
        depth_units = self._plan.layout.units[len(self._plan.edges) :]
        return sum(unit for role, unit in enumerate(depth_units) if block >> role & 1)

    def _between(self, first: int, second: int) -> int:
        edges = zip(self._plan.edges, self._plan.layout.units, strict=False)
        return sum(
            unit for (a, b), unit in edges if (first >> a & second >> b | first >> b & second >> a) & 1
        )

    def _units(self, symmetry: tuple[int, ...]) -> list[int]:
        of_edges = [self.between(1 << symmetry[a], 1 << symmetry[b]) for a, b in self._plan.edges]
        of_rings = [self.ring_step(1 << role) for role in symmetry]
        return (of_edges + of_rings)[: len(self._plan.layout.units)]

    def _groupings(self, pinned: int) -> Iterator[tuple[tuple[int, ...], int, bool]]:
        """Yield the blocks into which the other roles can go, the sign, and whether the case is halved."""
        rest = self._plan.whole ^ pinned
        twins = tuple(1 << role for role in self._plan.roles(rest))
        swapped = any(
            tuple(_moved(each, symmetry) for each in twins) == twins[::-1] for symmetry in self._symmetries
        )
        if len(twins) == 2 and swapped and self.between(*twins):
            yield twins, 1, True
            if not self._plan.distinct:
                yield (rest,), 1, False
        else:
            yield from ((blocks, sign, False) for blocks, sign in self._partitions(rest))

    def _partitions(self, roles: int) -> Iterator[tuple[tuple[int, ...], int]]:
        """Yield each way to split roles into the plan's seeds, with the product of their signs."""
        if not roles:
            yield (), 1
        lowest = roles & -roles
        for block, (_, sign) in self._plan.seeds.items():
            if block & lowest and block & roles == block:
                for others, other_sign in self._partitions(roles ^ block):
                    yield (block, *others), sign * other_sign

    def _branches(self, blocks: tuple[int, ...]) -> tuple[Branching, ...]:
        """Return the branching of least height for each connected part of some blocks."""
        if not blocks:
            return ()
        part = reached(blocks[0], [pair for pair in itertools.combinations(blocks, 2) if self.between(*pair)])
        choices = (self._branching(hub, tuple(each for each in part if each != hub)) for hub in part)
        others = tuple(each for each in blocks if each not in part)
        return min(choices, key=lambda choice: choice.height), *self._branches(others)

    def _branching(self, hub: int, rest: tuple[int, ...]) -> Branching:
        branches = self._branches(rest)
        return Branching(hub, branches, 1 + max((branch.height for branch in branches), default=0))


def _moved(block: int, symmetry: tuple[int, ...]) -> int:
    return sum(1 << image for role, image in enumerate(symmetry) if block >> role & 1)
