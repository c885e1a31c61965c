"""The segments of a ball by their types."""

from collections import Counter
from collections.abc import Hashable
from typing import Generic

from hyperscope.core.counting.templates.nearness import Nearness
from hyperscope.core.progress import report
from hyperscope.core.segments.tree import RegularTree, S


class Census(Generic[S]):
    """For each depth, an example of each type of segment, and how many segments are of that type."""

    def __init__(self, tree: RegularTree[S], near: Nearness[S], radius: int, hops: int) -> None:
        self._root = near.root
        self._children: dict[int, list[int]] = {}
        numbers: dict[Hashable, int] = {tree.type(near.root, hops): 0}
        self.examples, self.counts = [{0: near.root}], [Counter([0])]
        for _ in range(radius):
            examples, counts = dict[int, S](), Counter[int]()
            for kind, segment in self.examples[-1].items():
                report()
                children = near.children(segment)
                if kind not in self._children:
                    types = (tree.type(child, hops) for child in children)
                    self._children[kind] = [numbers.setdefault(each, len(numbers)) for each in types]
                for child, child_kind in zip(children, self._children[kind], strict=True):
                    examples.setdefault(child_kind, child)
                    counts[child_kind] += self.counts[-1][kind]
            self.examples.append(examples)
            self.counts.append(counts)

    def find(self, segment: S, near: Nearness[S], known: dict[S, tuple[int, int]]) -> S:
        """The example of a segment's type. `known` remembers depths and types."""
        known[self._root] = 0, 0
        trail = []
        while segment not in known:
            trail.append(segment)
            segment = near.parent(segment)
        depth, kind = known[segment]
        for child in reversed(trail):
            depth, kind = depth + 1, self._children[kind][near.children(segment).index(child)]
            segment, known[child] = child, (depth, kind)
        return self.examples[depth][kind]
