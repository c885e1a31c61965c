"""SVG to PNG. resvg holds the interpreter's lock all the while, so this file runs as a process of its own."""

import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from importlib.resources import files

import resvg_py

FONT_FILES = [str(files("font_roboto") / "files" / f"Roboto-{face}.ttf") for face in ("Regular", "Bold")]
"""Roboto is installed with Hyperscope, so a machine needs fonts only for the scripts that Roboto lacks."""

_POLL = 0.1  # seconds
_TURN = threading.Lock()  # a class that exports all at once must not start thirty processes


def rasterized(svg: str, check: Callable[[], object]) -> bytes:
    """Return the PNG of an SVG. `check` is called while waiting, and stops the work by raising."""
    while not _TURN.acquire(timeout=_POLL):
        check()
    try:
        from hyperscope.viz.figure.faint_lines import with_faint_lines_drawn  # the other process needs none

        return _run(with_faint_lines_drawn(svg), check)
    finally:
        _TURN.release()


def _run(svg: str, check: Callable[[], object]) -> bytes:
    pipe = subprocess.PIPE
    with (
        subprocess.Popen([sys.executable, "-P", __file__], stdin=pipe, stdout=pipe, stderr=pipe) as process,
        ThreadPoolExecutor(1) as thread,
    ):
        try:
            talk = thread.submit(process.communicate, svg.encode())
            while not wait([talk], _POLL).done:
                check()
        finally:
            process.kill()
        png, complaint = talk.result()
    if process.returncode:
        raise ChildProcessError(complaint.decode(errors="replace").strip().rpartition("\n")[2])
    return png


if __name__ == "__main__":
    sys.stdout.buffer.write(resvg_py.svg_to_bytes(sys.stdin.buffer.read().decode(), font_files=FONT_FILES))
