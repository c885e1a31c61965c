"""What the commands share: the --json option, and printing to a terminal or a pipe in any encoding."""

import codecs
import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from hyperscope.core.files.output import is_standard_output
from hyperscope.core.progress import listening

_PLAIN_SYMBOLS = {
    "−": "-",
    "–": "-",
    "×": "x",
    "…": "...",
    "’": "'",
    "“": '"',
    "”": '"',
    "≤": "<=",
    "≥": ">=",
    "γ": "gamma",
    "δ": "delta",
    "θ": "theta",
    "κ": "kappa",
    "μ": "mu",
    "π": "pi",
}


def tolerate_any_encoding() -> None:
    """Make standard output and error spell out the characters that their encoding lacks, and not fail."""
    codecs.register_error("hyperscope", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="hyperscope")


def echo_report(text: str, *outputs: Path) -> None:
    """Print a command's report. If one of its `outputs` is standard output, use standard error."""
    click.echo(text, err=any(map(is_standard_output, outputs)))


@contextmanager
def progress_bar(label: str) -> Iterator[None]:
    """Return a context that shows the engine's progress on standard error, if that is a terminal."""
    with (
        click.progressbar(length=1000, label=label, file=sys.stderr, hidden=not sys.stderr.isatty()) as bar,
        listening(lambda share: bar.update(max(int(1000 * (share or 0)) - bar.pos, 0))),
    ):
        yield


def aligned(rows: Iterable[Iterable[object]]) -> list[str]:
    """Return the lines of a table whose columns are aligned to the right."""
    cells = [list(map(str, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in cells]


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Return our own symbols in ASCII, and any other character as an escape such as \\u0151."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_PLAIN_SYMBOLS.get(each) or ascii(each)[1:-1] for each in missing), error.end


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
