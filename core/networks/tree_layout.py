"""The layout of the tree browser, in which each node is placed from its parent and never from the origin.

As in the hyperbolic browser of Lamping and Rao (1995), a node shares its wedge of the plane among its
children. A child lies so far out that its share holds a whole half-plane, which is its own wedge. So no
subtrees meet, and the picture is exact at any depth. `assets/network/tree_points.js` follows the same steps.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.geometry.isometry import Isometry, rotation, translation
from hyperscope.core.networks.hierarchy import Hierarchy

_SHORTEST_LINK = 0.55
_WIDE_LEVELS = 3  # so near the root, a child with a large share may have more than a half-plane
_LEAF_WEDGE = math.radians(60)  # the angle that a leaf's share must take up, as seen from the leaf
_SHARE_POWER = 0.55  # a child's share grows as this power of the size of its subtree


@dataclass(frozen=True, eq=False)
class TreeLayout:
    """Where each node of a hierarchy lies from its parent.

    A node's frame has the node at the origin, and its parent in the direction π. The parent of a root is
    the origin of the whole picture, which has the number after the last node's.
    """

    parents: Ints
    lengths: Floats
    """Each node's distance from its parent. It is 0 for a single root."""
    angles: Floats
    """Each node's direction in its parent's frame."""
    wide: list[int]
    """The few nodes whose wedges are more than a half-plane."""

    @classmethod
    def of(cls, hierarchy: Hierarchy) -> "TreeLayout":
        """Return the layout of a hierarchy's spanning tree."""
        count, roots = len(hierarchy.parents), hierarchy.roots
        parents = np.where(hierarchy.parents < 0, count, hierarchy.parents)
        weights = hierarchy.sizes**_SHARE_POWER
        totals = np.bincount(parents, weights)
        order = np.argsort(parents, kind="stable")
        middles = np.empty(count)
        middles[order] = weights[order].cumsum() - weights[order] / 2
        middles -= (totals.cumsum() - totals)[parents]
        shares = weights / totals[parents]
        # From a point d along a wedge's axis, the tangent of a quarter of its angle is exp(d) times as large.
        wedges = np.append(np.full(count, math.pi), math.tau)
        for depth in range(_WIDE_LEVELS):
            level = np.flatnonzero(hierarchy.depths == depth)
            quarters = wedges[parents[level]] * shares[level] / 4
            wedges[level] = np.maximum(4 * np.arctan(math.exp(_SHORTEST_LINK) * np.tan(quarters)), math.pi)
        angles = wedges[parents] * (0.5 - middles / totals[parents])
        wanted = np.where(hierarchy.sizes > 1, math.pi, _LEAF_WEDGE)
        ratios = np.tan(wanted / 4) / np.tan(wedges[parents] * shares / 4)
        lengths = np.maximum(np.log(ratios), _SHORTEST_LINK)
        if len(roots) == 1:
            lengths[roots] = 0
        return cls(parents, lengths, angles, np.flatnonzero(wedges[:-1] > math.pi).tolist())

    def near(self, anchor: int, r: float, theta: float, reach: float) -> tuple[Ints, PolarCoordinates]:
        """Return the nodes within `reach` of a point, some beyond, and their places.

        The point and the places are in the frame of the node `anchor`.
        """
        origin, limit = len(self.parents), math.sinh(reach)
        parents, lengths, angles = self.parents.tolist(), self.lengths.tolist(), self.angles.tolist()
        to_point = (rotation(theta) @ translation(r)).inverse()

        def link(node: int) -> Isometry:
            return rotation(angles[node]) @ translation(lengths[node])

        def beyond(frame: Isometry) -> float:
            """Return the sinh of how far the point lies inside the half-plane of the node with this frame."""
            a, b = (to_point @ frame).entries()
            return -2 * (a.conjugate() * b).real

        frames = {anchor: Isometry()}
        waiting, node = [anchor], anchor
        while node != origin:
            is_last = beyond(frames[node]) > limit
            frames[parents[node]] = frames[node] @ link(node).inverse()
            node = parents[node]
            if is_last:
                break
            waiting.append(node)
        while waiting:
            node = waiting.pop()
            for child in self._children[node].tolist():
                if child not in frames:
                    frames[child] = frames[node] @ link(child)
                    if child in self.wide or beyond(frames[child]) > -limit:
                        waiting.append(child)
        frames.pop(origin, None)
        points = np.array([2 * a * b for a, b in map(Isometry.entries, frames.values())], complex)
        return np.array(list(frames), np.int64), PolarCoordinates(np.arcsinh(abs(points)), np.angle(points))

    @cached_property
    def _children(self) -> list[Ints]:
        counts = np.bincount(self.parents, minlength=len(self.parents) + 1)
        return np.split(np.argsort(self.parents, kind="stable"), counts.cumsum()[:-1])
