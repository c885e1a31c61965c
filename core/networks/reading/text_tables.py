"""Tables in text files, with the dialects of word2vec, KONECT, NetworkX and others."""

import itertools
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from hyperscope.core.errors import InputError
from hyperscope.core.files.numbers import is_number
from hyperscope.core.files.text import lines_of, rows, separator_of
from hyperscope.core.limits import check_claimed_nodes
from hyperscope.core.networks.reading.headings import is_known_header
from hyperscope.core.networks.reading.table import (
    Table,
    are_numbers,
    graph_tables,
    text_column,
)
from hyperscope.core.networks.reading.text_columns import table_of_rows
from hyperscope.core.networks.reading.text_headers import Row, Top, is_count, take_top

_COMMENT = "#%"
_SAMPLE = 500  # rows from which the width and the kinds of the columns are judged
_EDGE_DATA = re.compile(r"[ \t,;]\{(['\"].*)?\}[ \t]*(?=\r|$)", re.MULTILINE)  # by NetworkX's write_edgelist
_TUPLE = re.compile(r"\s*\(([^()]*,[^()]*)\),?\s*")  # as Python prints an edge
_KONECT = re.compile(r"\s*(sym|asym|bip)\b")
_OWN_FORMAT = re.compile(r'name,r,theta(,.*)?\r?\n"')


def text_tables(title: str, text: str, header: bool | None = None) -> list[Table]:
    """Return the table in a text, or the two of a graph. `header` says whether it has one, if known."""
    comments = _comments(text)
    first_line = next((line for line in lines_of(text) if line.strip()[:1] not in _COMMENT), "")
    if has_edge_data := bool(_EDGE_DATA.search(first_line)):
        text = _EDGE_DATA.sub("", text)
    if _TUPLE.fullmatch(first_line):
        text = "\n".join(_TUPLE.sub(r"\1", line).replace("'", '"') for line in lines_of(text))
    all_rows = partial(rows, text, _COMMENT)
    top = Top(title, list(itertools.islice(all_rows(), _SAMPLE)))
    if not top.sample:
        raise InputError(f"{title} has no rows. It should hold coordinates or edges, one to a line.")
    spaced = separator_of(text, _COMMENT) == " "
    if header is None and (dimension := _word2vec_dimension(top.rows, text, spaced)):
        return [_word2vec(top, text, dimension, spaced)]
    if comments:
        top.notes.append(f"{title}: lines that begin with # or % were read as comments: {len(comments):,}.")
    if header is None and _is_sif_with_lists(top.rows):
        return _adjacency_list(title, ((line, [cells[0], *cells[2:]]) for line, cells in all_rows()))
    if header is None and _is_adjacency_list(top.rows, comments):
        return _adjacency_list(title, all_rows())

    layout = take_top(top, comments, header, quoted=first_line.lstrip().startswith('"'))
    counts = _counts_of_a_graph(top, all_rows) if header is None and not top.header else None
    if not top.rows:
        raise InputError(f"{title} has a header and no rows.")
    table = table_of_rows(top, lambda: itertools.islice(all_rows(), top.taken, None), spaced)
    table.comments = "\n".join(comments)
    table.layout = "r,theta" if _OWN_FORMAT.match(text) else layout
    table.with_header = lambda wanted: text_tables(title, text, wanted)[-1]
    konect = _KONECT.match(comments[0]) if comments else None
    if has_edge_data or konect or counts is not None:
        table.holds = "edges"
    if konect:
        _apply_konect(table, konect[1])
    if counts is None:
        return [table]
    table.node_table = graph_tables(title, list(map(str, range(counts))), [])[0]
    return [table.node_table, table]


def _comments(text: str) -> list[str]:
    """Return what follows the mark on each line that is a comment."""
    if not any(mark in text for mark in _COMMENT):
        return []
    lines = map(str.lstrip, lines_of(text))
    return [line[1:] for line in lines if line.startswith(tuple(_COMMENT))]


def _counts_of_a_graph(top: Top, all_rows: Callable[[], Iterator[Row]]) -> int | None:
    """Take off a first line with the numbers of nodes and edges, and return the former."""
    if len(top.rows) < 2 or len(top.rows[0]) != 2 or not all(map(is_count, top.rows[0])):
        return None
    nodes, edges = map(int, top.rows[0])
    found = 0
    for _, cells in itertools.islice(all_rows(), top.taken + 1, None):
        found += 1
        if found > edges or not all(is_count(end) and int(end) < nodes for end in cells[:2]):
            return None
    if found != edges:
        return None
    top.take(1, "the numbers of nodes and edges")
    check_claimed_nodes(nodes, edges, top.title)
    return nodes


def _word2vec_dimension(sample: list[list[str]], text: str, spaced: bool) -> int | None:
    """Return the dimension, if the first line is word2vec's count and dimension."""
    counts = [cell for cell in sample[0] if cell]
    if len(counts) != 2 or not all(map(is_count, counts)) or int(counts[1]) < 2:
        return None
    dimension = int(counts[1])
    second = next(itertools.islice(_vector_rows(text, dimension), 1), (0, []))[1] if spaced else None
    cells = second or (sample[1] if len(sample) > 1 else [])
    if len(cells) <= dimension or not are_numbers(cells[-dimension:]):
        return None
    # Three whole numbers are an edge and its weight, unless the count is right too.
    return dimension if not all(map(is_count, cells)) or len(sample) == int(counts[0]) + 1 else None


def _vector_rows(text: str, dimension: int) -> Iterator[Row]:
    """Yield the name and the entries on each line after the counts. A name can be any text at all."""
    started = False
    for number, line in enumerate(lines_of(text), 1):
        cells = line.strip(" \t").rsplit(None, dimension)
        is_vector = len(cells) > dimension and is_number(cells[1]) and is_number(cells[-1])
        if not cells or (cells[0][0] in _COMMENT and not is_vector):
            continue
        if started:
            quoted_phrase = re.fullmatch('"([^"]* [^"]*)"', cells[0])
            yield number, [quoted_phrase[1], *cells[1:]] if quoted_phrase else cells
        started = True


def _word2vec(top: Top, text: str, dimension: int, spaced: bool) -> Table:
    def body() -> Iterator[Row]:
        return _vector_rows(text, dimension) if spaced else itertools.islice(rows(text, ""), 1, None)

    where, count = f"{top.title}, line {top.sample[0][0]:,}", int(top.rows[0][0])
    top.take(1, "word2vec's count and dimension")
    top.sample, top.taken = list(itertools.islice(body(), _SAMPLE)), 0
    table = table_of_rows(top, body, spaced=False, text_first=True)
    if count != len(table):
        raise InputError(
            f"{where} promises {count:,} points, but {len(table):,} follow. "
            "Get the whole file, or correct that count."
        )
    table.holds = "points"
    return table


def _is_sif_with_lists(sample: list[list[str]]) -> bool:
    """Return whether each line is a node, a relation, and any number of nodes, as in Cytoscape's SIF."""
    sample = [[cell for cell in cells if cell] for cells in sample]
    relations = [cells[1] for cells in sample if len(cells) > 1]
    nodes = {cell for cells in sample for cell in [cells[0], *cells[2:]]}
    lengths = set(map(len, sample))
    return (
        len(lengths) > 1
        and 2 not in lengths
        and 2 * len(set(relations)) <= len(relations)
        and nodes.isdisjoint(relations)
        and not any(map(is_number, nodes.union(relations)))
        and not is_known_header(sample[0])
        and any(cells[0] in other[2:] for cells in sample[:50] for other in sample)
    )


def _is_adjacency_list(sample: list[list[str]], comments: list[str]) -> bool:
    """Return whether each line is a node and then its neighbours."""
    sample = [[cell for cell in cells if cell] for cells in sample]
    lengths = Counter(map(len, sample))
    if len({cells[0] for cells in sample}) < len(sample):
        return False
    if any(each.startswith(" GMT ") for each in comments[:3]) or all(row[0][-1] == ":" for row in sample):
        return True  # NetworkX's write_adjlist dates its files
    words = [cell for cells in sample for cell in cells]
    alike = all(map(is_count, words)) or not any(map(is_number, words))
    heads = {cells[0] for cells in sample}
    listed = [cell in heads for cells in sample for cell in cells[1:]]
    ragged = len(lengths) >= 3 or (max(lengths) >= 3 and lengths[1] >= 2)
    return alike and ragged and 10 * sum(listed) >= len(listed)


def _adjacency_list(title: str, all_rows: Iterable[Row]) -> list[Table]:
    places: dict[str, int] = {}
    ends = array("i")
    for _, cells in all_rows:
        head, *others = filter(None, cells)
        node = places.setdefault(head.removesuffix(":"), len(places))
        for other in others:
            ends.extend((node, places.setdefault(other.removesuffix(","), len(places))))
    tables = graph_tables(title, list(places), np.array(ends).reshape(-1, 2), directed=True)
    tables[-1].notes.append(f"{title} was read as a node and then its neighbours on each line.")
    return tables


def _apply_konect(table: Table, kind: str) -> None:
    table.directed = kind == "asym"
    if kind == "bip" and len(table.columns) > 1:
        for place, side in enumerate(("left", "right")):
            table.columns[place] = text_column("", (f"{side} {end}" for end in table.columns[place].texts()))
        table.notes.append(f"{table.title} numbers its two sides apart, so names begin with left or right.")
