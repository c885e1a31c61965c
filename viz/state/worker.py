"""Long work, done in a thread so that the page stays alive, with progress and a way to stop."""

import asyncio
import time
from collections.abc import Callable
from typing import TypeVar

import param

from hyperscope.core.progress import listening
from hyperscope.viz.state.base import Watched

T = TypeVar("T")

_PATIENCE = 0.4  # seconds of work before progress shows, and between its updates
_BREATH = 0.02  # seconds of work between two turns for the other threads


class StoppedError(Exception):
    """The work is no longer wanted."""


async def in_thread(job: Callable[[], T], wanted: Callable[[], bool], show: Callable[[float], object]) -> T:
    share, rested = 0.0, time.perf_counter()

    def listener(done: float | None) -> None:
        nonlocal share, rested
        share = share if done is None else done
        if time.perf_counter() > rested + _BREATH:
            if not wanted():
                raise StoppedError
            time.sleep(0.001)
            rested = time.perf_counter()

    with listening(listener):
        work = asyncio.ensure_future(asyncio.to_thread(job))
    while not (await asyncio.wait([work], timeout=_PATIENCE))[0]:
        show(share)
    return work.result()


class Worker(Watched):
    """One job at a time. A new one stops the one before."""

    what = param.String(default="", doc="The job in hand.")
    share = param.Number(default=None, allow_None=True, doc="How far it is, once it has taken a while.")

    def __init__(self) -> None:
        super().__init__()
        self._lock, self._turn = asyncio.Lock(), 0

    def stop(self) -> None:
        self._turn += 1
        self.param.update(what="", share=None)

    async def run(self, what: str, job: Callable[[], T]) -> T:
        """Raises `StoppedError` if it is stopped, even when the job gets to its end."""
        self._turn = turn = self._turn + 1
        self.param.update(what=what, share=self.share and 0)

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
