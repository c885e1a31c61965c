"""The disk and its selection card in a Jupyter notebook."""

import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import panel as pn

from hyperscope.core import InputError, Vertex, grid
from hyperscope.core.errors import quoted
from hyperscope.core.grids.base import Grid
from hyperscope.core.networks.network import Network
from hyperscope.viz.jobs import JobRunner, StoppedError
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import palette
from hyperscope.viz.sharing.network_view import NETWORK_VIEW_READERS, read_network_view
from hyperscope.viz.sharing.parameters import read_all
from hyperscope.viz.sharing.view import VIEW_READERS
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.view import NetworkViewState
from hyperscope.viz.views.explore.selection_card import SelectionCard
from hyperscope.viz.views.networks.filters import NodeLegendPane
from hyperscope.viz.views.networks.node_card import NodeCard
from hyperscope.viz.views.networks.projection_card import ProjectionCard
from hyperscope.viz.views.shared.canvas import CanvasController
from hyperscope.viz.views.shared.components import Canvas, HtmlPane, PageLayout
from hyperscope.viz.views.shared.hint import network_hint, notice, tiling_hint
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.widgets import card, stack
from hyperscope.viz.views.single_file import single_file_writer
from hyperscope.viz.wording import METRIC_WORDS
from hyperscope.viz.workspace import Workspace

_HEIGHT = 600


class NotebookView:
    """A picture that `show` has put in a notebook. Its `selection` follows the reader's clicks."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    @property
    def selection(self) -> list[Vertex] | list[str]:
        """What is selected now: none, one or two vertices of a grid, or names of nodes."""
        if loaded := self._workspace.network_view.loaded:
            return [loaded.network.names[node] for node in self._workspace.network_view.selection]
        return list(self._workspace.explorer.selection)

    @property
    def lassoed(self) -> list[str]:
        """The names of the nodes in the lasso. Set it to pick nodes out, or to `[]` to drop the lasso."""
        view = self._workspace.network_view
        return [view.current.network.names[node] for node in view.lassoed]

    @lassoed.setter
    def lassoed(self, names: Iterable[object]) -> None:
        view = self._workspace.network_view
        if not view.loaded:
            raise InputError("The lasso is for a network, and this view shows a grid.")
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(f"{quoted(names)} is not a list of names. Give one such as ['a', 'b'].")
        view.lassoed = view.nodes_named(list(dict.fromkeys(map(str, names))))

    def __repr__(self) -> str:
        return "<Hyperscope view: its .selection is what you click>"


def shown(subject: object, settings: Mapping[str, object]) -> NotebookView:
    """Display a grid or a network in the notebook, and return its view. This is the body of `show`."""
    waiting: list[Callable[[], Any]] = []  # until there is a view for the work to change
    workspace: Workspace = Workspace(
        lambda work: (pn.state.execute if workspace.ready else waiting.append)(work)
    )
    _set_up(workspace, grid(subject) if isinstance(subject, str) else subject, settings)
    if not _in_notebook():
        raise InputError("show needs a Jupyter notebook. Elsewhere, run hyperscope serve or hyperscope draw.")
    from IPython.display import display

    pn.extension(inline=True)  # so that it works offline

    def begin(_: object = None) -> None:
        while waiting:
            pn.state.execute(waiting.pop(0))

    scenes = Scenes(workspace)
    canvas = CanvasController(scenes).canvas
    # A change is lost if the browser is not yet listening. A network's canvas reports its first frame.
    canvas.on_msg(begin)
    display(_stage(scenes, canvas))
    workspace.ready = True
    if scenes.of_network:
        _keep_a_copy(scenes)
    else:
        display({"text/html": render("explore/no_kernel")}, raw=True)
        begin()
    return NotebookView(workspace)


def _keep_a_copy(scenes: Scenes) -> None:
    """Display the network's single file under the view, and write it again as its measures come in."""
    from IPython.display import display

    metrics, jobs = scenes.workspace.metrics, JobRunner()

    def output(page: str) -> dict[str, str]:
        return {"text/html": render("networks/saved_copy", page=page, height=_HEIGHT)}

    async def write_again() -> None:
        with suppress(StoppedError):
            handle.update(output(await jobs.run("Writing", single_file_writer(scenes))), raw=True)

    handle = display(output(single_file_writer(scenes)()), raw=True, display_id=True)
    metrics.on_measures(lambda: scenes.workspace.start(write_again))


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _set_up(workspace: Workspace, subject: object, settings: Mapping[str, object]) -> None:
    known = {name: read for name, read in VIEW_READERS.items() if name != "tab"}
    if isinstance(subject, Grid):
        workspace.explorer.open(subject)
        names = list(known)
    elif isinstance(subject, Network):
        workspace.network_view.adopt(LoadedNetwork.of("The network", subject))
        workspace.explorer.tab = "networks"
        names = [*NETWORK_VIEW_READERS, "theme"]
    else:
        raise InputError(
            f"{quoted(subject)} is neither a grid nor a network. Use grid or read_network first."
        )
    for name in settings.keys() - names:
        raise InputError(f"There is no setting {quoted(name)} here. Use {', '.join(names)}.")
    query = {name: _text(value) for name, value in settings.items()}
    problems = read_all(known, workspace.explorer, query) | read_network_view(workspace.network_view, query)
    for name, why in problems.items():
        raise InputError(f"The setting {quoted(name)} cannot be used. {why}")


def _text(value: object) -> str:
    """Return a setting as a link has it: lists with commas, and pairs as addresses."""
    if isinstance(value, list):
        return ",".join(map(_text, value))
    return ":".join(map(str, value)) if isinstance(value, tuple) else str(value)


def _lasso_buttons(view: NetworkViewState) -> HtmlPane:
    return HtmlPane(
        {
            "lasso": lambda _: view.param.update(tool="select" if view.tool == "lasso" else "lasso"),
            "all": lambda _: view.param.update(lassoed=[]),
        },
        html=pn.bind(lambda *_: render("networks/lasso", view=view), view.param.tool, view.param.lassoed),
    )


def _stage(scenes: Scenes, canvas: Canvas) -> PageLayout:
    workspace = scenes.workspace
    explorer, metrics = workspace.explorer, workspace.metrics
    if scenes.of_network:
        scores = pn.bind(
            lambda *_: render(
                "networks/metrics", words=METRIC_WORDS, metrics=metrics, loaded=workspace.network_view.loaded
            ),
            metrics.param.evaluation,
            metrics.param.agreement,
        )
        hint = network_hint(workspace.network_view)
        cards = [
            pn.panel(NodeCard(metrics)),
            card(
                HtmlPane({"revert": lambda _: workspace.network_view.revert()}, html=scores),
                pn.panel(NodeLegendPane(scenes.network, metrics)),
                _lasso_buttons(workspace.network_view),
            ),
            pn.panel(ProjectionCard(metrics.projector, workspace.start)),
        ]
    else:
        legend = HtmlPane(
            html=pn.bind(lambda each: render("explore/legend", legend=each), scenes.grid.param.legend)
        )
        hint = tiling_hint(explorer)
        cards = [card(SelectionCard(scenes.grid), legend)]
    return PageLayout(
        picture=canvas,
        hint=hint,
        notice=notice(explorer),
        cards=stack(*cards, gap=0),
        colors=palette(explorer.dark).roles,
        tab="notebook",
        sizing_mode="stretch_width",
        height=_HEIGHT,
    )
