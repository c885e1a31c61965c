"""The ancestor segments of one vertex of a triangulation, and the distance between two such chains.

A chain is a (3, radius + 2) array: by depth, the segment's right end, its span, and room to work in.
"""

from hyperscope.core.grids.descents import Table
from hyperscope.core.kernels import step
from hyperscope.core.vertex import Ints

RIGHT, SPAN, BRANCH = range(3)


@step
def descend(table: Table, ring: int, index: int, chain: Ints) -> int:
    """Fill a chain, as `Branches` does for a batch, and return the vertex's state.

    The right end one past the vertex's ring is the index of its first child.
    """
    first, child, digit, sizes, skipped = table.first, table.child, table.digit, table.sizes, table.skipped
    state = 0
    for depth in range(ring + 2):
        chain[RIGHT, depth] = chain[SPAN, depth] = 0
    for depth in range(1, ring + 1):
        branch = first[state]
        while index >= sizes[branch, ring - depth]:
            index -= sizes[branch, ring - depth]
            branch += 1
        chain[BRANCH, depth], state = branch, child[branch]
        if digit[branch]:
            for beyond in range(ring + 2 - depth):
                chain[RIGHT, depth + beyond] += skipped[branch, beyond]
    for depth in range(ring, 1, -1):
        if digit[chain[BRANCH, depth]] == 0:
            level = depth - 1
            while level and digit[chain[BRANCH, level]] == 0:
                chain[SPAN, level] += 1
                level -= 1
            if level:
                chain[SPAN, level] += 1
                chain[BRANCH, level] -= 1
            for borrowed in range(level + 1, depth):
                above = child[chain[BRANCH, borrowed - 1]] if borrowed > 1 else 0
                chain[BRANCH, borrowed] = first[above + 1] - 1
    return state


@step
def gap(size: int, right: int, span: int, other_right: int, other_span: int) -> int:
    ahead = other_right - right
    if ahead < 0:
        ahead += size
    return max(min(ahead - other_span, size - ahead - span), 0)
