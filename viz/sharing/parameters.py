"""What the parameters of a link have in common."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeAlias, TypeVar

import param

from hyperscope.core import InputError
from hyperscope.core.errors import quoted

T = TypeVar("T")
Query: TypeAlias = Mapping[str, str]
Readers: TypeAlias = Mapping[str, Callable[[T, str], object]]
Problems: TypeAlias = dict[str, str]
"""Why each parameter that could not be read was left out."""

NONE = "none"


@contextmanager
def record_problem(problems: Problems, name: str) -> Iterator[None]:
    """Note an `InputError` of the `with` block as the problem of one parameter, and carry on."""
    try:
        yield
    except InputError as error:
        problems[name] = str(error)


def read_all(readers: Readers[T], target: T, query: Query) -> Problems:
    """Apply each parameter of a query that has a reader to `target`, and return the problems."""
    problems: Problems = {}
    for name, read in readers.items():
        with record_problem(problems, name):
            if query.get(name):
                read(target, query[name])
    return problems


def describe_problems(problems: Problems, source: str = "link") -> str:
    """Return a line for each parameter that was left out of a `source`."""
    return "\n".join(f"The {source}’s “{name}” was left out. {why}" for name, why in problems.items())


def join_items(values: Iterable[object]) -> str:
    """Return values with commas between them, or "none" if there are none."""
    return ",".join(map(str, values)) or NONE


def split_items(text: str) -> list[str]:
    """Return the items of a text from `join_items`."""
    return [] if text == NONE else text.split(",")


def join_rounded(numbers: Iterable[float]) -> str:
    """Return numbers to four decimal places, with commas between them."""
    return join_items(f"{round(number, 4) + 0.0:.8g}" for number in numbers)


def read_numbers(text: str, count: int, what: str) -> list[float]:
    """Return the `count` numbers of a text, or raise an `InputError` that says it is not `what`."""
    try:
        if len(found := list(map(float, text.split(",")))) == count:
            return found
    except ValueError:
        pass
    raise InputError(f"{quoted(text)} is not {what}.")


def read_whole_number(text: str) -> int:
    """Return the number that a text of digits gives, or raise `InputError`."""
    if not (text.isascii() and text.isdigit() and len(text) < 4_000):
        raise InputError(f"{quoted(text)} is not a whole number.")
    return int(text)


def read_choice(text: str, choices: Collection[str]) -> str:
    """Return a text if it is one of the choices, or raise `InputError`."""
    if text not in choices:
        raise InputError(f"{quoted(text)} is not one of {', '.join(choices)}.")
    return text


def selector_reader(name: str) -> Callable[[param.Parameterized, str], None]:
    """Return the reader for a parameter that selects one of its objects, or a list of them."""

    def read(target: param.Parameterized, text: str) -> None:
        selector = target.param[name]
        assert isinstance(selector, param.Selector)
        choices = list(selector.objects)
        if isinstance(selector, param.ListSelector):
            setattr(target, name, [read_choice(each, choices) for each in dict.fromkeys(split_items(text))])
        else:
            setattr(target, name, read_choice(text, choices))

    return read
