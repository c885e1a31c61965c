"""The files of other projects from which the site is built. `assets/site/parts.json` pins each by its hash.

They are downloaded by pip and npm, so that a mirror or a proxy that those are set to use is respected.
"""

import hashlib
import json
import os
import sys
import tempfile
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from hyperscope.assets import ASSETS
from hyperscope.core import InputError
from hyperscope.viz.site.tools import node_command, run_tool

PYTHON_VERSION = "3.14"
"""The version of Python that `RUNTIME` is."""


class Part(NamedTuple):
    """A wheel from PyPI or a package from npm, by the name of its file."""

    file: str
    sha256: str

    @property
    def is_wheel(self) -> bool:
        """Whether it is a wheel, and not a package from npm."""
        return self.file.endswith(".whl")

    @property
    def name(self) -> str:
        """The name of its project."""
        return self.file.split("-")[0] if self.is_wheel else self.file.rpartition("-")[0]

    @property
    def version(self) -> str:
        """The version of its project."""
        return self.file.removeprefix(f"{self.name}-").removesuffix(".tgz").split("-")[0]


_PINNED = json.loads((ASSETS / "site" / "parts.json").read_text(encoding="utf-8"))
RUNTIME = Part(**_PINNED["runtime"])
LICENCE_TEXTS = Part(**_PINNED["licence_texts"])
LIBRARIES = [Part(**each) for each in _PINNED["libraries"]]


def cache_folder() -> Path:
    """Return the folder in which downloads, and what is made of them, are kept for the next build."""
    default = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "hyperscope"
    folder = Path(os.environ.get("HYPERSCOPE_CACHE") or default).absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot keep downloads in {folder}: {error.strerror}. Name another folder in HYPERSCOPE_CACHE."
        ) from None
    return folder


def fetched(part: Part) -> Path:
    """Return the file of a part, which is downloaded unless it has been kept."""
    fetch([part])
    return cache_folder() / part.file


def missing(parts: Iterable[Part]) -> list[Part]:
    """Return those parts that have not been kept, or whose copy is damaged."""
    return [part for part in parts if not _has_hash(cache_folder() / part.file, part.sha256)]


def fetch(parts: Iterable[Part]) -> None:
    """Download the parts that are missing. One with another hash than the pinned one is refused."""
    for platform, group in groupby(sorted(missing(parts), key=_platform), _platform):
        wanted = list(group)
        with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
            _download(wanted, platform, folder)
            for part in wanted:
                if not _has_hash(Path(folder, part.file), part.sha256):
                    raise InputError(
                        f"The download of {part.file} is not the file that Hyperscope was tested with, so it "
                        "was not used. Try again, and check any mirror that pip or npm is set to use."
                    )
                Path(folder, part.file).replace(cache_folder() / part.file)


def _platform(part: Part) -> str:
    """Return the platform for which pip must be asked, or nothing for a package from npm."""
    return part.file.removesuffix(".whl").rpartition("-")[2].split(".")[-1] if part.is_wheel else ""


def _download(parts: list[Part], platform: str, folder: str) -> None:
    if platform:
        command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:"]
        command += [f"--python-version={PYTHON_VERSION}", f"--platform={platform}"]
        command += [f"{part.name}=={part.version}" for part in parts]
    else:
        command = [*node_command("npm"), "pack", *(f"{part.name}@{part.version}" for part in parts)]
    failure = (
        f"{'pip' if platform else 'npm'} could not download {', '.join(part.name for part in parts)}. The "
        "first build of a site needs the internet, so check the connection and try again."
    )
    run_tool(command, folder, failure)


def _has_hash(path: Path, sha256: str) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == sha256
