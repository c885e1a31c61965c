"""How the commands, the page and the lessons write numbers, and the words for a network's results."""

import math
from decimal import Decimal

from hyperscope.core.errors import quoted
from hyperscope.core.networks.hierarchy import TREE, Hierarchy
from hyperscope.core.networks.prediction import Prediction

METRIC_WORDS = {
    "nodes": ("nodes", ",", ""),
    "edges": ("edges", ",", ""),
    "auc": ("AUC", ".3f", "the chance that an edge is shorter than a non-edge"),
    "log_likelihood": ("log-likelihood", ",.1f", "of the edges, under the best link curve"),
    "radius": ("R", ".2f", "the distance at which that curve links half the pairs"),
    "temperature": ("T", ".3f", "how gradually it falls"),
    "map": ("mAP", ".3f", "1 if each node's neighbours are its nearest nodes"),
    "mean_rank": ("mean rank", ",.1f", "of a neighbour among the non-neighbours; 1 at best"),
    "greedy_success": ("greedy success", ".3f", "the share of routes that arrive"),
    "greedy_stretch": ("greedy stretch", ".3f", "their hops over the fewest possible"),
    "ancestor_map": ("ancestor mAP", ".3f", "1 if each node's ancestors are its nearest nodes"),
    "ancestor_mean_rank": ("ancestor rank", ",.1f", "its mean among the other nodes; 1 at best"),
    "depth_correlation": ("r by depth", ".3f", "their rank correlation; high if deeper is further out"),
}
"""By key: the name, the format and the meaning."""


_FEW_EDGES = 30


def number(value: int | float, longest: int = 12) -> str:
    """Return a number as text: exact or to six digits while that is short, and else with a power of ten."""
    if abs(value) == math.inf:
        return "too large"
    if value == 0 or 1e-4 <= abs(value) < 10**longest:
        whole = abs(value) >= 1e5 or value == int(value)
        return (f"{round(value):,}" if whole else f"{value:,.6g}").replace("-", "−")
    digits, power = f"{Decimal(value):.2e}".replace("-", "−").split("e")
    return f"{digits}×10{power.translate(str.maketrans('0123456789−', '⁰¹²³⁴⁵⁶⁷⁸⁹⁻', '+'))}"


def polygon_name(sides: int) -> str:
    """Return the word for a polygon with so many sides."""
    words = ["triangle", "quadrilateral", "pentagon", "hexagon", "heptagon", "octagon"]
    return words[sides - 3] if sides - 3 < len(words) else f"{sides}-gon"


def prediction_in_words(prediction: Prediction) -> str:
    """Return the sentences on how well held-out edges were predicted."""
    return (
        f"With {prediction.held_out:,} of the edges held out, a map of the rest predicts them with AUC "
        f"{prediction.held_out_auc:.3f}. Counting common neighbours gives "
        f"{prediction.common_neighbors_auc:.3f}, and guessing 0.5."
    ) + (" So few edges give only a rough figure." if prediction.held_out < _FEW_EDGES else "")


def hierarchy_in_words(hierarchy: Hierarchy, names: list[str]) -> str:
    """Return the sentence on what kind of hierarchy a network is."""
    roots = hierarchy.roots
    top = f"under {quoted(names[roots[0]])}" if len(roots) == 1 else f"with {len(roots):,} roots"
    kind = "forest" if hierarchy.kind == TREE and len(roots) > 1 else hierarchy.kind
    return f"The edges form a {kind} {top}, of depth {hierarchy.depths.max():,}."
