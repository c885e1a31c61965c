import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from hyperscope.core import InputError
from hyperscope.core.files.output import check_writable, write_whole


def write(path):
    check_writable(path)
    write_whole(path, "new")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old").write_text("old")
    return tmp_path / "old"


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_a_file_keeps_its_mode(old, mode):
    old.chmod(mode)
    write(old)
    assert (old.read_text(), stat.S_IMODE(old.stat().st_mode)) == ("new", mode)
    assert list(old.parent.iterdir()) == [old]


def test_a_new_file_gets_the_usual_mode_and_may_have_the_longest_name(old):
    write(new := old.with_name("n" * 255))
    assert new.stat().st_mode == old.stat().st_mode


@pytest.mark.parametrize("target", ["old", "missing"])
def test_a_symbolic_link_is_written_through(old, target):
    (link := old.with_name("link")).symlink_to(target)
    write(link)
    assert (link.is_symlink(), old.with_name(target).read_text()) == (True, "new")


@pytest.mark.installed
def test_a_hard_link_stays_one(old):
    (link := old.with_name("link")).hardlink_to(old)
    write(link)
    assert old.read_text() == "new"


def test_a_link_to_an_input_or_to_itself_is_refused(old):
    (link := old.with_name("link")).symlink_to(old)
    with pytest.raises(InputError, match="being read"):
        write_whole(link, "new", keep=[old])
    (loop := old.with_name("loop")).symlink_to("loop")
    with pytest.raises(InputError, match="cannot be written"):
        write(loop)
    assert (old.read_text(), loop.is_symlink()) == ("old", True)


@pytest.mark.installed
def test_a_pipe_is_written_into(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor(1) as thread:
        reading = thread.submit(pipe.read_text)
        write(pipe)
    assert (reading.result(), pipe.is_fifo()) == ("new", True)


@pytest.mark.installed
def test_a_device_is_written_into():
    reader, terminal = os.openpty()
    write(device := Path(os.ttyname(terminal)))
    assert (os.read(reader, 10), device.is_char_device()) == (b"new", True)
    for descriptor in (reader, terminal):
        os.close(descriptor)


@pytest.mark.installed
def test_a_failure_leaves_the_old_file(old):
    code = """
import pathlib, resource, sys
from hyperscope.core.files.output import write_whole
resource.setrlimit(resource.RLIMIT_FSIZE, (5, 5))
write_whole(pathlib.Path(sys.argv[1]), "too long")
"""
    done = subprocess.run(
        [sys.executable, "-B", "-c", code, old], capture_output=True, text=True, check=False
    )
    assert "cannot be written" in done.stderr
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])
