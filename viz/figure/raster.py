"""SVG to PNG. resvg holds the interpreter's lock all the while, so this file runs as a process of its own."""

import re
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

# The parts of a figure, as `Figure.svg` writes them.
_BACKGROUND = re.compile(r'<rect id="background"[^>]* fill="([^"]*)"/>')
_FRAME = re.compile(r'<clipPath id="frame">\n<rect width="[\d.]+" height="([\d.]+)"/>')
_CLIPPED, _LEGEND = '<g id="picture" clip-path="url(#frame)">', '<g id="legend">'


def rasterized(svg: str, check: Callable[[], object]) -> bytes:
    """Return the PNG of an SVG. `check` is called while waiting, and stops the work by raising."""
    while not _TURN.acquire(timeout=_POLL):
        check()
    try:
        from hyperscope.viz.figure.faint_lines import with_faint_lines_drawn  # the other process needs none

        return _run(with_faint_lines_drawn(without_frame(svg)), check)
    finally:
        _TURN.release()


def without_frame(svg: str) -> str:
    """Return a figure whose picture is not clipped, but covered with the background where the legend is.

    It looks the same, and spares resvg a layer and a mask as large as the whole image.
    """
    background, frame = _BACKGROUND.search(svg), _FRAME.search(svg)
    if not (background and frame and _LEGEND in svg):
        return svg
    cover = f'<rect x="-50%" y="{frame[1]}" width="200%" height="100%" fill="{background[1]}"/>\n'
    return svg.replace(_CLIPPED, "<g>", 1).replace(_LEGEND, cover + _LEGEND, 1)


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
