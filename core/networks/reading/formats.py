"""Files, graphs and arrays as sheets."""

import gzip
import io
import math
import os
import re
import shlex
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.files.text import Upload, decoded, read_bytes, rows
from hyperscope.core.limits import (
    check_attribute_count,
    check_claimed_nodes,
    check_file_size,
    resource_limits,
)
from hyperscope.core.networks.reading.table import RawTable, parse_table, too_many_dimensions


def tables_of(source: object) -> list[RawTable]:
    """One sheet; or two, for a graph whose nodes have `r` and `theta`."""
    if isinstance(source, Upload):
        return tables_in(*source)
    if isinstance(source, str | os.PathLike):
        return tables_in(Path(source).name, read_bytes(Path(source)))
    if isinstance(source, np.ndarray):
        return [_array("The array", source)]
    if hasattr(source, "nodes") and hasattr(source, "edges"):
        return _graph("The graph", source)
    raise InputError(
        f"{quoted(source)} is not a network. Give a file's path, a NetworkX graph or a NumPy array."
    )


def tables_in(title: str, data: bytes) -> list[RawTable]:
    """The content decides the format, never the name."""
    if data.startswith(b"\x1f\x8b"):
        data = _unzipped(title, data)
    if data.startswith(b"\x93NUMPY"):
        return [_array(title, _parsed(title, "a NumPy array of numbers", _npy, data))]
    try:
        text = decoded(data)
    except InputError as error:
        raise InputError(f"{title}: {error}") from None
    head = text[:100_000]
    if "<graphml" in head:
        return _graph(title, _parsed(title, "GraphML", _graphml, text))
    if re.search(r"^\s*graph\s*\[", head, re.MULTILINE):
        return _graph(title, _parsed(title, "GML", _gml, text))
    if re.search(r"^\s*\*vertices", head, re.MULTILINE | re.IGNORECASE):
        return [_parsed(title, "Pajek", lambda each: _pajek(title, each), text)]
    if head.lower().startswith("%%matrixmarket"):
        return [_parsed(title, "a square Matrix Market matrix", lambda each: _matrix(title, each), text)]
    return [parse_table(title, text)]


def _parsed(title: str, kind: str, parse: Callable[[Any], Any], content: object) -> Any:
    try:
        return parse(content)
    except InputError:
        raise
    except Exception as error:  # the libraries raise errors of many kinds on a damaged file
        raise InputError(f"{title} cannot be read as {kind}: {str(error)[:200]}. Save it again.") from None


def _unzipped(title: str, data: bytes) -> bytes:
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(resource_limits.get().file_bytes + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{title} is a damaged gzip file. Fetch it again.") from None
    check_file_size(len(data), f"Once unpacked, {title}")
    return data


def _npy(data: bytes) -> Any:
    """Return the array, once its data has been found to be as long as its header claims."""
    file, npy = io.BytesIO(data), np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if not dtype.hasobject and math.prod(shape) * dtype.itemsize > len(data) - file.tell():
        raise ValueError(f"it claims the shape {shape}, but is cut short")
    return np.load(io.BytesIO(data), allow_pickle=False)


def _array(title: str, array: Any) -> RawTable:
    if array.ndim != 2 or array.shape[1] < 2 or not len(array) or array.dtype.kind not in "iuf":
        raise InputError(
            f"{title} has shape {array.shape} and type {array.dtype}. Give numbers in 2 or 3 columns."
        )
    if array.shape[1] > 3:
        raise too_many_dimensions(title, array.shape[1])
    cells = [list(map(repr, row)) for row in array.tolist()]
    return RawTable(title, cells, list(range(len(cells))), unit="row")


def _graphml(text: str) -> Any:
    import networkx as nx  # it takes a while to load

    if "<!ENTITY" in text:
        raise ValueError("it defines entities")
    return nx.parse_graphml(re.sub(r"^\s*<\?xml[^>]*>", "", text), force_multigraph=True)


def _gml(text: str) -> Any:
    import networkx as nx

    # Files repeat edges without saying so, and NetworkX reads ASCII with character references only.
    text = re.sub(
        r"(?m)^(\s*graph\s*\[)", r"\1 multigraph 1", re.sub(r"\bmultigraph\s+[01]", "", text), count=1
    )
    graph = nx.parse_gml(text.encode("ascii", "xmlcharrefreplace").decode().splitlines(), label="id")
    labels = {node: str(label) for node, label in graph.nodes(data="label") if label is not None}
    return nx.relabel_nodes(graph, labels) if len(set(labels.values())) == len(graph) else graph


def _graph(title: str, graph: Any) -> list[RawTable]:
    names = list(map(str, graph.nodes))
    if len(set(names)) < len(names):
        raise InputError(f"{title} has two nodes that are written alike, such as 1 and '1'. Rename one.")
    attributes: dict[str, dict[str, object]] = {}
    for node, data in graph.nodes(data=True):
        for key, value in data.items():
            attributes.setdefault(str(key), {})[str(node)] = value
    check_attribute_count(len(names), len(attributes), title)
    pairs = [[str(a), str(b)] for a, b in graph.edges()]
    edges = RawTable(
        title, pairs, list(range(1, len(pairs) + 1)), nodes=names, attributes=attributes, unit="edge"
    )
    if not {"r", "theta"} <= attributes.keys():
        return [edges]
    r, theta = attributes.pop("r"), attributes.pop("theta")
    cells = [[name, str(r.get(name, "")), str(theta.get(name, ""))] for name in names]
    return [
        RawTable(title, cells, list(range(1, len(cells) + 1)), ["name", "r", "theta"], unit="node"),
        edges,
    ]


def _pajek(title: str, text: str) -> RawTable:
    sheet, section, names = RawTable(title, [], []), "", dict[str, str]()
    lines = text.splitlines()
    filled = sum(bool(line.strip()) for line in lines)
    claimed = 0
    for number, line in enumerate(lines, 1):
        if not (words := line.split()) or words[0].startswith("%"):
            continue
        if words[0].startswith("*"):
            section = words[0].lower()
            if section == "*vertices":
                claimed += int(words[1])  # a project file has several such lines
                check_claimed_nodes(claimed, filled, title)
                names = {name: name for name in _numbered(int(words[1]), filled, title)}
            elif section == "*matrix":
                raise ValueError("it holds a matrix, and only lists of edges are read")
        elif section == "*vertices":
            names[words[0]] = (shlex.split(line.replace("'", "’" * 2)) * 2)[1].replace("’" * 2, "'")
        elif section.startswith(("*edges", "*arcs")):
            for other in words[1:] if section.endswith("list") else [words[1]]:
                sheet.rows.append([words[0], other])
                sheet.lines.append(number)
    if len(set(names.values())) < len(names):
        sheet.attributes, names = {"label": dict(names)}, {name: name for name in names}
    sheet.rows, sheet.nodes = (
        [[names.get(end, end) for end in row] for row in sheet.rows],
        list(names.values()),
    )
    return sheet


def _matrix(title: str, text: str) -> RawTable:
    (_, size), *entries = rows(text, comment="%")
    if "coordinate" not in text[:100].lower() or size[0] != size[1]:
        raise ValueError(f"it is dense, or has {size[0]} rows and {size[1]} columns")
    nodes = _numbered(int(size[0]), len(entries), title)
    return RawTable(title, [cells for _, cells in entries], [line for line, _ in entries], nodes=nodes)


def _numbered(count: int, rows: int, title: str) -> list[str]:
    check_claimed_nodes(count, rows, title)
    return list(map(str, range(1, count + 1)))
