"""Networks as files."""

import csv
import io
import math

from hyperscope.core.errors import InputError
from hyperscope.core.files.text import guarded
from hyperscope.core.networks.network import Network


def coordinates_csv(network: Network) -> str:
    """`name,r,theta` at curvature -1, in radians and to the last digit, and then the attributes."""
    if network.r is None or network.theta is None:
        raise InputError("These are edges without coordinates. Give the file of coordinates too.")
    headings = [f"{key}_" if key in ("name", "r", "theta") else guarded(key) for key in network.attributes]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(["name", "r", "theta", *headings])
    # Quotes keep a name such as #1 from being read as a comment.
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    columns = [network.names, network.r.tolist(), network.theta.tolist(), *network.attributes.values()]
    writer.writerows(map(_cell, row) for row in zip(*columns, strict=True))
    return text.getvalue()


def _cell(value: object) -> object:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return value if isinstance(value, int | float) else guarded(str(value))
