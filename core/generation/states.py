r"""The states of the vertices of a planar grid, which fix all that lies beyond a vertex.

The neighbours of a vertex stand in slots, clockwise from its right parent. With the root below:

         own children      shared child           The own children are those whose right parent is v.
                3    4    5                       A shared child is the next vertex's first own child.
                  \  |  /
    left sibling 2 - v - 6 right sibling
                   /   \
     left parent  1     0  right parent           Any of these may be missing, or come more than once.
"""

from dataclasses import dataclass
from functools import cached_property

from hyperscope.core.generation.darts import Darts
from hyperscope.core.partition import Numbering


@dataclass(frozen=True)
class State:
    """The local form of a vertex: its edges, its neighbours' offsets and its children's states."""

    darts: tuple[int, ...]
    """By slot."""
    own: tuple[int, ...]
    """The states of the own children, from left to right."""
    shared: int
    """How many children it shares."""
    back: tuple[int, ...]
    """The index of each parent, less that of the right parent."""
    left: tuple[int, ...] = ()
    right: tuple[int, ...] = ()
    """The index of each sibling, less the vertex's own."""
    over: int = 0
    """If the next vertex of the ring is soonest reached over the top of the face between: the steps."""
    swaps: tuple[int, ...] = ()
    """Slots that, going clockwise, really come after the next one."""

    @property
    def degree(self) -> int:
        """The number of neighbours."""
        return len(self.darts)

    @cached_property
    def parents(self) -> int:
        """The number of parents."""
        return len(self.back)

    @cached_property
    def clockwise(self) -> list[int]:
        """The slots in their true clockwise order."""
        slots = list(range(self.degree))
        for slot in self.swaps:
            slots[slot : slot + 2] = slot + 1, slot
        return slots

    @cached_property
    def first_child_slot(self) -> int:
        """The slot of the first child, which follows the parents and the left siblings."""
        return len(self.back) + len(self.left)


def derive_states(darts: Darts) -> list[State]:
    """Return every state of a subdivided tiling by triangles or by squares, the root's first.

    There, the dart to a vertex's right parent and its number of parents fix the same for its children, so
    the list closes by itself. Rings of triangles are cycles, and those of squares have no edges.
    """
    siblings = 1 if darts.sides[0] == 3 else 0  # on each side
    left, right = ((-1,), (1,)) if siblings else ((), ())
    keys = Numbering[tuple[int, int]]()
    keys.number((0, 0))

    def state(dart: int, parents: int) -> int:
        return keys.number((dart, parents))

    states = []
    for dart, parents in keys.until_closed():
        slot_darts = tuple(darts.around(dart))
        back = [darts.flip[out] for out in slot_darts]
        if parents == 0:
            states.append(State(slot_darts, tuple(state(dart, 1) for dart in back), 0, ()))
            continue
        first, *middle, last = back[parents + siblings : len(back) - siblings]
        own = (state(first, 2), *(state(dart, 1) for dart in middle))
        state(darts.around(last)[-1], 2)  # the shared child, whose place in the list fixes its type's number
        states.append(State(slot_darts, own, 1, (0, -1)[:parents], left, right))
    return states


def children_of(darts: Darts, states: list[State]) -> list[tuple[int, ...]]:
    """Return the states of all children, the shared one too, for each state from `derive_states`."""
    number = {state.darts[0]: at for at, state in enumerate(states) if state.parents == 2}

    def shared(state: State) -> int:
        return number[darts.around(darts.flip[state.darts[state.first_child_slot + len(state.own)]])[-1]]

    return [(*state.own, shared(state)) if state.shared else state.own for state in states]
