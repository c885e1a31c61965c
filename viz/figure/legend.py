"""Draws the legend: rows of entries below the picture, centred and wrapped."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from hyperscope.viz.figure.marks import draw_pin
from hyperscope.viz.figure.svg import SvgDocument, format_point, text_width

_SIZE, _LINE, _MARGIN = 14, 26, 20  # pixels
_RAMP = 240  # pixels
_SIGNS = {
    "words": 8,
    "dot": 17,
    "ring": 19,
    "pin": 25,
    "line": 32,
    "dashes": 32,
    "band": 32,
}  # their room, in pixels


class LegendEntry(NamedTuple):
    """A sign and its meaning. `inside` is written on a chip or a pin, or along a ramp."""

    sign: Literal["words", "chip", "dot", "ring", "pin", "line", "dashes", "band", "ramp"]
    text: str = ""
    colors: tuple[str, ...] = ()
    inside: tuple[str, ...] = ()


def draw_legend(
    svg: SvgDocument, rows: Iterable[list[LegendEntry]], size: complex, colors: Mapping[str, str]
) -> float:
    """Draw the legend below a picture of that size, and return the height of both."""
    top = size.imag
    for line in (line for row in rows for line in _wrapped(row, size.real - 2 * _MARGIN)):
        at = complex((size.real - sum(map(_width, line)) + _gap(line[-1])) / 2, top + _LINE / 2 + 10)
        for entry in line:
            _draw_sign(svg, entry, at, colors)
            if entry.text:
                svg.text(entry.text, at + _room(entry), _SIZE, colors["ink"], text_anchor="start")
            at += _width(entry)
        top += _LINE
        if any(entry.sign == "ramp" for entry in line):
            top += 14
    return top + 20 if top > size.imag else top


def _wrapped(row: list[LegendEntry], width: float) -> Iterator[list[LegendEntry]]:
    line: list[LegendEntry] = []
    for entry in row:
        if line and sum(map(_width, [*line, entry])) > width:
            yield line
            line = []
        line.append(entry)
    if line:
        yield line


def _room(entry: LegendEntry) -> float:
    if entry.sign == "chip":
        return max(text_width(entry.inside[0], 12) + 10, 26) + (6 if entry.text else 0)
    return _RAMP + 24 if entry.sign == "ramp" else _SIGNS[entry.sign]


def _gap(entry: LegendEntry) -> float:
    if not entry.text:
        return 3
    return 4 if entry.sign == "words" else 12


def _width(entry: LegendEntry) -> float:
    return _room(entry) + text_width(entry.text, _SIZE) + _gap(entry)


def _draw_sign(svg: SvgDocument, entry: LegendEntry, at: complex, colors: Mapping[str, str]) -> None:
    stroke = [f"M{format_point(at + 2)}h24"]
    match entry.sign, entry.colors:
        case "chip", (color, ink):
            width = _room(entry) - (6 if entry.text else 0)
            svg.add("rect", x=at.real, y=at.imag - 10, width=width, height=20, rx=4, fill=color)
            svg.text(entry.inside[0], at + width / 2, 12, ink)
        case "dot", (color,):
            svg.circle(at + 6, 6, fill=color)
        case "ring", (color,):
            svg.circle(at + 7, 6, fill="none", stroke=color, stroke_width=1.3)
        case "pin", (color,):
            draw_pin(svg, entry.inside[0], at + 10, 9, color, colors["card"])
        case "line" | "dashes", (color,):
            svg.stroke(stroke, color, 3.5, stroke_dasharray="6 3" if entry.sign == "dashes" else "none")
        case "band", (color,):
            svg.stroke(
                [f"M{format_point(at + 7)}h13"], color, 13, stroke_opacity=0.33, stroke_linecap="round"
            )
        case "ramp", shades:
            # Each shade reaches to the end, under the next, so that no seam shows.
            for step, color in enumerate(shades):
                left = _RAMP * step / len(shades)
                svg.add("rect", x=at.real + left, y=at.imag - 6, width=_RAMP - left, height=12, fill=color)
            for step, value in enumerate(entry.inside):
                share = step / (len(entry.inside) - 1)
                svg.text(value, at + _RAMP * share + 17j, 12, colors["ink"])
