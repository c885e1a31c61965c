"""Loops compiled by Numba. Import these modules late: loading Numba takes a second, and compiling longer."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., Any])

_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_VERSION = hashlib.sha256(_SOURCES).hexdigest()[:8]


def kernel(function: F) -> F:
    """Compile at the first call, keep the result on disk, and run without the GIL."""
    # Numba's cache goes by this name, and would not notice a change to a kernel called from another file.
    function.__qualname__ += f"_{_VERSION}"
    compile_: Any = partial(numba.njit, function, nogil=True, no_cfunc_wrapper=True, error_model="numpy")
    try:
        return cast("F", compile_(cache=True))
    except RuntimeError:  # no folder for the cache can be written
        return cast("F", compile_())


def step(function: F) -> F:
    """A part of kernels. It makes no array, so it need not count references. From Python it runs as it is."""
    register: Any = register_jitable  # inlined, since a call would copy every field of every table
    return cast("F", register(_nrt=False, forceinline=True, error_model="numpy")(function))
