"""The classes of nodes: which columns hold them, and how well the coordinates keep each class together."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import InputError
from hyperscope.core.geometry.coordinates import Coordinates
from hyperscope.core.networks.neighbors import nearest_neighbors, neighbors_of
from hyperscope.core.networks.network import Network

NEIGHBORS = 10
"""How many nearest neighbours are asked, unless a point has fewer classmates than that."""

_CLASS_HEADING = re.compile(
    r"(?<![a-z])(class(es)?|labels?|categor(y|ies)|groups?|(cell)?types?|clusters?|communit(y|ies))(?![a-z])"
)
_AMOUNT_HEADING = re.compile(r"(?<![a-z])(degree|kappa|count|size|weight|depth|level|ring|index)(?![a-z])")
_MAX_PAIRS = 3_600_000_000  # ordered pairs compared; past that, from a sample of the points
_SAMPLE = 2000


class ClassAgreement(NamedTuple):
    """How often the nearest neighbours of a point share its class."""

    score: float
    """The mean of `by_node`. It is NaN if no class has two points."""
    chance: float
    """The score to expect if the labels were shuffled."""
    by_node: Floats
    """The share for each point. NaN if it has no label, is alone in its class, or was not sampled."""
    sampled: bool = False
    """Whether the score comes from a sample of the points."""


def class_columns(network: Network) -> list[str]:
    """Return the headings of the attributes that look like classes, the likeliest first.

    Those hold text or whole numbers, of which there are at least two, and most nodes share theirs with
    another. Headings such as "class" and "label" come first, then text before numbers, then fewer classes.
    """
    ranks = {}
    for heading, column in network.attributes.items():
        labels = [label for label in column if not _is_missing(label)]
        if not all(isinstance(label, str) or _is_whole(label) for label in labels):
            continue
        sizes = Counter(labels)
        shared = sum(size for size in sizes.values() if size > 1)
        named = bool(_CLASS_HEADING.search(heading.lower()))
        numeric = not any(isinstance(label, str) for label in sizes)
        amount = numeric and not named and _AMOUNT_HEADING.search(heading.lower())
        if len(sizes) > 1 and 2 * shared > len(labels) and not amount:
            ranks[heading] = (not named, numeric, len(sizes))
    return sorted(ranks, key=ranks.__getitem__)


def class_agreement(coordinates: Coordinates, labels: Sequence[Any]) -> ClassAgreement:
    """Return how often the nearest labelled neighbours of each point have its label.

    A point with fewer than ten classmates asks only that many neighbours, so that every point can reach 1.
    """
    if len(labels) != len(coordinates):
        raise InputError(f"There are {len(labels):,} labels for {len(coordinates):,} points. Give one each.")
    by_node = np.full(len(labels), np.nan)
    labelled = np.flatnonzero([not _is_missing(label) for label in labels])
    classes = _numbered([labels[node] for node in labelled.tolist()])
    classmates = np.bincount(classes)[classes] - 1
    judged = np.flatnonzero(classmates)
    if not len(judged):
        return ClassAgreement(math.nan, math.nan, by_node)

    points = coordinates if len(labelled) == len(labels) else coordinates.subset(labelled)
    sampled = len(points) ** 2 > _MAX_PAIRS and len(judged) > _SAMPLE
    if len(points) ** 2 > _MAX_PAIRS:
        judged = np.random.default_rng(0).permutation(judged)[:_SAMPLE]
        nearest = neighbors_of(points, judged, NEIGHBORS)[0]
    else:
        nearest = nearest_neighbors(points, NEIGHBORS)[0][judged]
    asked = np.minimum(classmates[judged], NEIGHBORS)
    agreeing = (classes[nearest] == classes[judged, None]) & (np.arange(nearest.shape[1]) < asked[:, None])
    shares = agreeing.sum(axis=1) / asked
    by_node[labelled[judged]] = shares
    chance = classmates[classmates > 0].mean() / (len(points) - 1)
    return ClassAgreement(float(shares.mean()), float(chance), by_node, sampled)


def _numbered(labels: list[Hashable]) -> Ints:
    """Return a number for each label, the same for equal labels."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels], np.int64)


def _is_missing(label: object) -> bool:
    """Return whether a cell holds no label. As in scikit-learn, -1 stands for none."""
    return (
        label is None
        or (isinstance(label, str | Real) and label in ("", "-1", -1))
        or (isinstance(label, Real) and label != label)
    )


def _is_whole(label: object) -> bool:
    """Return whether a cell holds a whole number, of whatever type."""
    return isinstance(label, int | np.integer | np.bool_) or (isinstance(label, float) and label.is_integer())
