"""Ruler, compass and pen without a browser: the canvas's messages, undo, links, files and figures."""

import asyncio
import json
import math
from xml.etree import ElementTree

import pytest

from hyperscope.core import InputError, Vertex, grid
from hyperscope.viz.analysis.figures import describe_figures
from hyperscope.viz.figure.figure import capture
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.sharing.file import summary, writer
from hyperscope.viz.sharing.link import missing_part_notice, write_link
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.motif import EXAMPLES
from hyperscope.viz.views.shared.canvas import GridGestures
from support.drawings import EVERY_KIND, wavy_motif
from support.workspaces import blank, linked, reopened


def send(explorer, **message):
    GridGestures(explorer, print).receive({"grid": explorer.grid.name, **message})


def use(explorer, instrument, *points, at="0:0"):
    explorer.drawing.instrument = instrument
    for point in map(complex, points):
        send(explorer, kind="construct", at=at, x=point.real, y=point.imag, reach=0.05)


def titles(explorer):
    return [figure.title for figure in describe_figures(explorer.drawing.construction)]


@pytest.fixture
def explorer():
    explorer = linked("grid={5,4}&tiles=faces").explorer
    use(explorer, "triangle", 0.01, 0.5, 0.5j)
    return explorer


@pytest.mark.parametrize("ring", [0, 1000])
def test_a_face_that_is_traced_on_its_vertices_measures_the_same_in_any_ring(ring):
    explorer = linked("grid={5,4}").explorer
    g = explorer.grid
    corners = list(g.faces.corners(g.faces.towards(Vertex(ring, g.ring_size(ring) // 3), 0.1 + 0.1j)))
    for corner in [*corners, corners[0]]:
        use(explorer, "polygon", 0.01j, at=str(corner))
    (pentagon,) = describe_figures(explorer.drawing.construction)
    assert list(pentagon.angles.values()) == pytest.approx([90] * 5, abs=1e-9)
    assert pentagon.measures["area"] == pytest.approx(math.pi / 2, abs=1e-11)


def test_each_instrument_takes_what_is_clicked(explorer):
    use(explorer, "parallels", 0.25, -0.5j)
    use(explorer, "perpendicular", 0.3, -0.5j)
    use(explorer, "equidistant", -0.25j, -0.3)
    use(explorer, "circle", 0.5, 0.5, 0.5j)
    use(explorer, "reflected", 0.08 + 0.3j, 0.1)
    use(explorer, "rotated", 0.08 + 0.3j, -0.3)
    assert titles(explorer) == [
        "Triangle PQR",
        "Segment PQ",
        "Parallels to PQ through S",
        "Perpendicular to PQ through S",
        "Equidistant from the perpendicular through S through T",
        "Circle round Q through R",
        "Triangle P'Q'R'",
        "Triangle P''Q''R''",
    ]
    assert explorer.drawing.construction.measured["R'"] == pytest.approx(-0.5j)
    use(explorer, "delete", -0.3)
    assert titles(explorer)[4:] == ["Circle round Q through R", "Triangle P'Q'R'"]


def test_a_figure_and_a_drag_are_each_undone_whole_and_paint_has_its_own_turn(explorer):
    before = explorer.drawing.construction
    for number, x in enumerate([0.6, 0.7]):
        send(explorer, kind="move", name="Q", at="0:0", x=x, y=0, number=number, gesture=1)
    assert explorer.drawing.construction.items["Q"].offset == 0.7
    explorer.stroke([Vertex(1, 0)], True, 1)
    asyncio.run(explorer.undo())
    assert (explorer.painting.size, explorer.drawing.construction.items["Q"].offset) == (0, 0.7)
    asyncio.run(explorer.undo())
    assert explorer.drawing.construction is before
    asyncio.run(explorer.undo())
    assert explorer.drawing.construction.items == {}
    asyncio.run(explorer.redo())
    assert explorer.drawing.construction is before


@pytest.mark.parametrize(
    ("instrument", "message", "cause"),
    [
        (
            "parallels",
            {"kind": "construct", "at": "0:0", "x": -0.5, "y": -0.5, "reach": 0.05},
            "no line there",
        ),
        (
            "delete",
            {"kind": "construct", "at": "0:0", "x": -0.5, "y": -0.5, "reach": 0.05},
            "no figure there",
        ),
        ("point", {"kind": "construct", "at": "0:0", "x": math.nan, "y": 0, "reach": 0.05}, "rim"),
        ("point", {"kind": "construct", "at": "0:9", "x": 0, "y": 0, "reach": 0.05}, "no vertex"),
        (
            "",
            {"kind": "move", "name": "Q", "at": "40:0", "x": 0, "y": 0, "number": 5, "gesture": 1},
            "16 units",
        ),
        ("pen", {"kind": "draw", "number": 5, "pieces": [[0.1, "x"]]}, "rim"),
        ("pen", {"kind": "draw", "number": 5, "pieces": [[0.1, 0.2]] * 101}, "too long"),
        ("shape", {"kind": "draw", "number": 5, "pieces": [[0.1, 0.2]]}, "needs an outline"),
    ],
)
def test_what_cannot_be_drawn_is_explained_and_changes_nothing(explorer, instrument, message, cause):
    drawing, before = explorer.drawing, explorer.drawing.construction
    drawing.instrument = instrument
    send(explorer, **message)
    assert cause in explorer.notice
    assert (drawing.construction, drawing.motif) == (before, ())
    assert drawing.last_move + drawing.last_stroke == message.get("number", 0)


@pytest.mark.parametrize(
    "link",
    [
        "grid=G810&tiles=faces&color=checker&middle=vertex",
        "grid=G711&tiles=faces&color=ring&layers=mirrors&middle=edge&motif=fish&repeat=reflections",
        "grid=G711&at=5:3&tiles=faces&motif=red*fill@1,2,300,-4,5,600;ink@7,8",
        "grid=G710&model=band&construction=" + EVERY_KIND.replace("'", "%27"),
    ],
)
def test_a_drawing_comes_back_from_its_link_and_its_file(link):
    workspace = linked(link)
    assert write_link(workspace) == write_link(reopened(writer(workspace)())) == (link, [])


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("construction=P@0:0;P@1:0", "name of its own"),
        ("construction=<b>@0:0", "name of its own"),
        ("construction=P@0:0,1,1", "inside the disk"),
        ("construction=P@0:0;a@segment,P,Q", "a point, a point"),
        ("construction=P@0:0;a@parallels,P,P", "a line, a point"),
        ("construction=P@0:0;Q@rotated,P,P,nan", "not an angle"),
        ("construction=P@0:0;a@spiral,P", "not one of"),
        ("motif=cats", "Name one of flowers"),
        ("motif=red@1,2,3", "is no motif"),
        ("motif=pink@1,2", "not one of"),
        ("middle=corner", "not one of"),
    ],
)
def test_a_broken_drawing_is_named_and_the_rest_is_kept(part, cause):
    workspace = linked(f"grid=G710&{part}")
    assert cause in workspace.explorer.notice
    assert write_link(workspace).query == "grid=G710"


def test_each_grid_keeps_its_construction_and_a_file_holds_them_all():
    workspace = linked(f"grid={{5,4}}&construction={EVERY_KIND}&motif={wavy_motif(4, 200)}")
    items = workspace.explorer.drawing.construction.items
    link = write_link(workspace)
    assert (link.left_out, "drawing" in missing_part_notice({"without": "drawing"})) == (["drawing"], True)
    workspace.explorer.open(grid("{4,3,5}"))
    assert summary(workspace) == "a construction on {5,4}, a motif"
    text = writer(workspace)()
    copy = reopened(text).explorer
    assert (copy.drawing.construction.items, copy.drawing.motif) == ({}, workspace.explorer.drawing.motif)
    copy.open(grid("{5,4}"))
    assert copy.drawing.construction.items == items
    with pytest.raises(InputError, match="construction on 'G710' cannot be used"):
        reopened(json.dumps(json.loads(text) | {"constructions": {"G710": "P@1:99"}}))


@pytest.mark.parametrize(
    ("name", "tiles", "color"),
    [
        ("{6,4}", "faces", "checker"),
        ("{7,3}", "faces", "shape"),
        ("r{7,3}", "faces", "shape"),
        ("binary(2)", "both", "type"),
    ],
)
def test_a_tiling_that_is_chosen_has_its_faces_filled(name, tiles, color):
    explorer = blank().explorer
    explorer.show_tiling(grid(name))
    assert (explorer.tiles, explorer.color) == (tiles, color)


def test_an_impossible_chequerboard_is_explained():
    assert "3 faces meet at a vertex" in Scenes(linked("grid={7,3}&color=checker")).grid.legend.caption


@pytest.mark.parametrize("model", ["poincare", "band", "hyperboloid"])
@pytest.mark.parametrize("motif", list(EXAMPLES)[:2])
def test_a_figure_has_the_faces_the_pattern_and_the_measures(model, motif):
    link = f"grid={{5,4}}&tiles=faces&layers=mirrors&motif={motif}&model={model}&construction={EVERY_KIND}"
    root = ElementTree.fromstring(capture(Scenes(linked(link))).svg())
    ids = [each.get("id") for each in root.iter() if each.get("id")]
    assert len(set(ids)) == len(ids)
    assert {"faces", "mirrors", "fundamental-triangle", "motif", "construction"} <= set(ids)
    assert ("shadow-motif" in ids) == (model == "hyperboloid")
    assert "P'" in set(root.itertext())


@pytest.mark.parametrize(("example", "color"), [(None, "ring"), ("fish", "none")])
def test_the_colours_come_back_if_no_pattern_was_drawn(example, color):
    explorer = Explorer()
    explorer.color = "ring"
    explorer.open_toolbox("pattern")
    assert (explorer.color, explorer.layers) == ("none", ["mirrors"])
    if example:
        explorer.drawing.use_example(example)
    explorer.open_toolbox("")
    assert explorer.color == color


@pytest.mark.parametrize(
    ("instrument", "points"), [("polygon", [-0.5, -0.5j]), ("parallels", [0.25]), ("line", [0.5])]
)
def test_an_abandoned_figure_leaves_nothing_and_takes_nothing(explorer, instrument, points):
    before = explorer.drawing.construction
    use(explorer, instrument, *points)
    assert explorer.drawing.chosen
    for _ in range(2):
        send(explorer, kind="deselect")
        assert (explorer.drawing.construction, explorer.drawing.chosen) == (before, ())
    assert not explorer.drawing.history.can_redo


def test_a_patterns_mirrors_stay_out_of_the_count_tab():
    workspace = linked("grid=G711&layers=mirrors,rings")
    scene = Scenes(workspace).grid
    for tab, layers in ("count", {"rings"}), ("explore", {"rings", "mirrors"}):
        workspace.explorer.tab = tab
        assert set(scene.layers["look"]["layers"]) == layers


def test_a_grid_that_is_chosen_in_count_gives_explore_no_impossible_colouring():
    explorer = linked("grid={3,8}&color=checker&tab=count").explorer
    explorer.show_tiling(grid("{3,7}"))
    assert explorer.color == "shape"
