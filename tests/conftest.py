import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of reference figures, which is not part of the project."""
    if not (folder := os.environ.get("HYPERSCOPE_CORPUS")):
        pytest.skip("HYPERSCOPE_CORPUS does not name the folder of reference figures")
    return Path(folder)


@pytest.fixture
def few_libraries(monkeypatch):
    """Hide the libraries that the static site lacks, even those parts of them that are loaded already."""
    lacking = "numba", "scipy", "pandas", "pyarrow", "safetensors"
    for name in {*lacking, *(name for name in sys.modules if name.partition(".")[0] in lacking)}:
        monkeypatch.setitem(sys.modules, name, None)


def pytest_addoption(parser):
    parser.addoption("--share", default="0/1", metavar="K/N", help="run every Nth test, from number K on")


def pytest_ignore_collect(collection_path, config):
    """A file whose tests all have the mark `installed` is left out unread, since its imports could fail."""
    if "not installed" in config.option.markexpr and collection_path.match("test_*.py"):
        return "\npytestmark = pytest.mark.installed" in collection_path.read_text(encoding="utf-8") or None
    return None


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    """Every test that needs a browser is slow. Of the tests that are then selected, one share is kept."""
    for item in items:
        if "browser" in item.path.parent.parts[len(item.config.rootpath.parts) :]:
            item.add_marker(pytest.mark.slow)
    yield
    first, step = map(int, config.option.share.split("/"))
    items[:] = items[first::step]
