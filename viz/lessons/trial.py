"""A teacher's lessons are tried when the server starts, so that a class does not find the faults."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hyperscope.core import InputError
from hyperscope.viz.lessons.course import Course
from hyperscope.viz.lessons.examples import example_for
from hyperscope.viz.lessons.lesson import OWN_COURSE, Lessons, built_in, read_lessons
from hyperscope.viz.workspace import Workspace


def with_lessons_of(folder: Path) -> Lessons:
    """Return the built-in lessons and a folder's, once each of the latter has been tried."""
    added = read_lessons(folder)
    asyncio.run(_try(added))
    return with_built_in(added)


def with_built_in(added: Lessons) -> Lessons:
    """Return the built-in lessons and those `added`, course by course. The latter replace their namesakes."""
    lessons = dict(built_in())
    for name, lesson in added.items():
        usual = lessons[name].course if name in lessons else OWN_COURSE
        lessons[name] = lesson._replace(course=lesson.course or usual)
    courses = list(dict.fromkeys(lesson.course for lesson in lessons.values()))
    return dict(sorted(lessons.items(), key=lambda entry: courses.index(entry[1].course)))


async def _try(lessons: Lessons) -> None:
    """Open each, and answer its task once."""
    waiting: list[Callable[[], Any]] = []
    workspace = Workspace(waiting.append)
    course = Course(workspace, lessons)
    for name in lessons:
        workspace.lesson = name
        course.check("0")
        while waiting:
            await waiting.pop(0)()
        if fault := workspace.explorer.notice.replace("\n", " "):
            raise InputError(f"{fault}\n{example_for(fault)}")
