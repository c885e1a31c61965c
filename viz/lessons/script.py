"""The live parts of a lesson: Jinja templates and expressions, run in a sandbox."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache

import jinja2
from jinja2.meta import find_undeclared_variables
from jinja2.sandbox import ImmutableSandboxedEnvironment

from hyperscope.core import InputError, Vertex
from hyperscope.core.errors import quoted
from hyperscope.core.vertex import short_address
from hyperscope.viz.wording import number

LIVE = "\ue000", "\ue001"
"""They stand round each value in a text, so that the page can mark it."""

_NEEDS = {
    "A": "a scene with select=",
    "B": "a scene that selects two vertices",
    "answer": "number = true in the task",
    **dict.fromkeys(["node", "nodes", "figures"], "a scene with network="),
}


def _marked(value: object) -> str:
    if isinstance(value, Vertex):
        value = short_address(value)
    elif isinstance(value, int | float) and value == value and not isinstance(value, bool):
        value = number(value, longest=19)
    return f"{LIVE[0]}{value}{LIVE[1]}"


_PLAIN = ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined, trim_blocks=True)
_PROSE = _PLAIN.overlay(finalize=_marked)


@cache
def compile_template(source: str, prose: bool = True) -> jinja2.Template:
    """Return the template of a source, or raise `InputError`. In `prose`, values are formatted and marked."""
    try:
        return (_PROSE if prose else _PLAIN).from_string(source)
    except jinja2.TemplateSyntaxError as error:
        line = re.sub(r"^{% if | %}yes{% endif %}.*", "", source.split("\n")[error.lineno - 1])
        advice = " To compare, write ==." if "got '='" in str(error) else ""
        raise InputError(f"{quoted(line)} cannot be read: {str(error).rstrip('.')}.{advice}") from None


@cache
def _names(source: str) -> set[str]:
    return find_undeclared_variables(_PLAIN.parse(source))


def condition(expression: str) -> str:
    """Return the source of a template that is empty unless the expression holds."""
    return f"{{% if {expression} %}}yes{{% endif %}}"


def fill_in(source: str, facts: Mapping[str, object], prose: bool = True) -> str:
    """Return a text with its values filled in, or raise `InputError` if an expression fails."""
    template = compile_template(source, prose)
    for name in sorted(_names(source) & _NEEDS.keys() - facts.keys()):
        raise InputError(f"It speaks of {name}, which needs {_NEEDS[name]}.")
    with _as_input():
        return template.render(facts)


def holds(expression: str, facts: Mapping[str, object]) -> bool:
    """Return whether an expression is true of the facts."""
    try:
        return bool(fill_in(condition(expression), facts))
    except InputError as error:
        raise InputError(f"{error} That is in {quoted(expression)}.") from None


@contextmanager
def _as_input() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (
        jinja2.TemplateError,
        ArithmeticError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        why = re.sub(r"'hyperscope\.core\.grids\S* object'", "the grid", str(error)).rstrip(".")
        raise InputError(f"An expression in it does not work: {why}.") from None
