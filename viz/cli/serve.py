"""The command that starts the dashboard."""

import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hyperscope.core.files.text import Upload, read_bytes
from hyperscope.viz.cli.networks import reading_options

if TYPE_CHECKING:
    from hyperscope.viz.lessons.lesson import Lessons
    from hyperscope.viz.state.networks.loaded_network import LoadedNetwork


def dashboard_contents(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the arguments for what a dashboard has: a network's `files` and a lessons' `folder`."""
    path = click.Path(path_type=Path)
    command = click.option("--lessons", "folder", metavar="FOLDER", type=path, help="Add the lessons in it.")(
        command
    )
    return click.argument("files", metavar="[FILE…]", nargs=-1, type=path)(reading_options(command))


def opened_network(files: tuple[Path, ...], options: dict[str, Any]) -> "LoadedNetwork | None":
    """Return the network in the files that were given, if any were."""
    from hyperscope.viz.state.networks.files import NetworkFiles
    from hyperscope.viz.state.networks.loader import read_files

    uploads = tuple(Upload(path.name, read_bytes(path)) for path in files)
    return read_files(NetworkFiles(uploads, options)) if files else None


def tried_lessons(folder: Path) -> "Lessons":
    """Return the built-in lessons with a folder's, and warn of files that only an editor's .txt keeps out."""
    from hyperscope.viz.lessons.trial import with_lessons_of

    for path in sorted(folder.glob("*.[mM][dD].[tT][xX][tT]")):
        click.echo(f"{path} is left out. If it is a lesson, take .txt off its name.", err=True)
    return with_lessons_of(folder)


@click.command()
@dashboard_contents
@click.option(
    "--port", type=click.IntRange(0, 65535), help="The port. By default 5006, or any if that is taken."
)
@click.option("--host", default="127.0.0.1", help="The address to listen on. By default, this machine only.")
@click.option(
    "--origin", "origins", metavar="NAME", multiple=True, help="The name that visitors use, behind a proxy."
)
@click.option(
    "--max-visitors",
    metavar="N",
    type=click.IntRange(min=1),
    default=100,
    help="Turn away visitors while N pages are open. By default 100.",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def serve(
    files: tuple[Path, ...],
    port: int | None,
    host: str,
    origins: tuple[str, ...],
    folder: Path | None,
    max_visitors: int,
    no_browser: bool,
    **options: Any,
) -> None:
    """Start the dashboard. The files of a network open in its Networks tab."""
    from hyperscope.viz.lessons.lesson import built_in
    from hyperscope.viz.server.arrivals import (
        VisitorApplication,  # the other commands need not wait for Panel
    )
    from hyperscope.viz.server.listen import address_of, listen, shared_limits
    from hyperscope.viz.server.warm_up import prepare_first_network, start_compiler
    from hyperscope.viz.views.page import page

    served = opened_network(files, options)
    lessons = tried_lessons(folder) if folder else built_in()
    application = VisitorApplication(lambda query: page(query, lessons, served), max_visitors)
    server = listen(host, port, application, origins, shared_limits(served))
    server.start()
    compiler = start_compiler()
    server.io_loop.call_later(2, prepare_first_network)  # the first page goes first
    click.echo(f"Hyperscope is at {address_of(server)} (Ctrl+C stops it)")
    if not no_browser:
        # A browser in the terminal would block, so it must not run in the server's own thread.
        threading.Thread(target=webbrowser.open, args=[address_of(server)], daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.io_loop.start()
    if compiler:
        compiler.kill()
        compiler.communicate()
