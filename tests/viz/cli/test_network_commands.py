import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from hyperscope.core import Dhrg, grid, measure, read_network
from hyperscope.core.networks.search.local_search import LocalSearch
from hyperscope.viz.cli import main
from support.networks import NAMES, THETA, R, edge_table, table
from support.server import COMMAND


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


@pytest.mark.parametrize("line", ["improve edges map --curvature 4", "embed edges"])
def test_a_search_writes_the_likelihood_that_it_reports(line):
    report = json.loads(run(f"{line} -o out.csv --json").stdout)
    written = measure(read_network("out.csv", "edges"))["log_likelihood"]
    assert report["log_likelihood"] == pytest.approx(written)
    assert written > measure(read_network("map", "edges", curvature=4))["log_likelihood"]


def test_holding_edges_out_adds_a_check_and_leaves_the_map_as_it_was():
    plain = json.loads(run("embed edges -o plain.csv --json").stdout)
    checked = json.loads(run("embed edges -o checked.csv --hold-out --json").stdout)
    assert Path("plain.csv").read_text() == Path("checked.csv").read_text()
    assert (plain["held_out"], checked["held_out"]) == (None, round(plain["edges"] / 10))
    assert min(checked["held_out_auc"], checked["common_neighbors_auc"]) > 0.7


def test_ctrl_c_keeps_the_gains(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(LocalSearch, "_polish", interrupt)
    assert "stopped early" in run("improve map edges -o out.csv").stdout
    before, after = (measure(read_network(name, "edges"))["log_likelihood"] for name in ("map", "out.csv"))
    assert after > before


@pytest.mark.parametrize("temperature", [0, 0.5])
def test_a_generated_graph_opens_with_the_same_positions_and_edges(temperature):
    assert run(f"generate -n 300 --degree 4 --temperature {temperature} --seed 3 -o my.net").exit_code == 0
    opened = read_network("my.net.edges", "my.net.csv")
    drawn = Dhrg.tuned(grid("G711"), 300, 4, temperature=temperature).sample(3)
    for part in ("names", "r", "theta", "edges"):
        assert np.array_equal(getattr(opened, part), getattr(drawn, part))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("convert edges -o out.csv", "without coordinates"),
        ("convert map -o map", "one of the files being read"),
        ("convert map -o nowhere/out.csv", "cannot be written"),
        ("convert map -o .", "cannot be written"),
        ("inspect map edges --roles edges", "names no file"),
        ("improve map -o out.csv", "no edges"),
        ("improve edges -o out.csv", "use embed"),
        ("improve map edges -o edges", "one of the files being read"),
        ("embed map -o out.csv", "holds coordinates"),
        ("embed edges -o nowhere/out.csv", "cannot be written"),
        ("embed edges -o out.csv --grid G610", "flat"),
        ("generate -n 10 --degree 20 -o out", "below n - 1"),
        ("generate -n 10 --degree 2 --seed 1.5 -o out", "seed"),
        ("generate -n 10 --degree nan -o out", "finite"),
        ("serve lost --no-browser", "lost cannot be read"),
        ("inspect lost", "lost cannot be read"),
        ("inspect map --layout band", "no layout 'band'"),
        ("inspect map --curvature -1", "above 0"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_no_file(line, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = run(line)
    (message,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout, cause in message) == (2, "", True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_standard_output_as_the_output_gets_the_table_alone():
    Path("log").write_text("before\n")
    with Path("log").open("a") as log:
        arguments = [COMMAND, "convert", "map", "--curvature", "4", "-o", "/dev/stdout"]
        done = subprocess.run(arguments, stdout=log, stderr=subprocess.PIPE, text=True, check=True)
    run("convert map --curvature 4 -o out.csv")
    assert Path("log").read_text() == "before\n" + Path("out.csv").read_text()
    assert "Wrote 60 nodes" in done.stderr


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_any_encoding_of_the_terminal_takes_the_help_and_any_name(encoding):
    def printed(*arguments):
        return CliRunner(charset=encoding).invoke(main, arguments, catch_exceptions=False).output

    for command in ([], *([name] for name in main.commands)):
        assert "Usage:" in printed(*command, "--help")
    Path("more").write_text(f"{edge_table()}\nGyőr {NAMES[0]}\n", encoding="utf-8")
    # Click takes ASCII for a mistake, and writes UTF-8.
    assert re.search(r"'Gy(\\u0151|.{1,2})r' at more", printed("inspect", "map", "more", "--curvature", "4"))


def test_the_real_command_prints_its_help_in_windows_1252():
    variables = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert b"The model's mu," in subprocess.check_output([COMMAND, "inspect", "--help"], env=variables)
