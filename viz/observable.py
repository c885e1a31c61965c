"""What all state is built on."""

import itertools
from typing import Any, TypeVar, cast

import param

T = TypeVar("T")

serial = itertools.count(1).__next__
"""A number never given before. Several scenes take turns on one canvas, which must tell their parts apart."""


class Observable(param.Parameterized):
    """An object whose parameters others can watch."""

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)  # type: ignore[no-untyped-call]


def required(kind: type[T]) -> "param.ClassSelector[T]":
    """A parameter with no default, which the constructor sets. Its value is never copied."""
    return cast("param.ClassSelector[T]", param.ClassSelector(class_=kind, instantiate=False))
