"""The names that select grids."""

import re
from functools import lru_cache

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.grids.triangulation import Triangulation
from hyperscope.core.limits import MAX_DEGREE, MAX_SUBDIVISION

_NUMBER = r"(-?[0-9]{1,100})"
_SHORT = re.compile(r"g([0-9])([0-9])([0-9])")
_LONG = re.compile(rf"(?:gc\({_NUMBER},{_NUMBER}\))?\{{{_NUMBER},{_NUMBER}\}}")
_EXAMPLES = "Try G711, {3,7} or GC(2,1){3,8}."


def grid(name: str) -> Triangulation:
    """The grid with this name: `{3,q}`, `GC(a,b){3,q}`, or `Gqab` for short. Case and spaces do not matter.

    >>> grid("gc(1, 1) {3, 7}")
    grid('G711')
    """
    text = "".join(name.split()).lower() if isinstance(name, str) else ""
    if match := _SHORT.fullmatch(text):
        p, (q, a, b) = 3, map(int, match.groups())
    elif match := _LONG.fullmatch(text):
        a, b, p, q = (int(number) for number in (match[1] or 1, match[2] or 0, match[3], match[4]))
    else:
        raise InputError(f"There is no grid called {quoted(name)}. {_EXAMPLES}")
    _check_symbol(p, q)
    _check_subdivision(a, b)
    if p != 3:
        raise InputError(f"{{{p},{q}}} is not made of triangles, and only those grids are built. {_EXAMPLES}")
    return _triangulation(q, a, b) if a else _triangulation(q, b, 0)


def _check_symbol(p: int, q: int) -> None:
    if min(p, q) < 3:
        raise InputError(f"{{{p},{q}}} is no tiling: p and q must be at least 3. {_EXAMPLES}")
    if max(p, q) > MAX_DEGREE:
        raise InputError(f"{{{p},{q}}} is over the limit: {'pq'[q >= p]} can be at most {MAX_DEGREE}.")
    if (p - 2) * (q - 2) <= 4:
        shape = "flat" if (p - 2) * (q - 2) == 4 else "spherical"
        raise InputError(f"{{{p},{q}}} is {shape}, not hyperbolic. Choose q of at least {4 // (p - 2) + 3}.")


def _check_subdivision(a: int, b: int) -> None:
    if min(a, b) < 0 or a == b == 0:
        raise InputError(f"GC({a},{b}) is no subdivision: a and b must be 0 or more, and not both 0.")
    if max(a, b) > MAX_SUBDIVISION:
        raise InputError(f"GC({a},{b}) is over the limit: a and b can be at most {MAX_SUBDIVISION}.")


@lru_cache(maxsize=8)
def _triangulation(q: int, a: int, b: int) -> Triangulation:
    return Triangulation(q, a, b)
