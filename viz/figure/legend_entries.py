"""What the legend says of a scene."""

import itertools
from collections.abc import Mapping

import numpy as np

from hyperscope.core import Vertex
from hyperscope.core.errors import brief
from hyperscope.core.vertex import short_address
from hyperscope.viz.analysis.metrics import Findings
from hyperscope.viz.figure.legend import Entry
from hyperscope.viz.figure.svg import shortened
from hyperscope.viz.scene.grid.marks import PATH_COLORS
from hyperscope.viz.scene.grid.scene import Scene
from hyperscope.viz.scene.networks.scene import NetworkScene

_LONGEST = 40  # characters of a user's text


def grid_keys(scene: Scene) -> list[list[Entry]]:
    colors, explorer = scene.look["colors"], scene.explorer
    edges = [
        Entry("line", text, (colors[role],))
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


def network_keys(scene: NetworkScene, findings: Findings, colors: Mapping[str, str]) -> list[list[Entry]]:
    key, label, accents = scene.key, shortened(scene.dress["label"], _LONGEST), scene.accents
    kinds = sorted(key.kinds, key=lambda kind: kind[0].zfill(_LONGEST) if kind[0].isdigit() else "~")
    dress = [Entry("dot", shortened(text, _LONGEST), (color,)) for text, color in kinds]
    if key.ramp:
        values, fills = tuple(map(_rounded, key.values)), scene.dress["colors"]
        only = Entry("dot", values[0], (fills[max(scene.dress["codes"])],))
        dress = [Entry("ramp", "", tuple(key.ramp), values) if values[1:] else only]
        if abs(np.median(key.values) - np.mean(key.values)) > 0.02 * np.ptp(key.values):
            dress.append(Entry("words", "(uneven scale)"))
        dress += [Entry("dot", "no value", (fills[0],))] * (0 in scene.dress["codes"])
    dress = [Entry("words", f"{label}:"), *dress] if dress else []
    dress += [Entry("dot", "not chosen", (colors["rule"],))] * (accents["group"] is not None)

    names = [shortened(scene.graph["names"][node], _LONGEST) for node in accents["selection"]]
    marks = _pins(names, colors)
    marks += [Entry("line", "neighbours", (colors["a"],))] * bool(accents["neighbors"])
    marks += [Entry("dashes", "nearest other nodes", (colors["b"],))] * bool(accents["strangers"])
    if route := accents["route"]:
        stuck = ", which gets stuck" * (route[-1] != accents["selection"][-1])
        marks.append(Entry("line", f"greedy route{stuck}", (colors["along"],)))

    notes = [Entry("line", findings.study.grid, (colors["tree"],))] * bool(scene.underlay)
    if (size := findings.measures().get(findings.study.size)) and np.ptp(
        np.frombuffer(scene.dress["sizes"], "<f4")
    ):
        least, most = (_rounded(float(end(np.asarray(size.values)))) for end in (np.nanmin, np.nanmax))
        notes.append(Entry("words", f"Size: {shortened(size.label, _LONGEST)}, from {least} to {most}."))
    if scene.manner["view"] == "polar":
        notes.append(Entry("words", "Circles mark the distance d from the centre."))
    if findings.study.current.sketched:
        notes.append(Entry("words", "The places are a sketch, not a fitted map."))
    if changes := findings.study.current.changes_in_words:
        notes.append(Entry("words", f"This map was {changes} in Hyperscope."))
    return [dress, marks, notes]


def _shading(scene: Scene, colors: Mapping[str, str]) -> list[Entry]:
    shading = scene.shading
    if not shading["name"]:
        return []
    if "last" in shading:
        return [
            *[Entry("words", "Numbers are rings.")] * (not scene.explorer.painting.ball.fill),
            Entry("dot", f"outside the ball of radius {shading['last']}", (colors["beyond"],)),
        ]
    name, swatches = shading["name"], scene.legend.swatches
    chips = [Entry("chip", "", (color, colors["ink"]), (str(value),)) for value, color in swatches]
    repeat = not np.isin(np.frombuffer(shading["values"], "<u2"), [value for value, _ in swatches]).all()
    note = Entry("words", f"Colours repeat every {len(shading['colors'])}.")
    return [Entry("words", f"{name[0].upper()}{name[1:]}:"), *chips, *[note] * repeat]


def _paint(scene: Scene, colors: Mapping[str, str]) -> list[Entry]:
    coats = (scene.paint["coats"][code] for code in np.unique(np.frombuffer(scene.paint["codes"], "<u2")))
    used = sorted({coat["color"] for coat in coats if coat})
    return [Entry("chip", name, (colors[name], colors["card"]), (name[0].upper(),)) for name in used]


def _measurement(scene: Scene, colors: Mapping[str, str]) -> list[list[Entry]]:
    measurement = scene.measurement
    pins = _pins(list(map(short_address, measurement.vertices)), colors)
    pins += [
        Entry("band", f"ancestor segments of {label}", (colors[label.lower()],))
        for label in "AB"[: len(pins)]
    ]
    pins += [Entry("line", "counterexample", (colors["red"],))] * bool(scene.explorer.exhibit)
    if not measurement.path:
        return [pins]
    route = measurement.route(scene.explorer.step)
    inward, along, outward = map(brief, route.steps)
    parts = [
        Entry("line", f"{inward} in", (colors["a"],)),
        Entry("dashes", f"{along} {'along' if route.canonical else 'across'}", (colors["along"],)),
        Entry("line", f"{outward} out", (colors["b"],)),
    ]
    distance = Entry(
        "words", f"Distance {len(measurement.path) - 1:,}:" if scene.explorer.step is None else "Tried:"
    )
    return [pins, [distance, *itertools.compress(parts, route.steps)]]


def _match(scene: Scene, colors: Mapping[str, str]) -> list[Entry]:
    explorer = scene.explorer
    paths: Mapping[tuple[str, str], list[Vertex]] = explorer.match.paths if explorer.match else {}
    return _pins([short_address(vertex) for vertex in explorer.selection[:1]], colors) + [
        Entry("line", f"d({a}, {b}) = {len(path) - 1}", (colors[role],))
        for ((a, b), path), role in zip(paths.items(), itertools.cycle(PATH_COLORS))
    ]


def _pins(names: list[str], colors: Mapping[str, str]) -> list[Entry]:
    return [
        Entry("pin", name, (colors[label.lower()],), (label,))
        for label, name in zip("AB", names, strict=False)
    ]


def _rounded(value: float) -> str:
    return format(value, ",.0f" if 100 <= abs(value) < 1e7 else "z.3g").replace("-", "−")
