"""Drawing a random graph in O(nR² + mR) steps.

The pairs of nodes fall into O(nR²) blocks, each of one distance. Within a block, the stretch from one edge to
the next is geometric, so the pairs between them are skipped and never looked at. A link that is a step
leaves nothing to draw, and its edges are listed directly where the grid has a way.

This is the paper's method for generating the model, from Theorem 14. Going out from every node, as the paper
does, would reach each pair twice. Here each pair gets one draw.
"""

from collections.abc import Iterator

import numpy as np

from hyperscope.core import parallel
from hyperscope.core.arrays import Floats, Ints, exact_array, runs, starts_of
from hyperscope.core.errors import InputError
from hyperscope.core.grids.base import Grid
from hyperscope.core.libraries import require
from hyperscope.core.limits import MAX_EDGES
from hyperscope.core.progress import report
from hyperscope.core.seeds import exact_generator
from hyperscope.core.segments.forest import Level, levels
from hyperscope.core.segments.splits import SETTLED
from hyperscope.core.vertex import Batch

_ENTRIES = 1 << 17  # settled entries turned into blocks at once
_DRAWS = 1 << 16  # skips drawn for one block at once


def draw_vertices(grid: Grid, count: int, radial: Floats, rng: np.random.Generator) -> Batch:
    """Return `count` random vertices: a ring by the chances in `radial`, and then any vertex of it."""
    rings = rng.choice(len(radial), count, p=radial)
    sizes = exact_array([grid.ring_size(ring) for ring in range(rings.max() + 1)])[rings]
    if sizes.dtype != object:
        return np.column_stack([rings, rng.integers(sizes)])
    exact = exact_generator(rng)
    return exact_array(list(zip(rings.tolist(), map(exact.randrange, sizes), strict=True)))


def draw_edges(grid: Grid, vertices: Batch, link: Floats, rng: np.random.Generator) -> Ints:
    """Return random edges, sorted. Each pair of nodes gets one draw, with the chance for its distance."""
    keys = _by_step(grid, vertices, link)
    if keys is None:
        keys = _by_blocks(grid, vertices, link, rng)
    keys.sort()
    edges = np.empty((len(keys), 2), np.int64)
    np.right_shift(keys, 32, out=edges[:, 0])
    np.bitwise_and(keys, 2**32 - 1, out=edges[:, 1])
    return edges


def coordinates_of(grid: Grid, vertices: Batch) -> tuple[Floats, Floats]:
    """Return r and theta of random vertices. Taken in order, they share the work on their ancestors."""
    rings = vertices[:, 0].astype(np.int64)
    sizes = np.array([grid.ring_size(ring) for ring in range(rings.max() + 1)], object)
    if sizes.sum() * len(rings) >= 2**63:
        return grid.polar(vertices)
    # One integer holds the place in the ball and the row, since `sort` is far faster than `argsort`.
    order = np.sort(
        (starts_of(sizes.astype(np.int64))[rings] + vertices[:, 1]) * len(rings) + np.arange(len(rings))
    )
    order %= len(rings)
    r, theta = np.empty((2, len(rings)))
    r[order], theta[order] = grid.polar(vertices.take(order, axis=0))
    return r, theta


def too_many_edges() -> InputError:
    """Return the error for a graph that is over the limit of edges."""
    return InputError(
        f"The graph would have over {MAX_EDGES:,} edges. Ask for fewer nodes or a lower degree."
    )


def _by_step(grid: Grid, vertices: Batch, link: Floats) -> Ints | None:
    """Return the keys of the edges, if `link` is a step from 1 to 0 and the grid can list close pairs."""
    steps = np.trim_zeros(link, "b")
    if not (steps == 1).all():
        return None
    close = grid.tree.close_pairs(vertices, len(steps) - 1, MAX_EDGES)
    if not close:
        return None
    if close.count > MAX_EDGES:
        raise too_many_edges()
    return close.keys()


def _by_blocks(grid: Grid, vertices: Batch, link: Floats, rng: np.random.Generator) -> Ints:
    """Return the keys of the edges: the smaller node times 2^32, plus the larger."""
    found = [np.empty(0, np.int64)]
    total = 0
    for first, second in _drawn_ends(grid, vertices, link, rng):
        report()
        found.append(np.minimum(first, second) << 32 | np.maximum(first, second))
        if (total := total + len(first)) > MAX_EDGES:
            raise too_many_edges()
    return np.concatenate(found)


def _drawn_ends(
    grid: Grid, vertices: Batch, link: Floats, rng: np.random.Generator
) -> Iterator[tuple[Ints, Ints]]:
    """Yield the two ends of the edges, in parts: from the grid's own sweep, or else depth by depth."""
    if len(vertices) >= parallel.KERNEL_ROWS and ((link > 0) & (link < 1)).any():
        # The kernels draw in an order of their own, so without them a seed would give another graph.
        what = f"Drawing {parallel.KERNEL_ROWS:,} nodes or more at a temperature above 0"
        require("numba", what, "hyperscope generate -n N --degree K -o NAME")
    if sweep := grid.tree.sweep(vertices):
        for edges in sweep.edges(link, rng):
            yield edges[:, 0], edges[:, 1]
    else:
        rings = vertices[:, 0].astype(np.int64)
        for level in levels(grid.tree, vertices):
            yield from _edges(level, rings, link, rng)


def _edges(level: Level, rings: Ints, link: Floats, rng: np.random.Generator) -> Iterator[tuple[Ints, Ints]]:
    """Yield the ends of the edges among the pairs that settle at one depth.

    A group is the nodes of one ring below one segment, and a block is two groups.
    """
    rows = level.rows.astype(np.int64)
    owners = np.arange(len(level.sizes)).repeat(level.sizes)
    heads = np.flatnonzero((np.diff([owners, rings[rows]], prepend=-1) != 0).any(axis=0))
    sizes = np.diff(heads, append=len(rows)).astype(np.int64)
    beyond = rings[rows[heads]] - level.depth
    groups = np.bincount(owners[heads])
    first_group = starts_of(groups)
    settled = np.flatnonzero((level.split.pair == SETTLED) & (level.first <= level.second))
    for start in range(0, len(settled), _ENTRIES):
        entries = settled[start : start + _ENTRIES]
        first, second = level.first[entries], level.second[entries]
        origin, rank = runs(groups[first] * groups[second])
        left, right = np.divmod(rank, groups[second][origin])
        left, right = left + first_group[first][origin], right + first_group[second][origin]
        chances = link[beyond[left] + beyond[right] + level.split.near[entries][origin]]
        for blocks, places in _successes(sizes[left] * sizes[right], chances, rng):
            one, other = np.divmod(places, sizes[right[blocks]])
            one, other = one + heads[left[blocks]], other + heads[right[blocks]]
            once = one < other  # a group with itself has every pair in both orders, and the loops
            yield rows[one[once]], rows[other[once]]


def _successes(trials: Ints, chances: Floats, rng: np.random.Generator) -> Iterator[tuple[Ints, Ints]]:
    """Yield the blocks, and the places in them, of the trials that succeed."""
    blocks = np.flatnonzero(chances > 0)
    with np.errstate(divide="ignore"):
        rates = -np.log1p(-chances)
    passed = np.zeros(len(blocks), np.int64)
    while len(blocks):
        left = trials[blocks] - passed
        draws = np.minimum(left * chances[blocks], _DRAWS).astype(np.int64) + 1
        owners = np.arange(len(blocks)).repeat(draws)
        with np.errstate(over="ignore"):
            skips = rng.standard_exponential(len(owners)) / rates[blocks][owners]
        steps = np.minimum(skips, left[owners]).astype(np.int64) + 1
        reached, lasts = steps.cumsum(), draws.cumsum() - 1
        reached += (passed - (reached - steps)[lasts - draws + 1])[owners]
        inside = reached <= trials[blocks][owners]
        yield blocks[owners[inside]], reached[inside] - 1
        blocks, passed = blocks[inside[lasts]], reached[lasts][inside[lasts]]
