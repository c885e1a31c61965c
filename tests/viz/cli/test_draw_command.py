import asyncio
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from PIL import Image

from hyperscope.viz.analysis import metrics
from hyperscope.viz.cli import main
from hyperscope.viz.cli.figure_request import requested_scenes
from hyperscope.viz.figure.figure import capture
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.sharing.file import writer
from hyperscope.viz.sharing.link import read_work
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.workspace import Workspace

MAP = "name,r,theta,side\nhub,0.5,0,in\nash,2,1,out\nelm,2,3,out\nfir,3,5,out\noak,3,1.3,out\n"
NETWORK = ("map.csv", "map.edges")


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("map.csv").write_text(MAP)
    Path("map.edges").write_text("hub ash\nhub elm\nhub fir\nash oak\n")


def run(*arguments):
    return CliRunner().invoke(main, ["draw", *arguments], catch_exceptions=False)


def svg_of(*arguments):
    result = run(*arguments, "-o", "out.svg")
    assert result.exit_code == 0, result.stderr
    return Path("out.svg").read_text(encoding="utf-8")


def words(svg, group):
    texts = ElementTree.fromstring(svg).findall(f".//*[@id='{group}']//{{*}}text")
    return [text.text for text in texts if not text.get("aria-hidden")]


def visited(**query):
    """Saves a workspace, and returns the figure that the page would export."""
    workspace = Workspace(start=lambda _: None)
    scenes = Scenes(workspace)
    assert read_view(workspace.explorer, query) | asyncio.run(read_work(workspace, query)) == {}
    Path("work.json").write_text(writer(workspace)())
    return capture(scenes).svg()


def test_options_give_what_the_same_link_shows():
    query = {"select": "2:1,3:9", "at": "1:0", "model": "klein", "tiles": "triangles", "color": "distance"}
    query |= {"layers": "rings,labels", "theme": "dark", "paint": "red@1:0-2"}
    options = [f"--{name}={text}" for name, text in query.items()]
    assert svg_of("{5,4}", *options) == visited(grid="{5,4}", **query)


@pytest.mark.parametrize(
    "query",
    [
        {"tab": "count", "fill": "blue", "radius": "3", "paint": "red@1:0", "view": "0.25,0,1,2"},
        {
            "tab": "networks",
            "network": "60,4,2.5,0.5,1,G711",
            "shade": "r",
            "look": "1,2,0,1,0,0",
            "nodes": "3",
        },
    ],
)
def test_a_workspace_is_drawn_as_it_was_saved(query):
    wanted = visited(**query)
    assert svg_of("work.json") == wanted


def test_options_override_a_workspace_but_keep_its_ball():
    visited(tab="count", fill="blue", radius="3", paint="red@1:0")
    legend = words(svg_of("work.json", "--paint", "green@1:0"), "legend")
    assert {"blue", "green", "outside the ball of radius 3"} <= set(legend)
    assert "red" not in legend


def test_a_network_has_its_names_and_is_measured():
    svg = svg_of(*NETWORK)
    assert sorted(words(svg, "labels")) == ["ash", "elm", "fir", "hub", "oak"]
    assert words(svg, "legend")[0] == "side:"
    assert words(svg_of(*NETWORK, "--shade", "misfit"), "legend")[0] == "Misfit:"
    assert words(svg_of(*NETWORK, "--labels", "2"), "labels") == ["hub", "ash"]
    assert words(svg_of(*NETWORK, "--labels", "0"), "labels") == []


@pytest.mark.parametrize("size", ["none", "share", "rank", "betweenness"])
def test_only_ranks_need_the_whole_evaluation_and_the_figure_is_the_same(size, monkeypatch):
    Path("map.edges").write_text("hub ash\nhub elm\nelm fir\nash oak\nfir oak\n")
    query = {"shade": "misfit", "size": size}
    scenes, _ = asyncio.run(requested_scenes(NETWORK, {}, query, None, measured=True))
    assert scenes.workspace.metrics.shares is not None
    if size != "rank":
        monkeypatch.delattr(metrics, "evaluate")
    assert svg_of(*NETWORK, "--shade", "misfit", "--size", size) == capture(scenes).svg()


def test_a_network_is_coloured_by_a_column():
    svg = svg_of("map.csv", "--shade", "column:side", "--size", "none", "--map", "disk")
    assert words(svg, "legend") == ["side:", "out", "in"]


def test_the_legend_gives_the_range_of_the_sizes():
    assert "Size: Degree, from 1 to 3." in words(svg_of(*NETWORK), "legend")


def test_reading_options_reach_the_reader():
    options = "--shade", "r", "--size", "none", "--map", "disk"
    assert words(svg_of("map.csv", *options), "legend")[-2:] == ["3", "(uneven scale)"]
    assert words(svg_of("map.csv", *options, "--curvature", "4"), "legend")[-2:] == ["6", "(uneven scale)"]


@pytest.mark.slow
@pytest.mark.parametrize(("options", "width"), [([], 2400), (["--width", "500"], 500)])
def test_png_by_its_extension(options, width):
    run("{5,4}", "-o", "out.PNG", *options)
    with Image.open("out.PNG") as image:
        assert (image.format, image.width) == ("PNG", width)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("G7111", "no grid called"),
        ("{4,4}", "flat"),
        ("missing.csv", "cannot be read"),
        ("4 3 5", "in quotes"),
        ("G711 map.csv", "is a grid"),
        ("G711 -o out.pdf", ".svg or .png"),
        ("G711 -o nowhere/out.svg", "cannot be written"),
        ("edges.svg -o ./edges.svg", "one of the files being read"),
        ("G711 --color distance", "--select"),
        ("/?grid=G711", "link cannot be drawn"),
        ("G711 --width 0", "from 100 to 8,000"),
        ("G711 --select 1:99", "--select"),
        ("G711 --model flat", "poincare, halfplane, klein"),
        ("G711 --paint pink@1:0", "--paint"),
        ("G711 --shade degree", "is for a network"),
        ("G711 --labels 0", "is for a network"),
        ("G711 --curvature 2", "only for the files"),
        ("map.csv --model klein", "is for a grid"),
        ("map.csv --shade side", "'column:side'"),
        ("map.csv --shade misfit", "no such measure"),
        ("map.csv --size column:side", "no such measure"),
        ("cut.json", "damaged"),
        ("cut.json map.csv", "Give it alone"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(arguments, cause):
    for name, text in {"cut.json": '{"format":', "edges.svg": "a b\n", "out.svg": "old"}.items():
        Path(name).write_text(text)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = run("-o", "out.svg", *arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_other_commands_do_not_load_the_drawing():
    code = "import sys, hyperscope.viz.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"param", "bokeh", "resvg_py", "hyperscope.viz.figure"} & set(loaded.split())


def test_faces_patterns_and_constructions_are_drawn_or_refused_with_the_reason():
    triangle = "P@0:0;Q@1:0;R@1:1;a@polygon,P,Q,R"
    svg = svg_of("5,4", "--color", "checker", "--motif", "lace", "--construction", triangle)
    assert {"faces", "motif"} <= {each.get("id") for each in ElementTree.fromstring(svg).iter()}
    assert "90.0°" in words(svg, "construction")
    for arguments, cause in [
        (("{7,3}", "--color", "checker"), "3 faces meet at a vertex"),
        (("binary(2)", "--tiles", "faces"), "does not tile the whole plane"),
    ]:
        result = run(*arguments, "-o", "refused.svg")
        assert (result.exit_code, cause in result.stderr, Path("refused.svg").exists()) == (2, True, False)
