"""Which libraries are there. The static site has neither Numba nor SciPy."""

from importlib import import_module
from importlib.util import find_spec

from hyperscope.core.errors import needs_installed


def is_installed(library: str) -> bool:
    """Return whether a library could be imported, without loading it."""
    return find_spec(library) is not None


def require(library: str, what: str, command: str) -> None:
    """Load a library before work that will need it, or refuse that work as `needs_installed` does."""
    with needs_installed(what, command):
        import_module(library)
