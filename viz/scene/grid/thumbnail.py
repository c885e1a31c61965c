"""A small picture of a grid, as the data of an SVG path in a square from -100 to 100."""

import cmath

from hyperscope.core.grids.base import Grid

_VERTICES = 700


def thumbnail(grid: Grid, half_plane: bool) -> str:
    layout = grid.layout
    radius = min(layout.radius_holding(_VERTICES), 5) if grid.is_planar else 4.6
    patch, turn = layout.patch(grid.root, radius), cmath.exp(1j * layout.upright(grid.root))
    states, strokes = patch.prototiles(), []

    def shown(z: complex) -> complex:
        z *= turn
        return (340 * z / (1 + 1j * z) + 80j if half_plane else 98 * z).conjugate()

    for (a, b), state in zip(patch.frames.T.tolist(), patch.states.tolist(), strict=True):
        numbers = states[state]["neighbors"]
        for end in map(complex, numbers[::2], numbers[1::2]):
            halfway = end / (1 + (1 - abs(end) ** 2) ** 0.5)
            p, middle, q = (
                shown((a * z + b) / (b.conjugate() * z + a.conjugate())) for z in (0, halfway, end)
            )
            if abs(p - q) > 1:
                strokes.append(_arc(p, middle, q))
    return "".join(strokes)


def _arc(p: complex, middle: complex, q: complex) -> str:
    """Through three points."""
    sine = ((q - middle) / (middle - p)).imag / abs((q - middle) / (middle - p))
    start, end = (f"{z.real:.1f} {z.imag:.1f}" for z in (p, q))
    if abs(sine * (q - p)) < 0.5:
        return f"M{start}L{end}"
    radius = abs((q - p) / (2 * sine))
    return f"M{start}A{radius:.1f} {radius:.1f} 0 0 {int(sine > 0)} {end}"
