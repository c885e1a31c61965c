"""Graphs and networks as the plain values of JSON, and back.

The classes whose names end in `Record` are the schema, which msgspec checks. A member that has a default may
be missing from a file, so older files still open when one is added. Unknown members are ignored.
"""

import base64
import json
import math
import re
from dataclasses import replace
from typing import Annotated, Any, TypeAlias, TypeVar

import msgspec
import numpy as np

from hyperscope.core import InputError
from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import quoted
from hyperscope.core.geometry.coordinates import MAX_R, PolarCoordinates, wrapped
from hyperscope.core.graphs import simple_edges
from hyperscope.core.grids.base import GraphSource
from hyperscope.core.grids.graph import GraphGrid
from hyperscope.core.limits import check_network_size, resource_limits
from hyperscope.core.networks.network import Network
from hyperscope.viz.state.gallery import graph_as_grid
from hyperscope.viz.state.networks.loaded_network import CHANGES, LoadedNetwork, Picture

T = TypeVar("T")

_LONGEST_FLOAT = 25  # characters, with its comma
_ROOM_FOR_PAINT = 15_000_000  # bytes of a workspace that its network leaves to the paint and the grids
_LARGEST = 1e308

Text: TypeAlias = Annotated[str, msgspec.Meta(pattern=r"\A[^\ud800-\udfff]*\Z")]
"""A string without half of a surrogate pair, which JSON can hold but no file of text can."""
Number: TypeAlias = int | Annotated[float, msgspec.Meta(gt=-_LARGEST, lt=_LARGEST)]
"""A finite number. msgspec cannot bound a huge whole number, so pass these to `_check_numbers` too."""


class GraphRecord(msgspec.Struct):
    """A graph that is used as a grid. `edges` lists the two ends of each edge in turn."""

    title: Text
    root: int
    names: list[Text]
    edges: list[int]


class PlacesRecord(msgspec.Struct):
    """The coordinates of a network's nodes, and whether they are only a sketch."""

    sketched: bool
    r: list[Number]
    theta: list[Number]


class OriginalRecord(PlacesRecord):
    """The coordinates that a changed map was opened with, and what has been done to it since."""

    changes: list[Text]


class PictureRecord(msgspec.Struct):
    """Where a network above the plane is drawn, and how far that picture has been refined."""

    r: list[Number]
    theta: list[Number]
    done: Annotated[float, msgspec.Meta(ge=0, le=1)]


class NetworkRecord(PlacesRecord):
    """A network with its present coordinates. `attributes` holds a list of cells for each column."""

    title: Text
    notes: list[Text]
    names: list[Text]
    edges: list[int]
    attributes: dict[Text, Any]
    original: OriginalRecord | None
    arcs: list[int] | None = None
    """The two ends of each directed edge in turn."""
    unit_vectors: bytes | None = None
    """Above the plane, where `theta` is empty: each node's direction as little-endian float64, in base64."""


def validated(value: object, schema: type[T], key: str) -> T:
    """Return the entry `key` of a JSON file as a `schema`, or refuse it by the name of its damaged part."""
    try:
        return msgspec.convert(value, schema)
    except msgspec.ValidationError as error:
        raise _damaged(_entry_named_in(str(error)) or key) from None
    except UnicodeEncodeError:  # half of a surrogate pair where no text belongs; msgspec gives no path for it
        raise _damaged(key) from None


def write_graph(source: GraphSource) -> dict[str, Any]:
    """Return the graph that a grid was made from, with the members of a `GraphRecord`."""
    nodes, edges, root, title = source
    return {"title": title, "root": root, "names": list(map(str, nodes)), "edges": edges.ravel().tolist()}


def read_graph(record: GraphRecord) -> GraphGrid:
    """Return the grid of a saved graph, or refuse one whose members do not fit together."""
    edges = _read_edges(record)
    _check("root", 0 <= record.root < len(record.names))
    return graph_as_grid(record.names, edges, record.root, record.title)


def write_network(loaded: LoadedNetwork) -> dict[str, Any]:
    """Return a network with the members of a `NetworkRecord`."""
    original = None
    if loaded.original:
        original = _write_places(loaded.original) | {"changes": loaded.changes}
    edges = loaded.network.edges.ravel().tolist()
    record = _write_texts(loaded) | _write_places(loaded) | {"edges": edges, "original": original}
    if loaded.network.arcs is not None:
        record["arcs"] = loaded.network.arcs.ravel().tolist()
    if loaded.network.unit_vectors is not None:
        record["unit_vectors"] = base64.b64encode(
            loaded.network.unit_vectors.astype("<f8").tobytes()
        ).decode()
    return record


def write_picture(picture: Picture) -> dict[str, Any]:
    """Return a picture with the members of a `PictureRecord`."""
    return {
        "r": picture.positions.r.tolist(),
        "theta": picture.positions.theta.tolist(),
        "done": picture.done,
    }


def read_network(record: NetworkRecord, picture: PictureRecord | None = None) -> LoadedNetwork:
    """Return a saved network, or refuse one whose members do not fit together."""
    edges = _read_edges(record)
    count = len(record.names)
    attributes = {key: _read_column(key, cells, count) for key, cells in record.attributes.items()}
    network = Network(record.names, None, None, edges, attributes, record.notes, arcs=_read_arcs(record))
    if record.unit_vectors is not None:
        return _read_above_plane(record, network, record.unit_vectors, picture)
    first = record.original or record
    network = network.placed_at(PolarCoordinates(*_read_places(first, count)))
    loaded = replace(LoadedNetwork.of(record.title, network), sketched=first.sketched)
    if record.original is None:
        return loaded
    changes = record.original.changes
    _check("changes", 0 < len(changes) == len(CHANGES.keys() & changes))
    r, theta = _read_places(record, count)
    changed = loaded.placed(replace(network, r=r, theta=theta), changes[0])
    return replace(changed, changes=tuple(changes), sketched=record.sketched)


def network_bytes(loaded: LoadedNetwork) -> int:
    """Return the most that a network can take in a workspace file, however its map is changed."""
    try:
        texts = len(to_json(_write_texts(loaded)).encode())
    except UnicodeEncodeError:
        raise InputError(
            f"{loaded.title} holds a character code that stands for no character. Save it again in UTF-8."
        ) from None
    nodes = len(loaded.network.names)
    ends = sum(each.size for each in (loaded.network.edges, loaded.network.arcs) if each is not None)
    vectors = 0 if loaded.network.unit_vectors is None else loaded.network.unit_vectors.size * 8 * 4 // 3
    return texts + 4 * nodes * _LONGEST_FLOAT + ends * (len(str(nodes)) + 1) + vectors + 300


def restorable(loaded: LoadedNetwork) -> LoadedNetwork:
    """Return a network if a reload could bring it back, and else refuse it before any work is done on it."""
    allowed = resource_limits.get()
    if (size := network_bytes(loaded)) > (room := allowed.workspace_bytes - _ROOM_FOR_PAINT):
        raise InputError(
            f"{loaded.title} would take {size // 10**6} MB in a workspace, and a reload brings back only "
            f"{room // 10**6} MB. Shorten its names, or leave out some columns.{allowed.advice}"
        )
    return loaded


def to_json(value: object) -> str:
    """Return JSON without spaces or escapes, which would make a Cyrillic name three times as large."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False, ensure_ascii=False)


def _write_texts(loaded: LoadedNetwork) -> dict[str, Any]:
    network = loaded.network
    attributes = {key: list(map(_cell, cells)) for key, cells in network.attributes.items()}
    return {"title": loaded.title, "notes": network.notes, "names": network.names, "attributes": attributes}


def _write_places(loaded: LoadedNetwork) -> dict[str, Any]:
    theta = [] if loaded.picture else loaded.positions.theta.tolist()
    return {"sketched": loaded.sketched, "r": loaded.embedding.coordinates.r.tolist(), "theta": theta}


def _read_places(record: PlacesRecord | PictureRecord, count: int) -> tuple[Floats, Floats]:
    r = _read_radii(record.r, count)
    _check_numbers("theta", record.theta, count)
    return r, wrapped(np.array(record.theta, np.float64))


def _read_radii(values: list[Number], count: int) -> Floats:
    _check_numbers("r", values, count)
    r = np.array(values, np.float64)
    _check("r", bool(r.min() >= 0 and r.max() <= MAX_R))
    return r


def _read_above_plane(
    record: NetworkRecord, graph: Network, data: bytes, drawn: PictureRecord | None
) -> LoadedNetwork:
    """Return a saved network of three dimensions or more, given its graph and its unit vectors."""
    count = len(record.names)
    _check("unit_vectors", len(data) % (8 * count) == 0 and len(data) > 16 * count)
    vectors = np.frombuffer(data, "<f8").reshape(count, -1).astype(np.float64)
    _check("unit_vectors", bool(np.abs(vectors).max() < 2))
    _check("unit_vectors", bool(np.abs(np.linalg.norm(vectors, axis=1) - 1).max() < 1e-6))
    network = replace(graph, r=_read_radii(record.r, count), unit_vectors=vectors)
    picture = None
    if drawn:
        picture = Picture(PolarCoordinates(*_read_places(drawn, count)), drawn.done)
    return LoadedNetwork.of(record.title, network, picture=picture)


def _read_arcs(record: NetworkRecord) -> Ints | None:
    if (ends := record.arcs) is None:
        return None
    count = len(record.names)
    _check("arcs", len(ends) % 2 == 0 and min(ends, default=0) >= 0 and max(ends, default=0) < count)
    return np.array(ends, np.int64).reshape(-1, 2)


def _cell(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value if value is None or _is_number(value) else str(value)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < _LARGEST


def _read_column(key: str, value: object, count: int) -> list[Any]:
    cells = validated(value, list[Text | Number | None], key)
    _check_numbers(key, cells, count)
    return cells


def _read_edges(record: GraphRecord | NetworkRecord) -> Ints:
    names, ends = record.names, record.edges
    check_network_size(len(names), len(ends) // 2)
    _check("names", 0 < len(names) == len(set(names)))
    _check("edges", len(ends) % 2 == 0 and min(ends, default=0) >= 0 and max(ends, default=0) < len(names))
    return simple_edges(np.array(ends, np.int64).reshape(-1, 2), len(names))[0]


def _entry_named_in(message: str) -> str | None:
    """Return the missing member that a message of msgspec names, or else the last member on its path."""
    names = re.findall(r"missing required field `(\w+)`", message)
    names = names or re.findall(r"\.(\w+)", message.partition("`$")[2])
    return names[-1] if names else None


def _check_numbers(key: str, values: list[Any], count: int) -> None:
    """Refuse a list of the wrong length, or one with a whole number that is too large for a float."""
    _check(key, len(values) == count)
    _check(key, all(abs(value) < _LARGEST for value in values if isinstance(value, int)))


def _check(key: str, sound: bool) -> None:
    if not sound:
        raise _damaged(key)


def _damaged(key: str) -> InputError:
    return InputError(f"Its entry {quoted(key)} is missing or damaged. Get a fresh copy.")
