"""The base of all objects whose changes the page follows."""

import itertools
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import param

T = TypeVar("T")

Starter: TypeAlias = Callable[[Callable[[], Any]], object]
"""A function that sets a coroutine function going on the event loop."""

serial = itertools.count(1).__next__
"""A number never given before. Several scenes take turns on one canvas, which must tell their parts apart."""


class Observable(param.Parameterized):
    """An object whose parameters others can watch."""

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)  # type: ignore[no-untyped-call]


def required(kind: type[T]) -> "param.ClassSelector[T]":
    """Return a parameter with no default, which the constructor sets. Its value is never copied."""
    return cast("param.ClassSelector[T]", param.ClassSelector(class_=kind, instantiate=False))
