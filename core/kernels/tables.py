"""The two inner loops of the template counter: sums of products of tables, and the table of all pairs.

A table is a run of keys and values. A value is a row of residues, as `counting.templates.residues` has them:
one int64 that wraps round if there are no moduli, and otherwise an int32 for each modulus.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import Ints, distinct, run_starts
from hyperscope.core.kernels import kernel

Array = NDArray[Any]

_FREE = -(2**31)  # no key has this value
_SPARE = 256  # cells, one for each distance that a byte can hold
_LANES = 8  # copies of the cells, which the columns use in turn. A power of two


class Accumulator(NamedTuple):
    """A hash table from keys to sums, which is never more than half full, and is empty between uses."""

    keys: Array
    sums: Ints
    used: Array
    """The positions that hold a key."""

    @classmethod
    def empty(cls, size: int, width: int) -> "Accumulator":
        """Return an accumulator whose size is a power of two, for values of `width` residues."""
        return cls(
            np.full(size, _FREE, np.int32), np.zeros((size, width), np.int64), np.empty(size // 2, np.uint32)
        )


@kernel
def add_products(
    ends: Ints,
    keys: Array,
    values: Array,
    starts: Ints,
    moduli: Ints,
    bounds: Ints,
    firsts: Ints,
    seconds: Ints,
    shifts: Ints,
    times: Array,
    held: Array,
    sums: Ints,
    used: Array,
    budget: int,
) -> tuple[int, bool]:
    """Append sums of products to the tables in `keys` and `values`, which begin at `starts`.

    Sum s has the products from `bounds[s]` to `bounds[s + 1]`, and is written from `ends[s]` on. It stops
    early when it has no more room, or has used up its `budget` of products. Return how many sums were made,
    and whether the accumulator `held`, `sums`, `used` was too small for the next.
    """
    mask, width = np.uint64(len(held) - 1), len(moduli)
    factor, squares = np.empty(width, np.int64), np.empty(width, np.int64)
    for column in range(width):
        squares[column] = moduli[column] * moduli[column]
    for made in range(len(bounds) - 1):
        end = ends[made]
        if budget < 0 or end + len(used) > len(keys):
            return made, False
        size = 0
        for term in range(bounds[made], bounds[made + 1]):
            low, high = starts[seconds[term]], starts[seconds[term] + 1]
            for one in range(starts[firsts[term]], starts[firsts[term] + 1]):
                if size + high - low > len(used):
                    return made, True
                budget -= high - low
                offset, scale = keys[one] + shifts[term], np.int64(times[term, 0]) * values[one, 0]
                for column in range(width):
                    factor[column] = np.int64(times[term, column]) * values[one, column] % moduli[column]
                for other in range(np.uint64(low), np.uint64(high)):
                    key = keys[other] + offset
                    at = np.uint64(key) & mask
                    while held[at] != key:
                        if held[at] == _FREE:
                            held[at], used[size] = key, at
                            size += 1
                        else:
                            at = (at + np.uint64(key * 0x9E3779B1 >> 12 | 1)) & mask
                    if not width:
                        sums[at, 0] += scale * values[other, 0]
                    for column in range(width):  # below the square of the modulus, to put off the division
                        total = sums[at, column] + factor[column] * values[other, column]
                        sums[at, column] = total - squares[column] if total >= squares[column] else total
        for at in used[:size]:
            keys[end], held[at], is_zero = held[at], _FREE, True
            for column in range(values.shape[1]):
                values[end, column] = sums[at, column] % moduli[column] if width else sums[at, column]
                sums[at, column] = 0
                is_zero &= values[end, column] == 0
            end += not is_zero
        ends[made + 1] = end
    return len(bounds) - 1, False


def pair_table(
    distances: Array,
    longest: int,
    unit: int,
    halved: bool,
    rows: Ints,
    row_keys: Ints,
    row_weights: Ints,
    columns: Ints,
    column_keys: Ints,
    column_weights: Ints,
) -> tuple[Ints, Ints]:
    """Return the table of the pairs of a row and a column of `distances`, by ascending row key.

    A pair's key is the sum of their keys and `unit` times their distance, which is at most `longest`. Its
    value is the product of their weights. If it is `halved`, the rows and the columns are the same
    ascending list, and each row is paired with the columns before it.
    """
    kinds, order = distinct(column_keys), row_keys.argsort(kind="stable")
    width, pairs = len(kinds) * (longest + 1), len(rows) * len(columns)
    room = len(run_starts(row_keys[order])) * width
    # A sum has to wait for the last one in the same cell. Lanes avoid that, but take longer to read out.
    lanes = np.zeros((_LANES if pairs > 64 * room else 1, width + _SPARE), np.int64)
    keys, values = np.empty(min(pairs, room), np.int64), np.empty((min(pairs, room), 1), np.int64)
    of_rows, of_columns = (order, rows, row_keys, row_weights), (columns, column_keys, column_weights)
    size = _count_pairs(distances, unit, halved, *of_rows, *of_columns, kinds, lanes, keys, values)
    return keys[:size], values[:size]


@kernel
def _count_pairs(
    distances: Array,
    unit: int,
    halved: bool,
    order: Ints,
    rows: Ints,
    row_keys: Ints,
    row_weights: Ints,
    columns: Ints,
    column_keys: Ints,
    column_weights: Ints,
    kinds: Ints,
    lanes: Ints,
    keys: Ints,
    values: Ints,
) -> int:
    """Fill `keys` and `values` for `pair_table`, and return their number.

    The rows of one key are counted together in `lanes`, by the column's kind of key and the distance.
    """
    size, width = 0, lanes.shape[1] - _SPARE
    span, cells, weights = width // max(len(kinds), 1), lanes.reshape(-1), column_weights.reshape(-1)
    # Usually most columns take part, at one weight. Then it is faster to go straight along the line, and to
    # count the other columns in the spare cells.
    straight = 3 * len(columns) > 2 * len(distances)
    offsets, by_column = np.empty(len(columns), np.uint32), np.full(len(distances), width, np.uint32)
    for column in range(len(columns)):
        straight &= weights[column] == weights[0]
        lane, kind = column & (len(lanes) - 1), np.searchsorted(kinds, column_keys[column])
        by_column[columns[column]] = offsets[column] = lane * lanes.shape[1] + kind * span
    for position in range(len(order)):
        row = order[position]
        line, weight = distances[rows[row]], row_weights[row, 0]
        if straight:
            weight *= weights[0]
            for column in range(np.uint64(rows[row] if halved else len(by_column))):
                cells[by_column[column] + line[column]] += weight
        else:
            for column in range(np.uint64(row if halved else len(columns))):
                cells[offsets[column] + line[np.uint64(columns[column])]] += weight * weights[column]
        if position + 1 == len(order) or row_keys[order[position + 1]] != row_keys[row]:
            for lane in range(1, len(lanes)):
                for cell in range(width):
                    lanes[0, cell] += lanes[lane, cell]
                    lanes[lane, cell] = 0
            for cell in range(width):
                if cells[cell]:
                    keys[size] = row_keys[row] + kinds[cell // span] + cell % span * unit
                    values[size, 0], cells[cell] = cells[cell], 0
                    size += 1
    return size


def warm_up() -> None:
    """Call each kernel with every kind of argument that it gets, so that it is compiled or loaded."""
    none, zero = np.zeros(0, np.int64), np.zeros(1, np.int64)
    for dtype in np.int64, np.int32:
        values = np.zeros((2, 2), dtype)
        tables = zero, np.zeros(0, np.int32), values, zero, none
        add_products(*tables, zero, none, none, none, values, *Accumulator.empty(2, 2), 0)
    choices = zero, zero, np.zeros((1, 1), np.int64)
    pair_table(np.zeros((1, 1), np.uint8), 0, 1, False, *choices, *choices)
