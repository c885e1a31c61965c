"""The history behind Undo and Redo."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")


class History(Generic[T]):
    """Two stacks of steps: those that can be undone, and those that can be redone.

    Each stack keeps its newest `limit` steps, with the newest last. `size` measures a whole stack for `trim`,
    since steps may share their memory.
    """

    def __init__(self, limit: int, size: Callable[[Sequence[T]], int]) -> None:
        self.past: deque[T] = deque(maxlen=limit)
        self.future: deque[T] = deque(maxlen=limit)
        self._size = size

    @property
    def can_undo(self) -> bool:
        """Whether there is a step to take back."""
        return bool(self.past)

    @property
    def can_redo(self) -> bool:
        """Whether there is a step to make again."""
        return bool(self.future)

    def record(self, step: T) -> None:
        """Add a step that can be undone, and forget those that could be redone."""
        self.past.append(step)
        self.future.clear()

    def undo(self, present: T) -> T:
        """Remove and return the newest step of the past, and keep `present` for `redo`."""
        self.future.append(present)
        return self.past.pop()

    def redo(self, present: T) -> T:
        """Remove and return the newest step of the future, and keep `present` for `undo`."""
        self.past.append(present)
        return self.future.pop()

    def trim(self, max_size: int) -> None:
        """Forget the oldest steps until the past is no larger than `max_size`. The newest is always kept."""
        while len(self.past) > 1 and self._size(self.past) > max_size:
            self.past.popleft()
