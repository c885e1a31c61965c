import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from hyperscope.core import project, read_network
from hyperscope.viz.cli import main
from support.hierarchies import hierarchy


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    points, branches = hierarchy(85, 6)
    ball = np.tanh(points.r / 2)[:, None] * points.directions
    rows = [f"n{node} {' '.join(map(str, row))}" for node, row in enumerate(ball.tolist())]
    Path("vectors.txt").write_text("\n".join(["85 6", *rows]))
    branches[[0, 84]] = 9
    labels = [f"n{node},branch{branch}" for node, branch in enumerate(branches)]
    Path("classes.csv").write_text("\n".join(["name,class", *labels]))
    Path("edges.txt").write_text("".join(f"n{(node - 1) // 4} n{node}\n" for node in range(1, 85)))


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.slow
def test_project_writes_the_picture_and_says_what_it_keeps():
    report = json.loads(run("project vectors.txt classes.csv -o flat.csv --seed 2 --json").stdout)
    assert {"neighbor_recall", "trustworthiness", "distortion", "hierarchy", "notes"} < set(report)
    assert (report["nodes"], report["dimension"], report["sampled"]) == (85, 6, [])
    written, expected = read_network("flat.csv"), project(read_network("vectors.txt"), seed=2)
    assert written.theta == pytest.approx(expected.theta)
    assert written.attributes["class"][1] == "branch1"
    assert "in the plane already" in run("project flat.csv -o again.csv").stdout


def test_inspect_judges_classes_and_names_the_stray_point():
    report = json.loads(run("inspect vectors.txt classes.csv --json").stdout)
    assert (report["dimension"], report["class_column"], report["auc"]) == (6, "class", None)
    text = run("inspect vectors.txt classes.csv").stdout
    assert f"share its 'class' {report['class_agreement']:.1%} of the time" in text
    assert "'n84' (branch9, 0%)" in text.split("These agree least: ")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("project edges.txt -o flat.csv", "no coordinates"),
        ("project vectors.txt -o vectors.txt", "vectors.txt"),
        ("improve vectors.txt edges.txt -o flat.csv", "Use project first"),
    ],
)
def test_refusals(line, cause):
    result = run(line)
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not Path("flat.csv").exists()
