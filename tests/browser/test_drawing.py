"""What reaches the canvas, measured in the hyperbolic plane."""

import math
from pathlib import Path

import numpy as np
import pytest

from hyperscope.viz.scene.style import DARK, LIGHT

RECORDER = Path(__file__).with_name("recorder.js").read_text()


def drawn_edges(visitor):
    """The start, middle and end of each edge, as points of the unit disk."""
    strokes = visitor.page.evaluate("window.strokes")
    pieces = np.array([piece for color, piece in strokes if color == LIGHT.roles["edge"]])
    width, height = visitor.disk.evaluate("(canvas) => [canvas.width, canvas.height]")
    return (pieces[:, 0::2] - width / 2 + 1j * (pieces[:, 1::2] - height / 2)).T / visitor.radius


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
    for name in ["Edges", "Dual", "Ring", "Rings", "Tree", "Addresses"]:
        visitor.press(name)
        visitor.until(lambda: visitor.picture().tobytes() not in seen)
        seen.append(visitor.picture().tobytes())
    visitor.page.get_by_role("button", name="theme").click()
    visitor.until(lambda: bytes(visitor.picture()[2, 2].tolist()).hex() == DARK.roles["page"][1:])
    visitor.until(lambda: visitor.query.get("theme") == "dark")
