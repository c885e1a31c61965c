"""The many faint lines of an SVG, such as the edges of a large network, as one image.

resvg outlines and fills every stroke, which takes a millisecond for a long one. Here a line is drawn one
pixel wide on a grid three times as fine as the figure, and widened by a blur. That is many times as fast,
and at a low opacity looks the same.
"""

import base64
import io
import math
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor

from hyperscope.core.arrays import Floats, runs, starts_of
from hyperscope.core.geometry.isometry import Points
from hyperscope.core.progress import report

_FINENESS = 3  # pixels of the image to one of the figure, and across the blur
_FEWEST = 2_000  # lines that are worth an image
_TOLERANCE = 0.2  # pixels by which a chord may stray from its curve
_MOST_CHORDS = 200  # of one curve
_BLOCK = 25  # paths that are drawn at once
_ROWS = 32  # of pixels that are blurred at once, so few that they stay in the cache

# A group from `SvgDocument.lines`, with an opacity below 0.3, and a run of such groups in one colour.
_HEAD = r'<g fill="none" stroke="{}" stroke-width="([\d.]+)" stroke-opacity="(0\.[0-2]\d*)">\n'
_BODY = r'((?:<path d="[MLCA\d. -]+"/>\n)+)</g>\n'
_GROUP = re.compile(_HEAD.format(r"#\w+") + _BODY)
_RUN = re.compile(_HEAD.format(r"(#\w+)") + _BODY + "(?:" + _HEAD.format(r"\1") + _BODY + ")*")
_PATH = re.compile(r' d="([^"]*)"')
_NUMBERS = {"M": 2, "L": 2, "C": 6, "A": 7}


def with_faint_lines_drawn(svg: str) -> str:
    """Return an SVG in which each long run of faint lines is an image."""
    frame = re.search(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', svg)
    if frame is None or "transform=" in svg:
        return svg
    width, height = (int(float(side)) + 1 for side in frame.groups())

    def replaced(run: re.Match[str]) -> str:
        if run[0].count("M") < _FEWEST:
            return run[0]
        return _element(Image.fromarray(_opacities(run[0], _FINENESS * height, _FINENESS * width)), run[1])

    return _RUN.sub(replaced, svg)


def _opacities(groups: str, height: int, width: int) -> NDArray[Any]:
    """Return the opacity of each pixel under some groups of lines, from 0 to 255."""
    # Layers of opacity o let through the product of their 1 - o, so the logarithms of those add up.
    densities = np.zeros((height + 2, width + 2), np.float32)  # the border takes what falls outside
    for stroke_width, opacity, body in _GROUP.findall(groups):
        density = -math.log(1 - float(opacity)) * float(stroke_width) * _FINENESS
        paths = _PATH.findall(body)
        for start in range(0, len(paths), _BLOCK):
            report()
            starts, ends = _chords("".join(paths[start : start + _BLOCK]))
            steep = np.abs((ends - starts).imag) > np.abs((ends - starts).real)
            rows, columns, lengths = _pixels(starts[steep], ends[steep], height, width)
            np.add.at(densities.ravel(), rows * (width + 2) + columns, density * lengths)
            columns, rows, lengths = _pixels(
                1j * starts[~steep].conj(), 1j * ends[~steep].conj(), width, height
            )
            np.add.at(densities.ravel(), rows * (width + 2) + columns, density * lengths)
    densities[[0, -1]] = densities[:, [0, -1]] = 0
    opacities = np.empty((height, width), np.uint8)
    for top in range(0, height, _ROWS):
        strip = densities[top : top + _ROWS + 2]
        blurred = strip[:-2] + strip[1:-1] + strip[2:]
        blurred = blurred[:, :-2] + blurred[:, 1:-1] + blurred[:, 2:]
        opacities[top : top + _ROWS] = 255.5 - 255 * np.exp(-blurred / 9)
    return opacities


def _chords(data: str) -> tuple[Points, Points]:
    """Return the ends of straight pieces that follow a path, in pixels. Its commands are absolute."""
    commands = np.array(re.findall("[MLCA]", data))
    numbers = np.array(re.sub("[MLCA]", " ", data).split(), float)
    stops = np.select([commands == command for command in _NUMBERS], list(_NUMBERS.values())).cumsum()

    def point(ends: NDArray[Any]) -> Points:
        return np.asarray(_FINENESS * (numbers[ends - 2] + 1j * numbers[ends - 1]), complex)

    ends = point(stops)
    starts = np.roll(ends, 1)
    line, cubic, arc = (commands == command for command in "LCA")
    pieces = [
        (starts[line], ends[line]),
        _of_cubics(starts[cubic], point(stops[cubic] - 4), point(stops[cubic] - 2), ends[cubic]),
        _of_arcs(starts[arc], ends[arc], _FINENESS * numbers[stops[arc] - 7], numbers[stops[arc] - 3]),
    ]
    first, second = map(np.concatenate, zip(*pieces, strict=True))
    return first, second


def _of_cubics(a: Points, b: Points, c: Points, d: Points) -> tuple[Points, Points]:
    curves, shares = _cuts(0.75 * np.maximum(np.abs(a - 2 * b + c), np.abs(b - 2 * c + d)))
    a, b, c, d = (each[curves] for each in (a, b, c, d))
    rest = 1 - shares
    first, second = rest**2 * (rest * a + 3 * shares * b) + shares**2 * (3 * rest * c + shares * d)
    return first, second


def _of_arcs(starts: Points, ends: Points, radii: Floats, sweeps: Floats) -> tuple[Points, Points]:
    """Return the chords of arcs of at most half a circle. A sweep of 1 turns from x towards y."""
    halves = np.arcsin(np.clip(np.abs(ends - starts) / np.maximum(2 * radii, 1e-9), 1e-6, 1))
    curves, shares = _cuts(radii * halves**2 / 2)
    turns = (2j * halves * (2 * sweeps - 1))[curves]
    first, second = starts[curves] + (ends - starts)[curves] * np.expm1(turns * shares) / np.expm1(turns)
    return first, second


def _cuts(bulges: Floats) -> tuple[NDArray[Any], Floats]:
    """Return the curve of each chord, and the shares of that curve at which it starts and ends."""
    counts = np.sqrt(bulges / _TOLERANCE).clip(max=_MOST_CHORDS).astype(np.int64) + 1
    curves, ranks = runs(counts)
    return curves, np.stack([ranks, ranks + 1]) / counts[curves]


def _pixels(starts: Points, ends: Points, height: int, width: int) -> tuple[NDArray[Any], ...]:
    """Return one pixel in each row that a steep line crosses, as its row, its column and the length in it.

    Rows and columns are counted from a border of one pixel.
    """
    top, bottom = np.sort([starts.imag, ends.imag], axis=0).round().clip(0, height).astype(np.int64)
    rise = (ends - starts).imag
    slopes = np.divide((ends - starts).real, rise, out=np.zeros_like(rise), where=rise != 0)
    counts = bottom - top
    steps = np.arange(counts.sum()) - starts_of(counts).repeat(counts)
    across = (starts.real + (top + 0.5 - starts.imag) * slopes + 1).astype(np.float32).repeat(counts)
    across += steps.astype(np.float32) * slopes.astype(np.float32).repeat(counts)
    lengths = np.hypot(1, slopes).astype(np.float32).repeat(counts)
    return (top + 1).repeat(counts) + steps, across.clip(0, width + 1).astype(np.int64), lengths


def _element(opacities: Image.Image, color: str) -> str:
    """Return an SVG image in one colour with these opacities, less its empty margins."""
    if not (box := opacities.getbbox()):
        return ""
    left, top = (pixels // _FINENESS for pixels in box[:2])  # in whole pixels of the figure
    right, bottom = (math.ceil(pixels / _FINENESS) for pixels in box[2:])
    image = opacities.crop((_FINENESS * left, _FINENESS * top, _FINENESS * right, _FINENESS * bottom))
    image.putpalette(ImageColor.getrgb(color)[:3] * 256)
    file = io.BytesIO()
    image.save(file, "png", compress_level=0, transparency=bytes(range(256)))
    place = f'x="{left}" y="{top}" width="{right - left}" height="{bottom - top}"'
    address = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    return f'<image {place} image-rendering="smooth" href="{address}"/>\n'
