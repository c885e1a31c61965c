"""A lesson, read from a Markdown file with a TOML heading. docs/teaching.md describes the format."""

import re
import tomllib
from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar

from hyperscope.assets import ASSETS
from hyperscope.core import InputError
from hyperscope.core.errors import quoted
from hyperscope.core.files.text import decoded, read_bytes
from hyperscope.viz.lessons.examples import example_for
from hyperscope.viz.lessons.script import compile_template, condition
from hyperscope.viz.state.drawing import NIBS
from hyperscope.viz.state.explorer import TRACES
from hyperscope.viz.state.instruments import INSTRUMENTS

T = TypeVar("T")

DIAGRAMS = {
    "tilings": ("p", "q"),
    "lattice": ("a", "b"),
    "rings": ("radius",),
    "rules": (),
    "search": (),
    "pairs": ("radius",),
}
"""With the sliders that each needs."""

OWN_COURSE = "More lessons"
"""The course of a lesson that names none."""

_PARTS = re.compile(r"\s*\+\+\+[ \t]*\n(.*?)^\+\+\+[ \t]*$(.*)", re.DOTALL | re.MULTILINE)
_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    dict: "a table",
    list: "a list",
}


class Slider(NamedTuple):
    """A slider for a whole number, as the table `knobs` of a lesson's file declares it."""

    label: str
    least: int
    most: int
    start: int


class Task(NamedTuple):
    """The task at the end of a lesson: its question, the condition for success, and the replies."""

    ask: str
    number: bool
    """Whether the answer is typed. If not, it is the state of the figure."""
    goal: str
    hints: list[tuple[str, str]]
    """When each applies, and what it says. The first that applies is given."""
    praise: str


class Lesson(NamedTuple):
    """A lesson as its file gives it, before any value is filled in."""

    name: str
    title: str
    course: str
    tip: str
    scene: str
    trace: str
    diagram: str
    tools: list[str]
    """The instruments on offer. The first is in hand at the start, unless the scene has a construction."""
    sliders: dict[str, Slider]
    prose: str
    task: Task


Lessons: TypeAlias = Mapping[str, Lesson]


@cache
def built_in() -> Lessons:
    """Return the lessons that come with Hyperscope."""
    return read_lessons(ASSETS / "lessons")


def lesson_files(folder: Path) -> list[Path]:
    """Return the files of a folder that are taken for lessons, in order."""
    return sorted(path for path in folder.glob("*.[mM][dD]") if not path.name.startswith("."))


def read_lessons(folder: Path) -> Lessons:
    """Return the lessons of a folder by name, in the order of their files' names.

    A lesson's name is its file's, without the number in front.
    """
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}. Name a folder with .md files.")
    if not (paths := lesson_files(folder)):
        raise InputError(f"{folder} holds no lessons. Name a folder with .md files.")
    lessons: dict[str, Lesson] = {}
    for path in paths:
        name = re.sub(r"^[0-9]+[-_ ]", "", path.stem)
        try:
            if name in lessons:
                raise InputError(f"Another file is also the lesson {quoted(name)}. Rename one.")
            lessons[name] = _lesson(name, decoded(read_bytes(path)))
        except InputError as error:
            raise InputError(
                f"{path} is not a lesson that can be used. {error}\n{example_for(str(error))}"
            ) from None
    return lessons


def _lesson(name: str, text: str) -> Lesson:
    if not (parts := _PARTS.fullmatch(re.sub("\r\n?", "\n", text))):
        raise InputError("It must begin with its settings, between two lines of +++.")
    try:
        head = tomllib.loads("\n" + parts[1])  # so that errors count the file's own lines
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"Its settings are not TOML: {error}.") from None
    _check_keys(head, ("title", "course", "tip", "scene", "trace", "diagram", "tools", "knobs", "task"))
    sliders = _value(head, "knobs", dict, {})
    lesson = Lesson(
        name=name,
        title=_value(head, "title", str),
        course=_value(head, "course", str, ""),
        tip=_value(head, "tip", str, ""),
        scene=_value(head, "scene", str),
        trace=_choice(head, "trace", TRACES, "path"),
        diagram=_choice(head, "diagram", DIAGRAMS, ""),
        tools=[
            _choice({"tools": each}, "tools", (*INSTRUMENTS, *NIBS.values()), "point")
            for each in _value(head, "tools", list, [])
        ],
        sliders={key: _slider(key, _value(sliders, key, dict)) for key in sliders},
        prose=parts[2],
        task=_task(_value(head, "task", dict)),
    )
    if missing := [key for key in DIAGRAMS.get(lesson.diagram, ()) if key not in sliders]:
        raise InputError(f"Its diagram needs a slider called {missing[0]}, under [knobs].")
    task = lesson.task
    compile_template(lesson.scene, prose=False)
    for source in (lesson.prose, task.ask, task.praise, condition(task.goal)):
        compile_template(source)
    for when, say in task.hints:
        compile_template(condition(when) + say)
    return lesson


def _slider(name: str, table: dict[str, Any]) -> Slider:
    _check_keys(table, Slider._fields)
    least, most = (_value(table, key, int) for key in ("least", "most"))
    slider = Slider(_value(table, "label", str, name), least, most, _value(table, "start", int, least))
    if not (name.isidentifier() and 0 <= least <= slider.start <= most < 10**6):
        raise InputError(f"The slider {quoted(name)} needs a name of one word, and 0 ≤ least ≤ start ≤ most.")
    return slider


def _task(table: dict[str, Any]) -> Task:
    _check_keys(table, Task._fields)
    hints = [_value({"hints": hint}, "hints", dict) for hint in _value(table, "hints", list, [])]
    for hint in hints:
        _check_keys(hint, ("when", "say"))
    return Task(
        ask=_value(table, "ask", str),
        number=_value(table, "number", bool, False),
        goal=_value(table, "goal", str),
        hints=[(_value(hint, "when", str, "true"), _value(hint, "say", str)) for hint in hints],
        praise=_value(table, "praise", str, ""),
    )


def _value(table: dict[str, Any], key: str, kind: type[T], default: T | None = None) -> T:
    value: T | None = table.get(key, default)
    if value is None or type(value) is not kind:
        raise InputError(f"Give its {quoted(key)} as {_KINDS[kind]}.")
    return value


def _choice(table: dict[str, Any], key: str, choices: Collection[str], default: str) -> str:
    if (value := _value(table, key, str, default)) not in (*choices, default):
        raise InputError(f"Its {key}, {quoted(value)}, is not one of {', '.join(choices)}.")
    return value


def _check_keys(table: dict[str, Any], known: Collection[str]) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"It has the setting {quoted(key)}, which is not one of {', '.join(known)}.")
