"""Every colour of the page, in light and dark.

The marks take the Okabe-Ito hues, which stay apart under colour blindness. Tiles are kept pale, or dim,
so that the marks stand out against all of them.
"""

from typing import NamedTuple


class Palette(NamedTuple):
    roles: dict[str, str]
    """Colours by their use. The page's styles know each as the variable `--role`."""
    types: list[str]
    steps: list[str]
    """A cycle from light to dark, for rings and distances."""


LIGHT = Palette(
    roles={
        "page": "#f6f5f1",
        "card": "#ffffff",
        "rule": "#dedcd4",
        "ink": "#20262e",
        "muted": "#5b6470",
        "ground": "#e9ebe9",
        "grout": "#ffffff",
        "face": "#f7f4ea",
        "other-face": "#e4e9ee",
        "edge": "#4b5666",
        "rim": "#8b94a1",
        "a": "#c94f00",
        "b": "#0067a5",
        "along": "#007a58",
        "chart": "#5b4a9e",
        "red": "#c62f48",
        "blue": "#1c64b8",
        "green": "#00856a",
        "yellow": "#b78500",
        "even": "#f3eedd",
        "odd": "#e3dfd0",
        "beyond": "#b9bfc6",
        "ring": "#2c3440",
        "tree": "#94661c",
    },
    types=["#f2c14e", "#b9d7f0", "#f6e7b2", "#b4e0cf", "#f7cdbb", "#d5cdee", "#d3e4a9", "#f3c9dc", "#d9dadc"],
    steps=["#fdf6c8", "#e9f0b0", "#c9e8b4", "#a6ddc0", "#8ccfd2", "#8fbbe0", "#a4a9dd", "#c6a9d6"],
)

DARK = Palette(
    roles={
        "page": "#12151a",
        "card": "#1c2129",
        "rule": "#343c48",
        "ink": "#e9ecf1",
        "muted": "#a3adba",
        "ground": "#2a323b",
        "grout": "#12151a",
        "face": "#2b323c",
        "other-face": "#20262e",
        "edge": "#b4bfce",
        "rim": "#66717f",
        "a": "#ff9a4d",
        "b": "#62bdf5",
        "along": "#3fdcab",
        "chart": "#b9a7f5",
        "red": "#ff7085",
        "blue": "#6aaeff",
        "green": "#35d1a8",
        "yellow": "#f7d54a",
        "even": "#49515d",
        "odd": "#3a424d",
        "beyond": "#1f242c",
        "ring": "#e9ecf1",
        "tree": "#e3c067",
    },
    types=["#8f7222", "#2b4766", "#55585e", "#24544a", "#63402f", "#463e6b", "#40522a", "#613650", "#30343b"],
    steps=["#6e6a2c", "#56682f", "#3a623a", "#255a4a", "#1e4f5a", "#243f61", "#33345e", "#442c52"],
)


def palette(dark: bool) -> Palette:
    return DARK if dark else LIGHT
