"""Python and its libraries as the site has them: only what the page uses, and compiled to bytecode.

Most of the time that the page takes to start would otherwise go on compiling.
"""

import hashlib
import io
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TypeAlias

from hyperscope.assets import ASSETS
from hyperscope.viz import packing
from hyperscope.viz.packing import joined, packed
from hyperscope.viz.site.parts import LIBRARIES, RUNTIME, Part, cache_folder, fetched
from hyperscope.viz.site.tools import node_command, run_tool

Files: TypeAlias = dict[str, bytes]
"""The contents of files, by their paths."""

_UNUSED = tomllib.loads((ASSETS / "site" / "unused.toml").read_text(encoding="utf-8"))
_RUN_PYTHON = ASSETS / "site" / "run_python.js"
_SCRIPTS = [
    "panel/dist/bundled/reactiveesm/es-module-shims@^1.10.0/dist/es-module-shims.min.js",
    "bokeh/server/static/js/bokeh.min.js",
    "bokeh/server/static/js/bokeh-widgets.min.js",
    "panel/dist/panel.min.js",
]
"""The scripts of the page, in the order in which they must run."""
_MATERIAL = "panel_material_ui/dist/panel-material-ui.bundle"
_PANEL_STYLES = [
    "css/loading.css",
    "css/listpanel.css",
    "bundled/theme/default.css",
    "bundled/theme/dark.css",
    "bundled/theme/material.css",
    "bundled/theme/material_variables.css",
]

_COMPILE = """
import gc, marshal, warnings
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile, ZipInfo

gc.disable()
warnings.simplefilter("ignore")
with ZipFile("input") as modules, ZipFile("output", "w") as compiled:
    for name in modules.namelist():
        code = compile(modules.read(name), name, "exec", dont_inherit=True, optimize=2)  # no docstrings
        compiled.writestr(ZipInfo(name + "c"), MAGIC_NUMBER + bytes(12) + marshal.dumps(code))
"""
_COMPRESS = """
from compression import zstd
from pathlib import Path

Path("output").write_bytes(zstd.compress(Path("input").read_bytes(), 19))
"""


def members(part: Part) -> Files:
    """Return the files in a part."""
    if part.is_wheel:
        return _unzipped(fetched(part).read_bytes())
    with tarfile.open(fetched(part)) as archive:
        streams = ((each.name.removeprefix("package/"), archive.extractfile(each)) for each in archive)
        return {name: stream.read() for name, stream in streams if stream}


def library_files() -> Files:
    """Return the files of the site that come from other projects. They are kept for the next build."""
    makers = Path(__file__), Path(packing.__file__), _RUN_PYTHON
    recipe = b"".join(path.read_bytes() for path in makers) + repr([RUNTIME, LIBRARIES, _UNUSED]).encode()
    kept = cache_folder() / f"libraries-{hashlib.sha256(recipe).hexdigest()[:16]}.zip"
    if not kept.exists():
        with tempfile.TemporaryDirectory(dir=kept.parent) as folder:
            Path(folder, kept.name).write_bytes(_zipped(_make_library_files()))
            Path(folder, kept.name).replace(kept)
    return _unzipped(kept.read_bytes())


def program_files() -> Files:
    """Return Hyperscope's own modules and assets, by their paths among the libraries."""
    import hyperscope.core
    import hyperscope.viz

    folders = [ASSETS, *(Path(each.__path__[0]) for each in (hyperscope.core, hyperscope.viz))]
    files = {
        f"hyperscope/{path.relative_to(folder.parent).as_posix()}": path.read_bytes()
        for folder in folders
        for path in sorted(folder.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }
    return compiled(_without(files, ["hyperscope/viz/cli/*", "hyperscope/viz/server/*"]))


def compiled(files: Files) -> Files:
    """Return files with bytecode in place of each module."""
    modules = {name: content for name, content in files.items() if name.endswith(".py")}
    return _without(files, ["*.py"]) | _unzipped(_in_pyodide(_COMPILE, _zipped(modules)))


def _in_pyodide(script: str, content: bytes) -> bytes:
    """Return the file `output` that a script makes of the file `input`.

    Pyodide runs it, since it must be the site's version of Python, whichever one is building the site.
    """
    files = members(RUNTIME) | {"input": content, "script.py": script.encode()}
    files["run.mjs"] = _RUN_PYTHON.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        for name, each in files.items():
            Path(folder, name).write_bytes(each)
        run_tool([*node_command("node"), "run.mjs"], folder, "Node.js, which must be 20 or later, failed.")
        return Path(folder, "output").read_bytes()


def _make_library_files() -> Files:
    runtime = members(RUNTIME)
    wheels = {name: content for part in LIBRARIES for name, content in members(part).items()}
    libraries = _without(wheels, _UNUSED["libraries"])
    libraries |= {name: content for name, content in wheels.items() if _matches(name, _UNUSED["exceptions"])}
    standard = _without(_unzipped(runtime["python_stdlib.zip"]), _UNUSED["standard_library"])
    python = {name: runtime[name] for name in ("pyodide.asm.mjs", "pyodide.asm.wasm")}
    python["python_stdlib.zip"] = _zipped(compiled(standard))
    scripts = {"classic": [wheels[name] for name in _SCRIPTS], "material": wheels[f"{_MATERIAL}.js"]}
    # Panel looks for its styles in folders that are named by the versions.
    version = {part.name: part.version for part in LIBRARIES}
    return {
        "pyodide.js": runtime["pyodide.mjs"],  # not every host knows that .mjs is JavaScript
        "python.bin": packed(python, 9),
        "scripts.bin": packed(scripts, 9),
        "libraries.bin": _in_pyodide(_COMPRESS, joined(compiled(libraries))),  # a fifth smaller than gzip
        f"material/{version['panel_material_ui']}/{Path(_MATERIAL).name}.css": wheels[f"{_MATERIAL}.css"],
        **{f"panel/{version['panel']}/dist/{name}": wheels[f"panel/dist/{name}"] for name in _PANEL_STYLES},
    }


def _matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _without(files: Files, patterns: list[str]) -> Files:
    return {name: content for name, content in files.items() if not _matches(name, patterns)}


def _zipped(files: Files) -> bytes:
    """Return files as a zip archive without compression. The same files give the same bytes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return stream.getvalue()


def _unzipped(content: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}
