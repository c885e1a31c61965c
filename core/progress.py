"""Lets a caller follow long work, and stop it by raising from its listener."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[float | None], None]] = ContextVar("listener", default=lambda _: None)


@contextmanager
def listening(listener: Callable[[float | None], None]) -> Iterator[None]:
    """Return a context in which every `report` calls `listener` with its share."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def current_listener() -> Callable[[float | None], None]:
    """Return the listener that a `report` would call now."""
    return _listener.get()


def report(share: float | None = None) -> None:
    """Tell the listener the share of the work that is done, or `None` if that is not known.

    The listener may raise, so call this only where stopping loses nothing.
    """
    _listener.get()(share)


@contextmanager
def part(start: float, stop: float) -> Iterator[None]:
    """Return a context whose reports stand for the stretch from `start` to `stop` of the whole work."""
    outer = _listener.get()
    with listening(lambda share: outer(None if share is None else start + share * (stop - start))):
        yield
