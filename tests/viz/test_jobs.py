"""Jobs where there are no threads, as on the static site."""

import asyncio
import threading
import time

import pytest

from hyperscope.core import InputError
from hyperscope.core.progress import report
from hyperscope.viz.jobs import JobRunner, StoppedError, giving_way, start_thread


def without_threads(runner, job, give_way=lambda: None):
    async def run():
        giving_way.set(give_way)
        return await runner.run("Working", job)

    return asyncio.run(run())


def endless():
    while True:
        time.sleep(0.005)
        report(0.25)


def test_a_job_runs_in_the_same_thread():
    threads = without_threads(
        JobRunner(), lambda: {threading.get_ident(), start_thread(threading.get_ident).result()}
    )
    assert threads == {threading.get_ident()}


def test_a_job_shows_its_progress_and_is_stopped_while_it_gives_way():
    runner = JobRunner()
    with pytest.raises(StoppedError):
        without_threads(runner, endless, lambda: runner.share == 0.25 and runner.stop())
    assert (runner.what, runner.share) == ("", None)


def test_a_lack_of_memory_becomes_a_message():
    with pytest.raises(InputError, match="memory ran out"):
        without_threads(JobRunner(), lambda: bytes(1 << 62))
