"""A construction by ruler and compass: free points, and all that is made from them.

A free point is held in the frame of a vertex near it, and each figure is measured from the vertex of one of
its own points. So a construction is as exact in ring 1,000 as at the root.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.geometry import curves
from hyperscope.core.geometry.curves import Curve
from hyperscope.core.geometry.isometry import Isometry, placing
from hyperscope.core.geometry.layout import Layout
from hyperscope.core.vertex import Vertex

MAX_ITEMS = 250
MAX_CORNERS = 20
SPAN = 16
"""How far the points of one figure may lie from its first. Floats keep eight digits at that distance."""
_SIGHT = 26  # beyond this distance, a point cannot be told from the rim

POINT, LINE = "point", "line"
_POINTS = (POINT, "reflected", "rotated", "translated")
_LINES = (LINE, "segment", "perpendicular")

KINDS: dict[str, tuple[Callable[..., complex | Curve], tuple[str, ...]]] = {
    "segment": (curves.segment, (POINT, POINT)),
    "line": (curves.line, (POINT, POINT)),
    "polygon": (curves.polygon, (POINT, POINT, POINT)),
    "circle": (curves.circle, (POINT, POINT)),
    "horocycle": (curves.horocycle, (POINT, POINT)),
    "equidistant": (curves.equidistant, (LINE, POINT)),
    "perpendicular": (curves.perpendicular, (LINE, POINT)),
    "parallels": (curves.parallels, (LINE, POINT)),
    "reflected": (curves.reflected, (POINT, LINE)),
    "rotated": (curves.rotated, (POINT, POINT)),
    "translated": (curves.translated, (POINT, POINT, POINT)),
}
"""How each kind of item is made, and from what. A polygon may have more points."""


class FreePoint(NamedTuple):
    """A point that can be dragged. It lies at `offset` in the disk of a vertex."""

    vertex: Vertex
    offset: complex = 0j
    kind: str = POINT
    parts: tuple[str, ...] = ()


class Derived(NamedTuple):
    """A point or a curve that is made from earlier items, whose names are its `parts`."""

    kind: str
    parts: tuple[str, ...]
    degrees: float = 0
    """By which a rotated point is turned."""


Item: TypeAlias = FreePoint | Derived
Values: TypeAlias = dict[str, complex | Curve]


def is_a(item: Item, role: str) -> bool:
    """Return whether an item can serve as a `POINT`, or as a `LINE`."""
    return item.kind in (_POINTS if role == POINT else _LINES)


class Construction:
    """Items by name, each after its parts. It never changes: every edit returns a new one."""

    def __init__(self, layout: Layout, items: Mapping[str, Item] | None = None) -> None:
        """Raise `InputError` if an item has the wrong parts, or if a figure is too large to be exact."""
        self.layout = layout
        self.items = dict(items or {})
        if len(self.items) > MAX_ITEMS:
            raise InputError(f"A construction has at most {MAX_ITEMS} points and curves. Delete some first.")
        earlier: dict[str, Item] = {}
        for name, item in self.items.items():
            if isinstance(item, Derived):
                _check_parts(name, item, earlier)
            earlier[name] = item
        self.measured = {name: self._measured(name) for name in self.items}
        """The value of each item, in the disk of a vertex near it."""

    def added(self, item: Item, like: str = "") -> tuple["Construction", str]:
        """Return the construction with one more item, and its name. An image is named `like` its original."""
        items = dict(self.items)
        name = _add(items, item, like)
        return Construction(self.layout, items), name

    def moved(self, name: str, point: FreePoint) -> "Construction":
        """Return the construction with a free point in another place."""
        return Construction(self.layout, self.items | {name: point})

    def without(self, name: str) -> "Construction":
        """Return the construction without an item and all that is made from it."""
        kept = {other: item for other, item in self.items.items() if name not in self._needs[other]}
        return Construction(self.layout, kept)

    def with_image(self, name: str, motion: Derived) -> "Construction":
        """Return the construction with the image of an item. `motion` lacks its first part, the point."""
        items = dict(self.items)
        images: dict[str, str] = {}

        def image(original: str) -> str:
            if original not in images:
                item = self.items[original]
                if is_a(item, POINT):
                    images[original] = _add(items, motion._replace(parts=(original, *motion.parts)), original)
                else:
                    images[original] = _add(items, Derived(item.kind, tuple(map(image, item.parts))))
            return images[original]

        image(name)
        return Construction(self.layout, items)

    def distance(self, first: str, second: str) -> float | None:
        """Return the distance between two points, or `None` if one is missing or they are too far apart."""
        origin = next(
            (each for name in self._needs.get(first, ()) if isinstance(each := self.items[name], FreePoint)),
            None,
        )
        values = evaluated(self.items, self.free_points_from(origin.vertex)) if origin else {}
        p, q = values.get(first), values.get(second)
        return curves.distance(p, q) if isinstance(p, complex) and isinstance(q, complex) else None

    def free_points_from(self, origin: Vertex) -> dict[str, complex]:
        """Return where the free points lie in the disk of a vertex, leaving out those that are too far."""
        found = {}
        far: list[tuple[Vertex, float]] = []
        for name, item in self.items.items():
            if not isinstance(item, FreePoint):
                continue
            # A long way takes a while to measure, so one is made to serve for all the points at its end.
            if far and far[-1][1] - _between(self.layout, far[-1][0], item.vertex).distance > 2 * _SIGHT:
                continue
            frame = _between(self.layout, origin, item.vertex) @ placing(item.offset)
            if frame.distance < _SIGHT:
                found[name] = frame.point
            else:
                far.append((item.vertex, frame.distance))
        return found

    @cached_property
    def _needs(self) -> dict[str, dict[str, None]]:
        """The items from which each is made, each after its own parts, and then itself."""
        needs: dict[str, dict[str, None]] = {}
        for name, item in self.items.items():
            needs[name] = {each: None for part in item.parts for each in needs[part]} | {name: None}
        return needs

    def _measured(self, name: str) -> complex | Curve:
        values: Values = {}
        origin = None
        for each in self._needs[name]:
            item = self.items[each]
            if isinstance(item, FreePoint):
                origin = origin or item.vertex
                values[each] = (_between(self.layout, origin, item.vertex) @ placing(item.offset)).point
            else:
                values[each] = _value(item, values)
            if isinstance(point := values[each], complex) and not abs(point) < math.tanh(SPAN / 2):
                raise InputError(
                    f"The point {each} would be more than {SPAN} units from the rest of its figure, which is "
                    "too far to measure exactly. Keep it nearer."
                )
        return values[name]


def evaluated(items: Mapping[str, Item], free_points: Mapping[str, complex]) -> Values:
    """Return the value of every item whose free points are given, in the same disk as those."""
    values: Values = dict(free_points)
    for name, item in items.items():
        if isinstance(item, Derived) and all(part in values for part in item.parts):
            values[name] = _value(item, values)
    return values


@lru_cache(maxsize=2_000)
def _between(layout: Layout, v: Vertex, w: Vertex) -> Isometry:
    return layout.between(v, w)


def _value(item: Derived, values: Values) -> complex | Curve:
    parts = [values[part] for part in item.parts]
    arguments = [part.axis if isinstance(part, Curve) else part for part in parts]
    make = KINDS[item.kind][0]
    return make(*arguments, item.degrees) if item.kind == "rotated" else make(*arguments)


def _check_parts(name: str, item: Derived, earlier: Mapping[str, Item]) -> None:
    roles = KINDS[item.kind][1]
    if item.kind == "polygon":
        if len(item.parts) > MAX_CORNERS:
            raise InputError(f"A polygon has at most {MAX_CORNERS} corners. Close it at its first corner.")
        roles = (POINT,) * max(len(item.parts), len(roles))
    if len(item.parts) != len(roles) or not all(
        part in earlier and is_a(earlier[part], role) for part, role in zip(item.parts, roles, strict=True)
    ):
        needed = ", ".join(f"a {role}" for role in roles)
        raise InputError(f"{quoted(name)} must be made from items that come before it: {needed}.")


def _add(items: dict[str, Item], item: Item, like: str = "") -> str:
    """Put an item under a new name, and return that. If it is there already, return the name that it has."""
    for name, other in items.items():
        if other == item:
            return name
    name = next(name for name in _names(is_a(item, POINT), like) if name not in items)
    items[name] = item
    return name


def _names(for_point: bool, like: str) -> Iterator[str]:
    """Yield names: small letters, or for points capitals from P, as A and B stand for selected vertices."""
    if like:
        yield from (like.rstrip("'") + "'" * primes for primes in (1, 2, 3))
    for number in itertools.count(1):
        for letter in "PQRSTUVWXYZ" if for_point else "abcdefghijk":
            yield f"{letter}{number}" if number > 1 else letter
