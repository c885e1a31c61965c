"""The one visitor's page, as it runs in the browser's worker. `assets/site/worker.js` calls this.

The worker holds the Bokeh document that a server would, and patches of it go both ways as JSON.
"""

import asyncio
import contextvars
import gc
import json
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl

from bokeh.core.json_encoder import serialize_json
from bokeh.core.serialization import Serialized, Serializer
from bokeh.document import Document
from bokeh.document.events import DocumentChangedEvent, DocumentPatchedEvent
from panel.io.state import state
from pyodide.ffi import can_run_sync, run_sync, to_js

from hyperscope.core.limits import resource_limits
from hyperscope.viz.jobs import StoppedError, giving_way
from hyperscope.viz.site.contents import LIMITS, built_lessons, built_network
from hyperscope.viz.state.camera import Camera
from hyperscope.viz.views.page import page
from hyperscope.viz.views.shared.markup import compiled_templates

_BROWSER: Any = object()
"""Marks the changes that came from the browser, which must not be sent back."""
_IDLE = 0.03  # seconds between the steps of work that is done ahead


class Session:
    """The page of a link, with its connection to the browser's copy."""

    def __init__(
        self, search: str, post: Callable[[str, str, Any], object], stop_pressed: Callable[[], bool]
    ) -> None:
        """Build the page and send it.

        `post` takes the kind of a message, its JSON and its buffers. `stop_pressed` says whether the visitor
        has pressed a Stop button since it was last asked, and works while no message can be received.
        """
        self._post, self._stop_pressed = post, stop_pressed
        self._document = Document()
        self._events: list[DocumentPatchedEvent] = []
        self._context = contextvars.copy_context()
        self._context.run(self._open, search)

    def receive(self, patch: str) -> None:
        """Take up the changes and the messages in a patch from the browser."""
        self._flush()  # applying a patch marks every model as known to the browser
        self._context.copy().run(self._document.apply_json_patch, json.loads(patch), setter=_BROWSER)
        self._flush()

    def look(self, camera: str) -> None:
        """Take up the view to which the visitor dragged the first disk: the JSON of a camera at the root."""
        explorer = self._page.workspace.explorer
        self._context.copy().run(explorer.fly, Camera(explorer.grid.root, **json.loads(camera)))

    def _open(self, search: str) -> None:
        resource_limits.set(LIMITS)
        giving_way.set(self._give_way)
        state.curdoc = self._document
        query = dict(parse_qsl(search.removeprefix("?"), keep_blank_values=True))
        self._page = page(query, built_lessons(), built_network())
        self._page.server_doc(self._document, title="Hyperscope", location=False)
        self._send("document", self._document.to_json())
        self._document.on_change(self._note)
        gc.freeze()  # the libraries stay for good, and collections need not walk them
        gc.enable()
        self._work_ahead = asyncio.ensure_future(_compile_templates())

    def _note(self, event: DocumentChangedEvent) -> None:
        """Keep a change for the next patch, unless it came from the browser."""
        if isinstance(event, DocumentPatchedEvent) and event.setter is not _BROWSER:
            if not self._events:
                asyncio.get_running_loop().call_soon(self._flush)
            self._events.append(event)

    def _flush(self) -> None:
        if self._events:
            events, self._events = self._events, []
            models = self._document.models
            serializer = Serializer(references=models.synced_references)
            self._send("patch", Serialized({"events": serializer.encode(events)}, serializer.buffers))
            models.flush_synced(lambda model: not serializer.has_ref(model))

    def _send(self, kind: str, message: Serialized[Any]) -> None:
        buffers = [[buffer.id, buffer.to_bytes()] for buffer in message.buffers or []]
        self._post(kind, serialize_json(message), to_js(buffers))

    def _give_way(self) -> None:
        """Let the page go on in the middle of a job. Without stack switching, only progress and Stop work."""
        if can_run_sync():
            run_sync(asyncio.sleep(0))
        else:
            self._flush()
            if self._stop_pressed():
                raise StoppedError


async def _compile_templates() -> None:
    await asyncio.sleep(2)  # the page is drawn first
    for _ in compiled_templates():
        await asyncio.sleep(_IDLE)
