"""One server and several visitors."""

import asyncio
import os
import re
import signal
import sys
import time
from base64 import b64encode
from pathlib import Path
from urllib.parse import quote

import pytest
from tornado.httpclient import AsyncHTTPClient, HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from hyperscope.core import InputError
from hyperscope.core.limits import ResourceLimits, resource_limits
from hyperscope.core.progress import report
from hyperscope.viz.jobs import JobRunner
from support.caller import Caller
from support.server import serving

pytestmark = pytest.mark.slow

PINS = '"attr":"pins"'


@pytest.fixture(scope="module")
def private(tmp_path_factory):
    return tmp_path_factory.mktemp("private")


@pytest.fixture(scope="module")
def server(private):
    command = [sys.executable, "-m", "support.watched"]
    variables = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "WATCHED": str(private)}
    with serving(
        "--port", "0", "--origin", "https://class.example/", command=command, env=variables
    ) as served:
        yield served


def test_a_visitor_cannot_have_files_read_or_written(server, private):
    secret = private / "secret.png"
    secret.write_text("a b\n")

    async def visit():
        names = ("grid", "network", "lesson", "paint", "template", "theme")
        caller = await Caller.arriving(server.url, "&".join(f"{name}={quote(str(secret))}" for name in names))
        (frame,) = (model for model in caller.models if "header" in model.get("attributes", {}))
        caller.set(frame, "logo", str(secret))
        caller.tell("FileDrop", {"offer": [str(private / "new.edges")]})
        caller.tell("FileDrop", {"file": 0, "size": 4, "piece": b64encode(b"a b\n").decode()})
        await caller.after(caller.tell, "FileDrop", {"done": True}, hears="new.edges")
        await caller.after(
            caller.tell, ">Share<", {"act": "save", "with": str(secret)}, hears="workspace.json"
        )
        for path in (f"static/{'../' * 12}{secret}", f"static/{secret}", "components/this/s/x/y"):
            with pytest.raises(HTTPClientError):
                await AsyncHTTPClient().fetch(server.url + path)
        await caller.leave()

    asyncio.run(visit())
    assert "touched" not in server.log.read_text()
    assert list(private.iterdir()) == [secret]


def test_visitors_are_apart_and_ones_heavy_job_lets_the_other_click(server):
    async def visit():
        light = await Caller.arriving(server.url)
        heavy = await Caller.arriving(server.url, "tab=count&radius=14&fill=red&template=square")
        await heavy.hearing("Counting <progress")
        for index in range(10):
            await light.after(light.pick, f"5:{index}", hears=PINS)
        await heavy.hearing("Counting <progress")
        assert "5:9" in "".join(light.heard)
        assert "5:9" not in "".join(heavy.heard)
        assert "Counting <progress" not in "".join(light.heard)
        await asyncio.gather(light.leave(), heavy.leave())

    asyncio.run(visit())
    assert "another thread" not in server.log.read_text()


def test_clicks_are_answered_while_a_slow_page_is_built(server):
    async def visit():
        present = await Caller.arriving(server.url)
        page = AsyncHTTPClient().fetch(f"{server.url}?grid={{50,50}}", request_timeout=120)
        for index in range(5):
            await present.after(present.pick, f"5:{index}", hears=PINS)
        assert not page.done()
        await asyncio.gather(page, present.leave())

    asyncio.run(visit())


def test_a_full_server_says_so_until_someone_leaves():
    async def visit(url):
        async def is_full():
            return "This server takes 2 visitors" in (await AsyncHTTPClient().fetch(url)).body.decode()

        first, second = await asyncio.gather(Caller.arriving(url), Caller.arriving(url))
        assert await is_full()
        await first.leave()
        await second.after(second.pick, "5:0", hears=PINS)
        assert not await is_full()
        assert await is_full()
        await second.leave()

    with serving("--port", "0", "--max-visitors", "2") as served:
        asyncio.run(visit(served.url))
        assert "Traceback" not in served.log.read_text()


def test_a_shared_server_takes_less_and_says_so(server):
    async def visit():
        caller = await Caller.arriving(server.url, "tab=networks&network=50000,8,2.5,0.5,1,G711")
        assert re.search("over the limit of 20,000.*This server is shared", "".join(caller.heard))
        caller.tell("FileDrop", {"offer": ["big.csv"]})
        piece = {"file": 0, "size": 10**7 + 1, "piece": ""}
        await caller.after(caller.tell, "FileDrop", piece, hears="over the limit of 10 MB")
        await caller.leave()

    asyncio.run(visit())


def test_only_the_named_origin_may_connect(server):
    async def status(origin):
        request = HTTPRequest(f"ws{server.url[4:]}ws", headers={"Origin": origin})
        try:
            (await websocket_connect(request, subprotocols=["bokeh", "x"])).close()
        except HTTPClientError as error:
            return error.code
        return 101

    assert [asyncio.run(status(f"https://{name}.example")) for name in ("class", "other")] == [101, 403]


def test_all_is_freed_when_visitors_leave(server):
    def alive():
        seen = server.log.read_text().count("alive")
        server.process.send_signal(signal.SIGUSR1)
        while len(counts := re.findall(r"alive (\d+)", server.log.read_text())) == seen:
            time.sleep(0.1)
        return int(counts[-1])

    async def visit():
        links = (
            "select=3:1,4:9",
            "tab=learn&lesson=networks",
            "tab=count&radius=14&fill=red&template=square",
            "tab=networks&network=20000,10,2.5,0.5,1,G711",
        )
        callers = [await Caller.arriving(server.url, link) for link in links]
        search = {"act": "improve", "with": ""}
        await callers[-1].after(callers[-1].tell, "No network yet", search, hears="Improving")
        assert alive() >= len(links)
        await asyncio.gather(*(caller.leave() for caller in callers))

    logged = len(server.log.read_text())
    asyncio.run(visit())
    deadline = time.monotonic() + 90
    while alive():
        assert time.monotonic() < deadline
        time.sleep(2)
    assert not re.search("WARNING|Traceback", server.log.read_text()[logged:])


def test_a_job_is_stopped_when_it_has_used_its_time():
    def endless():
        while True:
            report()

    async def run():
        resource_limits.set(ResourceLimits(seconds=0.2))
        await JobRunner().run("Counting", endless)

    with pytest.raises(InputError, match=r"takes over 0\.2 s"):
        asyncio.run(run())
