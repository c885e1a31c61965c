"""The package as users get it: in an environment of its own, with only the dependencies it declares."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from support.server import serving
from support.visitor import Visitor

ROOT = Path(__file__).parents[2]


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A fresh repository with the source as it stands, so that no stale build can get in."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("core", "viz", "assets"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=",
        "commit",
        "--no-gpg-sign",
        "-m",
        "Source",
        cwd=folder,
    )
    return folder


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder)
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_runs_outside_the_checkout(source, repository, programs, browser, tmp_path):
    pip = programs / "pip"
    if source == "wheel":
        run(pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, repository)
        (target,) = tmp_path.glob("*.whl")
    else:
        target = f"git+{repository.as_uri()}"
    run(pip, "uninstall", "--yes", "hyperscope")
    run(pip, "install", "--no-compile", target)
    answer = run(programs / "hyperscope", "distance", "G711", "7:12", "8:40", "--json", cwd=tmp_path)
    assert json.loads(answer)["distance"] == 8
    with serving("--port", "0", command=programs / "hyperscope") as server:
        visitor = Visitor(browser, f"{server.url}?grid=G711&select=7:12,8:40")
        expect(visitor["distance"]).to_have_text("8")
        assert visitor.errors == []
        visitor.context.close()
