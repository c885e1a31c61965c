"""Which libraries are there. The static site has neither Numba nor SciPy, which only speed large work up."""

from importlib.util import find_spec


def is_installed(library: str) -> bool:
    """Return whether a library could be imported, without loading it."""
    return find_spec(library) is not None
