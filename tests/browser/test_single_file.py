"""A network as one HTML file, opened from the disk."""

import subprocess

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import measure, read_network
from support.hierarchies import deep_tree, tree_text
from support.networks import COUNT, EDGES, NAMES, THETA, R, edge_table, table
from support.server import COMMAND
from support.visitor import Researcher

HUB = max(nx.Graph(EDGES).degree, key=lambda entry: entry[1])[0]
ODD = [f"</script><img src=x>{name}" if node == HUB else name for node, name in enumerate(NAMES)]


@pytest.fixture
def open_file(browser):
    readers = []

    def opened(path):
        readers.append(Researcher(browser, path.as_uri()))
        return readers[-1]

    yield opened
    for reader in readers:
        assert (reader.errors, [url for url in reader.requests if not url.startswith("data:")]) == (
            [],
            [reader.page.url],
        )
        reader.context.close()


def drawn(source, *options):
    output = source.with_suffix(".html")
    assert "holds the data" in subprocess.check_output(
        [COMMAND, "draw", source, *options, "-o", output], text=True
    )
    return output


def test_a_shared_map_is_explored_offline_and_its_names_stay_text(visit, open_file, tmp_path):
    files = tmp_path / "map.csv", tmp_path / "edges.csv"
    teams = ["<b>red</b>", "blue"] * (COUNT // 2)
    files[0].write_text(table(ODD, R, THETA, teams, header="name,r,theta,</script>team", separator=","))
    files[1].write_text(edge_table(ODD, separator=","))
    visitor = visit("tab=networks", Researcher)
    visitor.upload(*files)
    visitor.shows(COUNT)
    expect(visitor["worst"]).to_be_visible()
    visitor.press("Share")
    reader = open_file(visitor.download("Download HTML", tmp_path / "shared.html"))

    reader.shows(COUNT)
    assert reader.figure("auc") == pytest.approx(measure(read_network(*files))["auc"], abs=5e-4)
    expect(reader["legend"]).to_contain_text("<b>red</b>")
    reader.page.mouse.click(*reader.pixels(reader.point(R[HUB], THETA[HUB])))
    expect(reader["node-a"]).to_have_text(ODD[HUB])
    listed = reader["neighbors"].get_by_role("button").all_inner_texts()
    assert sorted(listed) == sorted(ODD[node] for node in nx.Graph(EDGES)[HUB])
    reader.choose("Colour by", "misfit")
    expect(reader["legend"]).to_contain_text("Worst placed")
    reader.choose("View", "disk")
    reader.fill("Find a node by name", "N17")
    reader.arrive("n17")
    reader.drag(0j, 0.5 + 0j)
    assert reader.center.startswith("r = ")


def test_a_hierarchy_is_browsed(open_file, tmp_path):
    (tmp_path / "tree.txt").write_text(tree_text(deep_tree(500, 100)))
    reader = open_file(drawn(tmp_path / "tree.txt", "--center", "n50"))
    reader.arrive("n50")
    reader.fill("Find a node by name", "n499")
    reader.arrive("n499")
    reader["path"].get_by_role("button").first.click()
    reader.arrive("n99")
    expect(reader["neighbors"]).to_have_text("n499")


def test_a_projection_knows_the_true_nearest(open_file, tmp_path):
    np.save(tmp_path / "points.npy", np.random.default_rng(0).uniform(-0.4, 0.4, (50, 5)))
    reader = open_file(drawn(tmp_path / "points.npy"))
    expect(reader.page.get_by_text("Projected from 5 dimensions")).to_be_visible()
    reader.fill("Find a node by name", "7")
    nearest = read_network(tmp_path / "points.npy").coordinates.distances_from(7).argsort()[1:11]
    expect(reader["nearest"].get_by_role("button")).to_have_text(list(map(str, nearest)))
