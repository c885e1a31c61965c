"""From one or two files, graphs or arrays to a network."""

import math
import re
from numbers import Real
from typing import Any

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.errors import InputError, quoted
from hyperscope.core.geometry.coordinates import PolarCoordinates
from hyperscope.core.graphs import simple_edges
from hyperscope.core.networks.link_curve import quick_auc
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.reading.formats import tables_of
from hyperscope.core.networks.reading.layouts import LAYOUTS
from hyperscope.core.networks.reading.points import CoordinateColumns, ReadingOptions, classify_table
from hyperscope.core.networks.reading.table import RawTable

_UNRELATED = 0.6  # an AUC below this is little better than chance
_LOW_AUC = "Warning: the AUC is about"
_LOST_EDGES = "Edges left out because an end has no coordinates"
_LOST_NODES = "Nodes left out because they have no coordinates"
_NOT_FINITE = re.compile("[-+]?(nan|inf)", re.IGNORECASE)


def read_network(
    *sources: object,
    layout: str | None = None,
    degrees: bool | None = None,
    curvature: float = 1,
    mu: float | None = None,
) -> Network:
    """Read coordinates, edges or both, in either order: paths, NetworkX graphs or NumPy arrays.

    The network's `notes` say how they were read. The options override that; see docs/networks.md.
    """
    options = _checked(ReadingOptions(layout, degrees, curvature, mu))
    if not 1 <= len(sources) <= 2:
        raise InputError(f"Give coordinates, edges or both, not {len(sources)} things.")
    points, links = _sorted([tables_of(source) for source in sources], forced=layout is not None)
    notes = [note for sheet in (points, links) if sheet for note in sheet.notes]
    if points is None:
        assert links
        ends = _ends(links)
        names = list(dict.fromkeys([*(links.nodes or ()), *(end for pair in ends for end in pair)]))
        if not names:
            raise InputError(f"{links.title} has no nodes.")
        return Network(names, None, None, _edges(links, ends, names, notes), _attributes(links, names), notes)
    table = CoordinateColumns(points, options)
    edges = np.empty((0, 2), np.int64)
    if links:
        ends = _ends(links)
        if not table.named:
            table.names = _row_names(table.names, links, ends, notes)
        edges = _edges(links, ends, table.names, notes)
    judged = 0 < len(edges) < math.comb(len(table.names), 2)
    r, theta, attributes, note = table.read(
        (lambda *polar: quick_auc(PolarCoordinates(*polar), edges)) if judged else None
    )
    notes.insert(0, note)
    if judged and len(edges) >= 10 and (auc := quick_auc(PolarCoordinates(r, theta), edges)) < _UNRELATED:
        notes.append(
            f"{_LOW_AUC} {auc:.2f}, and chance gives 0.5. The two files may not "
            "belong together, or the layout may be another."
        )
    return Network(table.names, r, theta, edges, _attributes(links, table.names) | attributes, notes)


def mismatched(network: Network) -> bool:
    """Whether its notes give a sign that the coordinates and the edges do not belong together."""
    return any(note.startswith((_LOW_AUC, _LOST_EDGES, _LOST_NODES)) for note in network.notes)


def _checked(options: ReadingOptions) -> ReadingOptions:
    for name in ("curvature", "mu"):
        value = getattr(options, name)
        if not (isinstance(value, Real) and 0 < float(value) < math.inf) and (value, name) != (None, "mu"):
            hint = " For curvature -2, give 2." * (name == "curvature")
            raise InputError(f"The {name} must be given as a number above 0, not {quoted(value)}.{hint}")
    if options.layout is None:
        return options
    if (layout := str(options.layout).replace(" ", "").lower()) not in LAYOUTS:
        raise InputError(f"There is no layout {quoted(options.layout)}. Give one of {'; '.join(LAYOUTS)}.")
    return options._replace(layout=layout)


def _sorted(found: list[list[RawTable]], forced: bool) -> tuple[RawTable | None, RawTable | None]:
    """The sheet of coordinates and that of edges. Beside other coordinates, a graph gives its edges only."""
    if len(found) == 2:
        apart = any(len(each) == 1 and classify_table(each[0]) == 2 for each in found)
        found = [[each[-1 if apart else 0] for each in found]]
    (sheets,) = found
    if len(sheets) == 1:
        return (sheets[0], None) if classify_table(sheets[0]) + forced >= 2 else (None, sheets[0])
    links, points = sorted(sheets, key=classify_table)
    if classify_table(links) == classify_table(points):
        what = ["hold edges", "could hold coordinates or edges", "hold coordinates"][classify_table(links)]
        raise InputError(
            f"Both {links.title} and {points.title} {what}. Give one of each, with headers such as "
            "name,r,theta and source,target."
        )
    return points, links


def _ends(sheet: RawTable) -> list[tuple[str, str]]:
    source, target = sheet.column("source"), sheet.column("target")
    if source is None or target is None:
        source, target = 0, 1
    ends = list(zip(sheet.texts(source), sheet.texts(target), strict=True))
    if ends and all(_NOT_FINITE.fullmatch(second) for _, second in ends):
        raise InputError(f"{sheet.title} has {ends[0][1]} for every coordinate. Compute the embedding again.")
    for row, pair in enumerate(ends):
        if not all(pair) and sheet.unit != "edge":
            raise InputError(
                f"{sheet.where(row)}: an edge needs two nodes. Mend that {sheet.unit}, or remove it."
            )
    return ends


def _row_names(
    numbers: list[str], links: RawTable, ends: list[tuple[str, str]], notes: list[str]
) -> list[str]:
    """Rows without names go by their numbers, or else by the order in which a graph lists its nodes."""
    used = {*(links.nodes or ()), *(end for pair in ends for end in pair)}
    from_one = [*numbers[1:], str(len(numbers))]
    if "0" not in used and from_one[-1] in used and used <= set(from_one):
        names, how = from_one, "numbered from 1"
    elif not used <= set(numbers) and links.nodes and len(links.nodes) == len(numbers):
        names, how = links.nodes, "taken in the order of the graph's nodes"
    else:
        names, how = numbers, "numbered from 0"
    notes.append(f"The coordinates have no names, so their rows were {how}.")
    return names


def _edges(sheet: RawTable, ends: list[tuple[str, str]], names: list[str], notes: list[str]) -> Ints:
    number = {name: node for node, name in enumerate(names)}
    pairs = np.array([number.get(end, -1) for pair in ends for end in pair], np.int64).reshape(-1, 2)
    if len(unknown := np.flatnonzero((pairs < 0).any(axis=1))):
        row = int(unknown[0])
        first = f"{quoted(ends[row][int(pairs[row].argmin())])} at {sheet.where(row)}"
        if len(unknown) > len(pairs) / 2:
            raise InputError(
                f"Most edges end at nodes that have no coordinates, first {first}. "
                "Check that the files belong together."
            )
        notes.append(f"{_LOST_EDGES}: {len(unknown):,}, first {first}.")
    edges, loops, repeats = simple_edges(np.delete(pairs, unknown, axis=0), len(names))
    extra = ", and its other columns were passed over" * (sheet.width > 2)
    notes.append(f"{sheet.title} was read as undirected edges{extra}.")
    if repeats:
        notes.append(f"Edges merged because they repeat a pair, in either direction: {repeats:,}.")
    if loops:
        notes.append(f"Loops dropped: {loops:,}.")
    if lost := [name for name in sheet.nodes or () if name not in number]:
        notes.append(f"{_LOST_NODES}: {len(lost):,}, first {quoted(lost[0])}.")
    return edges


def _attributes(sheet: RawTable | None, names: list[str]) -> dict[str, list[Any]]:
    return {key: list(map(values.get, names)) for key, values in sheet.attributes.items()} if sheet else {}
