"""How faithful a picture in the plane is to the points that it shows. docs/projection.md has the formulas."""

from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints, mean_ranks
from hyperscope.core.geometry.coordinates import Coordinates, PolarCoordinates
from hyperscope.core.geometry.frechet import seen_from_mean
from hyperscope.core.networks.neighbors import nearest_neighbors, neighbors_of
from hyperscope.core.networks.projection import linear_projection
from hyperscope.core.progress import part, report

NEIGHBORS = 10
"""How many nearest neighbours recall and trustworthiness look at."""

_MAX_PAIRS = 50_000_000  # ordered pairs measured; past that, from a sample of the points
_LEAST_SAMPLE = 100
_TIE = 1e-9  # distances that differ by less than this share are equal
_FLAT = 1e-6  # depths that differ by less than this have no order


class ProjectionQuality(NamedTuple):
    """What a picture keeps, in all and for each point."""

    metrics: dict[str, float]
    """The `neighbor_recall`, `trustworthiness`, `distortion` and `hierarchy`."""
    recalls: Floats
    """The share of each point's nearest neighbours that are its nearest in the picture too."""
    trustworthinesses: Floats
    """1 if a point's nearest in the picture are its true nearest, and 0 if they are its furthest."""
    distortions: Floats
    """The root mean square error of a point's distances at the picture's best scale, relative to theirs."""
    sampled: list[str]
    """The metrics that come from a sample. Their arrays have NaN for the other points."""


def projection_quality(coordinates: Coordinates, picture: PolarCoordinates) -> ProjectionQuality:
    """Return how well a picture keeps the neighbours, the distances and the hierarchy of some points."""
    count = len(coordinates)
    with part(0, 0.4):
        reach = nearest_neighbors(coordinates, NEIGHBORS)[1].max(axis=1, initial=0)
    with part(0.4, 0.8):
        shown = neighbors_of(picture, np.arange(count), NEIGHBORS)[0]
    kept = coordinates.distances(np.arange(count)[:, None], shown) <= reach[:, None] * (1 + _TIE)
    recalls = kept.mean(axis=1) if count > 1 else np.ones(count)

    sample = np.random.default_rng(0).permutation(count)[: max(_MAX_PAIRS // count, _LEAST_SAMPLE)]
    trustworthinesses, products = np.full(count, np.nan), np.full((3, count), np.nan)
    blocks = coordinates.blocks(sample)
    for number, block in enumerate(blocks):
        report(0.8 + 0.2 * number / len(blocks))
        true, drawn = coordinates.distance_rows(block), picture.distance_rows(block)
        products[:, block] = (
            (true * true).sum(axis=1),
            (true * drawn).sum(axis=1),
            (drawn * drawn).sum(axis=1),
        )
        true[np.arange(len(block)), block] = np.inf
        trustworthinesses[block] = _trustworthinesses(true, shown[block])
    distortion, distortions = _distortions(*products)

    metrics = {
        "neighbor_recall": float(recalls.mean()),
        "trustworthiness": float(np.nanmean(trustworthinesses)),
        "distortion": distortion,
        "hierarchy": _rank_correlation(linear_projection(coordinates).r, seen_from_mean(picture).r),
    }
    sampled = ["trustworthiness", "distortion"] if len(sample) < count else []
    return ProjectionQuality(metrics, recalls, trustworthinesses, distortions, sampled)


def _trustworthinesses(rows: Floats, shown: Ints) -> Floats:
    """Return the trustworthiness of some points, from their true distances and their nearest as `shown`."""
    count, k = rows.shape[1], shown.shape[1]
    excess = np.zeros(len(rows))
    for distances in np.take_along_axis(rows, shown, axis=1).T:
        ranks = 1 + np.count_nonzero(rows < distances[:, None] * (1 - _TIE), axis=1)
        excess += np.maximum(ranks - k, 0)
    worst = sum(max(rank - k, 0) for rank in range(count - k, count))
    return 1 - excess / max(worst, 1)


def _distortions(true: Floats, mixed: Floats, drawn: Floats) -> tuple[float, Floats]:
    """Return the distortion in all and by point, from each one's sums of true², true × drawn and drawn²."""
    scale = np.nansum(mixed) / (np.nansum(drawn) or 1)
    errors = np.maximum(true - 2 * scale * mixed + scale**2 * drawn, 0)
    overall = np.sqrt(np.nansum(errors) / (np.nansum(true) or 1))
    return float(overall), np.sqrt(errors / np.where(true > 0, true, 1))


def _rank_correlation(before: Floats, after: Floats) -> float:
    """Return Spearman's correlation. It is 1 if there was no order to keep, and 0 if none is left."""
    if np.ptp(before) < _FLAT:
        return 1.0
    if np.ptp(after) == 0:
        return 0.0
    return float(np.corrcoef(mean_ranks(before), mean_ranks(after))[0, 1])
