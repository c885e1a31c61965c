import networkx as nx
import numpy as np
from playwright.sync_api import expect

from hyperscope.core import read_network
from hyperscope.core.networks.hierarchy import find_hierarchy
from hyperscope.core.networks.tree_layout import TreeLayout
from support.hierarchies import deep_tree, tree_text
from support.visitor import Researcher, area


def test_a_tree_is_browsed_exactly_at_depth_1000_and_a_reload_stays_there(visit, tmp_path):
    (path := tmp_path / "tree.txt").write_text(tree_text(deep_tree(3000, 1000)))
    network = read_network(path)
    layout = TreeLayout.of(find_hierarchy(3000, network.edges, network.arcs))
    visitor = visit("tab=networks", Researcher)
    visitor.upload(path)
    visitor.shows(3000)
    visitor.arrive("n0")
    expect(visitor["hierarchy"]).to_contain_text("a tree under 'n0', of depth 1,000")
    visitor.fill("Find a node by name", "n2999")
    visitor.arrive("n2999")
    expect(visitor["path"].get_by_role("button").first).to_have_text("n999")
    assert area(visitor.picture(), "along") > 100

    # After a long flight the parent lies to the left, so the picture is that of the leaf's own frame.
    nodes, places = layout.near(network.names.index("n2999"), 0, 0, 3)
    points = np.tanh(places.r / 2) * np.exp(1j * places.theta)
    point_of = {network.names[node]: point for node, point in zip(nodes, points.tolist(), strict=True)}
    visitor.page.mouse.click(*visitor.pixels(point_of["n997"]))
    visitor.arrive("n997")
    expect(visitor["node-a"]).to_have_text("n997")
    visitor.drag(0j, 0.8 + 0j)
    visitor.until(lambda: "n997" not in visitor.center)
    center = visitor.center
    visitor.page.wait_for_timeout(1500)
    visitor.page.reload()
    visitor.arrive_on_page()
    visitor.arrive(center)
    visitor.press("Home")
    visitor.arrive("n0")


def test_a_closure_shows_its_direct_links_and_is_embedded_in_view(visit, tmp_path):
    tree = nx.DiGraph([(child, (child - 1) // 3) for child in range(1, 121)])
    nx.write_edgelist(nx.transitive_closure_dag(tree), tmp_path / "closure.txt", data=False)
    visitor = visit("tab=networks", Researcher)
    visitor.upload(tmp_path / "closure.txt")
    visitor.shows(121)
    expect(visitor["hierarchy"]).to_contain_text("Its 120 direct links are drawn")
    expect(visitor["legend"].get_by_role("listitem")).to_have_count(4)
    visitor["roster"].get_by_role("button", name="2", exact=True).click()
    visitor.arrive("2")
    expect(visitor["subtree"]).to_have_text("40")
    visitor.press("deselect")
    visitor.press("Embed")
    expect(visitor["outcome"]).to_contain_text("The search went", timeout=120_000)
    expect(visitor.disk).to_have_attribute("data-view", "polar")
    assert visitor.figure("ancestor_map") > 0.7
    visitor.settle()
    direct = visitor.picture()
    visitor.press("Implied")
    visitor.until(lambda: visitor.picture().sum() < direct.sum() - 10_000)
    visitor.press("Random")
    visitor.shows(500)
    expect(visitor.button("Tree")).to_have_count(0)
    expect(visitor.button("Implied")).to_have_count(0)
