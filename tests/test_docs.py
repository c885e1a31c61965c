"""The examples in the docs and the docstrings give what they say."""

import doctest
import importlib
import pkgutil
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import hyperscope.core
from hyperscope.viz.cli import main
from hyperscope.viz.lessons.trial import with_lessons_of

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    """The fenced code of one language, for each page that has any."""
    found = {
        page.name: re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL) for page in PAGES
    }
    return [pytest.param("\n".join(code), id=name) for name, code in found.items() if code]


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(hyperscope.core.__path__, "hyperscope.core.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["hyperscope.core", *names]]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@pytest.mark.slow
@pytest.mark.parametrize("code", blocks("pycon"))
def test_python_examples(code):
    example = doctest.DocTestParser().get_doctest(code, {}, "page", None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed == 0


@pytest.mark.slow
@pytest.mark.parametrize("code", blocks("console"))
def test_command_examples(code, tmp_path, monkeypatch):
    """A `cat` in an example makes the file that it shows."""
    monkeypatch.chdir(tmp_path)
    for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", code, re.MULTILINE):
        program, *arguments = shlex.split(command)
        if program == "cat":
            Path(*arguments).write_text(output)
        else:
            assert (program, CliRunner().invoke(main, arguments).output.split()) == (
                "hyperscope",
                output.split(),
            )


def test_the_example_of_a_lesson_can_be_used(tmp_path):
    (example,) = blocks("markdown")
    (tmp_path / "11-squares.md").write_text(*example.values)
    assert list(with_lessons_of(tmp_path))[10:] == ["squares"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http|[#?])([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
