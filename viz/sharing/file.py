"""A workspace as one JSON file, and back. docs/sharing.md describes the format."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from hyperscope.core import InputError, grid
from hyperscope.core.errors import quoted
from hyperscope.core.files.text import Upload, decoded
from hyperscope.core.limits import check_file_size
from hyperscope.viz import records
from hyperscope.viz.sharing.link import read_work, settings
from hyperscope.viz.sharing.network_view import NETWORK_VIEW_READERS
from hyperscope.viz.sharing.paint import PAINT, read_paint, write_ball, write_paint
from hyperscope.viz.sharing.parameters import Problems, read_all
from hyperscope.viz.sharing.template import read_counting
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.painting import Painting
from hyperscope.viz.workspace import Workspace

FORMAT, VERSION = "hyperscope-workspace", 2


class SavedWorkspace(NamedTuple):
    """A file that has been read and found sound."""

    scene: dict[str, str]
    solved: list[str]
    paintings: list[Painting]
    loaded: LoadedNetwork | None


# A file is three parts between braces. The browser keeps them apart, as the first changes far more often.


def scene_part(workspace: Workspace, with_recipe: bool) -> str:
    scene = {name: text for name, text in settings(workspace).items() if name != "grid"}
    if not with_recipe:
        scene.pop("network", None)
    return _part(format=FORMAT, version=VERSION, scene=scene, solved=workspace.solved)


def grids_part(paintings: list[Painting]) -> str:
    return _part(
        grids=[
            {"name": each.grid.name, **write_ball(each.ball), "paint": write_paint(each)}
            | ({"graph": records.write_graph(each.grid.source)} if each.grid.source else {})
            for each in paintings
        ]
    )


def network_part(loaded: LoadedNetwork | None) -> str:
    return _part(network=loaded and records.write_network(loaded))


def writer(workspace: Workspace) -> Callable[[], str]:
    """What writes the file of the workspace as it is now. That can run in a thread."""
    parts = [scene_part(workspace, with_recipe=False), grids_part(workspace.explorer.paintings())]
    loaded = workspace.network_view.loaded
    return lambda: "{" + ",\n".join([*parts, network_part(loaded)]) + "}\n"


def summary(workspace: Workspace) -> str:
    """A few words on the work, or none if there is nothing in it to lose."""
    paintings, loaded = workspace.explorer.paintings(), workspace.network_view.loaded
    parts = [
        f"{each.size:,} painted on {each.grid.name}" if each.size else each.grid.name
        for each in paintings
        if not each.bare or each.grid.is_finite
    ]
    if loaded and not loaded.recipe:
        parts.append(loaded.full_title)
    return ", ".join(parts)


def is_workspace(file: Upload) -> bool:
    """Even a damaged one, so that it is refused as what it was meant to be."""
    return file.name.lower().endswith(".json") or bool(
        re.match(rb'\W*\{\s*"', file.data[:100].replace(b"\0", b""))
    )


def read_workspace(file: Upload) -> SavedWorkspace:
    """It takes a while and touches nothing, so it can run in a thread."""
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
    scene = records.member(content, "scene", dict)
    scene = {name: records.member(scene, name, str) for name in scene if name not in ("grid", *PAINT)}
    paintings: list[Painting] = []
    for entry in records.members(content, "grids", dict):
        name = records.member(entry, "name", str)
        with _about(f"Its grid {quoted(name)} cannot be used."):
            on = records.read_graph(records.member(entry, "graph", dict)) if "graph" in entry else grid(name)
            vertex_colors, ball = read_paint(on, {key: records.member(entry, key, str) for key in PAINT})
            paintings.append(Painting.holding(on, ball, vertex_colors, sum(each.bytes for each in paintings)))
    if not paintings:
        raise InputError("It lists no grid. Get a fresh copy.")
    network = None if content.get("network", {}) is None else records.member(content, "network", dict)
    loaded = None if network is None else records.read_network(network)
    return SavedWorkspace(scene, records.members(content, "solved", str), paintings, loaded)


def _tried(saved: SavedWorkspace) -> SavedWorkspace:
    """Try the scene on a spare workspace, so that a damaged one never reaches the visitor's."""
    spare = Workspace(start=lambda _: None)
    spare.explorer.open(saved.paintings[0].grid)
    problems = read_view(spare.explorer, saved.scene) | read_counting(spare.counting, saved.scene)
    if saved.loaded:
        spare.network_view.adopt(saved.loaded)
        problems |= read_all(NETWORK_VIEW_READERS, spare.network_view, saved.scene)
    for name, why in problems.items():
        raise InputError(f"Its “{name}” is damaged. {why}")
    return saved
