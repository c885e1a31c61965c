from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.explorer import COLORS, LAYERS, TILES, Explorer
from hyperscope.viz.state.link import read_link, write_link
from support.strategies import grid_with


def opened(query):
    explorer = Explorer()
    read_link(explorer, dict(parse_qsl(query)))
    return explorer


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
    explorer = Explorer()
    explorer.open(g)
    explorer.param.update(
        selection=selection[:chosen], camera=Camera(at, *view), tiles=tiles, color=color, layers=layers
    )
    copy = opened(write_link(explorer))
    assert (copy.grid.name, copy.selection, copy.camera.at) == (g.name, selection[:chosen], at)
    assert (copy.tiles, copy.color, copy.layers, copy.notice) == (tiles, color, layers, "")
    assert copy.camera[1:] == pytest.approx(view, abs=1e-4)


def test_the_first_view_has_a_short_link():
    assert write_link(Explorer()) == "grid=G711"


def test_a_link_without_a_view_looks_at_the_middle_of_the_path():
    explorer = opened("grid=G710&select=30:5,40:1000")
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
        ("tiles=squares", "not one of triangles, dual, both"),
        ("layers=tree,moss", "'moss' is not one of"),
    ],
)
def test_a_broken_part_is_named_and_the_rest_is_kept(part, cause):
    explorer = opened(f"grid=G710&color=ring&{part}")
    assert cause in explorer.notice
    assert write_link(explorer) == "grid=G710&color=ring"


def test_addresses_are_not_carried_to_another_grid():
    explorer = opened("grid=G610&select=1:0&tiles=dual&tab=count&theme=dark")
    assert "flat" in explorer.notice
    assert write_link(explorer) == "grid=G711&tab=count&tiles=dual&theme=dark"
