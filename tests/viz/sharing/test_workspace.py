import asyncio
import contextvars
import copy
import json
from pathlib import Path

import numpy as np
import pytest

from hyperscope.core import Dhrg, InputError, grid
from hyperscope.core.files.text import Upload
from hyperscope.core.limits import resource_limits
from hyperscope.viz import records
from hyperscope.viz.server.listen import SHARED, shared_limits
from hyperscope.viz.sharing.file import read_workspace, writer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.painting import Ball
from support.workspaces import linked, reopened

FIRST_FORMAT, SECOND_FORMAT = (
    Path(__file__).with_name(f"workspace-{version}.json").read_text(encoding="utf-8") for version in (1, 2)
)


def test_a_file_of_the_first_format_opens_whole():
    workspace = reopened(FIRST_FORMAT)
    explorer, network_view, network = (
        workspace.explorer,
        workspace.network_view,
        workspace.network_view.current.network,
    )
    assert (explorer.tab, explorer.grid.name, explorer.model, explorer.layers) == (
        "count",
        "G710",
        "klein",
        ["rings"],
    )
    assert (explorer.selection, explorer.camera) == ([(2, 3)], ((1, 1), 0.1, -0.2, 1.5, 2))
    assert explorer.painting.ball == Ball(3, "red")
    assert dict(explorer.painting.items()) == {
        (1, 2): (),
        (2, 0): (("blue", 1),),
        (2, 1): (("blue", 1),),
        (100, 10**40): (("green", -2), ("yellow", 0.5)),
    }
    graph = explorer.paintings()[1]
    assert [graph.grid.node(vertex) for vertex, _ in graph.items()] == ["hub"]
    assert graph.grid.distance(graph.grid.vertex("x"), graph.grid.vertex("z")) == 2
    counting = workspace.counting
    assert (counting.template.colors, counting.distances, counting.distinct) == (
        {"x": "red", "y": "blue"},
        [2],
        False,
    )
    assert (network.names, network.edges.tolist()) == (["Åsa", "<b>", "=1+1"], [[0, 1], [1, 2]])
    assert (network.r.tolist(), network.theta.tolist()) == ([0.5, 2, 37.25], [0, 1.25, 3.000000000000001])
    assert network.attributes == {"team": ["red", "blue", "red"]}
    assert (network_view.selection, network_view.view, network_view.color, network_view.camera) == (
        [1],
        "disk",
        "column:team",
        (1, 2, 0.5, 3, 0, 0, -1),
    )
    assert (workspace.lesson, workspace.solved) == ("rings", ["disk"])


def test_a_workspace_is_written_as_it_was_read():
    assert json.loads(writer(reopened(SECOND_FORMAT))()) == json.loads(SECOND_FORMAT)


def test_the_first_format_gains_only_that_its_map_is_the_original():
    expected = json.loads(FIRST_FORMAT) | {"version": 2}
    expected["network"]["original"] = None
    assert json.loads(writer(reopened(FIRST_FORMAT))()) == expected


def test_a_changed_map_keeps_its_original():
    network_view = reopened(SECOND_FORMAT).network_view
    assert network_view.current.full_title == "map.csv + map.edges (improved and edited by hand)"
    assert network_view.current.network.r.tolist() == [0.5, 2, 37.25]
    network_view.adopt(network_view.current.moved(0, 1, 1))
    network_view.revert()
    assert (network_view.current.full_title, network_view.current.network.r.tolist()) == (
        "map.csv + map.edges",
        [1, 2, 3],
    )
    network_view.undo()
    assert network_view.current.network.r.tolist() == [1, 2, 37.25]


@pytest.mark.parametrize("letter", ["Ж", "\x01", "\\", "😀"], ids=ascii)
def test_whatever_a_shared_server_accepts_it_brings_back(letter):
    """Names of one letter, of growing length, until the file is refused."""

    def tried(length):
        resource_limits.set(
            SHARED._replace(file_bytes=10**6, workspace_bytes=records._ROOM_FOR_PAINT + 10**6)
        )
        workspace = linked("")
        rows = "".join(f"{letter * length}{node},1.5,{node}\n" for node in range(5))
        asyncio.run(workspace.loader.receive([Upload("map", f"name,r,theta\n{rows}".encode())]))
        workspace.network_view.adopt(workspace.network_view.current.moved(0, 1, 1))
        text = writer(workspace)()
        assert len(text.encode()) < 10**6 + 1_000
        assert (
            reopened(text).network_view.current.network.names == workspace.network_view.current.network.names
        )

    contextvars.copy_context().run(tried, 30_000)
    with pytest.raises(InputError, match=r"Nothing was opened.*a reload brings back only 1 MB"):
        contextvars.copy_context().run(tried, 130_000)


def test_a_name_that_no_workspace_could_hold_is_refused():
    gml = b'graph [ node [ id 1 label "&#55296;" ] node [ id 2 label "b" ] edge [ source 1 target 2 ] ]'
    with pytest.raises(InputError, match="stands for no character"):
        asyncio.run(linked("").loader.receive([Upload("g.gml", gml)]))


@pytest.mark.slow
def test_a_visitor_may_change_and_restore_a_served_network_of_any_size():
    served = LoadedNetwork.of("large", Dhrg.tuned(grid("G710"), SHARED.nodes + 1, 2, temperature=0).sample(0))
    workspace = linked("")
    workspace.network_view.adopt(served.moved(0, 1, 1))
    context = contextvars.copy_context()
    context.run(resource_limits.set, shared_limits(served))
    assert context.run(reopened, writer(workspace)()).network_view.current.changes == ("moved",)


def test_a_generated_network_is_saved_to_the_last_digit_and_needs_no_generator():
    workspace = linked("tab=networks&network=200,5,2.5,0.4,3,G711")
    text = writer(workspace)()
    assert "network" not in json.loads(text)["scene"]
    before, after = (each.network_view.current.network for each in (workspace, reopened(text)))
    for part in ("r", "theta", "edges"):
        np.testing.assert_array_equal(getattr(before, part), getattr(after, part))


def test_a_sketch_stays_a_sketch():
    workspace = linked("")
    asyncio.run(workspace.loader.receive([Upload("g.edges", b"a b\nb c\n")]))
    assert reopened(writer(workspace)()).network_view.current.sketched


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


@pytest.mark.slow
@pytest.mark.parametrize(
    "rubbish", [None, -1, 1e999, 10**400, "<x>", "\ud800", [], {}, [[0]], True], ids=ascii
)
@pytest.mark.parametrize("text", [FIRST_FORMAT, SECOND_FORMAT], ids=["first", "second"])
def test_damage_anywhere_is_refused_by_name_or_else_harmless(text, rubbish):
    sound, refused = json.loads(text), 0
    for *path, last in list(places(sound))[1:]:
        holder = damaged = copy.deepcopy(sound)
        for key in path:
            holder = holder[key]
        holder[last] = rubbish
        try:
            writer(reopened(json.dumps(damaged)))().encode()
        except InputError as error:
            refused += str(error).startswith("'work.json' was not opened.")
    assert refused > 50


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "damaged or cut short"),
        (b"[" * 100_000, "damaged or cut short"),
        (b'{"nodes": []}', "not a Hyperscope workspace"),
        (b'{"format": "hyperscope-workspace", "version": 99}', "format 99, from a newer Hyperscope"),
        (FIRST_FORMAT.replace("G710", "G610").encode(), "grid 'G610' cannot be used"),
    ],
    ids=range(5),
)
def test_a_refusal_names_the_file_and_the_cause(data, cause):
    with pytest.raises(InputError, match=f"'mine.json' was not opened.*{cause}"):
        read_workspace(Upload("mine.json", data))
