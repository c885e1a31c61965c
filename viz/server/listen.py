"""Serving the dashboard."""

import asyncio
import errno
import gc
import ipaddress
import logging
import mimetypes
import re
import socket
import sys
from collections.abc import Sequence

from bokeh.settings import settings
from panel.io.server import Server, get_server
from tornado.web import ErrorHandler
from tornado.websocket import WebSocketClosedError

from hyperscope.core import InputError
from hyperscope.core.errors import quoted
from hyperscope.core.limits import ResourceLimits, resource_limits
from hyperscope.viz.records import network_bytes
from hyperscope.viz.server.arrivals import InlineExecutor, VisitorApplication
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

DEFAULT_PORT = 5006
SHARED = ResourceLimits(
    file_bytes=10_000_000,
    workspace_bytes=60_000_000,
    counter_bytes=100_000_000,
    nodes=20_000,
    edges=200_000,
    seconds=120,
    advice=" This server is shared; on your own computer Hyperscope takes more.",
)
"""What each visitor gets of a server that others can reach."""

_UNUSED = "/components/.*"  # Panel would import any module that is named there


def listen(
    host: str,
    port: int | None,
    application: VisitorApplication,
    origins: Sequence[str] = (),
    shared: ResourceLimits = SHARED,
) -> Server:
    """Return a server bound to `port` or, given none, to the default port or else a free one.

    `origins` are the names by which visitors reach it through a proxy. If others can reach it, each visitor
    gets the limits `shared`.
    """
    for suffix, kind in ((".js", "text/javascript"), (".css", "text/css")):
        mimetypes.add_type(kind, suffix)  # Windows' registry can say otherwise, and browsers then refuse them
    for name in ("asyncio", "bokeh.server.views.ws", "panel.io.document"):
        logging.getLogger(name).addFilter(_is_news)
    # NumPy gives up the GIL at every call, and by default would wait 5 ms each time behind a busy thread.
    sys.setswitchinterval(0.0003)
    settings.perform_document_validation.set_value(False)  # a tenth of the time for each page
    gc.freeze()  # the libraries stay for good, and a collection that walks them holds up every visitor
    gc.set_threshold(5_000, 10, 30)
    loop = asyncio.new_event_loop()
    loop.set_default_executor(InlineExecutor())
    asyncio.set_event_loop(loop)
    try:
        return _bind(host, DEFAULT_PORT if port is None else port, application, origins, shared)
    except OSError as error:
        if error.errno in (errno.EADDRINUSE, errno.EACCES):  # Windows gives the second for a reserved port
            if port is None:
                return _bind(host, 0, application, origins, shared)
            raise InputError(
                f"Port {port} cannot be used: {error.strerror}. Choose another, or leave out --port."
            ) from None
        raise InputError(
            f"Cannot listen on {host!r}: {error.strerror}. Use an address of this machine, or no --host."
        ) from None


def shared_limits(served: LoadedNetwork | None) -> ResourceLimits:
    """Return `SHARED`, raised so that a visitor can change the served network and get it back on a reload."""
    if served is None:
        return SHARED
    return SHARED._replace(
        nodes=max(SHARED.nodes, len(served.network.names)),
        edges=max(SHARED.edges, len(served.network.edges)),
        workspace_bytes=SHARED.workspace_bytes + network_bytes(served),
    )


def address_of(server: Server) -> str:
    """Return the link that opens the page on this machine."""
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(str(server.address), str(server.address))
    return f"http://{f'[{host}]' if ':' in host else host}:{server.port}/"


def _is_news(record: logging.LogRecord) -> bool:
    """Return whether to log a record.

    A tab that closes while a message is on its way is not worth a report.
    """
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, WebSocketClosedError) and "connection was closed" not in str(record.msg)


def _bind(
    host: str, port: int, application: VisitorApplication, origins: Sequence[str], shared: ResourceLimits
) -> Server:
    family, *_, (address, *_) = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
    if port == 0:  # the allowed origins must name the port, so find one first
        with socket.create_server((address, 0), family=family) as probe:
            port = probe.getsockname()[1]
    local = ipaddress.ip_address(address).is_loopback
    if origins or not local:
        resource_limits.set(shared)
    # On loopback, only the page itself may connect. Elsewhere, visitors reach it by names we cannot know.
    own = [f"{name}:{port}" for name in {"localhost", "127.0.0.1", host} if ":" not in name]
    allowed = [*own, *(name for each in origins for name in _origin(each))] if local or origins else ["*"]
    return get_server(
        {"/": application},  # type: ignore[dict-item]
        port,
        host,
        websocket_origin=allowed,
        compress_response=False,  # it would run on the event loop, for every script of every visitor
        check_unused_sessions_milliseconds=3_000,
        extra_patterns=[(_UNUSED, ErrorHandler, {"status_code": 404})],
    )


def _origin(text: str) -> list[str]:
    """Return an origin as Bokeh wants it. Bokeh takes a name without a port for port 80, even over HTTPS."""
    if not (found := re.fullmatch(r"(?:https?://)?([\w.-]+(?::[0-9]{1,5})?)(?:/.*)?", text)):
        raise InputError(
            f"{quoted(text)} is not an origin. Give a name such as maths.example.org, or name:port."
        )
    return [found[1].lower()]
