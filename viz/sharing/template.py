"""The parameters of a link that say what the Count tab counts."""

import re

from hyperscope.core import InputError, Template
from hyperscope.viz.sharing.parameters import (
    Problems,
    Query,
    join_items,
    read_all,
    read_choice,
    read_whole_number,
    record_problem,
)
from hyperscope.viz.state.conditions import Conditions, quantities
from hyperscope.viz.state.counting import FIRST_TEMPLATE, NAMES, CountState
from hyperscope.viz.state.painting import MAX_RADIUS, PAINTS
from hyperscope.viz.template_text import read_template, write_template

COUNTING = ("template", "colors", "distances", "where", "distinct", "axes")
WATCHED = ("template", "distances", "conditions", "distinct", "axes")

_ANY = "any"


def write_counting(counting: CountState) -> dict[str, str]:
    """Return the parameters that describe the template, its distances and the chart."""
    names = quantities(counting.template)
    usual_axes = [0, 1][: len(counting.distances)]
    edges, colors = write_template(counting.template)
    return {
        "template": edges,
        "colors": join_items(colors if len(set(colors)) > 1 else colors[:1]),
        "distances": join_items(_ANY if each is None else each for each in counting.distances),
        "where": counting.conditions.text,
        "distinct": "yes" if counting.distinct else "no",
        "axes": "" if counting.axes == usual_axes else join_items(names[axis] for axis in counting.axes),
    }


def implied_counting(counting: CountState) -> dict[str, str]:
    """Return the values that a link need not state."""
    return {
        "template": write_template(FIRST_TEMPLATE)[0],
        "colors": PAINTS[0],
        "distances": join_items(_ANY for _ in counting.distances),
        "distinct": "yes",
    }


def read_counting(counting: CountState, query: Query) -> Problems:
    """Apply the template and the distances of a query, and return the problems."""
    problems: Problems = {}
    with record_problem(problems, "template"):
        if query.get("template") or query.get("colors"):
            colors = [read_choice(color, PAINTS) for color in (query.get("colors") or PAINTS[0]).split(",")]
            counting.take(_renamed(read_template(query.get("template") or "triangle", colors)))
    readers = {
        "distances": _read_distances,
        "where": _read_conditions,
        "distinct": _read_distinct,
        "axes": _read_axes,
    }
    return problems or read_all(readers, counting, query)


def _renamed(template: Template) -> Template:
    """Return a template with the letters that the page gives to vertices."""
    letters = list(NAMES[: len(template.colors)])
    names = dict(zip(letters if {*letters} == {*template.colors} else template.colors, letters, strict=True))
    return Template(
        {new: template.colors[old] for old, new in names.items()},
        [(names[a], names[b]) for a, b in template.edges],
    )


def _read_distances(counting: CountState, text: str) -> None:
    distances = [None if each == _ANY else read_whole_number(each) for each in text.split(",")]
    if len(distances) != len(counting.distances) or max(filter(None, distances), default=0) > 2 * MAX_RADIUS:
        raise InputError(f"Give {_ANY} or a number up to {2 * MAX_RADIUS} for each edge of the template.")
    counting.distances = distances


def _read_conditions(counting: CountState, text: str) -> None:
    counting.conditions = Conditions.read(text, counting.template)


def _read_distinct(counting: CountState, text: str) -> None:
    counting.distinct = read_choice(text, ("yes", "no")) == "yes"


def _read_axes(counting: CountState, text: str) -> None:
    names = quantities(counting.template)
    axes = [names.index(read_choice(each, names)) for each in re.split(r"(?<=\)),", text)]
    if len(axes) > 2 or len(set(axes)) < len(axes):
        raise InputError("Give one distance or ring, or two different ones.")
    counting.set_axis(0, axes[0])
    counting.set_axis(1, axes[1] if len(axes) > 1 else None)
