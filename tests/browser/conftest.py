import os

import pytest
from playwright.sync_api import sync_playwright

from support import browsers
from support.server import Served, serving
from support.site import built_once, hosting
from support.visitor import Visitor


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="module")
def browser(playwright):
    return browsers.launch_chromium(playwright)


@pytest.fixture(scope="session")
def site_root(tmp_path_factory, worker_id):
    """A folder that holds the static site. All processes of a run share it."""
    folder = tmp_path_factory.getbasetemp()
    return built_once((folder if worker_id == "master" else folder.parent) / "site")


@pytest.fixture(scope="session")
def server(request, tmp_path_factory):
    if os.environ.get("HYPERSCOPE_ON_SITE"):
        log = tmp_path_factory.mktemp("host") / "log"
        log.touch()
        with hosting(request.getfixturevalue("site_root")) as host:
            yield Served(host.url, None, log)
    else:
        with serving("--port", "0") as served:
            yield served


@pytest.fixture
def visit(browser, server):
    """Opens a link as a new visitor. Any error, on either side, or outside request fails the test."""
    visitors = []
    logged = len(server.log.read_text())

    def visit(query="grid=G711", kind=Visitor, **options):
        visitors.append(kind(browser, f"{server.url}?{query}", **options))
        return visitors[-1]

    yield visit
    for visitor in visitors:
        visitor.context.close()
    for visitor in visitors:
        assert visitor.errors == []
        assert [url for url in visitor.requests if not url.startswith((server.url, "data:", "blob:"))] == []
    assert server.log.read_text()[logged:] == ""
