"""A workspace without a page."""

import asyncio
from urllib.parse import parse_qsl

from hyperscope.core.files.text import Upload
from hyperscope.viz.sharing.file import read_workspace, restore
from hyperscope.viz.sharing.link import read_work
from hyperscope.viz.sharing.parameters import describe_problems
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.workspace import Workspace


def blank():
    return Workspace(start=lambda _: None)


def linked(link):
    """What a link opens. Its problems are in the notice."""
    workspace, query = blank(), dict(parse_qsl(link))
    problems = read_view(workspace.explorer, query) | asyncio.run(read_work(workspace, query))
    workspace.explorer.notice = describe_problems(problems)
    return workspace


def reopened(text):
    workspace = blank()
    assert asyncio.run(restore(workspace, read_workspace(Upload("work.json", text.encode())))) == {}
    return workspace
