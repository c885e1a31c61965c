"""The pairs of a whole regular grid by their types: one finite `Split` that serves every depth.

That there are finitely many is the regularity of Definition 8 of the paper.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints, starts_of
from hyperscope.core.errors import InputError
from hyperscope.core.partition import Numbering, coarsest
from hyperscope.core.progress import report
from hyperscope.core.segments.splits import SETTLED, Split
from hyperscope.core.segments.tree import RegularTree, S
from hyperscope.core.vertex import Vertex

END, ROOT = 0, 1
"""The shapes of a vertex's end and of the root."""

_MAX_TYPES = 3_000
_MAX_PAIRS = 300_000


class Automaton(NamedTuple):
    """The types of the open pairs of a regular grid, and how each divides one depth further out.

    Its segments are *shapes*: classes of segments with the same tree below. Pair 0 is the root's.
    """

    split: Split
    shapes: Ints
    """The two shapes of each entry, as two rows."""

    def below(self, radius: int) -> Floats:
        """Return a table whose row m says how many vertices lie m - 1 rings beyond each shape."""
        owners = np.arange(len(self.split.fan)).repeat(self.split.fan)
        table = [np.arange(len(self.split.fan)) == END]
        for _ in range(radius + 1):
            table.append(np.bincount(owners, table[-1][self.split.child]))
        return np.array(table, dtype=np.float64)


def automaton(tree: RegularTree[S]) -> Automaton:
    """Return the automaton of a regular tree, with the types that behave alike merged."""
    words = _Words(tree)
    shape = coarsest([kind == END for kind in range(len(words.of))], words.of)
    near, rows = _pairs(tree, words)
    near_of, entries = np.array(near), np.array([entry for row in rows for entry in row])
    sizes = np.array([len(row) for row in rows])
    ends = np.array(shape)[entries[:, :2]]
    pair, onward = entries[:, 2], entries[:, 3]
    shaped = list(dict(zip(shape, words.of, strict=True)).values())
    count = np.array([len(word) for word in shaped])
    child = np.array([shape[kind] for word in shaped for kind in word])
    split = Split(count, starts_of(count), child, starts_of(sizes), pair, onward)

    # Settle the pairs below which no distance ever gets shorter, and merge those that then divide alike.
    matters = np.zeros(len(near), bool)
    while not np.array_equal(matters, wider := split.matters(near_of, matters)):
        matters = wider
    pair = np.where(matters[pair], pair, SETTLED)
    parts = np.split(np.column_stack([ends, onward, pair]), split.base[1:])
    kinds = coarsest(
        [(part[:, :3].tobytes(), (part[:, 3] == SETTLED).tobytes()) for part in parts],
        [part[part[:, 3] != SETTLED, 3].tolist() for part in parts],
    )
    classes, examples = np.array(kinds), np.unique(kinds, return_index=True)[1]
    used = examples[matters[examples]]
    number = np.full(len(examples) + 1, SETTLED)
    number[classes[used]] = np.arange(len(used))
    table = np.concatenate([parts[each] for each in used])
    pair = number[np.append(classes, -1)[table[:, 3]]]
    return Automaton(split._replace(base=starts_of(sizes[used]), pair=pair, near=table[:, 2]), table[:, :2].T)


class _Words:
    """The kinds of segments of a regular tree.

    `of[kind]` lists the kinds of a segment's children, and then `END` if it is a vertex.
    """

    def __init__(self, tree: RegularTree[S]) -> None:
        self.of: list[list[int]] = [[]]
        root = tree.segment(Vertex(0, 0))
        examples = Numbering[S]()
        examples.number(root, key=tree.type(root, 1))
        for segment in examples.until_closed():
            report()
            _check(len(examples.states), _MAX_TYPES)
            word = [ROOT + examples.number(each, key=tree.type(each, 1)) for each in tree.children(segment)]
            if tree.vertex(segment) is not None:
                word.append(END)
            self.of.append(word)


def _pairs(tree: RegularTree[S], words: _Words) -> tuple[list[int], list[list[tuple[int, int, int, int]]]]:
    """Return the near distance and the entries of every type of near pair.

    An entry has the kinds of two children, the type of their pair or `SETTLED`, and their near distance.
    """
    root = tree.segment(Vertex(0, 0))
    children = cache(tree.children)
    examples = Numbering[tuple[S, S, int, int, int]]()
    examples.number((root, root, ROOT, ROOT, 0), key=(ROOT, tree.offset(root, root)))
    rows = []
    for s, t, s_kind, t_kind, near in examples.until_closed():
        report()
        _check(len(examples.states), _MAX_PAIRS)
        row = []
        for i, left_kind in enumerate(words.of[s_kind]):
            for j, right_kind in enumerate(words.of[t_kind]):
                pair, onward = SETTLED, near + 2
                if END not in (left_kind, right_kind):
                    left, right = children(s)[i], children(t)[j]
                    if (gap := tree.gap(left, right)) is not None:
                        onward = min(onward, gap)
                        example = left, right, left_kind, right_kind, onward
                        pair = examples.number(example, key=(left_kind, tree.offset(right, left)))
                row.append((left_kind, right_kind, pair, onward))
        rows.append(row)
    return [near for *_, near in examples.states], rows


def _check(count: int, limit: int) -> None:
    if count > limit:
        raise too_fine()


def too_fine() -> InputError:
    """Return the error for a grid that has too many types."""
    return InputError(
        "This grid has too many types for exact expectations. Use a coarser one, such as G710, G711 or G720."
    )
