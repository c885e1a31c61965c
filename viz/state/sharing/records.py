"""Graphs and networks as the plain values of JSON, and back."""

import math
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from hyperscope.core import InputError
from hyperscope.core.errors import quoted
from hyperscope.core.geometry.polar import MAX_R
from hyperscope.core.grids.graph import GraphGrid
from hyperscope.core.limits import check_network_size
from hyperscope.core.networks.network import Network, simple_edges, wrapped
from hyperscope.core.vertex import Floats, Ints
from hyperscope.viz.state.gallery import graph_as_grid
from hyperscope.viz.state.networks.document import Document

T = TypeVar("T")


def member(record: dict[str, Any], key: str, kind: type[T]) -> T:
    value: T = record.get(key)  # type: ignore[assignment]
    _check(key, _is(value, kind))
    return value


def members(record: dict[str, Any], key: str, kind: type[T]) -> list[T]:
    values = member(record, key, list)
    _check(key, all(_is(value, kind) for value in values))
    return values


def write_graph(grid: GraphGrid) -> dict[str, Any]:
    nodes, edges, root, title = grid.given
    return {"title": title, "root": root, "names": list(map(str, nodes)), "edges": edges.ravel().tolist()}


def read_graph(record: dict[str, Any]) -> GraphGrid:
    names, edges = _graph(record)
    _check("root", 0 <= (root := member(record, "root", int)) < len(names))
    return graph_as_grid(names, edges, root, member(record, "title", str))


def write_network(document: Document) -> dict[str, Any]:
    network = document.network
    return {
        "title": document.title,
        "notes": network.notes,
        "sketched": document.sketched,
        "names": network.names,
        "r": document.embedded.r.tolist(),
        "theta": document.embedded.theta.tolist(),
        "edges": network.edges.ravel().tolist(),
        "attributes": {key: list(map(_cell, cells)) for key, cells in network.attributes.items()},
    }


def read_network(record: dict[str, Any]) -> Document:
    names, edges = _graph(record)
    r, theta = (_numbers(record, key, len(names)) for key in ("r", "theta"))
    _check("r", bool(r.min() >= 0 and r.max() <= MAX_R))
    attributes = member(record, "attributes", dict)
    for key in attributes:
        cells = member(attributes, key, list)
        _check(key, _is(key, str) and len(cells) == len(names))
        _check(key, all(cell is None or _is(cell, str) or _is(cell, float) for cell in cells))
    network = Network(names, r, wrapped(theta), edges, attributes, members(record, "notes", str))
    return replace(
        Document.of(member(record, "title", str), network), sketched=member(record, "sketched", bool)
    )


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
