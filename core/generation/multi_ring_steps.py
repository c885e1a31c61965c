"""Descents that cross several rings at a time, so that a frame takes fewer products."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints, runs
from hyperscope.core.generation.descents import Branches
from hyperscope.core.geometry.isometry import Isometries, compose_arrays
from hyperscope.core.vertex import Batch

_CHOICES = 24  # the most steps from a state, on average


class MultiRingSteps(NamedTuple):
    """A table of steps, each from a state to a descendant `length` rings out, through own children.

    The descent to ring k opens with a shorter step from the root, across k mod `length` rings.
    """

    length: int
    opening: Ints
    """The first opening step, by the rings that it crosses."""
    onward: Ints
    """By step: the first step from where it lands."""
    states: Ints
    """By step: the state that it lands on."""
    steps: Batch
    """The entries a and b of each step's isometry, as two rows."""


def multi_ring_steps(branches: Branches, branch_steps: Isometries) -> MultiRingSteps:
    """Return the table, given the isometry from a vertex's frame to its child's for each branch."""
    origins = states = np.arange(len(branches.count))
    steps = np.eye(2, 1, dtype=complex).repeat(len(states), axis=1)
    landings, frames = list[Ints](), list[Batch]()  # of the openings
    while not landings or branches.count[states].sum() <= _CHOICES * len(branches.count):
        landings.append(states[origins == 0])
        frames.append(steps[:, origins == 0])
        before, digit = runs(branches.count[states])
        taken = branches.first[states[before]] + digit
        origins, states = origins[before], branches.child[taken]
        steps = compose_arrays(steps[:, before], branch_steps[:, taken])
    opening = np.cumsum([len(states), *map(len, landings[:-1])])
    states = np.concatenate([states, *landings])
    return MultiRingSteps(
        len(landings), opening, np.searchsorted(origins, states), states, np.hstack([steps, *frames])
    )
