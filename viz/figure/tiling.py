"""Draws the tiling: every vertex large enough to see gets the prototile of its state."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal

import numpy as np

from hyperscope.core.arrays import Floats, Ints
from hyperscope.core.geometry.isometry import Isometry, Points, apply_isometry, compose_arrays
from hyperscope.core.geometry.layout import Prototile
from hyperscope.viz.figure.faces import draw_faces
from hyperscope.viz.figure.pattern import PatternRenderer
from hyperscope.viz.figure.screen import Screen
from hyperscope.viz.figure.svg import SvgDocument, shortened
from hyperscope.viz.scene.layers import GridLayers, PaintStyle, StripRuns
from hyperscope.viz.scene.style import STYLE

_STYLE = STYLE.tiling
_HAZE_STEPS = 10


class GridRenderer:
    """Draws the layers of a grid. `view` carries the frame of the patch's anchor to the disk on the screen.

    Its arrays have an entry for each row of the patch. assets/grid/tiling.js draws the same on the canvas.
    """

    def __init__(self, screen: Screen, view: Isometry, layers: GridLayers) -> None:
        self.screen, self.view, self.layers = screen, view, layers
        look = layers["look"]
        tiling = layers["tiling"]
        edge = layers["prototiles"]["edge"]
        self.colors = look["colors"]
        self.prototiles = layers["prototiles"]["states"]
        self.round = not self.prototiles[0]["corners"]
        """Whether the cells are dots, as in a radial layout."""
        self.filled = look["tiles"] == "faces"
        """Whether the faces are filled."""
        self.dual = look["tiles"] != "triangles" and not self.round and not self.filled
        """Whether the cells are drawn."""
        self.primal = look["tiles"] != "dual" or self.round
        """Whether the edges are drawn."""
        self.lined = self.primal or bool({"rings", "tree"} & {*look["layers"]})
        visible = math.log1p(2 * screen.radius * math.sinh(edge) / _STYLE.finest_edge)
        self.horizon = min(visible * screen.plane_model.horizon_share, _STYLE.patch_share * tiling["radius"])
        if (cut := screen.plane_model.cut) < 1:
            self.horizon = min(self.horizon, 2 * math.atanh(cut) + 2 * edge)
        """The distance from the centre at which tiles get too small, or the patch may end."""

        frames = np.frombuffer(tiling["frames"], "<c16").reshape(-1, 2).T
        self.a, self.b = compose_arrays(np.array(view.entries(), complex), frames)
        self.points: Points = self.b / self.a.conjugate()
        self.pixels = screen.pixels(self.points)
        self.states = np.frombuffer(tiling["states"], "<u2")
        self.values = np.frombuffer(layers["shading"]["values"], "<u2")
        self.codes = np.frombuffer(layers["paint"]["codes"], "<u2")

        # Sizes in pixels: of the cells, the edges, the dots, and the room for a number.
        scale = screen.scale(self.points)
        radii, reaches = np.array([(each["radius"], each["reach"]) for each in self.prototiles])[
            self.states
        ].T
        self.cells = scale * radii
        self.lengths = scale * np.sinh(reaches)
        self.nodes = scale * np.minimum(radii, _STYLE.largest_cell) * self._dot_shares()
        plain = self.nodes if self.lined else np.clip(11, self.nodes, 1.7 * self.nodes)
        self.rooms = np.where((self.codes > 0) & self.dual, 2.2 * self.nodes, plain)

        near = np.abs(self.a) <= math.cosh(self.horizon / 2 + min(edge / 4, 0.05))
        self.rows: Ints = np.flatnonzero(near & screen.shows(self.pixels, 4 * self.lengths))
        """The rows that are drawn."""
        self.large: list[int] = np.flatnonzero(near & screen.shows(self.pixels) & (self.rooms >= 5)).tolist()
        """Those with room for text."""

    def draw(self, svg: SvgDocument) -> None:
        """Draw the disk and the tiling in it."""
        disk = [self.screen.outline(1)]
        plain = self.layers["look"]["tiles"] == "triangles"
        ground = (
            self.layers["faces"]["colors"][0] if self.filled else self.colors["face" if plain else "grout"]
        )
        svg.fill(disk, ground, id="plane")
        for name, draw in (
            ("faces", self._filled) if self.filled else ("cells", self._cells if self.dual else self._faces),
            ("edges", self._edges),
            ("vertices", self._vertices),
            ("numbers", self._numbers),
            ("pattern", self._pattern),
            ("haze", self._haze),
        ):
            with svg.group(id=name):
                draw(svg)
        svg.stroke(disk, self.colors["rim"], 1, id="rim")

    def label(self, svg: SvgDocument) -> None:
        """Write each large vertex's address below it."""
        for row in self.large:
            name = self.prototiles[self.states[row]]["name"]
            cell = self.cells[row]
            text = (
                shortened(name, _STYLE.longest_name)
                if name
                else _address(self.layers["tiling"]["strips"], row)
            )
            if (
                size := min(cell / 2.2, 2.9 * cell / len(text), _STYLE.text_sizes.address)
            ) >= _STYLE.text_sizes.least:
                room = 0 if self.filled and not self.codes[row] else self.rooms[row]
                below = self.pixels[row] + 1j * min(room + 0.7 * size, 0.7 * cell)
                svg.text(text, below, size, self.colors["ink"], halo=self.colors["card"])

    def _dot_shares(self) -> Floats | float:
        """Return the radius of each vertex's dot, as a share of its cell's."""
        if self.round:
            return 1
        if self.dual:
            return float(_STYLE.dot_share.dual)
        return np.where(self.codes, float(_STYLE.dot_share.painted), float(_STYLE.dot_share.plain))

    def _paint(self, row: int) -> PaintStyle | None:
        return self.layers["paint"]["color_sets"][int(self.codes[row])]

    def _color(self, row: int) -> str:
        shading = self.layers["shading"]
        value = int(self.values[row])
        if paint := self._paint(row):
            return str(self.colors[paint["color"]])
        if value > shading.get("last", value):
            return str(self.colors["beyond"])
        return str(shading["colors"][value % len(shading["colors"])])

    def _placed(
        self, part: Literal["corners", "neighbors"], rows: Ints
    ) -> Iterator[tuple[Prototile, Ints, Points]]:
        """Yield each prototile, the rows that have it, and its corners or neighbours round each of those."""
        for state in np.unique(self.states[rows]).tolist():
            prototile = self.prototiles[state]
            own = rows[self.states[rows] == state]
            points = np.array(prototile[part], float).view(complex)
            yield prototile, own, apply_isometry(self.a[own, None], self.b[own, None], points)

    def _cells(self, svg: SvgDocument) -> None:
        shapes = defaultdict(list)
        for _, rows, corners in self._placed("corners", self.rows):
            for row, shape in zip(rows.tolist(), self.screen.polygons(corners), strict=True):
                shapes[self._color(row)].append(shape)
        for color, own in shapes.items():
            svg.fill(own, color)

    def _filled(self, svg: SvgDocument) -> None:
        draw_faces(svg, self.screen, self.view, self.layers["faces"], self.horizon, self.colors["edge"])

    def _pattern(self, svg: SvgDocument) -> None:
        if not (triangle := self.layers["tiling"]["triangle"]):
            return
        a, b = np.array(triangle).view(complex).tolist()
        frame = self.view @ Isometry(a / abs(a), b / abs(a), math.log(abs(a)))
        pattern = PatternRenderer(self.screen, frame, self.layers["pattern"], self.horizon)
        if "mirrors" in self.layers["look"]["layers"]:
            with svg.group(id="mirrors"):
                pattern.draw_mirrors(svg, self.colors)
        with svg.group(id="motif"):
            pattern.draw_motif(svg, self.colors)

    def _faces(self, svg: SvgDocument) -> None:
        """Draw the triangles between two parents."""
        shapes = []
        for prototile, rows, ends in self._placed(
            "neighbors", self.rows[self.lengths[self.rows] > _STYLE.shortest_face]
        ):
            if prototile["face"]:
                shapes += self.screen.polygons(np.column_stack([self.points[rows], ends[:, :2]]))
        svg.fill(shapes, self.colors["other-face"])

    def _edges(self, svg: SvgDocument) -> None:
        # Triangles would drown their dual. Other tilings are named after their own faces, so those stand out.
        bold = not (self.round or self.filled) and not any(prototile["face"] for prototile in self.prototiles)
        strength = _edge_opacity(self.dual and not bold)
        chosen = self.layers["look"]["layers"]
        shortest = _STYLE.shortest_edge_over_cells if self.dual or self.filled else 0
        for weight, shapes in self._lines("all", shortest) if self.primal else ():
            width = _STYLE.bold_edge_width if bold and weight == 1 else 1
            svg.stroke(shapes, self.colors["edge"], width, stroke_opacity=weight * strength)
        for layer, role, share in (("tree", "tree", 1), ("rings", "ring", _STYLE.ring_width_share)):
            for weight, shapes in self._lines(layer, 0) if layer in chosen else ():
                width = share * (_STYLE.tree_width * weight**2 if weight > 0.5 else 1)
                svg.stroke(shapes, self.colors[role], width, stroke_opacity=weight)

    def _lines(self, which: str, shortest: float) -> list[tuple[float, list[str]]]:
        """Return paths by their weight: of all edges, or those of the tree, or those of the rings."""
        shapes = defaultdict(list)
        for prototile, rows, ends in self._placed("neighbors", self.rows[self.lengths[self.rows] > shortest]):
            columns = {"all": ends.T, "tree": ends.T[:1], "rings": ends.T[prototile["parents"] :]}[which]
            least_lengths, strengths = zip(*_STYLE.edge_strengths, strict=True)
            weights = np.select([self.lengths[rows] >= least for least in least_lengths], strengths)
            for column in columns:
                lines = self.screen.geodesics(self.points[rows], column)
                for weight, line in zip(weights.tolist(), lines, strict=True):
                    shapes[weight].append(line)
        return sorted(shapes.items())

    def _vertices(self, svg: SvgDocument) -> None:
        dots = defaultdict(list)
        for row in self.rows.tolist():
            outlined = bool(self.nodes[row] >= _STYLE.least_outlined_dot)
            visible = (self.lined and outlined) if self.dual else self.nodes[row] > 0.15
            if visible and (self.codes[row] or not self.filled):
                dots[self._color(row), outlined].append((self.pixels[row], self.nodes[row]))
        for (color, outlined), own in dots.items():
            outline = self.colors["edge"] if outlined else "none"
            svg.dots(own, fill=color, stroke=outline, stroke_opacity=_edge_opacity(self.dual))

    def _numbers(self, svg: SvgDocument) -> None:
        """Write each large vertex's value, or else the letters of its paint."""
        for row in self.large:
            paint = self._paint(row)
            value = self.values[row]
            text = paint["letters"] if paint else str(value)
            room = self.rooms[row]
            if (
                size := min(1.2 * room, 2.8 * room / len(text), _STYLE.text_sizes.number)
            ) < _STYLE.text_sizes.least:
                continue
            if paint:
                svg.text(text, self.pixels[row], size, self.colors["card"], font_weight="bold")
            elif (shading := self.layers["shading"])["name"] and value <= shading.get("last", value):
                svg.text(text, self.pixels[row], size, self.colors["edge"])

    def _haze(self, svg: SvgDocument) -> None:
        """Fade from the last tiles into an even tone, which stands for the endless rest."""
        if self.screen.plane_model.cut < 1:
            return
        distances = np.linspace(
            max(self.horizon - _STYLE.haze_depth, 0.8 * self.horizon), self.horizon, _HAZE_STEPS
        )
        for step, share in enumerate(np.tanh(distances / 2).tolist()):
            band = self.screen.outline(1) + self.screen.outline(share)
            svg.fill(
                [band], self.colors["ground"], fill_rule="evenodd", fill_opacity=1 / (_HAZE_STEPS - step)
            )


def _edge_opacity(over_cells: bool) -> float:
    return float(_STYLE.edge_opacity.over_cells if over_cells else _STYLE.edge_opacity.alone)


def _address(strips: list[StripRuns], row: int) -> str:
    """Return the address of a row. A long index keeps its last digits, which tell neighbours apart."""
    strip = next(each for each in strips if row < each["rows"][-1])
    run = bisect.bisect(strip["rows"], row) - 1
    index = (int(strip["base"]) + int(strip["offsets"][run]) + row - strip["rows"][run]) % int(strip["size"])
    return f"{strip['ring']}:{index}" if index < 10_000 else f"{strip['ring']}:…{index % 1000:03}"
