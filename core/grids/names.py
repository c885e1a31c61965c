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
from hyperscope.core.grids.tilings import OPERATIONS, Catalan, Polygons, Uniform
from hyperscope.core.grids.vertex_figures import flat_turns, read_vertex_figure, symbol_of
from hyperscope.core.limits import MAX_DEGREE, MAX_SUBDIVISION

DEFAULT_GRID = "G711"

_EXAMPLES = "Try G711, {5,4}, t{3,7}, 3.4.7.4, GC(2,1){4,5}, V8.8.5, binary(2), triangle(2,3,7) or {4,3,5}."
_INFINITY = re.compile(r"(?<=[{(,.])(∞|inf|infinity|infty|oo)(?=[}),.]|$)|^(∞|inf|oo)(?=[,.])")
_NOT_HYPERBOLIC = {
    (3, 3): "the tetrahedron",
    (3, 4): "the octahedron",
    (4, 3): "the cube",
    (3, 5): "the icosahedron",
    (5, 3): "the dodecahedron",
    (3, 6): "the ordinary floor of triangles",
    (4, 4): "the ordinary floor of squares",
    (6, 3): "the ordinary floor of hexagons",
}


def grid(name: str) -> Grid:
    """Return the grid with a name.

    Args:
        name: One of these, in which case and spaces do not matter. docs/grids.md describes them.
            `{p,q}` or `p,q`: the tiling by p-gons, q at a vertex.
            `t{p,q}`, `r{p,q}`, `rr{p,q}`, `tr{p,q}` or `sr{p,q}`: a uniform tiling that is made from it.
            `6.6.7` and the like: any of those, by the faces round a vertex.
            `GC(a,b){3,q}` or `GC(a,b){4,q}`: a Goldberg-Coxeter subdivision.
            `Gqab`, such as `G711`: short for `GC(a,b){3,q}`.
            `V2q.2q.p`, such as `V8.8.5`: `{p,q}` with a vertex added in every face.
            `triangle(p,q,r)` or `(p,q,r)`: the Cayley graph of a triangle group.
            `binary(d)` or `binary-variant(d)`: a binary grid of 2 to 4 dimensions.
            `{4,3,5}`: a honeycomb of hyperbolic 3-space.

    Raises:
        InputError: If the name is unknown, the grid is not hyperbolic, or a number is over its limit.

    Example:
        >>> grid("gc(1, 1) {3, 7}")
        grid('G711')
    """
    text = "".join(name.split()).lower() if isinstance(name, str) else ""
    if _INFINITY.search(text):
        raise InputError(
            f"{quoted(name)} is an ideal tiling: its corners, or the middles of its faces, lie on the rim, "
            "infinitely far away. A grid needs finitely many edges at each vertex and round each face, so it "
            f"is not built. A large number looks much the same: try {{3,{MAX_DEGREE}}} or {{{MAX_DEGREE},3}}."
        )
    if sides := read_vertex_figure(text):
        text = _symbol_of_faces(sides)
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
    _check_symbol(p, q, f"{{{abbreviate(p)},{abbreviate(q)}}}", "is")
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


def _uniform(operation: str, p: int, q: int) -> Grid:
    _check_symbol(
        p, q, f"{operation}{{{abbreviate(p)},{abbreviate(q)}}}", f"is the {OPERATIONS[operation]} form of"
    )
    if operation != "t" and p < q:  # {p,q} and {q,p} give the same tiling
        p, q = q, p
    return _built(Uniform, operation, p, q)


def _symbol_of_faces(sides: list[int]) -> str:
    """Return the name of the tiling that has these faces round a vertex, or say why there is none."""
    name = quoted(".".join(map(str, sides)))
    if min(sides) < 3:
        raise InputError(f"{name} is no tiling: each face needs at least 3 sides. Try 6.6.7 or 3.4.7.4.")
    if (turns := flat_turns(sides)) <= 1:
        shape = "flat" if turns == 1 else "spherical"
        raise InputError(
            f"{name} is {shape}, not hyperbolic: flat polygons of those sizes make {float(360 * turns):.4g}° "
            "round a vertex, and only tilings in which they make over 360° are built. Try 6.6.7 or 3.4.7.4."
        )
    if (symbol := symbol_of(sides)) is None:
        raise InputError(
            f"No tiling here has the faces {name} round each vertex. Those that are built are p.p.p…, "
            "q.2p.2p, 2p.2q.2r, p.q.p.q, p.4.q.4 and 3.3.p.3.q."
        )
    return symbol


def _catalan(*degrees: int) -> Grid:
    for p, first, second in (degrees[::-1], degrees, (degrees[1], degrees[0], degrees[2])):
        if first == second and first % 2 == 0:
            name = f"V{first}.{first}.{p}, which comes from {{{p},{first // 2}}},"
            _check_symbol(p, first // 2, name, "is made from")
            return _built(Catalan, p, first // 2)
    raise InputError("A Catalan tiling is V2q.2q.p, with two equal even numbers. Try V8.8.5 or V14.14.3.")


def _triangle_group(*orders: int) -> Grid:
    name = f"triangle({','.join(map(abbreviate, orders))})"
    if not 2 <= min(orders) <= max(orders) <= MAX_DEGREE:
        raise InputError(f"In {name}, each number must be from 2 to the limit of {MAX_DEGREE}.")
    if (total := sum(Fraction(1, order) for order in orders)) >= 1:
        raise InputError(
            f"{name} is {'flat' if total == 1 else 'spherical'}, not hyperbolic: its triangle's angles "
            f"add up to {float(180 * total):.4g}°. For less than 180°, 1/p + 1/q + 1/r must be under 1. "
            "Try triangle(2,3,7)."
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


def _check_symbol(p: int, q: int, name: str, relation: str) -> None:
    """Refuse a grid that comes from {p,q}, unless that is hyperbolic. `relation` words the link."""
    if min(p, q) < 3:
        raise InputError(f"{name} is no tiling: p and q must be at least 3. {_EXAMPLES}")
    if max(p, q) > MAX_DEGREE:
        larger = "q" if q >= p else "p"
        raise InputError(f"{name} is over the limit: {larger} can be at most {MAX_DEGREE}.")
    if (p - 2) * (q - 2) <= 4:
        shape = "flat" if (p - 2) * (q - 2) == 4 else "spherical"
        raise InputError(
            f"{name} is {shape}, not hyperbolic. It {relation} {_NOT_HYPERBOLIC[p, q]}, and the methods here "
            f"need rings that grow exponentially. Choose q of at least {4 // (p - 2) + 3}."
        )


@lru_cache(maxsize=32)
def _built(family: Callable[..., Grid], *parameters: Any) -> Grid:
    return family(*parameters)


_FAMILIES: dict[str, Callable[..., Grid]] = {
    "gDDD": lambda q, a, b: _subdivided(a, b, 3, q),
    "gc(N,N){N,N}": _subdivided,
    "{N,N}": partial(_subdivided, 1, 0),
    "N,N": partial(_subdivided, 1, 0),
    "(N,N)": partial(_subdivided, 1, 0),
    **{operation + "{N,N}": partial(_uniform, operation) for operation in OPERATIONS},
    "vN.N.N": _catalan,
    "triangle(N,N,N)": _triangle_group,
    "(N,N,N)": _triangle_group,
    "(DDD)": _triangle_group,
    "binary(N)": partial(_binary, False),
    "binary-variant(N)": partial(_binary, True),
    "{N,N,N}": _honeycomb,
}
"""By the pattern of the name, in lower case. N is a number and D a digit."""
