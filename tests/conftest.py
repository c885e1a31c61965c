import os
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


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Every test that needs a browser is slow."""
    for item in items:
        if "browser" in item.path.parent.parts[len(item.config.rootpath.parts) :]:
            item.add_marker(pytest.mark.slow)
