"""Python objects as tables: arrays, data frames, sparse matrices, graphs, gensim's vectors and JSON's values.

Objects are recognised by their members, so that none of their libraries needs to be installed.
"""

import itertools
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from hyperscope.core.errors import InputError, quoted
from hyperscope.core.files.numbers import is_number
from hyperscope.core.limits import check_attribute_count, check_claimed_nodes
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.reading.headings import is_known_header, key_of
from hyperscope.core.networks.reading.table import (
    Column,
    Table,
    column_of,
    columns_of,
    graph_tables,
    text_column,
    text_of,
)

_CURVATURE_KEYS = ("c", "k", "curv", "curvature")


def object_tables(source: Any, title: str | None = None) -> list[Table]:
    """Return the tables in an object. Without a title, they are called after its kind."""
    source = getattr(source, "kv", None) or getattr(source, "wv", None) or source  # a model of gensim
    if isinstance(source, Network):
        return _network(title or "The network", source)
    if hasattr(source, "index_to_key") and hasattr(source, "vectors"):
        return [named_vectors(title or "The vectors", list(map(str, source.index_to_key)), source.vectors)]
    if hasattr(source, "tocoo"):
        return sparse_tables(title or "The matrix", source)
    if hasattr(source, "to_frame"):  # a Series
        source = source.to_frame(name=getattr(source, "name", None) or "class")
    if hasattr(source, "columns") and hasattr(source, "shape"):
        return [frame_table(title or "The table", source)]
    if hasattr(source, "nodes") and hasattr(source, "is_directed"):
        return networkx_tables(title or "The graph", source)
    if isinstance(source, Mapping) and source:
        return _mapping(title or "The dictionary", source)
    if isinstance(source, list | tuple) and source:
        return [_rows(title or "The list", source)]
    if hasattr(source, "detach"):  # a tensor of PyTorch, perhaps with a gradient or on another device
        source = source.detach().cpu()
        source = source.float() if "bfloat" in str(source.dtype) else source
    try:
        array = np.asarray(source)
    except (ValueError, TypeError):
        array = np.asarray(None)
    if not array.ndim or not array.size:
        raise InputError(
            f"{title or quoted(source)} is not a network. Give a file's path, a NetworkX graph, a table "
            "or an array."
        )
    return [array_table(title or "The array", array)]


def array_table(title: str, array: Any, heading: str = "") -> Table:
    """Return the table of a matrix, or of a vector as one column with that heading."""
    if array.dtype.names:
        return Table(
            title, [column for name in array.dtype.names for column in columns_of(name, array[name])]
        )
    shape = array.shape
    array = array.squeeze() if array.ndim > 2 or (heading and 1 in shape) else array
    if array.ndim == 1 and array.dtype.kind == "c":
        array = np.column_stack([array.real, array.imag])
    if array.ndim not in (1, 2) or not array.size or array.dtype.kind not in "iufbUSO":
        raise InputError(f"{title} has shape {shape} and type {array.dtype}. Give one row for each node.")
    array = array.astype(np.int8) if array.dtype.kind == "b" else array
    if array.ndim == 1:
        return Table(title, columns_of(heading, array))
    if len(array) == 2 and array.shape[1] > 2 and array.dtype.kind in "iu":
        table = array_table(title, array.T)
        table.notes.append(f"{title} has two rows, so each column was read as a pair.")
        return table
    return Table(title, [column for cells in array.T for column in columns_of("", cells)])


def named_vectors(title: str, names: list[str], vectors: Any) -> Table:
    """Return the table of some points and their names."""
    columns = array_table(title, np.asarray(vectors)).columns
    return Table(title, [text_column("", names), *columns], holds="points")


def archive_tables(title: str, members: Mapping[str, Any]) -> list[Table]:
    """Return the tables of some named arrays. A single number is passed over, unless it is a curvature."""
    tables, curvature = [], None
    for key, value in members.items():
        own_title = f"{title}/{key}" if len(members) > 1 else title
        if hasattr(value, "tocoo") or (isinstance(value, list | dict) and value):
            tables += object_tables(value, own_title)
        elif np.size(value) > 1 and np.squeeze(value).ndim <= 2:
            tables.append(array_table(own_title, value, key))
        elif key_of(key.rpartition(".")[2]) in _CURVATURE_KEYS and np.asarray(value).dtype.kind in "iuf":
            curvature = float(np.ravel(value)[0])
        if tables and tables[-1].title == own_title and len(tables[-1].columns) == 1:
            tables[-1].columns[0].heading = key
    if not tables:
        raise InputError(f"{title} holds no array with a row for each node.")
    for table in tables:
        table.optional, table.curvature = len(members) > 1, curvature
    return tables


def sparse_tables(title: str, matrix: Any, first: int = 0) -> list[Table]:
    """Return the graph of a sparse adjacency matrix, whose nodes are numbered from `first`."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{title} is a sparse matrix of shape {matrix.shape}. Edges need a square one.")
    check_claimed_nodes(matrix.shape[0], matrix.nnz, title)
    entries = matrix.tocoo()
    names = list(map(str, range(first, first + matrix.shape[0])))
    return matrix_tables(title, names, np.column_stack([entries.row, entries.col])[entries.data != 0])


def matrix_tables(title: str, names: list[str], entries: Any) -> list[Table]:
    """Return the graph with an edge for each (row, column). It is undirected if they are symmetric."""
    rows, columns = entries.T.astype(np.int64)
    symmetric = np.array_equal(np.sort(rows * len(names) + columns), np.sort(columns * len(names) + rows))
    return graph_tables(title, names, entries[rows <= columns] if symmetric else entries, (), not symmetric)


def frame_table(title: str, frame: Any) -> Table:
    """Return the table of a data frame of pandas, Polars or Arrow. An index of pandas becomes a column."""
    columns = []
    if hasattr(frame, "iloc"):
        index = frame.index
        for level, name in enumerate(index.names):
            if name is not None or not np.array_equal(index, np.arange(len(frame))):
                columns += columns_of(text_of(name), _cells(index.get_level_values(level)))
        for place, heading in enumerate(frame.columns):
            columns += columns_of(str(heading), _cells(frame.iloc[:, place]))
    else:
        headings = getattr(frame, "column_names", frame.columns)
        for heading in sorted(headings, key=lambda each: not each.startswith("__index_level_")):
            shown = "" if heading.startswith("__index_level_") else heading
            columns += columns_of(shown, np.asarray(frame[heading].to_numpy()))
    if not columns or not len(columns[0]):
        raise InputError(f"{title} has no rows. It should hold coordinates or edges, one to a row.")
    return Table(title, columns)


def _cells(series: Any) -> Any:
    cells = series.to_numpy()
    return cells if cells.dtype.kind in "iuf" else series.to_numpy(dtype=object, na_value=None)


def networkx_tables(title: str, graph: Any, name_keys: Sequence[str] = ()) -> list[Table]:
    """Return the tables of a graph. The first of `name_keys` that tells all nodes apart gives their names."""
    names = list(map(str, graph.nodes))
    if len(set(names)) < len(names):
        raise InputError(f"{title} has two nodes that are written alike, such as 1 and '1'. Rename one.")
    data = [values for _, values in graph.nodes(data=True)]
    keys = list(dict.fromkeys(itertools.chain.from_iterable(data)))
    check_attribute_count(len(names), len(keys), title)
    identifiers = None
    for key in name_keys:
        labels = [text_of(values.get(key)) for values in data]
        if all(labels) and len(set(labels)) == len(names):
            names, identifiers = labels, text_column("id", names)
            break
    facts = [column_of(str(key), [values.get(key) for values in data]) for key in keys]
    places = {node: place for place, node in enumerate(graph.nodes)}
    ends = [(places[first], places[second]) for first, second in graph.edges()]
    tables = graph_tables(title, names, ends, facts, graph.is_directed())
    tables[0].identifiers = identifiers
    return tables


def _network(title: str, network: Network) -> list[Table]:
    facts = [column_of(heading, values) for heading, values in network.attributes.items()]
    directed = network.arcs is not None
    tables = graph_tables(title, network.names, network.arcs if directed else network.edges, facts, directed)
    tables[0].notes = list(network.notes)
    if network.r is not None:
        angles: Any = network.unit_vectors if network.theta is None else network.theta
        points = named_vectors(f"{title} (coordinates)", network.names, np.column_stack([network.r, angles]))
        points.layout = "r,direction" if network.theta is None else "r,theta"
        tables.append(points)
    for table in tables:
        table.is_network = True
    return tables


def _rows(title: str, rows: Sequence[Any]) -> Table:
    """Return the table of a list of records, of rows, or of single values."""
    if all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(itertools.chain.from_iterable(rows)))
        check_attribute_count(len(rows), len(keys), title)
        if not keys:
            raise InputError(f"{title} has only empty records.")
        return Table(
            title, [each for key in keys for each in columns_of(str(key), [r.get(key) for r in rows])]
        )
    if not all(isinstance(row, list | tuple | np.ndarray) and np.shape(row[:0]) != () for row in rows):
        return Table(title, columns_of("", rows))
    lengths = set(map(len, rows))
    if len(lengths) > 1 or 0 in lengths:
        raise InputError(f"{title} has rows of {min(lengths)} to {max(lengths)} entries. Make them alike.")
    try:
        return array_table(title, np.array(rows, None if isinstance(rows[0][0], Real) else object))
    except ValueError:  # some cells are vectors
        return Table(title, [each for cells in zip(*rows, strict=True) for each in columns_of("", cells)])


def _mapping(title: str, mapping: Mapping[Any, Any]) -> list[Table]:
    """Return the tables of a graph, a tree, named columns, or a value for each node."""
    names, values = list(map(str, mapping)), list(mapping.values())
    if isinstance(mapping.get("nodes"), list) and isinstance(
        mapping.get("links", mapping.get("edges")), list
    ):
        return _node_link(title, mapping)
    if isinstance(mapping.get("elements"), Mapping) or {"nodes", "adjacency"} <= mapping.keys():
        return _node_link(title, _as_node_link(mapping))
    if isinstance(mapping.get("children"), list):
        return _nested_tree(title, mapping)
    if {"columns", "data"} <= mapping.keys():  # pandas' to_json(orient="split")
        records = [dict(zip(mapping["columns"], row, strict=True)) for row in mapping["data"]]
        return [_named(_rows(title, records), list(map(str, mapping.get("index", range(len(records))))))]
    if all(isinstance(value, Mapping) for value in values):
        return _nested_mappings(title, mapping)
    is_list = [isinstance(value, list | tuple | set | np.ndarray) for value in values]
    if not any(is_list) and not any(isinstance(value, Mapping) for value in values):
        are_ids = all(isinstance(value, Integral) for value in values) and len(set(values)) == len(values) > 2
        return [Table(title, [text_column("name", names), column_of("id" if are_ids else "class", values)])]
    entries = (
        [entry for value in values[:100] for entry in itertools.islice(value, 100)] if all(is_list) else []
    )
    if not entries or any(isinstance(entry, list | tuple | np.ndarray | Mapping) for entry in entries):
        return archive_tables(title, dict(zip(names, values, strict=True)))
    one_length = len(set(map(len, values))) == 1
    if one_length and (is_known_header(names) or set(names) <= set("txyz")):
        return [
            Table(title, [column_of(name, list(cells)) for name, cells in zip(names, values, strict=True)])
        ]
    is_name = [
        isinstance(entry, Integral) or (isinstance(entry, str) and not _is_fraction(entry))
        for entry in entries
    ]
    if all(is_name):
        return _neighbor_lists(title, mapping)
    if not one_length:
        raise InputError(
            f"{title} has vectors of different lengths. Give equally many numbers for each node."
        )
    return [named_vectors(title, names, np.array(values))]


def _is_fraction(text: str) -> bool:
    return is_number(text) and "." in text


def _named(table: Table, names: list[str]) -> Table:
    table.columns.insert(0, Column("", column_of("", names).numbers, text_column("", names).written))
    return table


def _nested_mappings(title: str, mapping: Mapping[Any, Mapping[Any, Any]]) -> list[Table]:
    """Return the table of a record for each node, or of a dictionary for each column as pandas writes it."""
    inner = list(dict.fromkeys(itertools.chain.from_iterable(mapping.values())))
    if all(isinstance(value, Mapping) for record in mapping.values() for value in record.values()):
        return _neighbor_lists(title, mapping)  # NetworkX's to_dict_of_dicts
    names = list(map(str, mapping))
    numbered = names[:2] == ["0", "1"] and not str(inner[0]).isdigit()
    if is_known_header(names) or (numbered and len(inner) > 3) or len(inner) > len(names):
        check_attribute_count(len(inner), len(names), title)
        records = [{name: column.get(key) for name, column in mapping.items()} for key in inner]
        return [_named(_rows(title, records), list(map(str, inner)))]
    return [_named(_rows(title, list(mapping.values())), names)]


def _neighbor_lists(title: str, mapping: Mapping[Any, Any]) -> list[Table]:
    places = {str(node): place for place, node in enumerate(mapping)}
    ends = [
        (places[str(node)], places.setdefault(str(other), len(places)))
        for node, others in mapping.items()
        for other in others
    ]
    return matrix_tables(title, list(places), np.array(ends, np.int64).reshape(-1, 2))


def _node_link(title: str, content: Mapping[str, Any]) -> list[Table]:
    """Return the graph of node-link JSON, as NetworkX and D3 write it."""
    import networkx as nx  # it takes a while to load

    nodes = [node if isinstance(node, Mapping) else {"id": node} for node in content["nodes"]]
    links = [
        link if isinstance(link, Mapping) else {"source": link[0], "target": link[1]}
        for link in content.get("links", content.get("edges"))
    ]
    # D3 may leave the ids out. Its links then give the nodes' names, or their places in the list.
    by_name = any(isinstance(link["source"], str) for link in links)
    graph = nx.MultiDiGraph() if content.get("directed") else nx.MultiGraph()
    for place, node in enumerate(nodes):
        identifier = node.get("id", node.get("name", place) if by_name else place)
        graph.add_nodes_from([(text_of(identifier), {k: v for k, v in node.items() if k != "id"})])
    if len(graph) < len(nodes):
        raise InputError(f"{title} has two nodes with the same id. Rename one.")
    graph.add_edges_from((text_of(link["source"]), text_of(link["target"])) for link in links)
    return networkx_tables(title, graph, ("name", "label") if all(map(str.isdigit, graph)) else ())


def _as_node_link(content: Mapping[str, Any]) -> dict[str, Any]:
    """Return the JSON of Cytoscape, or NetworkX's adjacency data, in the node-link form."""
    if "adjacency" in content:
        rows = zip(content["nodes"], content["adjacency"], strict=True)
        links = [(node["id"], other["id"]) for node, others in rows for other in others]
        return {**content, "links": links}
    nodes, links = ([each["data"] for each in content["elements"].get(key, [])] for key in ("nodes", "edges"))
    return {"directed": content.get("directed"), "nodes": nodes, "links": links}


def _nested_tree(title: str, root: Mapping[str, Any]) -> list[Table]:
    """Return the tree of records that list their `children`. Its edges lead from child to parent."""
    import networkx as nx

    graph = nx.DiGraph()
    waiting: list[tuple[Mapping[str, Any], int | None]] = [(root, None)]
    while waiting:
        record, parent = waiting.pop()
        node = len(graph)
        graph.add_nodes_from([(node, {key: value for key, value in record.items() if key != "children"})])
        if parent is not None:
            graph.add_edge(node, parent)
        waiting += [(child, node) for child in reversed(record.get("children") or [])]
    return networkx_tables(title, graph, ("name", "id"))
