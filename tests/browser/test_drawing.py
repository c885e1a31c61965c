"""What reaches the canvas, measured in the hyperbolic plane."""

import math

import numpy as np
import pytest

from hyperscope.viz.scene.palette import DARK, LIGHT

# Records each stroked piece of path as its colour, start, middle and end.
RECORDER = """
const wrap = (owner, name, before) => {
  const original = owner.prototype[name];
  owner.prototype[name] = function (...args) { before.apply(this, args); return original.apply(this, args); };
};
const add = (path, middle, end) => { if (path.pen) (path.pieces ??= []).push([...path.pen, ...middle, ...end]); path.pen = end; };
wrap(Path2D, "moveTo", function (x, y) { this.pen = [x, y]; });
wrap(Path2D, "lineTo", function (x, y) { add(this, this.pen ? [(this.pen[0] + x) / 2, (this.pen[1] + y) / 2] : [], [x, y]); });
wrap(Path2D, "quadraticCurveTo", function (cx, cy, x, y) {
  add(this, [(this.pen[0] + 2 * cx + x) / 4, (this.pen[1] + 2 * cy + y) / 4], [x, y]);
});
wrap(Path2D, "arc", function (x, y, r, from, to, anticlockwise) {
  if (to - from > 6.28) return;
  const turn = 2 * Math.PI, sweep = anticlockwise ? -((from - to + turn) % turn) : (to - from + turn) % turn;
  const at = (angle) => [x + r * Math.cos(angle), y + r * Math.sin(angle)];
  add(this, at(from + sweep / 2), at(to));
});
wrap(CanvasRenderingContext2D, "fillRect", function (x, y) { if (x === 0 && y === 0) window.strokes = []; });
wrap(CanvasRenderingContext2D, "stroke", function (path) {
  for (const piece of path?.pieces ?? []) window.strokes.push([this.strokeStyle, piece]);
});
"""


def drawn_edges(visitor):
    """The start, middle and end of each edge, as points of the unit disk."""
    strokes = visitor.page.evaluate("window.strokes")
    pieces = np.array([piece for color, piece in strokes if color == LIGHT.roles["edge"]])
    box = visitor.disk.bounding_box()
    return (
        (pieces[:, 0::2] - box["width"] / 2) + 1j * (pieces[:, 1::2] - box["height"] / 2)
    ).T / visitor.radius


def seen_from(p, q):
    return (q - p) / (1 - p.conj() * q)


G711 = [
    2 * math.acosh(math.cos(math.pi / 7) / math.sin(math.pi / 3)),
    math.acosh(1 / math.tan(math.pi / 7) / math.tan(math.pi / 3)),
]


@pytest.mark.parametrize(
    ("query", "lengths"),
    [
        ("grid=G710", [2 * math.acosh(0.5 / math.sin(math.pi / 7))]),
        ("grid={3,20}&at=300:7", [2 * math.acosh(0.5 / math.sin(math.pi / 20))]),
        ("grid=G711&at=1000:123456789", G711),
    ],
)
def test_edges_are_geodesics_of_the_right_length_each_drawn_once(visit, query, lengths):
    visitor = visit(f"{query}&tiles=triangles", script=RECORDER)
    visitor.drag(0.3 + 0.2j, -0.4 + 0.1j)
    start, middle, end = drawn_edges(visitor)
    assert len(start) > 1000
    assert np.unique((2 * np.arctanh(abs(seen_from(start, end)))).round(4)) == pytest.approx(
        lengths, abs=1e-4
    )
    assert len(np.unique((start + end).round(7))) == len(start)
    # Seen from its start a geodesic is straight, so this is the middle's distance from it, in pixels.
    aside = abs((seen_from(start, middle) / np.sign(seen_from(start, end))).imag)
    assert (aside * abs(1 - start.conj() * middle) ** 2 / (1 - abs(start) ** 2)).max() * visitor.radius < 0.5


def test_every_choice_changes_the_picture(visit):
    visitor = visit()
    seen = [visitor.picture().tobytes()]
    for name in ["Triangles", "Dual", "Ring", "Rings", "Tree", "Labels"]:
        visitor.press(name)
        visitor.until(lambda: visitor.picture().tobytes() not in seen)
        seen.append(visitor.picture().tobytes())
    visitor.page.get_by_role("button", name="theme").click()
    visitor.until(lambda: bytes(visitor.picture()[2, 2].tolist()).hex() == DARK.roles["page"][1:])
