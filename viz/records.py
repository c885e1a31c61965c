"""Graphs and networks as the plain values of JSON, and back."""

import json
import math
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from hyperscope.core import InputError
from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.errors import quoted
from hyperscope.core.geometry.coordinates import MAX_R, wrapped
from hyperscope.core.graphs import simple_edges
from hyperscope.core.grids.base import GraphSource
from hyperscope.core.grids.graph import GraphGrid
from hyperscope.core.limits import check_network_size, resource_limits
from hyperscope.core.networks.network import Network
from hyperscope.viz.state.gallery import graph_as_grid
from hyperscope.viz.state.networks.loaded_network import CHANGES, LoadedNetwork

T = TypeVar("T")

_LONGEST_FLOAT = 25  # characters, with its comma
_ROOM_FOR_PAINT = 15_000_000  # bytes of a workspace that its network leaves to the paint and the grids


def member(record: dict[str, Any], key: str, kind: type[T]) -> T:
    value: T = record.get(key)  # type: ignore[assignment]
    _check(key, _is(value, kind))
    return value


def members(record: dict[str, Any], key: str, kind: type[T]) -> list[T]:
    values = member(record, key, list)
    _check(key, all(_is(value, kind) for value in values))
    return values


def write_graph(source: GraphSource) -> dict[str, Any]:
    nodes, edges, root, title = source
    return {"title": title, "root": root, "names": list(map(str, nodes)), "edges": edges.ravel().tolist()}


def read_graph(record: dict[str, Any]) -> GraphGrid:
    names, edges = _graph(record)
    _check("root", 0 <= (root := member(record, "root", int)) < len(names))
    return graph_as_grid(names, edges, root, member(record, "title", str))


def write_network(loaded: LoadedNetwork) -> dict[str, Any]:
    original = loaded.original and _write_places(loaded.original) | {"changes": loaded.changes}
    edges = loaded.network.edges.ravel().tolist()
    return _write_texts(loaded) | _write_places(loaded) | {"edges": edges, "original": original}


def read_network(record: dict[str, Any]) -> LoadedNetwork:
    names, edges = _graph(record)
    attributes = member(record, "attributes", dict)
    for key in attributes:
        cells = member(attributes, key, list)
        _check(key, _is(key, str) and len(cells) == len(names))
        _check(key, all(cell is None or _is(cell, str) or _is(cell, float) for cell in cells))
    original = None if record.get("original", {}) is None else member(record, "original", dict)
    first = record if original is None else original
    network = Network(
        names, *_read_places(first, len(names)), edges, attributes, members(record, "notes", str)
    )
    loaded = replace(
        LoadedNetwork.of(member(record, "title", str), network), sketched=member(first, "sketched", bool)
    )
    if original is None:
        return loaded
    changes = members(original, "changes", str)
    _check("changes", 0 < len(changes) == len(CHANGES.keys() & changes))
    r, theta = _read_places(record, len(names))
    changed = loaded.placed(replace(network, r=r, theta=theta), changes[0])
    return replace(changed, changes=tuple(changes), sketched=member(record, "sketched", bool))


def network_bytes(loaded: LoadedNetwork) -> int:
    """Return the most that a network can take in a workspace file, however its map is changed."""
    try:
        texts = len(to_json(_write_texts(loaded)).encode())
    except UnicodeEncodeError:
        raise InputError(
            f"{loaded.title} holds a character code that stands for no character. Save it again in UTF-8."
        ) from None
    nodes, ends = len(loaded.network.names), loaded.network.edges.size
    return texts + 4 * nodes * _LONGEST_FLOAT + ends * (len(str(nodes)) + 1) + 200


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
    positions = loaded.positions
    return {"sketched": loaded.sketched, "r": positions.r.tolist(), "theta": positions.theta.tolist()}


def _read_places(record: dict[str, Any], count: int) -> tuple[Floats, Floats]:
    r, theta = (_numbers(record, key, count) for key in ("r", "theta"))
    _check("r", bool(r.min() >= 0 and r.max() <= MAX_R))
    return r, wrapped(theta)


def _cell(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value if value is None or _is(value, float) else str(value)


def _graph(record: dict[str, Any]) -> tuple[list[str], Ints]:
    names, ends = members(record, "names", str), members(record, "edges", int)
    check_network_size(len(names), len(ends) // 2)
    _check("names", 0 < len(names) == len(set(names)))
    _check("edges", len(ends) % 2 == 0 and min(ends, default=0) >= 0 and max(ends, default=0) < len(names))
    return names, simple_edges(np.array(ends, np.int64).reshape(-1, 2), len(names))[0]


def _numbers(record: dict[str, Any], key: str, count: int) -> Floats:
    values = members(record, key, float)
    _check(key, len(values) == count)
    return np.array(values, np.float64)


def _is(value: Any, kind: type) -> bool:
    if kind is float:
        return type(value) in (int, float) and abs(value) < 1e308
    # JSON can hold half of a surrogate pair, which no file of text can.
    if isinstance(value, str) and value.encode(errors="replace").decode() != value:
        return False
    return type(value) is kind


def _check(key: str, sound: bool) -> None:
    if not sound:
        raise InputError(f"Its entry {quoted(key)} is missing or damaged. Get a fresh copy.")
