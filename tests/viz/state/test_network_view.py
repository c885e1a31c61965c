"""Networks above the plane, their classes and the filters, without a browser."""

import asyncio
import base64
import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

from hyperscope.core import InputError, project
from hyperscope.core.files.text import Upload
from hyperscope.core.networks.projection import linear_projection, pictured
from hyperscope.viz.cli import main
from hyperscope.viz.records import network_bytes
from hyperscope.viz.scene.networks.scene import NetworkScene
from hyperscope.viz.sharing import file
from hyperscope.viz.sharing.network_view import NETWORK_VIEW_READERS, read_network_view
from hyperscope.viz.sharing.parameters import read_all
from hyperscope.viz.state.networks.columns import RangeFilter, ValueFilter
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork, Picture
from hyperscope.viz.views.notebook import NotebookView
from hyperscope.viz.workspace import Workspace
from support.classified import CLASSES, classified, write_files

NETWORK = classified()
FLAT = pictured(NETWORK, linear_projection(NETWORK.coordinates))


def opened(network=NETWORK, start=lambda _: None):
    workspace = Workspace(start)
    workspace.network_view.adopt(LoadedNetwork.of("Animals", network))
    return workspace


def reopened(text):
    workspace = Workspace(lambda _: None)
    assert not asyncio.run(file.restore(workspace, file.read_workspace(Upload("w.json", text.encode()))))
    return workspace.network_view


@pytest.mark.slow
def test_refining_changes_the_picture_and_nothing_else():
    pending = []
    workspace = opened(start=pending.append)
    view, metrics = workspace.network_view, workspace.metrics
    loaded = view.current

    async def finish():
        while pending:
            await pending.pop(0)()

    asyncio.run(finish())
    assert view.picture.positions.theta == pytest.approx(project(NETWORK).theta)
    assert view.current is loaded
    assert not view.can_undo
    assert metrics.agreement.score > 0.9
    assert metrics.measures()["r"].values == pytest.approx(NETWORK.r)
    view.adopt(LoadedNetwork.of("Another", FLAT))
    assert metrics.projector.quality is None
    view.undo()
    assert view.picture.done == 1


def test_a_workspace_keeps_every_dimension_the_arcs_the_picture_and_the_view():
    workspace = opened()
    view = workspace.network_view
    view.keep_picture(Picture(view.picture.positions.moved(0, 1, 2), 0.5))
    view.set_filter("column:class", ValueFilter(frozenset(CLASSES[:2])))
    view.set_filter("column:mass", RangeFilter(most=40.5))
    view.label = "column:mass"
    view.see_from(5)
    again = reopened(file.writer(workspace)())
    assert (again.current.network.unit_vectors == NETWORK.unit_vectors).all()
    assert (again.current.network.arcs == NETWORK.arcs).all()
    assert (again.picture.done, again.picture.positions.theta[0]) == (0.5, 2)
    assert (again.filters, again.label, again.center) == (view.filters, view.label, 5)
    assert again.matches() == list(range(2, 41, 3))
    assert len(file.network_part(view.current) + file.picture_part(view.picture)) < network_bytes(
        view.current
    )


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("unit_vectors", "not base64!"),
        ("unit_vectors", ""),
        ("unit_vectors", base64.b64encode(np.full((90, 5), np.nan).tobytes()).decode()),
        ("arcs", [0, 90]),
    ],
    ids=["garbled", "empty", "nan", "arcs"],
)
def test_a_damaged_member_is_refused_by_name(key, value):
    content = json.loads(file.writer(opened())())
    content["network"][key] = value
    with pytest.raises(InputError, match=key):
        reopened(json.dumps(content))


@pytest.mark.parametrize(
    "query",
    [
        {"filter": "{"},
        {"filter": '{"column:age":{"least":1}}'},
        {"filter": '{"column:class":{"least":1}}'},
        {"label": "age"},
        {"center": "nobody"},
    ],
)
def test_a_bad_parameter_is_left_out(query):
    assert read_all(NETWORK_VIEW_READERS, opened().network_view, query).keys() == query.keys()


def test_a_rare_class_that_is_shown_alone_gets_a_hue():
    workspace = opened(classified(classes=[f"kind {kind}" for kind in range(30)]))
    scene = NetworkScene(workspace.explorer, workspace.metrics)
    assert [text for text, _ in scene.legend.kinds][11:] == ["kind 11", "other"]
    workspace.network_view.set_filter("column:class", ValueFilter(frozenset(["kind 29"]), only=True))
    assert [text for text, _ in scene.legend.kinds] == ["kind 29"]


def test_rows_without_names_are_labelled_by_class_until_another_choice_is_saved():
    workspace = opened(replace(NETWORK, names=list(map(str, range(90)))))
    assert workspace.network_view.label == "column:class"
    workspace.network_view.label = ""
    assert not reopened(file.writer(workspace)()).label


def test_a_notebook_sets_and_reads_the_lasso():
    view = NotebookView(opened())
    view.lassoed = np.array(["n4", "n2"])
    with pytest.raises(InputError, match="No node is named"):
        view.lassoed = ["N4"]
    assert view.lassoed == ["n4", "n2"]


def drawn(folder, *arguments):
    result = CliRunner().invoke(main, ["draw", *map(str, arguments), "-o", str(folder / "out.svg")])
    return result, (folder / "out.svg").read_text() if result.exit_code == 0 else ""


@pytest.mark.slow
def test_draw_projects_by_itself_and_says_how_truly(tmp_path):
    result, svg = drawn(tmp_path, *write_files(NETWORK, tmp_path))
    for text in (result.stdout, svg):
        assert "Projected from 5 dimensions" in text
        assert "Neighbour recall 0." in text
    assert "&lt;b&gt;cats" in svg


def test_draw_centres_on_a_named_node(tmp_path):
    files = write_files(NETWORK, tmp_path)
    assert (
        "Distances from n7 are exact" in drawn(tmp_path, *files, "--center", "n7", "--shade", "agreement")[1]
    )
    refused = drawn(tmp_path, *files, "--center", "N7")[0]
    assert refused.exit_code == 2
    assert "No node is named" in refused.stderr


def test_in_the_plane_the_disk_moves_to_the_centre_node_and_the_polar_view_spreads_round_it():
    workspace = opened(FLAT)
    view = workspace.network_view
    assert not read_network_view(view, {"center": "n7", "map": "polar"})
    drawn_at = workspace.metrics.projector.positions
    assert drawn_at.r == pytest.approx(FLAT.distances([7] * 90, range(90)))
    assert np.diff(np.sort(drawn_at.theta)) == pytest.approx(2 * np.pi / 90)
    assert not view.movable
    view.set_view("disk")
    assert view.camera[:2] == (FLAT.r[7], FLAT.theta[7])
    assert workspace.metrics.projector.positions is view.current.positions


def test_a_figure_leaves_out_hidden_nodes_and_takes_labels_from_a_column(tmp_path):
    workspace = opened(FLAT)
    workspace.explorer.tab = "networks"
    workspace.network_view.set_filter("column:mass", RangeFilter(least=89))
    workspace.network_view.label = "column:mass"
    (tmp_path / "work.json").write_text(file.writer(workspace)())
    svg = drawn(tmp_path, tmp_path / "work.json")[1]
    assert "Filters hide 89 of the 90 nodes" in svg
    assert ">89.5<" in svg
    assert ">88.5<" not in svg
