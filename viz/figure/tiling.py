"""Draws the tiling: every vertex large enough to see gets the stamp of its state."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.geometry.isometry import Isometry
from hyperscope.viz.figure.screen import Points, Screen, apply_isometry
from hyperscope.viz.figure.svg import SvgDocument, shortened

Layers: TypeAlias = Mapping[str, Mapping[str, Any]]

_FINEST = 1.5  # pixels; shorter edges are left out
_NODE = 0.3  # the radius of a vertex's dot, as a share of its cell's
_OUTLINED = 3.5  # pixels; the least radius of a dot that has an outline
_SMALLEST_TEXT = 6.5  # pixels
_WEIGHTS = {40: 1, 14: 0.75, 9: 0.5, 0: 0.3}  # how strong edges are, by their least length in pixels
_HAZE = 10  # steps


class GridRenderer:
    """The vertices in view. `view` carries the frame of the patch's anchor to the disk on the screen."""

    def __init__(self, screen: Screen, view: Isometry, layers: Layers) -> None:
        self.screen, self.layers, self.colors = screen, layers, layers["look"]["colors"]
        self.prototiles, look, edge = (
            layers["prototiles"]["states"],
            layers["look"],
            layers["prototiles"]["edge"],
        )
        self.round = not self.prototiles[0]["corners"]
        self.dual = look["tiles"] != "triangles" and not self.round
        self.primal = look["tiles"] != "dual" or self.round
        self.lined = self.primal or bool({"rings", "tree"} & {*look["layers"]})
        visible = math.log1p(2 * screen.radius * math.sinh(edge) / _FINEST)
        self.horizon = min(
            visible * (0.67 if screen.model == "klein" else 1), 0.88 * layers["tiling"]["radius"]
        )

        (u, v), (a, b) = view.entries(), np.frombuffer(layers["tiling"]["frames"], "<c16").reshape(-1, 2).T
        self.a, self.b = u * a + v * b.conjugate(), u * b + v * a.conjugate()
        self.points: Points = self.b / self.a.conjugate()
        self.pixels, self.scale = screen.pixels(self.points), screen.scale(self.points)
        self.states = np.frombuffer(layers["tiling"]["states"], "<u2")
        self.values = np.frombuffer(layers["shading"]["values"], "<u2")
        self.codes = np.frombuffer(layers["paint"]["codes"], "<u2")

        radii, reaches = np.array([(each["radius"], each["reach"]) for each in self.prototiles])[
            self.states
        ].T
        self.cells, self.lengths = self.scale * radii, self.scale * np.sinh(reaches)
        share = 1 if self.round else _NODE if self.dual else np.where(self.codes, 0.6, 0.36)
        self.nodes = self.scale * np.minimum(radii, 0.6) * share
        plain = self.nodes if self.lined else np.clip(11, self.nodes, 1.7 * self.nodes)
        self.rooms = np.where((self.codes > 0) & self.dual, 2.2 * self.nodes, plain)
        near = np.abs(self.a) <= math.cosh(self.horizon / 2 + min(edge / 4, 0.05))
        self.rows: Ints = np.flatnonzero(near & screen.shows(self.pixels, 4 * self.lengths))
        self.large: list[int] = np.flatnonzero(near & screen.shows(self.pixels) & (self.rooms >= 5)).tolist()

    def draw(self, svg: SvgDocument) -> None:
        disk = [self.screen.round(1)]
        plain = self.layers["look"]["tiles"] == "triangles"
        svg.fill(disk, self.colors["face" if plain else "grout"], id="plane")
        for name, draw in (
            ("cells", self._cells if self.dual else self._faces),
            ("edges", self._edges),
            ("vertices", self._vertices),
            ("numbers", self._numbers),
            ("haze", self._haze),
        ):
            with svg.group(id=name):
                draw(svg)
        svg.stroke(disk, self.colors["rim"], 1, id="rim")

    def label(self, svg: SvgDocument) -> None:
        """Write each large vertex's address below it."""
        for row in self.large:
            name, cell = self.prototiles[self.states[row]].get("name"), self.cells[row]
            text = shortened(name, 14) if name else _address(self.layers["tiling"]["strips"], row)
            if (size := min(cell / 2.2, 2.9 * cell / len(text), 14)) >= _SMALLEST_TEXT:
                below = self.pixels[row] + 1j * min(self.rooms[row] + 0.7 * size, 0.7 * cell)
                svg.text(text, below, size, self.colors["ink"], halo=self.colors["card"])

    def _color(self, row: int) -> str:
        shading, value = self.layers["shading"], int(self.values[row])
        if color_weights := self.layers["paint"]["color_sets"][self.codes[row]]:
            return str(self.colors[color_weights["color"]])
        if value > shading.get("last", value):
            return str(self.colors["beyond"])
        return str(shading["colors"][value % len(shading["colors"])])

    def _placed(self, part: str, rows: Ints) -> Iterator[tuple[Mapping[str, Any], Ints, Points]]:
        """Each stamp, the rows that have it, and the points of one of its parts round each of those."""
        for state in np.unique(self.states[rows]).tolist():
            prototile, own = self.prototiles[state], rows[self.states[rows] == state]
            points = np.array(prototile[part], float).view(complex)
            yield prototile, own, apply_isometry(self.a[own, None], self.b[own, None], points)

    def _cells(self, svg: SvgDocument) -> None:
        shapes = defaultdict(list)
        for _, rows, corners in self._placed("corners", self.rows):
            for row, shape in zip(rows.tolist(), self.screen.polygons(corners), strict=True):
                shapes[self._color(row)].append(shape)
        for color, own in shapes.items():
            svg.fill(own, color)

    def _faces(self, svg: SvgDocument) -> None:
        """The triangles between two parents."""
        shapes = []
        for prototile, rows, ends in self._placed("neighbors", self.rows[self.lengths[self.rows] > 3]):
            if prototile.get("face"):
                shapes += self.screen.polygons(np.column_stack([self.points[rows], ends[:, :2]]))
        svg.fill(shapes, self.colors["other-face"])

    def _edges(self, svg: SvgDocument) -> None:
        # Triangles would drown their dual. Other tilings are named after their own faces, so those stand out.
        bold = not self.round and not any(prototile["face"] for prototile in self.prototiles)
        strength, chosen = 0.42 if self.dual and not bold else 0.8, self.layers["look"]["layers"]
        for weight, shapes in self._lines("all", 7 * self.dual) if self.primal else ():
            width = 1.6 if bold and weight == 1 else 1 if weight > 0.3 else 0.7
            svg.stroke(shapes, self.colors["edge"], width, stroke_opacity=weight * strength)
        for layer, role, share in (("tree", "tree", 1), ("rings", "ring", 0.75)):
            for weight, shapes in self._lines(layer, 0) if layer in chosen else ():
                width = share * (3.2 * weight**2 if weight > 0.5 else 1)
                svg.stroke(shapes, self.colors[role], width, stroke_opacity=weight)

    def _lines(self, which: str, shortest: float) -> list[tuple[float, list[str]]]:
        """By weight: all edges, or those of the tree, or those of the rings."""
        shapes = defaultdict(list)
        for prototile, rows, ends in self._placed("neighbors", self.rows[self.lengths[self.rows] > shortest]):
            columns = {"all": ends.T, "tree": ends.T[:1], "rings": ends.T[prototile["parents"] :]}[which]
            weights = np.select([self.lengths[rows] >= least for least in _WEIGHTS], [*_WEIGHTS.values()])
            for column in columns:
                lines = self.screen.geodesics(self.points[rows], column)
                for weight, line in zip(weights.tolist(), lines, strict=True):
                    shapes[weight].append(line)
        return sorted(shapes.items())

    def _vertices(self, svg: SvgDocument) -> None:
        dots = defaultdict(list)
        for row in self.rows.tolist():
            outlined = bool(self.nodes[row] >= _OUTLINED)
            if self.lined and outlined if self.dual else self.nodes[row] > 0.15:
                dots[self._color(row), outlined].append((self.pixels[row], self.nodes[row]))
        for (color, outlined), own in dots.items():
            outline = self.colors["edge"] if outlined else "none"
            svg.dots(own, fill=color, stroke=outline, stroke_opacity=0.42 if self.dual else 0.8)

    def _numbers(self, svg: SvgDocument) -> None:
        """A vertex's value, or else the letters of its coat."""
        for row in self.large:
            color_weights, value = self.layers["paint"]["color_sets"][self.codes[row]], self.values[row]
            text, room = color_weights["letters"] if color_weights else str(value), self.rooms[row]
            if (size := min(1.2 * room, 2.8 * room / len(text), 15)) < _SMALLEST_TEXT:
                continue
            if color_weights:
                svg.text(text, self.pixels[row], size, self.colors["card"], font_weight="bold")
            elif (shading := self.layers["shading"])["name"] and value <= shading.get("last", value):
                svg.text(text, self.pixels[row], size, self.colors["edge"])

    def _haze(self, svg: SvgDocument) -> None:
        """Fade from the last tiles into an even tone, which stands for the endless rest."""
        distances = np.linspace(max(self.horizon - 0.5, 0.8 * self.horizon), self.horizon, _HAZE)
        for step, share in enumerate(np.tanh(distances / 2).tolist()):
            band = self.screen.round(1) + self.screen.round(share)
            svg.fill([band], self.colors["ground"], fill_rule="evenodd", fill_opacity=1 / (_HAZE - step))


def _address(strips: list[dict[str, Any]], row: int) -> str:
    """A long index keeps its last digits, which tell neighbours apart."""
    strip = next(each for each in strips if row < each["rows"][-1])
    run = bisect.bisect(strip["rows"], row) - 1
    index = (int(strip["base"]) + int(strip["offsets"][run]) + row - strip["rows"][run]) % int(strip["size"])
    return f"{strip['ring']}:{index}" if index < 10_000 else f"{strip['ring']}:…{index % 1000:03}"
