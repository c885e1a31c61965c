"""The engine against figures found by brute force elsewhere."""

import itertools
import json
from collections import Counter

import numpy as np
import pytest

from hyperscope.core import PairCounter, Template, TemplateCounter, grid


@pytest.fixture(scope="module")
def figures(corpus):
    grids, uniform = (corpus / "reference" / f"{name}.json" for name in ("grids", "uniform"))
    return json.loads(grids.read_text()) | json.loads(uniform.read_text())


REGULAR = ["G710", "G711", "G721", "{4,5}", "GC(2,1){4,5}", "binary(2)", "binary(3)", "binary-variant(2)"]
OTHERS = ["G810", "G720", "G730", "{5,4}", "{7,3}", "V8.8.5", "V14.14.3", "triangle(2,3,7)", "{4,3,5}"]
OTHERS += ["t{7,3}", "t{3,7}", "r{7,3}", "rr{5,4}", "tr{7,3}", "sr{7,3}"]


def test_no_entry_is_left_out(figures):
    assert sorted(figures) == sorted(REGULAR + OTHERS)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*REGULAR, *OTHERS, "G712"])
def test_a_grid_matches_the_reference(figures, name):
    g, entry = grid(name), figures["G721" if name == "G712" else name]  # mirror images count alike
    assert [g.ring_size(k) for k in range(len(entry["ring_sizes"]))] == entry["ring_sizes"]

    ball = g.ball(entry["pair_radius"])
    assert g.pair_histogram(ball).tolist() == entry["pairs"]
    counter = PairCounter(g, entry["pair_radius"])
    for part in np.array_split(np.random.default_rng(1).permutation(ball), 7):
        counter.add_many(part)
    assert counter.histogram().tolist() == entry["pairs"]

    if "triangles" in entry:
        ball = g.ball(entry["triangle_radius"])
        n = len(ball)
        d = g.distances(np.repeat(ball, n, axis=0), np.tile(ball, (n, 1))).reshape(n, n).tolist()
        found = Counter((d[x][y], d[y][z], d[x][z]) for x, y, z in itertools.product(range(n), repeat=3))
        assert found == {tuple(row[:3]): row[3] for row in entry["triangles"]}


@pytest.mark.parametrize("name", REGULAR)
def test_a_filled_ball_matches_the_reference(figures, name):
    g, entry = grid(name), figures[name]
    pair = Template(dict.fromkeys("xy", "red"), ["xy"])
    assert list(TemplateCounter(g, pair, entry["pair_radius"], fill="red").table().values()) == entry["pairs"]
    if "triangles" not in entry:
        return
    triangle = Template(dict.fromkeys("xyz", "red"), ["xy", "yz", "xz"])
    counter = TemplateCounter(g, triangle, entry["triangle_radius"], fill="red")
    assert counter.table() == {tuple(row[:3]): row[3] for row in entry["triangles"]}
