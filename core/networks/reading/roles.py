"""What each column of each table is: a name, a coordinate, an end of an edge, or a fact about a node.

The evidence counts in this order: what the user said, the format, the header, and the cells, which are also
compared across the tables. Where it does not decide, the user is asked.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from hyperscope.core.errors import InputError
from hyperscope.core.networks.reading.edge_columns import (
    KnownNodes,
    are_edges,
    first_row_is_header,
    headed_ends,
    likely_ends,
    share_among,
)
from hyperscope.core.networks.reading.headings import find_heading, is_identifier, key_of
from hyperscope.core.networks.reading.name_columns import first_data_column, name_column
from hyperscope.core.networks.reading.point_columns import (
    Evidence,
    PointColumns,
    bare_points,
    fitted_to_layout,
    headed_points,
)
from hyperscope.core.networks.reading.table import Column, Table

ROLES = ("name", "coordinate", "source", "target", "fact", "skip")
HEADER_WORDS = {"header": True, "no-header": False}
"""What may stand before a table's roles, to say whether its first row is a header."""


@dataclass(eq=False)
class Assignment:
    """A table, and the role of each of its columns."""

    table: Table
    roles: list[str]
    points: PointColumns | None = None

    def column(self, role: str) -> Column | None:
        """Return the first column that has a role."""
        return self.table.columns[self.roles.index(role)] if role in self.roles else None

    @property
    def ends(self) -> tuple[Column, Column]:
        """The two columns of a table of edges. In a list of parents, the names are the sources."""
        source = self.roles.index("source" if "source" in self.roles else "name")
        return self.table.columns[source], self.table.columns[self.roles.index("target")]


class RoleAssigner:
    """Decides the roles in all tables. If it has to ask, `assignments` holds what it has found so far."""

    def __init__(self, tables: list[Table], given: Mapping[str, list[str]], layout: str | None) -> None:
        self._layout = layout
        self._given: dict[str, list[str]] = {}
        self._header_is_given = {title for title, words in given.items() if words[0] in HEADER_WORDS}
        self.assignments: list[Assignment] = []
        for table in tables:
            words = given.get(table.title, [])
            if table.title in self._header_is_given:
                if table.with_header is None:
                    raise InputError(f"{table.title} is not a table in text, so it has no row for a header.")
                table, words = table.with_header(HEADER_WORDS[words[0]]), words[1:]
            if words:
                self._given[table.title] = words
            self.assignments.append(Assignment(table, ["fact"] * len(table.columns)))

    def decide(self) -> list[Assignment]:
        """Return the assignments, or raise `InputError` with the question that is left."""
        for each in self.assignments:
            if words := self._given.get(each.table.title):
                each.roles = _checked_roles(each.table, words)
        self._choose_points()
        undecided = []
        for each in self.assignments:
            if each.points or each.table.title in self._given:
                continue
            if each.table.holds == "nodes":
                each.roles[0] = "name"
            elif not _assign_sure_ends(each):
                undecided.append(each)
        # Tables whose first column repeats are the clearer ones, and they help to decide the others.
        undecided.sort(key=lambda each: each.table.columns[first_data_column(each.table)].variety)
        doubtful = [each for each in undecided if not self._assign_ends_or_facts(each)]
        # Beside a table that is surely of edges, a doubtful one is not.
        if doubtful and not any("target" in each.roles for each in self.assignments):
            table = doubtful[0].table
            raise InputError(
                f"{table.title} could hold edges, or a class for each node. Give its roles: "
                f"{_example(table, 'source,target')} or {_example(table, 'name,fact')}."
            )
        self._check_that_edges_agree([each for each in undecided if "target" in each.roles])
        return self.assignments

    def _check_that_edges_agree(self, guessed: list[Assignment]) -> None:
        """Ask about a second table that looks like edges, unless it links the same nodes as the largest."""
        tables = [each for each in self.assignments if "source" in each.roles]
        for each in guessed if len(tables) > 1 else []:
            other = max((one for one in tables if one is not each), key=lambda one: len(one.table))
            smaller, larger = sorted((each, other), key=lambda one: len(one.table))
            names = {text for end in larger.ends for text in end.categories.texts}
            if min(share_among(end, names) for end in smaller.ends) < 0.5:
                raise InputError(
                    f"Both {each.table.title} and {other.table.title} look like edges, but of different "
                    f"nodes. Give their roles, such as {_example(each.table, 'source,target')}."
                )

    def _choose_points(self) -> None:
        found = [(each, columns) for each in self.assignments if (columns := self._point_columns(each))]
        if not found:
            if self._layout:
                titles = " or ".join(each.table.title for each in self.assignments)
                raise InputError(
                    f"The layout {self._layout} was given, but {titles} has no such columns of numbers. "
                    "Leave it out, or give the roles of the columns."
                )
            return
        found.sort(key=lambda pair: -pair[1].evidence)
        (best, columns), *others = found
        _assign_points(best, columns, keep_roles=columns.evidence == Evidence.ASKED_FOR)
        for other, rival in others:
            if rival.evidence == columns.evidence:
                _assign_points(other, rival, keep_roles=rival.evidence == Evidence.ASKED_FOR)
                raise InputError(
                    f"Both {best.table.title} and {other.table.title} hold coordinates. Give only one, or "
                    f"give the roles of the other, such as {_example(other.table, 'skip')}."
                )
            if other.table.holds == "nodes" or other.table.optional:
                other.roles = [
                    "skip" if place in rival.places else "fact" for place in range(len(other.roles))
                ]

    def _point_columns(self, each: Assignment) -> PointColumns | None:
        table, layout = each.table, self._layout or each.table.layout
        if table.title in self._given:
            places = [place for place, role in enumerate(each.roles) if role == "coordinate"]
            if not places:
                return None
            headed = headed_points(table, layout)
            if not headed or sorted(headed.places) != places:
                headed = PointColumns(places, Evidence.SURE, are_vectors=table.holds == "points")
            name = each.roles.index("name") if "name" in each.roles else None
            return fitted_to_layout(table, headed._replace(evidence=Evidence.ASKED_FOR, name=name), layout)
        if table.holds == "edges" or headed_ends(table):
            return None
        if table.holds == "points":
            columns = PointColumns(list(range(1, len(table.columns))), Evidence.SURE, None, True, 0)
            return fitted_to_layout(table, columns, layout)
        if table.holds == "nodes":
            # A graph's x and y are nearly always those of a flat drawing.
            found = headed_points(table, layout)
            if not found or not (layout or found.layout in ("r,theta", "r,direction")):
                return None
            return fitted_to_layout(table, found._replace(evidence=Evidence.GRAPH_ATTRIBUTES, name=0), layout)
        found = headed_points(table, layout) or bare_points(table, layout, len(self.assignments) == 1)
        if not found:
            return None
        return fitted_to_layout(table, found._replace(name=name_column(table, found.places)), layout)

    def _assign_ends_or_facts(self, each: Assignment) -> bool:
        """Give a table its roles by its cells. Return whether they are sure. In doubt they are facts."""
        known = self._known_nodes()
        if each.table.title not in self._header_is_given and first_row_is_header(each.table, known):
            assert each.table.with_header
            each.table = each.table.with_header(True)
        table = each.table
        ends = likely_ends(table, known.names)
        verdict = are_edges(table, ends, known) if ends else False
        if ends and table.optional and known.names and not share_among(table.columns[ends[0]], known.names):
            verdict = False  # a sheet of notes, or some other array
        if ends and verdict:
            each.roles = _end_roles(table, ends)
        elif (name := name_column(table, [])) is not None:
            each.roles[name] = "name"
        return verdict is not None

    def _known_nodes(self) -> KnownNodes:
        """Return what the tables that have been decided say about the nodes."""
        names, count = set[str](), None
        for each in sorted(self.assignments, key=lambda each: each.points is None):
            if each.points or each.table.holds == "nodes":
                count = count or len(each.table)
                columns = key_columns(each)
            elif "target" in each.roles:
                pairs = zip(each.table.columns, each.roles, strict=True)
                columns = [column for column, role in pairs if role in ("name", "source", "target")]
            else:
                columns = []
            for column in columns:
                names.update(column.categories.texts)
        if count:
            names.update(map(str, range(count + 1)))  # rows go by their numbers too, from 0 or from 1
        return KnownNodes(frozenset(names), count)


def key_columns(each: Assignment) -> list[Column]:
    """Return the columns by which the rows of a table of nodes could be known, the likeliest first."""
    table, name = each.table, each.column("name")
    keys = [column for column in (name, table.identifiers) if column is not None]
    for place, (column, role) in enumerate(zip(table.columns, each.roles, strict=True)):
        beside_a_name = len(table.columns) == 2 and not column.heading
        numbers_the_rows = column.kind == "whole" and (
            not place or beside_a_name or is_identifier(column.heading)
        )
        if role == "fact" and (column.kind == "text" or numbers_the_rows) and column.variety == 1:
            keys.append(column)
    return keys


def _example(table: Table, roles: str) -> str:
    return f"{table.title}={'skip,' * first_data_column(table) if roles != 'skip' else ''}{roles}"


def _checked_roles(table: Table, words: list[str]) -> list[str]:
    """Return a role for each column. Further columns are facts, or more of a last coordinate or skip."""
    if len(words) > len(table.columns):
        raise InputError(
            f"{table.title} has {len(table.columns)} columns, but {len(words)} roles were given."
        )
    rest = words[-1] if words[-1] in ("coordinate", "skip") else "fact"
    roles = words + [rest] * (len(table.columns) - len(words))
    counts = Counter(roles)
    for role in ("name", "source", "target"):
        if counts[role] > 1:
            raise InputError(f"{table.title} can have only one column with the role {role}.")
    if counts["source"] > counts["target"] or counts["target"] > counts["source"] + counts["name"]:
        raise InputError(f"Edges in {table.title} need a source and a target. Give both roles.")
    if counts["source"] and (counts["name"] or counts["coordinate"]):
        raise InputError(
            f"The rows of {table.title} are edges or nodes. Use the role name, not source, for both."
        )
    if counts["coordinate"] == 1:
        raise InputError(f"A point needs two or more coordinates, and {table.title} was given one.")
    return roles


def _assign_points(each: Assignment, columns: PointColumns, keep_roles: bool) -> None:
    each.points = columns
    if not keep_roles:
        each.roles = ["coordinate" if place in columns.places else "fact" for place in range(len(each.roles))]
        if columns.name is not None:
            each.roles[columns.name] = "name"


def _end_roles(table: Table, ends: tuple[int, int]) -> list[str]:
    roles = ["skip"] * len(table.columns)
    roles[ends[0]], roles[ends[1]] = "source", "target"
    return roles


def _assign_sure_ends(each: Assignment) -> bool:
    """Give a table the roles of edges if its format or its header says so, and return whether it does."""
    table = each.table
    headings = [column.heading for column in table.columns]
    if table.holds == "edges" and len(headings) < 2:
        raise InputError(f"{table.where(0)}: an edge needs two nodes. Correct that line, or remove it.")
    parent, name = find_heading(headings, "parent"), name_column(table, [])
    if ends := headed_ends(table) or ((0, 1) if table.holds == "edges" else None):
        each.roles = _end_roles(table, ends)
    elif parent is not None and len(headings) > 1:
        identifier = next((place for place, heading in enumerate(headings) if key_of(heading) == "id"), None)
        candidates = [
            place for place in (name, identifier, first_data_column(table)) if place not in (None, parent)
        ]
        if not candidates:
            return False
        child = max(
            candidates, key=lambda place: share_among(table.columns[parent], table.columns[place or 0])
        )
        assert child is not None
        if table.columns[child].variety < 1:
            each.roles = _end_roles(table, (child, parent))
        else:
            each.roles[child], each.roles[parent] = "name", "target"
    return "target" in each.roles
