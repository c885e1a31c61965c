"""Blocks of work, with threads and without."""

import threading

import pytest

from hyperscope.core import parallel
from hyperscope.core.progress import listening


def refuse(_):
    raise RuntimeError("can't start new thread")


@pytest.mark.parametrize("refused", [False, True])
def test_every_block_is_done_in_order_and_reported(refused, monkeypatch):
    monkeypatch.setattr(parallel, "_has_threads", parallel._has_threads.__wrapped__)
    if refused:
        monkeypatch.setattr(threading.Thread, "start", refuse)
    reports = []
    with listening(reports.append):
        assert parallel.in_blocks("abcdefg".__getitem__, 7, 3) == ["abc", "def", "g"]
    assert len(reports) == 3
