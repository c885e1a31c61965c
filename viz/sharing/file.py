"""A workspace as one JSON file, and back. docs/sharing.md describes the format."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import msgspec

from hyperscope.core import InputError, grid
from hyperscope.core.errors import quoted
from hyperscope.core.files.text import Upload, decoded
from hyperscope.core.geometry.construction import Construction
from hyperscope.core.limits import check_file_size
from hyperscope.viz import records
from hyperscope.viz.records import GraphRecord, NetworkRecord, PictureRecord, Text, validated
from hyperscope.viz.sharing.drawing import read_construction, write_construction
from hyperscope.viz.sharing.link import read_work, settings
from hyperscope.viz.sharing.network_view import read_network_view
from hyperscope.viz.sharing.paint import PAINT, read_paint, write_ball, write_paint
from hyperscope.viz.sharing.parameters import Problems
from hyperscope.viz.sharing.template import read_counting
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork, Picture
from hyperscope.viz.state.painting import Painting
from hyperscope.viz.workspace import Workspace

FORMAT = "hyperscope-workspace"
VERSION = 2


class GridRecord(msgspec.Struct):
    """One grid with its paint, written as in a link. Only a visitor's own graph has `graph`."""

    name: Text
    radius: Text
    fill: Text
    paint: Text
    graph: GraphRecord | msgspec.UnsetType = msgspec.UNSET


class WorkspaceRecord(msgspec.Struct):
    """A whole file. Each setting and each grid is checked by itself, so that a refusal can name it."""

    scene: dict[str, Any]
    solved: list[Text]
    grids: list[dict[str, Any]]
    network: NetworkRecord | None
    picture: PictureRecord | None = None
    constructions: dict[str, Text] = {}
    """By the name of the grid. That of the grid on show is in the scene."""


class SavedWorkspace(NamedTuple):
    """A file that has been read and found sound."""

    scene: dict[str, str]
    solved: list[str]
    paintings: list[Painting]
    loaded: LoadedNetwork | None
    constructions: dict[str, Construction]


# A file is three or four parts between braces. The browser keeps them apart, as some change far more often.


def scene_part(workspace: Workspace, with_recipe: bool) -> str:
    """Return the first part of a file: the format, the settings, the solved lessons and what is drawn."""
    scene = {name: text for name, text in settings(workspace).items() if name != "grid"}
    if not with_recipe:
        scene.pop("network", None)
    waiting = {
        name: write_construction(construction)
        for name, construction in workspace.explorer.drawing.constructions().items()
        if name != workspace.explorer.grid.name
    }
    optional = {"constructions": waiting} if waiting else {}
    return _part(format=FORMAT, version=VERSION, scene=scene, solved=workspace.solved, **optional)


def grids_part(paintings: list[Painting]) -> str:
    """Return the second part of a file: the grids with their paint."""
    return _part(grids=[_write_grid(painting) for painting in paintings])


def network_part(loaded: LoadedNetwork | None) -> str:
    """Return the third part of a file: the open network, if there is one."""
    return _part(network=records.write_network(loaded) if loaded else None)


def picture_part(picture: Picture | None) -> str:
    """Return the last part of a file: the picture of a network above the plane. Otherwise it is empty."""
    return _part(picture=records.write_picture(picture)) if picture else ""


def writer(workspace: Workspace) -> Callable[[], str]:
    """Return a function that gives the file of the workspace as it is now. It can run in a thread."""
    parts = [scene_part(workspace, with_recipe=False), grids_part(workspace.explorer.paintings())]
    loaded = workspace.network_view.loaded
    picture = workspace.network_view.picture
    return lambda: (
        "{" + ",\n".join(filter(None, [*parts, network_part(loaded), picture_part(picture)])) + "}\n"
    )


def summary(workspace: Workspace) -> str:
    """Return a few words on the work, or none if there is nothing in it to lose."""
    paintings = workspace.explorer.paintings()
    loaded = workspace.network_view.loaded
    parts = [
        f"{each.size:,} painted on {each.grid.name}" if each.size else each.grid.name
        for each in paintings
        if not each.bare or each.grid.is_finite
    ]
    drawing = workspace.explorer.drawing
    parts += [f"a construction on {name}" for name in drawing.constructions()]
    if drawing.motif:
        parts.append("a motif")
    if loaded and not loaded.recipe:
        parts.append(loaded.full_title)
    return ", ".join(parts)


def is_workspace(file: Upload) -> bool:
    """Return whether a file is meant to be a workspace.

    A damaged one counts too, so that it is refused as a workspace.
    """
    start = file.data[:100].replace(b"\0", b"")
    if re.match(rb'\W*\{\s*"format"\s*:\s*("hyperscope|$)', start):
        return True
    return re.match(rb'\W*\{\s*"', start) is not None and FORMAT.encode() in file.data


def read_workspace(file: Upload) -> SavedWorkspace:
    """Return the checked content of a workspace file, or raise `InputError`.

    It takes a while and touches no state, so it can run in a thread.
    """
    with _about(f"{quoted(file.name)} was not opened."):
        check_file_size(len(file.data), "It", is_workspace=True)
        try:
            content = json.loads(decoded(file.data))
        except (ValueError, RecursionError):
            raise InputError("It is damaged or cut short, or is not a workspace. Get a fresh copy.") from None
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise InputError("It is not a Hyperscope workspace. Give a file made by Save workspace.")
        if type(version := content.get("version")) is int and version > VERSION:
            raise InputError(
                f"It is in format {quoted(version)}, from a newer Hyperscope; this one reads up to format "
                f"{VERSION}. Update Hyperscope to open it."
            )
        if type(version) is not int or version < 1:
            raise InputError(f"Its version, {quoted(version)}, is damaged. Get a fresh copy.")
        return _tried(_read(_migrated(content)))


async def restore(workspace: Workspace, saved: SavedWorkspace) -> Problems:
    """Put what was saved in place of the visitor's work. An open network can be had back by Undo."""
    workspace.explorer.take(saved.paintings)
    workspace.explorer.drawing.param.update(motif=(), repeat="reflections")
    workspace.explorer.drawing.take(workspace.explorer.grid, saved.constructions)
    if saved.loaded:
        workspace.network_view.adopt(saved.loaded)
    workspace.param.update(
        lesson=saved.scene.get("lesson", ""), solved=sorted({*workspace.solved, *saved.solved})
    )
    return read_view(workspace.explorer, saved.scene) | await read_work(workspace, saved.scene)


def _part(**members: object) -> str:
    return records.to_json(members)[1:-1]


@contextmanager
def _about(words: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{words} {error}") from None


def _migrated(content: dict[str, Any]) -> dict[str, Any]:
    """Return the content of a file of any version in the present format."""
    if content["version"] == 1 and isinstance(content.get("network"), dict):
        content["network"]["original"] = None
    return content


def _read(content: dict[str, Any]) -> SavedWorkspace:
    record = validated(content, WorkspaceRecord, "workspace")
    scene = {
        name: validated(text, Text, name)
        for name, text in record.scene.items()
        if name not in ("grid", *PAINT)
    }
    paintings: list[Painting] = []
    for entry in record.grids:
        name = validated(entry.get("name"), Text, "name")
        with _about(f"Its grid {quoted(name)} cannot be used."):
            reserved = sum(each.bytes for each in paintings)
            paintings.append(_read_grid(validated(entry, GridRecord, "grids"), reserved))
    if not paintings:
        raise InputError("It lists no grid. Get a fresh copy.")
    loaded = records.read_network(record.network, record.picture) if record.network else None
    constructions = {}
    for name, text in record.constructions.items():
        with _about(f"Its construction on {quoted(name)} cannot be used."):
            constructions[grid(name).name] = read_construction(grid(name), text)
    return SavedWorkspace(scene, record.solved, paintings, loaded, constructions)


def _write_grid(painting: Painting) -> dict[str, object]:
    entry: dict[str, object] = {
        "name": painting.grid.name,
        **write_ball(painting.ball),
        "paint": write_paint(painting),
    }
    if painting.grid.source:
        entry["graph"] = records.write_graph(painting.grid.source)
    return entry


def _read_grid(record: GridRecord, reserved: int) -> Painting:
    on = grid(record.name) if record.graph is msgspec.UNSET else records.read_graph(record.graph)
    vertex_colors, ball = read_paint(on, {key: getattr(record, key) for key in PAINT})
    return Painting.holding(on, ball, vertex_colors, reserved)


def _tried(saved: SavedWorkspace) -> SavedWorkspace:
    """Try the scene on a spare workspace, so that a damaged one never reaches the visitor's."""
    spare = Workspace(start=lambda _: None)
    spare.explorer.open(saved.paintings[0].grid)
    problems = read_view(spare.explorer, saved.scene) | read_counting(spare.counting, saved.scene)
    if saved.loaded:
        spare.network_view.adopt(saved.loaded)
        problems |= read_network_view(spare.network_view, saved.scene)
    for name, why in problems.items():
        raise InputError(f"Its “{name}” is damaged. {why}")
    return saved
