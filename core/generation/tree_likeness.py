"""D(G), found by the search in the paper's proof of Property 6, tree-likeness.

The paper says that beyond D(G) the way through lower rings is shorter than the walk along the ring. It is
only no longer: on G710, where D is 2, some vertices 4 apart in their ring are at distance 4.
"""

from collections.abc import Iterator, Sequence

from hyperscope.core.generation.states import State

Word = tuple[int, ...]


def tree_likeness(states: Sequence[State], children: Sequence[Word]) -> int:
    """Return the largest gap at which a walk along a ring is strictly shorter than any lower way.

    A pair of vertices on a ring is described by the states from one to the other, and by their distance.
    The search goes from each pair to the pairs of their children. It starts from the children of single
    vertices, and ends by the paper's two rules:

    (A) A vertex between the two has an extra child, and so has one in every later generation. The gap then
        grows at least as fast as the way through the parents, and can never again be the shorter.
    (B) The same word and distance were seen before.
    """
    straight = [len(state.own) == 1 for state in states]
    largest = 1
    pending = [(word, 2) for row in children for word in _pairs(row, straight)]
    visited: set[tuple[Word, int]] = set()
    while pending:
        word, detour = pending.pop()
        gap = len(word) - 1
        if gap < detour:
            largest = max(largest, gap)
        distance = min(gap, detour)
        if not all(straight[state] for state in word[1:-1]) or (word, distance) in visited:
            continue
        visited.add((word, distance))
        left, right = states[word[0]].own, children[word[-1]]
        middle = tuple(states[state].own[0] for state in word[1:-1])
        # Children further from the middle than these two have an extra child between them: rule (A).
        for start in range(max(len(left) - 2, 0), len(left)):
            for stop in range(2, min(len(right), 3) + 1):
                pending.append((left[start:] + middle + right[:stop], distance + 2))
    return largest


def _pairs(row: Word, straight: Sequence[bool]) -> Iterator[Word]:
    """Yield the pairs among the children of one vertex that rule (A) does not end at once."""
    for start in range(len(row) - 1):
        for end in range(start + 1, len(row)):
            yield row[start : end + 1]
            if not straight[row[end]]:
                break
