"""The manual is true: its examples give what they say, and all that it names exists."""

import ast
import doctest
import importlib
import pkgutil
import re
import shlex
from pathlib import Path

import nbformat
import pytest
from click.testing import CliRunner
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

import hyperscope.core
import hyperscope.viz
from hyperscope.viz.cli import main
from hyperscope.viz.lessons.lesson import built_in
from hyperscope.viz.lessons.trial import with_lessons_of

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]
NOTEBOOK = ROOT / "docs" / "example.ipynb"
LOOSELY = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS  # `...` stands for output that is left out


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, *languages):
    """The page's fenced code in those languages, as (language, code), from top to bottom."""
    return re.findall(rf"^```({'|'.join(languages)})\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def run_commands(session):
    """Run the commands of a shell session and compare their output. A `cat` makes the file that it shows."""
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
        program, *arguments = shlex.split(command)
        if program == "cat":
            Path(*arguments).write_text(shown, "utf-8")
            continue
        assert program == "hyperscope"
        result = CliRunner().invoke(main, arguments)
        assert result.exit_code == 0, f"{command}\n{result.output}"
        assert doctest.OutputChecker().check_output(shown, result.output, LOOSELY), result.output


def run_notebook(notebook, folder):
    """Run a notebook in a Jupyter kernel, filling in its outputs. A cell that fails raises an error."""
    NotebookClient(notebook, timeout=300).execute(cwd=folder)


def defined_in(path):
    """The names of a Python file's functions, classes and variables, and of its classes' methods."""
    names = set()
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.add(node.name)
            names.update(each.name for each in node.body if hasattr(each, "name"))
        elif isinstance(node, ast.Assign):
            names.update(map(ast.unparse, node.targets))
        elif isinstance(node, ast.AnnAssign):
            names.add(ast.unparse(node.target))
    return names


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(hyperscope.core.__path__, "hyperscope.core.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["hyperscope.core", *names]]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console", "pycon", "python")], ids=name_of
)
def test_the_examples_of_a_page_run_in_order_in_an_empty_folder(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    variables = {}
    for language, code in blocks(page, "console", "pycon", "python"):
        if language == "console":
            run_commands(code)
        elif language == "python":
            run_notebook(new_notebook(cells=[new_code_cell(code)]), tmp_path)
        else:
            example = doctest.DocTestParser().get_doctest(code, variables, name_of(page), None, 0)
            assert doctest.DocTestRunner(optionflags=LOOSELY).run(example, clear_globs=False).failed == 0
            variables = example.globs


def test_the_example_of_a_lesson_can_be_used(tmp_path):
    ((_, lesson),) = blocks(ROOT / "docs" / "teaching.md", "markdown")
    (tmp_path / "11-squares.md").write_text(lesson, "utf-8")
    assert list(with_lessons_of(tmp_path))[len(built_in()) :] == ["squares"]


@pytest.mark.slow
def test_the_notebook_is_kept_without_outputs_and_runs(tmp_path):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    run_notebook(notebook, tmp_path)
    results = [each.data for cell in cells for each in cell.outputs if each.output_type == "execute_result"]
    assert len(results) == len(cells) - 1  # all but the cell of imports
    assert results[1]["text/plain"].startswith("(8,")


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http|[#?])([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_files_and_definitions_that_a_page_names_exist(page):
    """A page names them from the root, as `core/vertex.py` or as `core/vertex.py::Vertex`."""
    named = re.findall(r"`((?:assets|core|docs|tests|viz)/[^`:]*)(?:::([\w.]+))?`", page.read_text("utf-8"))
    assert [path for path, _ in named if not (ROOT / path).exists()] == []
    assert [(path, name) for path, name in named if name and name not in defined_in(ROOT / path)] == []


def test_the_table_of_the_paper_links_each_name_to_the_file_that_defines_it():
    """A link shows a definition as code, and a test as the words of its name."""
    page = ROOT / "docs" / "paper.md"
    text = page.read_text("utf-8")
    code = re.findall(r"\[`(\w+)`\]\((\S+\.py)\)", text)
    tests = re.findall(r"\[([\w ]+)\]\((\S+\.py)\)", text)
    assert code
    assert tests
    named = code + [("test_" + words.replace(" ", "_"), path) for words, path in tests]
    assert [(name, path) for name, path in named if name not in defined_in(page.parent / path)] == []


def test_the_reference_lists_exactly_the_public_names():
    listed = re.findall(r"^\.\. auto\w+:: (\w+)", (ROOT / "docs" / "reference.rst").read_text("utf-8"), re.M)
    assert sorted(listed) == sorted([*hyperscope.core.__all__, *hyperscope.viz.__all__])
