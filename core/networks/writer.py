"""Networks as files."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence

from hyperscope.core.errors import InputError
from hyperscope.core.files.text import escape_formula
from hyperscope.core.networks.network import Network


def coordinates_csv(network: Network, measures: Mapping[str, Sequence[object]] | None = None) -> str:
    """Return the names, the coordinates to the last digit, the attributes and any measures as CSV.

    The coordinates are `r,theta` at curvature -1 and in radians. Above the plane they are `r,u1,u2,…`, where
    the vector u has length 1 and gives the direction.
    """
    if network.r is None:
        raise InputError("These are edges without coordinates. Give the file of coordinates too.")
    if network.unit_vectors is None:
        assert network.theta is not None
        own, directions = ["name", "r", "theta"], network.theta[:, None]
    else:
        directions = network.unit_vectors
        own = ["name", "r", *(f"u{axis + 1}" for axis in range(directions.shape[1]))]
    extra = {**network.attributes, **(measures or {})}
    # A heading that would be read as a coordinate is set apart.
    taken = re.compile("name|r|theta" if network.unit_vectors is None else "name|r|u[0-9]+")
    headings = [f"{key}_" if taken.fullmatch(key) else escape_formula(key) for key in extra]
    rows = (
        [_cell(name), r, *direction.tolist(), *map(_cell, facts)]
        for name, r, direction, *facts in zip(
            network.names, network.r.tolist(), directions, *extra.values(), strict=True
        )
    )
    return _table([*own, *headings], rows)


def edges_csv(network: Network) -> str:
    """Return the edges as CSV with the columns `source,target`, in their own direction if they have one."""
    names = list(map(escape_formula, network.names))
    pairs = network.edges if network.arcs is None else network.arcs
    return _table(["source", "target"], ((names[a], names[b]) for a, b in pairs.tolist()))


def edges_text(network: Network) -> str:
    """Return two names to a line, as most tools read edges. It suits names that are plain words only."""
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
