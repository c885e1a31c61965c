"""The scripts and styles of `assets`, as text to put into a page."""

import json
import re
from base64 import b64encode
from typing import Literal

from hyperscope.assets import ASSETS
from hyperscope.viz.scene.layers import LAYER_NAMES
from hyperscope.viz.scene.style import STYLE_JSON

_IMPORTED = re.compile(r'from "#(\w+/\w+\.js)"')


def stylesheet(*names: str) -> str:
    """Return some files of `assets/styles` as one."""
    return "".join((ASSETS / "styles" / f"{name}.css").read_text(encoding="utf-8") for name in names)


def import_map(*patterns: str) -> dict[Literal["imports", "scopes"], dict[str, str]]:
    """Return an import map of some modules and all that they import.

    It carries the modules themselves, so they need no bundler and no route.
    """
    sources = {
        "style": f"export default {STYLE_JSON};",
        "layer_names": f"export default {json.dumps(LAYER_NAMES)};",
    }
    waiting = [f"{path.parent.name}/{path.name}" for pattern in patterns for path in ASSETS.glob(pattern)]
    while waiting:
        if (name := waiting.pop()) not in sources:
            sources[name] = (ASSETS / name).read_text(encoding="utf-8")
            waiting += _IMPORTED.findall(sources[name])
    encoded = {name: b64encode(text.encode()).decode() for name, text in sorted(sources.items())}
    return {"imports": {f"#{name}": f"data:text/javascript;base64,{text}" for name, text in encoded.items()}}
