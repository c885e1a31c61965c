"""Builds the static site with the real command, and serves it as a plain host would."""

import subprocess
import threading
import time
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple

from support.server import COMMAND

SUBFOLDER = "school/year 9"
"""Where the site lies on its host."""


class Host(NamedTuple):
    url: str
    answers: list[tuple[str, int]]
    """The path and the status of each request so far."""


def build(root, *options):
    """Build a site in `SUBFOLDER` of `root`, and return what the command said."""
    command = [COMMAND, "site", *options, "-o", Path(root, SUBFOLDER)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def built_once(root):
    """Return `root` with a site in it, which the first of the test processes to ask builds."""
    try:
        root.mkdir()
    except FileExistsError:
        while not (root / "ended").exists():
            time.sleep(0.5)
        assert (root / SUBFOLDER / "index.html").exists(), "Another process failed to build the site."
        return root
    try:
        build(root)
    finally:
        (root / "ended").touch()
    return root


@contextmanager
def hosting(root, port=0):
    """Serve a folder with no compression and no headers but the usual ones."""
    answers = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, code="-", size="-"):
            answers.append((self.path, int(code)))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield Host(f"http://127.0.0.1:{server.server_port}/{SUBFOLDER.replace(' ', '%20')}/", answers)
        finally:
            server.shutdown()
