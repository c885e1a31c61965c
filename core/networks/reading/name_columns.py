"""Which column of a table names its rows."""

from hyperscope.core.networks.reading.headings import HEADINGS, is_identifier, key_of, means
from hyperscope.core.networks.reading.table import Table

MOSTLY_DISTINCT = 0.6  # a column that varies less holds classes, and one that varies more holds names


def name_column(table: Table, coordinates: list[int]) -> int | None:
    """Return the column that names the rows. One that repeats a lot, or a label that repeats, is a class."""
    columns = {place: column for place, column in enumerate(table.columns) if place not in coordinates}
    if len(table.columns) == 1:
        only = table.columns[0]
        return 0 if only.kind == "text" and only.variety == 1 and key_of(only.heading) != "class" else None
    keys = {key_of(column.heading): place for place, column in reversed(columns.items())}
    for word in HEADINGS["name"]:
        if word in keys:
            column = columns[keys[word]]
            is_class = word == "label" and (column.variety < 1 or (column.kind != "text" and keys[word] > 0))
            if not is_class and (column.variety > MOSTLY_DISTINCT or coordinates):
                return keys[word]
    free = {
        place: column
        for place, column in columns.items()
        if column.kind != "real" and not means(column.heading, "class")
    }
    first = first_data_column(table)
    if first in free and free[first].variety > MOSTLY_DISTINCT and (free[first].kind == "text" or not first):
        names_follow = 1 in free and free[1].kind == "text" and free[1].variety == 1
        if not (free[first].kind == "whole" and names_follow):
            return first
    for place, column in free.items():
        is_text = column.kind == "text" and (place <= 1 or len(table) > 5)
        if (is_text or is_identifier(column.heading)) and column.variety == 1:
            return place
    return 0 if first else None


def first_data_column(table: Table) -> int:
    """Return 1 if the first column only numbers the rows, as pandas and R write it, and else 0."""
    first = table.columns[0]
    unheaded = table.has_header and first.heading in ("", "Unnamed: 0", "index")
    return int(unheaded and len(table.columns) > 2 and first.kind == "whole" and first.variety == 1)
