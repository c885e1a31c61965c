"""Runs the real command, away from the checkout."""

import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

COMMAND = Path(sys.executable).with_name("hyperscope")


class Served(NamedTuple):
    url: str
    process: subprocess.Popen
    log: Path


@contextmanager
def serving(*options, command=COMMAND, env=None):
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with log.open("w") as output:
            arguments = [
                *(command if isinstance(command, list) else [command]),
                "serve",
                "--no-browser",
                *options,
            ]
            process = subprocess.Popen(arguments, stdout=output, stderr=output, cwd=folder, env=env)
        try:
            deadline = time.monotonic() + 90
            while not (found := re.search(r"http://\S+/", log.read_text())):
                assert process.poll() is None, log.read_text()
                assert time.monotonic() < deadline, "The server did not start."
                time.sleep(0.02)
            yield Served(found[0], process, log)
        finally:
            process.send_signal(signal.SIGTERM)
            process.wait()
