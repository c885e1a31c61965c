import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from hyperscope.core import measure, read_network
from hyperscope.viz.cli import main
from support.networks import NAMES, THETA, R, edge_table, table


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("map").write_text(table(NAMES, np.degrees(THETA), R / 2))
    Path("edges").write_text(edge_table())


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def test_inspect_reports_the_measures_and_the_reading():
    network = read_network("map", "edges", curvature=4)
    assert json.loads(run("inspect edges map --curvature 4 --json").stdout) == {
        **measure(network),
        "notes": network.notes,
    }
    assert "theta,r (angle and radius, in degrees)" in run("inspect map edges").stdout
    assert json.loads(run("inspect edges --json").stdout)["auc"] is None


def test_convert_writes_radians_at_curvature_minus_one():
    assert run("convert map --curvature 4 -o out.csv").exit_code == 0
    assert Path("out.csv").read_text().startswith("name,r,theta\n")
    again = read_network("out.csv")
    assert (again.names, again.r, again.theta) == (NAMES, pytest.approx(R), pytest.approx(THETA))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("convert edges -o out.csv", "without coordinates"),
        ("convert map -o map", "one of the files being read"),
        ("convert map -o nowhere/out.csv", "cannot be written"),
        ("convert map -o .", "cannot be written"),
        ("inspect map edges edges", "not 3 things"),
        ("inspect lost", "lost cannot be read"),
        ("inspect map --layout klein", "no layout 'klein'"),
        ("inspect map --curvature -1", "above 0"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_no_file(line, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = run(line)
    (message,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout, cause in message) == (2, "", True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
