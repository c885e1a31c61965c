"""Which columns of a table are the ends of edges, and whether they are edges and not facts."""

import itertools
import re
from collections import Counter
from collections.abc import Set
from typing import NamedTuple

import numpy as np

from hyperscope.core.graphs import adjacency
from hyperscope.core.networks.reading.headings import find_heading, key_of, means
from hyperscope.core.networks.reading.name_columns import MOSTLY_DISTINCT, first_data_column
from hyperscope.core.networks.reading.table import Column, Table

_FEW_ROWS = 6  # below this, a list of classes cannot be told from a few edges


class KnownNodes(NamedTuple):
    """What other tables say about the nodes."""

    names: Set[str] = frozenset()
    """All that the nodes are called."""
    total: int | None = None
    """How many there are, if a table lists them."""


def headed_ends(table: Table) -> tuple[int, int] | None:
    """Return the columns that the header calls the ends of edges, if it does."""
    headings = [column.heading for column in table.columns]
    source, target = find_heading(headings, "source"), find_heading(headings, "target")
    if source is None or target is None or table.holds == "nodes":
        return None
    are_fractions = table.columns[source].kind == table.columns[target].kind == "real"
    return None if are_fractions and key_of(headings[source]) != "source" else (source, target)


def share_among(column: Column, names: Column | Set[str]) -> float:
    """Return the share of a column's cells that are among some names. It is 1 if there are no cells."""
    among = set(names.categories.texts) if isinstance(names, Column) else names
    codes, texts = column.categories
    return float(np.array([text in among for text in texts])[codes].mean()) if len(codes) else 1.0


def likely_ends(table: Table, known: Set[str]) -> tuple[int, int] | None:
    """Return the two columns that would be the ends, if the table held edges."""
    first = first_data_column(table)
    columns = table.columns[first : first + 3]
    if len(columns) < 2 or "real" in (columns[0].kind, columns[1].kind):
        return None
    if len(columns) == 3 and columns[1].kind == "text" and columns[2].kind in (columns[0].kind, "text"):
        names = set(columns[0].categories.texts) | known
        middle, last = (share_among(column, names) for column in columns[1:])
        kinds = [len(column.categories.texts) for column in columns]
        is_rarest = kinds[1] == 1 or (kinds[1] < min(kinds[0], kinds[2]) and columns[1].variety <= 0.5)
        if not middle and (last or (is_rarest and columns[0].variety < 1)):
            return first, first + 2  # a relation stands between them
    return first, first + 1


def has_sure_edges(table: Table) -> bool:
    """Return whether two columns before some fractions are an edge's ends, and not a name and a class."""
    ends = likely_ends(table, set())
    if ends is None:
        return False
    source, target = (table.columns[place] for place in ends)
    if source.variety <= MOSTLY_DISTINCT:
        return target.variety < 1 or source.kind == target.kind
    return (
        source.kind == target.kind
        and share_among(target, source) > 0
        and bool(are_edges(table, ends, KnownNodes()))
    )


def are_edges(table: Table, ends: tuple[int, int], known: KnownNodes) -> bool | None:
    """Return whether two columns are the ends of edges and not facts, or `None` if they could be either."""
    source, target = (table.columns[place] for place in ends)
    alike = source.kind == target.kind
    sources_known = share_among(source, known.names)
    # Beside names in words, numbers are classes or ids, even though rows go by numbers too.
    recurring = share_among(target, set(source.categories.texts) | (known.names if alike else set()))
    if means(target.heading, "class") or (means(source.heading, "class") and means(target.heading, "name")):
        return False
    is_index = table.has_header and not source.heading
    if (means(source.heading, "name") or is_index) and source.variety == 1:
        return target.kind == "text" and recurring > 0.9
    if source.variety < 1:
        if not sources_known and target.variety == 1 and share_among(target, known.names) > 0.5:
            return False  # a class, and then a name
        if not sources_known and len(table) == known.total and not share_among(target, source):
            return target.variety > 0.5  # two classes, in the order of the nodes
        if known.total and sources_known > 0.5 and not recurring and source.kind == "text":
            return False  # several classes for one node
        # A row for each node, with few different numbers in it, is more likely a row of classes.
        return None if len(table) == known.total and source.variety + target.variety < 0.5 else True
    # Each node has at most one row, as in a list of classes but also of parents.
    if recurring < 0.5 and (sources_known > 0.5 or len(table) == known.total):
        return False
    if not alike and not recurring and target.variety <= 0.5 and len(table) >= _FEW_ROWS:
        return False if known.names else None
    if target.variety > 0.5 or len(table) < _FEW_ROWS or (source.kind == "text" and recurring):
        return True
    return True if _is_tree(source, target) else None


def _is_tree(source: Column, target: Column) -> bool:
    places = {text: place for place, text in enumerate(source.categories.texts)}
    targets = np.array([places.setdefault(text, len(places)) for text in target.categories.texts])
    if len(places) != len(source) + 1:
        return False
    edges = np.column_stack([source.categories.codes, targets[target.categories.codes]])
    return bool(np.isfinite(adjacency(edges, len(places)).hops_from(0)).all())


def first_row_is_header(table: Table, known: KnownNodes) -> bool:
    """Return whether a first row of words is a header, because they name nothing that the others name."""
    if table.has_header or table.with_header is None or len(table) < 3:
        return False
    columns = table.columns[:2]
    words = [column.text(0) for column in columns]
    if words == ["0"] and len(table) - 1 == known.total:  # pandas' heading for a Series without a name
        return True
    if any(word in known.names or not re.search(r"[^\W\d]", word) for word in words):
        return False
    uses: Counter[str] = Counter()
    for column in columns:
        codes, texts = column.categories
        uses.update(dict(zip(texts, np.bincount(codes, minlength=len(texts)).tolist(), strict=True)))
    if any(uses[word] > 1 for word in words):
        return False
    if len(table) - 1 == known.total or share_among(columns[0], known.names) > 0.5:
        return True
    if len(columns) < 2:
        return False
    others = [text for text in itertools.islice(uses, 2_000) if text not in words]
    if {_shape(word) for word in words}.isdisjoint(map(_shape, others)) and min(map(len, words)) > 2:
        return True
    stem = words[0][:-1]  # as in gene1 and gene2
    if len(stem) > 2 and stem == words[1][:-1]:
        return not any(text.startswith(stem[:3]) for text in others)
    # An edge that touches no other is rare, unless the file has more of them.
    once = [
        np.array([uses[text] == 1 for text in each.categories.texts])[each.categories.codes]
        for each in columns
    ]
    are_words = all(re.fullmatch(r"[^\W\d]{4,}([ _][^\W\d]+)?", word) for word in words)
    return are_words and len(table) >= _FEW_ROWS and int((once[0] & once[1]).sum()) == 1


def _shape(text: str) -> str:
    """Return a text's pattern of capitals, small letters and digits: P001 and Q17 have the same."""
    return re.sub("[0-9]+", "0", re.sub("[A-Z]+", "A", re.sub(r"[^\W0-9A-Z_]+", "a", text)))
