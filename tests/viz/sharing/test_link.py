import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.viz.sharing.link import MAX_LINK, write_link
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.explorer import COLORS, LAYERS, TILES
from hyperscope.viz.state.painting import PAINTS
from support.strategies import grid_with
from support.workspaces import blank, linked


@given(
    grid_with(3),
    st.integers(0, 2),
    st.tuples(st.floats(-0.7, 0.7), st.floats(-0.7, 0.7), st.floats(-3, 3), st.floats(0.5, 8)),
    st.sampled_from(list(TILES.values())),
    st.sampled_from(list(COLORS.values())),
    st.lists(st.sampled_from(list(LAYERS.values())), unique=True),
)
def test_a_link_restores_what_it_was_written_from(drawn, chosen, view, tiles, color, layers):
    g, at, *selection = drawn
    explorer = (workspace := blank()).explorer
    explorer.open(g)
    explorer.param.update(
        selection=selection[:chosen], camera=Camera(at, *view), tiles=tiles, color=color, layers=layers
    )
    copy = linked(write_link(workspace).query).explorer
    assert (copy.grid.name, copy.selection, copy.camera.at) == (g.name, selection[:chosen], at)
    assert (copy.tiles, copy.color, copy.layers, copy.notice) == (tiles, color, layers, "")
    assert copy.camera[1:] == pytest.approx(view, abs=1e-4)


def test_the_first_view_has_a_short_link():
    assert write_link(blank()).query == "grid=G711"


def test_a_link_without_a_view_looks_at_the_middle_of_the_path():
    explorer = linked("grid=G710&select=30:5,40:1000").explorer
    assert explorer.camera.at in explorer.grid.path((30, 5), (40, 1000))[1:-1]


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("select=1:7", "run from 0 to 6"),
        ("select=1:0,1:1,1:2", "lists 3 vertices"),
        ("at=2001:0", "limit of 2,000"),
        ("view=0,0", "not four numbers"),
        ("view=nan,0,0,1", "inside the disk"),
        ("view=0,0,0,100", "zoom must be"),
        ("tiles=squares", "not one of faces, triangles, dual, both"),
        ("paint=red@1:7", "run from 0 to 6"),
        ("paint=pink@1:0", "'pink' is not one of"),
        ("paint=red@3", "is not paint"),
        ("paint=red@20:0-99999", "at most 20,000"),
        ("paint=red*1e999@1:0", "not a finite number"),
        ("radius=61", "from 1 to 60"),
        ("template=x-y,z-w", "connected"),
        ("distances=1,2", "for each edge"),
        ("network=/etc/hosts", "is no network"),
        ("network=served", "No network comes with this page"),
        ("network=10000000,5,2.5,0.5,1,G711", "up to 100,000 nodes"),
        ("layers=tree,moss", "'moss' is not one of"),
    ],
)
def test_a_broken_part_is_named_and_the_rest_is_kept(part, cause):
    workspace = linked(f"grid=G710&color=ring&{part}")
    assert cause in workspace.explorer.notice
    assert write_link(workspace).query == "grid=G710&color=ring"


def test_addresses_are_not_carried_to_another_grid():
    workspace = linked("grid=G610&select=1:0&tiles=dual&tab=count&theme=dark")
    assert "flat" in workspace.explorer.notice
    assert write_link(workspace).query == "grid=G711&tab=count&tiles=dual&theme=dark"


@given(
    grid_with(6),
    st.lists(st.tuples(st.sampled_from(PAINTS), st.sampled_from([1, -2, 0.1, 1e22, 10**30])), min_size=6),
)
def test_a_link_holds_the_paint(drawn, vertex_colors):
    g, *vertices = drawn
    workspace = blank()
    workspace.explorer.open(g)
    for vertex, color_weights in zip(vertices, vertex_colors, strict=False):
        workspace.explorer.painting.stroke([vertex], (color_weights,))
    copy = linked(write_link(workspace).query).explorer
    assert (dict(copy.painting.items()), copy.notice) == (dict(workspace.explorer.painting.items()), "")


@pytest.mark.parametrize(
    "link",
    [
        "grid=G710&tab=count&template=x-y,y-z&colors=red,blue,red&distances=2,any&where=ring%28x%29%2B1%3C3&distinct=no&radius=9&fill=red"
        "&paint=blue*0.5_green@2:1-3,7,3:0;none@1:2",
        "tab=networks&network=karate&nodes=3,4&map=disk&show=grid&shade=r&size=none&gamma=0.25&on=G710"
        "&look=2.5,0.123456789012,1,2,0.5,0",
        "tab=networks&network=100,4,2.5,0.3,7,G710",
        "grid=G711&tab=count&axes=ring%28y%29,d%28x,y%29",
        "grid=G711&tab=count&axes=d%28y,z%29,d%28x,y%29",
        "grid=G711&tab=count&axes=d%28y,z%29",
    ],
)
def test_a_link_is_written_as_it_was_read(link):
    assert write_link(linked(link)) == (link, [])


@pytest.mark.parametrize(
    "axes", ["d(x,w)", "ring(x),ring(x)", "ring(x),ring(y),ring(z)", "0", "ring(x)&radius=20"]
)
def test_axes_that_cannot_be_charted_are_left_out(axes):
    workspace = linked(f"tab=count&axes={axes}")
    assert workspace.counting.axes == [0, 1]
    assert "“axes” was left out" in workspace.explorer.notice


def test_paint_that_would_make_a_link_too_long_is_left_out_and_named():
    workspace = linked("grid=G710")
    workspace.explorer.painting.stroke(
        [workspace.explorer.grid.checked((9, 2 * at)) for at in range(MAX_LINK // 4)], (("red", 1),)
    )
    assert write_link(workspace) == ("grid=G710&without=paint", ["paint"])
