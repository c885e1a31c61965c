"""Finds Chromium and Firefox. Run as a module, it installs those that are missing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

# The headless shell is the same engine without the windows, and opens a page with half the work.
CHROMIUM_NAMES = [
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
]
FIREFOX_NAMES = ["firefox", "firefox-esr", "/Applications/Firefox.app/Contents/MacOS/firefox"]
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find(browser, playwright):
    """The path of "chromium" or "firefox", or None. Playwright's own download comes last."""
    named = os.environ.get(f"HYPERSCOPE_{browser.upper()}")
    names = CHROMIUM_NAMES if browser == "chromium" else FIREFOX_NAMES
    candidates = [named] if named else [*names, playwright[browser].executable_path]
    return next(filter(None, map(shutil.which, candidates)), None)


def required(browser, playwright):
    if not (path := find(browser, playwright)):
        raise RuntimeError(
            f"{browser.title()} was not found. Run `make browsers`, or set HYPERSCOPE_{browser.upper()} "
            "to its path."
        )
    return Path(path)


def launch_chromium(playwright):
    return playwright.chromium.launch(executable_path=required("chromium", playwright), args=CHROMIUM_FLAGS)


def installers(browser):
    """Ways to install it, each a list of commands. Debian's package needs root and brings its libraries."""
    if shutil.which("apt-get") and os.geteuid() == 0:
        package = "firefox-esr" if browser == "firefox" else "chromium-headless-shell"
        yield [
            ["apt-get", "update", "-qq"],
            ["apt-get", "install", "-y", "-qq", package, "fonts-dejavu-core"],
        ]
    yield [[sys.executable, "-m", "playwright", "install", "--no-shell", browser]]


def main():
    with sync_playwright() as playwright:
        for browser in ("chromium", "firefox"):
            variable = f"HYPERSCOPE_{browser.upper()}"
            for commands in installers(browser):
                if not find(browser, playwright) and variable not in os.environ:
                    all(subprocess.run(command, check=False).returncode == 0 for command in commands)
            if not find(browser, playwright):
                sys.exit(
                    f"{browser.title()} could not be installed. Install it, or set {variable} to its path."
                )


if __name__ == "__main__":
    main()
