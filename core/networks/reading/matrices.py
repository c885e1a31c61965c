"""Tables that need another shape: adjacency matrices, one-hot classes, and those on their side."""

from collections import Counter

import numpy as np

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.networks.reading import layouts
from hyperscope.core.networks.reading.objects import matrix_tables
from hyperscope.core.networks.reading.table import Column, Table, text_column


def reshaped(table: Table) -> list[Table]:
    """Return the tables that a matrix stands for, or else the table itself."""
    if table.holds or table.layout:
        return [table]
    if classes := _one_hot_classes(table):
        return [classes]
    labelled = len(table.columns) == len(table) + 1 and table.columns[0].kind != "real" and table.has_header
    numbers = [column.numbers for column in table.columns[labelled:]]
    is_square = len(numbers) == len(table) > 2
    if any(each is None for each in numbers) or not (is_square or len(numbers) > 2 * len(table) > 2):
        return [table]
    matrix = np.column_stack([each for each in numbers if each is not None])
    if not is_square:
        return [_transposed(table, matrix.astype(np.float64))]
    symmetric = np.array_equal(matrix, matrix.T)
    sparse = 2 * np.count_nonzero(matrix) < matrix.size and not matrix.diagonal().any() and len(matrix) > 3
    if matrix.min() < 0 or not (symmetric or sparse or np.isin(matrix, (0, 1)).all()):
        return [table]
    if np.count_nonzero(matrix) >= len(matrix) * (len(matrix) - 1) and not np.isin(matrix, (0, 1)).all():
        raise InputError(
            f"{table.title} has a number for every pair of nodes, like a matrix of distances. Give "
            "coordinates, or a matrix that is 0 where there is no edge."
        )
    names = [column.heading or str(place) for place, column in enumerate(table.columns[labelled:])]
    names = table.columns[0].texts() if labelled else names
    if len(set(names)) < len(names):
        raise InputError(f"{table.title} has the name {quoted(Counter(names).most_common(1)[0][0])} twice.")
    tables = matrix_tables(table.title, names, np.argwhere(matrix))
    tables[-1].title = f"{table.title} (edges)"
    tables[-1].notes += [*table.notes, f"{table.title} was read as an adjacency matrix."]
    return tables


def _one_hot_classes(table: Table) -> Table | None:
    """Return the classes of a tall table that has one 1 in each row and is otherwise 0."""
    numbers = [column.numbers for column in table.columns if column.numbers is not None]
    if not 1 < len(numbers) == len(table.columns) < len(table) - 1 or not np.isin(numbers[0], (0, 1)).all():
        return None
    matrix = np.column_stack(numbers)
    if not (
        np.isin(matrix, (0, 1)).all() and (matrix.sum(axis=1) == 1).all() and matrix.any(axis=0).sum() > 1
    ):
        return None
    names = [column.heading or str(place) for place, column in enumerate(table.columns)]
    column = text_column("class", (names[place] for place in matrix.argmax(axis=1).tolist()))
    note = f"{table.title} has one 1 in each row, which was read as the row's class."
    return Table(f"{table.title} (classes)", [column], notes=[*table.notes, note], optional=table.optional)


def _transposed(table: Table, matrix: np.ndarray) -> Table:
    """Return a wide table with rows and columns swapped, if only then are its rows points or edges."""

    def are_points(values: np.ndarray) -> bool:
        return bool(layouts.find_hyperboloid(values) or (layouts.norms(values) < 1).all())

    if table.has_header or not np.isfinite(matrix).all():
        return table
    are_pairs = len(matrix) == 2 and all(column.kind == "whole" for column in table.columns)
    # Long vectors often have small entries, so only a few rows can be told to be the dimensions.
    if not are_pairs and (len(matrix) > 3 or are_points(matrix) or not are_points(matrix.T)):
        return table
    note = f"{table.title} has {len(matrix)} rows, so its columns were read as rows."
    return Table(
        f"{table.title} (turned)",
        [Column("", row) for row in matrix],
        unit="column",
        notes=[*table.notes, note],
    )
