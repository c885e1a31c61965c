"""What the legend says of a scene."""

import itertools
from collections.abc import Mapping

import numpy as np

from hyperscope.core import Vertex
from hyperscope.core.errors import abbreviate
from hyperscope.core.vertex import short_address
from hyperscope.viz.analysis.metrics import NetworkMetrics
from hyperscope.viz.figure.legend import LegendEntry
from hyperscope.viz.figure.svg import shortened
from hyperscope.viz.scene.grid.marks import PATH_COLORS
from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.scene.networks.scene import NetworkScene

SKETCH_NOTE = "The places are a sketch, not a fitted map."

_LONGEST = 40  # characters of a user's text


def grid_legend(scene: GridScene) -> list[list[LegendEntry]]:
    """Return the rows of the legend of a grid: the shading, the paint and edges, and the marks."""
    colors = scene.layers["look"]["colors"]
    explorer = scene.explorer
    edges = [
        LegendEntry("line", text, (colors[role],))
        for layer, role, text in (
            ("rings", "ring", "rings"),
            ("tree", "tree", "tree of parents"),
            *([("mirrors", "chart", "mirrors")] if explorer.grid.symmetry else []),
        )
        if layer in scene.layers["look"]["layers"]
    ]
    if explorer.trace != "path":
        marks = [_pins(list(map(short_address, explorer.selection)), colors)]
    elif explorer.tab == "explore":
        marks = _measurement(scene, colors)
    else:
        marks = [_match(scene, colors)]
    return [_shading(scene, colors), _paint(scene, colors) + edges, *marks]


def network_legend(
    scene: NetworkScene, metrics: NetworkMetrics, colors: Mapping[str, str]
) -> list[list[LegendEntry]]:
    """Return the rows of the legend of a network: the colours, the marks, and notes."""
    nearest = "true nearest nodes" if metrics.network_view.picture else "nearest other nodes"
    return [
        _node_colors(scene, colors),
        _node_marks(scene, colors, nearest),
        _network_notes(scene, metrics, colors),
        [LegendEntry("words", note) for note in projection_notes(metrics)],
    ]


def projection_notes(metrics: NetworkMetrics) -> list[str]:
    """Return the sentences that say how a picture that changes the distances was made, and how true it is."""
    view = metrics.network_view
    network = view.current.network
    if not view.picture:
        if view.center is None:
            return []
        name = shortened(network.names[view.center], _LONGEST)
        return [f"Distances from {name} are exact, and the angles are spaced evenly in their true order."]
    notes = [f"Projected from {network.dimension} dimensions."]
    if view.center is not None:
        notes.append(f"Distances from {shortened(network.names[view.center], _LONGEST)} are exact.")
    if quality := metrics.projector.quality:
        words = "Neighbour recall {neighbor_recall:.2f}, trustworthiness {trustworthiness:.2f}, "
        notes.append((words + "distortion {distortion:.2f}.").format_map(quality.metrics))
    return notes


def _node_colors(scene: NetworkScene, colors: Mapping[str, str]) -> list[LegendEntry]:
    legend = scene.legend
    style = scene.layers["node_style"]
    kinds = sorted(legend.kinds, key=lambda kind: kind[0].zfill(_LONGEST) if kind[0].isdigit() else "~")
    entries = [LegendEntry("dot", shortened(text, _LONGEST), (color,)) for text, color in kinds]
    if legend.ramp:
        values = tuple(map(_rounded, legend.values))
        if len(values) > 1:
            entries.append(LegendEntry("ramp", "", tuple(legend.ramp), values))
        else:
            entries.append(LegendEntry("dot", values[0], (style["colors"][max(style["codes"])],)))
        if abs(np.median(legend.values) - np.mean(legend.values)) > 0.02 * np.ptp(legend.values):
            entries.append(LegendEntry("words", "(uneven scale)"))
        if 0 in style["codes"]:
            entries.append(LegendEntry("dot", "no value", (style["colors"][0],)))
    if entries:
        entries.insert(0, LegendEntry("words", f"{shortened(style['label'], _LONGEST)}:"))
    if legend.notable:
        entries.append(LegendEntry("ring", legend.notable, (colors["ink"],)))
    if scene.layers["highlights"]["group"] is not None:
        entries.append(LegendEntry("dot", "not chosen", (colors["rule"],)))
    return entries


def _node_marks(scene: NetworkScene, colors: Mapping[str, str], nearest: str) -> list[LegendEntry]:
    highlights = scene.layers["highlights"]
    names = scene.layers["graph"]["names"]
    entries = _pins([shortened(names[node], _LONGEST) for node in highlights["selection"]], colors)
    if highlights["neighbors"]:
        entries.append(LegendEntry("line", "neighbours", (colors["a"],)))
    if highlights["nearest"]:
        entries.append(LegendEntry("dashes", nearest, (colors["b"],)))
    if highlights["subtree"]:
        entries.append(LegendEntry("line", "subtree", (colors["a"],)))
        entries.append(LegendEntry("line", "path to the root", (colors["along"],)))
    elif route := highlights["route"]:
        arrives = route[-1] == highlights["selection"][-1]
        words = "greedy route" if arrives else "greedy route, which gets stuck"
        entries.append(LegendEntry("line", words, (colors["along"],)))
    if any(not ghost["label"] for ghost in highlights["ghosts"]):
        entries.append(LegendEntry("dashes", "the longest moves from the other map", (colors["ink"],)))
    return entries


def _network_notes(
    scene: NetworkScene, metrics: NetworkMetrics, colors: Mapping[str, str]
) -> list[LegendEntry]:
    view = metrics.network_view
    notes = []
    size = metrics.measures().get(view.size)
    if size and np.ptp(np.frombuffer(scene.layers["node_style"]["sizes"], "<f4")):
        least, most = (_rounded(float(end(np.asarray(size.values)))) for end in (np.nanmin, np.nanmax))
        notes.append(f"Size: {shortened(size.label, _LONGEST)}, from {least} to {most}.")
    if view.view == "polar" and scene.layers["places"].get("exact"):
        notes.append("Circles mark the distance d from the centre.")
    if hidden := int(view.hidden().sum()):
        notes.append(f"Filters hide {hidden:,} of the {len(view.current.degrees):,} nodes.")
    if len(scene.layers["graph"]["edges"]) < 8 * len(view.current.network.edges):
        notes.append("Only the direct links are drawn.")
    if view.compared:
        other = shortened(view.compared.full_title, 2 * _LONGEST)
        notes.append(
            f"The places are those of {other}." if view.shows_compared else f"Compared with {other}."
        )
    if view.browsing:
        notes.append("Laid out as a tree.")
    elif view.current.sketched:
        notes.append(SKETCH_NOTE)
    if changes := view.current.changes_in_words:
        notes.append(f"This map was {changes} in Hyperscope.")
    grid = [LegendEntry("line", view.grid, (colors["tree"],))] if scene.layers["underlay"] else []
    return grid + [LegendEntry("words", note) for note in notes]


def _shading(scene: GridScene, colors: Mapping[str, str]) -> list[LegendEntry]:
    shading = scene.layers["shading"]
    if not (name := shading["name"] or scene.legend.name):
        return []
    if "last" in shading:
        outside = LegendEntry("dot", f"outside the ball of radius {shading['last']}", (colors["beyond"],))
        if scene.explorer.painting.ball.fill:
            return [outside]
        return [LegendEntry("words", "Numbers are rings."), outside]
    swatches = scene.legend.swatches
    chips = [LegendEntry("chip", "", (color, colors["ink"]), (str(value),)) for value, color in swatches]
    entries = [LegendEntry("words", f"{name[0].upper()}{name[1:]}:"), *chips]
    shown = shading if shading["name"] else scene.layers["faces"]
    if (
        shown["name"]
        and not np.isin(np.frombuffer(shown["values"], "<u2"), [value for value, _ in swatches]).all()
    ):
        entries.append(LegendEntry("words", f"Colours repeat every {len(shown['colors'])}."))
    return entries


def _paint(scene: GridScene, colors: Mapping[str, str]) -> list[LegendEntry]:
    layer = scene.layers["paint"]
    styles = (layer["color_sets"][code] for code in np.unique(np.frombuffer(layer["codes"], "<u2")).tolist())
    used = sorted({style["color"] for style in styles if style})
    return [LegendEntry("chip", name, (colors[name], colors["card"]), (name[0].upper(),)) for name in used]


def _measurement(scene: GridScene, colors: Mapping[str, str]) -> list[list[LegendEntry]]:
    measurement = scene.measurement
    pins = _pins(list(map(short_address, measurement.vertices)), colors)
    pins += [
        LegendEntry("band", f"ancestor segments of {label}", (colors[label.lower()],))
        for label in "AB"[: len(pins)]
    ]
    if scene.explorer.counterexample:
        pins.append(LegendEntry("line", "counterexample", (colors["red"],)))
    if not measurement.path:
        return [pins]
    route = measurement.route(scene.explorer.step)
    inward, along, outward = map(abbreviate, route.steps)
    parts = [
        LegendEntry("line", f"{inward} in", (colors["a"],)),
        LegendEntry("dashes", f"{along} {'along' if route.canonical else 'across'}", (colors["along"],)),
        LegendEntry("line", f"{outward} out", (colors["b"],)),
    ]
    distance = LegendEntry(
        "words", f"Distance {len(measurement.path) - 1:,}:" if scene.explorer.step is None else "Tried:"
    )
    return [pins, [distance, *itertools.compress(parts, route.steps)]]


def _match(scene: GridScene, colors: Mapping[str, str]) -> list[LegendEntry]:
    explorer = scene.explorer
    paths: Mapping[tuple[str, str], list[Vertex]] = explorer.match.paths if explorer.match else {}
    return _pins([short_address(vertex) for vertex in explorer.selection[:1]], colors) + [
        LegendEntry("line", f"d({a}, {b}) = {len(path) - 1}", (colors[role],))
        for ((a, b), path), role in zip(paths.items(), itertools.cycle(PATH_COLORS))
    ]


def _pins(names: list[str], colors: Mapping[str, str]) -> list[LegendEntry]:
    return [
        LegendEntry("pin", name, (colors[label.lower()],), (label,))
        for label, name in zip("AB", names, strict=False)
    ]


def _rounded(value: float) -> str:
    return format(value, ",.0f" if 100 <= abs(value) < 1e7 else "z.3g").replace("-", "−")
