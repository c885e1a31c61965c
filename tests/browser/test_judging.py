import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import measure, read_network
from support.networks import COUNT, EDGES, NAMES, THETA, R, edge_table, table
from support.visitor import Researcher

DEGREES = np.bincount(np.ravel(EDGES), minlength=COUNT)
LEAF = int(np.flatnonzero(DEGREES == 1)[0])


@pytest.fixture
def files(tmp_path):
    """The edges, the true map, and that map turned and in another order, with a leaf at the centre."""
    broken = np.where(np.arange(COUNT) == LEAF, 0.2, R)
    maps = {"true.csv": (NAMES, R, THETA), "broken.csv": (NAMES[::-1], broken[::-1], THETA[::-1] + 1)}
    for name, columns in maps.items():
        (tmp_path / name).write_text(table(*columns, header="name,r,theta", separator=","))
    (tmp_path / "edges.txt").write_text(edge_table())
    return [tmp_path / name for name in ("edges.txt", *maps)]


def test_the_worst_node_is_explained_and_moved_to_its_best_place(visit, files):
    visitor = visit("tab=networks", Researcher)
    visitor.upload(files[0], files[2])
    expect(visitor["title"]).to_contain_text("broken.csv")
    expect(visitor["worst"].get_by_role("button").first).to_have_text(NAMES[LEAF])
    before = visitor.figure("likelihood")
    visitor["worst"].get_by_role("button").first.click()
    expect(visitor["diagnosis"]).to_contain_text("too near the centre")
    expect(visitor["map-scores"]).to_be_in_viewport()
    expect(visitor["nearest_non_neighbors"]).to_contain_text("%")
    visitor.press("Move it there")
    expect(visitor["diagnosis"]).to_contain_text("other place is much better")
    assert visitor.figure("likelihood") > before + 10
    visitor.choose("Last column", "precision")
    expect(visitor["roster"]).to_contain_text("Average precision")
    visitor.press("Test Embed on held-out edges")
    expect(visitor["outcome"]).to_contain_text(f"With {round(len(EDGES) / 10)} of the edges", timeout=120_000)


def test_two_dropped_maps_are_aligned_compared_and_morphed(visit, files):
    visitor = visit("tab=networks", Researcher)
    visitor.upload(*files)
    expect(visitor["losers"].get_by_role("button").first).to_have_text(NAMES[LEAF])
    expect(visitor["movers"].get_by_role("button").first).to_have_text(NAMES[LEAF])
    expect(visitor["median-move"]).to_have_text("0.00")
    aucs = [f"{measure(read_network(files[0], each))['auc']:.3f}" for each in files[1:]]
    expect(visitor["comparison"].get_by_role("row").nth(1).get_by_role("cell")).to_have_text(["AUC", *aucs])
    visitor.press("Morph to the other map")
    expect(visitor.button("Morph back to this map")).to_be_visible()
    visitor.settle()
    visitor.page.mouse.move(*visitor.pixels(visitor.point(R[LEAF], THETA[LEAF] + 1)))
    expect(visitor["tip"]).to_contain_text(f"{NAMES[LEAF]} · Gain -")
    visitor.choose("Compare with", "")
    expect(visitor["comparison"]).to_be_hidden()
    expect(visitor.page.get_by_label("Colour by")).to_have_value("misfit")
