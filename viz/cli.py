"""The command line."""

import json
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from hyperscope.core import InputError, grid
from hyperscope.core.errors import brief
from hyperscope.core.files.text import read_bytes
from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.core.networks.formats import Upload
from hyperscope.viz.count_command import count
from hyperscope.viz.draw_command import draw
from hyperscope.viz.network_commands import convert, embed, generate, improve, inspect, reading_options
from hyperscope.viz.options import json_option
from hyperscope.viz.terminal import tolerate_any_encoding

_RINGS_SHOWN = 12


class _Commands(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        tolerate_any_encoding()
        return super().main(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, click.UsageError) as error:
            raise _plain(error) from None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With no command, the options are those of `serve`."""
        if not args or (args[0].startswith("-") and args[0] not in ("-h", "--help", "--version")):
            args = ["serve", *args]
        return super().parse_args(ctx, args)


def _plain(error: InputError | click.UsageError) -> click.ClickException:
    """One line on standard error, and exit status 2."""
    message = str(error)
    if isinstance(error, click.UsageError):
        message = (
            f"{error.format_message()} See '{error.ctx.command_path if error.ctx else 'hyperscope'} --help'."
        )
    return _Refusal(message)


class _Refusal(click.ClickException):
    exit_code = 2


@click.group("hyperscope", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="hyperscope")
def main() -> None:
    """Explore and compute with hyperbolic tilings. With no command, start the dashboard.

    A GRID is a name such as G711, "{5,4}", V8.8.5 or "binary(2)". A vertex is ring:index, such as 7:12.
    """


@main.command()
@click.argument("files", metavar="[FILE [FILE]]", nargs=-1, type=click.Path(path_type=Path))
@reading_options
@click.option(
    "--port", type=click.IntRange(0, 65535), help="The port. By default 5006, or any if that is taken."
)
@click.option("--host", default="127.0.0.1", help="The address to listen on. By default, this machine only.")
@click.option(
    "--origin", "origins", metavar="NAME", multiple=True, help="The name that visitors use, behind a proxy."
)
@click.option(
    "--lessons", "folder", metavar="FOLDER", type=click.Path(path_type=Path), help="Add the lessons in it."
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
    """Start the dashboard. Files of coordinates or edges open in its Networks tab."""
    from hyperscope.viz.arrivals import VisitorApplication  # the other commands need not wait for Panel
    from hyperscope.viz.server import address_of, listen, shared_allowance
    from hyperscope.viz.state.lessons.lesson import built_in
    from hyperscope.viz.state.lessons.trial import with_lessons_of
    from hyperscope.viz.state.networks.desk import opened
    from hyperscope.viz.state.networks.document import Source
    from hyperscope.viz.views.page import page

    uploads = tuple(Upload(path.name, read_bytes(path)) for path in files)
    served = opened(Source(uploads, options)) if files else None
    lessons = with_lessons_of(folder) if folder else built_in()
    application = VisitorApplication(lambda: page(lessons, served), max_visitors)
    server = listen(host, port, application, origins, shared_allowance(served))
    server.start()
    click.echo(f"Hyperscope is at {address_of(server)} (Ctrl+C stops it)")
    if not no_browser:
        # A browser in the terminal would block, so it must not run in the server's own thread.
        threading.Thread(target=webbrowser.open, args=[address_of(server)], daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.io_loop.start()


@main.command()
@click.argument("name", metavar="GRID")
@json_option
def info(name: str, as_json: bool) -> None:
    """Show a grid's types, rules, ring sizes, growth and tree-likeness."""
    g = grid(name)
    rings = g.rings if isinstance(g, PlanarGrid) else None
    words, sizes = (
        rings.rule.words if rings else None,
        [g.ring_size(ring) for ring in range(_RINGS_SHOWN + 1)],
    )
    if as_json:
        facts = {"name": g.name, "types": words and len(words), "rules": words, "ring_sizes": sizes}
        click.echo(json.dumps(facts | {"growth": g.growth, "tree_likeness": g.tree_likeness}))
        return
    click.echo(f"{g.name}: {g.summary}")
    click.echo(f"growth         {g.growth:.8g}")
    click.echo(f"tree-likeness  {'none' if g.tree_likeness is None else g.tree_likeness}")
    click.echo(f"ring sizes     {', '.join(map(brief, sizes))}, …")
    click.echo(f"last ring      {g.last_ring:,}")
    if rings:
        click.echo(
            f"types          {len(rings.rule.words)}\n\ntype  degree  parents  types of its own children"
        )
        for kind, (example, word) in enumerate(zip(rings.rule.examples, rings.rule.words, strict=True)):
            state = rings.states[example]
            click.echo(f"{kind:4}  {state.degree:6}  {state.parents:7}  {' '.join(map(str, word))}")


@main.command(context_settings={"ignore_unknown_options": True})  # so that -1:0 is refused as a vertex
@click.argument("name", metavar="GRID")
@click.argument("v")
@click.argument("w")
@json_option
def distance(name: str, v: str, w: str, as_json: bool) -> None:
    """Show the distance between two vertices, and a shortest path: a canonical one if it can be."""
    path = [str(vertex) for vertex in grid(name).path(v, w)]
    if as_json:
        click.echo(json.dumps({"distance": len(path) - 1, "path": path}))
    else:
        click.echo(f"distance  {len(path) - 1}\npath      {' '.join(path)}")


for _command in (count, inspect, convert, improve, embed, generate, draw):
    main.add_command(_command)
