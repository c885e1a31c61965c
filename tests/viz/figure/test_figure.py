import asyncio
import cmath
import io
import itertools
import math
import re
import subprocess
import threading
import time
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor

from hyperscope.core import InputError, Vertex
from hyperscope.core.networks.network import Network
from hyperscope.core.progress import listening
from hyperscope.viz.figure import network as drawing
from hyperscope.viz.figure.figure import capture
from hyperscope.viz.jobs import StoppedError
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import DARK, LIGHT
from hyperscope.viz.sharing.link import read_work
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.workspace import Workspace

SVG = "{http://www.w3.org/2000/svg}"
CENTER, RADIUS, FLOOR = 400 + 400j, 380, 400 + 0.9 * 380
EDGE = 2 * math.acosh(0.5 / math.sin(math.pi / 7))  # of {3,7}


def opened(network=None, **query):
    workspace = Workspace(start=lambda _: None)
    if network:
        workspace.network_view.adopt(LoadedNetwork.of("<b>title</b> &\x00", network))
        query["tab"] = "networks"
    assert read_view(workspace.explorer, query) | asyncio.run(read_work(workspace, query)) == {}
    return Scenes(workspace)


def network_of(r, theta, edges, names=None, **columns):
    names = names or [f"node {number}" for number in range(len(r))]
    return Network(
        names, np.array(r, float), np.array(theta, float), np.array(edges).reshape(-1, 2), columns, []
    )


def crowd(count=300):
    """Node 0 is the hub."""
    rng = np.random.default_rng(1)
    edges = [(0, node) for node in range(1, count)]
    return network_of(rng.uniform(1, 6, count), rng.uniform(0, 6.28, count), edges)


def drawn(network=None, **query):
    return ElementTree.fromstring(capture(opened(network, **query)).svg())


def found(svg, group, tag):
    return [each for part in svg.findall(f".//*[@id='{group}']") for each in part.iter(SVG + tag)]


def place(element, x="cx", y="cy"):
    return complex(float(element.get(x)), float(element.get(y)))


def texts(svg, group):
    return [each.text for each in found(svg, group, "text") if not each.get("aria-hidden")]


def steps(svg, group):
    """Each step of the paths: its letter, where it starts, where it ends, and its other numbers."""
    start = None
    for path in found(svg, group, "path"):
        for letter, text in re.findall("([MLAC])([^A-Z]*)", path.get("d")):
            *others, x, y = map(float, text.split())
            if letter != "M":
                yield letter, start, complex(x, y), others
            start = complex(x, y)


def circles(svg, group):
    """The centre and radius of each long arc, as the SVG standard finds them."""
    for letter, start, end, numbers in steps(svg, group):
        if letter == "A" and abs(end - start) > 25:
            radius, _, _, large, sweep = numbers
            aside = 1j * (end - start) * math.sqrt((radius / abs(end - start)) ** 2 - 0.25)
            yield (start + end) / 2 + (aside if large != sweep else -aside), radius


def apart(p, q):
    p, q = (p - CENTER) / RADIUS, (q - CENTER) / RADIUS
    return 2 * math.atanh(abs((p - q) / (1 - p.conjugate() * q)))


@pytest.mark.parametrize("name", ["G711", "{5,4}", "V8.8.5", "binary(2)"])
@pytest.mark.parametrize("group", ["cells", "edges"])
def test_arcs_meet_the_rim_at_right_angles(name, group):
    arcs = list(circles(drawn(grid=name, model="poincare", view="0.2,-0.1,0.7,1"), group))
    assert len(arcs) > 10
    for center, radius in arcs:
        assert (abs(center - CENTER) ** 2 - radius**2 - RADIUS**2) / (2 * radius * RADIUS) == pytest.approx(
            0, abs=0.003
        )


def test_arcs_of_the_half_plane_are_centred_on_its_rim():
    arcs = list(circles(drawn(grid="{5,4}", model="halfplane", view="0.2,-0.1,0.7,1"), "edges"))
    assert len(arcs) > 10
    assert all(abs(center.imag - FLOOR) < 0.003 * radius for center, radius in arcs)


def test_diameters_and_all_of_klein_are_straight():
    spokes = [step for step in steps(drawn(grid="G710"), "edges") if CENTER in step[1:3]]
    assert [letter for letter, *_ in spokes] == ["L"] * 7
    assert {letter for letter, *_ in steps(drawn(grid="G710", model="klein"), "edges")} == {"L"}


@pytest.mark.parametrize(("model", "out"), [("poincare", math.tanh(EDGE / 2)), ("klein", math.tanh(EDGE))])
@pytest.mark.parametrize("at", ["0:0", "900:12345"])
def test_neighbours_lie_an_edge_away_however_far_out(model, out, at):
    dots = found(drawn(grid="G710", model=model, at=at, view="0,0,0,1.1"), "vertices", "circle")
    nearest = sorted(abs(place(dot) - CENTER) for dot in dots)[:8]
    assert nearest == pytest.approx([0] + [1.1 * RADIUS * out] * 7, abs=0.02)


@pytest.mark.parametrize("name", ["G711", "{4,3,5}"])
def test_the_camera_is_followed_after_it_leaves_the_anchor(name):
    camera = Camera(Vertex(1, 2), 0.1, 0.2, 0.5, 1)
    dragged, flown = opened(grid=name, select="1:2,2:3", at="0:0"), opened(grid=name, select="1:2,2:3")
    dragged.workspace.explorer.camera = camera
    flown.workspace.explorer.fly(camera)
    pins, wanted = (
        list(map(place, found(ElementTree.fromstring(capture(each).svg()), "pins", "circle")))
        for each in (dragged, flown)
    )
    assert pins[0] == pytest.approx(CENTER + RADIUS * (0.1 - 0.2j), abs=0.02)
    assert pins == pytest.approx(wanted, abs=0.02)


def test_an_address_stands_under_its_vertex():
    svg = drawn(grid="G710", select="2:5", at="1:1", layers="labels")
    (label, _), (pin,) = (
        [each for each in found(svg, "labels", "text") if each.text == "2:5"],
        found(svg, "pins", "circle"),
    )
    assert place(label, "x", "y") - place(pin) == pytest.approx(30j, abs=20)


@pytest.mark.parametrize("model", ["poincare", "halfplane", "klein"])
def test_far_vertices_get_pointers_inside_the_frame(model):
    svg = drawn(select="300:0,300:1", at="0:0", model=model, view="0,0,1,3")
    first, second = map(place, found(svg, "pins", "circle"))
    assert abs(first - second) > 22
    assert all(0 < pin.real < float(svg.get("width")) and 0 < pin.imag < 800 for pin in (first, second))


def test_the_legend_explains_what_is_on_show():
    words = texts(drawn(select="4:3,5:19", paint="blue@1:0", color="ring"), "legend")
    assert {"Ring:", "blue", "4:3", "5:19", "Distance 6:", "1 in", "3 along", "2 out"} <= set(words)
    assert "red" not in words


def test_a_match_is_drawn_with_its_distances():
    scenes = opened(tab="count", grid="G710")
    workspace = scenes.workspace
    vertices = {"x": Vertex(0, 0), "y": Vertex(1, 0), "z": Vertex(1, 3)}
    workspace.explorer.show_match(workspace.counting.template, vertices)
    svg = ElementTree.fromstring(capture(scenes).svg())
    x, y, z = map(place, found(svg, "pins", "circle"))
    assert texts(svg, "pins") == ["x", "y", "z"]
    assert [apart(x, y), apart(x, z)] == pytest.approx([EDGE, EDGE], abs=0.001)
    assert "d(y, z) = 2" in texts(svg, "legend")


def test_a_figure_keeps_what_it_saw():
    scenes = opened(paint="red@1:0")
    workspace = scenes.workspace
    figure = capture(scenes)
    before = figure.svg()
    workspace.explorer.stroke([Vertex(1, 1)], True, 1)
    read_view(workspace.explorer, {"select": "3:3", "layers": "tree", "theme": "dark"})
    assert figure.svg() == before != capture(scenes).svg()


def test_a_closed_network_is_refused():
    with pytest.raises(InputError, match="no network"):
        capture(opened(tab="networks"))


@pytest.mark.slow
@pytest.mark.parametrize(("theme", "colors"), [("default", LIGHT.roles), ("dark", DARK.roles)])
def test_paint_is_in_the_right_place_of_the_png(theme, colors):
    scenes = opened(grid="G710", tiles="dual", paint="red@0:0;blue@1:2", at="1:2", theme=theme)
    image = Image.open(io.BytesIO(capture(scenes).png(1600))).convert("RGB")
    root = 2 * (400 + RADIUS * math.tanh(EDGE / 2))  # the parent is straight below the centre
    assert image.width == 1600
    assert image.getpixel((850, 800)) == ImageColor.getrgb(colors["blue"])
    assert image.getpixel((850, round(root))) == ImageColor.getrgb(colors["red"])


def test_text_shows_in_the_png_without_the_fonts_of_the_machine(tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}</dir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    legend = Image.open(io.BytesIO(capture(opened()).png(800))).convert("L").crop((0, 800, 800, 840))
    assert (np.asarray(legend) < 100).sum() > 50


@pytest.mark.slow
def test_a_png_leaves_other_threads_running():
    figure, ticks = capture(opened()), [time.perf_counter()]
    thread = threading.Thread(target=figure.png, args=[4000])
    thread.start()
    while thread.is_alive():
        time.sleep(0.005)
        ticks.append(time.perf_counter())
    assert max(np.diff(ticks)) < (ticks[-1] - ticks[0]) / 3


def test_a_png_can_be_stopped(monkeypatch):
    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[0])

    def stop(_):
        if started:
            raise StoppedError

    figure = capture(opened())
    with listening(stop), pytest.raises(StoppedError):
        figure.png(8000)
    assert started[0].returncode not in (0, None)


def test_nodes_are_placed_by_their_polar_coordinates():
    r, theta = [0.5, 2, 4], [0.3, 2, 4.5]
    for view, out in (("disk", lambda r: math.tanh(r / 2)), ("polar", lambda r: r / (1.03 * 4))):
        dots = found(drawn(network_of(r, theta, [(0, 1)]), map=view, shade="none"), "nodes", "circle")
        wanted = [CENTER + cmath.rect(RADIUS * out(far), -angle) for far, angle in zip(r, theta, strict=True)]
        assert list(map(place, dots)) == pytest.approx(wanted, abs=0.02)


def test_an_outlook_far_out_keeps_distances():
    svg = drawn(network_of([37, 36], [1, 1], [(0, 1)]), map="disk", shade="none", look="37,1,0,1,0,0")
    wanted = [CENTER, CENTER - RADIUS * math.tanh(0.5)]
    assert list(map(place, found(svg, "nodes", "circle"))) == pytest.approx(wanted, abs=0.02)


def test_edges_of_a_network_are_arcs_in_the_disk():
    arcs = list(circles(drawn(crowd(40), map="disk"), "edges"))
    assert len(arcs) > 20
    assert all(abs(center - CENTER) == pytest.approx(math.hypot(r, RADIUS), rel=0.002) for center, r in arcs)


@pytest.mark.parametrize(("r", "half"), [(3, 1.2), (8, 0.1), (37, 0.001)])
def test_curves_of_the_polar_view_follow_the_geodesic(r, half):
    """The geodesic that is nearest to the origin at (h, 0) has tanh r · cos θ = tanh h."""
    svg = drawn(network_of([r, r], [1 - half, 1 + half], [(0, 1)]), map="polar")
    h = math.atanh(math.tanh(r) * math.cos(half))
    angles = half * np.tanh(np.linspace(-1, 1, 40_001) * r) / math.tanh(r)
    radii = np.concatenate(
        [
            np.arctanh(np.minimum(math.tanh(h) / np.cos(angles), 1 - 1e-12)),
            np.linspace(min(r, 12), r, 4000).repeat(2),
        ]
    )
    angles = np.concatenate([angles, np.tile([-half, half], 4000)])
    line, curves = (
        CENTER + RADIUS * radii / (1.03 * r) * np.exp(-1j * (1 + angles)),
        list(steps(svg, "edges")),
    )
    assert len(curves) > 2
    for _, start, end, (x1, y1, x2, y2) in curves:
        middle = (start + 3 * complex(x1, y1) + 3 * complex(x2, y2) + end) / 8
        assert max(np.abs(line - point).min() for point in (middle, end)) < 1


def test_a_route_joins_the_selection():
    svg = drawn(network_of([2, 0.1, 2], [0, 1, 3], [(0, 1), (1, 2)]), map="disk", nodes="0,2")
    ends = [end for _, _, end, _ in steps(svg, "marks")]
    assert ends == pytest.approx(
        [CENTER + cmath.rect(RADIUS * math.tanh(r / 2), -a) for r, a in [(0.1, 1), (2, 3)]], abs=0.02
    )
    assert "greedy route" in texts(svg, "legend")


def test_users_text_stays_text():
    names = ["<script>alert(1)</script>", 'a & "b" ]]>', "bell\x07\ud800\uffff!"]
    network = network_of([2, 2, 2], [0.5, 2.5, 4.5], [(0, 1)], names, **{"<i>": ["</text>", "&lt;", "&lt;"]})
    svg = ElementTree.fromstring(capture(opened(network, shade="column:<i>")).svg().encode())
    assert texts(svg, "labels") == [*names[:2], "bell   !"]
    assert {"<i>:", "</text>", "&lt;"} <= set(texts(svg, "legend"))
    assert svg.find(SVG + "title").text == "<b>title</b> & "


def test_names_keep_apart_and_hubs_come_first():
    svg = ElementTree.fromstring(capture(opened(crowd(), map="polar"), labels=300).svg())
    spots = [place(each, "x", "y") for each in found(svg, "labels", "text")[::2]]
    assert texts(svg, "labels")[0] == "node 0"
    assert 50 < len(spots) < 300
    # "node 0" is 36 pixels wide in Helvetica and in Roboto, and no name is shorter.
    assert all(abs((p - q).real) > 36 or abs((p - q).imag) > 12 for p, q in itertools.combinations(spots, 2))


def test_thinning_is_stated(monkeypatch):
    monkeypatch.setattr(drawing, "MOST_EDGES", 100)
    monkeypatch.setattr(drawing, "MOST_NODES", 600)
    svg = drawn(crowd(700), map="polar")
    assert sum(path.get("d").count("M") for path in found(svg, "edges", "path")) == 100
    assert len(set(map(place, found(svg, "nodes", "circle")))) == 600
    notes = {"A random 100 of the 699 edges in view are drawn.", "600 of the 700 nodes in view are drawn."}
    assert notes <= set(texts(svg, "legend"))


def test_the_scale_of_the_polar_view_keeps_off_the_nodes():
    svg = drawn(network_of([1, 2, 3, 4], [0, 0, 0, 0], [(0, 1)]), map="polar")
    numbers, dots = found(svg, "distances", "text"), found(svg, "nodes", "circle")
    assert texts(svg, "distances") == ["d=1", "d=2", "d=3"]
    assert min(abs(place(number, "x", "y") - place(dot)) for number in numbers for dot in dots) > 12
