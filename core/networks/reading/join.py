"""One list of nodes from all tables. Rows are matched by name, by id, or else by their order."""

import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.graphs import distinct_arcs, simple_edges
from hyperscope.core.networks.reading.roles import Assignment, key_columns
from hyperscope.core.networks.reading.table import Column, Table

_NO_NODE = -1


class _Key(NamedTuple):
    """One way to call the nodes."""

    nodes: dict[str, int]
    note: str = ""
    """What to tell the user if it is used."""

    def find(self, texts: list[str]) -> Ints:
        return np.array([self.nodes.get(text, _NO_NODE) for text in texts], np.int64)


class Join:
    """The nodes, facts and edges of some tables. The table of coordinates decides which nodes there are."""

    def __init__(self, assignments: list[Assignment]) -> None:
        self.names: list[str] = []
        self.attributes: dict[str, list[Any]] = {}
        self.notes: list[str] = []
        self.lost = False
        """Whether some edges or nodes of a graph have no coordinates."""
        self._rows: dict[Table, Ints] = {}
        self._edge_tables = [each for each in assignments if "target" in each.roles]
        node_tables = [
            each for each in assignments if "source" not in each.roles and set(each.roles) != {"skip"}
        ]
        self._points = next((each for each in node_tables if each.points), None)
        graphs = [each for each in node_tables if each.table.holds == "nodes" or "target" in each.roles]
        bare_lists = [each for each in node_tables if not each.points and not each.table.has_header]
        self._several_class_lists = sum("fact" in each.roles for each in bare_lists) > 1
        if self._points:
            self._start_from_points(self._points)
        elif graphs or self._edge_tables:
            self._start_from_graphs(graphs)
        else:
            titles = " and ".join(each.table.title for each in assignments)
            raise InputError(
                f"No coordinates and no edges were found in {titles}, only facts about nodes. "
                "Give the file of coordinates or edges too, or give the roles of the columns."
            )
        self._add_node_tables([each for each in node_tables if each is not self._points])
        self.edges, self.arcs = self._read_edges()
        if not self._points and any("target" in each.roles for each in graphs):
            self._prefer_names_to_ids()

    def _prefer_names_to_ids(self) -> None:
        """Call the nodes of a table such as id,name,parent by their names."""
        heading = next((key for key in self.attributes if key.casefold() == "name"), "")
        names = self.attributes.get(heading, [])
        if len(set(map(str, names))) == len(self.names) and all(
            isinstance(name, str) and name for name in names
        ):
            self.attributes.setdefault("id", self.names)
            self.names = self.attributes.pop(heading)

    def _start_from_points(self, each: Assignment) -> None:
        numbers = list(map(str, range(len(each.table))))
        name = each.column("name")
        self.names = numbers if name is None else _names(each.table, name)
        self._numbered = self.names == numbers
        self._ordered = True
        keys = [column for column in key_columns(each) if column is not name or not self._numbered]
        self._keys = [_Key(_places(column.texts())) for column in keys]
        self._add_facts(each, np.arange(len(self.names)))

    def _start_from_graphs(self, graphs: list[Assignment]) -> None:
        """Take the nodes that graphs list, and then those of the edges in the order in which they appear."""
        names = dict[str, None]()
        for each in graphs:
            if (name := each.column("name")) is not None:
                names.update(dict.fromkeys(_names(each.table, name)))
        self._ordered, self._numbered = bool(names), False
        for each in self._edge_tables:
            ends = each.ends
            first_uses: dict[str, int] = {}
            for side, (codes, texts) in enumerate(column.categories for column in ends):
                firsts = np.full(len(texts), 2 * len(codes))
                np.minimum.at(firsts, codes, np.arange(side, 2 * len(codes), 2))
                for text, first in zip(texts, firsts.tolist(), strict=True):
                    first_uses[text] = min(first, first_uses.get(text, first))
            missing = self._missing_ends(each)
            names.update(
                (text, None) for text in sorted(first_uses, key=first_uses.__getitem__) if text not in missing
            )
        if not names:
            raise InputError(f"{(self._edge_tables or graphs)[0].table.title} has no nodes.")
        self.names = list(names)
        self._keys = [_Key(_places(self.names))]
        if not self._ordered and (alike := _lookalikes(self.names)):
            self.notes.append(
                f"Nodes kept apart although their names differ only in case, a full stop or the coding of a "
                f"letter: {len(alike):,}, first {quoted(alike[0][0])} and {quoted(alike[0][1])}."
            )

    def _add_node_tables(self, waiting: list[Assignment]) -> None:
        """Add the tables that match by a key first. Each may bring the key that another needs."""
        waiting = sorted(waiting, key=lambda each: each.table.holds == "nodes")
        while waiting:
            matched = ((each, rows) for each in waiting if (rows := self._match_by_key(each)) is not None)
            each, nodes = next(matched, None) or (waiting[0], self._match_by_order(waiting[0]))
            waiting.remove(each)
            if nodes is not None:
                self._add_node_table(each, nodes)

    def _all_keys(self, used: list[str]) -> Iterator[_Key]:
        """Yield the ways to call the nodes. Their row numbers come last, counted as `used` suggests."""
        yield from self._keys
        if self._points and all(text.isdecimal() for text in used[:100]):
            count = len(self.names)
            first = int("0" not in used and str(count) in used)
            what = "have other names" if "name" in self._points.roles else "have no names"
            note = f"The coordinates {what}, so their rows were numbered from {first}."
            yield _Key({str(row + first): row for row in range(count)}, note)

    def _use(self, key: _Key) -> None:
        is_named = self._points is not None and "name" in self._points.roles
        if is_named and list(key.nodes) == self.names:  # these numbers are their names
            return
        if key.note and key.note not in self.notes:
            self.notes.append(key.note)
            if self._numbered:
                self.names = list(key.nodes)

    def _match_by_key(self, each: Assignment) -> Ints | None:
        """Return the node of each row by the pair of keys that matches most rows, if that is over half."""
        best: tuple[float, Ints, _Key] | None = None
        for column in key_columns(each) if len(each.roles) > 1 or each.table.holds == "nodes" else []:
            texts = column.texts()
            for key in self._all_keys(texts):
                rows = key.find(texts)
                share = (rows != _NO_NODE).sum() / max(min(len(texts), len(self.names)), 1)
                # Numbers of rows are the last resort, and must match every row.
                wins = share > 0.5 if not key.note else (rows != _NO_NODE).all() and best is None
                if wins and (best is None or share > best[0]):
                    best = share, rows, key
        if best is None:
            return None
        self._use(best[2])
        return best[1]

    def _match_by_order(self, each: Assignment) -> Ints | None:
        """Return the node of each row by its place, or `None` if the table may be passed over."""
        table, name, count = each.table, each.column("name"), len(self.names)
        only_numbers = all(text.isdecimal() for text in self.names)
        order: Ints | None = np.arange(count) if self._ordered else None
        if order is None and only_numbers:
            numbers = [int(text) for text in self.names]
            order = np.argsort(numbers) if max(numbers) <= count else None
        names_differ = name is not None and name.kind == "text" and not only_numbers
        is_numbered_graph = table.holds == "nodes" and not self._numbered
        if len(table) == count and order is not None and not names_differ and not is_numbered_graph:
            how = "the order of the graph's nodes" if table.holds == "nodes" else "the order of the rows"
            advice = " It must list them as the coordinates do." if name is not None and self._points else ""
            self.notes.append(f"{table.title} was matched to the nodes by {how}.{advice}")
            return order
        if table.holds == "nodes":  # its edges will say what is wrong
            return (
                self._keys[0].find(name.texts())
                if name is not None and self._keys
                else np.full(len(table), -1)
            )
        if table.optional:
            self.notes.append(f"{table.title} was passed over, since its rows do not match the nodes.")
            return None
        if name is not None and len(each.roles) > 1:
            why = (
                f"its names, such as {quoted(name.text(0))}, are not theirs, such as {quoted(self.names[0])}"
            )
        elif order is None:
            why = "it has no names, and a list of edges puts the nodes in no order"
        else:
            why = f"it has {len(table):,} rows without names for {count:,} nodes"
        raise InputError(
            f"{table.title} cannot be matched to the nodes: {why}. Check that the files belong together."
        )

    def _add_node_table(self, each: Assignment, rows: Ints) -> None:
        table, found = each.table, rows != _NO_NODE
        name = each.column("name")
        texts = _names(table, name) if name is not None else []
        if texts and not found.all():
            lost = f"{int((~found).sum()):,}, first {quoted(texts[int(found.argmin())])}"
            if table.holds == "nodes":
                self.lost = True
                self.notes.append(f"Nodes left out because they have no coordinates: {lost}.")
            else:
                self.notes.append(f"Rows of {table.title} left out because they name no node: {lost}.")
        if table.holds != "nodes" and (without := len(self.names) - int(found.sum())):
            self.notes.append(f"Nodes that {table.title} has no row for: {without:,}.")
        for column in key_columns(each):
            pairs = zip(column.texts(), rows.tolist(), strict=True)
            if column.kind == "text" or column is table.identifiers or column is name:
                self._keys.append(_Key({text: node for text, node in pairs if node != _NO_NODE}))
        self._add_facts(each, rows)
        if texts and not all(map(str.isdecimal, texts)) and int(found.sum()) == len(self.names):
            names = self._by_node(texts, rows)
            if self._points and all(map(str.isdecimal, self.names)):
                self.names, self._numbered = names, False
            elif names != self.names and name is not None:
                self._add_attribute(name.heading or "name", names, table)

    def _add_facts(self, each: Assignment, rows: Ints) -> None:
        table = each.table
        self._rows[table] = rows
        facts = [place for place, role in enumerate(each.roles) if role == "fact"]
        if not each.points:  # numbers without a heading that only identify the rows tell nothing
            ids = [column for column in key_columns(each) if column.kind == "whole" and not column.heading]
            facts = [place for place in facts if table.columns[place] not in ids or len(each.roles) == 1]
        for place in facts:
            column = table.columns[place]
            heading, values = column.heading or f"column {place + 1}", column.values()
            if column.heading in ("", "0") and len(facts) == 1 and not each.points and column.variety < 1:
                heading = f"class ({table.title})" if self._several_class_lists else "class"
            if any(str(value) for value in values):
                self._add_attribute(heading, self._by_node(values, rows), table)

    def _by_node(self, values: list[Any], rows: Ints) -> list[Any]:
        result: list[Any] = [None] * len(self.names)
        for value, node in zip(values, rows.tolist(), strict=True):
            if node != _NO_NODE:
                result[node] = value
        return result

    def _add_attribute(self, heading: str, values: list[Any], table: Table) -> None:
        while self.attributes.get(heading, values) != values:
            heading = f"{heading} ({table.title})"
        self.attributes[heading] = values

    @staticmethod
    def _missing_ends(each: Assignment) -> set[str]:
        """Return the texts that stand for no node. In a list of parents, the root has one of several."""
        if each.table.unit == "edge":
            return set()  # a graph may call a node anything
        if (name := each.column("name")) is None:
            return {""}
        return {"", "NA", "nan", "None", "null", "-1", "-"}.difference(name.categories.texts)

    def _nodes_of_ends(self, each: Assignment) -> Ints:
        """Return the nodes at the ends of each row, by the first key that knows most of them."""
        ends = [column.categories for column in each.ends]
        used = list({*ends[0].texts, *ends[1].texts} - {""})
        own = each.table.node_table or each.table
        if own in self._rows and (own.holds == "nodes" or own is each.table):
            texts = each.ends[0].texts() if own is each.table else own.columns[0].texts()
            key = _Key(
                dict(zip(texts, self._rows[own].tolist(), strict=True))
                | ({} if self._points else self._keys[0].nodes)
            )
        else:
            shares = ((key, (key.find(used) != _NO_NODE).mean()) for key in self._all_keys(used))
            key = next(
                (key for key, share in shares if share > 0.5), self._keys[0] if self._keys else _Key({})
            )
            self._use(key)
        pairs = np.empty((len(each.table), 2), np.int32)
        for side, (codes, texts) in enumerate(ends):
            pairs[:, side] = key.find(texts).astype(np.int32)[codes]
        return pairs  # type: ignore[return-value]

    def _pairs(self, each: Assignment) -> Ints:
        """Return a table's edges as pairs of nodes, without those that have an end elsewhere."""
        table, pairs, missing = each.table, self._nodes_of_ends(each), self._missing_ends(each)
        ends = each.ends
        no_source, no_target = (
            np.array([text in missing for text in end.categories.texts], bool)[end.categories.codes]
            for end in ends
        )
        lists_parents = "name" in each.roles or "parent" in ends[1].heading.lower()
        if (incomplete := no_source if lists_parents else no_source | no_target).any():
            raise InputError(
                f"{table.where(int(incomplete.argmax()))}: an edge needs two nodes. "
                f"Correct that {table.unit}, or remove it."
            )
        unknown = (pairs == _NO_NODE).any(axis=1) & ~no_target
        if unknown.any():
            row = int(unknown.argmax())
            first = f"{quoted(ends[int(pairs[row].argmin())].text(row))} at {table.where(row)}"
            if unknown.mean() > 0.5:
                raise InputError(
                    f"Most edges end at nodes that have no coordinates, first {first}. "
                    "Check that the files belong together."
                )
            self.lost = True
            self.notes.append(
                f"Edges left out because an end has no coordinates: {unknown.sum():,}, first {first}."
            )
        extra = ", and its other columns were passed over" if "skip" in each.roles else ""
        if len(pairs) and not table.is_network:
            self.notes.append(f"{table.title} was read as undirected edges{extra}.")
        left_out = unknown | no_target
        return pairs[~left_out] if left_out.any() else pairs

    def _read_edges(self) -> tuple[Ints, Ints | None]:
        """Return the undirected edges, and the distinct arcs unless some table is undirected."""
        parts = [self._pairs(each) for each in self._edge_tables]
        if not parts:
            return np.empty((0, 2), np.int64), None
        pairs, count = parts[0] if len(parts) == 1 else np.concatenate(parts), len(self.names)
        edges, loops, repeats = simple_edges(pairs, count)
        if repeats:
            self.notes.append(f"Edges merged because they repeat a pair, in either direction: {repeats:,}.")
        if loops:
            self.notes.append(f"Loops dropped: {loops:,}.")
        directed = all(each.table.directed for each in self._edge_tables if len(each.table))
        return edges, distinct_arcs(pairs, count) if directed and len(edges) else None


def _places(texts: list[str]) -> dict[str, int]:
    return {text: place for place, text in enumerate(texts)}


def _lookalikes(names: list[str]) -> list[tuple[str, str]]:
    """Return the pairs of names that may be two spellings of one."""
    if all(map(str.isdecimal, names)):
        return []
    firsts: dict[str, str] = {}
    plain = (unicodedata.normalize("NFKC", name).casefold().rstrip(".") for name in names)
    pairs = ((firsts.setdefault(key, name), name) for key, name in zip(plain, names, strict=True))
    return [(first, name) for first, name in pairs if first != name]


def _names(table: Table, column: Column) -> list[str]:
    """Return a column's texts, or refuse the first that is empty or repeated."""
    names = column.texts()
    if column.variety == 1 and (all(names) or table.holds == "nodes"):
        return names
    rows: dict[str, int] = {}
    for row, name in enumerate(names):
        if not name:
            raise InputError(f"{table.where(row)} has no name. Give it one.")
        if (earlier := rows.setdefault(name, row)) != row:
            raise InputError(
                f"{table.where(row)}: the name {quoted(name)} is repeated from "
                f"{table.where(earlier).rpartition(', ')[2]}. Rename or remove one. If that column holds "
                "classes, give it the role fact."
            )
    return names
