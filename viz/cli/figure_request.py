"""The figure that a command asks for: a grid, a network or a workspace, with parameters as in a link."""

import re
from collections.abc import Awaitable, Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from hyperscope.core import InputError, grid
from hyperscope.core.errors import quoted
from hyperscope.core.files.text import Upload, read_bytes
from hyperscope.viz.analysis.metrics import FROM_EVALUATION, FROM_SHARES, NetworkMetrics
from hyperscope.viz.figure.legend_entries import projection_notes
from hyperscope.viz.scene.grid.faces import why_no_chequerboard
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.sharing.file import is_workspace, read_workspace, restore
from hyperscope.viz.sharing.link import read_work
from hyperscope.viz.sharing.network_view import NETWORK_VIEW_READERS
from hyperscope.viz.sharing.paint import write_ball
from hyperscope.viz.sharing.parameters import NONE, Query
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.files import NetworkFiles
from hyperscope.viz.state.networks.loader import read_files
from hyperscope.viz.workspace import Workspace

Job: TypeAlias = Callable[[], Awaitable[object]]

_FILE = re.compile(r"[/\\]|\.[A-Za-z]\w*$")


async def requested_scenes(
    sources: Sequence[str], reading: Mapping[str, Any], query: Query, labels: int | None, measured: bool
) -> tuple[Scenes, list[str]]:
    """Return the scenes to draw, and notes on how the files were read.

    `reading` holds arguments of `read_network`. With `measured`, a network gets all its measures, and not
    only those that are drawn.
    """
    pending: list[Job] = []
    workspace = Workspace(pending.append)
    notes = await _open(workspace, sources, reading)
    explorer, network_view = workspace.explorer, workspace.network_view
    if explorer.tab == "learn":
        explorer.tab = "explore"
    network = explorer.tab == "networks"
    given = list(query) if labels is None else [*query, "labels"]
    for name in given:
        if name != "theme" and (name in (*NETWORK_VIEW_READERS, "labels")) != network:
            meant, found = ("grid", "network") if network else ("network", "grid")
            raise InputError(f"--{name} is for a {meant}, and this figure shows a {found}. Leave it out.")
    ball = write_ball(explorer.painting.ball) if "paint" in query else {}
    if network and not network_view.loaded:
        raise InputError(
            "The workspace is on its Networks tab, with no network. Open one, and save it again."
        )
    for name, why in (read_view(explorer, query) | await read_work(workspace, {**query, **ball})).items():
        raise InputError(f"--{name}: {why}")
    if query.get("color") == "distance" and not explorer.selection:
        raise InputError("--color distance needs a vertex to measure from. Give one with --select.")
    _check_faces(explorer, query)
    if labels and "labels" not in (layers := network_view.layers or []):
        network_view.layers = [*layers, "labels"]
    if network and network_view.picture:
        _unmeasured(workspace.metrics, query)  # a wrong name is refused before the long work
        if network_view.center is None and not network_view.picture.done:
            await workspace.metrics.projector.refine()
        await workspace.metrics.projector.judge()
        pending[:] = [job for job in pending if job != workspace.metrics.projector.refine]
        notes = [*notes, " ".join(projection_notes(workspace.metrics))]
    if network:
        await _measure(workspace.metrics, pending, _unmeasured(workspace.metrics, query), measured)
    return Scenes(workspace), notes


async def _measure(
    metrics: NetworkMetrics, pending: Sequence[Job], drawn: set[str], everything: bool
) -> None:
    """Work out the measures that are drawn, or `everything`. The long evaluation is spared if it can be."""
    if not (drawn or everything):
        return
    for job in dict.fromkeys(pending):
        if job != metrics.catch_up or everything or drawn & FROM_EVALUATION:
            await job()
        elif drawn & FROM_SHARES:
            await metrics.find_shares()


def _check_faces(explorer: Explorer, query: Query) -> None:
    """Refuse options that ask for faces or mirrors which the grid does not have."""
    faces = explorer.grid.faces
    for name, values in (
        ("tiles", ["faces"]),
        ("color", ["shape", "checker"]),
        ("motif", [query.get("motif")]),
    ):
        if name in query and query[name] in values and not faces:
            raise InputError(f"--{name}: {explorer.grid.name} does not tile the whole plane. Try {{6,4}}.")
    if query.get("color") == "checker" and faces and (why := why_no_chequerboard(faces)):
        raise InputError(f"--color: {why} Use --color shape, or a tiling such as {{6,4}}.")


async def _open(workspace: Workspace, sources: Sequence[str], reading: Mapping[str, Any]) -> list[str]:
    if len(sources) > 2 and not any(Path(source).exists() for source in sources):
        raise InputError(
            f"Give a grid, a workspace, or the files of a network, not {len(sources)} things. "
            'Put a name such as "{4,3,5}" in quotes.'
        )
    files = _files(sources)
    saved = [file for file in files if is_workspace(file)]
    if files and not saved:
        workspace.network_view.adopt(read_files(NetworkFiles(files, dict(reading))))
        workspace.explorer.tab = "networks"
        return workspace.network_view.current.network.notes
    if reading:
        raise InputError(
            "--layout, --degrees, --radians, --curvature, --mu and --roles are only for the files of a "
            "network."
        )
    if not files:
        workspace.explorer.open(grid(sources[0]))
    elif len(files) > 1:
        raise InputError(f"{quoted(saved[0].name)} is a workspace, which holds all it needs. Give it alone.")
    else:
        for name, why in (await restore(workspace, read_workspace(files[0]))).items():
            raise InputError(f"The workspace’s “{name}” cannot be used. {why}")
    return []


def _files(sources: Sequence[str]) -> tuple[Upload, ...]:
    """Return the files that the arguments name, or none for a grid.

    What is neither a grid nor a file is refused as the one that it looks like.
    """
    files = []
    for source in sources:
        if "?" in source and not Path(source).exists():
            raise InputError(
                "A link cannot be drawn. Open it, save the workspace under Share, and draw that."
            )
        try:
            grid(source)
        except InputError as no_grid:
            try:
                files.append(Upload(Path(source).name, read_bytes(Path(source))))
            except InputError as no_file:
                if _FILE.search(source):
                    raise no_file from None
                raise InputError(f"{no_grid} No file has that name either.") from None
        else:
            if len(sources) > 1:
                raise InputError(f"{quoted(source)} is a grid. Give it alone, or only files.")
    return tuple(files)


def _unmeasured(metrics: NetworkMetrics, query: Query) -> set[str]:
    """Return the measures for the nodes' colours and sizes that have yet to be worked out.

    A wrong name of a measure is refused here, since a link would pass over it.
    """
    measures = metrics.measures()
    numeric = [key for key, measure in measures.items() if not isinstance(measure.values, list)]
    for name, keys in (("shade", [*measures, NONE]), ("size", [*numeric, NONE])):
        if query.get(name, NONE) not in keys:
            known = ", ".join(map(quoted, keys[:30]))
            more = (
                ""
                if metrics.network_view.current.measurable
                else " Measures of fit need coordinates and edges."
            )
            raise InputError(
                f"--{name}: This network has no such measure as {quoted(query[name])}. "
                f"Give one of {known}.{more}"
            )
    drawn = metrics.color, metrics.network_view.size
    return {key for key in drawn if key in measures and measures[key].values is None}
