"""The package as users get it: in an environment of its own, with only the dependencies it declares."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from support.server import serving
from support.visitor import Visitor

ROOT = Path(__file__).parents[2]
UV = Path(sys.executable).with_name("uv")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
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


@pytest.mark.parametrize("source", ["wheel", "git", "uv run"])
def test_it_runs_outside_the_checkout(source, repository, browser, tmp_path):
    """`uv run` is the README's command for systems without make."""
    environment = tmp_path / "environment"
    variables = os.environ | {"UV_PROJECT_ENVIRONMENT": str(environment), "UV_PYTHON": sys.executable}
    if source == "uv run":
        command = [UV, "run", "--project", repository, "hyperscope"]
    else:
        command, target = [environment / "bin" / "hyperscope"], f"git+{repository.as_uri()}"
        if source == "wheel":
            run(UV, "build", "--wheel", "--out-dir", tmp_path, repository, env=variables)
            (target,) = tmp_path.glob("*.whl")
        run(UV, "venv", environment, env=variables)
        run(UV, "pip", "install", "--python", environment, target)
    answer = run(*command, "distance", "G711", "7:12", "8:40", "--json", cwd=tmp_path, env=variables)
    assert json.loads(answer)["distance"] == 8
    with serving("--port", "0", command=command, env=variables) as server:
        visitor = Visitor(browser, f"{server.url}?grid=G711&select=7:12,8:40")
        expect(visitor["distance"]).to_have_text("8")
        assert visitor.errors == []
        visitor.context.close()
