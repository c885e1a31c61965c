import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from hyperscope.core import Template, Vertex
from hyperscope.viz.cli import main
from support.oracles import ball_distances, template_table


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("paint.csv").write_text("1:0,red\n3:5,red,2\n2:9,blue,-3\n4:0,green\n")
    Path("saved.csv").write_text(
        "vertex,color,weight,grid,radius\nall,red,1,G710,1\n0:0,red,-1,G710,1\n2:0,red,1,G710,1\n"
    )


def run(line):
    return CliRunner().invoke(main, ["count", *line.split()], catch_exceptions=False)


def test_all_three_forms_hold_the_counts():
    template = Template({"a": "red", "b": "blue", "c": "red"}, ["ab", "bc"])
    held = {"red": {Vertex(1, 0): 1, Vertex(3, 5): 2}, "blue": {Vertex(2, 9): -3}}
    table = template_table(ball_distances("G711", 4), template, held, depths=True)
    rows = [[*key, count] for key, count in sorted(table.items())]
    columns = ["d(a,b)", "d(b,c)", "ring(a)", "ring(b)", "ring(c)", "count"]
    line = "G711 paint.csv --template a-b,b-c --colors Red,blue,red --depths"
    assert json.loads(run(f"{line} --json").stdout) == {
        "grid": "G711",
        "radius": 4,
        "columns": columns,
        "rows": rows,
    }
    cells = [columns, *([str(number) for number in row] for row in rows)]
    assert list(csv.reader(run(f"{line} --csv").stdout.splitlines())) == cells
    assert [row.split() for row in run(line).stdout.splitlines()] == cells
    assert "left out: 'green'" in run(line).stderr


def test_a_saved_file_brings_its_fill_and_radius():
    assert json.loads(run("G710 saved.csv --distinct --json").stdout)["rows"] == [[1, 14], [2, 28]]
    assert "outside the file's own radius of 1" in run("G710 saved.csv").stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("G711", "nothing to count"),
        ("G711 lost.csv", "lost.csv cannot be read"),
        ("G711 saved.csv", "colouring of G710"),
        ("G711 paint.csv", "with --colors"),
        ("G711 paint.csv --colors rde", "No vertex has the colour 'rde'"),
        ("G711 paint.csv --colors red,blue --template star", "2 colours for the 4 vertices"),
        ("G711 --fill red", "--radius"),
        ("G711 --fill red --radius 3 --template a-b,c-d", "not connected"),
        ("G711 --fill red --radius 3 --template circle", "no template"),
        ("G711 --fill red --radius 500 --template triangle", "Radius 41 or less"),
        ("G711 paint.csv --colors red --radius 2", "outside"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(line, cause):
    result = run(line)
    (message,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in message
