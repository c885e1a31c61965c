"""A workspace as the query of a link, and back. Whatever a link need not state is left out of it."""

from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import quote

from hyperscope.core import InputError
from hyperscope.viz.sharing import network_view as network_view
from hyperscope.viz.sharing import template, view
from hyperscope.viz.sharing.paint import PAINT, read_paint, write_ball, write_paint
from hyperscope.viz.sharing.parameters import NONE, Problems, Query, record_problem
from hyperscope.viz.state.painting import Ball
from hyperscope.viz.workspace import Workspace

MAX_LINK = 4_000
"""Characters of a query. Proxies and mail programs refuse or break much longer ones."""

PARAMETERS = {
    "grid",
    "lesson",
    "network",
    *view.VIEW_READERS,
    *PAINT,
    *template.COUNTING,
    *network_view.NETWORK_VIEW_READERS,
}

_SURELY_TOO_MANY = 5_000  # vertices


class Link(NamedTuple):
    """The query of a link, and what it could not hold."""

    query: str
    left_out: list[str]
    """What is on show but too large for a link: `paint`, `drawing`, `graph` or `network`."""


def settings(workspace: Workspace) -> dict[str, str]:
    """Return every parameter of a workspace but those of the paint."""
    found = view.write_view(workspace.explorer) | template.write_counting(workspace.counting)
    if workspace.network_view.loaded:
        found |= network_view.write_network_view(workspace.network_view)
    return {name: text for name, text in (found | {"lesson": workspace.lesson}).items() if text}


def on_change(workspace: Workspace, tell: Callable[[], object]) -> None:
    """Have `tell` called whenever one of the `settings` changes."""
    for owner, names in (
        (workspace.explorer, view.WATCHED),
        (workspace.explorer.drawing, view.DRAWING_WATCHED),
        (workspace.counting, template.WATCHED),
        (workspace.network_view, network_view.WATCHED),
        (workspace, ("lesson", "solved")),
    ):
        owner.param.watch(lambda *_: tell(), list(names), precedence=9)


def write_link(workspace: Workspace) -> Link:
    """Return the link to what the open tab shows."""
    explorer = workspace.explorer
    loaded = workspace.network_view.loaded
    painting = workspace.explorer.painting
    query = _stated(view.write_view(explorer), view.implied_view(explorer))
    if explorer.tab in ("learn", "networks"):
        query = {name: text for name, text in query.items() if name in ("tab", "theme")}
        if explorer.tab == "learn":
            return Link(_joined(query | {"lesson": workspace.lesson}), [])
        if loaded and loaded.recipe:
            query |= _stated(
                network_view.write_network_view(workspace.network_view),
                network_view.implied_network_view(workspace.network_view),
            )
        return _without("network", query) if loaded and not loaded.recipe else Link(_joined(query), [])
    query |= _stated(
        template.write_counting(workspace.counting), template.implied_counting(workspace.counting)
    )
    left_out = []
    if len(_joined(query)) > MAX_LINK and query.keys() & {"construction", "motif"}:
        query = {name: text for name, text in query.items() if name not in view.DRAWING_WATCHED}
        left_out = ["drawing"]
    if explorer.grid.is_finite:
        return _without("graph", {k: v for k, v in query.items() if k not in ("grid", *view.PLACES)})
    query |= _stated(write_ball(painting.ball), write_ball(Ball.first(explorer.grid)))
    if painting.size < _SURELY_TOO_MANY:
        vertex_colors = write_paint(painting)
        if len(whole := _joined(query | {"paint": vertex_colors})) <= MAX_LINK or vertex_colors == NONE:
            whole = whole.removesuffix(f"&paint={NONE}")
            return Link(f"{whole}&without=drawing" if left_out else whole, left_out)
    left_out.append("paint")
    kept = {name: text for name, text in query.items() if name != "fill"}
    return Link(_joined(kept | {"without": ",".join(left_out)}), left_out)


async def read_work(workspace: Workspace, query: Query) -> Problems:
    """Apply the paint, the template and the network of a query, and return the problems.

    This is all that `view.read_view` leaves: the parts that can take a while, and those that rest on them.
    """
    problems: Problems = {}
    with record_problem(problems, "paint"):
        if any(map(query.get, PAINT)):
            await workspace.explorer.painting.replace(*read_paint(workspace.explorer.grid, query))
    problems |= template.read_counting(workspace.counting, query)
    with record_problem(problems, "network"):
        asked = any(map(query.get, ("network", *network_view.NETWORK_VIEW_READERS)))
        if asked and await workspace.loader.open(query.get("network", "")):
            problems |= network_view.read_network_view(workspace.network_view, query)
    return problems


async def copy_scene(source: Workspace, target: Workspace) -> None:
    """Show in one workspace what the open tab of another shows. Undo brings back what that replaces."""
    explorer = source.explorer
    painting = source.explorer.painting
    if explorer.tab == "networks":
        query = network_view.write_network_view(source.network_view) | {"tab": "networks"}
        target.network_view.adopt(source.network_view.pictured)
    else:
        query = {name: text for name, text in view.write_view(explorer).items() if name != "theme"}
        if explorer.tab == "count" or not painting.bare:
            query |= write_ball(painting.ball) | {"paint": write_paint(painting)}
            query |= template.write_counting(source.counting)
    for why in (view.read_view(target.explorer, query) | await read_work(target, query)).values():
        raise InputError(why)


def missing_part_notice(query: Query) -> str:
    """Return what to tell someone who opens a link that could not hold everything."""
    named = query.get("without", "").split(",")
    if not (
        part := " and the ".join(each for each in ("drawing", "paint", "graph", "network") if each in named)
    ):
        return ""
    return f"This link could not hold the {part} that its sender saw. Ask them for the workspace file."


def _without(part: str, query: Query) -> Link:
    return Link(_joined({**query, "without": part}), [part])


def _stated(query: Query, implied: Query) -> dict[str, str]:
    return {name: text for name, text in query.items() if text and text != implied.get(name)}


def _joined(query: Query) -> str:
    return "&".join(f"{name}={quote(text, safe=':,;@*')}" for name, text in query.items() if text)
