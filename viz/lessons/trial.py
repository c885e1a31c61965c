"""A teacher's lessons are tried when the server starts, so that a class does not find the faults."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hyperscope.core import InputError
from hyperscope.viz.lessons.course import Course
from hyperscope.viz.lessons.lesson import Lessons, built_in, read_lessons
from hyperscope.viz.workspace import Workspace


def with_lessons_of(folder: Path) -> Lessons:
    """Return the built-in lessons followed by those of a folder, which replace any of the same name."""
    added = read_lessons(folder)
    asyncio.run(_try(added))
    return {**built_in(), **added}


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
        if workspace.explorer.notice:
            raise InputError(workspace.explorer.notice.replace("\n", " "))
