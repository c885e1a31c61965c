"""Draws a construction with its measures. assets/grid/construction.js draws the same on the canvas."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from hyperscope.core.geometry.construction import POINT, Derived, Values, evaluated
from hyperscope.core.geometry.curves import Curve, along_arc, heading
from hyperscope.core.geometry.isometry import Isometry, apply_isometry
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import SvgDocument, format_steps
from hyperscope.viz.scene.layers import ConstructionLayer
from hyperscope.viz.scene.style import STYLE

_STYLE = STYLE.drawing
_LEAST_SCALE = 1.5  # pixels to a unit of length, below which a point is not drawn
_NAME_GAP = 17  # pixels


def draw_construction(
    svg: SvgDocument,
    screen: Screen,
    view: Isometry,
    layer: ConstructionLayer,
    colors: Mapping[str, str],
    small: bool,
) -> None:
    """Draw the items of a layer. On a `small` surface the words are left out."""
    kinds = {item["name"]: item["kind"] for item in layer["items"]}
    values = _values(layer, view)
    curves = {name: value for name, value in values.items() if isinstance(value, Curve)}
    paths = {name: _path(screen, curve, kinds[name] == "polygon") for name, curve in curves.items()}
    share = 0.5 if small else 1
    for name in paths:
        if kinds[name] == "polygon":
            svg.fill([paths[name]], colors["b"], fill_opacity=_STYLE.polygon_opacity)
    svg.stroke(list(paths.values()), colors["card"], share * _STYLE.casing_width, stroke_opacity=0.8)
    for name, path in paths.items():
        svg.stroke(
            [path], colors[getattr(_STYLE.curve_colors, kinds[name], "ink")], share * _STYLE.curve_width
        )
    words = (
        []
        if small
        else [(*word, "ink") for curve in curves.values() for word in _measures(svg, screen, curve, colors)]
    )
    for name, point in values.items():
        if isinstance(point, Curve) or (scale := screen.scale(np.array([point]))[0]) < _LEAST_SCALE * share:
            continue
        at = screen.pixels(np.array([point]))[0]
        radius = share * min(_STYLE.point_radius, 2 + scale / 6)
        inside, outside = ("b", "card") if kinds[name] == POINT else ("card", "ink")
        svg.circle(at, radius + 0.75, fill=colors[inside], stroke=colors[outside], stroke_width=1.5)
        if radius == _STYLE.point_radius:
            # A name stands outside the first polygon that has it as a corner.
            polygons = (
                each for each in layer["items"] if each["kind"] == "polygon" and each["name"] in curves
            )
            corners = next((each["parts"] for each in polygons if name in each["parts"]), [])
            outwards = (
                1 - 1j + (at - screen.pixels(np.array([values[each] for each in corners], complex))).sum()
            )
            words.append((name, at + _NAME_GAP * np.exp(1j * np.angle(outwards)), "b"))
    for text, at, role in words:
        svg.text(text, at, _STYLE.measure_size, colors[role], halo=colors["card"], font_weight="bold")


def _values(layer: ConstructionLayer, view: Isometry) -> Values:
    items = layer["items"]
    return evaluated(
        {
            item["name"]: Derived(item["kind"], tuple(item["parts"]), item["degrees"])
            for item in items
            if item["parts"]
        },
        {item["name"]: view.apply(complex(*item["at"])) for item in items if item["at"]},
    )


def _path(screen: Screen, curve: Curve, closed: bool) -> str:
    if closed:
        return f"{format_steps(screen.pixels(np.hstack(list(map(along_arc, curve.arcs)))))}Z"
    return "".join(format_steps(screen.pixels(along_arc(arc))) for arc in curve.arcs)


def _measures(
    svg: SvgDocument, screen: Screen, curve: Curve, colors: Mapping[str, str]
) -> Iterator[tuple[str, complex]]:
    """Mark the angles of a curve that is large enough, and yield its measures with their places."""
    measures = curve.measures
    start, middle, end = screen.pixels(np.array(curve.arcs[0])).tolist()
    if not curve.angles:
        for name, prefix in (("length", ""), ("radius", "r = ")):
            if name in measures and abs(end - start) > _STYLE.least_measured:
                yield f"{prefix}{measures[name]:.2f}", middle
        return
    corners = screen.pixels(np.array([arc[0] for arc in curve.arcs]))
    if np.abs(corners - start).max() < 2 * _STYLE.least_measured:
        return
    for at, (angle, (corner, _, following)) in enumerate(zip(curve.angles, curve.arcs, strict=True)):
        frame = heading(corner, following if curve.anticlockwise else curve.arcs[at - 1][0])
        near = screen.pixels(
            apply_isometry(
                frame.a, frame.b, np.asarray(1e-4 * np.exp(1j * np.linspace(0, angle, 13)), complex)
            )
        )
        rays = _STYLE.angle_radius * np.exp(1j * np.angle(near - corners[at]))
        svg.stroke([format_steps(corners[at] + rays)], colors["ink"], 1)
        yield f"{math.degrees(angle):.1f}°", corners[at] + 2.1 * rays[6]
    below = complex(corners.real.mean(), corners.imag.max() + 36)
    yield f"sum {math.degrees(measures['angle_sum']):.1f}°, area {measures['area']:.2f}", below
