"""One depth of the sweep over all pairs of a batch that `segments.splits` describes, in flat arrays.

The rows of the batch are sorted by ring, and stay so within each segment. A *group* is the rows of one
segment in one ring, and the pairs of two groups below a settled pair all have one distance.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.generation.descents import DescentTable
from hyperscope.core.kernels import kernel, step
from hyperscope.core.kernels.chains import ROWS, SPAN, TAKEN, gap, trace

Codes = NDArray[np.uint16]
"""By depth and row: the branch times `SPANS`, plus the span."""
Int32s = NDArray[np.int32]

SPANS = 32
ENDED = 0xFFFF
MOST_EDGES = 1 << 26  # over `MAX_EDGES`, so that a caller who gets this many gives up
RIGHT, WIDTH, GROUP = range(3)
"""The columns of a segment: its right end, or -1 for an end; its span; and its first group."""
START, RING, WEIGHT = range(3)
"""The columns of a group."""


class SweepLevel(NamedTuple):
    """The segments of one depth, their groups, and the batch's rows in the order of those.

    `segments` and `groups` each have one more row, at which the last ends.
    """

    rows: Int32s
    segments: Ints
    groups: Ints
    first_child: Ints
    """For each segment of the depth before, where its children begin."""


@kernel
def encode(table: DescentTable, batch: Ints, start: int, stop: int, codes: Codes) -> None:
    """Fill the columns `start` to `stop` of `codes` with the chains of those rows of the batch."""
    chain = np.empty((ROWS, len(table.ring_sizes)), np.int64)
    for row in range(start, stop):
        ring = batch[row, 0]
        trace(table, ring, batch[row, 1], chain, ring, 0)
        for depth in range(1, len(codes)):
            codes[depth, row] = chain[TAKEN, depth] * SPANS + chain[SPAN, depth] if depth <= ring else ENDED


@kernel
def divide(
    codes: Codes,
    depth: int,
    batch: Ints,
    weights: Ints,
    wanted: NDArray[np.bool_],
    old: SweepLevel,
    new: SweepLevel,
) -> int:
    """Sort the rows of each wanted segment of `old` among its children, which fill `new`.

    Return the number of those children. Their right ends are left to `find_right_ends`.
    """
    sizes, distinct, column = np.empty(ENDED + 1, np.int64), np.empty(ENDED + 1, np.int64), codes[depth]
    for code in range(len(sizes)):
        sizes[code] = 0
    rows, segments, groups, first_child = new
    filled = count = group = 0
    for parent in range(len(wanted)):
        first_child[parent], kinds = count, 0
        if not wanted[parent]:
            continue
        members = old.rows[
            old.groups[old.segments[parent, GROUP], START] : old.groups[
                old.segments[parent + 1, GROUP], START
            ]
        ]
        for row in members:
            distinct[kinds] = column[row]
            kinds += sizes[column[row]] == 0
            sizes[column[row]] += 1
        start = filled
        for code in distinct[:kinds]:
            sizes[code], filled = filled, filled + sizes[code]
        for row in members:
            rows[sizes[column[row]]] = row
            sizes[column[row]] += 1
        for code in distinct[:kinds]:
            segments[count, RIGHT], segments[count, WIDTH] = -(code == ENDED), code % SPANS
            segments[count, GROUP] = group
            ring = -1
            for place in range(start, sizes[code]):
                if batch[rows[place], 0] != ring:
                    ring = batch[rows[place], 0]
                    groups[group, START], groups[group, RING], groups[group, WEIGHT] = place, ring, 0
                    group += 1
                groups[group - 1, WEIGHT] += weights[rows[place]]
            start, sizes[code], count = sizes[code], 0, count + 1
    first_child[len(wanted)], segments[count, GROUP], groups[group, START] = count, group, filled
    return count


@kernel
def find_right_ends(
    table: DescentTable, codes: Codes, depth: int, level: SweepLevel, start: int, stop: int
) -> None:
    """Fill in the right ends of the segments from `start` to `stop`, but for those that have ended."""
    rows, segments, groups, _ = level
    for segment in range(start, stop):
        if segments[segment, RIGHT] == 0:
            row, right = rows[groups[segments[segment, GROUP], START]], 0
            for above in range(1, depth + 1):
                right += table.skipped[codes[above, row] // SPANS, depth - above]
            segments[segment, RIGHT] = right


@kernel
def meet(
    size: int,
    reach: int,
    depth: int,
    level: SweepLevel,
    pairs: Int32s,
    onward: Int32s,
    counts: Ints,
    rates: Floats,
    state: Ints,
    edges: Ints,
) -> tuple[int, int]:
    """Follow open pairs one depth out, and return how many stay open and how many edges were drawn.

    Those that settle are added to `counts`. If there are `rates` instead, each of their pairs of rows is an
    edge when an exponential variate falls below its rate. One variate serves until it is used up, so the
    pairs between two edges are skipped. Edges beyond the room for them are only counted.
    """
    rows, segments, groups, first_child = level
    kept = drawn = 0
    variate = _exponential(state)
    for at in range(len(pairs)):
        first, second, detour = pairs[at, 0], pairs[at, 1], pairs[at, 2] + 2
        for s in range(first_child[first], first_child[first + 1]):
            right, width, low, high = (
                segments[s, RIGHT],
                segments[s, WIDTH],
                segments[s, GROUP],
                segments[s + 1, GROUP],
            )
            for t in range(s if first == second else first_child[second], first_child[second + 1]):
                shift = detour - 2 * depth
                if s == t and groups[high, START] - groups[low, START] == 1:
                    shift = -2 * groups[low, RING]
                elif right >= 0 and segments[t, RIGHT] >= 0:
                    steps = gap(size, right, width, segments[t, RIGHT], segments[t, WIDTH])
                    if steps <= reach:
                        onward[kept, 0], onward[kept, 1], onward[kept, 2] = s, t, min(steps, detour)
                        kept += 1
                        continue
                for one in range(low, high):
                    for other in range(segments[t, GROUP], segments[t + 1, GROUP]):
                        distance = groups[one, RING] + groups[other, RING] + shift
                        trials = groups[one, WEIGHT] * groups[other, WEIGHT]
                        if len(counts):
                            counts[distance] += trials if s == t else 2 * trials
                            continue
                        if distance >= len(rates):
                            break
                        rate, place = rates[distance], 0
                        while variate < (trials - place) * rate:
                            place += min(int(variate / rate), trials - place - 1)
                            a = groups[one, START] + place // groups[other, WEIGHT]
                            b = groups[other, START] + place % groups[other, WEIGHT]
                            if s != t or a < b:
                                if drawn < len(edges):
                                    edges[drawn, 0], edges[drawn, 1] = rows[a], rows[b]
                                drawn += 1
                                if drawn == MOST_EDGES:
                                    return 0, drawn
                            place, variate = place + 1, _exponential(state)
                        variate -= (trials - place) * rate
    return kept, drawn


@step
def _exponential(state: Ints) -> float:
    """Return an exponential variate from the generator SplitMix64, whose state is one number."""
    state[0] += -0x61C8864680B583EB
    bits = np.uint64(state[0])
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return -math.log((((bits ^ bits >> np.uint64(31)) >> np.uint64(11)) + 0.5) * 2.0**-53)
