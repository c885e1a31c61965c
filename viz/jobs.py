"""Long work, done in a thread so that the page stays alive, with progress and a way to stop.

The static site has no threads. There a job runs on the event loop, and gives way where it reports progress.
"""

import asyncio
import contextvars
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

import param

from hyperscope.core import InputError
from hyperscope.core.limits import resource_limits
from hyperscope.core.progress import listening
from hyperscope.viz.observable import Observable

T = TypeVar("T")

_PATIENCE = 0.4  # seconds of work before progress shows, and between its updates
_TURN = 0.02  # seconds
_LIGHT = 0.15  # seconds of the processor that a job gets before it must take turns
_STUCK = 0.5  # seconds after which a job that has not ended its turn is no longer waited for
_THREADS = ThreadPoolExecutor(512)  # no job waits for a thread; each visitor can start only a few

giving_way = contextvars.ContextVar[Callable[[], object] | None]("giving_way", default=None)
"""Set where there are no threads: the function by which a job lets the page go on for a moment.

It may raise `StoppedError`.
"""


class StoppedError(Exception):
    """The work is no longer wanted."""


class OvertimeError(InputError):
    """The work has taken longer than the visitor's limits allow."""


class _Scheduler:
    """The turns of one job.

    Python runs one thread at a time, so long jobs go one by one, and each lets the event loop go first.
    """

    _turn_lock = threading.Lock()
    _passed = 0.0

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._holding = False

    def wait(self) -> None:
        """Let the event loop and the other long jobs run, and return when it is this job's turn."""
        answered = threading.Event()
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(answered.set)
            answered.wait(_STUCK)
        self.leave()
        time.sleep(0.0005)
        while not self._holding:
            self._holding = self._turn_lock.acquire(timeout=_STUCK)
            if self._holding:
                _Scheduler._passed = time.perf_counter()
            elif time.perf_counter() > self._passed + _STUCK:
                return

    def leave(self) -> None:
        """End this job's turn, if it has one."""
        if self._holding:
            self._holding = False
            self._turn_lock.release()


def run_now(job: Callable[[], T]) -> Future[T]:
    """Run a job in this thread, and return a future that is already done."""
    future: Future[T] = Future()
    try:
        future.set_result(job())
    except Exception as error:
        future.set_exception(error)
    return future


def start_thread(job: Callable[[], T]) -> Future[T]:
    """Start a job in a thread, under the caller's limits. It shows no progress and cannot be stopped."""
    if giving_way.get():
        return run_now(job)
    return _THREADS.submit(contextvars.copy_context().run, job)


async def in_thread(job: Callable[[], T], wanted: Callable[[], bool], show: Callable[[float], object]) -> T:
    """Run a job in a thread, and return its result.

    Wherever the job reports progress, it raises `StoppedError` once `wanted` returns false, and
    `OvertimeError` once its time is up. `show` is called on the event loop with the share that is done.
    """
    if give_way := giving_way.get():
        return await _on_event_loop(job, wanted, show, give_way)
    loop = asyncio.get_running_loop()
    allowed = resource_limits.get()
    share = 0.0
    rested = time.perf_counter()
    begun = 0.0
    turns = _Scheduler(loop)

    def listener(done: float | None) -> None:
        nonlocal share, rested
        share = share if done is None else done
        if time.perf_counter() > rested + _TURN:
            if not wanted() or loop.is_closed() or not threading.main_thread().is_alive():
                raise StoppedError
            if (used := time.thread_time() - begun) > allowed.seconds:
                raise OvertimeError(
                    f"That takes over {allowed.seconds:g} s, so it was stopped.{allowed.advice}"
                )
            if used > _LIGHT:
                turns.wait()
            rested = time.perf_counter()

    def run() -> T:
        nonlocal begun
        begun = time.thread_time()
        try:
            with listening(listener):
                return job()
        finally:
            turns.leave()

    work = asyncio.wrap_future(start_thread(run))
    while not (await asyncio.wait([work], timeout=_PATIENCE))[0]:
        show(share)
    return work.result()


async def _on_event_loop(
    job: Callable[[], T],
    wanted: Callable[[], bool],
    show: Callable[[float], object],
    give_way: Callable[[], object],
) -> T:
    """Do what `in_thread` does, without a thread."""
    await asyncio.sleep(0)  # what the caller has changed is shown first
    share = 0.0
    rested = shown = time.perf_counter()

    def listener(done: float | None) -> None:
        nonlocal share, rested, shown
        share = share if done is None else done
        if (now := time.perf_counter()) > rested + _TURN:
            if now > shown + _PATIENCE:
                shown = now
                show(share)
            give_way()
            if not wanted():
                raise StoppedError
            rested = time.perf_counter()

    try:
        with listening(listener):
            return job()
    except MemoryError:
        raise InputError(
            f"The memory ran out. Try something smaller.{resource_limits.get().advice}"
        ) from None
    except StoppedError:
        if wanted():  # `give_way` has seen a Stop whose message still waits; that must come before a new job
            await asyncio.sleep(_PATIENCE)
        raise


class JobRunner(Observable):
    """Runs one job at a time in a thread, and shows its progress. A new job stops the one before."""

    what = param.String(default="", doc="The job in hand.")
    share = param.Number(default=None, allow_None=True, doc="How far it is, once it has taken a while.")

    def __init__(self) -> None:
        super().__init__()
        self._lock = asyncio.Lock()
        self._turn = 0

    def stop(self) -> None:
        """Stop the job in hand."""
        self._turn += 1
        self.param.update(what="", share=None)

    async def run(self, what: str, job: Callable[[], T]) -> T:
        """Run a job under the name `what`, and return its result.

        Raises `StoppedError` if it is stopped, even when the job gets to its end.
        """
        self._turn = turn = self._turn + 1
        self.param.update(what=what, share=0 if self.share else self.share)

        def wanted() -> bool:
            return turn == self._turn

        def show(share: float) -> None:
            if wanted():
                self.share = share

        async with self._lock:
            try:
                if wanted():
                    result = await in_thread(job, wanted, show)
                    if wanted():
                        return result
                raise StoppedError
            finally:
                if wanted():
                    self.param.update(what="", share=None)
