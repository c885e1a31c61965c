"""The live parts of a lesson: Jinja templates and expressions, run in a sandbox."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from hyperscope.core import InputError, Vertex
from hyperscope.core.vertex import short_address
from hyperscope.viz.wording import number

LIVE = "\ue000", "\ue001"
"""They stand round each value in a text, so that the page can mark it."""


def _marked(value: object) -> str:
    if isinstance(value, Vertex):
        value = short_address(value)
    elif isinstance(value, int | float) and value == value and not isinstance(value, bool):
        value = number(value, longest=19)
    return f"{LIVE[0]}{value}{LIVE[1]}"


_PLAIN = ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined, trim_blocks=True)
_PROSE = _PLAIN.overlay(finalize=_marked)


@cache
def compiled(source: str, prose: bool = True) -> jinja2.Template:
    with _as_input():
        return (_PROSE if prose else _PLAIN).from_string(source)


def condition(expression: str) -> str:
    """The template that is empty unless the expression holds."""
    return f"{{% if {expression} %}}yes{{% endif %}}"


def filled(source: str, facts: Mapping[str, object], prose: bool = True) -> str:
    with _as_input():
        return compiled(source, prose).render(facts)


def holds(expression: str, facts: Mapping[str, object]) -> bool:
    return bool(filled(condition(expression), facts))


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
        raise InputError(f"An expression in it does not work: {str(error).rstrip('.')}.") from None
