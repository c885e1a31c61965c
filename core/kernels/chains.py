"""Steps that find the ancestor segments of one vertex, and the gap between two segments.

A chain is a (ROWS, radius + 2) array: by depth, the segment's right end, its span, the branch taken, and room
to work in.
"""

from hyperscope.core.arrays import Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.kernels import step

RIGHT, SPAN, TAKEN, BRANCH, ROWS = range(5)


@step
def descend(table: DescentTable, ring: int, index: int, chain: Ints) -> int:
    """Fill a chain, as `Branches` does for a batch, and return the vertex's state.

    The right end one past the vertex's ring is the index of its first child.
    """
    skipped = table.skipped
    trace(table, ring, index, chain, ring, 0)
    for depth in range(ring + 2):
        chain[RIGHT, depth] = 0
    for depth in range(1, ring + 1):
        branch = chain[TAKEN, depth]
        for beyond in range(ring + 2 - depth if table.digit[branch] else 0):
            chain[RIGHT, depth + beyond] += skipped[branch, beyond]
    return table.child[chain[TAKEN, ring]] if ring else 0


@step
def trace(table: DescentTable, ring: int, index: int, chain: Ints, enough: int, widest: int) -> int:
    """Fill a chain but for its right ends, at least to depth `enough`, and return the depth reached.

    It takes O(R) steps. A segment spans `widest` steps at most. So if an ancestor is preceded by more
    children of its parent than that, the parent is all of the next segment, whatever comes further out, and
    the descent can end there.
    """
    first, child, digit, sizes = table.first, table.child, table.digit, table.sizes
    state = chain[SPAN, 0] = chain[SPAN, ring + 1] = 0
    known = ring
    for depth in range(1, ring + 1):
        branch = first[state]
        while index >= sizes[branch, ring - depth]:
            index -= sizes[branch, ring - depth]
            branch += 1
        chain[TAKEN, depth], chain[BRANCH, depth], chain[SPAN, depth], state = (
            branch,
            branch,
            0,
            child[branch],
        )
        if depth > enough and digit[branch] > widest:
            known = depth - 1
            break
    for depth in range(known, 1, -1):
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
    return known


@step
def gap(size: int, right: int, span: int, other_right: int, other_span: int) -> int:
    """Return the steps between two segments of a ring of `size` vertices, the shorter way round."""
    ahead = other_right - right
    if ahead < 0:
        ahead += size
    return max(min(ahead - other_span, size - ahead - span), 0)
