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

_LONGEST = 40  # characters of a user's text


def grid_legend(scene: GridScene) -> list[list[LegendEntry]]:
    colors, explorer = scene.look["colors"], scene.explorer
    edges = [
        LegendEntry("line", text, (colors[role],))
        for layer, role, text in (("rings", "ring", "rings"), ("tree", "tree", "tree of parents"))
        if layer in scene.look["layers"]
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
    key, label, highlights = scene.key, shortened(scene.node_style["label"], _LONGEST), scene.highlights
    kinds = sorted(key.kinds, key=lambda kind: kind[0].zfill(_LONGEST) if kind[0].isdigit() else "~")
    node_style = [LegendEntry("dot", shortened(text, _LONGEST), (color,)) for text, color in kinds]
    if key.ramp:
        values, fills = tuple(map(_rounded, key.values)), scene.node_style["colors"]
        only = LegendEntry("dot", values[0], (fills[max(scene.node_style["codes"])],))
        node_style = [LegendEntry("ramp", "", tuple(key.ramp), values) if values[1:] else only]
        if abs(np.median(key.values) - np.mean(key.values)) > 0.02 * np.ptp(key.values):
            node_style.append(LegendEntry("words", "(uneven scale)"))
        node_style += [LegendEntry("dot", "no value", (fills[0],))] * (0 in scene.node_style["codes"])
    node_style = [LegendEntry("words", f"{label}:"), *node_style] if node_style else []
    node_style += [LegendEntry("dot", "not chosen", (colors["rule"],))] * (highlights["group"] is not None)

    names = [shortened(scene.graph["names"][node], _LONGEST) for node in highlights["selection"]]
    marks = _pins(names, colors)
    marks += [LegendEntry("line", "neighbours", (colors["a"],))] * bool(highlights["neighbors"])
    marks += [LegendEntry("dashes", "nearest other nodes", (colors["b"],))] * bool(
        highlights["nearest_non_neighbors"]
    )
    if route := highlights["route"]:
        stuck = ", which gets stuck" * (route[-1] != highlights["selection"][-1])
        marks.append(LegendEntry("line", f"greedy route{stuck}", (colors["along"],)))

    notes = [LegendEntry("line", metrics.network_view.grid, (colors["tree"],))] * bool(scene.underlay)
    if (size := metrics.measures().get(metrics.network_view.size)) and np.ptp(
        np.frombuffer(scene.node_style["sizes"], "<f4")
    ):
        least, most = (_rounded(float(end(np.asarray(size.values)))) for end in (np.nanmin, np.nanmax))
        notes.append(
            LegendEntry("words", f"Size: {shortened(size.label, _LONGEST)}, from {least} to {most}.")
        )
    if scene.view_options["view"] == "polar":
        notes.append(LegendEntry("words", "Circles mark the distance d from the centre."))
    if metrics.network_view.current.sketched:
        notes.append(LegendEntry("words", "The places are a sketch, not a fitted map."))
    if changes := metrics.network_view.current.changes_in_words:
        notes.append(LegendEntry("words", f"This map was {changes} in Hyperscope."))
    return [node_style, marks, notes]


def _shading(scene: GridScene, colors: Mapping[str, str]) -> list[LegendEntry]:
    shading = scene.shading
    if not shading["name"]:
        return []
    if "last" in shading:
        return [
            *[LegendEntry("words", "Numbers are rings.")] * (not scene.explorer.painting.ball.fill),
            LegendEntry("dot", f"outside the ball of radius {shading['last']}", (colors["beyond"],)),
        ]
    name, swatches = shading["name"], scene.legend.swatches
    chips = [LegendEntry("chip", "", (color, colors["ink"]), (str(value),)) for value, color in swatches]
    repeat = not np.isin(np.frombuffer(shading["values"], "<u2"), [value for value, _ in swatches]).all()
    note = LegendEntry("words", f"Colours repeat every {len(shading['colors'])}.")
    return [LegendEntry("words", f"{name[0].upper()}{name[1:]}:"), *chips, *[note] * repeat]


def _paint(scene: GridScene, colors: Mapping[str, str]) -> list[LegendEntry]:
    vertex_colors = (
        scene.paint["color_sets"][code] for code in np.unique(np.frombuffer(scene.paint["codes"], "<u2"))
    )
    used = sorted({color_weights["color"] for color_weights in vertex_colors if color_weights})
    return [LegendEntry("chip", name, (colors[name], colors["card"]), (name[0].upper(),)) for name in used]


def _measurement(scene: GridScene, colors: Mapping[str, str]) -> list[list[LegendEntry]]:
    measurement = scene.measurement
    pins = _pins(list(map(short_address, measurement.vertices)), colors)
    pins += [
        LegendEntry("band", f"ancestor segments of {label}", (colors[label.lower()],))
        for label in "AB"[: len(pins)]
    ]
    pins += [LegendEntry("line", "counterexample", (colors["red"],))] * bool(scene.explorer.counterexample)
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
