import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
from bokeh.document import Document
from bokeh.io.doc import curdoc, patch_curdoc

from hyperscope.viz.server import listen as server
from hyperscope.viz.server.arrivals import VisitorApplication
from support.server import COMMAND, serving


@pytest.fixture
def taken():
    with socket.create_server(("127.0.0.1", 0)) as occupant:
        yield occupant.getsockname()[1]


@pytest.mark.slow
def test_it_listens_on_loopback_alone():
    with serving("--port", "0") as served:
        connections = psutil.Process(served.process.pid).net_connections()
        assert [tuple(each.laddr) for each in connections] == [("127.0.0.1", urlsplit(served.url).port)]
        assert b"Hyperscope" in build_opener(ProxyHandler({})).open(served.url).read()


def test_a_taken_default_port_gives_way_to_a_free_one(taken, monkeypatch):
    monkeypatch.setattr(server, "DEFAULT_PORT", taken)
    listening = server.listen("127.0.0.1", None, VisitorApplication(str, 1))
    try:
        assert listening.port not in (0, taken)
        assert server.address_of(listening) == f"http://127.0.0.1:{listening.port}/"
    finally:
        listening.unlisten()


@pytest.mark.slow
def test_a_taken_port_that_was_asked_for_is_refused(taken):
    done = subprocess.run(
        [COMMAND, "--no-browser", "--port", str(taken)],
        capture_output=True,
        text=True,
        check=False,
        timeout=90,
    )
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2
    assert f"Port {taken} cannot be used" in line


def test_a_thread_that_builds_a_page_leaves_the_current_document_of_others_alone():
    VisitorApplication(str, 1)
    mine = Document()
    with patch_curdoc(mine), ThreadPoolExecutor(1) as builder:
        building = patch_curdoc(Document())
        builder.submit(building.__enter__).result()
        assert curdoc() is mine
        builder.submit(building.__exit__, None, None, None).result()
