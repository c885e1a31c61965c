"""Hypothesis strategies for grids, vertices and weights."""

import itertools

from hypothesis import strategies as st

from hyperscope.core import Template, Vertex, grid

NAMES = ["G710", "G810", "G711", "G720", "G721", "G712", "G931", "G744", "{3,50}", "GC(2,3){3,12}"]

grids = st.sampled_from(NAMES).map(grid)


@st.composite
def vertices(draw, g, max_ring=60):
    """Any vertex, with those on both sides of index 0 as likely as the rest."""
    ring = draw(st.integers(0, max_ring))
    size = g.ring_size(ring)
    anywhere = st.randoms(use_true_random=True).map(lambda random: random.randrange(size))
    return Vertex(ring, draw(anywhere | st.integers(-20, 20)) % size)


@st.composite
def grid_with(draw, count, max_ring=60):
    g = draw(grids)
    return g, *(draw(vertices(g, max_ring)) for _ in range(count))


weights = (
    st.integers(-3, 3) | st.integers(-(10**25), 10**25) | st.floats(-1e6, 1e6) | st.sampled_from([0.1, 1e-30])
)


@st.composite
def templates(draw, largest=5):
    """A random tree with a few more edges, in any order and direction, in up to two colours."""
    names = "xyzwv"[: draw(st.integers(1, largest))]
    edges = {(draw(st.sampled_from(names[:end])), names[end]) for end in range(1, len(names))}
    if len(names) > 2:
        edges |= draw(st.sets(st.sampled_from(list(itertools.combinations(names, 2))), max_size=3))
    edges = [edge[:: draw(st.sampled_from([1, -1]))] for edge in draw(st.permutations(sorted(edges)))]
    return Template({name: draw(st.sampled_from(["red", "blue"])) for name in names}, edges)
