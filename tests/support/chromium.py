"""Finds Chromium. Run as a module, it installs one if there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
MISSING = "Chromium was not found. Run `make chromium`, or set HYPERSCOPE_CHROMIUM to its path."


def find(playwright):
    named = os.environ.get("HYPERSCOPE_CHROMIUM")
    candidates = [named] if named else [*NAMES, playwright.chromium.executable_path]
    return next(filter(None, map(shutil.which, candidates)), None)


def launch(playwright):
    if not (path := find(playwright)):
        raise RuntimeError(MISSING)
    return playwright.chromium.launch(executable_path=Path(path), args=FLAGS)


def installers():
    """Ways to install it, each a list of commands. Debian's package needs root and brings its libraries."""
    if shutil.which("apt-get") and os.geteuid() == 0:
        yield [
            ["apt-get", "update", "-qq"],
            ["apt-get", "install", "-y", "-qq", "chromium", "fonts-dejavu-core"],
        ]
    yield [[sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]]


def main():
    with sync_playwright() as playwright:
        for commands in installers():
            if not find(playwright) and "HYPERSCOPE_CHROMIUM" not in os.environ:
                all(subprocess.run(command, check=False).returncode == 0 for command in commands)
        if not find(playwright):
            sys.exit("Chromium could not be installed. Install it, or set HYPERSCOPE_CHROMIUM to its path.")


if __name__ == "__main__":
    main()
