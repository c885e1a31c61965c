"""The group of reflections in the sides of a triangle, and coordinates that suit it.

assets/grid/triangle_group.js lists the images of the triangle in the same way.
"""

import cmath
import math

import numpy as np

from hyperscope.core.arrays import Flags, Floats
from hyperscope.core.geometry.isometry import (
    Isometries,
    Isometry,
    Points,
    apply_isometry,
    compose_arrays,
    rotation,
    translation,
)

_VIEWPOINT = 0.0113 + 0.0171j  # beside the centre of the screen, which often lies on a mirror


class TriangleGroup:
    """The reflections in the sides of a triangle ABC whose angles are π divided by the three `orders`.

    In the triangle's frame, A is at the centre of the disk, B is on the positive real axis and C is above it.
    The images of the triangle round A make up one *tile*.
    """

    def __init__(self, orders: tuple[int, int, int]) -> None:
        self.orders = orders
        alpha, beta, gamma = self.angles = tuple(math.pi / order for order in orders)
        a, b, c = map(math.cos, self.angles)
        ab = math.acosh((a * b + c) / (math.sin(alpha) * math.sin(beta)))
        ac = math.acosh((a * c + b) / (math.sin(alpha) * math.sin(gamma)))
        self.sides = ab, ac
        """The lengths of AB and AC."""
        self.corners = [0j, complex(math.tanh(ab / 2)), cmath.rect(math.tanh(ac / 2), alpha)]
        self.area = math.pi - sum(self.angles)
        halves = math.prod(math.cos(angle / 2) for angle in self.angles)
        self.inradius = math.atanh(math.sqrt(a * a + b * b + c * c + 2 * a * b * c - 1) / (4 * halves))
        from_a = math.asinh(math.sinh(self.inradius) / math.sin(alpha / 2))
        self.incenter = cmath.rect(math.tanh(from_a / 2), alpha / 2)
        self.mirrors = [Isometry(), translation(ab) @ rotation(math.pi - beta), rotation(alpha + math.pi)]
        """For AB, BC and CA, the isometry that lays the real axis along it, with the triangle on its left."""
        self.cosines = [[-1.0, b, a], [b, -1.0, c], [a, c, -1.0]]
        """Those of the angles between the mirrors."""

    def from_tile(self, coordinates: Floats) -> Points:
        """Return the points with the tile coordinates in the rows of an (n, 2) array.

        The first coordinate is the share of the way from A to the border of the tile. The second is the angle
        at A, from 0 along AB to 1 along AC. So a drawing in these coordinates fits any triangle.
        """
        shares, turns = coordinates.T
        return np.asarray(np.tanh(shares * self._border(turns) / 2) * np.exp(1j * self.angles[0] * turns))

    def to_tile(self, points: Points) -> Floats:
        """Return the tile coordinates of the points of a curve. Its angle does not jump."""
        turns = np.unwrap(np.angle(points)) / self.angles[0]
        return np.column_stack([2 * np.arctanh(np.abs(points)) / self._border(turns), turns])

    def images(self, view: Isometry, radius: float) -> tuple[Isometries, Flags]:
        """Return the images of the triangle within a radius of the centre, the nearest first.

        `view` is the frame of any one image that is not mirrored. The result has each frame, and whether
        points must be conjugated before it is applied.

        An image is reached from its neighbour across the first of its sides that has the viewpoint beyond it,
        so none is found twice. That needs only the sinh of the viewpoint's distance to each side.
        """
        seen = [(view @ mirror).inverse().apply(_VIEWPOINT) for mirror in self.mirrors]
        sines = np.array([[2 * z.imag / (1 - abs(z) ** 2)] for z in seen])
        frames = np.array([view.entries()], complex).T
        mirrored = False
        while sines.min() < 0:
            frames, sines = self._reflected(frames, sines, mirrored, int(sines.argmin()))
            mirrored = not mirrored
        found, flags = [], []
        while frames.size:
            found.append(frames)
            flags += [mirrored] * frames.shape[1]
            onward = []
            for side in range(3):
                images, beyond = self._reflected(frames, sines, mirrored, side)
                middles = apply_isometry(
                    images[0], images[1], np.array(self.incenter if mirrored else self.incenter.conjugate())
                )
                near = np.abs(apply_isometry(1, -_VIEWPOINT, middles)) < math.tanh(radius / 2)
                keep = near & (sines[side] > 0) & (beyond[:side] > 0).all(axis=0)
                onward.append((images[:, keep], beyond[:, keep]))
            frames, sines = (np.hstack(parts) for parts in zip(*onward, strict=True))
            mirrored = not mirrored
        return np.hstack(found), np.array(flags)

    def _reflected(
        self, frames: Isometries, sines: Floats, mirrored: bool, side: int
    ) -> tuple[Isometries, Floats]:
        """Return the frames and the sines of the images across one side."""
        mirror = self.mirrors[side]
        back = mirror.inverse()
        step = np.array(
            (mirror @ Isometry(back.a.conjugate(), back.b.conjugate(), back.scale)).entries(), complex
        )
        moved = sines + 2 * np.outer(self.cosines[side], sines[side])
        return compose_arrays(frames, step.conj() if mirrored else step), moved

    def _border(self, turns: Floats) -> Floats:
        """Return the distance from A to the border of the tile, which is straight in Klein's model."""
        alpha = self.angles[0]
        angles = alpha * np.abs((turns + 1) % 2 - 1)
        ab, ac = np.tanh(self.sides)
        return np.asarray(np.arctanh(math.sin(alpha) / (np.sin(alpha - angles) / ab + np.sin(angles) / ac)))
