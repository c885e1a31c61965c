"""From any number of files and objects to a network."""

import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import NamedTuple

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.networks.link_curve import quick_auc
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.reading.formats import tables_of
from hyperscope.core.networks.reading.join import Join
from hyperscope.core.networks.reading.layouts import LAYOUTS, Reading, width_of
from hyperscope.core.networks.reading.matrices import reshaped
from hyperscope.core.networks.reading.points import PointOptions, PointReader
from hyperscope.core.networks.reading.roles import HEADER_WORDS, ROLES, Assignment, RoleAssigner
from hyperscope.core.networks.reading.table import Table, text_of
from hyperscope.core.networks.reading.text_columns import PREVIEW_ROWS

_UNRELATED = 0.6  # an AUC below this is little better than chance


class TablePreview(NamedTuple):
    """The first rows of a table, and the role that each column was given."""

    title: str
    headings: list[str]
    roles: list[str]
    rows: list[list[str]]
    has_header: bool | None
    """It is `None` where the format leaves no doubt."""


class ReadResult(NamedTuple):
    """A network, and how it was read."""

    network: Network
    tables: list[TablePreview]
    taken: PointOptions
    """How the coordinates were read."""
    mismatched: bool
    """Whether there is a sign that the coordinates and the edges do not belong together."""


class ReadingError(InputError):
    """The sources are tables, but make no network. They may yet, with other options or with more files."""

    def __init__(self, message: str, tables: Sequence[TablePreview] = ()) -> None:
        super().__init__(message)
        self.tables = list(tables)


def read_network(
    *sources: object,
    layout: str | None = None,
    degrees: bool | None = None,
    curvature: float | None = None,
    mu: float | None = None,
    roles: Mapping[str, str] | None = None,
) -> Network:
    """Return the network in some files or objects. Its `notes` say how they were read.

    Args:
        *sources: Coordinates of any dimension, edges, and tables of facts about the nodes, in any order. Each
            is a path, a NetworkX graph, a DataFrame, a sparse matrix, gensim's vectors, a dictionary, another
            network, or anything that converts to an array.
        layout: What the columns of coordinates are, such as "r,theta", "poincare", "klein" or "no-time".
        degrees: Whether angles are in degrees.
        curvature: The coordinates are at curvature minus this. By default it is what the rows show, or 1.
        mu: The model's μ, which turns hidden degrees into radii.
        roles: What the columns of some tables are, by the names that the notes give those, as in
            {"classes.txt": "name,fact"}. The roles are name, coordinate, source, target, fact and skip.

    Raises:
        InputError: If a source is damaged, if the sources do not belong together, or if the evidence does not
            decide how to read them. The message then names the argument that does.

    Example:
        >>> points = {"hub": [0.0, 0.0, 0.0], "ann": [0.5, 0.0, 0.0], "bob": [0.0, 0.3, 0.4]}
        >>> network = read_network(points, [("hub", "ann"), ("hub", "bob")], {"ann": "cat", "bob": "dog"})
        >>> network.dimension, network.edges.tolist(), network.attributes
        (3, [[0, 1], [0, 2]], {'class': [None, 'cat', 'dog']})
    """
    return read_sources(sources, PointOptions(layout, degrees, curvature, mu), roles).network


def read_sources(
    sources: Sequence[object],
    options: PointOptions,
    roles: Mapping[str, str] | None = None,
    parse: Callable[[object], list[Table]] = tables_of,
) -> ReadResult:
    """Return the network that `read_network` does, with an account of how it was read.

    A caller that tries several sets of sources can give a `parse` that remembers its results.
    """
    options = _checked(options)
    if not sources:
        raise InputError("Give coordinates, edges or both.")
    if not isinstance(roles, Mapping | None):
        raise InputError('Give the roles by table, as in {"classes.txt": "name,fact"}.')
    tables = [
        part
        for table in _tables(sources, parse)
        for part in ([table] if any(_is_called(table, title) for title in roles or ()) else reshaped(table))
    ]
    assigner = RoleAssigner(tables, _checked_roles(roles, tables), options.layout)
    try:
        return _assemble(assigner.decide(), options)
    except InputError as error:
        raise ReadingError(str(error), list(map(_preview, assigner.assignments))) from None


def _tables(sources: Sequence[object], parse: Callable[[object], list[Table]]) -> list[Table]:
    """Return the tables of all sources, each with a title of its own, sorted by those titles."""
    tables, titles = [table for source in sources for table in parse(source)], set[str]()
    for table in tables:
        title, number = table.title, 1
        while table.title in titles:
            number += 1
            table.title = f"{title} {number}"
        titles.add(table.title)
    return sorted(tables, key=lambda table: table.title)


def _assemble(assignments: list[Assignment], options: PointOptions) -> ReadResult:
    join = Join(assignments)
    notes = [note for each in assignments for note in each.table.notes] + join.notes
    network = Network(join.names, None, None, join.edges, join.attributes, notes, arcs=join.arcs)
    placed = next((each for each in assignments if each.points), None)
    if placed is None or placed.points is None:
        given = [name for name, value in options._asdict().items() if value is not None]
        notes += [
            f"Warning: the option {name} has no effect, since there are no coordinates." for name in given
        ]
        return ReadResult(network, list(map(_preview, assignments)), PointOptions(), False)

    edges = join.edges
    judged = 0 < len(edges) < math.comb(len(join.names), 2)
    reader = PointReader(placed.table, placed.points, join.names, options)
    points = reader.read((lambda coordinates: quick_auc(coordinates, edges)) if judged else None)
    notes[:0] = points.notes
    _keep_other_columns(placed, points.reading, join)
    unrelated = judged and len(edges) >= 10 and (auc := quick_auc(points.coordinates, edges)) < _UNRELATED
    if unrelated:
        notes.append(
            f"Warning: the AUC is about {auc:.2f}, and chance gives 0.5. The files may not belong together, "
            "or the layout may be another."
        )
    previews = list(map(_preview, assignments))
    network = network.placed_at(points.coordinates)
    taken = PointOptions(*points.reading, points.curvature)
    return ReadResult(network, previews, taken, unrelated or join.lost)


def _keep_other_columns(placed: Assignment, reading: Reading, join: Join) -> None:
    """Keep as facts the hidden degrees, and the numbers that turned out to come after the coordinates."""
    assert placed.points is not None
    places = placed.points.places
    if reading.layout.startswith("kappa"):
        column = placed.table.columns[places[0]]
        join.attributes[column.heading or "kappa"] = column.values()
    for place in places[width_of(reading.layout) or len(places) :]:
        column, placed.roles[place] = placed.table.columns[place], "fact"
        join.attributes[column.heading or f"column {place + 1}"] = column.values()


def _preview(each: Assignment) -> TablePreview:
    table = each.table
    rows = table.preview or [
        [
            column.text(row) if column.numbers is None else text_of(column.numbers[row].item())
            for column in table.columns
        ]
        for row in range(min(len(table), PREVIEW_ROWS))
    ]
    has_header = table.has_header if table.with_header else None
    return TablePreview(
        table.title, [column.heading for column in table.columns], each.roles, rows, has_header
    )


def _checked(options: PointOptions) -> PointOptions:
    for name in ("curvature", "mu"):
        value = getattr(options, name)
        if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
            hint = " For curvature -2, give 2." if name == "curvature" else ""
            raise InputError(f"The {name} must be given as a number above 0, not {quoted(value)}.{hint}")
    if options.layout is None:
        return options
    if (layout := str(options.layout).replace(" ", "").lower().replace("é", "e")) not in LAYOUTS:
        raise InputError(f"There is no layout {quoted(options.layout)}. Give one of {'; '.join(LAYOUTS)}.")
    return options._replace(layout=layout)


def _is_called(table: Table, title: object) -> bool:
    """Return whether a key of `roles` is a table's title, or a path that ends in it."""
    return f"/{title}".replace("\\", "/").endswith(f"/{table.title}")


def _checked_roles(roles: Mapping[str, str] | None, tables: list[Table]) -> dict[str, list[str]]:
    result = {}
    for title, text in (roles or {}).items():
        found = max((table.title for table in tables if _is_called(table, title)), key=len, default=None)
        if found is None:
            titles = ", ".join(table.title for table in tables)
            raise InputError(f"Roles were given for {quoted(title)}, but the tables are {titles}.")
        words = result[found] = str(text).replace(" ", "").lower().split(",")
        for word in words[words[0] in HEADER_WORDS :]:
            if word not in ROLES:
                raise InputError(f"There is no role {quoted(word)}. Give one of {', '.join(ROLES)}.")
    return result
