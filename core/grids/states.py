r"""The states of the vertices of a triangulation, which fix all that lies beyond a vertex.

The neighbours of a vertex stand in slots, clockwise from its right parent. With the root below:

         own children      rightmost child        The own children are those whose right parent is v.
                3    4    5                       The rightmost child is the first own child of v+1.
                  \  |  /
    left sibling 2 - v - 6 right sibling
                   /   \
     left parent  1     0  right parent           With one parent, the left sibling is in slot 1.
"""

from dataclasses import dataclass

from hyperscope.core.grids.darts import Darts


@dataclass(frozen=True)
class State:
    """What a vertex looks like: the dart in each slot, and how many of the first slots hold parents."""

    darts: tuple[int, ...]
    parents: int
    own: tuple[int, ...]
    """The states of the own children, from left to right."""
    children: tuple[int, ...]
    """The same, with the rightmost child."""

    @property
    def degree(self) -> int:
        return len(self.darts)

    @property
    def first_child_slot(self) -> int:
        return self.parents + 1 if self.parents else 0


def derive_states(darts: Darts) -> list[State]:
    """Every state that occurs, the root's first.

    The dart to a vertex's right parent and its number of parents fix the same for its children, so the
    list closes by itself.
    """
    keys = [(0, 0)]
    number = {(0, 0): 0}

    def state(dart: int, parents: int) -> int:
        if (dart, parents) not in number:
            number[dart, parents] = len(keys)
            keys.append((dart, parents))
        return number[dart, parents]

    states = []
    for dart, parents in keys:  # grows until it is closed
        around = darts.around(dart)
        back = [darts.flip[out] for out in around]
        if parents == 0:
            own = children = tuple(state(dart, 1) for dart in back)
        else:
            first, *middle, last = back[parents + 1 : -1]
            own = (state(first, 2), *(state(dart, 1) for dart in middle))
            children = (*own, state(darts.around(last)[-1], 2))
        states.append(State(tuple(around), parents, own, children))
    return states
