"""The one convention for the `seed` of every function that draws random numbers."""

import random
from typing import TypeAlias

import numpy as np

from hyperscope.core.errors import whole_number

Seed: TypeAlias = int | np.random.Generator | None
"""A whole number, whose sign is ignored, repeats a result. A generator is drawn from. `None` is fresh."""


def random_generator(seed: Seed) -> np.random.Generator:
    """Return NumPy's generator for a seed."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(abs(whole_number(seed, "The seed")))


def exact_generator(seed: Seed) -> random.Random:
    """Return Python's generator for a seed. Unlike NumPy's, it draws integers of any size."""
    if isinstance(seed, np.random.Generator):
        return random.Random(seed.bytes(16))
    return random.Random(None if seed is None else whole_number(seed, "The seed"))
