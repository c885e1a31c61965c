import json

import networkx as nx
import pytest
from click.testing import CliRunner

from hyperscope.assets import ASSETS
from hyperscope.core.vertex import as_vertex
from hyperscope.viz.cli import main
from hyperscope.viz.cli.serve import tried_lessons
from hyperscope.viz.lessons.lesson import built_in
from support.oracles import ball_graph


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def test_info_as_json():
    facts = json.loads(run("info", "{3, 7}", "--json").stdout)
    assert facts["growth"] == pytest.approx((3 + 5**0.5) / 2)
    assert (facts["name"], facts["types"], facts["tree_likeness"]) == ("G710", 3, 2)
    assert facts["ring_sizes"][:5] == [1, 7, 21, 56, 147]
    assert facts["rules"] == [[1] * 7, [2, 1, 1], [2, 1]]


def test_info_as_text():
    lines = run("info", "g711").stdout.splitlines()
    assert lines[1].split() == ["growth", "1.7220838"]
    assert [line.split()[0] for line in lines[-7:]] == list("0123456")


def test_distance_gives_a_shortest_path():
    answer = json.loads(run("distance", "G711", "7:12", "8:40", "--json").stdout)
    graph, path = ball_graph("G711", 8), [as_vertex(address) for address in answer["path"]]
    assert answer["distance"] == len(path) - 1 == nx.shortest_path_length(graph, (7, 12), (8, 40))
    assert nx.is_path(graph, path)
    assert run("distance", "G711", "7:12", "8:40").stdout.split()[3:] == answer["path"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["info", "{3,6}"], "flat"),
        (["info", "G510", "--json"], "spherical"),
        (["info", "football"], "no grid called 'football'"),
        (["info"], "Missing argument 'GRID'"),
        (["distance", "G711", "2:14", "0:0"], "run from 0 to 13"),
        (["distance", "G711", "-1:0", "0:0"], "from 0 to the limit of 2,000"),
        (["distance", "G711", "seven", "0:0"], "ring:index"),
        (["--port", "70000"], "65535"),
        (["measure"], "No such command"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, cause):
    result = run(*arguments)
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in line


def test_a_lesson_that_an_editor_saved_as_text_is_named_and_the_others_are_kept(tmp_path, capsys):
    for name in "first.md", "second.md.txt":
        (tmp_path / name).write_bytes((ASSETS / "lessons" / "11-types.md").read_bytes())
    assert list(tried_lessons(tmp_path).keys() - built_in().keys()) == ["first"]
    assert "second.md.txt is left out" in capsys.readouterr().err
