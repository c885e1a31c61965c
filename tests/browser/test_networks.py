import csv
import math
import re

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from hyperscope.core import Dhrg, grid, measure, pseudo_betweenness, read_network
from support.networks import COUNT, DISTANCES, EDGES, NAMES, THETA, R, brute_likelihood, edge_table, table
from support.server import serving
from support.visitor import Researcher, area

ODD = ["=1+1", "<img src=x onerror=alert(1)>", "007", *NAMES[3:]]
GRAPH = nx.Graph(EDGES)
HUB = max(GRAPH, key=GRAPH.degree)


@pytest.fixture
def files(tmp_path):
    teams = ["<b>red</b>", "blue"] * (COUNT // 2)
    (tmp_path / "map.csv").write_text(table(ODD, R, THETA, teams, header="name,r,theta,team", separator=","))
    (tmp_path / "edges.csv").write_text(edge_table(ODD, separator=","))
    return tmp_path / "map.csv", tmp_path / "edges.csv"


@pytest.fixture
def visitor(visit, files):
    visitor = visit("tab=networks", Researcher)
    visitor.upload(*files)
    visitor.shows(COUNT)
    expect(visitor["worst"]).to_be_visible()
    return visitor


def click(visitor, node):
    visitor.page.mouse.click(*visitor.pixels(visitor.point(R[node], THETA[node])))


def test_an_upload_is_measured_and_charted(visitor, files):
    scores = measure(read_network(*files))
    assert visitor.figure("likelihood") == pytest.approx(scores["log_likelihood"], abs=0.05)
    for key in ("auc", "temperature", "map", "greedy_success", "greedy_stretch"):
        assert visitor.figure(key) == pytest.approx(scores[key], abs=5e-4)
    expect(visitor["notes"]).to_contain_text("r,theta (radius and angle, in radians)")
    assert sum(visitor.chart("distances dots")["y"]) == len(EDGES)
    assert sum(visitor.chart("distances line")["y"]) == pytest.approx(math.comb(COUNT, 2))
    assert (
        max(visitor.chart("degrees dots")["x"]) == max(visitor.chart("radii dots")["y"]) == GRAPH.degree[HUB]
    )
    visitor.choose("Colour by", "column:team")
    expect(visitor["legend"]).to_contain_text("<b>red</b>")


@pytest.mark.parametrize("view", ["Polar", "Poincaré"])
def test_clicks_inspect_one_node_and_then_two(visitor, view):
    visitor.press(view)
    expect(visitor.disk).to_have_attribute("data-view", {"Polar": "polar", "Poincaré": "disk"}[view])
    other = min(set(GRAPH) - {HUB, *GRAPH[HUB]}, key=R.__getitem__)
    click(visitor, HUB)
    expect(visitor["node-a"]).to_have_text(ODD[HUB])
    expect(visitor["roster"].locator(".current")).to_contain_text(ODD[HUB])
    nearest = min(set(range(COUNT)) - {HUB, *GRAPH[HUB]}, key=DISTANCES[HUB].__getitem__)
    expect(visitor["nearest_non_neighbors"].get_by_role("button").first).to_have_text(ODD[nearest])
    expect(visitor["neighbors"].get_by_role("button").first).to_have_text(
        ODD[max(GRAPH[HUB], key=DISTANCES[HUB].__getitem__)]
    )
    click(visitor, other)
    assert visitor.figure("continuous") == pytest.approx(DISTANCES[HUB, other], abs=5e-4)
    assert visitor.figure("hops") == nx.shortest_path_length(GRAPH, HUB, other)
    g = grid("G711")
    assert visitor.figure("steps") == g.distance(*g.locate(R[[HUB, other]], THETA[[HUB, other]]))
    expect(visitor["route"].get_by_role("button").first).to_have_text(ODD[HUB])
    visitor.settle()
    assert area(visitor.picture(), "along") > 100


def test_a_drag_moves_the_likelihood_and_can_be_undone(visitor, files, tmp_path):
    network = read_network(*files)
    before, scores = visitor.figure("likelihood"), measure(network)
    visitor.tool("Move")
    visitor.page.mouse.move(*visitor.pixels(visitor.point(R[HUB], THETA[HUB])))
    visitor.page.mouse.down()
    visitor.page.mouse.move(*visitor.pixels(visitor.point(3, THETA[HUB] + 3)), steps=5)
    network.r[HUB], network.theta[HUB] = 3, THETA[HUB] + 3
    held = brute_likelihood(network, scores["radius"], scores["temperature"])
    assert held < before - 20
    visitor.until(lambda: visitor.figure("likelihood") == pytest.approx(held, abs=1))
    visitor.page.mouse.up()
    visitor.until(lambda: visitor.figure("likelihood") == pytest.approx(brute_likelihood(network), abs=1))
    assert read_network(visitor.download("Coordinates", tmp_path / "out")).r == pytest.approx(
        network.r, abs=0.02
    )
    visitor.press("Undo")
    visitor.until(lambda: visitor.figure("likelihood") == before)
    assert read_network(visitor.download("Coordinates", tmp_path / "out")).r.tolist() == R.tolist()


def test_improving_gains_and_the_downloads_open_again(visitor, tmp_path):
    before = visitor.figure("likelihood")
    visitor.press("Improve")
    expect(visitor["outcome"]).to_contain_text("The search went", timeout=90_000)
    visitor.choose("Colour by", "betweenness")
    expect(visitor["legend"].locator(".ramp")).to_be_visible()
    expect(visitor["roster"]).to_contain_text("Pseudo")
    visitor.until(lambda: "–" not in visitor["roster"].inner_text() and visitor.figure("likelihood") > before)
    expect(visitor["working"]).to_be_hidden()
    saved = [visitor.download(label, tmp_path / label) for label in ("Measures", "Edge list")]
    again = read_network(*saved)
    assert (again.names, again.edges.tolist()) == (ODD, EDGES)
    assert brute_likelihood(again) == pytest.approx(visitor.figure("likelihood"), abs=0.1)
    assert sum(again.attributes["likelihood share"]) == pytest.approx(brute_likelihood(again), abs=0.1)
    g = grid("G711")
    assert again.attributes["pseudo-betweenness"] == pytest.approx(
        pseudo_betweenness(g, g.locate(again.r, again.theta))
    )
    for path in saved:
        cells = [cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row]
        assert "'=1+1" in cells
        assert "=1+1" not in cells


def test_a_search_can_be_stopped_with_its_gains_kept(visit):
    visitor = visit("tab=networks", Researcher)
    visitor.press("Large random")
    visitor.shows(5000)
    before, extent = visitor.figure("likelihood"), visitor.disk.get_attribute("data-extent")
    visitor.press("Improve")
    expect(visitor["gain"]).to_have_text(re.compile(r"[0-9]$"), timeout=120_000)
    visitor.until(lambda: visitor.disk.get_attribute("data-extent") != extent)
    visitor.press("Stop")
    expect(visitor["outcome"]).to_contain_text("The search went")
    assert visitor.figure("likelihood") > before


def test_the_lasso_the_search_box_and_the_table(visitor):
    visitor.tool("Lasso")
    corners = [visitor.pixels(point) for point in (0j, 1, 1 + 1j, 1j)]
    visitor.page.mouse.move(*corners[0])
    visitor.page.mouse.down()
    for corner in corners[1:]:
        visitor.page.mouse.move(*corner, steps=3)
    visitor.page.mouse.up()
    inside = np.flatnonzero(np.pi / 2 > THETA)
    expect(visitor["narrowed"]).to_contain_text(f"{len(inside)} nodes in the lasso")
    expect(visitor["narrowed"]).to_be_in_viewport()
    visitor.press("Radius")
    first = visitor["roster"].get_by_role("row").nth(1)
    expect(first.get_by_role("button")).to_have_text(ODD[inside[R[inside].argmax()]])
    first.click()
    expect(visitor["node-a"]).to_have_text(ODD[inside[R[inside].argmax()]])
    visitor.press("Drop the lasso")
    visitor.press("deselect")
    visitor.page.get_by_label("Find a node by name").fill("<IMG")
    expect(visitor["narrowed"]).to_contain_text("1 node with")
    visitor.page.keyboard.press("Enter")
    visitor.arrive(ODD[1])
    expect(visitor["node-a"]).to_have_text(ODD[1])
    expect(visitor["narrowed"]).to_be_hidden()
    visitor.fill("Find a node by name", "007")
    expect(visitor["node-a"]).to_have_text("007")
    visitor["roster"].get_by_role("button", name="Measure to").first.click()
    expect(visitor["node-b"]).to_be_visible()


@pytest.mark.parametrize("far", [20, 37])
def test_centring_on_a_far_node_separates_its_surroundings(visit, tmp_path, far):
    """From a, b lies 5 further out, c back past the origin, and d lies 1 to the side."""
    aside = 2 * math.sinh(0.5) / math.sinh(far)
    places = [far, far + 5, far, far], [0.0, 0.0, math.pi / 2, aside]
    (tmp_path / "far").write_text(table("abcd", *places, header="name r theta"))
    visitor = visit("tab=networks", Researcher)
    visitor.upload(tmp_path / "far")
    visitor.shows(4)
    visitor.press("Poincaré")
    visitor.press("Grid")
    visitor["roster"].get_by_role("button", name="a", exact=True).click()
    visitor.press("Centre on it: A")
    visitor.arrive("a")
    side = np.exp(1j * math.acos(-math.tanh(0.5))) * math.tanh(0.5)
    for name, point in {"b": math.tanh(2.5), "c": -1, "d": side}.items():
        visitor.page.mouse.move(*visitor.pixels(complex(point)))
        expect(visitor["tip"]).to_have_text(f"{name} · Radius {places[0]['abcd'.index(name)]}")
    visitor.drag(complex(side), 0j)
    visitor.page.mouse.move(*visitor.pixels(0.001j))
    expect(visitor["tip"]).to_have_text(f"d · Radius {far}")


def test_files_dropped_one_by_one_on_another_tab_join_up(visit, files):
    visitor = visit("", Researcher)
    visitor.drop(files[1])
    visitor.shows(len(GRAPH))
    expect(visitor.button("Embed")).to_be_visible()
    visitor.drop(files[0])
    expect(visitor["title"]).to_have_text("edges.csv + map.csv")
    assert visitor.figure("auc") == pytest.approx(measure(read_network(*files))["auc"], abs=5e-4)
    visitor.page.get_by_role("tab", name="Explore").click()
    visitor.arrive("0:0")


def test_other_coordinates_take_over_the_open_edges_unless_they_are_unrelated(visitor, tmp_path):
    for name, angles, edges in [("turned", THETA + 1, len(EDGES)), ("unrelated", THETA[::-1], 0)]:
        radii = R if edges else np.full(COUNT, 5.5)
        (tmp_path / name).write_text(table(ODD, radii, angles, header="name,r,theta", separator=","))
        visitor.upload(tmp_path / name)
        expect(visitor["title"]).to_contain_text(name)
        assert visitor.figure("edges") == edges


def test_a_failed_load_keeps_the_network_and_one_step_mends_it(visitor, tmp_path):
    (tmp_path / "layout").write_text("")
    visitor.upload(tmp_path / "layout")
    expect(visitor["notice"]).to_contain_text("layout has no rows")
    expect(visitor.page.get_by_text("Say how to read it")).to_have_count(0)
    (tmp_path / "wide").write_text("name x y\na 2 0\nb 0 0.1\n")
    visitor.upload(tmp_path / "wide")
    expect(visitor["notice"]).to_contain_text("wide, line 2")
    expect(visitor["nodes"]).to_have_text(str(COUNT))
    visitor.fill("Curvature", "0,1")
    visitor.shows(2)
    expect(visitor["roster"]).to_contain_text(f"{2 * math.atanh(0.6325):.2f}")
    visitor.choose("Layout", "r,theta")
    expect(visitor["notes"]).to_contain_text("as asked")


def test_the_sliders_show_the_expectations_and_a_sample_joins_them(visit):
    visitor = visit("tab=networks", Researcher)
    visitor.press("Generate")
    visitor.page.get_by_role("slider").nth(1).press("ArrowRight")
    expected = Dhrg.tuned(grid("G711"), 1000, 9, 2.5, 0.4)
    expect(visitor["model"]).to_contain_text(f"{expected.expected_triangles():,.0f}")
    assert visitor.chart("rings line")["y"] == pytest.approx(expected.expected_degree_by_ring())
    visitor.press("Draw a sample")
    visitor.shows(1000)
    seed = int(visitor["notes"].inner_text().split("--seed ")[1].split()[0])
    triangles = sum(nx.triangles(expected.sample(seed).to_networkx()).values()) // 3
    expect(visitor["model"].get_by_role("row").nth(2).get_by_role("cell").last).to_have_text(f"{triangles:,}")


def test_a_sample_of_networkx_is_embedded_in_one_click(visit):
    visitor = visit("tab=networks&theme=dark", Researcher, viewport={"width": 390, "height": 844})
    visitor.press("Karate club")
    visitor.shows(34, timeout=90_000)
    expect(visitor["title"]).to_have_text("Karate club")
    assert -74 < visitor.figure("likelihood") < 0


def test_serve_opens_the_files_that_it_is_given(browser, files):
    with serving("--port", "0", *files) as server:
        visitor = Researcher(browser, server.url)
        visitor.shows(COUNT)
        assert visitor.figure("edges") == len(EDGES)
        visitor.context.close()


def test_another_network_starts_on_the_first_page_with_an_empty_search(visitor):
    search, pager = (
        visitor.page.get_by_label("Find a node by name"),
        visitor["roster"].locator("..").locator(".pager"),
    )
    search.fill("n")
    expect(visitor["narrowed"]).to_be_visible()
    pager.get_by_role("button").last.click()
    expect(pager).not_to_contain_text("1 of")
    visitor.press("Random")
    visitor.shows(500)
    expect(pager).to_contain_text("1 of 50")
    expect(search).to_have_value("")
