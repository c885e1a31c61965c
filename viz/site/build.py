"""Putting the files of the site together."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hyperscope.assets import ASSETS
from hyperscope.viz.packing import in_single_precision, packed
from hyperscope.viz.prepared import FOLDER
from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.sharing.view import FIRST_SCREEN, read_view
from hyperscope.viz.site.archives import Files, library_files, program_files
from hyperscope.viz.site.contents import prepared_files
from hyperscope.viz.site.documents import LICENCES, MANUAL, licences_page, manual_files
from hyperscope.viz.site.parts import LIBRARIES, LICENCE_TEXTS, RUNTIME, fetch, missing
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.sources import import_map, stylesheet

_STYLESHEETS = ("/default.css", "/material_variables.css", ".bundle.css")


def site_files(lessons: Path | None, network: LoadedNetwork | None, say: Callable[[str], object]) -> Files:
    """Return the files of a site with `lessons` and a `network` built in. `say` is told each step."""
    say("Writing the manual…")
    files = {f"{MANUAL}{path}": content for path, content in manual_files().items()}
    if wanted := missing([RUNTIME, LICENCE_TEXTS, *LIBRARIES]):
        say("Downloading Pyodide and the libraries, which is needed once…")
        fetch(wanted)
    say("Compiling. The first time, that takes a minute or two…")
    files[LICENCES] = licences_page().encode()
    files[".nojekyll"] = b""  # GitHub Pages would leave out the manual's folders that begin with _
    return files | _dashboard_files(_own_files(lessons, network), library_files(), network is not None)


def _own_files(lessons: Path | None, network: LoadedNetwork | None) -> Files:
    prepared = prepared_files(lessons, network).items()
    program = program_files() | {f"hyperscope/assets/{FOLDER.name}/{name}": each for name, each in prepared}
    files = {name: (ASSETS / name).read_bytes() for name in ("site/worker.js", "page/packed.js", "icon.svg")}
    return files | {"program.bin": packed(program, 9), "first-disk.bin": packed(_first_layers(), 9)}


def _dashboard_files(own: Files, libraries: Files, has_network: bool) -> Files:
    """Return the front page, all that it loads, and the service worker that keeps them.

    The two folders are named by their contents. So no cache can mix two builds, and a new lesson does not
    make a class download Python again.
    """
    version, folder = f"hyperscope-{_digest(own)}", f"libraries-{_digest(libraries)}"
    files = {f"{version}/{name}": content for name, content in own.items()}
    files |= {f"{folder}/{name}": content for name, content in libraries.items()}
    archives = [f"{folder}/python.bin", f"{folder}/libraries.bin", f"{version}/program.bin"]
    site = {
        "folder": f"{folder}/",
        "worker": f"{version}/site/worker.js",
        "first_disk": f"{version}/first-disk.bin",
        "archives": [{"path": path, "size": len(files[path])} for path in archives],
        "scripts": f"{folder}/scripts.bin",
        "material": next(path for path in files if path.endswith(".bundle.css")).removesuffix("css") + "js",
        "has_network": has_network,
    }
    kept = {"version": f"{version} {folder}", "files": list(files), "documents": [MANUAL, LICENCES]}
    front = render(
        "site/index",
        version=kept["version"],
        needed=kept["files"],
        site=site,
        icon=f"{version}/icon.svg",
        stylesheets=[path for path in files if path.endswith(_STYLESHEETS)],
        styles=stylesheet("disk", "site"),
        modules=import_map("site/main.js"),
    )
    offline = f"const SITE = {json.dumps(kept)};\n\n".encode() + (ASSETS / "site" / "offline.js").read_bytes()
    return files | {"offline.js": offline, "index.html": front.encode()}


def _first_layers() -> dict[str, object]:
    """Return the layers of the first screen, and those of their members that differ in the dark theme."""
    explorer = Explorer()
    read_view(explorer, FIRST_SCREEN)
    scene = GridScene(explorer)
    light: dict[str, Any] = dict(scene.layers)
    explorer.dark = True
    changed: dict[str, Any] = dict(scene.layers)
    dark = {
        name: {key: value for key, value in layer.items() if value != light[name][key]}
        for name, layer in changed.items()
    }
    for name in "tiling", "faces":
        light[name] = light[name] | {"frames": in_single_precision(light[name]["frames"])}
    return {"layers": light, "dark": dark}


def _digest(files: Files) -> str:
    digest = hashlib.sha256()
    for name, content in files.items():
        digest.update(f"{name} {len(content)} ".encode() + content)
    return digest.hexdigest()[:10]
