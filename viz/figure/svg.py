"""An SVG document, element by element. A place on it is the complex number left + top·i, in pixels."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from html import escape

from hyperscope.core.geometry.isometry import Points
from hyperscope.core.progress import report
from hyperscope.viz.prepared import prepared

_FONTS = "Roboto, Helvetica, Arial, sans-serif"
_FORBIDDEN = re.compile("[^\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_SHAPES = 2_000  # in one path, as some editors refuse a very long one
_LINES = 20  # in one path, so few that they seldom meet
_MEASURED_SIZE = 200  # pixels
_ROBOTO = [*range(0x20, 0x530), *range(0x1E00, 0x2300)]  # the blocks of Unicode in which it has letters
_UNKNOWN = "\uf000"  # a letter that it lacks


class SvgDocument:
    """An SVG document that is being written.

    All text and all attributes are escaped here. In the name of an attribute, `_` stands for `-`.
    """

    def __init__(self) -> None:
        self._lines: list[str] = []
        self.id_prefix = ""
        """It is put before each id, so that a second picture of the same things has ids of its own."""

    def add(self, tag: str, **attributes: str | float) -> None:
        """Add an element without content."""
        self._lines.append(f"<{tag}{self._opening(attributes)}/>")

    @contextmanager
    def group(self, tag: str = "g", **attributes: str | float) -> Iterator[None]:
        """Put what is drawn in the `with` block into a group. A group that stays empty is left out."""
        report()
        self._lines.append(f"<{tag}{self._opening(attributes)}>")
        before = len(self._lines)
        yield
        if len(self._lines) == before:
            self._lines.pop()
        else:
            self._lines.append(f"</{tag}>")

    def fill(self, shapes: list[str], color: str, **attributes: str | float) -> None:
        """Fill shapes, which are given as the data of paths."""
        self._paths(shapes, fill=color, **attributes)

    def stroke(self, shapes: list[str], color: str, width: float, **attributes: str | float) -> None:
        """Draw the outlines of shapes, which are given as the data of paths."""
        self._paths(shapes, fill="none", stroke=color, stroke_width=width, **attributes)

    def lines(self, shapes: list[str], color: str, width: float, opacity: float) -> None:
        """Draw translucent lines that darken each other, as on the screen. Those of one path would not."""
        with self.group(fill="none", stroke=color, stroke_width=width, stroke_opacity=f"{opacity:.3f}"):
            for start in range(0, len(shapes), _LINES):
                self.add("path", d="".join(shapes[start : start + _LINES]))

    def circle(self, at: complex, radius: float, **attributes: str | float) -> None:
        """Draw a circle."""
        self.add("circle", cx=at.real, cy=at.imag, r=radius, **attributes)

    def dots(self, dots: Iterable[tuple[complex, float]], **attributes: str | float) -> None:
        """Draw circles of one style, each given by its centre and radius."""
        with self.group("g", **attributes):
            for at, radius in dots:
                self.circle(at, radius)

    def text(
        self, text: str, at: complex, size: float, color: str, halo: str = "", **attributes: str | float
    ) -> None:
        """Write a text, centred on `at`.

        A halo is a copy behind it, since not every program knows `paint-order`.
        """
        place = {"x": at.real, "y": at.imag + 0.35 * size, "font_size": size, **attributes}
        behind: dict[str, str | float] = {"stroke": halo, "stroke_width": size / 4, "aria_hidden": "true"}
        for look in (behind, {"fill": color}) if halo else ({"fill": color},):
            self._lines.append(f"<text{_written(place | look)}>{_escaped(text)}</text>")

    def document(self, title: str, size: complex, background: str, width: int | None) -> str:
        """Return the text of the whole file. `width` is how many pixels wide to show it."""
        zoom = (width or size.real) / size.real
        root = _written(
            {
                "xmlns": "http://www.w3.org/2000/svg",
                "width": round(zoom * size.real),
                "height": round(zoom * size.imag),
                "viewBox": f"0 0 {format_point(size)}",
                "font_family": _FONTS,
                "text_anchor": "middle",
                "stroke_linejoin": "round",
            }
        )
        paper = _written({"width": size.real, "height": size.imag, "fill": background})
        head = ['<?xml version="1.0" encoding="UTF-8"?>', f"<svg{root}>", f"<title>{_escaped(title)}</title>"]
        return "\n".join([*head, f'<rect id="background"{paper}/>', *self._lines, "</svg>\n"])

    def _opening(self, attributes: dict[str, str | float]) -> str:
        return _written(
            attributes | ({"id": f"{self.id_prefix}{attributes['id']}"} if "id" in attributes else {})
        )

    def _paths(self, shapes: list[str], **attributes: str | float) -> None:
        for start in range(0, len(shapes), _SHAPES):
            self.add("path", **attributes, d="".join(shapes[start : start + _SHAPES]))


def format_point(at: complex) -> str:
    """Return a place as a path writes it."""
    return f"{_number(at.real)} {_number(at.imag)}"


def format_steps(places: Points) -> str:
    """Return the path that goes straight from place to place."""
    return "M" + " ".join(map("{:.2f}".format, places.astype(complex).view(float).tolist()))


def shortened(text: str, longest: int) -> str:
    """Return a text cut to at most `longest` characters, with an ellipsis if it was cut."""
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def text_width(text: str, size: float) -> float:
    """Return the width of a text in Roboto, with a little room for the reader's own font."""
    return 1.04 * size * sum(map(_letter_width, text))


@cache
def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":  # Roboto lacks these, and other fonts make them square
        return 1
    widths = _letter_widths()
    return widths.get(_FORBIDDEN.sub(" ", letter), widths[_UNKNOWN])


def _measure_letters() -> dict[str, float]:
    """Return the widths of the letters that Roboto has, as shares of the font's size."""
    from PIL import ImageFont  # the static site has neither Pillow nor the font

    from hyperscope.viz.figure.raster import FONT_FILES

    font = ImageFont.truetype(FONT_FILES[0], _MEASURED_SIZE, layout_engine=ImageFont.Layout.BASIC)
    widths = {letter: font.getlength(letter) / _MEASURED_SIZE for letter in map(chr, _ROBOTO)}
    unknown = font.getlength(_UNKNOWN) / _MEASURED_SIZE
    return {letter: width for letter, width in widths.items() if width != unknown} | {_UNKNOWN: unknown}


_letter_widths = prepared("letter-widths", _measure_letters)


def _number(value: float) -> str:
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def _escaped(text: str) -> str:
    """Return a text escaped for XML, with spaces in place of control characters."""
    return escape(_FORBIDDEN.sub(" ", text))


def _written(attributes: dict[str, str | float]) -> str:
    return "".join(
        f' {name.replace("_", "-")}="{_escaped(value) if isinstance(value, str) else _number(value)}"'
        for name, value in attributes.items()
    )
