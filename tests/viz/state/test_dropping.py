"""What a drop does to the network that is open."""

import asyncio

import numpy as np
import pytest

from hyperscope.core import InputError
from hyperscope.core.files.text import Upload
from hyperscope.viz.sharing.file import is_workspace, read_workspace, restore, writer
from hyperscope.viz.workspace import Workspace
from support.networks import COUNT, EDGES, NAMES, THETA, R, edge_table, table

SIDES = ["east" if np.cos(angle) > 0 else "west" for angle in THETA]
FILES = {
    "map": table(NAMES, R, THETA),
    "turned": table(NAMES, R, (THETA + 1) % (2 * np.pi)),
    "edges": edge_table(),
    "fewer": "".join(edge_table().splitlines(keepends=True)[::2]),
    "sides": table(NAMES, SIDES),
    "in order": table(SIDES),
    "other": "p q\nq r\nr p\n",
}


def drop(workspace, *names):
    asyncio.run(workspace.loader.receive([Upload(name, FILES[name].encode()) for name in names]))
    return workspace.network_view.current


@pytest.fixture
def workspace():
    return Workspace(start=lambda _: None)


@pytest.mark.parametrize(
    ("drops", "title"),
    [
        ("map, edges, sides", "map + edges + sides"),
        ("edges, sides, map", "edges + sides + map"),
        ("map edges sides, turned", "edges + sides + turned"),
        ("map edges sides, fewer", "map + sides + fewer"),
        ("map edges sides, map", "edges + sides + map"),
        ("map edges sides, turned fewer", "turned + fewer"),
        ("map edges, other", "other"),
        ("map, other", "other"),
        ("edges, other", "other"),
        ("map, turned", "turned"),
    ],
)
def test_a_drop_adds_what_is_missing_and_replaces_its_own_kind(workspace, drops, title):
    for names in drops.split(", "):
        loaded = drop(workspace, *names.split())
    assert loaded.title == title


def test_classes_that_come_first_wait_for_their_nodes(workspace):
    with pytest.raises(InputError, match="only facts"):
        drop(workspace, "in order")
    assert drop(workspace, "map").network.attributes == {"class": SIDES}
    assert workspace.loader.refused is None


@pytest.mark.parametrize("classes", ["sides", "in order"])
def test_classes_wait_through_a_sample_and_a_drop_that_cannot_use_them(workspace, classes):
    asyncio.run(workspace.loader.open("karate"))
    with pytest.raises(InputError, match=r"only facts|a class for each node"):
        drop(workspace, classes)
    drop(workspace, "edges")
    loaded = drop(workspace, "map")
    assert (loaded.network.attributes, len(loaded.network.edges)) == ({"class": SIDES}, len(EDGES))
    assert workspace.loader.refused is None


def test_classes_that_do_not_fit_say_why_and_leave_the_network(workspace):
    before = drop(workspace, "edges")
    with pytest.raises(InputError, match="in no order"):
        drop(workspace, "in order")
    assert workspace.network_view.current is before


@pytest.mark.parametrize("reloaded", [False, True])
def test_classes_join_a_map_that_was_changed_and_keep_the_change(workspace, reloaded):
    workspace.network_view.adopt(drop(workspace, "map", "edges").moved(0, 9, 1))
    if reloaded:
        saved, workspace = writer(workspace)(), Workspace(start=lambda _: None)
        asyncio.run(restore(workspace, read_workspace(Upload("work.json", saved.encode()))))
    loaded = drop(workspace, "sides")
    assert (loaded.full_title, loaded.network.r[0]) == ("map + edges + sides (edited by hand)", 9)
    assert loaded.network.attributes == loaded.original.network.attributes == {"class": SIDES}
    assert (len(loaded.network.names), len(loaded.network.edges)) == (COUNT, len(EDGES))


def test_only_json_that_says_so_is_a_workspace(workspace):
    saved = writer(workspace)().encode()
    assert is_workspace(Upload("work", saved[:60]))
    assert is_workspace(Upload("work", saved.decode().encode("utf-16")))
    assert not is_workspace(Upload("points.json", b'{"format": [0.1, 0.2], "scene": [0.3, 0.1]}'))


@pytest.mark.parametrize("drops", ["map edges, turned", "map turned edges"])
def test_a_second_map_of_the_graph_is_compared_with_the_first(workspace, drops):
    for names in drops.split(", "):
        loaded = drop(workspace, *names.split())
    assert (loaded.title, workspace.network_view.compared.title) == ("edges + turned", "map + edges")
    drop(workspace, "sides")
    assert workspace.network_view.compared is None
