"""Text formats of graphs and trees as tables. A tree's edges lead from child to parent."""

import io
import math
import re
import shlex
from collections import Counter
from typing import Any
from xml.etree import ElementTree

import numpy as np

from hyperscope.core.errors import InputError
from hyperscope.core.files.numbers import is_number
from hyperscope.core.files.text import lines_of
from hyperscope.core.limits import check_claimed_nodes
from hyperscope.core.networks.reading.objects import array_table, networkx_tables
from hyperscope.core.networks.reading.table import Table, column_of, graph_tables

_MARKET_HEADER = re.compile(
    r"\S+\s+matrix\s+(array|coordinate)\s+(\w+)\s+(general|symmetric|skew-symmetric|hermitian)\b"
)


def graphml(title: str, text: str) -> list[Table]:
    """Return the graph in GraphML. Nested graphs are merged into it."""
    import networkx as nx  # it takes a while to load

    text = _plain_xml(text)
    if len(re.findall(r"<graph[\s>]", text)) > 1 or re.search(r"\sdirected=", text):
        text = _flattened(text)
    return networkx_tables(title, nx.parse_graphml(text, force_multigraph=True))


def _plain_xml(text: str) -> str:
    if "<!ENTITY" in text:
        raise ValueError("it defines entities")
    return re.sub(r"^\s*<\?xml[^>]*>", "", text)


def _flattened(text: str) -> str:
    """Return GraphML with one graph of one direction, which is all that NetworkX reads."""
    root = ElementTree.fromstring(text)
    top = root.findall("{*}graph")[0]
    nodes, edges = top.findall(".//{*}node"), top.findall(".//{*}edge")
    for node in nodes:
        node.attrib.pop("yfiles.foldertype", None)
        node[:] = [child for child in node if child not in node.findall("{*}graph")]
    directions = [edge.attrib.pop("directed", "") for edge in edges]
    if "true" in directions:
        top.set("edgedefault", "directed")
    top[:] = [*nodes, *edges]
    return ElementTree.tostring(root, "unicode")


def gexf(title: str, text: str) -> list[Table]:
    """Return the graph in Gephi's format, without the look that Gephi gave it."""
    import networkx as nx

    graph = nx.read_gexf(io.StringIO(_plain_xml(text)))
    for _, values in graph.nodes(data=True):
        values.pop("viz", None)
    return networkx_tables(title, graph, ["label"])


def gml(title: str, text: str) -> list[Table]:
    """Return the graph in GML. Its nodes go by their labels, or by the names that igraph writes."""
    import networkx as nx

    # Files repeat edges without saying so, and NetworkX reads ASCII with character references only.
    text = re.sub(r"\bmultigraph\s+[01]", "", text)
    text = re.sub(r"(?m)^(\s*graph\s*\[)", r"\1 multigraph 1", text, count=1)
    graph = nx.parse_gml(text.encode("ascii", "xmlcharrefreplace").decode().splitlines(), label="id")
    return networkx_tables(title, graph, ["label", "name"])


def multiline_adjacency(title: str, text: str) -> list[Table]:
    """Return the graph in NetworkX's format with a line for each node, and then one for each neighbour."""
    import networkx as nx

    return networkx_tables(title, nx.parse_multiline_adjlist(lines_of(text)))


def pajek(title: str, text: str) -> list[Table]:
    """Return the first network of a Pajek file, with its project's vectors and partitions as facts.

    NetworkX's reader knows neither lists of neighbours nor projects.
    """
    labels: dict[str, str] = {}
    pairs: list[tuple[str, str]] = []
    facts: dict[str, list[str]] = {}
    section, fact, directed, claimed, matrix_row = "", "", False, 0, 0
    line_count = text.count("\n") + text.count("\r")
    for line in lines_of(text):
        if not (words := line.split()) or words[0].startswith("%"):
            continue
        if words[0].startswith("*"):
            section = words[0].lower()
            directed = directed or section.startswith("*arcs")
            if section == "*network" and labels:
                break
            if section in ("*vector", "*partition", "*permutation", "*cluster", "*hierarchy"):
                fact = " ".join(words[1:]) or section[1:]
            if section == "*vertices":
                claimed += int(words[1])  # a project has several such lines
                check_claimed_nodes(claimed, line_count, title)
                labels = labels or {str(node): str(node) for node in range(1, int(words[1]) + 1)}
        elif fact:
            facts.setdefault(fact, []).append(words[0])
        elif section == "*vertices":
            labels[words[0]] = _pajek_label(line)
        elif section == "*matrix":
            matrix_row += 1
            pairs += [(str(matrix_row), str(place)) for place, cell in enumerate(words, 1) if float(cell)]
        elif section.startswith(("*edges", "*arcs")):
            pairs += [(words[0], other) for other in (words[1:] if section.endswith("list") else [words[1]])]
    for end in (end for pair in pairs for end in pair):
        labels.setdefault(end, end)
    places = {number: place for place, number in enumerate(labels)}
    columns = [
        column_of(heading, column_of(heading, cells).numbers.tolist())  # type: ignore[union-attr]
        for heading, cells in facts.items()
        if len(cells) == len(labels) and all(map(is_number, cells))
    ]
    names = list(labels.values())
    if len(set(names)) < len(names):
        names, columns = list(labels), [column_of("label", names), *columns]
    tables = graph_tables(title, names, [(places[a], places[b]) for a, b in pairs], columns, directed)
    tables[0].identifiers = column_of("id", list(labels))
    return tables


def _pajek_label(line: str) -> str:
    """Return the label on a vertex's line, or its number if it has none. Only double quotes group words."""
    words = shlex.shlex(line, posix=True)
    words.quotes, words.commenters, words.whitespace_split = '"', "", True
    number, *rest = words
    return rest[0] if rest else number


def matrix_market(title: str, text: str) -> list[Table]:
    """Return the graph of a sparse matrix, with nodes numbered from 1, or the table of a dense one."""
    banner, *lines = (line.strip() for line in lines_of(text))
    header = _MARKET_HEADER.match(banner.lower())
    if not (lines := [line for line in lines if line and not line.startswith("%")]):
        raise ValueError("it gives no size")
    (rows, columns, *counts), entries = map(int, lines[0].split()), lines[1:]
    if not header or len(counts) != (header[1] == "coordinate") or min(rows, columns) < 0:
        raise ValueError("its header gives neither a dense matrix nor a sparse one")
    _, field, symmetry = header.groups()
    is_general, is_skew = symmetry == "general", symmetry == "skew-symmetric"
    if counts:
        check_claimed_nodes(max(rows, columns), len(entries) + 1, title)
    declared = counts[0] if counts else rows * columns if is_general else math.comb(rows + 1 - is_skew, 2)
    if len(entries) != declared:
        raise InputError(
            f"{title} declares {declared:,} entries, but {len(entries):,} follow. Fetch it again."
        )
    if rows != columns and (counts or not is_general):
        raise InputError(f"{title} has {rows:,} rows and {columns:,} columns. Edges need a square matrix.")
    if not counts:
        values = np.array(entries, np.int64 if field == "integer" else np.float64)
        matrix = values.reshape(columns, rows).T if is_general else _mirrored(values, rows, is_skew)
        return [array_table(title, matrix)]
    ends = (
        np.loadtxt(entries, np.int64, usecols=(0, 1), ndmin=2) - 1 if entries else np.empty((0, 2), np.int64)
    )
    if ((ends < 0) | (ends >= rows)).any():
        raise ValueError(f"an entry lies outside its {rows:,} rows and columns")
    return graph_tables(title, list(map(str, range(1, rows + 1))), ends, (), is_general)


def _mirrored(values: Any, size: int, is_skew: bool) -> Any:
    """Return the symmetric or skew-symmetric matrix whose lower triangle is given column by column."""
    matrix = np.zeros((size, size), values.dtype)
    columns, rows = np.triu_indices(size, int(is_skew))
    matrix[rows, columns], matrix[columns, rows] = values, -values if is_skew else values
    return matrix


def phylogeny(title: str, text: str) -> list[Table]:
    """Return the first tree in Newick or Nexus. An inner node without a name of its own is given one."""
    import dendropy
    from dendropy.dataio.newickreader import NewickReader

    try:
        trees = dendropy.TreeList.get(
            data=text,
            schema="nexus" if text.lstrip()[:6].upper() == "#NEXUS" else "newick",
            preserve_underscores=True,
            case_sensitive_taxon_labels=True,
            taxon_namespace=dendropy.TaxonNamespace(is_case_sensitive=True),
        )
    except NewickReader.NewickReaderDuplicateTaxonError as error:
        raise InputError(
            f"{title}, line {error.line_num}, column {error.col_num}: a leaf has the same name as an earlier "
            "one. Rename one of them."
        ) from None
    if not trees:
        raise InputError(f"{title} holds no tree. Give a file with a TREES block.")
    nodes = list(trees[0].preorder_node_iter())
    labels = [node.taxon.label if node.taxon else node.label or "" for node in nodes]
    uses = Counter(labels)
    # An inner node's label is often the support for its branch, which is no name.
    is_name = [
        bool(label) and (node.is_leaf() or (uses[label] == 1 and not re.fullmatch("[0-9./]+", label)))
        for node, label in zip(nodes, labels, strict=True)
    ]
    names = [label if is_name[place] else f"inner node {place}" for place, label in enumerate(labels)]
    facts = {
        "branch length": [node.edge.length for node in nodes],
        "support": [None if named else label or None for label, named in zip(labels, is_name, strict=True)],
    }
    columns = [column_of(key, cells) for key, cells in facts.items() if set(cells) != {None}]
    places = {node: place for place, node in enumerate(nodes)}
    ends = [(places[node], places[node.parent_node]) for node in nodes[1:]]
    tables = graph_tables(title, names, ends, columns, directed=True)
    if len(trees) > 1:
        tables[-1].notes.append(f"{title} holds {len(trees):,} trees, and the first was read.")
    return tables


def obo(title: str, text: str) -> list[Table]:
    """Return the terms of an ontology that are not obsolete, with their is_a relations as edges."""
    import networkx as nx
    import obonet

    ontology = obonet.read_obo(io.StringIO(text, newline=None))
    graph = nx.DiGraph()
    for term, values in ontology.nodes(data=True):
        graph.add_nodes_from([(term, {key: values[key] for key in ("name", "namespace") if key in values})])
    graph.add_edges_from((a, b) for a, b, relation in ontology.edges(keys=True) if relation == "is_a")
    tables = networkx_tables(title, graph, ["name"])
    if others := ontology.number_of_edges() - graph.number_of_edges():
        tables[-1].notes.append(f"{title}: relations other than is_a were left out: {others:,}.")
    return tables
