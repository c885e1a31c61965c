"""Sharing the blocks of a job among the cores. Blocks are fixed, so no result depends on the cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from threading import Thread
from typing import TypeVar

from hyperscope.core.progress import report

T = TypeVar("T")

KERNEL_ROWS = 20_000
"""The fewest rows of a batch that are worth loading a kernel for."""

_THREADS = min(os.cpu_count() or 1, 8)


def in_blocks(work: Callable[[slice], T], count: int, block: int = 1 << 14) -> list[T]:
    """Return the results of `work` on consecutive slices of `range(count)`, on threads if there are any.

    `work` should release the GIL. Each call has its own threads, so callers never wait in line.
    """
    parts = [slice(start, min(start + block, count)) for start in range(0, count, block)]
    if len(parts) < 2:
        return list(map(work, parts))
    pool = ThreadPoolExecutor(_THREADS)
    results = []
    try:
        for result in pool.map(work, parts) if _has_threads() else map(work, parts):
            report()
            results.append(result)
    finally:
        pool.shutdown(cancel_futures=True)
    return results


@cache
def _has_threads() -> bool:
    """Return whether a thread can be started, which in a browser it cannot."""
    try:
        Thread().start()
    except RuntimeError:
        return False
    return True
