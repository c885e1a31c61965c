"""The colours and sizes of assets/style.json, which the canvas and the figures share.

Sizes are in pixels, unless their name says that they are a share or a count. The marks take the Okabe-Ito
hues, which stay apart under colour blindness. Tiles are pale, or dim, so that the marks stand out on them.
"""

import json
from types import SimpleNamespace
from typing import Any, NamedTuple

from hyperscope.assets import ASSETS

STYLE_JSON = (ASSETS / "style.json").read_text(encoding="utf-8")
STYLE: Any = json.loads(STYLE_JSON, object_hook=lambda members: SimpleNamespace(**members))
"""The whole file, with its members as attributes: `STYLE.marks.pin_radius.least`."""


class Palette(NamedTuple):
    """The colours of one theme."""

    roles: dict[str, str]
    """Colours by their use. The page's styles know each as the variable `--role`."""
    types: list[str]
    """The colours of the types of vertices."""
    steps: list[str]
    """A cycle from light to dark, for rings and distances."""
    shapes: list[str]
    """The colours of faces, from those with the most sides. The first two make a chequerboard."""


LIGHT, DARK = (Palette(**json.loads(STYLE_JSON)["palettes"][theme]) for theme in ("light", "dark"))


def palette(dark: bool) -> Palette:
    """Return the colours of the dark or the light theme."""
    return DARK if dark else LIGHT
