"""The pages beside the dashboard: the manual, and the licences of all that the site bundles."""

import json
import re
import sys
import tempfile
from email import message_from_bytes
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit
from urllib.request import url2pathname

from hyperscope.assets import ASSETS
from hyperscope.core import InputError
from hyperscope.viz.site.archives import Files, members
from hyperscope.viz.site.parts import LIBRARIES, LICENCE_TEXTS, Part
from hyperscope.viz.site.tools import INSTALL_TOOLS, run_tool
from hyperscope.viz.views.shared.markup import render

MANUAL, LICENCES = "manual/", "licences.html"
"""Their paths in the site."""

_LICENCE_FILE = re.compile(r"\.dist-info/(licenses/|LICEN[CS]E|COPYING|NOTICE)")


class Notice(NamedTuple):
    """What must be said of one project in the site."""

    name: str
    licence: str
    about: str
    texts: list[str]


def manual_files() -> Files:
    """Return the files of the manual, made by Sphinx from the folder that Hyperscope was installed from."""
    source = _source_folder()
    if not all(map(find_spec, ("sphinx", "myst_parser", "furo"))):
        raise InputError(f"Building a site needs Sphinx, for the manual. {INSTALL_TOOLS}")
    with tempfile.TemporaryDirectory() as folder:
        pages = Path(folder, "pages")
        command = [sys.executable, "-m", "sphinx", "--quiet", f"--conf-dir={source / 'docs'}"]
        command += [f"--doctree-dir={Path(folder, 'trees')}", str(source), str(pages)]
        run_tool(command, folder, "Sphinx could not build the manual.")
        paths = sorted(path for path in pages.rglob("*") if path.is_file())
        return {path.relative_to(pages).as_posix(): path.read_bytes() for path in paths}


def licences_page() -> str:
    """Return the page that names each project in the site, with its licence in full."""
    standard = members(LICENCE_TEXTS)
    notices = []
    for name, (licence, about) in json.loads((ASSETS / "site" / "notices.json").read_bytes()).items():
        notices.append(Notice(name, licence, about, [_standard_text(licence, standard)]))
    notices += [_wheel_notice(part, standard) for part in LIBRARIES]
    return render("site/licences", notices=sorted(notices, key=lambda each: each.name.lower()))


def _wheel_notice(part: Part, standard: Files) -> Notice:
    """Return a library's notice, with the licence files in its wheel, or else the text that it names."""
    files = members(part)
    facts = message_from_bytes(next(files[name] for name in files if name.endswith(".dist-info/METADATA")))
    licence = str(facts["License-Expression"] or facts["License"] or "").partition("\n")[0]
    texts = [files[name].decode(errors="replace") for name in files if _LICENCE_FILE.search(name)]
    if not texts:
        licence = {"BSD": "BSD-3-Clause"}.get(licence, licence)
        texts = [_standard_text(licence, standard)]
    return Notice(f"{facts['Name']} {part.version}", licence[:60], str(facts["Summary"] or ""), texts)


def _standard_text(licence: str, standard: Files) -> str:
    """Return the text of a licence by its SPDX name, from the files of `LICENCE_TEXTS`."""
    return str(json.loads(standard[f"licenses/{licence}.json"])["licenseText"])


def _source_folder() -> Path:
    origin = json.loads(metadata.distribution("hyperscope").read_text("direct_url.json") or "{}")
    for folder in ASSETS.parent, Path(url2pathname(urlsplit(origin.get("url", "")).path)):
        if (folder / "docs" / "conf.py").is_file() and (folder / "viz" / "site").is_dir():
            return folder.resolve()
    raise InputError(
        "A site includes the manual, which is not installed with Hyperscope. Run this in Hyperscope’s folder."
    )
