"""The card on what is selected: a face, a vertex, or two vertices and why they are that far apart."""

from collections.abc import Callable

import panel as pn

from hyperscope.viz.analysis.measurement import example
from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.views.shared.components import HtmlPane
from hyperscope.viz.views.shared.markup import PAGE, number_in, render, table_page
from hyperscope.viz.views.shared.widgets import View
from hyperscope.viz.wording import polygon_name

_IN_SIGHT = 4.5  # from the centre, in the hyperbolic plane


class SelectionCard(View):
    """The card that describes one selected vertex, or the path between two with a replay of its search."""

    def __init__(self, scene: GridScene) -> None:
        super().__init__()
        self._scene = scene
        self._explorer = explorer = scene.explorer
        self._pages = {"segments": 0, "search": 0}
        actions: dict[str, Callable[[str], object]] = {
            "hover": lambda ring: explorer.param.update(lit=number_in(ring)),
            "fly": self._fly,
            "step": self._step,
            "clear": lambda _: explorer.select([]),
            "root": self._root,
            "triangles": lambda _: explorer.param.update(color="none", layers=["mirrors"]),
            "example": self._example,
            "segments": lambda page: self._turn("segments", page),
            "search": lambda page: self._turn("search", page),
        }
        self._pane = HtmlPane(actions)
        scene.param.watch(lambda _: self._start(), "measurement")
        explorer.param.watch(lambda *_: self._render(), ["step", "face", "expanded"], precedence=1)
        scene.param.watch(lambda _: None if explorer.expanded else self._render(), "legend", precedence=1)
        self._start()

    def __panel__(self) -> HtmlPane:
        return self._pane

    def _start(self) -> None:
        search = self._scene.measurement.search
        self._pages = {"segments": 0, "search": search.crossings.index(search.best) // PAGE if search else 0}
        self._render()

    def _fly(self, address: str) -> None:
        with pn.io.hold(), self._explorer.reporting():
            self._explorer.fly_to(address)

    def _root(self, _: str) -> None:
        grid, selection = self._explorer.grid, self._explorer.selection
        if grid.is_finite and selection:
            with pn.io.hold(), self._explorer.reporting():
                self._explorer.open(grid.rooted_at(selection[0]))

    def _example(self, _: str) -> None:
        with pn.io.hold():
            self._explorer.show(example(self._explorer.grid))

    def _step(self, text: str) -> None:
        search = self._scene.measurement.search
        step = number_in(text)
        if search and step is not None and step < len(search.crossings):
            self._pages["search"] = step // PAGE
            self._show(step)
        else:
            self._show(None)

    def _show(self, step: int | None) -> None:
        """Go to a step of the replay, and follow A's ancestors if they are out of sight."""
        explorer = self._explorer
        crossing = self._scene.measurement.crossing(step)
        with pn.io.hold():
            explorer.step = step
            if crossing:
                spot = self._scene.measurement.chains[0][crossing.ring][0]
                if explorer.grid.layout.between(explorer.camera.at, spot).distance > _IN_SIGHT:
                    explorer.fly_to(spot)

    def _turn(self, table: str, page: str) -> None:
        self._pages[table] = number_in(page) or 0
        self._render()

    def _render(self) -> None:
        measurement, explorer = self._scene.measurement, self._explorer
        faces = explorer.grid.faces
        if faces and explorer.face:
            shape = faces.shape_of(explorer.face)
            self._pane.html = render("explore/face", shape=shape, name=polygon_name(len(shape.corners)))
            return
        if not (explorer.expanded or measurement.vertices):
            self._pane.html = render("explore/welcome", grid=explorer.grid, legend=self._scene.legend)
            return
        step = explorer.step
        grid, search = measurement.grid, measurement.search
        deepest = max((vertex.ring for vertex in measurement.vertices), default=0)
        values: dict[str, object] = {
            "grid": grid,
            "measurement": measurement,
            "step": step,
            "rings": table_page(range(deepest, -1, -1), self._pages["segments"]),
        }
        if search:
            tried = search.crossings if step is None else search.crossings[: step + 1]
            values |= {
                "steps": table_page(range(len(tried)), self._pages["search"]),
                "leader": min(tried, key=lambda crossing: crossing.length),
            }
        self._pane.html = render(
            ("explore/no_vertex", "explore/one_vertex", "explore/two_vertices")[len(measurement.vertices)],
            **values,
        )
