"""Admitting visitors to the server, without holding up those who are already in."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

import bokeh.io.doc
from bokeh.document import Document
from jinja2 import Template
from panel.io.application import Application
from panel.io.state import set_curdoc, state
from panel.viewable import Viewable

from hyperscope.viz.jobs import run_now, start_thread
from hyperscope.viz.sharing.parameters import Query
from hyperscope.viz.views.shared.markup import compiled_templates, render

T = TypeVar("T")

_LONGEST_TURN = 1.5  # seconds for which a page that is slow to build keeps the next one waiting


class InlineExecutor(ThreadPoolExecutor):
    """An executor that runs each job at once, in the thread that submits it.

    A visitor's state has no locks, so only the event loop may touch it. From version 3.10, Bokeh hands every
    synchronous callback to the loop's default executor. With this one in that place, they stay on the loop.
    Our own long work never uses the default executor: see `jobs.in_thread`.
    """

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        """Run a job now, and return a future that is already done."""
        return run_now(partial(fn, *args, **kwargs))


class _ThreadLocalStack(threading.local):
    """A list with the few methods that Bokeh 3.9 uses on its stack of documents, one for each thread."""

    def __init__(self) -> None:
        self._items: list[object] = []
        self.append = self._items.append
        self.pop = self._items.pop

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, position: int) -> object:
        return self._items[position]


def _separate_current_documents() -> None:
    """Give each thread its own current document, as Bokeh itself does from version 3.10.

    Otherwise a click could be taken for one on the page that another thread is building, and go unanswered.
    """
    if isinstance(vars(bokeh.io.doc).get("_PATCHED_CURDOCS"), list):
        vars(bokeh.io.doc)["_PATCHED_CURDOCS"] = _ThreadLocalStack()


class VisitorApplication(Application):
    """The Bokeh application. It builds each visitor's page in a thread, and turns away visitors past a limit.

    A page that is being built is not yet known to the event loop, so the thread has it to itself. Pages are
    built one at a time, since every busy thread slows the answers to clicks.
    """

    def __init__(self, make_page: Callable[[Query], Viewable], max_visitors: int) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        _separate_current_documents()
        list(compiled_templates())
        self._make_page, self._max_visitors = make_page, max_visitors
        self._turn = asyncio.Lock()
        self._visitors: dict[str, Any] = {}
        """The session contexts of those admitted, by id."""
        self._connected_once: set[str] = set()

    async def on_session_created(self, session_context: Any) -> None:
        """Build a new visitor's page, or the notice that the server is full."""
        await super().on_session_created(session_context)  # type: ignore[no-untyped-call]
        if sum(map(self._is_present, self._visitors.values())) >= self._max_visitors:
            await session_context.with_locked_document(self._turn_away)
        else:
            self._visitors[session_context.id] = session_context
            await session_context.with_locked_document(self._admit)

    async def on_session_destroyed(self, session_context: Any) -> None:
        """Give up the place of a visitor who has left."""
        self._visitors.pop(session_context.id, None)
        self._connected_once.discard(session_context.id)
        await super().on_session_destroyed(session_context)

    def _is_present(self, context: Any) -> bool:
        """Return whether a visitor counts towards the limit.

        Bokeh keeps a closed page for a while. It must not count, or a reload would take two places.
        """
        return context.id not in self._connected_once or bool(context.session.connection_count)

    async def _admit(self, document: Document) -> None:
        assert document.session_context
        session_id = document.session_context.id
        document.on_event("document_ready", lambda _: self._connected_once.add(session_id))
        async with self._turn:
            building = asyncio.wrap_future(start_thread(partial(self._build, document)))
            await asyncio.wait([building], timeout=_LONGEST_TURN)
        await building

    def _build(self, document: Document) -> None:
        with set_curdoc(document):
            query = {name: values[-1].decode(errors="replace") for name, values in state.session_args.items()}
            self._make_page(query).server_doc(document, title="Hyperscope", location=False)

    async def _turn_away(self, document: Document) -> None:
        document.template = Template(render("full", limit=self._max_visitors))
