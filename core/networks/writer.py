"""Networks as files."""

import csv
import io
import math
from collections.abc import Iterable, Mapping, Sequence

from hyperscope.core.errors import InputError
from hyperscope.core.files.text import escape_formula
from hyperscope.core.networks.network import Network


def coordinates_csv(network: Network, measures: Mapping[str, Sequence[object]] | None = None) -> str:
    """`name,r,theta` at curvature -1, in radians and to the last digit; the attributes; any measures."""
    if network.r is None or network.theta is None:
        raise InputError("These are edges without coordinates. Give the file of coordinates too.")
    extra = {**network.attributes, **(measures or {})}
    headings = [f"{key}_" if key in ("name", "r", "theta") else escape_formula(key) for key in extra]
    columns = [network.names, network.r.tolist(), network.theta.tolist(), *extra.values()]
    return _table(["name", "r", "theta", *headings], (map(_cell, row) for row in zip(*columns, strict=True)))


def edges_csv(network: Network) -> str:
    """`source,target`, by name."""
    names = list(map(escape_formula, network.names))
    return _table(["source", "target"], ((names[a], names[b]) for a, b in network.edges.tolist()))


def edges_text(network: Network) -> str:
    """Two names to a line, as most tools read edges. It suits names that are plain words only."""
    return "".join(f"{network.names[a]} {network.names[b]}\n" for a, b in network.edges.tolist())


def _table(headings: list[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(headings)
    # Quotes keep a name such as #1 from being read as a comment.
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return value if isinstance(value, int | float) else escape_formula(str(value))
