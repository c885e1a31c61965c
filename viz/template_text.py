"""Templates as text, for commands and links: the edges `x-y,y-z`, and a colour for each vertex."""

import re
from collections.abc import Sequence

from hyperscope.core import InputError, Template
from hyperscope.core.errors import quoted

SHAPES = {
    "pair": "x-y",
    "path": "x-y,y-z",
    "triangle": "x-y,y-z,x-z",
    "star": "x-y,x-z,x-w",
    "square": "x-y,y-z,z-w,x-w",
}


def read_template(shape: str, colors: Sequence[str]) -> Template:
    """Return the template with a shape's name or a list of edges, or raise `InputError`.

    One colour serves all vertices. Several go to them in the order in which the edges name them.
    """
    text = SHAPES.get(shape.lower(), shape).replace(" ", "")
    if not re.fullmatch(r"\w{1,12}-\w{1,12}(,\w{1,12}-\w{1,12})*", text):
        raise InputError(
            f"{quoted(shape)} is no template. Give {', '.join(SHAPES)}, or edges such as x-y,y-z."
        )
    edges = [edge.split("-") for edge in text.split(",")]
    names = list(dict.fromkeys(name for edge in edges for name in edge))
    if len(colors) not in (1, len(names)):
        raise InputError(
            f"There are {len(colors)} colours for the {len(names)} vertices {', '.join(names)}. "
            "Give one for all, or one for each."
        )
    if len(colors) == 1:
        colors = [colors[0]] * len(names)
    return Template(dict(zip(names, colors, strict=True)), edges)


def write_template(template: Template) -> tuple[str, list[str]]:
    """Return the edges and the colours from which `read_template` gives a template again."""
    names = dict.fromkeys(name for edge in template.edges for name in edge)
    return ",".join(f"{a}-{b}" for a, b in template.edges), [str(template.colors[name]) for name in names]
