"""Pictures in the plane of points of any dimension. docs/projection.md describes them."""

import time
from collections.abc import Callable
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import InputError
from hyperscope.core.geometry.coordinates import Coordinates, PolarCoordinates, wrapped
from hyperscope.core.geometry.frechet import seen_from_mean
from hyperscope.core.networks.neighbors import nearest_neighbors, neighbors_of
from hyperscope.core.networks.network import Network, checked_network
from hyperscope.core.networks.refinement import NEIGHBORS, STEPS, Refinement
from hyperscope.core.progress import part, report
from hyperscope.core.seeds import Seed, random_generator

_SHOW_SECONDS = 0.25  # the least time between two intermediate pictures
_FLAT = 1e-6  # points lie in a plane if they spread this much less out of it than across it
_TINY = 1e-6  # points that all lie this near their mean count as one
_JUDGES = 1000  # the points whose neighbours decide between two pictures
_JUDGED = 10  # how many neighbours of each

_linear: WeakKeyDictionary[Coordinates, PolarCoordinates] = WeakKeyDictionary()


def project(network: Network, seed: Seed = 0) -> Network:
    """Return the same network in the plane, with near nodes kept near and central nodes kept central.

    No picture keeps every distance, so measure the network itself and not its projection.

    Args:
        network: A network with coordinates. One that is in the plane already comes back as it is.
        seed: A whole number, which repeats the result, a NumPy generator, or `None` for a fresh one.

    Raises:
        InputError: If the network has no coordinates.

    Example:
        >>> from hyperscope.core import read_network
        >>> network = read_network(np.random.default_rng(0).uniform(-0.4, 0.4, (50, 5)))
        >>> network.dimension, project(network).dimension
        (5, 2)
    """
    coordinates = projectable(network)
    rng = random_generator(seed)
    if coordinates.dimension == 2:
        return network
    return pictured(network, refined_projection(coordinates, rng))


def projectable(network: Network) -> Coordinates:
    """Return the coordinates of a network, and refuse one that has none."""
    if (coordinates := checked_network(network).coordinates) is None:
        raise InputError("There are no coordinates to project. Give the coordinates too, or use embed.")
    return coordinates


def pictured(network: Network, picture: PolarCoordinates) -> Network:
    """Return the network placed at a picture of its points, with a note that says so."""
    note = f"Projected from {network.dimension} dimensions to the plane, which changes the distances."
    return replace(network.placed_at(picture), notes=[*network.notes, note])


def linear_projection(coordinates: Coordinates) -> PolarCoordinates:
    """Return a quick picture that has the Fréchet mean at the origin, and every distance from it exact.

    The angles are those of the first two principal components in the tangent space at the mean. The result
    is remembered for as long as the object `coordinates` lives.
    """
    if (picture := _linear.get(coordinates)) is None:
        centered = seen_from_mean(coordinates)
        angles = _principal_angles(centered.directions * centered.r[:, None])
        picture = _linear[coordinates] = PolarCoordinates(centered.r, angles)
    return picture


def projection_from(coordinates: Coordinates, point: int) -> PolarCoordinates:
    """Return a picture that has one of the points at the origin, and every distance from it exact.

    The points go round in the order of the first two principal components of their directions. Unless they
    lie in a plane, they are spaced evenly, since from far out nearly all directions are the same.
    """
    centered = coordinates.seen_from(float(coordinates.r[point]), coordinates.directions[point])
    r = coordinates.distances_from(point)
    directions = centered.directions * (r > 0)[:, None]
    angles = _principal_angles(directions)
    spreads = np.linalg.eigvalsh(directions.T @ directions)
    if spreads[:-2].sum() > _FLAT * spreads[-2]:
        distinct, ranks = np.unique(angles, return_inverse=True)
        angles = 2 * np.pi * ranks / len(distinct)
    return PolarCoordinates(r, angles)


def spread_from(points: PolarCoordinates, point: int) -> PolarCoordinates:
    """Return a picture of points of the plane in which every distance from one of them is exact.

    The angles keep their order as seen from it, but are spaced evenly.
    """
    directions = points.seen_from(float(points.r[point]), points.directions[point]).directions
    order = np.argsort(np.arctan2(directions[:, 1], directions[:, 0]), kind="stable")
    ranks = (np.argsort(order) + len(order) // 2) % len(order)
    return PolarCoordinates(points.distances_from(point), 2 * np.pi * ranks / len(order))


def refined_projection(
    coordinates: Coordinates, seed: Seed = 0, show: Callable[[PolarCoordinates], None] | None = None
) -> PolarCoordinates:
    """Return a picture that keeps both the nearest neighbours and the order of distances from the mean.

    It starts from `linear_projection`, and returns that if it keeps more neighbours, as it may for a few
    points or nearly flat ones. `show` is given the picture so far, at most four times a second.
    """
    rng = random_generator(seed)
    start = linear_projection(coordinates)
    if len(coordinates) <= 3 or coordinates.dimension == 2 or start.r.max() < _TINY:
        return start  # these points lie in a plane, so it is exact

    with part(0, 0.3):
        neighbors, distances = nearest_neighbors(coordinates, NEIGHBORS)
    refinement = Refinement(start, neighbors, distances, rng)
    shown = time.monotonic()
    for step in range(STEPS):
        report(0.3 + 0.7 * step / STEPS)
        refinement.step()
        if show and time.monotonic() - shown >= _SHOW_SECONDS:
            show(refinement.picture())
            shown = time.monotonic()
    judges = rng.permutation(len(coordinates))[:_JUDGES]
    with part(1, 1):
        return max(start, refinement.picture(), key=lambda picture: _kept(picture, judges, neighbors))


def _kept(picture: PolarCoordinates, points: Ints, neighbors: Ints) -> int:
    """Return how many of the first true `neighbors` of some points are their nearest in a picture too."""
    shown = neighbors_of(picture, points, _JUDGED)[0]
    return int((shown[:, :, None] == neighbors[points, None, :_JUDGED]).sum())


def _principal_angles(vectors: Floats) -> Floats:
    """Return the angles of some rows in the plane through the origin that fits them best.

    Seen from far out, nearly all rows point one way. So the first axis is taken away before the second is
    sought, which rounding would otherwise hide.
    """
    first = _principal_axis(vectors)
    along = vectors @ first
    rest = vectors - np.outer(along, first)
    return wrapped(np.arctan2(rest @ _principal_axis(rest), along))


def _principal_axis(vectors: Floats) -> Floats:
    """Return the unit vector along which some rows reach furthest, with its largest entry positive."""
    axis = np.linalg.eigh(vectors.T @ vectors)[1][:, -1]
    result: Floats = axis * np.sign(axis[np.abs(axis).argmax()])
    return result
