"""How files are read on the page: the roles of their columns, the model, and later drops."""

import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import measure, read_network
from support.networks import COUNT, EDGES, NAMES, THETA, R, edge_table, table
from support.visitor import Researcher

CLASSES = [f"<i>quarter {int(angle // (np.pi / 2))}" for angle in THETA]
SPACE = np.sinh(R) * np.cos(THETA), np.sinh(R) * np.sin(THETA)


@pytest.fixture
def drop(visit, tmp_path):
    """Drops a text as a file on the Networks tab, and returns the visitor."""
    visitor = visit("tab=networks", Researcher)
    visitor.shows(500)

    def drop(**texts):
        for name, text in texts.items():
            (tmp_path / name).write_text(text)
        visitor.drop(*(tmp_path / name for name in texts))
        return visitor

    return drop


def test_one_choice_says_that_numbers_are_classes_and_another_that_they_are_edges(drop):
    visitor = drop(points=table(R, THETA), groups=table(range(COUNT), (THETA // 2).astype(int)))
    expect(visitor["notice"]).to_contain_text("could hold edges, or a class for each node")
    expect(visitor["preview"].first).to_contain_text("groups")
    visitor.choose("Role of column 2 of groups", label="target")
    visitor.shows(COUNT)
    assert visitor.figure("edges") > COUNT - 5
    visitor.choose("Role of column 2 of groups", label="fact")
    expect(visitor["edges"]).to_have_text("0")
    expect(visitor["legend"]).to_contain_text("2")


def test_one_choice_gives_the_model_and_one_entry_the_curvature(drop):
    visitor = drop(points=table(NAMES, *(2 * each for each in SPACE)), edges=edge_table())
    expect(visitor["notice"]).to_contain_text("outside the disk")
    radius = measure(read_network(np.column_stack([R, THETA]), EDGES))["radius"]
    visitor.choose("Layout", "no-time")
    visitor.shows(COUNT)
    visitor.fill("Curvature", "0,25")
    expect(visitor["notes"]).to_contain_text("at curvature -0.25")
    visitor.until(lambda: visitor.figure("radius") == pytest.approx(radius, abs=0.01))


def test_later_drops_add_to_the_open_network(drop):
    drop(points=table(NAMES, R, THETA)).shows(COUNT)
    expect(drop(edges=edge_table())["edges"]).to_have_text(str(len(EDGES)))
    visitor = drop(classes=table(NAMES, CLASSES, header="node;side", separator=";"))
    expect(visitor["title"]).to_have_text("points + edges + classes")
    expect(visitor["preview"].first).to_contain_text("<i>quarter")
    expect(visitor["legend"]).to_contain_text("<i>quarter 3")
    expect(visitor["edges"]).to_have_text(str(len(EDGES)))
    visitor.page.get_by_label("Row 1 is a header in edges").click()
    expect(visitor["edges"]).to_have_text(str(len(EDGES) - 1))


def test_the_verdict_is_on_the_classes_that_colour_the_nodes(drop):
    visitor = drop(
        points=table(NAMES, R, THETA),
        guess=table(np.arange(COUNT) % 4),
        truth=table([each[3:].replace(" ", "_") for each in CLASSES]),
    )
    for name in ("truth", "guess"):
        visitor.choose("Colour by", f"column:class ({name})")
        expect(visitor["verdict"]).to_contain_text(f"class ({name})")
        assert (float(visitor["agreement"].inner_text().rstrip("%")) > 50) == (name == "truth")
