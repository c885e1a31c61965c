"""The pairs of a whole regular grid by their types: one finite `Split` that serves every depth."""

from collections.abc import Hashable
from functools import cache
from typing import NamedTuple

import numpy as np

from hyperscope.core.arrays import Floats, Ints, starts_of
from hyperscope.core.errors import InputError
from hyperscope.core.partition import coarsest
from hyperscope.core.progress import report
from hyperscope.core.segments.splits import SETTLED, Split
from hyperscope.core.segments.tree import RegularTree, S
from hyperscope.core.vertex import Vertex

END, ROOT = 0, 1
"""The shapes of a vertex's end and of the root."""

_MAX_TYPES = 3_000
_MAX_PAIRS = 300_000


class Automaton(NamedTuple):
    """Its segments are *shapes*: classes of segments with the same tree below. Pair 0 is the root's."""

    split: Split
    shapes: Ints
    """The two shapes of each entry, as two rows."""

    def below(self, radius: int) -> Floats:
        """Row m says how many vertices lie m - 1 rings beyond a segment of each shape."""
        owners = np.arange(len(self.split.fan)).repeat(self.split.fan)
        table = [np.arange(len(self.split.fan)) == END]
        for _ in range(radius + 1):
            table.append(np.bincount(owners, table[-1][self.split.child]))
        return np.array(table, dtype=np.float64)


def automaton(tree: RegularTree[S]) -> Automaton:
    words = _Words(tree)
    shape = coarsest([kind == END for kind in range(len(words.of))], words.of)
    near, rows = _pairs(tree, words)
    near_of, entries = np.array(near), np.array([entry for row in rows for entry in row])
    sizes = np.array([len(row) for row in rows])
    ends, pair, onward = np.array(shape)[entries[:, :2]], entries[:, 2], entries[:, 3]
    shaped = list(dict(zip(shape, words.of, strict=True)).values())
    count = np.array([len(word) for word in shaped])
    child = np.array([shape[kind] for word in shaped for kind in word])
    split = Split(count, starts_of(count), child, starts_of(sizes), pair, onward)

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
    """`of[kind]` lists the kinds of a segment's children, and then `END` if it is a vertex."""

    def __init__(self, tree: RegularTree[S]) -> None:
        self.of: list[list[int]] = [[]]
        examples = [tree.segment(Vertex(0, 0))]
        numbers = {tree.type(examples[0], 1): ROOT}
        for segment in examples:  # grows until it is closed
            report()
            _check(len(examples), _MAX_TYPES)
            self.of.append([])
            for child in tree.children(segment):
                self.of[-1].append(kind := numbers.setdefault(tree.type(child, 1), len(numbers) + 1))
                if kind > len(examples):
                    examples.append(child)
            self.of[-1] += [END] * (tree.vertex(segment) is not None)


def _pairs(tree: RegularTree[S], words: _Words) -> tuple[list[int], list[list[tuple[int, int, int, int]]]]:
    """Every type of near pair: its near distance, and its entries as two kinds, a pair and a distance."""
    root, children = tree.segment(Vertex(0, 0)), cache(tree.children)
    examples, rows = [(root, root, ROOT, ROOT, 0)], []
    numbers: dict[Hashable, int] = {(ROOT, tree.offset(root, root)): 0}
    for s, t, s_kind, t_kind, near in examples:  # grows until it is closed
        report()
        _check(len(examples), _MAX_PAIRS)
        row = []
        for i, left_kind in enumerate(words.of[s_kind]):
            for j, right_kind in enumerate(words.of[t_kind]):
                pair, onward = SETTLED, near + 2
                if END not in (left_kind, right_kind):
                    left, right = children(s)[i], children(t)[j]
                    if (gap := tree.gap(left, right)) is not None:
                        onward = min(onward, gap)
                        pair = numbers.setdefault((left_kind, tree.offset(right, left)), len(numbers))
                        if pair == len(examples):
                            examples.append((left, right, left_kind, right_kind, onward))
                row.append((left_kind, right_kind, pair, onward))
        rows.append(row)
    return [near for *_, near in examples], rows


def _check(count: int, limit: int) -> None:
    if count > limit:
        raise too_fine()


def too_fine() -> InputError:
    return InputError(
        "This grid has too many types for exact expectations. Use a coarser one, such as G710, G711 or G720."
    )
