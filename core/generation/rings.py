"""Finding vertices by their address, and stepping from one to the next, in exact integers."""

import operator
from collections.abc import Sequence

from hyperscope.core.generation.rule import TypeRule
from hyperscope.core.generation.states import State
from hyperscope.core.vertex import Vertex

_MEMORY = 40_000  # places remembered before all are forgotten


class Place:
    """A vertex as a descent found it: the `digit`-th own child of its right parent."""

    __slots__ = ("before", "digit", "first_child", "index", "parent", "ring", "state")

    def __init__(self, parent: "Place | None", digit: int, index: int, state: int) -> None:
        self.parent: Place = parent or self  # the root stands in for its own parent
        self.ring: int = parent.ring + 1 if parent else 0
        self.digit = digit
        self.index = index
        self.state = state
        self.before: list[int] | None = None  # how many of each type precede it in its ring
        self.first_child: int | None = None

    @property
    def vertex(self) -> Vertex:
        """Its address."""
        return Vertex(self.ring, self.index)


class Rings:
    """The rings of a planar grid. Nothing is generated: an address is decoded by the table of sizes.

    Recent descents are remembered, and a new one starts from the nearest ancestor of the last, so a step
    to a neighbour takes the same number of operations at any ring. Places never change their meaning, so
    threads may share them.
    """

    def __init__(self, states: Sequence[State]) -> None:
        self.states = states
        self.rule = TypeRule(
            [(state.degree, state.parents, state.shared) for state in states], [state.own for state in states]
        )
        self.root = Place(None, 0, 0, 0)
        self.root.before = [0] * len(self.rule.words)
        self._known: dict[tuple[int, int], Place] = {}
        self._load = 0
        self._last = self.root
        # A descent keeps its counts once in so many rings: more rarely where there are many types.
        self._checkpoint = max(16, len(self.rule.words) // 16)

    def size(self, ring: int) -> int:
        """Return the number of vertices in a ring."""
        return self.rule.sizes(ring)[0]

    def at(self, ring: int, index: int) -> Place:
        """Return the place of a vertex that is known to exist."""
        place = self._last = self._known.get((ring, index)) or self._descend(ring, index)
        return place

    def beside(self, place: Place, steps: int) -> Place:
        """Return the vertex so many places further to the right in the ring."""
        if not place.ring:
            return place
        for _ in range(abs(steps)):
            place = self._next(place, 1 if steps > 0 else -1)
        return place

    def left_parent(self, place: Place) -> Place:
        """Return the left parent, which is the right one too where there is only one."""
        return self.beside(place.parent, self.states[place.state].back[-1])

    def next_child(self, place: Place) -> Place:
        """Return a vertex's first own child, or else that of the next vertex which has any."""
        while not self.states[place.state].own:
            place = self._next(place, 1)
        return self.child(place, 0)

    def child(self, place: Place, digit: int) -> Place:
        """Return the `digit`-th own child."""
        if place.first_child is None:
            place.first_child = sum(map(operator.mul, self._before(place), self.rule.sizes(1)))
        index = place.first_child + digit
        return self._known.get((place.ring + 1, index)) or self._make(place, digit, index)

    def neighbor(self, place: Place, slot: int) -> Place:
        """Return the neighbour in a slot."""
        state = self.states[place.state]
        digit = slot - state.first_child_slot
        if slot < state.parents:
            return self.beside(place.parent, state.back[slot])
        if digit < 0:
            return self.beside(place, state.left[digit])
        if digit < len(state.own):
            return self.child(place, digit)
        if digit < len(state.own) + state.shared:
            return self.beside(self.next_child(self._next(place, 1)), digit - len(state.own))
        return self.beside(place, state.right[slot - state.degree])

    def slot(self, place: Place, neighbor: Place) -> int:
        """Return the slot of `place` in which `neighbor` stands."""
        state = self.states[place.state]
        if neighbor.ring > place.ring:
            own = neighbor.parent.index == place.index
            return state.first_child_slot + neighbor.digit + (0 if own else len(state.own))
        size = self.size(neighbor.ring)
        if neighbor.ring < place.ring:
            return state.back.index(-((place.parent.index - neighbor.index) % size))
        if (ahead := (neighbor.index - place.index) % size) in state.right:
            return state.degree - len(state.right) + state.right.index(ahead)
        return state.parents + state.left.index(ahead - size)

    def _next(self, place: Place, side: int) -> Place:
        """Return the next vertex of the ring, to the right if `side` is 1 and to the left if it is -1."""
        carried = []
        while True:
            index = (place.index + side) % self.size(place.ring)
            if found := self._known.get((place.ring, index)):
                break
            count = len(self.states[place.parent.state].own)
            if 0 <= place.digit + side < count or place.ring == 1:
                found = self._make(place.parent, (place.digit + side) % count, index)
                break
            carried.append(index)
            place = place.parent
        for index in reversed(carried):
            while not (own := self.states[found.state].own):
                found = self._next(found, side)
            found = self._make(found, 0 if side > 0 else len(own) - 1, index)
        return found

    def _descend(self, ring: int, index: int) -> Place:
        """Return the place of an address, by choosing at each ring the child that has it below."""
        place, offset = self._enclosing(ring, index)
        before = self._before(place)
        while place.ring < ring:
            sizes = self.rule.sizes(ring - place.ring - 1)
            before = self.rule.expand(before)
            digit = 0
            for kind in self.rule.words[self.rule.type_of[place.state]]:
                if offset < sizes[kind]:
                    break
                offset -= sizes[kind]
                before[kind] += 1
                digit += 1
            place = self._make(place, digit, sum(before))
            if place.ring % self._checkpoint == 0:
                self._keep(place, before)
        return place

    def _enclosing(self, ring: int, index: int) -> tuple[Place, int]:
        """Return an ancestor of the last place that has the vertex below it, and the vertex's rank there."""
        place = self._last
        while place.ring:
            if place.before is not None and place.ring <= ring:
                sizes = self.rule.sizes(ring - place.ring)
                offset = index - sum(map(operator.mul, place.before, sizes))
                if 0 <= offset < sizes[self.rule.type_of[place.state]]:
                    return place, offset
            place = place.parent
        return place, index

    def _before(self, place: Place) -> list[int]:
        """Return how many vertices of each type precede a place in its ring."""
        trail = []
        while (before := place.before) is None:
            trail.append(place)
            place = place.parent
        while trail:
            place = trail.pop()
            before = self.rule.expand(before)
            for kind in self.rule.words[self.rule.type_of[place.parent.state]][: place.digit]:
                before[kind] += 1
            if len(trail) < 2 or place.ring % self._checkpoint == 0:
                self._keep(place, before)
        return before

    def _keep(self, place: Place, before: list[int]) -> None:
        place.before = before
        self._load += len(before) // 8

    def _make(self, parent: Place, digit: int, index: int) -> Place:
        if self._load > _MEMORY:
            self._known, self._load = {}, 0
        self._load += 1
        place = Place(parent, digit, index, self.states[parent.state].own[digit])
        self._known[place.ring, index] = place
        return place
