"""Fixed values that the static site gets from its build, as they are slow or need a library that it lacks."""

import json
from collections.abc import Callable
from functools import cache
from typing import TypeVar, cast

from hyperscope.assets import ASSETS

T = TypeVar("T")

FOLDER = ASSETS / "prepared"
"""Where the site has the values, each as a file of JSON. An installed Hyperscope has no such folder."""

MAKERS: dict[str, Callable[[], object]] = {}
"""The functions that work the values out, by the names of their files."""


def prepared(name: str, make: Callable[[], T]) -> Callable[[], T]:
    """Return a function that gives the result of `make`, which must be plain JSON. It is worked out once."""
    path = FOLDER / f"{name}.json"
    MAKERS[path.name] = make
    return cache(lambda: cast("T", json.loads(path.read_bytes())) if path.exists() else make())
