"""Serving the dashboard."""

import errno
import ipaddress
import logging
import socket
import sys

import panel as pn
from panel.io.server import Server, get_server
from tornado.websocket import WebSocketClosedError

from hyperscope.core import InputError
from hyperscope.viz.state.networks.study import Document
from hyperscope.viz.views.page import page

DEFAULT_PORT = 5006
_LOST = "The connection to Hyperscope was lost. Start it again if it stopped, then reload this page."


def listen(host: str, port: int | None, document: Document | None = None) -> Server:
    """A server bound to `port`; given none, to the default port or, if that is taken, to a free one."""
    for name in ("asyncio", "bokeh.server.views.ws", "panel.io.document"):
        logging.getLogger(name).addFilter(_is_news)
    # NumPy gives up the GIL at every call, and by default would wait 5 ms each time behind a busy thread.
    sys.setswitchinterval(0.0003)
    pn.extension(notifications=True, disconnect_notification=_LOST)
    try:
        return _bind(host, DEFAULT_PORT if port is None else port, document)
    except OSError as error:
        if error.errno == errno.EADDRINUSE and port is None:
            return _bind(host, 0, document)
        if error.errno in (errno.EADDRINUSE, errno.EACCES):
            raise InputError(
                f"Port {port} cannot be used: {error.strerror}. Choose another, or leave out --port."
            ) from None
        raise InputError(
            f"Cannot listen on {host!r}: {error.strerror}. Use an address of this machine, or no --host."
        ) from None


def address_of(server: Server) -> str:
    """The link that opens the page on this machine."""
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(str(server.address), str(server.address))
    return f"http://{f'[{host}]' if ':' in host else host}:{server.port}/"


def _is_news(record: logging.LogRecord) -> bool:
    """A tab that closes while a message is on its way is not worth a report."""
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, WebSocketClosedError) and "connection was closed" not in str(record.msg)


def _bind(host: str, port: int, document: Document | None) -> Server:
    family, *_, (address, *_) = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
    if port == 0:  # the allowed origins must name the port, so find one first
        with socket.create_server((address, 0), family=family) as probe:
            port = probe.getsockname()[1]
    # On loopback, only the page itself may connect. Elsewhere, visitors reach it by names we cannot know.
    local = ipaddress.ip_address(address).is_loopback
    origins = (
        [f"{name}:{port}" for name in {"localhost", "127.0.0.1", host} if ":" not in name] if local else ["*"]
    )
    return get_server(
        {"/": lambda: page(document)},
        port,
        host,
        websocket_origin=origins,
        title="Hyperscope",
        location=False,
    )
