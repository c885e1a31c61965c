"""Loops compiled by Numba. Import these modules late: loading Numba takes a second, and compiling longer."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., Any])

_FILES = *sorted(Path(__file__).parent.glob("*.py")), Path(__file__).parents[1] / "geometry/pair_forces.py"
_SOURCES = b"".join(path.read_bytes() for path in _FILES)
_VERSION = hashlib.sha256(_SOURCES).hexdigest()[:8]
_may_compile = ContextVar("may_compile", default=True)


class NotCachedError(Exception):
    """A kernel would have to be compiled, and the caller will not wait for that."""


@contextmanager
def only_cached() -> Iterator[None]:
    """Return a context in which a kernel that is missing from the cache raises `NotCachedError`."""
    token = _may_compile.set(False)
    try:
        yield
    finally:
        _may_compile.reset(token)


class _OptionalCache(FunctionCache):
    """Numba's cache on disk, except that a full disk or a damaged entry only costs a new compilation."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            found = super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:  # unpickling a damaged file raises errors of many kinds
            found = None
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
        if found is None and not _may_compile.get():
            raise NotCachedError
        return found

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # saving unpickles the index too
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def kernel(function: F) -> F:
    """Return `function` as a kernel, which Numba compiles at its first call.

    The result is kept on disk where that is possible, and runs without the GIL.
    """
    # Numba's cache goes by this name, and would not notice a change to a kernel called from another file.
    function.__qualname__ += f"_{_VERSION}"
    njit: Any = numba.njit
    compiled = njit(function, nogil=True, no_cfunc_wrapper=True, error_model="numpy")
    with suppress(RuntimeError):  # no folder for the cache can be written
        compiled._cache = _OptionalCache(function)  # type: ignore[no-untyped-call]  # as `cache=True` does
    return cast("F", compiled)


def step(function: F) -> F:
    """Return `function` as a step, which is compiled into the kernels that call it.

    A step makes no array, so it need not count references. From Python it runs as it is.
    """
    register: Any = register_jitable  # inlined, since a call would copy every field of every table
    return cast("F", register(_nrt=False, forceinline=True, error_model="numpy")(function))


@kernel
def all_compiled() -> None:
    """Do nothing. It is compiled after all other kernels, so the cache shows whether they are there."""
