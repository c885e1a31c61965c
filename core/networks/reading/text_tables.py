"""Tables in text files: where the header is, and the dialects of word2vec, KONECT, NetworkX and others."""

import itertools
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from hyperscope.core.errors import InputError
from hyperscope.core.files.numbers import is_number
from hyperscope.core.files.text import lines_of, rows, separator_of, unescape_formula
from hyperscope.core.limits import check_attribute_count, check_claimed_nodes
from hyperscope.core.networks.reading.headings import HEADINGS, is_known_header, key_of, means
from hyperscope.core.networks.reading.table import (
    Categories,
    Column,
    Table,
    are_numbers,
    columns_of,
    graph_tables,
    parse_numbers,
    text_column,
)
from hyperscope.core.progress import report

Row = tuple[int, list[str]]
"""The number of a line, and its cells."""

PREVIEW_ROWS = 3

_COMMENT = "#%"
_HEADS = 10  # rows among which the header is looked for
_SAMPLE = 500  # rows from which the width and the kinds of the columns are judged
_CHUNK = 20_000  # cells that are held as Python strings at one time
_EDGE_DATA = re.compile(r"[ \t,;]\{(['\"].*)?\}[ \t]*(?=\r|$)", re.MULTILINE)  # by NetworkX's write_edgelist
_TUPLE = re.compile(r"\s*\(([^()]*,[^()]*)\),?\s*")  # as Python prints an edge
_KONECT = re.compile(r"\s*(sym|asym|bip)\b")
_OWN_FORMAT = re.compile(r'name,r,theta(,.*)?\r?\n"')


@dataclass
class _Top:
    """The first rows of a file, from which all that stands above the data is taken off."""

    title: str
    sample: list[Row]
    taken: int = 0
    header: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def rows(self) -> list[list[str]]:
        return [cells for _, cells in self.sample[self.taken :]]

    def take(self, count: int, what: str) -> None:
        if count:
            self.notes.append(f"{self.title}, line {self.sample[self.taken][0]:,} was read as {what}.")
            self.taken += count

    def take_header(self) -> None:
        self.header = self.rows[0]
        self.take(1, "the header")


def text_tables(title: str, text: str, header: bool | None = None) -> list[Table]:
    """Return the table in a text, or the two of a graph. `header` says whether it has one, if known."""
    comments = _comments(text)
    first_line = next((line for line in lines_of(text) if line.strip()[:1] not in _COMMENT), "")
    if has_edge_data := bool(_EDGE_DATA.search(first_line)):
        text = _EDGE_DATA.sub("", text)
    if _TUPLE.fullmatch(first_line):
        text = "\n".join(_TUPLE.sub(r"\1", line).replace("'", '"') for line in lines_of(text))
    all_rows = partial(rows, text, _COMMENT)
    top = _Top(title, list(itertools.islice(all_rows(), _SAMPLE)))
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

    layout = _take_top(top, comments, header, quoted=first_line.lstrip().startswith('"'))
    counts = _counts_of_a_graph(top, all_rows) if header is None and not top.header else None
    if not top.rows:
        raise InputError(f"{title} has a header and no rows.")
    table = _table(top, lambda: itertools.islice(all_rows(), top.taken, None), spaced)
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


def _take_top(top: _Top, comments: list[str], header: bool | None, quoted: bool) -> str | None:
    """Take off any title and header. Return the layout, if what stood there settles it."""
    for row, cells in enumerate(top.rows[:_HEADS] if header is not False else []):
        if list(map(key_of, cells))[:4] == ["n", "r", "alpha", "t"]:
            top.take(row + 2, "the model's parameters, with the next")
            return "r,theta"
        # Further down, such words are more likely the names of nodes, unless only titles stand above them.
        above_are_shorter = all(sum(map(bool, above)) < len(cells) for above in top.rows[:row])
        if is_known_header(cells) and (above_are_shorter or any(map(is_number, top.rows[-1]))):
            top.take(row, "a title")
            top.take_header()
            break
    else:
        wide = [any(cells[1:]) for cells in top.rows]
        if 2 * sum(wide) >= len(wide):
            top.take(wide.index(True) if True in wide[:_HEADS] else 0, "a title")
        if header or (header is None and _looks_like_header(top.rows[0], top.rows[1:], quoted)):
            top.take_header()
    width = _usual_width(top.rows)
    if top.header and _has_row_labels(top.header, top.rows, quoted):
        top.header = ["", *top.header]
    for words in map(str.split, comments if header is None else []):
        if not top.header and len(words) == width and is_known_header(words):
            top.header = words
    return None


def _looks_like_header(first: list[str], rest: list[list[str]], quoted: bool) -> bool:
    """Return whether the first row differs from those below it as headings do."""
    if not rest:
        return False
    width = _usual_width(rest)
    if width == 1:
        return (
            is_known_header(first)
            or any(means(first[0], each) for each in ("name", "class"))
            or (not is_number(first[0]) and are_numbers(row[0] for row in rest))
        )
    if first[0] == "" and all(first[1:]):  # pandas and R leave the heading of the index blank
        return True
    if len(first) == width - 1 and quoted and not any(map(is_number, first)):
        return all(len(row) == width for row in rest)
    below = list(zip(*(row for row in rest if len(row) == width), strict=True))
    numeric = [are_numbers(cells) for cells in below]
    if not any(map(is_number, first)):
        if len(first) > 1 and any(numeric[1:]) and not are_numbers(first[1:]):
            return True
        recurs = not set(first).isdisjoint(itertools.chain(*below))
        known = [any(key_of(cell) in HEADINGS[each] for each in ("name", "class")) for cell in first]
        return not recurs and (all(known) or (numeric[0] and len(rest) > 1))
    return _numbers_its_columns(first, below)


def _numbers_its_columns(first: list[str], below: list[tuple[str, ...]]) -> bool:
    """Return whether a row is pandas' default header 0, 1, …, over columns that hold something else."""
    places = [place for place, cell in enumerate(first[: len(below)]) if is_number(cell)]
    if len(places) < 2 or [first[place] for place in places] != list(map(str, range(len(places)))):
        return False
    cells = [cell for place in places for cell in below[place]]
    if len(places) < len(first) and any(means(cell, "name") or means(cell, "class") for cell in first):
        return True
    unlike = [not is_number(cell) or bool(re.search("[.,][0-9]{3}", cell)) for cell in cells]
    return 2 * sum(unlike) > len(cells)


def _has_row_labels(header: list[str], rest: list[list[str]], quoted: bool) -> bool:
    """Return whether a header is one cell short because the rows begin with labels, as R writes them."""
    if not rest or any(len(row) != len(header) + 1 or not row[-1] for row in rest):
        return False
    # Otherwise the extra cell is the second word of each name.
    return quoted or not means(header[0], "name") or all(row[0].isdigit() for row in rest)


def _usual_width(sample: list[list[str]]) -> int:
    return Counter(map(len, sample)).most_common(1)[0][0] if sample else 0


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10


def _counts_of_a_graph(top: _Top, all_rows: Callable[[], Iterator[Row]]) -> int | None:
    """Take off a first line with the numbers of nodes and edges, and return the former."""
    if len(top.rows) < 2 or len(top.rows[0]) != 2 or not all(map(_is_count, top.rows[0])):
        return None
    nodes, edges = map(int, top.rows[0])
    found = 0
    for _, cells in itertools.islice(all_rows(), top.taken + 1, None):
        found += 1
        if found > edges or not all(_is_count(end) and int(end) < nodes for end in cells[:2]):
            return None
    if found != edges:
        return None
    top.take(1, "the numbers of nodes and edges")
    check_claimed_nodes(nodes, edges, top.title)
    return nodes


def _word2vec_dimension(sample: list[list[str]], text: str, spaced: bool) -> int | None:
    """Return the dimension, if the first line is word2vec's count and dimension."""
    counts = [cell for cell in sample[0] if cell]
    if len(counts) != 2 or not all(map(_is_count, counts)) or int(counts[1]) < 2:
        return None
    dimension = int(counts[1])
    second = next(itertools.islice(_vector_rows(text, dimension), 1), (0, []))[1] if spaced else None
    cells = second or (sample[1] if len(sample) > 1 else [])
    if len(cells) <= dimension or not are_numbers(cells[-dimension:]):
        return None
    # Three whole numbers are an edge and its weight, unless the count is right too.
    return dimension if not all(map(_is_count, cells)) or len(sample) == int(counts[0]) + 1 else None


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


def _word2vec(top: _Top, text: str, dimension: int, spaced: bool) -> Table:
    def body() -> Iterator[Row]:
        return _vector_rows(text, dimension) if spaced else itertools.islice(rows(text, ""), 1, None)

    where, count = f"{top.title}, line {top.sample[0][0]:,}", int(top.rows[0][0])
    top.take(1, "word2vec's count and dimension")
    top.sample, top.taken = list(itertools.islice(body(), _SAMPLE)), 0
    table = _table(top, body, spaced=False, text_first=True)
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
    alike = all(map(_is_count, words)) or not any(map(is_number, words))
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


def _table(top: _Top, body: Callable[[], Iterator[Row]], spaced: bool, text_first: bool = False) -> Table:
    """Return the table of the rows that `body` yields. Only a few of them are held as strings at a time."""
    width = _width(top, spaced)
    last_two = [[row[place] for row in top.rows if len(row) > 1] for place in (-2, -1)]
    last_two_are_real = all(are_numbers(cells) and not all(map(_is_count, cells)) for cells in last_two)

    def fitted(each: Iterable[Row]) -> Iterator[Row]:
        for line, cells in each:
            if len(cells) != width:
                cells = _fitted(cells, width, spaced, last_two_are_real, f"{top.title}, line {line:,}")
            yield line, cells

    def written(place: int) -> Categories:
        return Categories.of(unescape_formula(cells[place]) for _, cells in fitted(body()))

    sample = [cells for _, cells in fitted(top.sample[top.taken :])]
    numeric = [are_numbers(cells[:100]) for cells in zip(*sample, strict=True)]
    numeric[0] = numeric[0] and not text_first
    builders = [_NumberBuilder() if each else _TextBuilder() for each in numeric]
    lines, remaining = array("i"), fitted(body())
    while chunk := list(itertools.islice(remaining, max(_CHUNK // width, 100))):
        report()
        lines.extend(line for line, _ in chunk)
        check_attribute_count(len(lines), width, top.title)
        for builder, cells in zip(builders, zip(*(cells for _, cells in chunk), strict=True), strict=True):
            builder.add(cells)
    headings = [*map(unescape_formula, top.header), *[""] * width]
    columns = [
        column
        for place, builder in enumerate(builders)
        for column in builder.columns(headings[place], partial(written, place))
    ]
    preview = sample[:PREVIEW_ROWS] if len(columns) == width else None
    without_gaps = range(lines[0], lines[-1] + 1)
    numbers = without_gaps if len(without_gaps) == len(lines) else lines
    return Table(top.title, columns, numbers, "line", notes=top.notes, preview=preview)


def _width(top: _Top, spaced: bool) -> int:
    """Return the number of columns. Where spaces separate the cells, names of several words add none."""
    usual = _usual_width(top.rows)
    # Spreadsheets end their rows with empty cells.
    usual = min(usual, 1 + max(place for row in top.rows for place, cell in enumerate(row) if cell))
    if top.header:
        headed = 1 + max(place for place, cell in enumerate(top.header) if cell)
        return min(usual, len(top.header)) if spaced else max(usual, headed)
    if spaced and usual > 3:
        words = [len(list(itertools.takewhile(lambda cell: not is_number(cell), row))) for row in top.rows]
        numbers = {len(row) - count for row, count in zip(top.rows, words, strict=True)}
        if len(numbers) == 1 and min(words) == 1 and min(numbers) > 1:
            return 1 + min(numbers)
    return usual


def _fitted(cells: list[str], width: int, spaced: bool, are_points: bool, where: str) -> list[str]:
    """Return the cells of a row that has too many or too few."""
    extra = len(cells) - width
    if extra < 0 or not any(cells[width:]):
        return [*cells, *[""] * -extra][:width]
    if width == 1:
        return [" ".join(cells)]
    if spaced and not is_number(cells[1]) and all(map(is_number, cells[-2:])):
        return [" ".join(cells[: extra + 1]), *cells[extra + 1 :]]
    if are_points:
        raise InputError(
            f"{where} has {len(cells)} cells, and the others {width}. Put quotes round a name that holds the "
            "separator."
        )
    return cells[:width]  # an edge with more data than the others


class _NumberBuilder:
    """Collects a column of numbers."""

    def __init__(self) -> None:
        self._values, self._plain = array("d"), True

    def add(self, cells: Sequence[str]) -> None:
        values, plain = parse_numbers(cells)
        self._values.frombytes(values.tobytes())
        self._plain = self._plain and plain

    def columns(self, heading: str, written: Callable[[], Categories]) -> list[Column]:
        values = np.frombuffer(self._values)
        if not self._plain:
            return [Column(heading, values, written)]
        return [Column(heading, values.astype(np.int32) if np.abs(values).max() < 2**31 else values)]


class _TextBuilder:
    """Collects a column of text."""

    def __init__(self) -> None:
        self._codes, self._places = array("i"), dict[str, int]()

    def add(self, cells: Sequence[str]) -> None:
        places = self._places
        self._codes.extend([places.setdefault(cell, len(places)) for cell in cells])

    def columns(self, heading: str, written: Callable[[], Categories]) -> list[Column]:
        merged = Categories.of(map(unescape_formula, self._places))
        categories = Categories(merged.codes[np.frombuffer(self._codes, np.int32)], merged.texts)
        column = Column(heading, None, lambda: categories)
        if merged.texts[0].startswith(("[", "(")) and len(vectors := columns_of(heading, column.texts())) > 1:
            return vectors
        return [column]
