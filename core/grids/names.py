"""The names that select grids."""

import copyreg
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from hyperscope.core.errors import InputError, abbreviate, quoted
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.binary import FlatBinary, SolidBinary
from hyperscope.core.grids.honeycomb import Honeycomb
from hyperscope.core.grids.subdivided import Squares, Triangulation
from hyperscope.core.grids.tilings import Catalan, Polygons
from hyperscope.core.limits import MAX_DEGREE, MAX_SUBDIVISION

DEFAULT_GRID = "G711"

_EXAMPLES = "Try G711, {5,4}, GC(2,1){4,5}, V8.8.5, binary(2), triangle(2,3,7) or {4,3,5}."


def grid(name: str) -> Grid:
    """Return the grid with a name.

    Args:
        name: One of these, in which case and spaces do not matter. docs/grids.md describes them.
            `{p,q}`: the tiling by p-gons, q at a vertex.
            `GC(a,b){3,q}` or `GC(a,b){4,q}`: a Goldberg-Coxeter subdivision.
            `Gqab`, such as `G711`: short for `GC(a,b){3,q}`.
            `V2q.2q.p`, such as `V8.8.5`: `{p,q}` with a vertex added in every face.
            `triangle(p,q,r)`: the Cayley graph of a triangle group.
            `binary(d)` or `binary-variant(d)`: a binary grid of 2 to 4 dimensions.
            `{4,3,5}`: a honeycomb of hyperbolic 3-space.

    Raises:
        InputError: If the name is unknown, the grid is not hyperbolic, or a number is over its limit.

    Example:
        >>> grid("gc(1, 1) {3, 7}")
        grid('G711')
    """
    text = "".join(name.split()).lower() if isinstance(name, str) else ""
    for pattern, make in _FAMILIES.items():
        expression = re.escape(pattern).replace("N", "(-?[0-9]{1,100})").replace("D", "([0-9])")
        if match := re.fullmatch(expression, text):
            found = make(*map(int, match.groups()))
            copyreg.pickle(type(found), _by_name)
            return found
    raise InputError(f"There is no grid called {quoted(name)}. {_EXAMPLES}")


def _by_name(found: Grid) -> tuple[Callable[[str], Grid], tuple[str]]:
    """Return how a named grid is pickled and copied: as a call of `grid`, without any of its tables."""
    return grid, (found.name,)


def triangulation(value: object) -> Triangulation:
    """Return a triangulation, given either it or its name. Anything else is refused."""
    found = grid(value) if isinstance(value, str) else value
    if not isinstance(found, Triangulation):
        raise InputError(f"This needs a triangulation, such as G711 or {{3,7}}, not {quoted(value)}.")
    return found


def _subdivided(a: int, b: int, p: int, q: int) -> Grid:
    _check_symbol(p, q, f"{{{abbreviate(p)},{abbreviate(q)}}}")
    if min(a, b) < 0 or a == b == 0:
        raise InputError(f"GC({a},{b}) is no subdivision: a and b must be 0 or more, and not both 0.")
    if max(a, b) > MAX_SUBDIVISION:
        raise InputError(f"GC({a},{b}) is over the limit: a and b can be at most {MAX_SUBDIVISION}.")
    if p < 5:
        if a == 0:  # GC(0,b) is GC(b,0)
            a, b = b, 0
        return _built(Triangulation if p == 3 else Squares, q, a, b)
    if a + b > 1:
        raise InputError(f"Only triangles and squares can be subdivided. Use {{{p},{q}}} as it is.")
    return _built(Polygons.regular, p, q)


def _catalan(*degrees: int) -> Grid:
    for p, first, second in (degrees[::-1], degrees, (degrees[1], degrees[0], degrees[2])):
        if first == second and first % 2 == 0:
            _check_symbol(p, first // 2, f"V{first}.{first}.{p}, which comes from {{{p},{first // 2}}},")
            return _built(Catalan, p, first // 2)
    raise InputError("A Catalan tiling is V2q.2q.p, with two equal even numbers. Try V8.8.5 or V14.14.3.")


def _triangle_group(*orders: int) -> Grid:
    name = f"triangle({','.join(map(abbreviate, orders))})"
    if not 2 <= min(orders) <= max(orders) <= MAX_DEGREE:
        raise InputError(f"In {name}, each number must be from 2 to the limit of {MAX_DEGREE}.")
    if (total := sum(Fraction(1, order) for order in orders)) >= 1:
        raise InputError(
            f"{name} is {'flat' if total == 1 else 'spherical'}, not hyperbolic: 1/p + 1/q + 1/r must be "
            "under 1. Try triangle(2,3,7)."
        )
    return _built(Polygons.triangle_group, *orders)


def _binary(variant: bool, dimension: int) -> Grid:
    if not 2 <= dimension <= 4:
        raise InputError(f"Binary grids are built in 2 to 4 dimensions, not {abbreviate(dimension)}.")
    return _built(FlatBinary, variant) if dimension == 2 else _built(SolidBinary, dimension, variant)


def _honeycomb(*symbol: int) -> Grid:
    if symbol != (4, 3, 5):
        shape = {(4, 3, 4): "flat", (4, 3, 3): "spherical"}.get(symbol, "not built")  # type: ignore[arg-type]
        raise InputError(f"That honeycomb is {shape}. The only one here is the hyperbolic {{4,3,5}}.")
    return _built(Honeycomb)


def _check_symbol(p: int, q: int, name: str) -> None:
    if min(p, q) < 3:
        raise InputError(f"{name} is no tiling: p and q must be at least 3. {_EXAMPLES}")
    if max(p, q) > MAX_DEGREE:
        larger = "q" if q >= p else "p"
        raise InputError(f"{name} is over the limit: {larger} can be at most {MAX_DEGREE}.")
    if (p - 2) * (q - 2) <= 4:
        shape = "flat" if (p - 2) * (q - 2) == 4 else "spherical"
        raise InputError(f"{name} is {shape}, not hyperbolic. Choose q of at least {4 // (p - 2) + 3}.")


@lru_cache(maxsize=32)
def _built(family: Callable[..., Grid], *parameters: Any) -> Grid:
    return family(*parameters)


_FAMILIES: dict[str, Callable[..., Grid]] = {
    "gDDD": lambda q, a, b: _subdivided(a, b, 3, q),
    "gc(N,N){N,N}": _subdivided,
    "{N,N}": partial(_subdivided, 1, 0),
    "vN.N.N": _catalan,
    "triangle(N,N,N)": _triangle_group,
    "binary(N)": partial(_binary, False),
    "binary-variant(N)": partial(_binary, True),
    "{N,N,N}": _honeycomb,
}
"""By the pattern of the name, in lower case. N is a number and D a digit."""
