"""Draws what lies over the tiling: lines through rows, pins, and the pointers to pins out of view."""

import cmath
import math
from collections.abc import Mapping

import numpy as np

from hyperscope.core.arrays import Floats
from hyperscope.core.geometry.isometry import Isometry, Points, along_geodesic, apply_isometry
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import SvgDocument, format_point, format_steps
from hyperscope.viz.figure.tiling import GridRenderer
from hyperscope.viz.scene.layers import Line
from hyperscope.viz.scene.style import STYLE

_STYLE = STYLE.marks


def draw_lines(svg: SvgDocument, tiling: GridRenderer, view: Isometry) -> None:
    """Draw the paths and bands that lie over the tiling."""
    for line in tiling.layers["marks"]["lines"]:
        points = np.array(
            [
                apply_isometry(view.a, view.b, np.array(complex(*row)))
                if isinstance(row, list)
                else tiling.points[row]
                for row in line["rows"]
            ]
        )
        color = tiling.colors[line["color"]]
        width = float(_widths(tiling, line, points).mean())
        if len(points) == 1:
            at = tiling.screen.pixels(points)[0]
            svg.circle(at, width / 2, fill=color, fill_opacity=line.get("alpha", 1))
        elif "alpha" in line:
            # One path for the whole line, since overlapping ones would darken its joints.
            whole = "".join(tiling.screen.geodesics(points[:-1], points[1:]))
            width = _STYLE.thin_line_width if line["width"] < 0.05 else width
            svg.stroke([whole], color, width, stroke_opacity=line["alpha"], stroke_linecap="round")
        else:
            _draw_solid(svg, tiling, line, points)


def draw_pins(svg: SvgDocument, tiling: GridRenderer, view: Isometry) -> None:
    """Draw each pin at its vertex or, where that is too small or out of view, as a pointer to it."""
    plane_model = tiling.screen.plane_model
    pointers = list[complex]()
    for pin in tiling.layers["pins"]["points"]:
        point = apply_isometry(view.a, view.b, np.array([complex(pin["x"], pin["y"])]))
        screen = tiling.screen
        if plane_model.shadow and not plane_model.covers(point)[0]:
            screen = screen._replace(plane_model=plane_model.shadow)
        edge = math.sinh(tiling.layers["prototiles"]["edge"]) * screen.scale(point)[0]
        at = screen.pixels(point)[0]
        radius = min(max(_STYLE.pin_radius.share * edge, _STYLE.pin_radius.least), _STYLE.pin_radius.most)
        if edge < _STYLE.least_pinned_edge or not screen.shows(screen.pixels(point))[0]:
            (at, heading) = _pointer(screen, point[0])
            radius = _STYLE.pointer_radius
            # Two far vertices often lie in the very same direction.
            while any(abs(other - at) < 2 * _STYLE.pointer_radius for other in pointers):
                at += 2.2j * _STYLE.pointer_radius * heading
            pointers.append(at)
            svg.fill([_arrowhead(at + 12 * heading, cmath.phase(heading), 9)], tiling.colors[pin["color"]])
        draw_pin(svg, pin["label"], at, radius, tiling.colors[pin["color"]], tiling.colors["card"])


def draw_guides(svg: SvgDocument, screen: Screen, colors: Mapping[str, str]) -> None:
    """Draw the lines and words that explain the model of the plane."""
    guides = screen.plane_model.guides()
    for role, opacity, points in guides["lines"]:
        path = format_steps(screen.from_model(np.array(points).view(complex)))
        svg.stroke([path], colors[role], 1, stroke_opacity=opacity)
    if guides["eye"]:
        svg.circle(screen.from_model(np.array(guides["eye"]).view(complex))[0], 5, fill=colors["a"])
    for text, x, y in guides["labels"]:
        svg.text(text, screen.from_model(np.array([complex(x, y)]))[0], 14, colors["muted"])


def draw_pin(svg: SvgDocument, label: str, at: complex, radius: float, color: str, card: str) -> None:
    """Draw a disc with a label on it and an outline in the colour `card`."""
    svg.circle(at, radius + 1, fill=color, stroke=card, stroke_width=2)
    svg.text(label, at, 1.3 * radius / math.sqrt(len(label)), card, font_weight="bold")


def _pointer(screen: Screen, point: complex) -> tuple[complex, complex]:
    """Return where a pointer stands, its tip on the point or just inside the frame, and its direction."""
    target, inner = screen.pixels(np.array([point, 0.99 * point])).tolist()
    off, room = target - screen.middle, screen.size / 2 - (2 + 2j)
    beyond = max(abs(off.real) / room.real, abs(off.imag) / room.imag, 1)
    heading = cmath.rect(1, cmath.phase(target - inner if beyond == 1 else off))
    return screen.middle + off / beyond - 21 * heading, heading


def _widths(tiling: GridRenderer, line: Line, points: Points) -> Floats:
    """Return a line's width at each point. It stays visible on a fine grid, but shrinks towards the rim."""
    edges = min(tiling.layers["prototiles"]["edge"], 0.9) * tiling.screen.scale(points)
    widths: Floats = line["width"] * np.minimum(
        np.maximum(edges, np.minimum(_STYLE.edge_pixels.least, 6 * edges)), _STYLE.edge_pixels.most
    )
    return widths


def _draw_solid(svg: SvgDocument, tiling: GridRenderer, line: Line, points: Points) -> None:
    """Draw a line edge by edge, each as wide as suits its place."""
    screen = tiling.screen
    color = tiling.colors[line["color"]]
    p = points[:-1]
    q = points[1:]
    middles = along_geodesic(p, q, 0.5)
    pixels = screen.pixels(points)
    ends = _widths(tiling, line, q)
    tails, tips = screen.pixels(middles), screen.pixels(along_geodesic(p, q, 0.51))
    for at, (shape, width) in enumerate(
        zip(screen.geodesics(p, q), _widths(tiling, line, middles), strict=True)
    ):
        if width < 0.3:
            continue
        if line.get("dashed"):
            svg.stroke([shape], color, width, stroke_dasharray=format_point(width * complex(*_STYLE.dashes)))
        else:
            svg.stroke([shape], color, width, stroke_linecap="round")
        if line.get("arrows") and abs(pixels[at + 1] - pixels[at]) > 5 * width:
            svg.fill(
                [_arrowhead(tails[at], cmath.phase(tips[at] - tails[at]), _STYLE.arrow_size * width)], color
            )
        if line.get("dots"):
            svg.circle(pixels[at + 1], _STYLE.dot_size * ends[at], fill=color)


def _arrowhead(at: complex, angle: float, size: float) -> str:
    return f"M{'L'.join(format_point(at + cmath.rect(size, angle + turn)) for turn in (0, 2.25, -2.25))}Z"
