"""The files of a network on the page: how they are read, and how a later drop joins them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from hyperscope.core import InputError, Network
from hyperscope.core.files.text import Upload
from hyperscope.core.networks.reading.formats import tables_of
from hyperscope.core.networks.reading.points import PointOptions
from hyperscope.core.networks.reading.reader import ReadingError, ReadResult, TablePreview, read_sources
from hyperscope.core.networks.reading.roles import HEADER_WORDS
from hyperscope.core.networks.reading.table import Table

_COORDINATES, _EDGES = "coordinate", "target"
"""The roles that show what a table brings."""


@dataclass(frozen=True)
class NetworkFiles:
    """Files, the arguments of `read_network` that override how they are read, and what came of that."""

    files: tuple[Upload, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)
    base: Network | None = None
    """A network without files that these were added to, such as one from a workspace."""
    tables: tuple[TablePreview, ...] = ()
    """The first rows and the roles of the tables in the files, once they have been read."""
    taken: PointOptions = field(default_factory=PointOptions)
    """How the coordinates were read in the end."""

    @property
    def title(self) -> str:
        """The names of the files, joined."""
        return " + ".join(file.name for file in self.files)

    def read(self, parse: Callable[[object], list[Table]] = tables_of) -> tuple[ReadResult, "NetworkFiles"]:
        """Return the network and these files with their `tables`, or raise `UndecidedError`."""
        options = dict(self.options)
        roles = options.pop("roles", None)
        sources = [*self.files, self.base] if self.base else self.files
        try:
            result = read_sources(sources, PointOptions(**options), roles, parse)
        except ReadingError as error:
            raise UndecidedError(str(error), self._with_tables(error.tables)) from None
        return result, replace(self._with_tables(result.tables), taken=result.taken)

    def _with_tables(self, tables: list[TablePreview]) -> "NetworkFiles":
        own = tuple(table for table in tables if any(_is_from(table.title, file) for file in self.files))
        return replace(self, tables=own, taken=PointOptions())

    def brings(self, files: tuple[Upload, ...]) -> set[str]:
        """Return which of coordinates and edges some of the files were found to hold."""
        tables = [table for table in self.tables if any(_is_from(table.title, file) for file in files)]
        return {role for table in tables for role in table.roles} & {_COORDINATES, _EDGES}

    def maps_among(self, files: Sequence[Upload]) -> list[Upload]:
        """Return those of some files that were found to hold coordinates."""
        return [file for file in files if _COORDINATES in self.brings((file,))]

    def joined(self, new: tuple[Upload, ...], without: frozenset[str] = frozenset()) -> "NetworkFiles":
        """Return these files and some more, less any of the same name and any that bring only `without`."""
        names = {file.name for file in new}
        kept = tuple(
            file
            for file in self.files
            if file.name not in names and not ((own := self.brings((file,))) and own <= without)
        )
        keeps_coordinates = _COORDINATES in self.brings(kept) and _COORDINATES not in without
        options = {name: value for name, value in self.options.items() if keeps_coordinates}
        given = self.options.get("roles", {})
        options["roles"] = {title: given[title] for title in given if any(_is_from(title, f) for f in kept)}
        return NetworkFiles((*kept, *new), options, self.base)

    def with_options(self, **options: object) -> "NetworkFiles":
        """Return the same files with other options. `None` leaves one to the evidence."""
        given = {name: value for name, value in (self.options | options).items() if value is not None}
        return replace(self, options=given)

    def with_role(self, table: int, column: int, role: str) -> "NetworkFiles":
        """Return the same files with another role for one column, and what that implies for the others."""
        preview = self.tables[table]
        header = self.options.get("roles", {}).get(preview.title, "").split(",")[:1]
        words = [word for word in header if word in HEADER_WORDS]
        return self._with_roles(preview.title, words + _changed_roles(preview.roles, column, role))

    def with_header(self, table: int, has_header: bool) -> "NetworkFiles":
        """Return the same files, with a table's first row taken as its header or as data."""
        return self._with_roles(self.tables[table].title, ["header" if has_header else "no-header"])

    def _with_roles(self, title: str, words: list[str]) -> "NetworkFiles":
        return self.with_options(roles=self.options.get("roles", {}) | {title: ",".join(words)})


class UndecidedError(InputError):
    """Some files make no network as they were read, but may with other options or with more files."""

    def __init__(self, message: str, files: NetworkFiles) -> None:
        super().__init__(message)
        self.files = files


def read_dropped(
    new: tuple[Upload, ...],
    waiting: NetworkFiles | None,
    opened: NetworkFiles | None,
    open_brings: set[str],
    is_sample: bool = False,
) -> tuple[ReadResult, NetworkFiles]:
    """Return the network that dropped files make, with those that are `waiting` or `opened` if they fit.

    `open_brings` has the roles that the open network has already. Other coordinates or edges take the place
    of those, and both at once are a network of their own. Files that do not fit a sample were not
    meant for it.
    """
    question: UndecidedError | None = None
    parse = cache(tables_of)
    for earlier in filter(None, (waiting, opened)):
        has = open_brings if earlier is opened else earlier.brings(earlier.files)
        try:
            result, files = earlier.joined(new).read(parse)
        except UndecidedError as error:
            result, files = None, error.files
            meant_for_it = _COORDINATES not in files.brings(new) and not (is_sample and earlier is opened)
            question = question or (error if meant_for_it else None)
        brought = files.brings(new)
        if brought == {_COORDINATES, _EDGES} and earlier is opened:
            break
        if result and not brought & has:
            return result, files
        if brought & has and has - brought and earlier.files:
            try:
                result, files = earlier.joined(new, without=frozenset(brought)).read(parse)
            except UndecidedError:
                continue
            if not result.mismatched and files.brings(new) == brought:
                return result, files
    try:
        return NetworkFiles(new).read(parse)
    except UndecidedError as error:
        # Facts or a question about the new file are best shown beside the files that it was meant for.
        raise question if question and not error.files.brings(new) else error from None


def roles_in(network: Network) -> set[str]:
    """Return which of coordinates and edges a network has, as `NetworkFiles.brings` calls them."""
    return {
        role for role, has in ((_COORDINATES, network.r is not None), (_EDGES, len(network.edges))) if has
    }


def _is_from(title: str, file: Upload) -> bool:
    """Return whether a table is the one in a file, or one of several in it."""
    return title == file.name or title.startswith((f"{file.name}/", f"{file.name} ("))


def _changed_roles(roles: list[str], column: int, role: str) -> list[str]:
    """Return the roles after one has been changed, so that a single change gives a table that makes sense."""
    before, roles = roles[column], list(roles)
    if role in ("name", "source", "target") and role in roles:
        roles[roles.index(role)] = before if before in ("source", "target") else "fact"
    roles[column] = role
    others = [place for place in range(len(roles)) if place != column]
    if role == "source" or (role == "target" and "name" not in roles):
        partner = "target" if role == "source" else "source"
        if partner not in roles and others:
            roles[next((place for place in others if place > column and role == "source"), others[0])] = (
                partner
            )
        return [each if each in ("source", "target") else "skip" for each in roles]
    if before in ("source", "target") and role != "target":  # the rows are nodes after all
        roles = [{"source": "name", "target": "fact"}.get(each, each) for each in roles]
        roles = [
            "fact" if each == "name" == role and place != column else each for place, each in enumerate(roles)
        ]
    return roles
